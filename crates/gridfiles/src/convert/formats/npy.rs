//! NumPy's `.npy`: a signature, a version, a Python dictionary as text, and the elements.

use std::io::Write;

use gridfiles_io::support::saturating_product;
use rawarray::ElementKind;

use super::Source;
use crate::convert::array::{Array, Order};
use crate::convert::context::Context;
use crate::convert::data::{Content, Data};
use crate::convert::error::quoted;
use crate::convert::look::Description;
use crate::convert::{Contents, DType, Detail, Error, Result, Warning};
use crate::format::NPY_SIGNATURE;
use crate::{ByteOrder, Format};

/// The data starts at a multiple of this.
const ALIGNMENT: usize = 64;
/// NumPy 2 loads no more.
const MAX_DIMS: usize = 64;

const KINDS: [(char, ElementKind); 6] = [
    ('b', ElementKind::Bool),
    ('i', ElementKind::Signed),
    ('u', ElementKind::Unsigned),
    ('f', ElementKind::Float),
    ('c', ElementKind::Complex),
    ('V', ElementKind::Record),
];

pub(super) struct Npy<'a> {
    dtype: DType,
    byte_order: ByteOrder,
    shape: Vec<u64>,
    order: Order,
    data: &'a [u8],
}

fn invalid(cause: impl Into<String>) -> Error {
    Error::Invalid {
        format: Format::Npy,
        cause: cause.into(),
    }
}

fn take<'a>(bytes: &mut &'a [u8], part: &str, needed: u64) -> Result<&'a [u8]> {
    let found = bytes.len();
    let taken = usize::try_from(needed)
        .ok()
        .and_then(|needed| bytes.split_off(..needed));
    taken.ok_or_else(|| {
        invalid(format!(
            "it is cut off: its {part} needs {needed} bytes, but there are {found}"
        ))
    })
}

pub(super) fn open<'a>(mut bytes: &'a [u8], cx: &Context<'_>) -> Result<Npy<'a>> {
    let start = &bytes[..bytes.len().min(NPY_SIGNATURE.len())];
    if start.is_empty() {
        return Err(Error::Empty);
    }
    if !NPY_SIGNATURE.starts_with(start) {
        return Err(invalid(format!(
            "it starts with \"{}\", not \"\\x93NUMPY\"",
            start.escape_ascii()
        )));
    }
    let len_bytes = match take(&mut bytes, "signature", NPY_SIGNATURE.len() as u64 + 2)?
        [NPY_SIGNATURE.len()..]
    {
        [1, 0] => 2,
        [2 | 3, 0] => 4,
        ref version => {
            return Err(invalid(format!(
                "its version is {}.{}, not 1.0, 2.0 or 3.0",
                version[0], version[1]
            )));
        }
    };
    let len = take(&mut bytes, "header length", len_bytes)?
        .iter()
        .rev()
        .fold(0, |len, &byte| len << 8 | u64::from(byte));
    let header = take(&mut bytes, "header", len)?;
    cx.read.limits.check_line(1, header.len())?;
    let (descr, order, shape) = parse_dictionary(&String::from_utf8_lossy(header), cx)?;
    let (dtype, byte_order) =
        parse_descr(&descr).ok_or_else(|| unsupported(&format!("type {}", quoted(&descr))))?;
    let data = take(
        &mut bytes,
        "data",
        saturating_product(&shape).saturating_mul(dtype.size()),
    )?;
    if bytes.starts_with(NPY_SIGNATURE) {
        cx.warn(Warning::Reading(
            "more arrays were saved to this file; only the first is read".to_owned(),
        ));
    } else if !bytes.is_empty() {
        return Err(invalid(format!(
            "{} bytes follow the data that its header declares",
            bytes.len()
        )));
    }
    Ok(Npy {
        dtype,
        byte_order,
        shape,
        order,
        data,
    })
}

fn unsupported(what: &str) -> Error {
    Error::unsuitable(
        format!("NumPy's {what} is not supported"),
        "save an array of booleans or numbers, or a table as CSV",
    )
}

/// Reads the three entries that the dictionary has, in any order and spacing.
fn parse_dictionary(header: &str, cx: &Context<'_>) -> Result<(String, Order, Vec<u64>)> {
    let bad = || {
        invalid(format!(
            "its header is not a dictionary of descr, fortran_order and shape: {}",
            quoted(header)
        ))
    };
    let text: String = header
        .chars()
        .filter(|c| !c.is_whitespace())
        .map(|c| if c == '"' { '\'' } else { c })
        .collect();
    let mut rest = text
        .strip_prefix('{')
        .and_then(|text| text.strip_suffix('}'))
        .ok_or_else(bad)?;
    let (mut descr, mut order, mut shape) = (None, None, None);
    while !rest.is_empty() {
        let (key, value) = rest.split_once(':').ok_or_else(bad)?;
        let enclosed = |open, close| {
            value
                .strip_prefix(open)
                .and_then(|value| value.split_once(close))
                .ok_or_else(bad)
        };
        rest = match key {
            "'descr'" if value.starts_with('[') => return Err(unsupported("structured type")),
            "'descr'" if descr.is_none() => {
                let (inner, after) = enclosed('\'', '\'')?;
                descr = Some(inner.to_owned());
                after
            }
            "'fortran_order'" if order.is_none() => {
                let words = [("True", Order::ColumnMajor), ("False", Order::RowMajor)];
                let (after, found) = words
                    .into_iter()
                    .find_map(|(word, order)| Some((value.strip_prefix(word)?, order)))
                    .ok_or_else(bad)?;
                order = Some(found);
                after
            }
            "'shape'" if shape.is_none() => {
                let (inner, after) = enclosed('(', ')')?;
                let dims = inner.split_terminator(',');
                cx.read.limits.check_dims(dims.clone().count() as u64)?;
                // Python 2 wrote an L after each.
                shape = Some(
                    dims.map(|dim| dim.trim_end_matches('L').parse().map_err(|_| bad()))
                        .collect::<Result<_>>()?,
                );
                after
            }
            _ => return Err(bad()),
        };
        rest = rest
            .strip_prefix(',')
            .or(rest.is_empty().then_some(rest))
            .ok_or_else(bad)?;
    }
    Ok((
        descr.ok_or_else(bad)?,
        order.ok_or_else(bad)?,
        shape.ok_or_else(bad)?,
    ))
}

fn parse_descr(descr: &str) -> Option<(DType, ByteOrder)> {
    let byte_order = if descr.starts_with('>') {
        ByteOrder::Big
    } else {
        ByteOrder::Little
    };
    let mut code = descr
        .strip_prefix(['<', '>', '|', '='])
        .unwrap_or(descr)
        .chars();
    let letter = code.next()?;
    let kind = KINDS.into_iter().find(|pair| pair.0 == letter)?.1;
    let dtype = DType::of(kind, code.as_str().parse().ok()?)?;
    // NumPy's longer floats are the processor's own, not IEEE's.
    (code_of(dtype).is_some() && dtype.is_opaque() == (kind == ElementKind::Record))
        .then_some((dtype, byte_order))
}

fn code_of(dtype: DType) -> Option<String> {
    let letter = match dtype {
        DType::Int128 | DType::UInt128 | DType::Complex32 => return None,
        DType::Opaque(_) => 'V',
        _ => KINDS.into_iter().find(|pair| pair.1 == dtype.kind())?.0,
    };
    Some(format!(
        "{}{letter}{}",
        if dtype.size() == 1 || dtype.is_opaque() {
            '|'
        } else {
            '<'
        },
        dtype.size()
    ))
}

impl Source for Npy<'_> {
    fn describe(&self, _: &Context<'_>) -> Result<Description> {
        let details = vec![
            ("byte_order", Detail::text(self.byte_order)),
            (
                "fortran_order",
                Detail::Flag(self.order == Order::ColumnMajor),
            ),
        ];
        Ok((
            Contents::Array {
                dtype: self.dtype,
                shape: self.shape.clone(),
            },
            details,
        ))
    }

    /// Opening has checked the length, and any bytes are elements.
    fn validate(&self, _: &Context<'_>) -> Result {
        Ok(())
    }

    fn data<'s>(&'s self, _: &'s Context<'s>) -> Result<Data<'s>> {
        Ok(Content::Array(Array::stored(
            self.dtype,
            self.shape.clone(),
            self.order,
            self.data,
            self.byte_order,
        ))
        .into())
    }
}

pub(super) fn write(array: &Array<'_>, mut out: impl Write, cx: &Context<'_>) -> Result {
    let descr = array.dtype.in_format(Format::Npy, code_of)?;
    if array.shape.len() > MAX_DIMS {
        return Err(Error::unsuitable(
            format!(
                "NumPy has at most {MAX_DIMS} dims, and this array {}",
                array.shape.len()
            ),
            "ra would work",
        ));
    }
    if array.dtype.is_opaque() && array.dtype.kind() != ElementKind::Record {
        cx.warn_dropped(format!(
            "the type {}, which NumPy lacks; its little-endian bytes are kept",
            array.dtype.element_type()
        ));
    }
    let dims: Vec<String> = array.shape.iter().map(u64::to_string).collect();
    let shape = dims.join(", ") + if dims.len() == 1 { "," } else { "" };
    let fortran_order = if array.order == Order::ColumnMajor && dims.len() > 1 {
        "True"
    } else {
        "False"
    };
    let dictionary =
        format!("{{'descr': '{descr}', 'fortran_order': {fortran_order}, 'shape': ({shape}), }}");
    let before = NPY_SIGNATURE.len() + 4;
    let len = (before + dictionary.len() + 1).next_multiple_of(ALIGNMENT) - before;
    out.write_all(&[NPY_SIGNATURE, &[1, 0], &(len as u16).to_le_bytes()].concat())?;
    writeln!(out, "{dictionary:width$}", width = len - 1)?;
    array.read_all(array.order, cx, &mut |block| Ok(out.write_all(block)?))
}
