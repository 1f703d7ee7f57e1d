//! Reading a map without storing its edges.
//!
//! The whole file is checked once. Each pass over the edges then parses their section again.

use std::borrow::Cow;
use std::fmt;

use gridfiles_io::decode_text;

use crate::parse::{self, EdgeSection, Scope};
use crate::{Edge, Error, Limits, Map};

/// A map whose edges stay in the text, for a file with more of them than memory should hold.
pub struct Reader<'a> {
    outline: Map<'a>,
    section: EdgeSection,
}

impl<'a> Reader<'a> {
    /// Reads and checks a whole file, as [`Map::parse`] does, but keeps no edges.
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Error> {
        let text = decode_text(bytes, None).map_err(Error::Encoding)?;
        Self::from_text(text, Limits::default())
    }

    /// Like [`parse`](Self::parse), for text that is decoded already, and under other limits.
    pub fn from_text(text: impl Into<Cow<'a, str>>, limits: Limits) -> Result<Self, Error> {
        let (outline, section) = parse::read_map(text.into(), limits, parse::Edges::Skip)?;
        Ok(Self { outline, section })
    }

    /// The map without its edges.
    pub fn outline(&self) -> &Map<'a> {
        &self.outline
    }

    /// The number of edges.
    pub fn edge_count(&self) -> u64 {
        self.section.count
    }

    /// Calls `visit` with each edge in order, reading them from the text again, until it fails.
    pub fn for_each_edge<'s, E: From<Error>>(
        &'s self,
        mut visit: impl FnMut(Edge<'s>) -> Result<(), E>,
    ) -> Result<(), E> {
        let Map {
            strings,
            nodes,
            limits,
            ..
        } = &self.outline;
        let scope = Scope {
            strings,
            nodes,
            limits: *limits,
        };
        // The outline has these warnings already, from the first pass.
        let mut warnings = Vec::new();
        self.section
            .read(scope, &mut warnings, |edge| visit(edge.resolve(strings)))?;
        Ok(())
    }
}

impl fmt::Debug for Reader<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reader")
            .field("outline", &self.outline)
            .field("edge_count", &self.edge_count())
            .finish()
    }
}
