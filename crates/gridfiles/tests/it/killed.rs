//! Kills a process that appends to a file, at random moments.
#![cfg(unix)]
// A test program that is run through an emulator cannot start itself.
#![cfg(any(target_arch = "x86_64", target_os = "macos"))]

use std::hash::{BuildHasher, RandomState};
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;
use std::{env, fs, thread};

use gridfiles::mmg_formats::repr;
use gridfiles::rawarray;

const FRAME: u64 = 30_000;
const METADATA: &[u8] = b"TE=30ms";
/// Set for the process that is to be killed, to the path of its file.
const VICTIM: &str = "GRIDFILES_APPEND_TO";

/// No frame has a zero, so that a hole in the file cannot pass for one.
fn frame(index: u64) -> Vec<u32> {
    vec![index as u32 + 1; FRAME as usize]
}

/// Appends until it is killed, and prints the count of frames after each flush.
fn append_for_ever(mut add: impl FnMut(bool) -> u64) -> ! {
    loop {
        add(false);
        println!("flushed {}", add(true));
    }
}

/// Runs the test `name` again as the victim, and returns how many frames it had flushed.
fn kill_while_appending(name: &str, path: &Path) -> u64 {
    let mut victim = Command::new(env::current_exe().unwrap())
        .args(["--exact", "--nocapture", name])
        .env(VICTIM, path)
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let lines = BufReader::new(victim.stdout.take().unwrap()).lines();
    let mut counts = lines.filter_map(|line| line.ok()?.split_once("flushed ")?.1.parse().ok());
    let first = counts.next().expect("the victim appends");
    thread::sleep(Duration::from_micros(RandomState::new().hash_one(0) % 5000));
    victim.kill().unwrap();
    victim.wait().unwrap();
    counts.last().unwrap_or(first)
}

fn assert_whole_frames(values: &[u32], flushed: u64) {
    assert!(values.len() as u64 >= flushed * FRAME);
    for (found, index) in values.chunks(FRAME as usize).zip(0..) {
        assert!(found == frame(index), "frame {index}");
    }
}

#[test]
fn a_rawarray_keeps_its_frames_and_metadata() {
    if let Some(path) = env::var_os(VICTIM) {
        let mut writer = rawarray::FrameWriter::append(path).unwrap();
        append_for_ever(|flushes| {
            writer.write(&frame(writer.header().dims()[1])).unwrap();
            if flushes {
                writer.flush().unwrap();
            }
            writer.header().dims()[1]
        });
    }
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("scan.ra");
    for _ in 0..40 {
        let header = rawarray::Header::of::<u32>(&[FRAME, 0]);
        let writer = rawarray::FrameWriter::create(&path, &header).unwrap();
        writer.finish_with_metadata(METADATA).unwrap();
        let flushed =
            kill_while_appending("killed::a_rawarray_keeps_its_frames_and_metadata", &path);

        let bytes = fs::read(&path).unwrap();
        let array = rawarray::Array::parse(&bytes).unwrap();
        assert_whole_frames(&array.to_vec().unwrap(), flushed);
        assert_eq!(array.metadata(), METADATA);

        rawarray::FrameWriter::append(&path)
            .unwrap()
            .finish()
            .unwrap();
        let mut saved = Vec::new();
        let mut writer = rawarray::Writer::new(&mut saved, array.header()).unwrap();
        writer.write_bytes(array.as_bytes()).unwrap();
        writer.finish_with_metadata(METADATA).unwrap();
        assert!(fs::read(&path).unwrap() == saved);
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}

#[test]
fn a_repr_keeps_its_matrices() {
    if let Some(path) = env::var_os(VICTIM) {
        let mut writer = repr::FrameWriter::append(path).unwrap();
        append_for_ever(|flushes| {
            writer.write(&frame(writer.header().dims()[0])).unwrap();
            if flushes {
                writer.flush().unwrap();
            }
            writer.header().dims()[0]
        });
    }
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("counts.mm-repr");
    for _ in 0..40 {
        repr::save(&path, &repr::Header::of::<u32>([1, 1, FRAME]), &frame(0)).unwrap();
        let flushed = kill_while_appending("killed::a_repr_keeps_its_matrices", &path);
        let bytes = fs::read(&path).unwrap();
        let killed = repr::Repr::parse(&bytes).unwrap();
        assert_whole_frames(&killed.to_vec().unwrap(), flushed);
    }
}
