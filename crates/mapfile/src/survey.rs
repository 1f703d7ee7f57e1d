//! What writing version 3 needs to know of all the edges.
//!
//! This is apart from the writer for two reasons: the flags come before the edges in a file, and
//! finding a repeated name takes memory for every name, which a stream should not have to spend.

use std::collections::HashSet;

use foldhash::fast::RandomState;

use crate::summary::Summary;
use crate::{Edge, Flag, Kind, Map, Version, Warning};

/// A pass over the edges that are to be written, which finds the file's flags and warnings.
///
/// For a whole map, `Survey::new(kind, &map).warnings()` is all there is to do. A
/// [`Writer`](crate::Writer) writes the flags before it has seen an edge, so survey the edges
/// first if flags are to be derived from them:
///
/// ```
/// use mapfile::{Edge, Kind, Map, Survey, Version, Writer};
///
/// let mut outline = Map::new();
/// outline.set_version(Version::V3);
/// let home = outline.add_node("home")?;
/// let edge = Edge::new(home, home, -5).with_name("nap");
///
/// let mut survey = Survey::new(Kind::Nv, &outline);
/// survey.add_edge(edge);
/// assert!(survey.warnings().is_empty());
/// outline.set_flags(survey.flags());
///
/// let mut writer = Writer::new(Vec::new(), &outline, 1)?;
/// writer.write(edge)?;
/// assert!(writer.finish()?.starts_with(b"v3\nNV\nF N S W\n"));
/// # Ok::<(), mapfile::Error>(())
/// ```
///
/// A survey for version 3 NV keeps a copy of every edge name.
#[derive(Debug)]
pub struct Survey {
    kind: Kind,
    version: Version,
    given_flags: Vec<Flag>,
    summary: Summary,
    names: HashSet<Box<str>, RandomState>,
    first_repeated_name: Option<String>,
    repeats: u64,
}

impl Survey {
    /// Surveys `map`, with the edges that it has, for writing as `kind` in the map's version.
    pub fn new(kind: Kind, map: &Map<'_>) -> Self {
        let mut survey = Self {
            kind,
            version: map.version(),
            given_flags: map.flags().to_vec(),
            summary: Summary::new(map.node_count()),
            names: HashSet::default(),
            first_repeated_name: None,
            repeats: 0,
        };
        for edge in map.edges() {
            survey.add_edge(edge);
        }
        survey
    }

    /// Takes in an edge that the map does not hold, as it is to be streamed. The name that a
    /// [`Writer`](crate::Writer) makes up for an unnamed edge is not checked.
    pub fn add_edge(&mut self, edge: Edge<'_>) {
        self.summary.add_edge(edge.from(), edge.to(), edge.weight());
        if self.version == Version::V3
            && self.kind == Kind::Nv
            && let Some(name) = edge.name()
            && !self.names.insert(name.into())
        {
            self.first_repeated_name
                .get_or_insert_with(|| name.to_owned());
            self.repeats += 1;
        }
    }

    /// The flags for version 3: the map's own or, if it has none, those of `N`, `S`, `W` and `X`
    /// that are true. `F` is always among them.
    pub fn flags(&self) -> Vec<Flag> {
        self.summary.flags_to_write(&self.given_flags)
    }

    /// What would be odd about the file: [`Warning::ContradictedFlag`] and
    /// [`Warning::RepeatedEdgeName`]. Version 2 has neither.
    pub fn warnings(&self) -> Vec<Warning> {
        let mut warnings = Vec::new();
        if self.version == Version::V3 {
            self.summary.check(&self.given_flags, &mut warnings);
        }
        if let Some(name) = &self.first_repeated_name {
            warnings.push(Warning::RepeatedEdgeName {
                name: name.clone(),
                count: self.repeats,
            });
        }
        warnings
    }
}
