//! Reading elements of any real type as `f64`, from their little-endian bytes.

use gridfiles_io::support::{exact_f64, zeroed_vec};

use crate::{Array, Codec, ElementKind, ElementType, Error};

impl Array<'_> {
    /// Copies or decodes the elements as `f64`, in column-major order, whichever integer, float or
    /// boolean type they have. Fails at an integer that `f64` cannot hold exactly.
    pub fn to_f64_vec(&self) -> Result<Vec<f64>, Error> {
        let stored = self.element_type();
        let convert = converter(stored).ok_or(Error::TypeMismatch {
            stored,
            requested: ElementType::of::<f64>(),
        })?;
        let len = self.header().len();
        if self.codec() != Codec::Plain {
            self.check_decoded(self.header().decoded_size()?)?;
        }
        let mut values = zeroed_vec(len)?;
        let mut slots = (0..).zip(&mut values);
        let mut blocks = self.blocks()?;
        while let Some(block) = blocks.next_block()? {
            for (element, (index, slot)) in block.chunks(stored.size() as usize).zip(&mut slots) {
                *slot = convert(element).ok_or(Error::Inexact { index })?;
            }
        }
        Ok(values)
    }
}

type Converter = fn(&[u8]) -> Option<f64>;

fn converter(stored: ElementType) -> Option<Converter> {
    Some(match (stored.kind(), stored.size()) {
        (ElementKind::Bool, _) => |bytes| Some((bytes[0] != 0).into()),
        (ElementKind::Unsigned, ..=16) => |bytes| exact_f64(false, word(bytes)),
        (ElementKind::Signed, ..=16) => |bytes| {
            let unused = u128::BITS as usize - 8 * bytes.len();
            let value = (word(bytes) << unused).cast_signed() >> unused;
            exact_f64(value < 0, value.unsigned_abs())
        },
        (ElementKind::BrainFloat, 2) => |bytes| Some(single(word(bytes) << 16)),
        (ElementKind::Float, 2) => |bytes| Some(half(word(bytes) as u16)),
        (ElementKind::Float, 4) => |bytes| Some(single(word(bytes))),
        (ElementKind::Float, 8) => |bytes| Some(f64::from_bits(word(bytes) as u64)),
        _ => return None,
    })
}

fn word(little_endian: &[u8]) -> u128 {
    let bytes = little_endian.iter().rev();
    bytes.fold(0, |word, &byte| word << 8 | u128::from(byte))
}

fn single(bits: u128) -> f64 {
    f32::from_bits(bits as u32).into()
}

/// An IEEE half: a sign, 5 bits of exponent and 10 of fraction.
fn half(bits: u16) -> f64 {
    let fraction = f64::from(bits & 0x3FF);
    let smallest = 1.0 / f64::from(1 << 24);
    let magnitude = match bits >> 10 & 0x1F {
        0 => fraction * smallest,
        0x1F if fraction == 0.0 => f64::INFINITY,
        0x1F => f64::NAN,
        exponent => (1024.0 + fraction) * smallest * f64::from(1 << (exponent - 1)),
    };
    if bits >> 15 == 1 {
        -magnitude
    } else {
        magnitude
    }
}
