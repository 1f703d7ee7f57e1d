use std::io::{ErrorKind, Write};
use std::thread;

use gridfiles_io::Limits;
use gridfiles_io::support::{for_each_parallel, read_exact_at, saturating_product, zeroed_vec};
use rstest::rstest;

#[test]
fn a_product_saturates_unless_a_factor_is_zero() {
    assert_eq!(saturating_product(&[]), 1);
    assert_eq!(saturating_product(&[1 << 40, 1 << 40]), u64::MAX);
    assert_eq!(saturating_product(&[1 << 40, 1 << 40, 0]), 0);
}

#[test]
fn an_impossible_allocation_is_an_error() {
    assert_eq!(
        zeroed_vec::<u64>(u64::MAX / 2).unwrap_err().kind(),
        ErrorKind::OutOfMemory
    );
}

#[rstest]
fn every_job_runs_once(#[values(0, 1, 50)] jobs: usize, #[values(1, 4)] threads: usize) {
    let mut runs = vec![0; jobs];
    let limits = Limits::default().with_max_threads(threads);
    for_each_parallel(runs.iter_mut(), limits, |runs| *runs += 1);
    assert_eq!(runs, vec![1; jobs]);
}

#[test]
fn one_thread_is_the_callers() {
    let caller = thread::current().id();
    let limits = Limits::default().with_max_threads(1);
    for_each_parallel(0..50, limits, |_| {
        assert_eq!(thread::current().id(), caller)
    });
}

#[test]
fn a_read_at_an_offset_is_whole_or_an_error() {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(b"abcde").unwrap();
    let mut buffer = [0; 3];
    read_exact_at(&file, 2, &mut buffer, Limits::default()).unwrap();
    assert_eq!(&buffer, b"cde");
    let error = read_exact_at(&file, 3, &mut buffer, Limits::default()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::UnexpectedEof);
}
