//! Edge lists: `source target [weight]` on each line, with `#` or `%` for comments.

use std::borrow::Cow;
use std::io::Write;

use foldhash::HashMap;
use gridfiles_io::support::Text;

use super::Source;
use crate::Format;
use crate::convert::context::{Context, Enough};
use crate::convert::data::{Content, Data};
use crate::convert::error::quoted;
use crate::convert::graph::{Direction, Gatherer, Graph, IdSet, Vertices};
use crate::convert::look::Description;
use crate::convert::number::parse::{self, Needs, Parser};
use crate::convert::text::{self, Lines};
use crate::convert::{Contents, DType, Detail, Error, Result, Warning};

const COMMENT: [char; 2] = ['#', '%'];
/// What the first column is called in a line of column names.
const SOURCE_HEADINGS: [&str; 6] = ["source", "src", "from", "fromnodeid", "node1", "node_1"];

pub(super) struct EdgeList<'a> {
    text: Text<'a>,
    layout: Layout,
    edges: u64,
    weights: Option<Needs>,
    ids: Ids,
}

enum Ids {
    Numbers(Vertices),
    /// Each name with its id, in order of first mention.
    Names(HashMap<String, u64>),
}

/// What the first lines tell of the rest.
#[derive(Clone, Copy)]
struct Layout {
    /// A comma or semicolon, if the words are not parted by white space.
    delimiter: Option<char>,
    first_line: u64,
    has_weights: bool,
    has_names: bool,
}

struct Words<'l> {
    ends: [&'l str; 2],
    weight: Option<&'l str>,
}

impl Layout {
    fn detect(text: &Text<'_>, cx: &Context<'_>) -> Result<Option<Self>> {
        let (mut lines, mut is_blank, enough) = (Vec::new(), true, Enough::default());
        enough.settle(Lines::new(text, cx).for_each(|number, line| {
            is_blank = false;
            lines.extend((!line.starts_with(COMMENT)).then(|| (number, line.to_owned())));
            enough.stop_if(lines.len() == 16)
        }))?;
        let Some((_, first)) = lines.first() else {
            return if is_blank { Err(Error::Empty) } else { Ok(None) };
        };
        let parts_words = |&mark: &char| {
            text::words(first).count() == 1
                || text::words(first).next().is_some_and(|word| word.ends_with(mark))
        };
        let delimiter =
            [';', ','].into_iter().find(|mark| first.contains(*mark) && parts_words(mark));
        let mut layout = Self { delimiter, first_line: 0, has_weights: false, has_names: false };

        let words: Vec<Vec<&str>> =
            lines.iter().map(|(_, line)| layout.split(line).take(4).collect()).collect();
        let is_numbered =
            |words: &Vec<&str>| words.iter().take(2).all(|word| parse::number(word).is_some());
        let is_heading = SOURCE_HEADINGS
            .iter()
            .any(|name| words[0].first().is_some_and(|word| word.eq_ignore_ascii_case(name)));
        let has_text_weight = words[0].get(2).is_some_and(|word| parse::number(word).is_none());
        let is_all_text = words[0].iter().all(|word| parse::number(word).is_none());
        let skips = words.len() > 1
            && is_all_text
            && (has_text_weight || (is_heading && words[1..].iter().all(is_numbered)));
        if skips {
            cx.warn(Warning::Reading(format!("line {} was read as column names", lines[0].0)));
        }
        let data = &words[usize::from(skips)..];
        layout.first_line = lines[usize::from(skips)].0;
        layout.has_weights = data[0].len() > 2;
        // One slip among numbers must not turn them all into names.
        layout.has_names = data.iter().filter(|words| !is_numbered(words)).count() * 2 > data.len();
        Ok(Some(layout))
    }

    fn split(self, line: &str) -> impl Iterator<Item = &str> {
        let (spaced, delimited) = if self.delimiter.is_some() { ("", line) } else { (line, "") };
        let cells = delimited
            .split(self.delimiter.unwrap_or(','))
            .map(|cell| cell.trim_matches(text::is_space).trim_matches('"'));
        let words = text::words(spaced).chain(cells.filter(|cell| !cell.is_empty()));
        words.take_while(
            move |word| if self.has_names { *word != "#" } else { !word.starts_with('#') },
        )
    }

    fn for_each(
        self,
        text: &Text<'_>,
        cx: &Context<'_>,
        mut visit: impl FnMut(u64, Words<'_>) -> Result,
    ) -> Result {
        Lines::new(text, cx).for_each(|number, line| {
            if number < self.first_line || line.starts_with(COMMENT) {
                return Ok(());
            }
            let mut words = self.split(line);
            match [words.next(), words.next(), words.next(), words.next()] {
                [None, ..] => Ok(()),
                [Some(source), Some(target), weight, None]
                    if weight.is_some() == self.has_weights =>
                {
                    visit(number, Words { ends: [source, target], weight })
                }
                _ if self.has_weights => {
                    Err(Error::syntax(number, "a source, a target and a weight", line))
                }
                _ => Err(Error::syntax(number, "a source and a target", line)),
            }
        })
    }
}

fn parse_id(word: &str, line: u64) -> Result<u64> {
    word.parse().map_err(|_| Error::syntax(line, "a vertex id (a whole number from 0 up)", word))
}

pub(super) fn open<'a>(bytes: &'a [u8], cx: &Context<'_>) -> Result<EdgeList<'a>> {
    let text = text::detect(bytes, Format::Edges, cx)?;
    let only_comments =
        Layout { delimiter: None, first_line: u64::MAX, has_weights: false, has_names: false };
    let layout = Layout::detect(&text, cx)?.unwrap_or(only_comments);
    let (mut numbers, mut names, mut needs, mut edges) =
        (IdSet::default(), HashMap::default(), Needs::default(), 0);
    layout.for_each(&text, cx, |line, Words { ends, weight }| {
        for end in ends {
            if !layout.has_names {
                numbers.insert(parse_id(end, line)?);
            } else if !names.contains_key(end) {
                names.insert(end.to_owned(), names.len() as u64 + 1);
            }
        }
        edges += 1;
        match weight {
            Some(weight) if !needs.add(weight) => {
                Err(Error::syntax(line, "a weight (a number with a decimal point, if any)", weight))
            }
            _ => Ok(()),
        }
    })?;
    let ids = if layout.has_names { Ids::Names(names) } else { Ids::Numbers(numbers.finish()) };
    Ok(EdgeList { text, layout, edges, weights: layout.has_weights.then_some(needs), ids })
}

impl EdgeList<'_> {
    fn vertices(&self) -> Vertices {
        match &self.ids {
            Ids::Numbers(vertices) => vertices.clone(),
            Ids::Names(names) => Vertices::from_one(names.len() as u64),
        }
    }

    fn id(&self, word: &str, line: u64) -> Result<u64> {
        match &self.ids {
            Ids::Numbers(_) => parse_id(word, line),
            Ids::Names(names) => Ok(names[word]),
        }
    }
}

impl Source for EdgeList<'_> {
    fn describe(&self, cx: &Context<'_>) -> Result<Description> {
        let mut details = vec![("named", Detail::Flag(self.layout.has_names))];
        details.extend(self.weights.map(|needs| ("weight_type", Detail::text(needs.dtype(cx)))));
        Ok((
            Contents::Graph { vertices: self.vertices().count(), edges: Some(self.edges) },
            details,
        ))
    }

    /// Opening has read it all.
    fn validate(&self, _: &Context<'_>) -> Result {
        Ok(())
    }

    fn data<'s>(&'s self, cx: &'s Context<'s>) -> Result<Data<'s>> {
        let weight_type = self.weights.map(|needs| needs.dtype(cx));
        let mut graph = Graph::new(self.vertices(), move |visit| {
            let (mut gatherer, mut parser) =
                (Gatherer::new(visit), Parser::new(weight_type.unwrap_or(DType::Float64), cx));
            self.layout.for_each(
                &self.text,
                cx,
                |line, Words { ends: [source, target], weight }| {
                    let weight = weight.map(|weight| parser.parse(weight, line)).transpose()?;
                    gatherer.push(self.id(source, line)?, self.id(target, line)?, weight)
                },
            )?;
            gatherer.flush()
        });
        graph.weight_type = weight_type;
        if let Ids::Names(ids) = &self.ids {
            let names = graph.names.insert(vec![Cow::Borrowed(""); ids.len()]);
            ids.iter().for_each(|(name, &id)| names[id as usize - 1] = Cow::Borrowed(name));
        }
        Ok(Content::Graph(graph).into())
    }
}

/// A vertex is written as its name if it has one.
pub(super) fn write(graph: &Graph<'_>, mut out: impl Write, cx: &Context<'_>) -> Result {
    let is_unfit = |name: &&Cow<'_, str>| {
        name.is_empty() || name.starts_with(COMMENT) || name.contains(text::is_space)
    };
    if let Some(name) = graph.names.iter().flatten().find(is_unfit) {
        let cause = format!("the name {} would not read back from an edge list", quoted(name));
        return Err(Error::unsuitable(cause, "json and dot would work"));
    }
    // This pass also finds a fault or a bomb before anything is written.
    if graph.survey()?.has_edge_names {
        cx.lose("drop the edge names")?;
    }
    if graph.direction == Direction::Undirected {
        cx.warn_dropped("the mark that the graph is undirected; its entries are written as stored");
    }

    let (mut touched, mut line) = (IdSet::default(), String::new());
    graph.for_each_list(&mut |list| {
        touched.insert(list.source);
        line.clear();
        graph.print_vertex(list.source, &mut line);
        line.push('\t');
        let start = line.len();
        for (index, &target) in list.targets.iter().enumerate() {
            touched.insert(target);
            line.truncate(start);
            graph.print_vertex(target, &mut line);
            if let Some((weight, dtype)) = list.weights.get(index).zip(graph.weight_type) {
                line.push('\t');
                weight.print(dtype, &mut line);
            }
            line.push('\n');
            out.write_all(line.as_bytes())?;
        }
        Ok(())
    })?;
    match graph.vertices.count() - touched.finish().count() {
        0 => {}
        isolated => cx.warn_dropped(format!(
            "the isolated vertices ({isolated}), which an edge list cannot hold"
        )),
    }
    Ok(())
}
