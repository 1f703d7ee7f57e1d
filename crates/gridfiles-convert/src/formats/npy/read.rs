//! Reading. The elements are borrowed as they lie in the file.

use gridfiles_detect::signature::NPY as SIGNATURE;
use gridfiles_io::ByteOrder;
use gridfiles_io::support::saturating_product;

use super::descr;
use super::dictionary::{Dictionary, invalid, unsupported};
use crate::formats::source::Source;
use crate::model::{
    Array, Content, Context, DType, Data, Description, Detail, Error, Order, Request, Result,
    quoted,
};

pub(super) struct Npy<'a> {
    dtype: DType,
    byte_order: ByteOrder,
    shape: Vec<u64>,
    order: Order,
    data: &'a [u8],
}

/// Takes the bytes of one part of the file off the front of `bytes`.
fn take<'a>(bytes: &mut &'a [u8], part: &str, needed: u64) -> Result<&'a [u8]> {
    let found = bytes.len();
    let len = usize::try_from(needed).unwrap_or(usize::MAX);
    bytes.split_off(..len).ok_or_else(|| {
        invalid(format!(
            "it is truncated: its {part} needs {needed} bytes, but there are {found}"
        ))
    })
}

fn take_header<'a>(bytes: &mut &'a [u8]) -> Result<&'a [u8]> {
    let start = &bytes[..bytes.len().min(SIGNATURE.len())];
    if start.is_empty() {
        return Err(Error::Empty);
    }
    if !SIGNATURE.starts_with(start) {
        let start = start.escape_ascii();
        return Err(invalid(format!(
            "it starts with \"{start}\", not \"\\x93NUMPY\""
        )));
    }
    let prefix = take(bytes, "signature", SIGNATURE.len() as u64 + 2)?;
    let len_bytes = match (prefix[SIGNATURE.len()], prefix[SIGNATURE.len() + 1]) {
        (1, 0) => 2,
        (2 | 3, 0) => 4,
        (major, minor) => {
            let cause = format!("its version is {major}.{minor}, not 1.0, 2.0 or 3.0");
            return Err(invalid(cause));
        }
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
        return Err(unsupported(&format!("type {}", quoted(&descr))));
    };
    let len = saturating_product(&shape).saturating_mul(dtype.size());
    let data = take(&mut bytes, "data", len)?;
    if bytes.starts_with(SIGNATURE) {
        cx.require_lossy_to_drop("the arrays that were saved after the first")?;
    } else if !bytes.is_empty() {
        let len = bytes.len();
        cx.warn_of_reading(format!(
            "{len} bytes follow the data that the header declares, and were left out"
        ));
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

    /// Opening has checked the length, and any bytes are elements.
    fn validate(&self, _: &Context) -> Result {
        Ok(())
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
