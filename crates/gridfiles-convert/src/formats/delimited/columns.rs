//! Columns that the user has picked, and columns and rows in messages.

use super::interpretation::Layout;
use crate::formats::delimited::advice::{self, guess};
use crate::model::{
    ColumnChoice, Context, Decimal, Description, Detail, Error, Result, Unsuitable, quoted,
};

/// How many columns a message, or a summary, lists.
const LISTED: usize = 20;

/// The indices of the columns in `choices`.
pub(super) fn resolve(choices: &[ColumnChoice], layout: &Layout<'_>) -> Result<Vec<usize>> {
    let resolve_one = |choice: &ColumnChoice| {
        let (found, wanted) = match choice {
            ColumnChoice::Number(number) => {
                let index = number.checked_sub(1).filter(|&index| index < layout.width);
                (index, number.to_string())
            }
            ColumnChoice::Name(name) => (find_name(name, layout), quoted(name)),
        };
        found.ok_or_else(|| {
            let known = describe_columns(0..layout.width, layout);
            Error::from(Unsuitable::UnknownColumn { wanted, known })
        })
    };
    choices.iter().map(resolve_one).collect()
}

fn find_name(name: &str, layout: &Layout<'_>) -> Option<usize> {
    let names = layout.names.as_ref()?;
    let exact = names.iter().position(|own| own == name);
    exact.or_else(|| {
        names
            .iter()
            .position(|own| own.to_lowercase() == name.to_lowercase())
    })
}

/// Returns true if the first of `columns` has no heading and the last has one, as from pandas and R.
pub(super) fn has_empty_corner(columns: &[usize], layout: &Layout<'_>) -> bool {
    match *columns {
        [first, .., last] => layout.name(first).is_empty() && !layout.name(last).is_empty(),
        _ => false,
    }
}

/// Such as `columns 1 ("time") and 4`.
pub(super) fn describe_columns(
    columns: impl ExactSizeIterator<Item = usize>,
    layout: &Layout<'_>,
) -> String {
    let count = columns.len();
    let describe = |column: usize| match layout.name(column) {
        "" => (column + 1).to_string(),
        name => format!("{} ({})", column + 1, quoted(name)),
    };
    let mut listed: Vec<String> = columns.take(LISTED).map(describe).collect();
    if count > LISTED {
        listed.push(format!("{} more", count - LISTED));
    }
    match listed.split_last() {
        None => "no columns".to_owned(),
        Some((only, [])) => format!("column {only}"),
        Some((last, others)) => format!("columns {} and {last}", others.join(", ")),
    }
}

/// Adds what every reading takes from the layout.
pub(super) fn describe_layout(
    layout: &Layout<'_>,
    decimal: Decimal,
    description: &mut Description,
) {
    description.add_text("delimiter", layout.rows.dialect.delimiter);
    let decimal = match decimal {
        Decimal::Point => "point",
        Decimal::Comma => "comma",
    };
    description.add_text("decimal", decimal);
    description.add("header", Detail::Flag(layout.names.is_some()));
    if let Some(names) = &layout.names {
        let mut listed: Vec<String> = names.iter().take(LISTED).map(str::to_owned).collect();
        if names.len() > LISTED {
            listed.push(format!("and {} more", names.len() - LISTED));
        }
        description.add("column_names", Detail::Lines(listed));
    }
}

/// Warns of what the rows of any table or list can show about its layout. `repeat` is the offset of
/// the first row that repeats the header.
pub(super) fn warn_of_layout(layout: &Layout<'_>, rows: u64, repeat: Option<usize>, cx: &Context) {
    if let Some(offset) = repeat {
        let line = layout.rows.text.line_at(offset);
        let outcome = if layout.skips_repeats {
            "and was skipped"
        } else {
            "but was read as data"
        };
        cx.warn(guess(
            format!("line {line} repeats the header, {outcome}"),
            None,
        ));
    }
    if let Some(first) = layout.samples.first()
        && layout.counted_rows == Some(rows.saturating_sub(1))
    {
        cx.warn(guess(
            format!(
                "line {} matches the size of the data below it, but was read as data",
                first.line
            ),
            advice::SKIP_COUNTS,
        ));
    }
}
