use std::borrow::Cow;

use foldhash::HashMap;
use gridfiles_io::support::Text;

use super::layout::Layout;
use super::{COMMENT, NAMES_MARK};
use crate::Format;
use crate::convert::context::Context;
use crate::convert::data::{Content, Data};
use crate::convert::error::quoted;
use crate::convert::formats::Source;
use crate::convert::graph::{Gatherer, Graph, IdSet, Vertices};
use crate::convert::look::Description;
use crate::convert::number::parse::{Needs, Parser};
use crate::convert::text::{self, Lines};
use crate::convert::{Contents, DType, Detail, Error, Result};

pub(in crate::convert::formats) struct EdgeList<'a> {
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

struct Edge<'l> {
    ends: [&'l str; 2],
    weight: Option<&'l str>,
}

impl Layout {
    fn for_each(
        self,
        text: &Text<'_>,
        cx: &Context<'_>,
        mut visit: impl FnMut(u64, Edge<'_>) -> Result,
    ) -> Result {
        Lines::new(text, cx).for_each(|number, line| {
            if number < self.first_line || line.starts_with(COMMENT) {
                return Ok(());
            }
            match self.separator.split(line, self.has_names) {
                [None, ..] => Ok(()),
                [Some(source), Some(target), weight, None]
                    if weight.is_some() == self.has_weights
                        && !source.is_empty()
                        && !target.is_empty() =>
                {
                    visit(
                        number,
                        Edge {
                            ends: [source, target],
                            weight,
                        },
                    )
                }
                _ if self.has_weights => Err(Error::syntax(
                    number,
                    "a source, a target and a weight",
                    line,
                )),
                _ => Err(Error::syntax(number, "a source and a target", line)),
            }
        })
    }
}

fn parse_id(word: &str, line: u64) -> Result<u64> {
    word.parse()
        .ok()
        .or_else(|| id_as_float(word))
        .ok_or_else(|| Error::Syntax {
            line,
            expected: "a vertex id (a whole number from 0 up)".to_owned(),
            found: format!(
                "{}; a first line {NAMES_MARK:?} makes names of all ids",
                quoted(word)
            ),
        })
}

/// NumPy and pandas write ids as `1.0e+00` and `1.0`. `1.000` may be a thousand, so it is none.
fn id_as_float(word: &str) -> Option<u64> {
    let is_float = word.ends_with(".0") || word.contains("e+");
    let id: f64 = word.parse().ok().filter(|_| is_float)?;
    (id.fract() == 0.0 && (0.0..1e15).contains(&id)).then_some(id as u64)
}

pub(in crate::convert::formats) fn open<'a>(
    bytes: &'a [u8],
    cx: &Context<'_>,
) -> Result<EdgeList<'a>> {
    let text = text::detect(bytes, Format::Edges, cx)?;
    let layout = Layout::detect(&text, cx)?;
    let (mut numbers, mut names, mut needs, mut edges) =
        (IdSet::default(), HashMap::default(), Needs::default(), 0);
    layout.for_each(&text, cx, |line, Edge { ends, weight }| {
        for end in ends {
            if !layout.has_names {
                numbers.insert(parse_id(end, line)?);
            } else if !names.contains_key(end) {
                names.insert(end.to_owned(), names.len() as u64 + 1);
            }
        }
        edges += 1;
        match weight {
            Some(weight) if !needs.add(weight) => Err(Error::syntax(
                line,
                "a weight (a number with a decimal point, if any)",
                weight,
            )),
            _ => Ok(()),
        }
    })?;
    let ids = if layout.has_names {
        Ids::Names(names)
    } else {
        Ids::Numbers(numbers.finish())
    };
    Ok(EdgeList {
        text,
        layout,
        edges,
        weights: layout.has_weights.then_some(needs),
        ids,
    })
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
        details.extend(
            self.weights
                .map(|needs| ("weight_type", Detail::text(needs.dtype(cx)))),
        );
        Ok((
            Contents::Graph {
                vertices: self.vertices().count(),
                edges: Some(self.edges),
            },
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
            let (mut gatherer, mut parser) = (
                Gatherer::new(visit),
                Parser::new(weight_type.unwrap_or(DType::Float64), cx),
            );
            self.layout.for_each(
                &self.text,
                cx,
                |line,
                 Edge {
                     ends: [source, target],
                     weight,
                 }| {
                    let weight = weight
                        .map(|weight| parser.parse(weight, line))
                        .transpose()?;
                    gatherer.push(self.id(source, line)?, self.id(target, line)?, weight)
                },
            )?;
            gatherer.flush()
        });
        graph.weight_type = weight_type;
        if let Ids::Names(ids) = &self.ids {
            let names = graph.names.insert(vec![Cow::Borrowed(""); ids.len()]);
            ids.iter()
                .for_each(|(name, &id)| names[id as usize - 1] = Cow::Borrowed(name));
        }
        Ok(Content::Graph(graph).into())
    }
}
