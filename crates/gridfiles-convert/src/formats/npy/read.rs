//! Reading. The elements are borrowed as they lie in the file.

use gridfiles_detect::signature::NPY as SIGNATURE;
use gridfiles_io::ByteOrder;
use gridfiles_io::support::saturating_product;

use super::descr;
use super::dictionary::{Dictionary, invalid};
use crate::formats::source::Source;
use crate::model::{
    Array, Content, Context, DType, Data, Description, Detail, Error, Invalid, Loss, Order,
    Request, Result, Unsuitable,
};

pub(super) struct Npy<'a> {
    dtype: DType,
    byte_order: ByteOrder,
    shape: Vec<u64>,
    order: Order,
    data: &'a [u8],
}

/// Takes the bytes of one part of the file off the front of `bytes`.
fn take<'a>(bytes: &mut &'a [u8], part: &'static str, needed: u64) -> Result<&'a [u8]> {
    let found = bytes.len() as u64;
    let len = usize::try_from(needed).unwrap_or(usize::MAX);
    bytes.split_off(..len).ok_or_else(|| {
        invalid(Invalid::Truncated {
            part,
            needed,
            found,
        })
    })
}

fn take_header<'a>(bytes: &mut &'a [u8]) -> Result<&'a [u8]> {
    let start = &bytes[..bytes.len().min(SIGNATURE.len())];
    if start.is_empty() {
        return Err(Error::Empty);
    }
    if !SIGNATURE.starts_with(start) {
        let found = start.escape_ascii().to_string();
        return Err(invalid(Invalid::Signature {
            found,
            expected: "\\x93NUMPY",
        }));
    }
    let prefix = take(bytes, "signature", SIGNATURE.len() as u64 + 2)?;
    let len_bytes = match (prefix[SIGNATURE.len()], prefix[SIGNATURE.len() + 1]) {
        (1, 0) => 2,
        (2 | 3, 0) => 4,
        (major, minor) => return Err(invalid(Invalid::NpyVersion { major, minor })),
    };
    let mut len = [0; 8];
    len[..len_bytes].copy_from_slice(take(bytes, "header length", len_bytes as u64)?);
    take(bytes, "header", u64::from_le_bytes(len))
}

pub(super) fn open<'a>(mut bytes: &'a [u8], cx: &Context) -> Result<Npy<'a>> {
    let header = take_header(&mut bytes)?;
    cx.limits().check_line(1, header.len())?;
    let Dictionary {
        descr,
        order,
        shape,
    } = Dictionary::parse(&String::from_utf8_lossy(header), cx)?;
    let Some((dtype, byte_order)) = descr::parse(&descr) else {
        return Err(Unsuitable::NumpyType { descr }.into());
    };
    let len = saturating_product(&shape).saturating_mul(dtype.size());
    let data = take(&mut bytes, "data", len)?;
    if bytes.starts_with(SIGNATURE) {
        cx.require_lossy_to_drop(Loss::LaterArrays)?;
    } else if !bytes.is_empty() {
        cx.require_lossy_to_drop(Loss::Surplus {
            count: bytes.len() as u64,
        })?;
    }
    Ok(Npy {
        dtype,
        byte_order,
        shape,
        order,
        data,
    })
}

impl<'a> Source<'a> for Npy<'a> {
    fn describe(&self, _: &Context) -> Result<Description> {
        let mut description = Description::of_array(self.dtype, &self.shape);
        description.add_text("byte_order", self.byte_order);
        description.add(
            "fortran_order",
            Detail::Flag(self.order == Order::ColumnMajor),
        );
        Ok(description)
    }

    fn data(self: Box<Self>, _: &Request, _: &Context) -> Result<Data<'a>> {
        let array = Array::from_bytes(
            self.dtype,
            self.shape,
            self.order,
            self.data,
            self.byte_order,
        );
        Ok(Content::Array(array).into())
    }
}
