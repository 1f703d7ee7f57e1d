//! Measures how far apart two values are, and keeps the count, the first and the largest.

use super::{Difference, Mismatch};
use crate::model::{Contents, DType, Number, to_distinct_texts};

/// A number, with the type that it is printed as.
pub(super) type Value = (Number, DType);

#[derive(Clone)]
pub(super) struct Tally {
    tolerance: f64,
    is_text: [bool; 2],
    differing: u64,
    /// How many of those are labels, which are not among the values that are compared.
    differing_labels: u64,
    first: Option<Mismatch>,
    largest: Option<Mismatch>,
    /// The sums of the squares of the differences, and of the first file's values.
    error_squares: f64,
    value_squares: f64,
}

impl Tally {
    pub(super) fn new(tolerance: f64, is_text: [bool; 2]) -> Self {
        Self {
            tolerance,
            is_text,
            differing: 0,
            differing_labels: 0,
            first: None,
            largest: None,
            error_squares: 0.0,
            value_squares: 0.0,
        }
    }

    /// Whether the relative error needs the first file's values.
    pub(super) fn has_error(&self) -> bool {
        self.error_squares > 0.0
    }

    #[inline]
    pub(super) fn add_to_norm(&mut self, number: Number) {
        let square = number.real().powi(2) + number.imaginary().powi(2);
        if square.is_finite() {
            self.value_squares += square;
        }
    }

    #[inline]
    pub(super) fn add_numbers(&mut self, values: [Value; 2], place: impl FnOnce() -> String) {
        let [one, other] = values;
        let distance = match self.is_text {
            [true, false] => distance(rounded(one.0, other.1), other.0),
            [false, true] => distance(one.0, rounded(other.0, one.1)),
            _ => distance(one.0, other.0),
        };
        self.error_squares += distance * distance;
        if distance > self.tolerance {
            let texts = || to_distinct_texts(values).map(Some);
            self.record(distance, place, texts);
        }
    }

    /// Adds a difference that has no size, so that no tolerance excuses it.
    pub(super) fn add_unlike(
        &mut self,
        place: impl FnOnce() -> String,
        values: impl FnOnce() -> [Option<String>; 2],
    ) {
        self.error_squares = f64::INFINITY;
        self.record(f64::INFINITY, place, values);
    }

    /// Adds a label that differs.
    pub(super) fn add_label(&mut self, place: String, labels: [Option<String>; 2]) {
        self.differing_labels += 1;
        self.record(f64::INFINITY, || place, || labels);
    }

    pub(super) fn has_differences(&self) -> bool {
        self.differing > 0
    }

    fn record(
        &mut self,
        distance: f64,
        place: impl FnOnce() -> String,
        values: impl FnOnce() -> [Option<String>; 2],
    ) {
        self.differing += 1;
        if self
            .largest
            .as_ref()
            .is_some_and(|largest| largest.distance >= distance)
        {
            return;
        }
        let mismatch = Mismatch {
            place: place(),
            values: values(),
            distance,
        };
        self.first.get_or_insert_with(|| mismatch.clone());
        self.largest = Some(mismatch);
    }

    pub(super) fn finish(
        self,
        contents: [Contents; 2],
        is_same_shape: bool,
        compared: Option<u64>,
    ) -> Difference {
        let ratio = if self.has_error() {
            (self.error_squares / self.value_squares).sqrt()
        } else {
            0.0
        };
        Difference {
            contents,
            is_same_shape,
            compared: compared.map(|values| values + self.differing_labels),
            differing: self.differing,
            first: self.first,
            largest: self.largest,
            relative_error: (compared.is_some() && ratio.is_finite()).then_some(ratio),
            warnings: Default::default(),
        }
    }
}

/// `number` as the nearest float of `dtype`, unless that has no floats, or none so large.
#[inline]
fn rounded(number: Number, dtype: DType) -> Number {
    if dtype.is_integer() || dtype == DType::Bool {
        return number;
    }
    let (cast, _) = number.cast(dtype);
    let keeps_imaginary = dtype.part().is_some() || number.imaginary() == 0.0;
    // Even a float of 8 bits' precision is this close.
    let is_close = (cast.real() - number.real()).abs() <= number.real().abs() / 64.0;
    if keeps_imaginary && is_close {
        cast
    } else {
        number
    }
}

/// Integers are compared exactly, and NaN equals NaN.
#[inline]
fn distance(one: Number, other: Number) -> f64 {
    let is_whole = |number| matches!(number, Number::Integer(_) | Number::Huge(_));
    if is_whole(one) || is_whole(other) {
        let exact = |dtype| match (one.cast(dtype), other.cast(dtype)) {
            ((one, true), (other, true)) => Some((one.bits(), other.bits())),
            _ => None,
        };
        if let Some((one, other)) = exact(DType::Int128) {
            return one.cast_signed().abs_diff(other.cast_signed()) as f64;
        }
        if let Some((one, other)) = exact(DType::UInt128) {
            return one.abs_diff(other) as f64;
        }
    }
    let apart = |one: f64, other: f64| match (one.is_nan(), other.is_nan()) {
        (false, false) if one != other => (one - other).abs(),
        (false, false) | (true, true) => 0.0,
        _ => f64::INFINITY,
    };
    let real = apart(one.real(), other.real());
    match apart(one.imaginary(), other.imaginary()) {
        0.0 => real,
        imaginary => real.hypot(imaginary),
    }
}
