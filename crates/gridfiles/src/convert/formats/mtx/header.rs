use gridfiles_io::support::Text;

use crate::Format;
use crate::convert::context::{Context, Enough};
use crate::convert::error::quoted;
use crate::convert::number::Number;
use crate::convert::text::{self, Lines};
use crate::convert::{DType, Error, Result};
use crate::format::MATRIX_MARKET_SIGNATURE;

/// `unsigned-integer` is SciPy's addition.
const FIELDS: [(&str, Option<DType>); 6] = [
    ("real", Some(DType::Float64)),
    ("double", Some(DType::Float64)),
    ("integer", Some(DType::Int64)),
    ("unsigned-integer", Some(DType::UInt64)),
    ("complex", Some(DType::Complex128)),
    ("pattern", None),
];

const SYMMETRIES: [(&str, Symmetry); 4] = [
    ("general", Symmetry::General),
    ("symmetric", Symmetry::Symmetric),
    ("skew-symmetric", Symmetry::Skew),
    ("hermitian", Symmetry::Hermitian),
];

/// All but `General` store one triangle.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Symmetry {
    General,
    Symmetric,
    Skew,
    Hermitian,
}

impl Symmetry {
    pub(super) fn name(self) -> &'static str {
        SYMMETRIES
            .into_iter()
            .find(|pair| pair.1 == self)
            .map_or("", |pair| pair.0)
    }

    /// The value across the diagonal.
    pub(super) fn mirror(self, value: Number) -> Number {
        match (self, value) {
            (Self::Skew, Number::Integer(value)) => Number::Integer(value.saturating_neg()),
            (Self::Skew, Number::Huge(value)) => Number::Real(-(value as f64)),
            // Taken from zero, a zero stays positive.
            (Self::Skew, Number::Real(real)) => Number::Real(0.0 - real),
            (Self::Skew, Number::Complex(real, imaginary)) => {
                Number::Complex(0.0 - real, 0.0 - imaginary)
            }
            (Self::Hermitian, Number::Complex(real, imaginary)) => {
                Number::Complex(real, 0.0 - imaginary)
            }
            _ => value,
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Header {
    pub(super) is_coordinate: bool,
    /// `None` for a pattern.
    pub(super) field: Option<DType>,
    pub(super) symmetry: Symmetry,
    pub(super) rows: u64,
    pub(super) columns: u64,
    /// The lines of data, and the line before the first.
    pub(super) entries: u64,
    pub(super) size_line: u64,
}

pub(super) fn invalid(cause: String) -> Error {
    Error::Invalid {
        format: Format::MatrixMarket,
        cause,
    }
}

impl Header {
    pub(super) fn read(text: &Text<'_>, cx: &Context<'_>) -> Result<Self> {
        let (mut header, enough) = (None, Enough::default());
        let has_size = enough.settle(Lines::new(text, cx).for_each(|number, line| {
            match &mut header {
                None => Self::from_banner(number, line).map(|banner| header = Some(banner)),
                Some(_) if line.starts_with('%') => Ok(()),
                Some(header) => header
                    .read_size(number, line)
                    .and_then(|()| enough.stop_if(true)),
            }
        }))?;
        let header = header.ok_or(Error::Empty)?;
        if has_size {
            Ok(header)
        } else {
            Err(invalid(
                "it is cut off before the line with its size".to_owned(),
            ))
        }
    }

    fn from_banner(number: u64, line: &str) -> Result<Self> {
        let lower = line.to_lowercase();
        let words: Vec<&str> = text::words(&lower).take(6).collect();
        if words.first() != Some(&MATRIX_MARKET_SIGNATURE) {
            return Err(invalid(format!(
                "it starts with {}, not %%MatrixMarket",
                quoted(line)
            )));
        }
        let [
            _,
            "matrix",
            layout @ ("coordinate" | "array"),
            field,
            symmetry,
        ] = words[..]
        else {
            return Err(Error::syntax(
                number,
                "%%MatrixMarket matrix, coordinate or array, a field and a symmetry",
                line,
            ));
        };
        let is_coordinate = layout == "coordinate";
        let known_field = FIELDS
            .into_iter()
            .find(|pair| pair.0 == field && (is_coordinate || pair.1.is_some()));
        let known_symmetry = SYMMETRIES.into_iter().find(|pair| pair.0 == symmetry);
        Ok(Self {
            is_coordinate,
            field: known_field
                .ok_or_else(|| {
                    Error::syntax(
                        number,
                        "real, integer, complex or, for coordinates, pattern",
                        field,
                    )
                })?
                .1,
            symmetry: known_symmetry
                .ok_or_else(|| {
                    Error::syntax(
                        number,
                        "general, symmetric, skew-symmetric or hermitian",
                        symmetry,
                    )
                })?
                .1,
            rows: 0,
            columns: 0,
            entries: 0,
            size_line: number,
        })
    }

    fn read_size(&mut self, number: u64, line: &str) -> Result {
        let sizes: Option<Vec<u64>> = text::words(line)
            .take(4)
            .map(|word| word.parse().ok().filter(|&size| size < 1 << 63))
            .collect();
        (self.rows, self.columns, self.entries) = match (sizes.as_deref(), self.is_coordinate) {
            (Some(&[rows, columns, entries]), true) => (rows, columns, entries),
            (Some(&[rows, columns]), false) => {
                let entries = match self.symmetry {
                    Symmetry::General => rows.saturating_mul(columns),
                    Symmetry::Skew => rows.saturating_mul(rows.saturating_sub(1)) / 2,
                    Symmetry::Symmetric | Symmetry::Hermitian => rows.saturating_mul(rows + 1) / 2,
                };
                (rows, columns, entries)
            }
            (_, true) => {
                return Err(Error::syntax(
                    number,
                    "the counts of rows, columns and entries",
                    line,
                ));
            }
            (_, false) => {
                return Err(Error::syntax(
                    number,
                    "the counts of rows and columns",
                    line,
                ));
            }
        };
        if self.symmetry != Symmetry::General && self.rows != self.columns {
            return Err(Error::syntax(
                number,
                format!("a square, as the matrix is {}", self.symmetry.name()),
                line,
            ));
        }
        self.size_line = number;
        Ok(())
    }
}

/// The field for values of `dtype`, of which some may be past `i64`.
pub(super) fn field_of(dtype: Option<DType>, exceeds_int64: bool) -> Result<&'static str> {
    use rawarray::ElementKind::{BrainFloat, Complex, Float};
    let stored = dtype.map(|dtype| {
        dtype.in_format(Format::MatrixMarket, |dtype| match dtype.kind() {
            _ if dtype.is_opaque() || matches!(dtype, DType::Int128 | DType::UInt128) => None,
            Float | BrainFloat => Some(DType::Float64),
            Complex => Some(DType::Complex128),
            _ => Some(if exceeds_int64 {
                DType::UInt64
            } else {
                DType::Int64
            }),
        })
    });
    let stored = stored.transpose()?;
    Ok(FIELDS
        .into_iter()
        .find(|pair| pair.1 == stored)
        .map_or("", |pair| pair.0))
}
