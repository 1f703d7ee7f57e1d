//! The ways in which a text can have two readings, each with the options that choose between them.

use super::{Advice, quoted};
use crate::model::Setting;

/// Why a text cannot be read without an option. [`Error::Ambiguous`](crate::Error::Ambiguous) has its line.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message explains its variant")]
pub enum Doubt {
    #[error("both {one} and {other} split the rows evenly")]
    TwoDelimiters { one: String, other: String },
    #[error("this may be one cell of text, or several cells between spaces")]
    Spaces,
    #[error("this may be two cells, or one number with a comma in it")]
    CommaInNumber,
    #[error(
        "this line has another number of cells than the rows below it, and is no title or header"
    )]
    LineAbove,
    #[error("this line may be a comment, or a row whose first cell starts with {mark}")]
    Comment { mark: char },
    #[error("this line may be a header, or data")]
    Header,
    #[error("this line may give the size of the data below it, or be data itself")]
    Sizes,
    #[error("this line may be a second header, such as units, or data")]
    SecondHeader,
    #[error(
        "the mark in {} may be a decimal mark or a thousands separator, and the other numbers do not settle which",
        quoted(cell)
    )]
    Decimal { cell: String },
    #[error("the first column may number the rows, or have the sources of the edges")]
    RowNumbers,
    #[error(
        "the table has row labels, so it may be a matrix, or a list of edges in some of its columns"
    )]
    LabelledList,
    #[error("this small square may be an adjacency matrix, or a list of edges")]
    ListOrMatrix,
    #[error("the table is square, but its row labels are not its column names")]
    DifferentAxes,
    #[error("the table is not square, so it is no adjacency matrix")]
    NotSquare,
    #[error("{} is a fraction, so it is no id of a vertex", quoted(cell))]
    Fraction { cell: String },
    #[error("an edge needs a source and a target, but the rows have only one cell for them")]
    OneEnd,
    #[error("the rows start with 1, 2, 3 and so on, which may be labels or distances")]
    NumberedRows,
    #[error(
        "this line may count {points} points, but the rows are no matrix of so many; the file may be truncated"
    )]
    Count { points: u64 },
}

impl Doubt {
    pub(super) fn advice(&self) -> Advice {
        use Setting::*;
        let (template, settings): (_, &[Setting]) = match self {
            Self::TwoDelimiters { .. } => ("choose with {_}", &[Delimiter]),
            Self::Spaces => (
                "pass {tab} for one, or {space} for several",
                &[Delimiter, Delimiter],
            ),
            Self::CommaInNumber => (
                "pass {,} for two cells, or {tab} and {_} for one",
                &[Delimiter, Delimiter, Decimal],
            ),
            Self::LineAbove => (
                "skip it with {_}, or pass {} if it is a header without a heading for the row labels, or name another delimiter with {_}",
                &[SkipRows, RowLabels, Delimiter],
            ),
            Self::Comment { .. } => ("choose with {yes} or {no}", &[Comments, Comments]),
            Self::Header => ("choose with {yes} or {no}", &[Header, Header]),
            Self::Sizes => (
                "skip it with {_}, or keep it with {no}",
                &[SkipRows, Header],
            ),
            Self::SecondHeader => (
                "keep it as metadata with {}, make it the header with {_}, or read it as data with {yes}",
                &[Units, SkipRows, Header],
            ),
            Self::Decimal { .. } => ("choose with {point} or {comma}", &[Decimal, Decimal]),
            Self::RowNumbers => (
                "drop it with {}, or name the source, the target and any weight with {_}",
                &[RowLabels, Columns],
            ),
            Self::LabelledList | Self::ListOrMatrix | Self::DifferentAxes => (
                "name the source, the target and any weight with {_}, or pass {}",
                &[Columns, Matrix],
            ),
            Self::NotSquare => ("to read it as a list of edges, pass {edges}", &[From]),
            Self::Fraction { .. } => (
                "to read the ends as names, pick their columns with {_}",
                &[Columns],
            ),
            Self::OneEnd => (
                "if they have more, name the delimiter with {_}",
                &[Delimiter],
            ),
            Self::NumberedRows => (
                "pass {} if they are labels, or else add a first line with the number of points",
                &[RowLabels],
            ),
            Self::Count { .. } => ("if the line is no count, skip it with {_}", &[SkipRows]),
        };
        Advice::new(template, settings)
    }
}
