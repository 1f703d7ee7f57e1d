use std::io::Read;

use crate::support::{Folder, Outcome, raw_array, sevens};

#[test]
fn stdin_is_recognised_by_content() {
    let folder = Folder::new();
    let csv = folder
        .feed("convert - - --to csv", &folder.read("grid.npy"))
        .succeeds();
    assert_eq!(csv, folder.text("grid.csv"));
}

#[test]
fn text_on_stdin_is_a_table() {
    let folder = Folder::new();
    folder
        .feed("cat -", b"\x01\x02")
        .fails(&["stdin: ", "--from"]);
    assert_eq!(
        folder.feed("convert - - --to tsv", b"1,2\n").succeeds(),
        "1\t2\n"
    );
}

#[test]
fn stdout_gets_the_bytes_that_a_file_would() {
    let folder = Folder::new();
    assert_eq!(
        folder.run("convert volume.ra - --to npy").bytes(),
        folder.read("volume.npy")
    );
}

#[test]
fn stdin_that_is_too_long_to_hold_is_read_whole() {
    let mut data = vec![1; 33 << 20];
    data.extend(b"end");
    let file = raw_array(0, data.len() as u64, &[data.len() as u64], &data);
    assert!(Folder::new().feed("convert - - --to ra", &file).bytes() == file);
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let folder = Folder::new().with("big.ra", sevens(600));
    let printers = ["convert big.ra - --to csv", "convert big.ra - --to ra"];
    for args in printers.into_iter().chain(["cat big.ra --limit 300"]) {
        let mut child = folder.command(args).spawn().unwrap();
        child
            .stdout
            .take()
            .unwrap()
            .read_exact(&mut [0; 10])
            .unwrap();
        Outcome::new(args, child.wait_with_output().unwrap()).succeeds();
    }
}

#[cfg(unix)]
#[test]
fn commands_join_in_a_pipe() {
    let folder = Folder::new();
    let script = "gridfiles convert grid.npy - --to ra | gridfiles convert /dev/stdin - --to csv";
    assert_eq!(folder.shell(script).succeeds(), folder.text("grid.csv"));
}

#[cfg(unix)]
#[test]
fn stdout_by_name_appends_where_it_is_redirected() {
    let folder = Folder::new().with("log", "first\n");
    folder
        .shell("gridfiles convert grid.npy /dev/stdout --to csv >> log")
        .succeeds();
    assert_eq!(
        folder.text("log"),
        format!("first\n{}", folder.text("grid.csv"))
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_device_is_an_error() {
    let folder = Folder::new();
    folder
        .run("convert grid.csv /dev/full --to npy")
        .fails(&["/dev/full: ", "os error 28"]);
    for args in [
        "convert grid.csv - --to npy",
        "convert grid.csv - --to ra",
        "convert site.edges - --to mgz",
        "convert grid.csv - --to mtrx",
        "info grid.csv",
        "check grid.csv",
        "cat grid.csv",
        "plot grid.csv -",
        "completions bash",
    ] {
        folder
            .shell(&format!("gridfiles {args} > /dev/full"))
            .fails(&["stdout: ", "os error 28"]);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_closed_pipe_is_an_error_beside_another_output() {
    let edges: String = (1..100_000).map(|id| format!("{} 1\n", 2 * id)).collect();
    let folder = Folder::empty().with("in.edges", edges);
    let before = folder.names();
    for (outputs, closed) in [
        ("out.mgs --id-map /proc/self/fd/1", "/proc/self/fd/1"),
        ("- --to mgs --id-map ids.tsv", "stdout"),
    ] {
        let args = format!("convert in.edges {outputs}");
        let mut child = folder.command(&args).spawn().unwrap();
        drop(child.stdout.take());
        Outcome::new(&args, child.wait_with_output().unwrap()).fails(&[closed, "not saved"]);
        assert_eq!(folder.names(), before);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_descriptor_by_name_is_written_and_not_replaced() {
    for (name, redirect) in [("/dev/stderr", 2), ("/dev/fd/3", 3), ("/proc/self/fd/4", 4)] {
        let folder = Folder::new().with("log", "first\n");
        let convert = format!("gridfiles convert grid.npy {name} --to csv --force");
        let script = format!("{{ {convert}; echo last >&{redirect}; }} {redirect}>> log");
        folder.shell(&script).succeeds();
        let expected = format!("first\n{}last\n", folder.text("grid.csv"));
        assert_eq!(folder.text("log"), expected);
    }
}

#[test]
fn stdin_may_be_gzipped() {
    let folder = Folder::new();
    let gzipped = folder.read("2c5e7af-array.csv.gz");
    let table = folder.feed("convert - - --to csv", &gzipped).succeeds();
    assert_eq!(table, folder.text("c9eba46-array.csv"));
}
