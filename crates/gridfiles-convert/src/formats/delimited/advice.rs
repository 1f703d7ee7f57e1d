//! The advice that errors and warnings about delimited text give.

use crate::model::Setting::*;
use crate::model::{Advice, Warning};

pub(super) fn guess(finding: impl Into<String>, advice: impl Into<Option<Advice>>) -> Warning {
    Warning::Guess {
        finding: finding.into(),
        advice: advice.into(),
    }
}

pub(super) const CHOOSE_DELIMITER: Advice = Advice::new("choose with {}", &[Delimiter]);
pub(super) const SPACES_OR_THOUSANDS: Advice = Advice::new(
    "choose with { } for columns, or {;} for thousands",
    &[Delimiter, Delimiter],
);
pub(super) const SEVERAL_NUMBERS_OR_ONE: Advice = Advice::new(
    "choose with {,} for several, or {;} and {} for one",
    &[Delimiter, Delimiter, Decimal],
);
pub(super) const ONE_NUMBER_A_ROW: Advice = Advice::new(
    "if each row is one number, pass {;} and {}",
    &[Delimiter, Decimal],
);
pub(super) const SPLIT_AT_SPACES: Advice = Advice::new("{ } splits it at the spaces", &[Delimiter]);
pub(super) const CHOOSE_DECIMAL: Advice =
    Advice::new("choose with {point} or {comma}", &[Decimal, Decimal]);
pub(super) const MISSING_VALUES: Advice =
    Advice::new("{} reads missing values as NaN", &[EmptyAsNan]);
pub(super) const MISSING_WEIGHT: Advice =
    Advice::new("{} reads a missing weight as NaN", &[EmptyAsNan]);
pub(super) const KEEP_EMPTY_ROWS: Advice = Advice::new("{} keeps them", &[EmptyAsNan]);
pub(super) const HEADER_OR_NOT: Advice =
    Advice::new("choose with {yes} or {no}", &[Header, Header]);
pub(super) const HEADER_OR_TITLE: Advice = Advice::new(
    "choose with {yes} for data, or {_} to skip the title",
    &[Header, SkipRows],
);
pub(super) const SKIP_COUNTS: Advice =
    Advice::new("if that line has counts, skip it with {_}", &[SkipRows]);
pub(super) const READ_AS_LABELS: Advice =
    Advice::new("{} reads this column as labels", &[RowLabels]);
pub(super) const CHOOSE_COLUMNS: Advice = Advice::new("choose with {}", &[Columns]);
pub(super) const PICK_OTHER_COLUMNS: Advice = Advice::new(
    "the formats mtrx, csv, tsv and json can hold records, or you can pick the columns of numbers with {}",
    &[Columns],
);
pub(super) const READ_AS_EDGES: Advice = Advice::new(
    "to read it as a list of edges, name its columns with {}",
    &[Columns],
);
pub(super) const PICK_EDGE_COLUMNS: Advice = Advice::new(
    "you can pick the source, the target and the weight with {}",
    &[Columns],
);
pub(super) const NAMES: Advice = Advice::new(
    "to read all ids as names, add a first line \"# named vertices\"",
    &[],
);
pub(super) const NAMES_AND_HEADER: Advice = Advice::new(
    "to read all ids as names, add a first line \"# named vertices\" and pass {yes}",
    &[Header],
);
