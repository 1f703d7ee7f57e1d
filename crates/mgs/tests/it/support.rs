use mgs::{Codec, Error, Graph, Header, Part, Scheme, Version, Window};

macro_rules! assert_fails {
    ($result:expr, $error:pat) => {
        match $result.as_ref().map_err(Error::without_path) {
            Err($error) => {}
            other => panic!("expected {}, found {:?}", stringify!($error), other.err()),
        }
    };
}
pub(crate) use assert_fails;

pub(crate) type Lists = Vec<Vec<u64>>;

pub(crate) fn triangle() -> Lists {
    vec![vec![2, 3], vec![3], vec![]]
}

/// A file with the 3.0 header, whose count is big-endian.
pub(crate) fn first_file(flags: [u8; 2], count: u64, body: &[u8]) -> Vec<u8> {
    [&b"MGS\x03\x00"[..], &flags, &count.to_be_bytes()[3..], body].concat()
}

/// A file with the 3.1 header, whose count is little-endian.
pub(crate) fn later_file(minor: u8, flags: [u8; 2], count: u64, body: &[u8]) -> Vec<u8> {
    [
        &b"MGS\x03"[..],
        &[minor],
        &flags,
        &count.to_le_bytes()[..5],
        body,
    ]
    .concat()
}

/// Packs words of `0` and `1`, and fills the last byte with zeros. `#5` is 5 as a Fibonacci code.
pub(crate) fn bits(words: &str) -> Vec<u8> {
    let spell = |word: &str| match word.strip_prefix('#') {
        Some(number) => fibonacci(number.parse().unwrap()),
        None => word.to_owned(),
    };
    let digits: String = words.split_whitespace().map(spell).collect();
    let byte = |digits| format!("{:0<8}", str::from_utf8(digits).unwrap());
    digits
        .as_bytes()
        .chunks(8)
        .map(|each| u8::from_str_radix(&byte(each), 2).unwrap())
        .collect()
}

fn fibonacci(mut number: u64) -> String {
    let pairs = std::iter::successors(Some((1, 2)), |&(a, b)| Some((b, a + b)));
    let weights: Vec<u64> = pairs
        .map(|pair| pair.0)
        .take_while(|&each| each <= number)
        .collect();
    let mut code = "1".to_owned();
    for weight in weights.into_iter().rev() {
        code.insert(0, if weight <= number { '1' } else { '0' });
        number %= weight;
    }
    code
}

/// The lists, which must be the same in one walk, in parts and by random access.
pub(crate) fn lists_of(graph: &Graph<'_>) -> Result<Lists, Error> {
    let mut walk = graph.lists()?;
    let mut vertices = Vec::new();
    let mut lists = Vec::new();
    while let Some((vertex, children)) = walk.next_list()? {
        vertices.push(vertex);
        lists.push(children.to_vec());
    }
    assert_eq!(lists_by_parts(graph, 5).unwrap(), lists);
    let index = graph.compact_index().unwrap();
    let mut reader = index.reader().unwrap();
    for (&vertex, list) in vertices.iter().zip(&lists).rev() {
        assert_eq!(reader.neighbors(vertex).unwrap(), list);
    }
    Ok(lists)
}

/// The lists of up to `count` parts, each of which has been turned into bytes and back.
pub(crate) fn lists_by_parts(graph: &Graph<'_>, count: usize) -> Result<Lists, Error> {
    let parts = graph.split(count)?;
    assert!((1..=count.max(1)).contains(&parts.len()));
    let mut lists = Lists::new();
    for part in parts {
        let start = lists.len();
        let mut walk = graph.lists_in(&Part::from_bytes(&part.to_bytes())?)?;
        while let Some((_, children)) = walk.next_list()? {
            lists.push(children.to_vec());
        }
        assert_eq!(part.vertices(), start as u64 + 1..lists.len() as u64 + 1);
        assert_eq!(part.entry_count(), lists[start..].concat().len() as u64);
    }
    Ok(lists)
}

pub(crate) fn read(bytes: &[u8]) -> Result<Lists, Error> {
    lists_of(&Graph::parse(bytes)?)
}

pub(crate) fn write(header: &Header, lists: &[Vec<u64>]) -> Result<Vec<u8>, Error> {
    mgs::write(Vec::new(), header, lists)
}

pub(crate) fn stream_header(count: u64, window: usize) -> Header {
    Header::new(count).with_codec(Codec::CommandStream(Window::new(window).unwrap()))
}

pub(crate) fn chunked_header(count: u64, chunk_len: u32) -> Header {
    let codec = Codec::SplitCommandStream(Window::default());
    Header::new(count)
        .with_codec(codec)
        .with_chunk_len(chunk_len.try_into().unwrap())
}

/// A header for each kind of version 3 file.
pub(crate) fn layouts(count: u64) -> Vec<Header> {
    let plain = Header::new(count);
    let mut headers = vec![
        plain.clone().with_trailing_terminators(false),
        stream_header(count, 4),
        stream_header(count, 64),
        stream_header(count, 8).with_version(Version::V3_3),
        chunked_header(count, 3),
    ];
    for scheme in [Scheme::Lists, Scheme::Index] {
        let header = plain.clone().with_scheme(scheme);
        let versions = [Version::V3_0, Version::V3_1, Version::V3_2];
        headers.extend(versions.map(|version| header.clone().with_version(version)));
        headers.push(header.with_codec(Codec::Huffman));
    }
    headers
}

/// Opens a pair with what is known of its layout.
pub(crate) fn parse_pair<'a>(
    index: &'a [u8],
    data: &'a [u8],
    version: Option<mgs::Version>,
    width: Option<mgs::IdWidth>,
) -> Result<mgs::Graph<'a>, mgs::Error> {
    let mut hints = mgs::Hints::default();
    hints.version = version;
    hints.id_width = width;
    mgs::Graph::parse_pair(index, data, hints, mgs::Limits::default())
}
