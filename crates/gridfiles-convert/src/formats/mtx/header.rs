//! The banner and the line of sizes.

use gridfiles_detect::Format;
use gridfiles_detect::signature::MATRIX_MARKET as SIGNATURE;

use crate::model::{BREAK, CONTINUE, DType, Error, Invalid, Number, Result};
use crate::text::{Fault, Row, Rows, words};

/// The first name of each type is the one that we write. `unsigned-integer` is SciPy's addition.
const FIELDS: [(&str, Option<DType>); 7] = [
    ("real", Some(DType::Float64)),
    ("double", Some(DType::Float64)),
    ("float", Some(DType::Float64)),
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
        let pair = SYMMETRIES.into_iter().find(|pair| pair.1 == self);
        pair.map_or("", |pair| pair.0)
    }

    /// The value across the diagonal.
    pub(super) fn mirror(self, value: Number) -> Number {
        // Taken from zero, a zero stays positive.
        let negate = |real: f64| 0.0 - real;
        match (self, value) {
            (Self::Skew, Number::Integer(value)) => Number::Integer(value.saturating_neg()),
            (Self::Skew, Number::Huge(value)) => Number::Real(negate(value as f64)),
            (Self::Skew, Number::Real(real)) => Number::Real(negate(real)),
            (Self::Skew, Number::Complex(real, imaginary)) => {
                Number::Complex(negate(real), negate(imaginary))
            }
            (Self::Hermitian, Number::Complex(real, imaginary)) => {
                Number::Complex(real, negate(imaginary))
            }
            _ => value,
        }
    }

    /// The first row that an `array` file stores of a column, both from 1.
    pub(super) fn first_row(self, column: u64) -> u64 {
        match self {
            Self::General => 1,
            Self::Skew => column + 1,
            Self::Symmetric | Self::Hermitian => column,
        }
    }
}

/// The name of the field that `dtype` is, or of a pattern.
pub(super) fn field_name(dtype: Option<DType>) -> &'static str {
    let pair = FIELDS.into_iter().find(|pair| pair.1 == dtype);
    pair.map_or("", |pair| pair.0)
}

pub(super) fn invalid(cause: Invalid) -> Error {
    Error::Invalid {
        format: Format::MatrixMarket,
        cause,
    }
}

/// Adds a comment line's text, if it has any, to `comments`.
pub(super) fn add_comment(row: &Row<'_>, comments: &mut String) {
    let text = &row.cell(0)[1..];
    if !text.trim_start_matches('%').is_empty() {
        comments.extend([text, "\n"]);
    }
}

pub(super) struct Header {
    pub(super) is_coordinate: bool,
    /// `None` for a pattern.
    pub(super) field: Option<DType>,
    pub(super) symmetry: Symmetry,
    pub(super) rows: u64,
    pub(super) columns: u64,
    /// The lines of data.
    pub(super) entries: u64,
    pub(super) comments: String,
    /// Where the data starts.
    pub(super) end: usize,
}

impl Header {
    pub(super) fn read(rows: &Rows<'_>) -> Result<Self> {
        let mut header: Option<Self> = None;
        rows.for_each(|row| {
            match &mut header {
                None => header = Some(Self::from_banner(row)?),
                Some(header) if row.is_comment_line() => add_comment(row, &mut header.comments),
                Some(header) => return header.read_size(row).map(|()| BREAK),
            }
            Ok(CONTINUE)
        })?;
        match header {
            None => Err(Error::Empty),
            Some(Self { end: 0, .. }) => Err(invalid(Invalid::NoSize)),
            Some(header) => Ok(header),
        }
    }

    fn from_banner(row: &Row<'_>) -> Result<Self, Fault> {
        let line = row.line();
        let lower = line.to_lowercase();
        let words: Vec<&str> = words(&lower).take(6).collect();
        let mark = words.first().and_then(|word| word.strip_suffix(SIGNATURE));
        if !matches!(mark, Some("%%" | "%")) {
            let cause = Invalid::Signature {
                found: line.to_owned(),
                expected: "%%MatrixMarket",
            };
            return Err(Fault::new(row.offset, move |_| invalid(cause.clone())));
        }
        let [
            _,
            "matrix",
            layout @ ("coordinate" | "array"),
            field,
            symmetry,
        ] = words[..]
        else {
            let expected = "%%MatrixMarket matrix, coordinate or array, a field and a symmetry";
            return Err(Fault::syntax(row.offset, expected, line));
        };
        let is_coordinate = layout == "coordinate";
        let mut fields = FIELDS
            .into_iter()
            .filter(|pair| is_coordinate || pair.1.is_some());
        let Some((_, field)) = fields.find(|pair| pair.0 == field) else {
            let expected = "real, integer, complex or, for coordinates, pattern";
            return Err(Fault::syntax(row.offset, expected, field));
        };
        let Some((_, symmetry)) = SYMMETRIES.into_iter().find(|pair| pair.0 == symmetry) else {
            let expected = "general, symmetric, skew-symmetric or hermitian";
            return Err(Fault::syntax(row.offset, expected, symmetry));
        };
        Ok(Self {
            is_coordinate,
            field,
            symmetry,
            rows: 0,
            columns: 0,
            entries: 0,
            comments: String::new(),
            end: 0,
        })
    }

    fn read_size(&mut self, row: &Row<'_>) -> Result<(), Fault> {
        let fault = |expected: &str| Fault::syntax(row.offset, expected, row.line());
        let parse_size = |cell: &str| cell.parse().ok().filter(|&size: &u64| size < 1 << 63);
        let sizes: Option<Vec<u64>> = row.cells().take(4).map(parse_size).collect();
        [self.rows, self.columns, self.entries] = match (sizes.as_deref(), self.is_coordinate) {
            (Some(&[rows, columns, entries]), true) => [rows, columns, entries],
            (Some(&[rows, columns]), false) => {
                let entries = match self.symmetry {
                    Symmetry::General => rows.saturating_mul(columns),
                    Symmetry::Skew => rows.saturating_mul(rows.saturating_sub(1)) / 2,
                    Symmetry::Symmetric | Symmetry::Hermitian => rows.saturating_mul(rows + 1) / 2,
                };
                [rows, columns, entries]
            }
            (_, true) => return Err(fault("the counts of rows, columns and entries")),
            (_, false) => return Err(fault("the counts of rows and columns")),
        };
        if self.symmetry != Symmetry::General && self.rows != self.columns {
            let symmetry = self.symmetry.name();
            return Err(fault(&format!("a square, as the matrix is {symmetry}")));
        }
        self.end = row.end;
        Ok(())
    }
}
