//! Displays a definition as a tree, with one line for each node.

use std::fmt;

use crate::Definition;

impl fmt::Display for Definition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_node(f, self, &mut String::new())
    }
}

fn write_node(
    f: &mut fmt::Formatter<'_>,
    definition: &Definition,
    indent: &mut String,
) -> fmt::Result {
    match definition {
        Definition::Element(element_type) => write!(f, "{element_type}"),
        Definition::Array(array) => {
            write!(f, "array of {}", array.len())?;
            if array.pack() > 1 {
                write!(f, ", pack {}", array.pack())?;
            }
            if let Some(lower) = array.lower() {
                write!(f, ", lower {}", lower.value())?;
            }
            if let Some(upper) = array.upper() {
                write!(f, ", upper {}", upper.value())?;
            }
            write_branch(f, &[], array.item(), true, indent)
        }
        Definition::Structure(structure) => {
            let fields = structure.stored_fields();
            write!(f, "structure of {}", fields.len())?;
            for (index, field) in fields.iter().enumerate() {
                let is_last = index + 1 == fields.len();
                write_branch(f, &field.packs, &field.definition, is_last, indent)?;
            }
            Ok(())
        }
    }
}

fn write_branch(
    f: &mut fmt::Formatter<'_>,
    packs: &[u32],
    child: &Definition,
    is_last: bool,
    indent: &mut String,
) -> fmt::Result {
    let (branch, trunk) = if is_last {
        ("└─ ", "   ")
    } else {
        ("├─ ", "│  ")
    };
    write!(f, "\n{indent}{branch}")?;
    for pack in packs {
        write!(f, "pack {pack}: ")?;
    }
    indent.push_str(trunk);
    write_node(f, child, indent)?;
    indent.truncate(indent.len() - trunk.len());
    Ok(())
}
