//! Writes both kinds, in the map's version.
//!
//! The authors' reader finds each line by its position, so version 3 leaves no line out.

use std::collections::HashSet;
use std::io::{self, Write};
use std::path::Path;

use gridfiles_io::support::Output;

use crate::summary::Summary;
use crate::{Algorithm, AtomicFile, Edge, Error, Kind, Map, NodeId, Version, rules};

/// Like [`write`](crate::write()), to `path`. An old file stays whole until the new one is.
///
/// ```
/// # let directory = tempfile::tempdir()?;
/// # let path = directory.path().join("empty.map");
/// use mapfile::{Kind, Map};
///
/// let mut map = Map::new();
/// map.add_node("home")?;
/// mapfile::save(&path, Kind::Nv, &map)?;
/// assert_eq!(mapfile::open(&path)?.nodes().len(), 1);
/// # Ok::<(), mapfile::Error>(())
/// ```
///
/// # Errors
///
/// As for [`write`](crate::write()).
pub fn save(path: impl AsRef<Path>, kind: Kind, map: &Map<'_>) -> Result<(), Error> {
    let path = path.as_ref();
    Error::in_file(path, || {
        let file = AtomicFile::create(path)?;
        let file = write(file, kind, map)?;
        Ok(file.commit()?)
    })
}

/// Writes `map` as UTF-8 in its [version](Map::version), and gives the output back.
///
/// NV gives unnamed edges names that no other edge has. MATRIX refuses parallel edges, and tables
/// past the map's [`Limits`](crate::Limits), before anything is written.
///
/// Version 3 derives flags for a map that has none. It refuses the description `None`, which would
/// read back as no description. A [`Survey`](crate::Survey) gives the warnings.
pub fn write<W: Write>(out: W, kind: Kind, map: &Map<'_>) -> Result<W, Error> {
    if kind == Kind::Matrix {
        return write_matrix(out, map);
    }
    let mut writer = Writer::start(out, map, map.edge_count(), || Summary::of(map))?;
    if map.edges().any(|edge| edge.name().is_none()) {
        let numbers = map
            .edges()
            .filter_map(|edge| generated_number(edge.name()?));
        writer.taken_numbers.extend(numbers);
    }
    for edge in map.edges() {
        writer.write(edge)?;
    }
    writer.finish()
}

/// Streams an NV file to any [`Write`], an edge at a time. It buffers its output.
#[derive(Debug)]
#[must_use = "the file is incomplete until `finish`"]
pub struct Writer<'m, W> {
    out: Output<W>,
    outline: &'m Map<'m>,
    expected: u64,
    written: u64,
    /// Unnamed edges are called `e1`, `e2` and so on, skipping these numbers.
    taken_numbers: HashSet<u64>,
    last_number: u64,
}

impl<'m, W: Write> Writer<'m, W> {
    /// Starts a file of `edge_count` edges, with everything else from `outline`, its version
    /// included. The outline's own edges are not written.
    ///
    /// Version 3 has its flags before its edges. So an outline without flags gets `F`, and `X` if
    /// it is large; a [`Survey`](crate::Survey) derives the others, and gives the warnings.
    pub fn new(out: W, outline: &'m Map<'_>, edge_count: u64) -> Result<Self, Error> {
        Self::start(out, outline, edge_count, || {
            Summary::new(outline.node_count())
        })
    }

    fn start(
        out: W,
        outline: &'m Map<'_>,
        edge_count: u64,
        summarize: impl FnOnce() -> Summary,
    ) -> Result<Self, Error> {
        let mut out = Output::new(out);
        write_header(&mut out, Kind::Nv, outline, summarize)?;
        writeln!(out, "{}\n{edge_count}", outline.node_count())?;
        write_nodes(&mut out, outline)?;
        Ok(Self {
            out,
            outline,
            expected: edge_count,
            written: 0,
            taken_numbers: HashSet::new(),
            last_number: 0,
        })
    }

    /// Appends an edge. One without a name is called `e1`, the next `e2`, and so on.
    pub fn write(&mut self, edge: Edge<'_>) -> Result<(), Error> {
        if self.written == self.expected {
            return Err(Error::Surplus {
                expected: self.expected,
            });
        }
        self.outline.check_edge(&edge)?;
        let mut digits = itoa::Buffer::new();
        let [prefix, name] = match edge.name() {
            Some(name) => ["", name],
            None => {
                self.last_number += 1;
                while self.taken_numbers.contains(&self.last_number) {
                    self.last_number += 1;
                }
                [GENERATED_PREFIX, digits.format(self.last_number)]
            }
        };
        let from = self.outline.name(edge.from())?;
        let to = self.outline.name(edge.to())?;
        let mut weight_digits = itoa::Buffer::new();
        let weight = weight_digits.format(edge.weight());
        for part in [prefix, name, " ", from, " ", to, " ", weight, "\n"] {
            self.out.write_all(part.as_bytes())?;
        }
        self.written += 1;
        Ok(())
    }

    /// Ends the file and gives the output back. Fails if edges are missing.
    pub fn finish(self) -> Result<W, Error> {
        if self.written < self.expected {
            return Err(Error::Missing {
                expected: self.expected,
                found: self.written,
            });
        }
        write_ending(self.out, self.outline)
    }
}

const GENERATED_PREFIX: &str = "e";

/// The number in a name such as `e12`, which a generated name must not repeat.
fn generated_number(name: &str) -> Option<u64> {
    name.strip_prefix(GENERATED_PREFIX)?.parse().ok()
}

#[derive(Clone, Copy)]
enum Table {
    Weights,
    Connections,
    Names,
}

fn write_matrix<W: Write>(out: W, map: &Map<'_>) -> Result<W, Error> {
    let has_names = map.edges().any(|edge| edge.name().is_some());
    let tables: &[Table] = if has_names {
        &[Table::Weights, Table::Connections, Table::Names]
    } else {
        &[Table::Weights, Table::Connections]
    };
    let cells = map.node_count() * map.node_count();
    let least_bytes = cells.saturating_mul(("0 ".len() * tables.len()) as u64);
    map.limits
        .check_bytes("the MATRIX tables", least_bytes, map.strings.len())?;

    let mut edges: Vec<Edge<'_>> = map.edges().collect();
    let cell = |edge: &Edge<'_>| (edge.from(), edge.to());
    edges.sort_by_key(cell);
    if let Some(pair) = edges
        .windows(2)
        .find(|pair| cell(&pair[0]) == cell(&pair[1]))
    {
        return Err(Error::ParallelEdges {
            from: map.name(pair[0].from())?.to_owned(),
            to: map.name(pair[0].to())?.to_owned(),
        });
    }

    let mut out = Output::new(out);
    write_header(&mut out, Kind::Matrix, map, || Summary::of(map))?;
    writeln!(out, "{}", map.node_count())?;
    writeln!(out, "{}", edges.len())?;
    writeln!(out, "{}", u8::from(has_names))?;
    write_nodes(&mut out, map)?;
    let nodes = map.node_count() as u32;
    let mut digits = itoa::Buffer::new();
    for table in tables {
        let mut edges = edges.iter().peekable();
        for (from, to) in
            (0..nodes).flat_map(|from| (0..nodes).map(move |to| (NodeId(from), NodeId(to))))
        {
            let text = edges
                .next_if(|edge| cell(edge) == (from, to))
                .map_or(rules::NONE, |edge| match table {
                    Table::Weights => digits.format(edge.weight()),
                    Table::Connections => "1",
                    Table::Names => edge.name().unwrap_or(rules::NONE),
                });
            out.write_all(text.as_bytes())?;
            out.write_all(if to.0 + 1 == nodes { b"\n" } else { b" " })?;
        }
    }
    write_ending(out, map)
}

/// Writes the lines before the counts. Only version 3 calls `summarize`.
fn write_header(
    out: &mut impl Write,
    kind: Kind,
    map: &Map<'_>,
    summarize: impl FnOnce() -> Summary,
) -> Result<(), Error> {
    if map.version() == Version::V2 {
        return Ok(writeln!(out, "{kind}")?);
    }
    // Fail before anything is written.
    if map.description() == Some(rules::UNSET) {
        let expected = "a description other than the word that version 3 has for no description";
        return Err(rules::text_error(expected, rules::UNSET));
    }
    write!(out, "v{}\n{kind}", map.version())?;
    let mut separator = '\n';
    for flag in summarize().flags_to_write(map.flags()) {
        write!(out, "{separator}{flag}")?;
        separator = ' ';
    }
    Ok(writeln!(out)?)
}

fn write_nodes(out: &mut impl Write, map: &Map<'_>) -> io::Result<()> {
    for (_, name) in map.nodes() {
        writeln!(out, "{name}")?;
    }
    Ok(())
}

fn write_ending<W: Write>(mut out: Output<W>, map: &Map<'_>) -> Result<W, Error> {
    let name = |node: Option<NodeId>| match node {
        Some(node) => map.name(node),
        None => Ok(rules::NONE),
    };
    let (first, last) = map.endpoints;
    writeln!(out, "{} {}", name(first)?, name(last)?)?;
    if map.version() == Version::V3 {
        write_algorithm_and_description(&mut out, map)?;
    } else if let Some(description) = map.description() {
        writeln!(out, "{description}")?;
    }
    Ok(out.finish()?)
}

fn write_algorithm_and_description(out: &mut impl Write, map: &Map<'_>) -> io::Result<()> {
    match map.algorithm() {
        Some(algorithm) => writeln!(out, "{algorithm}")?,
        None => writeln!(out, "{}", rules::UNSET)?,
    }
    // With only a blank line after it, an algorithm of several words would read as the description.
    let needs_filler = map.algorithm().is_some_and(Algorithm::has_several_words);
    let absent = if needs_filler { rules::UNSET } else { "" };
    writeln!(out, "{}", map.description().unwrap_or(absent))
}
