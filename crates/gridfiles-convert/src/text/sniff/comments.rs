//! Comments above the first edge that say how to read the list.

use crate::model::{BREAK, CONTINUE};
use crate::text::decode::words;
use crate::text::rows::Rows;

/// How the names are written, in a list that says that it has names.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Naming {
    Verbatim,
    Quoted,
}

#[derive(Default)]
pub(crate) struct Comments {
    /// The last comment, which may be a header.
    pub(crate) last: Option<String>,
    pub(crate) naming: Option<Naming>,
    /// Whether a comment says that the graph is directed or undirected.
    pub(crate) is_graph: bool,
    pub(crate) is_undirected: bool,
    /// KONECT's mark of two sets of vertices.
    pub(crate) is_bipartite: bool,
    /// Whether the first line after the comments has a tab.
    pub(crate) is_above_tabs: bool,
}

impl Comments {
    /// Stops all guessing: the cells are names as they stand, and there is no header.
    pub(crate) const NAMES: &str = "# named vertices";
    /// The same, for a list in which a name may be in quotes.
    pub(crate) const QUOTED_NAMES: &str = "# named vertices, quoted as in CSV";
    /// SNAP's words.
    pub(crate) const UNDIRECTED: &str = "# Undirected graph";

    pub(super) fn read(rows: &Rows<'_>) -> Self {
        let mut comments = Self::default();
        let mut rows = rows.clone();
        // Quotes may be part of the names.
        rows.dialect.has_quotes = false;
        // The sample of the list finds any fault.
        let _ = rows.for_each(|row| {
            if !row.is_comment_line() {
                comments.is_above_tabs = row.line().contains('\t');
                return Ok(BREAK);
            }
            comments.add(row.cell(0));
            comments.last = Some(row.cell(0).to_owned());
            Ok(CONTINUE)
        });
        comments
    }

    fn add(&mut self, comment: &str) {
        match comment {
            Self::NAMES => self.naming = Some(Naming::Verbatim),
            Self::QUOTED_NAMES => self.naming = Some(Naming::Quoted),
            _ => {}
        }
        let (mark, text) = comment.split_at(1);
        let text = text.trim_start().to_lowercase();
        // KONECT's mark is the first word of the file.
        let kind = words(&text)
            .next()
            .filter(|_| mark == "%" && self.last.is_none());
        self.is_undirected |= kind == Some("sym") || text.starts_with("undirected graph");
        self.is_bipartite |= kind == Some("bip");
        let is_directed = kind == Some("asym") || text.starts_with("directed graph");
        self.is_graph |= is_directed || self.is_undirected || self.is_bipartite;
    }
}
