//! The command gives the results that the release 2c5e7af gave.
//!
//! Each line of `recorded.tsv` has a command, its exit status, and the CRC-32 of its stdout. A line
//! may change only if the release's result was wrong.

use crate::support::Folder;

#[test]
fn each_run_has_its_recorded_result() {
    let folder = Folder::new();
    let mut changed = Vec::new();
    for line in include_str!("../recorded.tsv").lines() {
        let (command, recorded) = line.split_once('\t').unwrap();
        let outcome = folder.run(command);
        let mut checksum = flate2::Crc::new();
        checksum.update(&outcome.stdout);
        let found = format!("{}\t{:08x}", outcome.code.unwrap(), checksum.sum());
        if found != recorded {
            changed.push(format!("{command}: {found}, not {recorded}"));
        }
    }
    assert!(changed.is_empty(), "{changed:#?}");
}
