//! Rules 4 and 15: which lines are comments, and what those above the rows say.

use crate::model::Doubt;
use crate::text::{Fault, Line, is_number, words};

/// Decides for each line that starts with `#` or `%`.
#[derive(Clone, Default)]
pub(in crate::formats::delimited) struct CommentRule {
    /// Whether the user has said that all such lines are comments.
    pub(super) takes_all: bool,
    pub(super) width: usize,
    pub(super) is_spaced: bool,
    /// Whether the first column is one of numbers.
    pub(super) starts_with_numbers: bool,
    /// The marks that a row's first cell may start with.
    pub(super) marks_of_rows: Vec<char>,
}

impl CommentRule {
    /// Rule 4. A comment has another width than the table, or is a numbered row behind its mark, or has a
    /// space after the mark and is no label with numbers.
    pub(super) fn is_comment(&self, line: &Line) -> bool {
        if line.marked.is_none() {
            return false;
        }
        if self.takes_all || !line.has_width(self.width) {
            return true;
        }
        let is_label = !self.is_spaced
            && !self.starts_with_numbers
            && line.cells().skip(1).any(|cell| cell.is_numeral);
        let is_numbered = self.starts_with_numbers
            && line
                .texts
                .get(0)
                .get(1..)
                .is_some_and(|rest| is_number(rest.trim()));
        is_numbered || (line.has_lone_mark() && !is_label)
    }

    /// Any other marked line is a row of text if there is a header, or if another column has cells with
    /// that mark. Otherwise it is in doubt.
    pub(in crate::formats::delimited) fn is_row(&self, line: &Line) -> Result<bool, Fault> {
        if self.is_comment(line) {
            return Ok(false);
        }
        match line.texts.get(0).chars().next() {
            Some(mark) if !self.marks_of_rows.contains(&mark) => {
                Err(Fault::ambiguous(line.offset, Doubt::Comment { mark }))
            }
            _ => Ok(true),
        }
    }
}

/// What the lines at the top of a text say, before they are split.
#[derive(Default)]
pub(in crate::formats::delimited) struct Notes {
    /// Whether there is only white space.
    pub(super) is_empty_file: bool,
    pub(super) has_names: bool,
    pub(super) has_quoted_names: bool,
    /// Whether there is SNAP's or KONECT's comment.
    pub(super) declares_graph: bool,
    pub(super) is_undirected: bool,
    /// KONECT's mark of two sets of vertices.
    pub(super) is_bipartite: bool,
    /// Whether the first line after the comments has a tab.
    pub(super) is_above_tabs: bool,
    /// Whether that line ends with a dictionary of NetworkX's.
    pub(super) has_dictionaries: bool,
    /// The comments other than our own marks. Each has its line end, and not its mark.
    pub(in crate::formats::delimited) comments: String,
}

impl Notes {
    /// The cells are names as they stand, and there is no header.
    pub(in crate::formats::delimited) const NAMES: &str = "# named vertices";
    /// The same, for a list in which a name may be in quotes.
    pub(in crate::formats::delimited) const QUOTED_NAMES: &str =
        "# named vertices, quoted as in CSV";
    /// SNAP's words.
    pub(in crate::formats::delimited) const UNDIRECTED: &str = "# Undirected graph";
    pub(in crate::formats::delimited) const DIRECTED: &str = "# Directed graph";
    pub(in crate::formats::delimited) const NO_EDGES: &str = "# no edges";

    /// Rule 15. A list is undirected by `% sym`, or if the comments say "undirected" before they say
    /// "directed". `# named vertices` means names and no header.
    pub(in crate::formats::delimited) fn of(text: &[u8]) -> Self {
        let mut notes = Self {
            is_empty_file: true,
            ..Self::default()
        };
        let mut direction = None;
        for line in text.split(|byte| matches!(byte, b'\n' | b'\r')) {
            let line = str::from_utf8(line).unwrap_or_default().trim();
            notes.is_empty_file &= line.is_empty();
            let Some(comment) = line.strip_prefix(['#', '%']) else {
                if line.is_empty() {
                    continue;
                }
                notes.is_above_tabs = line.contains('\t');
                notes.has_dictionaries = ends_with_dictionary(line);
                break;
            };
            notes.has_quoted_names |= line == Self::QUOTED_NAMES;
            notes.has_names |= line == Self::NAMES || line == Self::QUOTED_NAMES;
            let marks = [
                Self::NAMES,
                Self::QUOTED_NAMES,
                Self::UNDIRECTED,
                Self::DIRECTED,
                Self::NO_EDGES,
            ];
            if !marks.contains(&line) && !comment.is_empty() {
                notes.comments.extend([comment, "\n"]);
            }
            let comment = comment.trim_start().to_lowercase();
            let konect = words(&comment)
                .next()
                .filter(|word| line.starts_with('%') && matches!(*word, "sym" | "asym" | "bip"));
            notes.declares_graph |= konect.is_some()
                || comment.starts_with("directed graph")
                || comment.starts_with("undirected graph");
            let mut all_words = comment.split(|character: char| !character.is_alphanumeric());
            let word = konect
                .or_else(|| all_words.find(|word| matches!(*word, "directed" | "undirected")));
            direction = direction.or(word.map(str::to_owned));
        }
        notes.is_undirected = matches!(direction.as_deref(), Some("undirected" | "sym"));
        notes.is_bipartite = direction.as_deref() == Some("bip");
        notes
    }
}

fn ends_with_dictionary(line: &str) -> bool {
    let start = line.find("{'").or(line.strip_suffix("{}").map(str::len));
    line.ends_with('}')
        && start.is_some_and(|start| line[..start].ends_with([' ', '\t', ',', ';', '|']))
}
