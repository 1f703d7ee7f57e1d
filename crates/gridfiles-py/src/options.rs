//! Keywords as the facade's options. Each has its flag's name, and takes what the flag takes.
//!
//! The Python side has refused the keywords that are not the function's, and left out `None`s.

use std::fmt::Display;
use std::path::PathBuf;

use gridfiles::convert::support::words::{self, Choices};
use gridfiles::convert::{self, ColumnChoice, ReadOptions, WriteOptions};
use gridfiles::{DataFile, FileBytes};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::exceptions::Error;

#[derive(Clone, Default)]
pub(crate) struct Options {
    pub(crate) read: ReadOptions,
    pub(crate) write: WriteOptions,
    /// A file of labels, which is read with the input.
    labels: Option<PathBuf>,
    /// The keywords that were given.
    given: Vec<String>,
}

#[derive(FromPyObject)]
enum Column {
    Number(usize),
    Name(String),
}

#[derive(FromPyObject)]
enum Labels {
    File(PathBuf),
    Names(Vec<String>),
}

impl FromPyObject<'_, '_> for Options {
    type Error = PyErr;

    fn extract(keywords: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let mut options = Self::default();
        for (keyword, value) in keywords.cast::<PyDict>()?.iter() {
            let keyword: String = keyword.extract()?;
            options.set(&keyword, &value)?;
            options.given.push(keyword);
        }
        Ok(options)
    }
}

impl Options {
    pub(crate) fn has(&self, keyword: &str) -> bool {
        self.given.iter().any(|given| given == keyword)
    }

    /// Has the input mapped, so that only the pages in use take memory.
    pub(crate) fn mapping(mut self) -> Self {
        // SAFETY: this package replaces files only by renaming. That no other program changes a
        // file while it is mapped is a documented condition of the functions that map.
        self.read.mapper = Some(|file| unsafe { FileBytes::map_file(file) });
        self
    }

    /// The options of reading, with any labels from their file.
    pub(crate) fn reading(&self) -> Result<ReadOptions, convert::Error> {
        let mut options = self.read.clone();
        if let Some(path) = &self.labels {
            options.labels = convert::read_labels(path)?;
        }
        Ok(options)
    }

    pub(crate) fn open(&self, path: &std::path::Path) -> Result<DataFile, convert::Error> {
        gridfiles::open_with(path, &self.reading()?)
    }

    fn set(&mut self, keyword: &str, value: &Bound<'_, PyAny>) -> PyResult<()> {
        let expected =
            |kind: &str| PyTypeError::new_err(format!("{keyword} takes {kind}, not {value:?}"));
        let as_bool = || {
            value
                .extract::<bool>()
                .map_err(|_| expected("True or False"))
        };
        if let Some(switch) = self.switch(keyword) {
            *switch = as_bool()?;
            return Ok(());
        }
        match keyword {
            "force" => self.write.keep_existing = !as_bool()?,
            "header" if as_bool().is_ok() => self.read.header = Some(as_bool()?),
            "id_map" => self.write.id_map = Some(value.extract().map_err(|_| expected("a path"))?),
            "labels" => match value
                .extract()
                .map_err(|_| expected("a path or a list of str"))?
            {
                Labels::File(path) => self.labels = Some(path),
                Labels::Names(names) => self.read.labels = names,
            },
            "columns" => {
                self.read.columns =
                    columns(value).map_err(|_| expected("a list of names or of numbers from 1"))?;
            }
            _ => {
                let text = value.str()?.to_string();
                let invalid = |rule| Error::new_err(format!("{keyword}={value:?}: {rule}"));
                self.parse(keyword, &text).map_err(invalid)?;
            }
        }
        Ok(())
    }

    /// The option of a flag that takes no value.
    pub(crate) fn switch(&mut self, keyword: &str) -> Option<&mut bool> {
        let Self { read, write, .. } = self;
        Some(match keyword {
            "salvage" => &mut read.salvage,
            "row_labels" => &mut read.row_labels,
            "empty_as_nan" => &mut read.empty_as_nan,
            "undirected" => &mut read.undirected,
            "squeeze" => &mut read.squeeze,
            "lossy" => &mut write.lossy,
            "condensed" => &mut write.condensed,
            "big_endian" => &mut write.big_endian,
            "sparse" => &mut write.sparse,
            "matrix_per_row" => &mut write.matrix_per_row,
            "huffman" => &mut write.huffman,
            "transpose" => &mut write.transpose,
            "keep_ids" => &mut write.keep_ids,
            _ => return None,
        })
    }

    /// Sets an option from the text that would follow its flag, or says what that must be.
    pub(crate) fn parse(&mut self, keyword: &str, text: &str) -> Result<(), String> {
        let Self { read, write, .. } = self;
        let limits = read.limits;
        match keyword {
            "from_" => read.format = Some(parse(text)?),
            "from_codec" => read.codec = Some(choose(words::CODECS, text)?),
            "mgs_version" => read.mgs_version = Some(choose(words::PAIR_VERSIONS, text)?),
            "id_bytes" => read.id_width = Some(words::id_width(text)?),
            "cg_revision" => read.cg_revision = Some(choose(words::CG_REVISIONS, text)?),
            "item" => read.item = Some(count(text)?),
            "delimiter" => read.delimiter = Some(words::delimiter(text)?),
            "decimal" => read.decimal = Some(choose(words::DECIMALS, text)?),
            "header" => read.header = Some(choose(words::ANSWERS, text)?),
            "skip_rows" => read.skip_rows = count(text)? as u64,
            "slice" => read.slice = Some(parse(text)?),
            "max_memory" => read.max_memory = Some(words::memory(text)?),
            "max_bytes" => read.limits = limits.with_max_bytes(words::byte_count(text)?),
            "max_dims" => read.limits = limits.with_max_dims(count(text)?),
            "max_depth" => read.limits = limits.with_max_depth(count(text)?),
            "max_threads" => read.limits = limits.with_max_threads(count(text)?),
            "max_line" => {
                let bytes = words::byte_count(text)?.try_into();
                read.limits = limits.with_max_line(bytes.unwrap_or(usize::MAX));
            }
            "to" => write.format = Some(parse(text)?),
            "dtype" => write.dtype = Some(parse(text)?),
            "codec" => write.codec = Some(choose(words::CODECS, text)?),
            "map_kind" => write.map_kind = Some(choose(words::MAP_KINDS, text)?),
            "to_map_version" => write.map_version = Some(choose(words::MAP_VERSIONS, text)?),
            "to_mgs_version" => write.mgs_version = Some(choose(words::MGS_VERSIONS, text)?),
            "to_id_bytes" => write.id_width = Some(words::id_width(text)?),
            "scheme" => write.scheme = Some(choose(words::SCHEMES, text)?),
            "window" => write.window = Some(words::window(text)?),
            "order" => write.order = Some(choose(words::ORDERS, text)?),
            _ => return Err("there is no such option".to_owned()),
        }
        Ok(())
    }
}

fn parse<T: std::str::FromStr<Err: Display>>(text: &str) -> Result<T, String> {
    text.parse().map_err(|error: T::Err| error.to_string())
}

fn count(text: &str) -> Result<usize, &'static str> {
    text.parse().map_err(|_| "expected a whole number from 0")
}

fn choose<T: Copy>(choices: Choices<T>, text: &str) -> Result<T, String> {
    if let Some(&(_, value)) = choices.iter().find(|&&(name, _)| name == text) {
        return Ok(value);
    }
    let names: Vec<&str> = choices.iter().map(|&(name, _)| name).collect();
    Err(format!("the choices are {}", names.join(", ")))
}

fn columns(value: &Bound<'_, PyAny>) -> PyResult<Vec<ColumnChoice>> {
    if let Ok(text) = value.extract::<String>() {
        return Ok(text.split(',').map(ColumnChoice::from).collect());
    }
    let mut choices = Vec::new();
    for column in value.try_iter()? {
        choices.push(match column?.extract()? {
            Column::Number(number) => ColumnChoice::Number(number),
            Column::Name(name) => ColumnChoice::Name(name),
        });
    }
    Ok(choices)
}
