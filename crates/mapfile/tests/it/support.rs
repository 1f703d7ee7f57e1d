use mapfile::{Kind, Map, Reader};

macro_rules! assert_fails {
    ($result:expr, $error:pat) => {
        match $result.as_ref().map_err(Error::without_path) {
            Err($error) => {}
            other => panic!("expected {}, found {:?}", stringify!($error), other.err()),
        }
    };
}
pub(crate) use assert_fails;

/// The guide's two examples.
pub(crate) const NV: &str = "NV\n4\n5\nA\nB\nC\nD\n\
    one A B 10\ntwo A C 10\nthree B C 10\nfour B D 10\nfive C D 10\n\
    A D\nSimple Example Map\n";
pub(crate) const MATRIX: &str = "MATRIX\n4\n5\n1\nA\nB\nC\nD\n\
    0 10 10 0\n0 0 10 10\n0 0 0 10\n0 0 0 0\n\
    0 1 1 0\n0 0 1 1\n0 0 0 1\n0 0 0 0\n\
    0 one two 0\n0 0 three four\n0 0 0 five\n0 0 0 0\n\
    A D\nSimple Example Map\n";

/// One map in both kinds of version 3.
pub(crate) const NV_3: &str = "v3\nNV\nF N\n3\n2\nAsh\nBay\nElm\n\
    up Ash Bay 10\ndown Bay Elm -4\n\
    Ash Elm\nSP\nOrchard Map\n";
pub(crate) const MATRIX_3: &str = "v3\nMATRIX\nF N\n3\n2\n1\nAsh\nBay\nElm\n\
    0 10 0\n0 0 -4\n0 0 0\n\
    0 1 0\n0 0 1\n0 0 0\n\
    0 up 0\n0 0 down\n0 0 0\n\
    Ash Elm\nSP\nOrchard Map\n";

pub(crate) fn parse(text: &str) -> Map<'_> {
    Map::parse(text.as_bytes()).unwrap()
}

pub(crate) fn write(kind: Kind, map: &Map<'_>) -> String {
    String::from_utf8(mapfile::write(Vec::new(), kind, map).unwrap()).unwrap()
}

/// `text` with another line at `number`, counted from 1.
pub(crate) fn with_line(text: &str, number: usize, line: &str) -> String {
    let mut lines: Vec<&str> = text.split('\n').collect();
    lines[number - 1] = line;
    lines.join("\n")
}

/// The warnings of reading `text`, which `Map` and `Reader` must agree on.
pub(crate) fn warnings(text: &str) -> Vec<String> {
    let map = parse(text);
    assert_eq!(
        Reader::parse(text.as_bytes()).unwrap().outline().warnings(),
        map.warnings()
    );
    map.warnings().iter().map(ToString::to_string).collect()
}

pub(crate) fn error(text: &str) -> String {
    Map::parse(text.as_bytes()).unwrap_err().to_string()
}
