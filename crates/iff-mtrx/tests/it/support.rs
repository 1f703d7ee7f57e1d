use iff_mtrx::{Definition, Error, Header, Matrix, Value, Writer};

macro_rules! assert_fails {
    ($result:expr, $error:pat) => {
        match $result.as_ref().map_err(Error::without_path) {
            Err($error) => {}
            other => panic!("expected {}, found {:?}", stringify!($error), other.err()),
        }
    };
}
pub(crate) use assert_fails;

pub(crate) fn chunk(id: &str, data: &[u8]) -> Vec<u8> {
    let pad = vec![0; data.len() % 2];
    [
        id.as_bytes(),
        &(data.len() as u32).to_be_bytes(),
        data,
        &pad,
    ]
    .concat()
}

/// A FORM, LIST, CAT or PROP of type MTRX.
pub(crate) fn group(id: &str, chunks: &[Vec<u8>]) -> Vec<u8> {
    chunk(id, &[&b"MTRX"[..], &chunks.concat()].concat())
}

pub(crate) fn form(definition: Vec<u8>, body: &[u8]) -> Vec<u8> {
    group("FORM", &[definition, chunk("BODY", body)])
}

pub(crate) fn count(id: &str, count: u32) -> Vec<u8> {
    chunk(id, &count.to_be_bytes())
}

pub(crate) fn dtyp(class: u8, subclass: u8, bits: u16) -> Vec<u8> {
    chunk("DTYP", &[(bits >> 8) as u8, bits as u8, subclass, class])
}

pub(crate) fn uint(bits: u16) -> Vec<u8> {
    dtyp(0, 0, bits)
}

pub(crate) fn arry(len: u32, chunks: &[Vec<u8>]) -> Vec<u8> {
    chunk("ARRY", &[count("ELEM", len), chunks.concat()].concat())
}

pub(crate) fn stru(fields: u32, chunks: &[Vec<u8>]) -> Vec<u8> {
    chunk("STRU", &[count("FLDS", fields), chunks.concat()].concat())
}

pub(crate) fn values_of(matrix: &Matrix<'_>) -> Vec<Value> {
    matrix.root().iter().collect::<Result<_, _>>().unwrap()
}

pub(crate) fn write(
    definition: impl Into<Definition>,
    values: &[impl Into<Value> + Clone],
) -> Result<Vec<u8>, Error> {
    let mut writer = Writer::new(Vec::new(), &Header::new(definition))?;
    values
        .iter()
        .try_for_each(|value| writer.write_value(value.clone()))?;
    writer.finish()
}

pub(crate) fn rewrite(matrix: &Matrix<'_>) -> Vec<u8> {
    let mut writer = Writer::new(Vec::new(), &matrix.header()).unwrap();
    writer.write_bytes(matrix.as_bytes()).unwrap();
    writer.finish().unwrap()
}
