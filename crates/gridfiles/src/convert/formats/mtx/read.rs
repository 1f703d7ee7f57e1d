use gridfiles_io::support::Text;

use super::header::{Header, Symmetry, invalid};
use crate::Format;
use crate::convert::array::{Array, Encoder, Order};
use crate::convert::context::Context;
use crate::convert::data::{Content, Data, Extras};
use crate::convert::formats::Source;
use crate::convert::graph::{self, Direction, Gatherer, Graph, Vertices};
use crate::convert::look::Description;
use crate::convert::number::Number;
use crate::convert::number::parse::Parser;
use crate::convert::text::{self, Lines};
use crate::convert::{Contents, DType, Detail, Error, Result};

pub(in crate::convert::formats) struct MatrixMarket<'a> {
    text: Text<'a>,
    header: Header,
}

pub(in crate::convert::formats) fn open<'a>(
    bytes: &'a [u8],
    cx: &Context<'_>,
) -> Result<MatrixMarket<'a>> {
    let text = text::detect(bytes, Format::MatrixMarket, cx)?;
    let header = Header::read(&text, cx)?;
    if header.entries > bytes.len() as u64 {
        return Err(invalid(format!(
            "it is cut off: its {} bytes cannot hold the {} entries that it declares",
            bytes.len(),
            header.entries
        )));
    }
    Ok(MatrixMarket { text, header })
}

impl MatrixMarket<'_> {
    /// Visits each stored entry with its row and column, counted from 1.
    fn for_each_entry(
        &self,
        dtype: Option<DType>,
        cx: &Context<'_>,
        mut visit: impl FnMut(u64, u64, Option<Number>) -> Result,
    ) -> Result {
        let Header {
            is_coordinate,
            field,
            symmetry,
            rows,
            columns,
            entries,
            size_line,
        } = self.header;
        let first_row = |column: u64| match symmetry {
            Symmetry::General => 1,
            Symmetry::Skew => column + 1,
            Symmetry::Symmetric | Symmetry::Hermitian => column,
        };
        let (mut parser, mut joined, mut found, mut next) = (
            Parser::new(dtype.unwrap_or(DType::Float64), cx),
            String::new(),
            0,
            (first_row(1), 1),
        );
        Lines::new(&self.text, cx).for_each(|number, line| {
            if number <= size_line || line.starts_with('%') {
                return Ok(());
            }
            if found == entries {
                return Err(Error::syntax(
                    number,
                    format!("the end of the file after {entries} entries"),
                    line,
                ));
            }
            found += 1;
            let mut words = text::words(line);
            let mut index = |what: &str, count: u64| {
                let word = words.next().unwrap_or_default();
                let index = word
                    .parse()
                    .ok()
                    .filter(|index| (1..=count).contains(index));
                index.ok_or_else(|| {
                    Error::syntax(number, format!("a {what} from 1 to {count}"), word)
                })
            };
            let (row, column) = if is_coordinate {
                (index("row", rows)?, index("column", columns)?)
            } else {
                next
            };
            next = if row < rows {
                (row + 1, column)
            } else {
                (first_row(column + 1), column + 1)
            };
            let value = match (field, [words.next(), words.next(), words.next()]) {
                (None, [None, ..]) => None,
                (Some(DType::Complex128), [Some(real), Some(imaginary), None]) => {
                    joined.clear();
                    joined.extend([
                        real,
                        if imaginary.starts_with(['+', '-']) {
                            ""
                        } else {
                            "+"
                        },
                        imaginary,
                        "j",
                    ]);
                    Some(parser.parse(&joined, number)?)
                }
                (Some(field), [Some(word), None, _])
                    if field != DType::Complex128 && !word.ends_with(['i', 'j']) =>
                {
                    if field != DType::Float64
                        && word.contains(['.', 'n', 'N'])
                        && word.parse().is_ok_and(|real: f64| real.fract() != 0.0)
                    {
                        return Err(Error::syntax(
                            number,
                            "an integer, as the first line says",
                            word,
                        ));
                    }
                    Some(parser.parse(word, number)?)
                }
                _ => {
                    return Err(Error::syntax(
                        number,
                        "one entry of the kind that the first line names",
                        line,
                    ));
                }
            };
            visit(row, column, value)
        })?;
        if found < entries {
            return Err(invalid(format!(
                "it is cut off: it declares {entries} entries, but has {found}"
            )));
        }
        Ok(())
    }

    fn graph<'s>(&'s self, dtype: Option<DType>, cx: &'s Context<'s>) -> Graph<'s> {
        let Header {
            symmetry,
            rows,
            columns,
            ..
        } = self.header;
        let mut graph = Graph::new(Vertices::from_one(rows), move |visit| {
            let (mut gatherer, mut is_told) = (Gatherer::new(visit), cx.target.is_none());
            self.for_each_entry(dtype, cx, |row, column, value| {
                gatherer.push(row, column, value)?;
                if symmetry == Symmetry::General || row == column {
                    return Ok(());
                }
                let mirrored = value.zip(dtype).map(|(value, dtype)| symmetry.mirror(value).cast(dtype));
                if mirrored.is_some_and(|(_, is_exact)| !is_exact) {
                    cx.lose_once(&mut is_told, || {
                        format!("change values: the negative of entry ({row}, {column}) does not fit the type")
                    })?;
                }
                gatherer.push(column, row, mirrored.map(|(value, _)| value))
            })?;
            gatherer.flush()
        });
        graph.direction = if symmetry == Symmetry::Symmetric {
            Direction::Undirected
        } else {
            Direction::Directed
        };
        (graph.columns, graph.weight_type) = (Some(columns), dtype);
        graph
    }
}

impl Source for MatrixMarket<'_> {
    fn describe(&self, cx: &Context<'_>) -> Result<Description> {
        self.validate(cx)?;
        let Header {
            is_coordinate,
            field,
            symmetry,
            rows,
            columns,
            entries,
            ..
        } = self.header;
        let mut details = vec![
            ("sparse", Detail::Flag(is_coordinate)),
            ("symmetry", Detail::text(symmetry.name())),
        ];
        if !is_coordinate || rows != columns {
            details.push(("entries", Detail::Count(entries)));
            return Ok((
                Contents::Array {
                    dtype: field.unwrap_or(DType::UInt8),
                    shape: vec![rows, columns],
                },
                details,
            ));
        }
        details.extend(field.map(|dtype| ("weight_type", Detail::text(dtype))));
        let is_stored_count = matches!(symmetry, Symmetry::General | Symmetry::Symmetric);
        let edges = if is_stored_count {
            entries
        } else {
            self.graph(field, cx).survey()?.edges
        };
        Ok((
            Contents::Graph {
                vertices: rows,
                edges: Some(edges),
            },
            details,
        ))
    }

    fn validate(&self, cx: &Context<'_>) -> Result {
        self.for_each_entry(self.header.field, cx, |_, _, _| Ok(()))
    }

    fn data<'s>(&'s self, cx: &'s Context<'s>) -> Result<Data<'s>> {
        let Header {
            is_coordinate,
            field,
            symmetry,
            rows,
            columns,
            ..
        } = self.header;
        let dtype = field.map(|field| cx.write.dtype.unwrap_or(field));
        if rows == 0 || columns == 0 {
            // Without cells there may be no reading, to find an entry that should not be there.
            self.validate(cx)?;
        }
        let content = match dtype.filter(|_| !is_coordinate) {
            None => Content::Graph(self.graph(dtype, cx)),
            Some(_) if symmetry != Symmetry::General => Content::Array(graph::to_array(
                self.graph(dtype, cx),
                &mut Extras::default(),
                cx,
            )?),
            Some(dtype) => Content::Array(Array::new(
                dtype,
                vec![rows, columns],
                Order::ColumnMajor,
                move |range, visit| {
                    let mut encoder = Encoder::new(range, dtype, visit);
                    self.for_each_entry(Some(dtype), cx, |_, _, value| {
                        encoder.push(value.unwrap_or(Number::ZERO))
                    })?;
                    encoder.flush()
                },
            )),
        };
        Ok(content.into())
    }
}
