//! Reads a file section by section: the header, the counts, the nodes, the edges and the ending.
//!
//! The counts and the nodes, which both kinds share, are read here. Where a section is longer or
//! shorter than its count says, the parser looks at the lines around it, so that the error can
//! blame the count.

mod ending;
mod header;
mod lines;
mod matrix;
mod nv;

use std::borrow::Cow;
use std::ops::Range;

use ending::Ending;
use gridfiles_io::decode_text;
use header::Header;
pub use header::has_signature;
use lines::{Lines, Piece};

use crate::edge::StoredEdge;
use crate::names::{Nodes, Span, Strings};
use crate::summary::Summary;
use crate::{Error, Flag, Kind, Limits, Map, NodeId, Place, Warning, rules};

/// No node's line, and no NV edge's, is shorter.
const SHORTEST_NODE: usize = "A\n".len();
const SHORTEST_EDGE: usize = "e A B 1\n".len();
/// How many warnings are kept of a sort that a file can have any number of.
const MAX_WARNINGS: u64 = 100;

impl<'a> Map<'a> {
    /// Reads and checks a whole file, which is UTF-8, or UTF-16 with a byte-order mark.
    ///
    /// ```
    /// let map = mapfile::Map::parse(b"NV\n2\n1\nhome\nwork\ntram home work 25\n")?;
    /// assert_eq!(map.edges().next().map(|edge| edge.weight()), Some(25));
    /// # Ok::<(), mapfile::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails if `bytes` are not a file of this format, are truncated, or are past the default
    /// [`Limits`].
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Error> {
        Self::parse_with(bytes, Limits::default())
    }

    /// Like [`parse`](Self::parse), under other limits.
    pub fn parse_with(bytes: &'a [u8], limits: Limits) -> Result<Self, Error> {
        let text = decode_text(bytes, None).map_err(Error::Encoding)?;
        let (map, _) = read_map(text, limits, Edges::Keep)?;
        Ok(map)
    }
}

/// Whether the parser stores the edges, or only checks them.
#[derive(PartialEq)]
pub(crate) enum Edges {
    Keep,
    Skip,
}

/// What the edges are read against.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'s, 'a> {
    pub(crate) strings: &'s Strings<'a>,
    pub(crate) nodes: &'s Nodes,
    pub(crate) limits: Limits,
}

impl<'s> Scope<'s, '_> {
    fn lines(self, position: usize) -> Lines<'s> {
        Lines {
            text: &self.strings.file,
            position,
            limits: self.limits,
        }
    }

    fn find(self, name: &str) -> Option<NodeId> {
        self.nodes.find(name.as_bytes(), self.strings)
    }

    fn node(self, word: Piece<'_>) -> Result<NodeId, Error> {
        self.find(word.text).ok_or_else(|| self.unknown_node(word))
    }

    /// The error for a name that no node has. It suggests a node that differs only in case.
    fn unknown_node(self, word: Piece<'_>) -> Error {
        let mut names = self.nodes.spans().map(|name| self.strings.get(name));
        match names.find(|name| name.eq_ignore_ascii_case(word.text)) {
            Some(similar) => word.unexpected(format!(
                "a listed node, such as {similar:?} (names are case-sensitive)"
            )),
            None => word.unexpected("one of the listed nodes"),
        }
    }

    fn is_endpoint(self, word: Piece<'_>) -> bool {
        word.text == rules::NONE || self.find(word.text).is_some()
    }

    /// Whether `word` is the authors' `None`, and not a node of that name.
    fn is_unset(self, word: Piece<'_>) -> bool {
        word.text == rules::UNSET && self.find(word.text).is_none()
    }

    fn looks_like_endpoints(self, line: Piece<'_>) -> bool {
        let fits = |word| self.is_endpoint(word) || self.is_unset(word);
        line.exactly()
            .is_some_and(|[first, last]| fits(first) && fits(last))
    }
}

/// A count at the top of the file.
struct DeclaredCount {
    what: &'static str,
    count: u64,
    range: Range<usize>,
}

impl DeclaredCount {
    fn read(lines: &mut Lines<'_>, what: &'static str) -> Result<Self, Error> {
        let line = lines.expect_line(|| format!("the {what} count"))?;
        let count = line.text.parse().map_err(|_| {
            line.unexpected(format!(
                "the {what} count, a whole number on a line of its own"
            ))
        })?;
        Ok(Self {
            what,
            count,
            range: line.start..line.start + line.text.len(),
        })
    }

    /// Blames the count, rather than the line at which it turns out to be wrong.
    fn mismatch(&self, text: &str, listed: u64, ends: bool) -> Error {
        Error::Count {
            place: Place::new(text, self.range.clone()),
            what: self.what,
            declared: self.count,
            listed,
            ends,
        }
    }
}

/// Where the edges are, so that they can be read again.
pub(crate) struct EdgeSection {
    pub(crate) count: u64,
    declared: DeclaredCount,
    start: usize,
    tables: Option<matrix::Tables>,
}

impl EdgeSection {
    /// Returns where the section ends.
    pub(crate) fn read<E: From<Error>>(
        &self,
        scope: Scope<'_, '_>,
        warnings: &mut Vec<Warning>,
        visit: impl FnMut(StoredEdge) -> Result<(), E>,
    ) -> Result<usize, E> {
        match &self.tables {
            None => nv::read_edges(scope, self.start, &self.declared, visit),
            Some(tables) => tables.read_edges(scope, warnings, visit),
        }
    }
}

/// Reads and checks a whole file. The section says where to read the edges again.
pub(crate) fn read_map(
    text: Cow<'_, str>,
    limits: Limits,
    keep: Edges,
) -> Result<(Map<'_>, EdgeSection), Error> {
    let strings = Strings {
        file: text,
        added: String::new(),
    };
    let mut lines = Lines {
        text: &strings.file,
        position: 0,
        limits,
    };
    let mut warnings = Vec::new();

    let Header {
        version,
        kind,
        flags,
    } = Header::read(&mut lines, &mut warnings)?;
    let node_count = DeclaredCount::read(&mut lines, "node")?;
    let declared = DeclaredCount::read(&mut lines, "edge")?;
    let has_names = if kind == Kind::Matrix {
        matrix::read_name_switch(&mut lines)?
    } else {
        true
    };
    let nodes = read_nodes(&mut lines, &strings, kind, &node_count)?;
    let scope = Scope {
        strings: &strings,
        nodes: &nodes,
        limits,
    };

    let start = lines.position;
    let tables = match kind {
        Kind::Nv => None,
        Kind::Matrix => Some(matrix::Tables::check(scope, start, has_names, &declared)?),
    };
    let section = EdgeSection {
        count: declared.count,
        declared,
        start,
        tables,
    };
    let capacity = if keep == Edges::Keep {
        section
            .count
            .min((strings.file.len() / SHORTEST_EDGE) as u64)
    } else {
        0
    };
    let mut edges = Vec::with_capacity(capacity as usize);
    let mut summary = Summary::new(node_count.count);
    let needs_summary = flags.iter().any(Flag::is_about_edges);
    let end = section.read(scope, &mut warnings, |edge| {
        if needs_summary {
            summary.add_edge(edge.from, edge.to, edge.weight);
        }
        if keep == Edges::Keep {
            edges.push(edge);
        }
        Ok::<(), Error>(())
    })?;
    summary.check(&flags, &mut warnings);

    let Ending {
        endpoints,
        algorithm,
        description,
    } = Ending::read(scope, end, version, has_names, &mut warnings)?;
    let map = Map {
        version,
        kind,
        flags,
        strings,
        nodes,
        edges,
        endpoints,
        algorithm,
        description,
        warnings,
        limits,
        outgoing: Default::default(),
    };
    Ok((map, section))
}

fn read_nodes(
    lines: &mut Lines<'_>,
    strings: &Strings<'_>,
    kind: Kind,
    declared: &DeclaredCount,
) -> Result<Nodes, Error> {
    // A table that grows as it must is slower, but a wrong count should not cost much memory.
    let max_capacity = (lines.text.len() / SHORTEST_NODE).min(1 << 20);
    let capacity = declared.count.min(max_capacity as u64);
    let mut nodes = Nodes::with_capacity(capacity as usize);
    for listed in 0..declared.count {
        let scope = Scope {
            strings,
            nodes: &nodes,
            limits: lines.limits,
        };
        let line = lines
            .next_line()?
            .ok_or_else(|| declared.mismatch(lines.text, listed, true))?;
        if let Err(rule) = rules::check_name(line.text) {
            let is_next_section = match kind {
                Kind::Nv => nv::looks_like_edge(line) || scope.looks_like_endpoints(line),
                // A lone 0 is more likely a node than a whole row, unless the count is one off.
                Kind::Matrix if line.text == rules::NONE => (listed, declared.count) == (1, 2),
                Kind::Matrix if listed == 0 => matrix::looks_like_weights(line, declared.count),
                Kind::Matrix => matrix::looks_like_weights(line, listed),
            };
            return Err(if is_next_section {
                declared.mismatch(lines.text, listed, false)
            } else {
                line.unexpected(rule)
            });
        }
        if scope.find(line.text).is_some() {
            return Err(line.error("a new node name", format!("{:?} a second time", line.text)));
        }
        nodes.add(Span::new(line.start, line.text.len()), strings)?;
    }
    let scope = Scope {
        strings,
        nodes: &nodes,
        limits: lines.limits,
    };
    let is_row = |line| kind == Kind::Matrix && matrix::may_be_weights(line, declared.count);
    let is_node =
        |line| Piece::exactly::<1>(line).is_some() && !scope.is_endpoint(line) && !is_row(line);
    let surplus = lines.count_ahead(is_node);
    if surplus > 0 {
        return Err(declared.mismatch(lines.text, declared.count + surplus, false));
    }
    Ok(nodes)
}
