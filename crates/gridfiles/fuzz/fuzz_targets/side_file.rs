#![no_main]

use std::fs;

use gridfiles::Format;
use gridfiles::convert::{ReadOptions, WriteOptions, open_array};

const FILES: [(&str, &[u8]); 3] = [
    ("a.csv", b"0,1,0\n1,0,1\n0,1,0\n"),
    ("a.edges", b"1 2\n2 5\n5 1\n10 20\n"),
    ("a.mm-dist", b"MMDIST\0\0\x03\0\0\0\0\0\0\0\x01\x02\x03"),
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let folder = std::env::temp_dir().join(format!("gridfiles-fuzz-{}", std::process::id()));
    fs::create_dir_all(&folder).unwrap();
    let mut read = ReadOptions::default();
    read.limits = read.limits.with_max_bytes(1 << 20);
    let mut write = WriteOptions::default();
    write.lossy = true;
    for (name, content) in FILES {
        let path = folder.join(name);
        // Without a hash, the length is all that has to fit.
        let start = format!(r#"{{"gridfiles_aux": 1, "length": {}, "#, content.len());
        fs::write(&path, content).unwrap();
        fs::write(
            folder.join(format!("{name}.aux.json")),
            [start.as_bytes(), bytes].concat(),
        )
        .unwrap();
        let file = gridfiles::open_with(&path, &read).unwrap();
        let input = file.input();
        let _ = (input.validate(), input.excerpt(3), input.diff(&input, 0.0));
        let _ = (input.array(), input.graph(), input.records());
        let _ = open_array(&path, &read).and_then(|array| array.find("1"));
        for &format in Format::ALL {
            let _ = input.write(Vec::new(), format, &write);
        }
    }
    fs::remove_dir_all(&folder).unwrap();
});
