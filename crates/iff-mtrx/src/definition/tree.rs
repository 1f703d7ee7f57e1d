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
            for (name, bound) in [("lower", array.lower()), ("upper", array.upper())] {
                bound.map_or(Ok(()), |bound| write!(f, ", {name} {}", bound.value()))?;
            }
            write_branch(f, &[], array.item(), true, indent)
        }
        Definition::Structure(structure) => {
            let fields = structure.stored_fields();
            write!(f, "structure of {}", fields.len())?;
            (1..).zip(fields).try_for_each(|(number, field)| {
                write_branch(
                    f,
                    &field.packs,
                    &field.definition,
                    number == fields.len(),
                    indent,
                )
            })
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
    packs
        .iter()
        .try_for_each(|pack| write!(f, "pack {pack}: "))?;
    indent.push_str(trunk);
    write_node(f, child, indent)?;
    indent.truncate(indent.len() - trunk.len());
    Ok(())
}
