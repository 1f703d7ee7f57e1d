//! Columns that the user has picked, and columns in messages.

use crate::model::{ColumnChoice, Decimal, Description, Detail, Error, Result, advice, quoted};
use crate::text::Layout;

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
            let cause = format!("there is no column {wanted} among {known}");
            let remedy = advice::KINDS_OF_COLUMNS.text();
            Error::unsuitable(cause, remedy)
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
        let mut listed: Vec<String> = names.iter().take(LISTED).cloned().collect();
        if names.len() > LISTED {
            listed.push(format!("and {} more", names.len() - LISTED));
        }
        description.add("column_names", Detail::Lines(listed));
    }
}
