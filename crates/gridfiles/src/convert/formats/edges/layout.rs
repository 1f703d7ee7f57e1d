//! What the first lines tell of the rest.

use gridfiles_io::support::Text;

use super::split::{Separator, Words};
use super::{COMMENT, NAMES_MARK};
use crate::convert::context::{Context, Enough};
use crate::convert::number::parse;
use crate::convert::text::Lines;
use crate::convert::{Error, Result, Warning};

const SAMPLE_LINES: usize = 16;
const MARKS: [char; 2] = [';', ','];
/// What the ends of an edge are called in a line of column names.
const HEADINGS: [[&str; 2]; 7] = [
    ["source", "target"],
    ["source", "destination"],
    ["src", "dst"],
    ["from", "to"],
    ["fromnodeid", "tonodeid"],
    ["node1", "node2"],
    ["node_1", "node_2"],
];

#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub(super) separator: Separator,
    pub(super) first_line: u64,
    pub(super) has_weights: bool,
    pub(super) has_names: bool,
}

/// The first lines that are no comments.
#[derive(Default)]
struct Sample {
    lines: Vec<(u64, String)>,
    has_comments: bool,
    has_names_mark: bool,
}

impl Sample {
    fn take(text: &Text<'_>, cx: &Context<'_>) -> Result<Self> {
        let (mut sample, enough) = (Self::default(), Enough::default());
        enough.settle(Lines::new(text, cx).for_each(|number, line| {
            if line.starts_with(COMMENT) {
                sample.has_comments = true;
                sample.has_names_mark |= line == NAMES_MARK && sample.lines.is_empty();
            } else if !line.trim_matches(MARKS).is_empty() {
                sample.lines.push((number, line.to_owned()));
            }
            enough.stop_if(sample.lines.len() == SAMPLE_LINES)
        }))?;
        Ok(sample)
    }

    /// The separator that makes edges of the most lines. Among equals the last wins.
    fn separator(&self) -> Separator {
        let edges = |&separator: &Separator| {
            self.lines
                .iter()
                .filter(|(_, line)| is_edge(line, separator))
                .count()
        };
        let marks = [',', ';', '\t'].map(Separator::Mark);
        marks
            .into_iter()
            .chain([Separator::Space])
            .max_by_key(edges)
            .unwrap_or(Separator::Space)
    }
}

impl Layout {
    pub(super) fn detect(text: &Text<'_>, cx: &Context<'_>) -> Result<Self> {
        let sample = Sample::take(text, cx)?;
        if sample.lines.is_empty() && !sample.has_comments {
            return Err(Error::Empty);
        }
        let is_marked = sample.has_names_mark;
        let separator = if is_marked {
            Separator::Verbatim
        } else {
            sample.separator()
        };
        let lines: Vec<Words<'_>> = sample
            .lines
            .iter()
            .map(|(_, line)| separator.split(line, false))
            .collect();
        let headings = if is_marked { 0 } else { count_headings(&lines) };
        let last_heading = sample.lines[..headings].last().map(|&(number, _)| number);
        if let Some(line) = last_heading {
            cx.warn(Warning::Reading(format!(
                "the text up to line {line} was read as a title or column names"
            )));
        }
        let edges = &lines[headings..];
        Ok(Self {
            separator,
            first_line: last_heading.map_or(1, |line| line + 1),
            has_weights: edges.first().is_some_and(|words| words[2].is_some()),
            has_names: is_marked || is_mostly_named(edges),
        })
    }
}

fn is_number(word: &str) -> bool {
    parse::number(word).is_some()
}

fn is_edge(line: &str, separator: Separator) -> bool {
    let [Some(source), Some(target), weight, None] = separator.split(line, false) else {
        return false;
    };
    // `1, 2` and `Ann Lee,Bob` have spaces too, but it is the comma that parts them.
    let has_mark = source.ends_with(MARKS)
        || (weight.is_none() && (source.contains(MARKS) || target.contains(MARKS)));
    let yields_to_mark = separator == Separator::Space && has_mark && !line.contains('\t');
    // A weight with a comma is refused later, by a message that says so.
    !yields_to_mark && weight.is_none_or(|weight| is_number(&weight.replace(',', "")))
}

fn is_numbered(words: &Words<'_>) -> bool {
    words[..2].iter().flatten().all(|word| is_number(word))
}

/// One slip among numbers must not turn them all into names.
fn is_mostly_named(edges: &[Words<'_>]) -> bool {
    edges.iter().filter(|words| !is_numbered(words)).count() * 2 > edges.len()
}

/// How many lines come before the edges: any text above numbers, or column names above names.
fn count_headings(lines: &[Words<'_>]) -> usize {
    let is_text = |words: &&Words<'_>| !words[..2].iter().flatten().any(|word| is_number(word));
    let (texts, rest) = lines.split_at(lines.iter().take_while(is_text).count());
    let is_above_numbers = texts.len() <= rest.len() && rest.iter().all(is_numbered);
    match texts.first() {
        _ if is_above_numbers => texts.len(),
        Some(first) => usize::from(lines.len() > 1 && names_columns(first)),
        None => 0,
    }
}

fn names_columns(words: &Words<'_>) -> bool {
    let [Some(source), Some(target), weight, _] = *words else {
        return false;
    };
    let is_known = |[from, to]: [&str; 2]| {
        source.eq_ignore_ascii_case(from) && target.eq_ignore_ascii_case(to)
    };
    let is_word = |weight: &str| !is_number(weight) && !weight.contains(char::is_numeric);
    HEADINGS.into_iter().any(is_known) || weight.is_some_and(is_word)
}

/// Whether a list with this name in it could be taken for something else.
pub(super) fn misleads(name: &str) -> bool {
    is_number(name)
        || name.contains(MARKS)
        || name.contains('"')
        || HEADINGS
            .into_iter()
            .any(|[source, _]| name.eq_ignore_ascii_case(source))
}
