//! The parts that both kinds share: the counts and nodes at the top, and the endpoints and
//! description at the bottom.

mod lines;
mod matrix;
mod nv;

use std::ops::Range;

use gridfiles_io::support::{Text, TextEncoding};
use lines::{Lines, Piece};

use crate::edge::StoredEdge;
use crate::names::{Key, Nodes, Span, Strings};
use crate::place::clip;
use crate::{Error, Kind, Limits, Map, NodeId, Place, Warning, rules};

/// No node's line, and no NV edge's, is shorter.
const SHORTEST_NODE: usize = "A\n".len();
const SHORTEST_EDGE: usize = "e A B 1\n".len();

/// Whether `bytes` start like a map: a line with `NV` or `MATRIX`, and one with a count.
pub fn has_signature(bytes: &[u8]) -> bool {
    let is_map = |text: Text<'_>| {
        let text = text.to_str();
        let mut lines = text
            .split(['\n', '\r'])
            .map(|line| line.trim_matches(rules::is_space))
            .filter(|line| !line.is_empty());
        lines.next().and_then(kind_of).is_some()
            && lines.next().is_none_or(|count| count.parse::<u64>().is_ok())
    };
    // The cut may fall within a character; one of these does not.
    (0..4)
        .find_map(|shorter| Text::detect(&bytes[..bytes.len().min(512 - shorter)]).ok())
        .is_some_and(is_map)
}

fn kind_of(keyword: &str) -> Option<Kind> {
    let known = [("NV", Kind::Nv), ("MATRIX", Kind::Matrix), ("MTX", Kind::Matrix)];
    known.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(keyword)).map(|(_, kind)| kind)
}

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
        Lines { text: &self.strings.file, position, limits: self.limits }
    }

    fn find(self, name: &str) -> Option<NodeId> {
        self.nodes.find(Key::new(name), self.strings)
    }

    fn node(self, word: Piece<'_>) -> Result<NodeId, Error> {
        self.find(word.text).ok_or_else(|| {
            let mut names = self.nodes.names.iter().map(|&name| self.strings.get(name));
            match names.find(|name| name.eq_ignore_ascii_case(word.text)) {
                Some(similar) => word.unexpected(format!(
                    "a listed node, such as {similar:?} (names are case-sensitive)"
                )),
                None => word.unexpected("one of the listed nodes"),
            }
        })
    }

    fn is_endpoint(self, word: Piece<'_>) -> bool {
        word.text == rules::NONE || self.find(word.text).is_some()
    }

    fn looks_like_endpoints(self, line: Piece<'_>) -> bool {
        line.exactly::<2>()
            .is_some_and(|words| words.into_iter().all(|word| self.is_endpoint(word)))
    }
}

/// A count at the top of the file.
struct Declared {
    what: &'static str,
    count: u64,
    range: Range<usize>,
}

impl Declared {
    fn read(lines: &mut Lines<'_>, what: &'static str) -> Result<Self, Error> {
        let line = lines.expect_line(|| format!("the {what} count"))?;
        let count = line.text.parse().map_err(|_| {
            line.unexpected(format!("the {what} count, a whole number on a line of its own"))
        })?;
        Ok(Self { what, count, range: line.start..line.start + line.text.len() })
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
    declared: Declared,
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

pub(crate) fn map(
    bytes: &[u8],
    limits: Limits,
    keep: Edges,
) -> Result<(Map<'_>, EdgeSection), Error> {
    let text = Text::detect(bytes).map_err(|cause| Error::Encoding { cause })?;
    let strings = Strings { file: text.to_str(), added: String::new() };
    let mut lines = Lines { text: &strings.file, position: 0, limits };

    let keyword = lines.next_line()?.ok_or(Error::Empty)?.text;
    let kind =
        kind_of(keyword).ok_or_else(|| Error::Signature { found: clip(keyword).to_owned() })?;
    let (node_count, declared) =
        (Declared::read(&mut lines, "node")?, Declared::read(&mut lines, "edge")?);
    let has_names = if kind == Kind::Matrix { matrix::read_name_switch(&mut lines)? } else { true };
    let nodes = read_nodes(&mut lines, &strings, kind, &node_count)?;
    let scope = Scope { strings: &strings, nodes: &nodes, limits };

    let start = lines.position;
    let tables = (kind == Kind::Matrix)
        .then(|| matrix::Tables::check(scope, start, has_names, &declared))
        .transpose()?;
    let section = EdgeSection { count: declared.count, declared, start, tables };
    let room = if keep == Edges::Keep {
        section.count.min((bytes.len() / SHORTEST_EDGE) as u64)
    } else {
        0
    };
    let mut edges = Vec::with_capacity(room as usize);
    let mut warnings = Vec::from_iter(
        (text.encoding() == TextEncoding::Windows1252).then_some(Warning::Windows1252),
    );
    lines.position = section.read(scope, &mut warnings, |edge| {
        if keep == Edges::Keep {
            edges.push(edge);
        }
        Ok::<(), Error>(())
    })?;

    let endpoints = lines
        .next_line()?
        .map(|line| read_endpoints(scope, line, has_names))
        .transpose()?
        .unwrap_or_default();
    let description = lines
        .next_line()?
        .map(|line| rules::tidy_description(line.text).map_err(|rule| line.unexpected(rule)));
    let description = description.transpose()?.flatten();
    if let Some(line) = lines.next_line()? {
        return Err(line.unexpected("the end of the file (the description is one line)"));
    }
    Ok((
        Map {
            kind,
            strings,
            nodes,
            edges,
            endpoints,
            description,
            warnings,
            limits,
            outgoing: Default::default(),
        },
        section,
    ))
}

fn read_nodes(
    lines: &mut Lines<'_>,
    strings: &Strings<'_>,
    kind: Kind,
    declared: &Declared,
) -> Result<Nodes, Error> {
    // A table that grows as it must is slower, but a wrong count should not cost much memory.
    let mut nodes = Nodes::with_capacity(
        declared.count.min((lines.text.len() / SHORTEST_NODE).min(1 << 20) as u64) as usize,
    );
    for listed in 0..declared.count {
        let scope = Scope { strings, nodes: &nodes, limits: lines.limits };
        let line = lines.next_line()?.ok_or_else(|| declared.mismatch(lines.text, listed, true))?;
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
    let scope = Scope { strings, nodes: &nodes, limits: lines.limits };
    let is_row = |line| kind == Kind::Matrix && matrix::looks_like_weights(line, declared.count);
    match lines.count_ahead(|line| {
        line.exactly::<1>().is_some() && !scope.is_endpoint(line) && !is_row(line)
    }) {
        0 => Ok(nodes),
        more => Err(declared.mismatch(lines.text, declared.count + more, false)),
    }
}

fn read_endpoints(
    scope: Scope<'_, '_>,
    line: Piece<'_>,
    has_names: bool,
) -> Result<(Option<NodeId>, Option<NodeId>), Error> {
    let Some([first, last]) = line.exactly() else {
        let is_row = !has_names && line.words().count() == scope.nodes.names.len();
        let hint =
            if is_row { "; a table of edge names needs the name switch to be 1" } else { "" };
        return Err(line.unexpected(format!("the default first and last node (0 for none){hint}")));
    };
    let endpoint =
        |word: Piece<'_>| (word.text != rules::NONE).then(|| scope.node(word)).transpose();
    Ok((endpoint(first)?, endpoint(last)?))
}
