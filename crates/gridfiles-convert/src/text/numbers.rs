//! Cells as a block of typed values, in one reading.
//!
//! Text has no type of its own. Unless one is asked for, a block starts with the narrowest and is
//! widened as its numbers need. The type of the whole is known only after the last block, and so
//! is whether a long integer had to be rounded: each block notes the first that would be.

use super::decode::Text;
use super::digits::Plain;
use super::marks::Mark;
use super::parse;
use super::row::Row;
use crate::model::{Context, DType, Family, Loss, Number, Place, Request, Result, quoted};

bitflags::bitflags! {
    /// What some numbers ask of their type. Each flag includes those that it implies.
    #[derive(Clone, Copy, Default, PartialEq)]
    pub(crate) struct Needs: u8 {
        const ANY = 1;
        const NON_BOOLEAN = 2 | Self::ANY.bits();
        const NEGATIVE = 4 | Self::NON_BOOLEAN.bits();
        const PAST_INT64 = 8 | Self::NON_BOOLEAN.bits();
        const PAST_UINT64 = 16 | Self::PAST_INT64.bits();
        const PAST_INT128 = 32 | Self::PAST_UINT64.bits();
        const REAL = 64 | Self::NON_BOOLEAN.bits();
        const COMPLEX = 128 | Self::NON_BOOLEAN.bits();
    }
}

impl Needs {
    fn of(number: Number, text: &str) -> Self {
        match number {
            Number::Integer(_) if parse::boolean(text).is_some() => Self::ANY,
            Number::Integer(value) if value < i64::MIN.into() => {
                Self::NEGATIVE.union(Self::PAST_INT64)
            }
            Number::Integer(value) if value < 0 => Self::NEGATIVE,
            Number::Integer(value) if value <= i64::MAX.into() => Self::NON_BOOLEAN,
            Number::Integer(value) if value <= u64::MAX.into() => Self::PAST_INT64,
            Number::Integer(_) => Self::PAST_UINT64,
            Number::Huge(_) => Self::PAST_INT128,
            Number::Real(_) => Self::REAL,
            Number::Complex(..) => Self::COMPLEX,
        }
    }

    /// Whether there was any number.
    pub(crate) fn has_numbers(self) -> bool {
        self.contains(Self::ANY)
    }

    /// The type that is asked for, or else the one that suits these numbers best.
    pub(crate) fn dtype(self, request: &Request) -> DType {
        request.dtype.unwrap_or(self.dtype_among(request.types))
    }

    fn dtype_among(self, types: &[Family]) -> DType {
        let is_negative = self.contains(Self::NEGATIVE);
        let has_128_bits = types.contains(&Family::Integer128);
        if self.contains(Self::COMPLEX) {
            DType::Complex128
        } else if self.contains(Self::REAL) || !self.has_numbers() {
            DType::Float64
        } else if !self.contains(Self::NON_BOOLEAN) && types.contains(&Family::Bool) {
            DType::Bool
        } else if !self.contains(Self::NON_BOOLEAN) {
            DType::UInt8
        } else if !self.contains(Self::PAST_INT64) && types.contains(&Family::Signed) {
            DType::Int64
        } else if !self.contains(Self::PAST_UINT64) && !is_negative {
            DType::UInt64
        } else if has_128_bits && !self.contains(Self::PAST_INT128) {
            DType::Int128
        } else if has_128_bits && !is_negative {
            DType::UInt128
        } else {
            DType::Float64
        }
    }
}

/// How cells are read as numbers.
#[derive(Clone, Copy, Default)]
pub(crate) struct NumberRules {
    /// The type, if it is not left to the numbers.
    pub(crate) dtype: Option<DType>,

    /// Whether digits alone stand for a float, to be rounded like any other.
    pub(crate) are_reals: bool,
}

/// A number that its type does not hold.
pub(crate) struct Inexact {
    pub(crate) offset: usize,
    pub(crate) text: String,
}

impl Inexact {
    /// Refuses the change, unless it is allowed or `dtype` holds the number after all.
    pub(crate) fn require_lossy(&self, dtype: DType, text: &Text<'_>, cx: &Context) -> Result {
        let Some((number, false)) = parse::typed(&self.text, dtype) else {
            return Ok(());
        };
        let old = quoted(&self.text);
        let line = text.line_at(self.offset);
        let new = number.to_text(dtype);
        cx.require_lossy(Loss::Value {
            old,
            new,
            place: Place::Line(line),
            dtype,
        })
    }
}

/// What all the numbers so far have shown.
#[derive(Default)]
pub(crate) struct Totals {
    pub(crate) needs: Needs,
    /// The first number that the fixed type, or else an `f64`, does not hold.
    inexact: Option<Inexact>,
}

impl Totals {
    pub(crate) fn append(&mut self, later: Self) {
        self.needs = self.needs.union(later.needs);
        self.inexact = self.inexact.take().or(later.inexact);
    }

    /// Refuses to change a value by giving it the type `dtype`, unless that is allowed.
    pub(crate) fn require_exact(&self, dtype: DType, text: &Text<'_>, cx: &Context) -> Result {
        match &self.inexact {
            Some(inexact) => inexact.require_lossy(dtype, text, cx),
            None => Ok(()),
        }
    }
}

/// Values of one type, as little-endian bytes.
pub(crate) struct Numbers {
    pub(crate) dtype: DType,
    pub(crate) bytes: Vec<u8>,
    pub(crate) totals: Totals,
    rules: NumberRules,
    buffer: String,
}

impl Numbers {
    /// `capacity` is in bytes.
    pub(crate) fn new(rules: NumberRules, capacity: usize) -> Self {
        Self {
            rules,
            dtype: rules.dtype.unwrap_or(DType::Bool),
            bytes: Vec::with_capacity(capacity),
            totals: Totals::default(),
            buffer: String::new(),
        }
    }

    /// Adds a cell, and says what it needs, unless it is no number.
    #[inline(always)]
    pub(crate) fn push_cell(&mut self, row: &Row<'_>, column: usize, mark: Mark) -> Option<Needs> {
        let whole = |value: i64| {
            if value < 0 {
                Needs::NEGATIVE
            } else {
                Needs::NON_BOOLEAN
            }
        };

        let (bytes, needs) = match (row.plain_number(column), self.dtype) {
            (Some(Plain::Real(value)), DType::Float64) if mark.has_points() => {
                (value.to_le_bytes(), Needs::REAL)
            }
            (Some(Plain::Whole(value)), DType::Float64) => {
                ((value as f64).to_le_bytes(), whole(value))
            }
            (Some(Plain::Whole(value)), DType::Int64) => (value.to_le_bytes(), whole(value)),
            _ => return self.push_text(row.cell(column), mark, row.offset),
        };
        self.bytes.extend_from_slice(&bytes);
        self.totals.needs = self.totals.needs.union(needs);
        Some(needs)
    }

    /// Like [`push_cell`](Self::push_cell), for any text of the row at `offset`.
    #[inline(never)]
    pub(crate) fn push_text(&mut self, text: &str, mark: Mark, offset: usize) -> Option<Needs> {
        let text = mark.plain(text, &mut self.buffer)?;
        let parsed = parse::number(text)?;
        let needs = Needs::of(parsed, text);
        self.totals.needs = self.totals.needs.union(needs);

        let checked_type = self.rules.dtype.unwrap_or(DType::Complex128);
        let is_rounded_whole = self.rules.are_reals && parse::is_whole(text);
        let (typed, is_exact) = if is_rounded_whole && !checked_type.is_integer() {
            parse::typed(&format!("{text}e0"), checked_type)?
        } else {
            parse::fit(text, parsed, checked_type)?
        };
        if !is_exact && self.totals.inexact.is_none() {
            let text = text.to_owned();
            self.totals.inexact = Some(Inexact { offset, text });
        }
        let number = match self.rules.dtype {
            Some(_) => typed,
            None => {
                self.widen();
                parsed.cast(self.dtype).0
            }
        };
        Number::encode(self.dtype, &[number], &mut self.bytes);
        Some(needs)
    }

    /// Adds NaN, for a missing value in the row at `offset`.
    pub(crate) fn push_nan(&mut self, offset: usize) {
        self.push_text("nan", Mark::default(), offset);
    }

    /// Adds a zero that stands for a blank cell, and so asks nothing of the type.
    pub(crate) fn push_blank(&mut self) {
        let len = self.bytes.len() + self.dtype.size() as usize;
        self.bytes.resize(len, 0);
    }

    /// Keeps only the first `len` values.
    pub(crate) fn truncate(&mut self, len: usize) {
        self.bytes.truncate(len * self.dtype.size() as usize);
    }

    /// Gives the values the type that all the numbers so far need.
    fn widen(&mut self) {
        let wider = self.totals.needs.dtype_among(Family::ALL);
        if wider != self.dtype {
            let mut bytes = Vec::with_capacity(self.bytes.capacity());
            Number::convert(&self.bytes, self.dtype, wider, &mut bytes);
            self.bytes = bytes;
            self.dtype = wider;
        }
    }
}
