//! Reading: one pass over the entries, into a spool.

use std::sync::Arc;
use std::sync::Mutex;

use super::entries::{Block, EntryReading};
use super::header::{Header, Symmetry, invalid};
use crate::formats::source::Source;
use crate::model::{
    CONTINUE, Content, Context, DType, Data, Description, Detail, Direction, EdgeSpool, Error,
    Extras, FirstLoss, Graph, Invalid, Loss, Number, Order, PackedEdges, Request, Result,
    ValueSpool, Vertices, lock,
};
use crate::text::{Delimiter, Dialect, Fault, Rows, Style, Text, Totals, scan};
use crate::transform::{find_mirrored, graph_to_array, with_mirrors};

pub(super) struct MatrixMarket<'a> {
    header: Header,
    rows: Rows<'a>,
}

pub(super) fn open<'a>(bytes: &'a [u8], cx: &Context) -> Result<MatrixMarket<'a>> {
    let text = Arc::new(Text::decode(bytes, cx)?);
    let rows = Rows::new(&text, Dialect::new(Delimiter::Spaces, Style::Words), cx);
    let header = Header::read(&rows)?;
    let entries = header.entries;
    let len = bytes.len();
    if entries > len as u64 {
        return Err(invalid(Invalid::TooShort {
            bytes: len,
            entries,
        }));
    }
    let rows = rows.starting_at(header.end);
    Ok(MatrixMarket { header, rows })
}

/// What the pass over the entries has gathered.
struct Gathered {
    /// The values of a general `array` file. All other files give edges.
    values: ValueSpool,
    edges: EdgeSpool,
    totals: Totals,
    comments: String,
    len: u64,
    /// How many entries are above, and below, the diagonal of a file with a symmetry.
    above: u64,
    below: u64,
    /// The row and the column of the next value of an `array` file.
    next_cell: (u64, u64),
}

impl MatrixMarket<'_> {
    fn gather(&self, request: &Request, cx: &Context) -> Result<Gathered> {
        let header = &self.header;
        let mut gathered = Gathered {
            values: ValueSpool::new(),
            edges: EdgeSpool::new(),
            totals: Totals::default(),
            comments: header.comments.clone(),
            len: 0,
            above: 0,
            below: 0,
            next_cell: (header.symmetry.first_row(1), 1),
        };
        let reading = EntryReading {
            header,
            dtype: request.dtype,
        };
        let _ = scan(&self.rows, &reading, cx, |block| {
            let room = header.entries - gathered.len;
            if block.len > room {
                return Err(self.surplus(block.offset, room));
            }
            gathered.add(block, header, request, cx)?;
            Ok(CONTINUE)
        })?;
        if gathered.len < header.entries {
            return Err(invalid(Invalid::MissingEntries {
                declared: header.entries,
                found: gathered.len,
            }));
        }
        if let Some(field) = header.field {
            let dtype = request.dtype.unwrap_or(field);
            gathered.totals.require_exact(dtype, &self.rows.text, cx)?;
        }
        Ok(gathered)
    }

    /// The error for the entry that comes after `room` others from `offset` on.
    fn surplus(&self, offset: usize, mut room: u64) -> Error {
        let expected = format!("the end of the file after {} entries", self.header.entries);
        let outcome = self.rows.starting_at(offset).for_each(|row| {
            if !row.is_comment_line() {
                let left = room.checked_sub(1);
                room = left.ok_or_else(|| Fault::syntax(row.offset, &expected, row.line()))?;
            }
            Ok(CONTINUE)
        });
        outcome.expect_err("the block has more entries than there is room for")
    }

    /// The stored entries and their mirrors.
    fn graph(
        &self,
        gathered: Gathered,
        dtype: Option<DType>,
        cx: &Context,
    ) -> Result<Graph<'static>> {
        let Header {
            field, symmetry, ..
        } = self.header;
        let vertices = Vertices::from_one(self.header.rows);
        let weight_type = field.map(|field| dtype.unwrap_or(field));
        let mut stored = gathered.edges.into_graph(vertices, weight_type, cx);
        stored.columns = Some(self.header.columns);
        if symmetry == Symmetry::General {
            return Ok(stored);
        }
        if gathered.above > 0
            && gathered.below > 0
            && let Some((low, high)) = find_mirrored(&stored, cx)?
        {
            return Err(invalid(Invalid::BothTriangles {
                symmetry: symmetry.name(),
                low,
                high,
            }));
        }
        if symmetry == Symmetry::Skew && field.is_none() {
            // A pattern's entries are ones, whose mirrors need a sign.
            stored = with_ones(&stored, dtype.unwrap_or(DType::Int64));
        }
        Ok(expand(&stored, symmetry, cx))
    }
}

impl Gathered {
    fn add(&mut self, block: Block, header: &Header, request: &Request, cx: &Context) -> Result {
        let Block {
            mut edges, values, ..
        } = block;
        self.len += block.len;
        self.comments.push_str(&block.comments);
        self.totals.append(values.totals);
        let is_general = header.symmetry == Symmetry::General;
        if is_general && !request.keeps_values {
            return Ok(());
        }
        if is_general && !header.is_coordinate {
            return self.values.push(values.dtype, &values.bytes, cx);
        }
        if !header.is_coordinate {
            for _ in 0..block.len {
                let (row, column) = self.next_cell;
                edges.push(row, column, &[]);
                self.next_cell = if row < header.rows {
                    (row + 1, column)
                } else {
                    (header.symmetry.first_row(column + 1), column + 1)
                };
            }
        }
        if !is_general {
            for (row, column, _) in edges.iter() {
                self.above += u64::from(row < column);
                self.below += u64::from(row > column);
            }
        }
        edges.weights = values.bytes;
        let weight_type = header.field.map(|_| values.dtype);
        self.edges.push(PackedEdges::new(&edges, weight_type), cx)?;
        Ok(())
    }
}

fn with_ones<'a>(pattern: &Graph<'a>, dtype: DType) -> Graph<'a> {
    let mut one = Vec::new();
    Number::encode(dtype, &[Number::ONE.cast(dtype).0], &mut one);
    let mut weighted = pattern.map_blocks(move |edges| edges.weights = one.repeat(edges.len()));
    weighted.weight_type = Some(dtype);
    weighted
}

/// Makes the whole matrix of the triangle that is stored.
fn expand<'a>(stored: &Graph<'a>, symmetry: Symmetry, cx: &Context) -> Graph<'a> {
    let cx = cx.clone();
    let graph = stored.clone();
    let loss = Mutex::new(FirstLoss::default());
    let mut whole = with_mirrors(stored, move |row, column, weight, out| {
        let Some(dtype) = graph.weight_type else {
            return Ok(());
        };
        let (mirror, is_exact) = symmetry.mirror(Number::read(dtype, weight)).cast(dtype);
        if !is_exact {
            lock(&loss).require_lossy(&cx, || {
                let place = graph.describe_edge(row, column);
                Loss::NegatedEntry { place, dtype }
            })?;
        }
        Number::encode(dtype, &[mirror], out);
        Ok(())
    });
    if symmetry == Symmetry::Symmetric {
        whole.direction = Direction::BothEnds;
    }
    whole
}

impl<'a> Source<'a> for MatrixMarket<'a> {
    fn describe(&self, cx: &Context) -> Result<Description> {
        let header = &self.header;
        let gathered = self.gather(&Request::check(), cx)?;
        let edges = match header.symmetry {
            Symmetry::General | Symmetry::Symmetric => header.entries,
            Symmetry::Skew | Symmetry::Hermitian => {
                header.entries + gathered.above + gathered.below
            }
        };
        let weight_type = self.graph(gathered, None, cx)?.weight_type;
        let is_graph = header.is_coordinate && header.rows == header.columns;
        let mut description = if is_graph {
            Description::of_graph(header.rows, Some(edges))
        } else {
            let dtype = weight_type.unwrap_or(DType::UInt8);
            Description::of_array(dtype, &[header.rows, header.columns])
        };
        description.add("sparse", Detail::Flag(header.is_coordinate));
        description.add_text("symmetry", header.symmetry.name());
        match weight_type {
            _ if !is_graph => description.add("entries", Detail::Count(header.entries)),
            Some(dtype) => description.add_text("weight_type", dtype),
            None => {}
        }
        Ok(description)
    }

    fn validate(&self, cx: &Context) -> Result {
        let graph = self.graph(self.gather(&Request::check(), cx)?, None, cx)?;
        if self.header.symmetry == Symmetry::Skew {
            // A mirror may not fit the type.
            graph.survey()?;
        }
        Ok(())
    }

    fn data(self: Box<Self>, request: &Request, cx: &Context) -> Result<Data<'a>> {
        let header = &self.header;
        let mut gathered = self.gather(request, cx)?;
        let extras = Extras {
            comments: std::mem::take(&mut gathered.comments),
            ..Extras::default()
        };
        let content = match header.field {
            Some(field) if !header.is_coordinate && header.symmetry == Symmetry::General => {
                let dtype = request.dtype.unwrap_or(field);
                let shape = vec![header.rows, header.columns];
                Content::Array(gathered.values.into_array(dtype, shape, Order::ColumnMajor))
            }
            _ if header.is_coordinate => Content::Graph(self.graph(gathered, request.dtype, cx)?),
            _ => {
                let graph = self.graph(gathered, request.dtype, cx)?;
                Content::Array(graph_to_array(graph, None, cx)?)
            }
        };
        Ok(Data { content, extras })
    }
}
