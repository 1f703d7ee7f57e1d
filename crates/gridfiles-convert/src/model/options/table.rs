//! Expands the table of options, which is in `gridfiles-detect`, into a [`Declaration`] for each.

use std::path::PathBuf;
use std::sync::LazyLock;

use gridfiles_detect::Setting;

use super::parsers::{self, Value, ValueKind};
use super::{ReadOptions, WriteOptions};

/// Options that the same commands and Python functions take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    /// Which file to write.
    Target,
    /// What to make of the values, in reading or in writing.
    Values,
    /// What to make of distances, in reading or in writing.
    Distances,
    /// How to write a file.
    Output,
    /// Which part of an array to read.
    Selection,
    /// What to call rows or vertices.
    Labels,
    /// Which rows or vertices to keep.
    Subset,
    /// How to read a file.
    Input,
    /// What reading a file may cost.
    Limits,
    /// Where data goes that does not fit in memory.
    Disk,
}

/// All the options that a user has given to the command or to a Python function.
#[derive(Clone, Debug, Default)]
pub struct Options {
    /// The options of reading.
    pub read: ReadOptions,
    /// The options of writing.
    pub write: WriteOptions,
    /// The options whose values are in a file that has not been read yet.
    pub(crate) unread_files: Vec<(Setting, PathBuf)>,
}

/// The two sides of [`Options`], borrowed.
struct Sides<'o> {
    read: &'o ReadOptions,
    write: &'o WriteOptions,
}

/// One row of the table.
#[derive(Debug)]
pub struct Declaration {
    /// The option.
    pub setting: Setting,
    /// The group that it belongs to.
    pub group: Group,
    /// One line of help.
    pub help: &'static str,
    /// The kind of value that it takes.
    pub kind: ValueKind,
    /// What the help calls the value, such as `FILE`.
    pub value_name: &'static str,
    /// The field or method that sets it in Rust.
    pub(crate) rust_name: &'static str,
    set: fn(&mut Options, &Value) -> Result<(), String>,
    is_given: fn(&Sides<'_>) -> bool,
}

macro_rules! rust_name {
    (read.limits.$method:ident $($others:tt)*) => {
        concat!("Limits::", stringify!($method))
    };
    (read.$field:ident $($others:tt)*) => {
        concat!("ReadOptions::", stringify!($field))
    };
    (write.$field:ident $($others:tt)*) => {
        concat!("WriteOptions::", stringify!($field))
    };
}

/// Assigns to a field, or passes the value to one of the field's `with_*` methods.
macro_rules! assign {
    ($field:expr, $value:expr) => {
        $field = $value.into()
    };
    ($field:expr, $value:expr, $method:ident) => {
        $field = $field.$method($value)
    };
}

macro_rules! declare {
    ($(
        $variant:ident $flag:literal $group:ident $help:literal:
        $($side:ident.$field:ident$(.$method:ident)?)|+ = $parser:expr;
    )+) => {
        vec![$(Declaration {
            setting: Setting::$variant,
            group: Group::$group,
            help: $help,
            kind: $parser.kind,
            value_name: $parser.value_name,
            rust_name: rust_name!($($side.$field$(.$method)?)|+),
            set: |options, value| {
                $(assign!(options.$side.$field, $parser.parse(value)? $(, $method)?);)+
                Ok(())
            },
            is_given: |sides| $(!is_default(&sides.$side.$field))||+,
        },)+]
    };
}

static DECLARATIONS: LazyLock<Vec<Declaration>> = LazyLock::new(|| {
    use parsers::*;
    gridfiles_detect::table_of_options!(declare)
});

fn is_default<T: Default + PartialEq>(field: &T) -> bool {
    *field == T::default()
}

impl Declaration {
    /// Every row.
    pub fn all() -> &'static [Self] {
        &DECLARATIONS
    }

    /// The row of `setting`.
    pub fn of(setting: Setting) -> &'static Self {
        &DECLARATIONS[setting as usize]
    }

    /// The flag without its leading dashes.
    pub fn name(&self) -> &'static str {
        &self.setting.flag()[2..]
    }

    /// The keyword in Python, which has `from` for itself.
    pub fn keyword(&self) -> String {
        let suffix = if self.setting == Setting::From {
            "_"
        } else {
            ""
        };
        self.name().replace('-', "_") + suffix
    }
}

impl Options {
    /// Sets an option, or says what its value must be.
    pub fn set(&mut self, setting: Setting, value: Value) -> Result<(), String> {
        let declaration = Declaration::of(setting);
        if let (ValueKind::Names | ValueKind::Bytes, Value::Path(path)) =
            (&declaration.kind, &value)
        {
            self.unread_files.push((setting, path.clone()));
            return Ok(());
        }
        (declaration.set)(self, &value)
    }
}

/// The rows of the options whose fields differ from their defaults.
pub(crate) fn given_settings(
    read: &ReadOptions,
    write: &WriteOptions,
) -> Vec<&'static Declaration> {
    let sides = Sides { read, write };
    let rows = Declaration::all().iter();
    rows.filter(|row| (row.is_given)(&sides)).collect()
}
