//! A number never changes without a word, whether its file is looked at or converted.

use rstest::rstest;

use crate::folder::Folder;

const INTEGERS: &str = "%%MatrixMarket matrix array integer general\n1 1\n";

#[rstest]
#[case("in.mtx", &format!("{INTEGERS}99999999999999999999\n"), "99999999999999999999")]
#[case("in.mtx", &format!("{INTEGERS}4e-1\n"), "4e-1")]
#[case("in.mtx", &format!("{INTEGERS}1.00000000000000000001\n"), "1.00000000000000000001")]
#[case("in.csv", "9007199254740993,0.5\n", "9007199254740993")]
#[case("in.csv", "1e999;2\n", "1e999")]
#[case("in.csv", "n,x\n9007199254740993,a\n0.5,b\n", "9007199254740993")]
#[case("in.edges", "1 2 9007199254740993\n2 3 0.5\n", "9007199254740993")]
fn a_number_that_would_change_is_refused_by_every_command(
    #[case] name: &str,
    #[case] text: &str,
    #[case] number: &str,
) {
    let folder = Folder::empty().with(name, text);
    for command in [
        format!("check {name}"),
        format!("cat {name}"),
        format!("convert {name} out.json"),
    ] {
        folder.run(&command).fails(&[number]);
    }
}

#[test]
fn info_warns_of_such_a_number() {
    let folder = Folder::empty().with("in.csv", "9007199254740993,0.5\n");
    folder.run("info in.csv").warns(&["9007199254740993"]);
}

/// The halves are NumPy's, for numbers that come out otherwise if they are rounded twice.
#[rstest]
#[case("65519.999", 0x7BFF)]
#[case("1.00048828125000001e0", 0x3C00)]
#[case("1.0004882813", 0x3C01)]
#[case("2.98023225e-8", 0x0001)]
fn a_double_becomes_the_nearest_float16(#[case] number: &str, #[case] bits: u16) {
    let folder = Folder::empty().with("in.csv", number);
    folder.run("convert in.csv wide.npy").succeeds();
    for source in ["in.csv", "wide.npy"] {
        let outcome = folder.run(&format!(
            "convert {source} - --to npy --dtype float16 --lossy"
        ));
        assert!(outcome.stdout.ends_with(&bits.to_le_bytes()), "{source}");
    }
}

#[test]
fn a_float16_as_numpy_prints_it_is_no_loss() {
    let folder = Folder::empty().with("in.csv", "0.01563\n");
    folder
        .run("convert in.csv out.npy --dtype float16")
        .succeeds();
    assert!(folder.read("out.npy").ends_with(&0x2400u16.to_le_bytes()));
    assert_eq!(folder.to("csv", "out.npy"), "0.01563\n");
}
