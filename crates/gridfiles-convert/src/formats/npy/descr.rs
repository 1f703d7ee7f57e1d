//! NumPy's spellings of a type: `<f4`, `float32`, `single` and `f` are the same.

use gridfiles_io::ByteOrder;

use crate::model::{DType, Kind};

const KINDS: [(char, Kind); 6] = [
    ('b', Kind::Bool),
    ('i', Kind::Signed),
    ('u', Kind::Unsigned),
    ('f', Kind::Float),
    ('c', Kind::Complex),
    ('V', Kind::Record),
];

/// The spellings without a size. C's `long` is taken to have 64 bits; a file in which it had 32
/// is too short, and is refused.
const ALIASES: [(DType, &[&str]); 14] = [
    (DType::Bool, &["?", "bool_", "bool8"]),
    (DType::Int8, &["b", "byte"]),
    (DType::UInt8, &["B", "ubyte"]),
    (DType::Int16, &["h", "short"]),
    (DType::UInt16, &["H", "ushort"]),
    (DType::Int32, &["i", "intc"]),
    (DType::UInt32, &["I", "uintc"]),
    (
        DType::Int64,
        &[
            "l", "q", "n", "p", "int", "int_", "intp", "long", "longlong",
        ],
    ),
    (
        DType::UInt64,
        &["L", "Q", "N", "P", "uint", "uintp", "ulong", "ulonglong"],
    ),
    (DType::Float16, &["e", "half"]),
    (DType::Float32, &["f", "single"]),
    (DType::Float64, &["d", "double", "float", "float_"]),
    (DType::Complex64, &["F", "csingle", "singlecomplex"]),
    (
        DType::Complex128,
        &["D", "cdouble", "cfloat", "complex", "complex_"],
    ),
];

pub(crate) fn parse(descr: &str) -> Option<(DType, ByteOrder)> {
    let byte_order = if descr.starts_with('>') {
        ByteOrder::Big
    } else {
        ByteOrder::Little
    };
    let name = descr.strip_prefix(['<', '>', '|', '=']).unwrap_or(descr);
    let alias = ALIASES.into_iter().find(|(_, names)| names.contains(&name));
    let dtype = match alias {
        Some((dtype, _)) => dtype,
        None => parse_code(name).or_else(|| name.parse().ok())?,
    };
    spell(dtype).map(|_| (dtype, byte_order))
}

/// A letter for the kind, and the size in bytes.
fn parse_code(code: &str) -> Option<DType> {
    let mut characters = code.chars();
    let letter = characters.next()?;
    let (_, kind) = KINDS.into_iter().find(|pair| pair.0 == letter)?;
    let dtype = DType::of(kind, characters.as_str().parse().ok()?)?;
    // NumPy's longer floats are the processor's own, not IEEE's.
    (dtype.is_opaque() == (kind == Kind::Record)).then_some(dtype)
}

/// The little-endian `descr`, if NumPy has the type.
pub(crate) fn spell(dtype: DType) -> Option<String> {
    let letter = match dtype {
        DType::Int128 | DType::UInt128 | DType::Complex32 => return None,
        DType::Opaque(_) => 'V',
        _ => KINDS.into_iter().find(|pair| pair.1 == dtype.kind())?.0,
    };
    let has_byte_order = dtype.size() > 1 && !dtype.is_opaque();
    let byte_order = if has_byte_order { '<' } else { '|' };
    Some(format!("{byte_order}{letter}{}", dtype.size()))
}
