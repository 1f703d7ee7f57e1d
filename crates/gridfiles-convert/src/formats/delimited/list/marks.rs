//! Comments above the first edge that say how to read the list.

use crate::model::{BREAK, CONTINUE, Result};
use crate::text::{Rows, words};

/// Stops all guessing: the cells are names as they stand, and there is no header.
pub(super) const NAMES: &str = "# named vertices";
/// The same, for a list in which a name may be in quotes.
pub(super) const QUOTED_NAMES: &str = "# named vertices, quoted as in CSV";
/// SNAP's words.
pub(super) const UNDIRECTED: &str = "# Undirected graph";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Naming {
    Verbatim,
    Quoted,
}

#[derive(Default)]
pub(super) struct Marks {
    pub(super) has_comments: bool,
    pub(super) naming: Option<Naming>,
    /// Whether a comment says that the graph is directed or undirected.
    pub(super) is_graph: bool,
    pub(super) is_undirected: bool,
    /// KONECT's mark of two sets of vertices.
    pub(super) is_bipartite: bool,
    /// Whether the first line after the comments has a tab.
    pub(super) has_tab: bool,
}

impl Marks {
    pub(super) fn read(rows: &Rows<'_>) -> Result<Self> {
        let mut marks = Self::default();
        let mut rows = rows.clone();
        // Quotes may be part of the names.
        rows.dialect.has_quotes = false;
        rows.for_each(|row| {
            if !row.is_comment_line() {
                marks.has_tab = row.line().contains('\t');
                return Ok(BREAK);
            }
            marks.add(row.cell(0));
            marks.has_comments = true;
            Ok(CONTINUE)
        })?;
        Ok(marks)
    }

    fn add(&mut self, comment: &str) {
        match comment {
            NAMES => self.naming = Some(Naming::Verbatim),
            QUOTED_NAMES => self.naming = Some(Naming::Quoted),
            _ => {}
        }
        let (mark, text) = comment.split_at(1);
        let text = text.trim_start().to_lowercase();
        // KONECT's mark is the first word of the file.
        let kind = words(&text)
            .next()
            .filter(|_| mark == "%" && !self.has_comments);
        self.is_undirected |= kind == Some("sym") || text.starts_with("undirected graph");
        self.is_bipartite |= kind == Some("bip");
        let is_directed = kind == Some("asym") || text.starts_with("directed graph");
        self.is_graph |= is_directed || self.is_undirected || self.is_bipartite;
    }
}
