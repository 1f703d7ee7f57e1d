//! Arrays in the types and the memory that NumPy takes.

use std::borrow::Cow;
use std::ops::Range;

use gridfiles::convert::frontend::for_values;
use gridfiles::convert::{Array, DType, Order, Warning};
use gridfiles::{ByteOrder, DataFile, FileBytes};
use gridfiles_io::support::{swap_bytes, zeroed_vec};

use crate::call::Outcome;
use crate::error::Error;

/// Each type that NumPy has, with the letter of its kind.
const KINDS: [(DType, char); 14] = [
    (DType::Bool, 'b'),
    (DType::Int8, 'i'),
    (DType::Int16, 'i'),
    (DType::Int32, 'i'),
    (DType::Int64, 'i'),
    (DType::UInt8, 'u'),
    (DType::UInt16, 'u'),
    (DType::UInt32, 'u'),
    (DType::UInt64, 'u'),
    (DType::Float16, 'f'),
    (DType::Float32, 'f'),
    (DType::Float64, 'f'),
    (DType::Complex64, 'c'),
    (DType::Complex128, 'c'),
];
/// The letter of bytes that have no meaning to NumPy.
const VOID: char = 'V';

/// An array as NumPy describes one.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    /// The byte order, the kind and the size, such as `<f4`.
    pub(crate) descr: String,
    pub(crate) shape: Vec<u64>,
    pub(crate) order: Order,
}

impl Layout {
    /// Fails if NumPy lacks the type.
    pub(crate) fn new(
        dtype: DType,
        byte_order: ByteOrder,
        shape: &[u64],
        order: Order,
    ) -> Result<Self, Error> {
        let kind = match KINDS.iter().find(|&&(known, _)| known == dtype) {
            Some(&(_, kind)) => kind,
            None if matches!(dtype, DType::Opaque(_)) => VOID,
            None => return Err(Error::NotInNumpy(dtype)),
        };
        let mark = match byte_order {
            ByteOrder::Little => '<',
            ByteOrder::Big => '>',
        };
        Ok(Self {
            descr: format!("{mark}{kind}{}", dtype.size()),
            shape: shape.to_vec(),
            order,
        })
    }

    fn of(array: &Array<'_>, byte_order: ByteOrder) -> Result<Self, Error> {
        Self::new(array.dtype(), byte_order, array.shape(), array.order())
    }

    /// The array that `bytes` are in this layout.
    pub(crate) fn array<'a>(&self, bytes: impl Into<Cow<'a, [u8]>>) -> Result<Array<'a>, Error> {
        let (dtype, byte_order) = parse_descr(&self.descr)?;
        let array = Array::from_bytes(bytes, dtype, &self.shape)?;
        Ok(array.with_order(self.order).with_byte_order(byte_order))
    }
}

/// The type and the byte order in a NumPy type's `str`. Fails if no format has that type.
pub(crate) fn parse_descr(descr: &str) -> Result<(DType, ByteOrder), Error> {
    let mut characters = descr.chars();
    let byte_order = match characters.next() {
        Some('>') => ByteOrder::Big,
        _ => ByteOrder::Little,
    };
    let dtype = match (characters.next(), characters.as_str().parse()) {
        (Some(VOID), Ok(size @ 1..)) => Some(DType::record(size)),
        (Some(kind), Ok(size)) => {
            let row = KINDS
                .iter()
                .find(|row| (row.1, row.0.size()) == (kind, size));
            row.map(|&(dtype, _)| dtype)
        }
        _ => None,
    };
    let descr = descr.to_owned();
    Ok((dtype.ok_or(Error::OnlyInNumpy { descr })?, byte_order))
}

/// Where an array's elements are.
pub(crate) enum Memory {
    /// In memory of their own.
    Decoded(Vec<u8>),
    /// In a range of a file's bytes.
    File(FileBytes, Range<usize>),
}

/// An array that borrows nothing.
pub(crate) struct NumpyArray {
    pub(crate) layout: Layout,
    pub(crate) memory: Memory,
}

impl NumpyArray {
    /// Takes over the memory of an array that has been decoded.
    pub(crate) fn of(array: Array<'static>) -> Result<Self, Error> {
        let layout = Layout::of(&array, array.byte_order())?;
        let memory = Memory::Decoded(array.into_bytes().into_owned());
        Ok(Self { layout, memory })
    }

    /// Reads an array into memory that can be changed, aligned and in this machine's byte order.
    /// Plain elements stay in the memory that the file was read into.
    pub(crate) fn read(file: DataFile) -> Outcome<Self> {
        let array = for_values(&file).array()?;
        let layout = Layout::of(&array, ByteOrder::NATIVE)?;
        let warnings: Vec<Warning> = array.warnings().to_vec();
        let dtype = array.dtype();
        let byte_order = array.byte_order();
        let mut memory = match array.into_bytes() {
            Cow::Owned(bytes) => Memory::Decoded(bytes),
            Cow::Borrowed(stored) => {
                let range = range_in(&file, stored);
                writable(file.into_bytes(), range, number_size(dtype))?
            }
        };
        let bytes = match &mut memory {
            Memory::Decoded(bytes) => bytes,
            Memory::File(bytes, range) => {
                &mut bytes.get_mut().expect("it is writable")[range.clone()]
            }
        };
        if dtype == DType::Bool {
            for byte in bytes {
                *byte = (*byte).min(1);
            }
        } else if byte_order != ByteOrder::NATIVE {
            swap_bytes(bytes, number_size(dtype));
        }
        Ok((Self { layout, memory }, warnings))
    }

    /// Gives an array as it is stored in a mapped file.
    pub(crate) fn map(file: DataFile) -> Outcome<Self> {
        let array = for_values(&file).as_array()?.ok_or(Error::NotMappable)?;
        let layout = Layout::of(&array, array.byte_order())?;
        let warnings = array.warnings().to_vec();
        let range = range_in(&file, array.as_bytes());
        let mut bytes = file.into_bytes();
        if bytes.get_mut().is_some() {
            return Err(Error::NotMappable);
        }
        let memory = Memory::File(bytes, range);
        Ok((Self { layout, memory }, warnings))
    }
}

/// Where `part`, which is borrowed from `file`, is in it.
fn range_in(file: &DataFile, part: &[u8]) -> Range<usize> {
    if part.is_empty() {
        return 0..0;
    }
    let start = part.as_ptr().addr() - file.as_bytes().as_ptr().addr();
    start..start + part.len()
}

/// A range of a file's bytes, in memory that can be changed and is aligned.
fn writable(mut bytes: FileBytes, range: Range<usize>, alignment: usize) -> Result<Memory, Error> {
    match bytes.get_mut() {
        Some(_) if range.start.is_multiple_of(alignment) => Ok(Memory::File(bytes, range)),
        Some(own) => {
            own.copy_within(range.clone(), 0);
            Ok(Memory::File(bytes, 0..range.len()))
        }
        None => {
            let mut copy = zeroed_vec(range.len() as u64)?;
            copy.copy_from_slice(&bytes[range]);
            Ok(Memory::Decoded(copy))
        }
    }
}

/// The size of the numbers that an element is made of.
fn number_size(dtype: DType) -> usize {
    match dtype {
        DType::Opaque(_) => 1,
        DType::Complex64 | DType::Complex128 => dtype.size() as usize / 2,
        _ => dtype.size() as usize,
    }
}
