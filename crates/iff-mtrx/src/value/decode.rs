//! Decodes one element from its bits. Only BCD and CText have bit patterns that are not values.

use super::ffp;
use crate::element::U64_DIGITS;
use crate::{ElementKind, ElementType, Error, Value, bits};

/// Bytes that hold elements, and where they are in their file.
#[derive(Clone, Copy)]
pub(crate) struct Payload<'a> {
    pub(crate) bytes: &'a [u8],
    pub(crate) offset: usize,
}

/// Whether some bits are no value of this type.
pub(crate) fn can_fail(element_type: ElementType) -> bool {
    matches!(
        element_type.kind(),
        ElementKind::CText | ElementKind::NibbleBcd | ElementKind::CharacterBcd
    )
}

impl Payload<'_> {
    /// The element at bit `position`.
    pub(crate) fn value(&self, element_type: ElementType, position: u64) -> Result<Value, Error> {
        let unused = 64u32.saturating_sub(element_type.bits().into());
        let word = bits::top(self.bytes, position) >> unused << unused;
        let slot = || bits::extract(self.bytes, position, element_type.bits());
        let text = |bytes: &[u8]| Value::Text(bytes.iter().copied().map(char::from).collect());
        Ok(match element_type.kind() {
            ElementKind::Unsigned => Value::Unsigned(word >> unused),
            ElementKind::Signed => Value::Signed(word.cast_signed() >> unused),
            ElementKind::Single => Value::Single(f32::from_bits((word >> 32) as u32)),
            ElementKind::Double => Value::Double(f64::from_bits(word)),
            ElementKind::Ffp => Value::Single(ffp::decode((word >> 32) as u32)),
            ElementKind::Text0 => text(slot().split(|&byte| byte == 0).next().unwrap_or_default()),
            ElementKind::CText => {
                let slot = slot();
                let len = usize::from(slot[0]);
                let Some(bytes) = slot.get(1..1 + len) else {
                    let cause = "its length is more than its slot holds";
                    return Err(self.damaged(element_type, position, cause));
                };
                text(bytes)
            }
            ElementKind::FText => {
                let slot = slot();
                let last = slot.iter().rposition(|&byte| byte != b' ');
                let len = last.map_or(0, |last| last + 1);
                text(&slot[..len])
            }
            ElementKind::NibbleBcd | ElementKind::CharacterBcd
                if element_type.digits() <= U64_DIGITS =>
            {
                Value::Unsigned(self.short_bcd(element_type, position)?)
            }
            ElementKind::NibbleBcd | ElementKind::CharacterBcd => {
                let digits = self
                    .digits(element_type, position)
                    .map(|digit| Ok(char::from(b'0' + digit?)));
                let mut digits = digits.collect::<Result<String, Error>>()?;
                let first_nonzero = digits.find(|digit| digit != '0');
                let leading_zeros = first_nonzero.unwrap_or(digits.len() - 1);
                digits.drain(..leading_zeros);
                Value::Digits(digits)
            }
            ElementKind::Raw => Value::Raw(slot()),
        })
    }

    pub(crate) fn short_bcd(&self, element_type: ElementType, position: u64) -> Result<u64, Error> {
        self.digits(element_type, position)
            .try_fold(0, |number, digit| Ok(number * 10 + u64::from(digit?)))
    }

    fn digits(
        &self,
        element_type: ElementType,
        position: u64,
    ) -> impl Iterator<Item = Result<u8, Error>> {
        let width = element_type.digit_bits();
        (0..element_type.digits()).map(move |index| {
            let word = bits::top(self.bytes, position + u64::from(index * width));
            match (word >> (64 - width)) as u8 {
                digit @ (0..=9 | b'0'..=b'9') => Ok(digit & 0xF),
                _ => Err(self.damaged(element_type, position, "a digit is not 0 to 9")),
            }
        })
    }

    fn damaged(&self, element_type: ElementType, position: u64, cause: &'static str) -> Error {
        Error::Damaged {
            element_type,
            offset: self.offset as u64 + position / 8,
            cause,
        }
    }
}
