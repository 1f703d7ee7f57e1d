//! What happens when the system refuses. The tests that mount a file system or become another user
//! need root, so they are ignored unless they are asked for.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown, symlink};
use std::os::unix::process::ExitStatusExt;
use std::process::Command;

use rstest::rstest;

use crate::support::{Folder, Outcome, sevens};

const NOBODY: u32 = 65534;
const AS_NOBODY: &str = "setpriv --reuid 65534 --regid 65534 --clear-groups";

/// Runs `script` with mounts of its own.
fn with_mounts(folder: &Folder, script: &str) -> Outcome {
    folder.shell(&format!("unshare --mount sh -c '{script}'"))
}

/// A directory in which `nobody` can run `./gridfiles`.
fn for_nobody() -> Folder {
    let folder = Folder::new().with("out.csv", "old");
    let script = "cp \"$GRIDFILES\" gridfiles; chmod 755 . gridfiles; chmod 644 grid.npy";
    folder.shell(script).succeeds();
    folder
}

#[rstest]
#[case(0o640, 0o600)]
#[case(0o604, 0o600)]
#[case(0o664, 0o644)]
#[ignore = "needs root"]
fn another_group_gains_nothing(#[case] old: u32, #[case] new: u32) {
    let folder = for_nobody();
    let out = folder.path("out.csv");
    chown(folder.path("."), Some(NOBODY), None).unwrap();
    chown(&out, Some(NOBODY), Some(1234)).unwrap();
    fs::set_permissions(&out, Permissions::from_mode(old)).unwrap();
    let script = format!("{AS_NOBODY} ./gridfiles convert grid.npy out.csv --force");
    folder.shell(&script).succeeds();
    let metadata = out.metadata().unwrap();
    assert_eq!((metadata.gid(), metadata.mode() & 0o777), (NOBODY, new));
}

/// Without this capability, root can give the new file away but then not change its mode.
#[test]
#[ignore = "needs root"]
fn a_refused_chmod_does_not_stop_the_write() {
    let folder = for_nobody();
    let out = folder.path("out.csv");
    chown(&out, Some(NOBODY), Some(NOBODY)).unwrap();
    fs::set_permissions(&out, Permissions::from_mode(0o644)).unwrap();
    let script = "setpriv --bounding-set -fowner ./gridfiles convert grid.npy out.csv --force";
    folder.shell(script).succeeds();
    assert_eq!(folder.text("out.csv"), folder.text("grid.csv"));
    assert_eq!(out.metadata().unwrap().mode() & 0o777, 0o600);
}

#[test]
#[ignore = "needs root"]
fn a_read_only_directory_is_named_with_a_way_out() {
    let folder = for_nobody();
    let script =
        format!("chmod 666 out.csv; {AS_NOBODY} ./gridfiles convert grid.npy out.csv --force");
    let phrases = ["out.csv: no file can be made in the directory", "redirect"];
    folder.shell(&script).fails(&phrases);
    assert_eq!(folder.text("out.csv"), "old");
}

#[rstest]
#[ignore = "needs root"]
fn a_bound_file_is_named_with_a_way_out(#[values("out.csv", "out.index")] name: &str) {
    let folder = Folder::new().with("real", "old").with(name, "");
    let before = folder.names();
    let script = format!("mount --bind real {name}; $GRIDFILES convert site.edges {name} --force");
    let outcome = with_mounts(&folder, &script);
    outcome.fails(&[name, "mount point", "redirect"]);
    assert_eq!(
        (folder.text("real"), folder.names()),
        ("old".into(), before)
    );
}

/// Transposing it after a change of type takes a temporary file.
fn with_large_matrix() -> Folder {
    Folder::empty().with("in.ra", sevens(6000))
}

#[rstest]
#[case("cat in.ra | TMPDIR=absent gridfiles check -")]
#[case("TMPDIR=absent gridfiles convert in.ra - --to mtrx --dtype uint16 > /dev/null")]
fn a_missing_temporary_directory_is_named(#[case] script: &str) {
    let outcome = with_large_matrix().shell(script);
    outcome.fails(&["error: absent: ", "--temp-dir", "TMPDIR"]);
}

#[rstest]
fn temp_dir_takes_the_place_of_every_other_directory(
    #[values(
        "cat in.ra | TMPDIR=absent gridfiles check -",
        "TMPDIR=absent gridfiles convert in.ra out.mtrx --dtype uint16"
    )]
    script: &str,
) {
    let folder = with_large_matrix();
    let outcome = folder.shell(&format!("{script} --temp-dir missing"));
    outcome.fails(&["error: missing: ", "--temp-dir"]);
    folder.shell(&format!("{script} --temp-dir .")).succeeds();
}

#[test]
#[ignore = "needs root"]
fn a_full_temporary_directory_is_named() {
    let script = "mkdir small; mount -t tmpfs -o size=64k none small; \
                  TMPDIR=small $GRIDFILES convert in.ra - --to mtrx --dtype uint16 > /dev/null";
    let outcome = with_mounts(&with_large_matrix(), script);
    outcome.fails(&["error: small: ", "os error 28"]);
}

#[test]
#[ignore = "needs root"]
fn the_spool_goes_beside_a_links_target() {
    let folder = with_large_matrix();
    fs::create_dir(folder.path("small")).unwrap();
    let script = "mount -t tmpfs -o size=64k none small; ln -s ../out.mtrx small/link.mtrx; \
                  TMPDIR=small $GRIDFILES convert in.ra small/link.mtrx --dtype uint16";
    let outcome = with_mounts(&folder, script);
    outcome.succeeds();
    assert_eq!(folder.info("out.mtrx")["shape"][1], 6000);
}

/// As on FUSE and network mounts, this regular file gives ENODEV when it is mapped.
#[test]
#[ignore = "needs sysfs"]
fn a_file_that_cannot_be_mapped_is_read() {
    let folder = Folder::empty();
    let unmappable = "/sys/devices/system/cpu/kernel_max";
    let number = fs::read_to_string(unmappable).unwrap();
    symlink(unmappable, folder.path("in.csv")).unwrap();
    assert_eq!(folder.to("csv", "in.csv"), number);
}

/// The graph is whole but has no name yet, while its id map waits on a pipe that nobody reads.
#[rstest]
#[case::unnamed("", "KILL", 9)]
#[case::unnamed("", "INT", 2)]
// A file without a name can only be given one through /proc.
#[ignore = "needs root"]
#[case::hidden("mount -t tmpfs none /proc; ", "INT", 2)]
fn a_signal_leaves_no_file(#[case] setup: &str, #[case] signal: &str, #[case] number: i32) {
    use std::io::Read;

    let edges: String = (1..100_000).map(|id| format!("{} 1\n", 2 * id)).collect();
    let folder = Folder::empty().with("in.edges", edges);
    folder.shell("mkfifo ids.tsv").succeeds();
    let before = folder.names();
    let args = "convert in.edges out.mgs --id-map ids.tsv";
    let script = format!(
        "{setup}exec {:?} {args}",
        folder.command(args).get_program()
    );
    // A shell's background jobs ignore Ctrl-C, and so would all that these tests start.
    let mut command = Command::new("env");
    command.arg("--default-signal=INT");
    if !setup.is_empty() {
        command.args(["unshare", "--mount"]);
    }
    command
        .args(["sh", "-c", &script])
        .current_dir(folder.path("."));
    let mut child = command.spawn().unwrap();
    let mut id_map = fs::File::open(folder.path("ids.tsv")).unwrap();
    id_map.read_exact(&mut [0]).unwrap();
    assert_eq!(folder.names().len() > before.len(), !setup.is_empty());
    folder
        .shell(&format!("kill -s {signal} {}", child.id()))
        .succeeds();
    assert_eq!(child.wait().unwrap().signal(), Some(number));
    assert_eq!(folder.names(), before);
}
