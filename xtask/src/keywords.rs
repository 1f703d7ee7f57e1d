//! Writes the types of Python's keywords, from the table of options.

use std::fs;
use std::path::PathBuf;

use gridfiles::convert::frontend::{Declaration, ValueKind};

use crate::{Result, shell};

const HEAD: &str = r#""""The keywords of each group of options. `cargo xtask gen-keywords` writes this file."""

import builtins
import os
from collections.abc import Sequence
from types import EllipsisType
from typing import Literal, SupportsIndex, TypeAlias, TypedDict

from numpy.typing import DTypeLike

Index: TypeAlias = SupportsIndex | builtins.slice | EllipsisType | None
"#;

fn path() -> PathBuf {
    shell::root().join("crates/gridfiles-py/python/gridfiles/_keywords.py")
}

pub(crate) fn generate() -> Result {
    Ok(fs::write(path(), source())?)
}

/// A class for each group, in the order in which the table first has it.
fn source() -> String {
    let mut source = HEAD.to_owned();
    let mut groups = Vec::new();
    for group in Declaration::all().iter().map(|row| row.group) {
        if groups.contains(&group) {
            continue;
        }
        groups.push(group);
        source += &format!("\n\nclass {group:?}(TypedDict, total=False):\n");
        for row in Declaration::all().iter().filter(|row| row.group == group) {
            source += &format!("    {}: {}\n", row.keyword(), python_type(&row.kind));
        }
    }
    source
}

fn python_type(kind: &ValueKind) -> String {
    let given = match kind {
        ValueKind::Switch => return "bool".to_owned(),
        ValueKind::Slice => return "str | Index | tuple[Index, ...]".to_owned(),
        ValueKind::Answer => r#"bool | Literal["yes", "no"]"#,
        ValueKind::Choice(names) => &choice_type(names),
        ValueKind::Count => "int",
        ValueKind::Size => "int | str",
        ValueKind::Format | ValueKind::Text => "str",
        ValueKind::DType => "DTypeLike",
        ValueKind::Path => "str | os.PathLike[str]",
        ValueKind::Columns => "Sequence[str | int]",
        ValueKind::Names => "str | os.PathLike[str] | Sequence[str | SupportsIndex]",
        ValueKind::Bytes => "bytes | str | os.PathLike[str]",
    };
    format!("{given} | None")
}

/// A version may be given as a number too, and a `Literal` cannot hold a float.
fn choice_type(names: &[&str]) -> String {
    if names.iter().any(|name| name.contains('.')) {
        return "str | float".to_owned();
    }
    let numbers = names.iter().filter_map(|name| name.parse::<u32>().ok());
    let mut literals: Vec<String> = numbers.map(|number| number.to_string()).collect();
    literals.extend(names.iter().map(|name| format!("{name:?}")));
    format!("Literal[{}]", literals.join(", "))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_file_has_the_tables_options() {
        let found = fs::read_to_string(path()).unwrap();
        assert_eq!(found, source(), "run cargo xtask gen-keywords");
    }
}
