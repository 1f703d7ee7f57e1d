//! Text from a file cannot send commands to the terminal.

use crate::support::Folder;

#[test]
fn control_characters_are_never_printed() {
    let map = "NV\n2\n1\n@\nb\n@ @ b 1\n@ b\n@\n";
    let files = [
        ("good.map", map.to_owned()),
        ("bad.map", map.replace("b 1", "@@ 1")),
        ("names.edges", "@\tb\n".to_owned()),
        ("table.csv", "@,b,c\n1,@,@\n2,@,x\n".to_owned()),
        (
            "bad.mtx",
            "%%MatrixMarket matrix @ real general\n".to_owned(),
        ),
    ];
    let folder = Folder::new();
    for (name, text) in &files {
        folder.write(name, text.replace('@', "a\u{1b}[2J\u{7}\u{9b}\u{202e}z"));
    }
    folder
        .run("convert table.csv table.mtrx --lossy")
        .warns(&["8859"]);
    let names = files
        .iter()
        .map(|file| file.0)
        .chain(["table.mtrx", "absent\u{1b}[2J.ra"]);
    for name in names {
        let printed = ["info", "info --json", "check", "cat"].map(|command| {
            let outcome = folder.run(&format!("{command} {name}"));
            String::from_utf8(outcome.stdout).unwrap() + &outcome.stderr
        });
        let printed = printed.concat();
        assert!(printed.to_lowercase().contains("[2j"), "{printed:?}");
        let is_unsafe = |c: char| c != '\n' && c.is_control() || c == '\u{202e}';
        assert!(!printed.contains(is_unsafe), "{printed:?}");
    }
}
