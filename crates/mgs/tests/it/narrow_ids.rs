//! Plain files of 256 vertices, to which Adjacently.jl gives ids of one byte.

use mgs::{Header, Version};

use crate::support::*;

fn two_edges() -> Lists {
    let mut lists = vec![Vec::new(); 256];
    lists[1].push(5);
    lists[4].push(7);
    lists
}

#[test]
fn one_byte_ids_are_read_in_both_schemes() {
    // With two-byte ids this would be the lists [5] and [7], and then 125 empty ones.
    let terminated = [&[0, 5, 0, 0, 0, 7][..], &[0; 252]].concat();
    assert_eq!(
        read(&later_file(2, [0x02, 0], 256, &terminated)).unwrap(),
        two_edges()
    );
    let indexed = [&[0, 1, 0, 0, 1][..], &[0; 251], &[5, 7]].concat();
    assert_eq!(
        read(&later_file(2, [0x12, 0], 256, &indexed)).unwrap(),
        two_edges()
    );
}

#[test]
fn our_own_file_with_256_zero_bytes_keeps_its_wide_ids() {
    let mut lists = vec![Vec::new(); 256];
    lists[126].extend([1, 2]);
    let header = Header::new(256)
        .with_version(Version::V3_2)
        .with_trailing_terminators(false);
    let bytes = write(&header, &lists).unwrap();
    assert_eq!(bytes[12..].iter().filter(|&&byte| byte == 0).count(), 256);
    assert_eq!(read(&bytes).unwrap(), lists);
}
