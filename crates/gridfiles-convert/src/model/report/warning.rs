//! What a user should know about work that succeeded.

use std::fmt;
use std::panic::RefUnwindSafe;
use std::path::PathBuf;
use std::sync::Arc;

use super::words::with_and;
use super::{Advice, Explain, Loss, Message, quoted};
use crate::model::Setting;

/// Something that the user should know about work that succeeded.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", self.message())]
#[non_exhaustive]
#[allow(missing_docs, reason = "the fields have plain names")]
pub enum Warning {
    /// From the .map reader or writer.
    Map(mapfile::Warning),
    /// From the MTRX reader or writer.
    Mtrx(iff_mtrx::Warning),
    /// An option was given, and had no effect.
    Unused(Setting),
    /// What [`lossy`](crate::WriteOptions::lossy) allowed.
    Lost(Loss),
    /// What a file has that this way of reading it does not give.
    LeftOut(Loss),
    /// The output's format has no place for these `parts`, so they are in its side file.
    SideFile {
        path: PathBuf,
        parts: Vec<&'static str>,
    },
    /// The same for a stream, which has no side file. The input still has them.
    NotInStream { parts: Vec<&'static str> },
    /// The whole `parts` of a truncated file were read, as was asked.
    Salvaged {
        whole: u64,
        declared: u64,
        parts: &'static str,
    },
    /// Only the header of an MGS file can be shown.
    Undecodable(mgs::Unsupported),

    /// The fields of records are big-endian, and cannot be swapped.
    BigEndianRecords,

    /// A sparse input is about to become a much larger file, in a format that can be sparse or not.
    MostlyZeros { cells: u64, can_be_sparse: bool },
    /// A table with a row for each genome became one matrix.
    OneGenome { rows: u64, columns: u64 },
    /// BART cannot open an array of this shape.
    BartShape,
    /// Adjacently.jl cannot load a graph with exactly so many vertices.
    JuliaVertexCount(u64),
    /// Adjacently.jl cannot load so large an undirected graph.
    JuliaLargeUndirected,
    /// Adjacently.jl loads an undirected file of version 3.0 as directed.
    JuliaDirected,
    /// A pair is valid in both versions, so its version must be named when it is read.
    AmbiguousPair { version: mgs::Version },
    /// Graphviz cannot take the weights in its attribute `weight`.
    GraphvizWeights,
    /// A column got another key, as a JSON object has each key once.
    RenamedKey { name: String, key: String },
    /// A name is longer than PHYLIP's own programs allow.
    LongName { name: String },
}

impl Warning {
    fn cause(&self) -> String {
        match self {
            Self::Map(warning) => warning.to_string(),
            Self::Mtrx(warning) => warning.to_string(),
            Self::Unused(Setting::Columns) => "had no effect on this input, as it picks from delimited text".into(),
            Self::Unused(_) => "had no effect on this input".into(),
            Self::Lost(loss) => format!("let the conversion {loss}"),
            Self::LeftOut(loss) => format!("reading it this way would {loss}"),
            Self::SideFile { path, parts } => format!("saved the {} in {}, which belongs with the output", with_and(parts), path.display()),
            Self::NotInStream { parts } => format!("left out the {}, as a stream has no side file", with_and(parts)),
            Self::Salvaged { whole, declared, parts } => {
                format!("the file is truncated; salvaged {whole} of its {declared} {parts}")
            }
            Self::Undecodable(kind) => mgs::Error::Unsupported(*kind).to_string(),

            Self::BigEndianRecords => "the records' fields are big-endian, and are left so".into(),

            Self::MostlyZeros { cells, .. } => format!("the input is sparse, but the output will have all {cells} values, zeros included"),
            Self::OneGenome { rows, columns } => format!("the table became one matrix of {rows} x {columns}, which kameris takes for one genome"),
            Self::BartShape => "BART cannot open an array that is empty or has more than 16 dimensions".into(),
            Self::JuliaVertexCount(count) => format!("the file is valid, but Adjacently.jl cannot load a graph of exactly {count} vertices"),
            Self::JuliaLargeUndirected => "the file is valid, but Adjacently.jl cannot load an undirected graph of more than 65536 vertices".into(),
            Self::JuliaDirected => "Adjacently.jl loads an undirected 3.0 file as directed".into(),
            Self::AmbiguousPair { version } => format!("this version {version} pair is also valid in the other version, at any id width"),
            Self::GraphvizWeights => "Graphviz fails on weights that are large or not finite, so they are in the attribute value, not weight".into(),
            Self::RenamedKey { name, key } => format!(
                "several columns are called {}, and a JSON object has each key once, so one became {}",
                quoted(name),
                quoted(key)
            ),
            Self::LongName { name } => format!(
                "names such as {} are longer than 10 bytes; most tree builders read those, but PHYLIP's own programs do not",
                quoted(name)
            ),

        }
    }

    fn advice(&self) -> Option<Advice> {
        use Setting::*;
        let (template, settings): (_, &[Setting]) = match self {
            Self::MostlyZeros {
                can_be_sparse: true,
                ..
            } => ("pass {} to leave out the zeros", &[Sparse]),
            Self::MostlyZeros { .. } => (
                "to leave out the zeros, write a .mtx file with {}",
                &[Sparse],
            ),
            Self::OneGenome { .. } => (
                "if each row has a genome's k-mers, pass {}",
                &[MatrixPerRow],
            ),
            Self::JuliaDirected => (
                "pass {3.2} for a file that it reads correctly",
                &[ToMgsVersion],
            ),
            Self::AmbiguousPair {
                version: mgs::Version::V1,
            } => (
                "read it with {1}, or write it with {2}",
                &[MgsVersion, ToMgsVersion],
            ),
            Self::AmbiguousPair { .. } => (
                "read it with {2}, or write it with {1}",
                &[MgsVersion, ToMgsVersion],
            ),
            _ => return None,
        };
        Some(Advice::new(template, settings))
    }

    /// The line's text before, at and after the cause, if the reader keeps that.
    pub fn excerpt(&self) -> Option<[&str; 3]> {
        let Self::Map(warning) = self else {
            return None;
        };
        warning.place().map(mapfile::Place::excerpt)
    }

    /// The option that settles the matter, if there is one.
    pub fn setting(&self) -> Option<Setting> {
        self.message().setting()
    }
}

impl Explain for Warning {
    fn message(&self) -> Message {
        match self {
            Self::Unused(setting) => Message::about(*setting, self.cause()),
            Self::Lost(_) => Message::about(Setting::Lossy, self.cause()),
            _ => Message::new(self.cause(), self.advice()),
        }
    }
}

/// Takes each warning before the output replaces anything. See
/// [`WriteOptions::listener`](crate::WriteOptions::listener).
#[derive(Clone)]
pub struct Listener(pub Arc<dyn Fn(Warning) + Send + Sync + RefUnwindSafe>);

impl fmt::Debug for Listener {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Listener")
    }
}
