//! Columns that the user has picked, and columns in messages.

use super::layout::{LISTED, Layout};
use crate::model::{ColumnChoice, Error, Result, Unsuitable, quoted};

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
            .position(|own| own.trim_start_matches('#').to_lowercase() == name.to_lowercase())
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
