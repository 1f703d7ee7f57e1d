//! An old file stays whole until the new one is.

use std::io::Write;

use crate::support::{Folder, Outcome, raw_array, sevens};

#[test]
fn an_existing_output_needs_force() {
    for (args, name) in [
        ("convert grid.npy out.csv", "out.csv"),
        ("plot grid.npy out.png", "out.png"),
        ("convert site.edges out.index", "out.index"),
        ("convert site.edges out.mgs --id-map ids.tsv", "ids.tsv"),
    ] {
        let folder = Folder::new().with(name, "old");
        folder.run(args).fails(&[name, "--force"]);
        assert_eq!(folder.read(name), b"old");
        folder.run(&format!("{args} --force")).succeeds();
        assert_ne!(folder.read(name), b"old");
    }
}

#[test]
fn a_file_converts_onto_itself() {
    let folder = Folder::new();
    folder
        .run("convert volume.ra volume.ra --big-endian --force")
        .succeeds();
    assert_eq!(folder.read("volume.ra"), folder.read("big-endian.ra"));
}

#[test]
fn a_pair_converts_onto_itself() {
    let folder = Folder::new();
    folder
        .run("convert site-v2.index site-v2.index --to-id-bytes 8 --force")
        .succeeds();
    assert_eq!(folder.info("site-v2.index")["id_bytes"], 8);
    assert_eq!(
        folder.to("edges", "site-v2.index"),
        folder.text("site.edges")
    );
}

#[test]
fn an_error_half_way_leaves_the_old_file_and_no_other() {
    let mut data = vec![1; 4 << 20];
    data[3 << 20] = 200;
    let file = raw_array(0, 4 << 20, &[4 << 20], &data);
    let folder = Folder::new().with("in.ra", file).with("out.npy", "old");
    let before = folder.names();
    folder
        .run("convert in.ra out.npy --dtype int8 --force")
        .fails(&["200", "--lossy"]);
    assert_eq!(
        (folder.text("out.npy"), folder.names()),
        ("old".into(), before)
    );
}

#[test]
fn a_refused_conversion_leaves_no_id_map() {
    let folder = Folder::new();
    let before = folder.names();
    folder
        .run("convert town-nv.map out.mgs --id-map ids.tsv")
        .fails(&["--lossy"]);
    assert_eq!(folder.names(), before);
}

#[test]
fn an_output_that_appears_meanwhile_needs_force_too() {
    let folder = Folder::empty();
    let mut child = folder.command("convert - out.npy").spawn().unwrap();
    let mut stdin = child.stdin.take().unwrap();
    // This is more than a pipe holds, so the command has looked for OUT by the end of it.
    stdin.write_all(&sevens(1000)).unwrap();
    folder.write("out.npy", "another's");
    drop(stdin);
    Outcome::new("convert", child.wait_with_output().unwrap()).fails(&["out.npy", "--force"]);
    assert_eq!(folder.text("out.npy"), "another's");
}

#[test]
fn a_missing_folder_is_blamed_on_the_output() {
    Folder::new()
        .run("convert grid.csv nowhere/out.npy")
        .fails(&["error: nowhere/out.npy: "]);
}

#[cfg(unix)]
mod unix {
    use std::fs::{self, Permissions};
    use std::os::unix::fs::{PermissionsExt, symlink};

    use crate::support::{Folder, sevens};

    fn mode(folder: &Folder, name: &str) -> u32 {
        folder.path(name).metadata().unwrap().permissions().mode() & 0o777
    }

    #[test]
    fn a_new_file_has_the_usual_permissions() {
        let folder = Folder::new();
        folder
            .shell("umask 027; gridfiles convert grid.npy out.csv")
            .succeeds();
        assert_eq!(mode(&folder, "out.csv"), 0o640);
    }

    #[test]
    fn a_link_is_followed_and_permissions_are_kept() {
        let folder = Folder::new().with("real.csv", "old");
        fs::set_permissions(folder.path("real.csv"), Permissions::from_mode(0o604)).unwrap();
        symlink("real.csv", folder.path("link.csv")).unwrap();
        folder.run("convert grid.npy link.csv --force").succeeds();
        assert!(folder.path("link.csv").is_symlink());
        assert_eq!(folder.text("real.csv"), folder.text("grid.csv"));
        assert_eq!(mode(&folder, "real.csv"), 0o604);
    }

    #[test]
    fn a_full_disk_leaves_the_old_file_and_no_other() {
        let folder = Folder::new()
            .with("in.ra", sevens(100))
            .with("out.data", "old");
        for extension in [
            "ra", "npy", "mm-repr", "mtrx", "csv", "mtx", "json", "mgs", "map", "dot", "index",
        ] {
            let name = format!("out.{extension}");
            folder.write(&name, "old");
            let before = folder.names();
            let convert = format!("gridfiles convert in.ra {name} --force --lossy");
            folder
                .shell(&format!("trap '' XFSZ; ulimit -f 2; {convert}"))
                .fails(&[&name, "large"]);
            assert_eq!((folder.text(&name), folder.names()), ("old".into(), before));
        }
        assert_eq!(folder.text("out.data"), "old");
    }

    /// The signal for a file that grows too large kills at a known point, in mid-write.
    #[test]
    fn a_killed_process_leaves_the_old_file() {
        let folder = Folder::new()
            .with("in.ra", sevens(100))
            .with("out.npy", "old");
        let script =
            "ulimit -c 0; ulimit -f 2; gridfiles convert in.ra out.npy --force; kill -l $?";
        let before = folder.names();
        assert_eq!(folder.shell(script).stdout, b"XFSZ\n");
        assert_eq!(folder.text("out.npy"), "old");
        if cfg!(target_os = "linux") {
            assert_eq!(folder.names(), before);
        }
    }
}

#[test]
fn another_formats_hdr_is_not_replaced_unasked() {
    let folder = Folder::new().with("out.hdr", "ENVI");
    folder
        .run("convert grid.csv out.cfl")
        .fails(&["out.hdr", "--force"]);
    folder
        .run("convert grid.csv - --to cfl")
        .blames_usage(&["two files"]);
}

#[test]
fn an_unrelated_file_is_not_replaced_as_a_partner() {
    for (args, name) in [
        ("grid.npy brain.cfl", "brain.hdr"),
        ("site.edges iris.index", "iris.data"),
    ] {
        let folder = Folder::new().with(name, "old");
        let before = folder.names();
        folder
            .run(&format!("convert {args} --force"))
            .fails(&[name, "does not belong"]);
        assert_eq!(
            (folder.read(name), folder.names()),
            (b"old".to_vec(), before)
        );
    }
}

/// The upgrade step in the changelog.
#[test]
fn a_recording_that_was_killed_under_0_2_gets_its_metadata_back() {
    let folder = Folder::new()
        .with("scan.ra", raw_array(0, 6, &[2, 3], &[1, 2, 3, 4, 5]))
        .with("metadata", "TE=30ms");
    folder
        .run("convert scan.ra scan.ra --salvage --metadata metadata --force")
        .warns(&["2", "3"]);
    assert_eq!(
        folder.read("scan.ra"),
        raw_array(0, 4, &[2, 2], b"\x01\x02\x03\x04TE=30ms")
    );
}

#[cfg(unix)]
#[test]
fn what_is_made_of_a_private_file_is_private() {
    use std::fs;
    use std::os::unix::fs::PermissionsExt;

    for (private, args, outputs) in [
        (
            "grid.npy",
            "convert grid.npy out.cfl",
            &["out.cfl", "out.hdr"][..],
        ),
        ("grid.npy", "plot grid.npy out.png", &["out.png"]),
        (
            "names",
            "convert site.edges out.edges --select names",
            &["out.edges"],
        ),
        (
            "old.index",
            "convert site.edges old.index --id-map ids --force",
            &["old.data", "ids"],
        ),
    ] {
        let folder = Folder::new().with("names", "1\n2\n").with("old.index", "");
        fs::set_permissions(folder.path(private), fs::Permissions::from_mode(0o600)).unwrap();
        assert_eq!(folder.run(args).code, Some(0), "{args}");
        for output in outputs {
            let mode = fs::metadata(folder.path(output))
                .unwrap()
                .permissions()
                .mode();
            assert_eq!(mode & 0o077, 0, "{args}: {output}");
        }
    }
}
