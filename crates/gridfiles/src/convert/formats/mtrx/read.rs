use std::io::Write;
use std::ops::Range;

use iff_mtrx::{Definition, Document, Element, ElementKind, Grid, Matrix, Value, Writer};

use super::{dtype_of, rows, take_names, with_type};
use crate::Format;
use crate::convert::array::{self, Array, Order, Visit, describe_shape, visit_native};
use crate::convert::context::Context;
use crate::convert::data::{Content, Data, Extras};
use crate::convert::formats::Source;
use crate::convert::look::Description;
use crate::convert::{Contents, DType, Detail, Error, Result, Warning};

/// How many matrices, or chunks, a list shows.
const LISTED: usize = 50;

pub(in crate::convert::formats) fn open<'a>(
    bytes: &'a [u8],
    cx: &Context<'_>,
) -> Result<Document<'a>> {
    let document = Document::parse_with(bytes, cx.read.limits)?;
    document
        .warnings()
        .iter()
        .for_each(|warning| cx.warn(Warning::Mtrx(warning.clone())));
    Ok(document)
}

fn chosen<'d, 'a>(document: &'d Document<'a>, cx: &Context<'_>) -> Result<&'d Matrix<'a>> {
    let matrices = document.matrices();
    let index = cx.read.item.or((matrices.len() == 1).then_some(0));
    index
        .and_then(|index| matrices.get(index))
        .ok_or_else(|| Error::Item {
            count: matrices.len(),
            items: list_items(matrices),
        })
}

fn list_items(matrices: &[Matrix<'_>]) -> Vec<String> {
    let describe = |(index, matrix): (usize, &Matrix<'_>)| {
        let (shape, inner) = matrix.definition().unnest();
        let inner = if let Definition::Element(element_type) = inner {
            element_type.to_string()
        } else {
            "structure".to_owned()
        };
        let name = matrix
            .chunks()
            .iter()
            .find(|chunk| chunk.id() == iff_mtrx::ChunkId::NAME)
            .and_then(|chunk| chunk.text());
        let name = name.map_or(String::new(), |name| {
            format!(" {}", crate::convert::error::quoted(&name))
        });
        format!("{index}: {inner} {}{name}", describe_shape(&shape))
    };
    listed(matrices.iter().enumerate().map(describe))
}

fn listed(lines: impl ExactSizeIterator<Item = String>) -> Vec<String> {
    let more = lines.len().saturating_sub(LISTED);
    lines
        .take(LISTED)
        .chain((more > 0).then(|| format!("and {more} more")))
        .collect()
}

fn record_type(definition: &Definition) -> DType {
    DType::of(rawarray::ElementKind::Record, definition.body_len().max(1)).unwrap_or(DType::UInt8)
}

fn has_limits(definition: &Definition) -> bool {
    match definition {
        Definition::Element(_) => false,
        Definition::Array(array) => {
            array.lower().or(array.upper()).is_some() || has_limits(array.item())
        }
        Definition::Structure(structure) => structure.fields().any(has_limits),
    }
}

impl Source for Document<'_> {
    fn describe(&self, cx: &Context<'_>) -> Result<Description> {
        let matrix = match chosen(self, cx) {
            Err(Error::Item { count, items }) if cx.read.item.is_none() => {
                return Ok((
                    Contents::Several {
                        items: count as u64,
                    },
                    vec![("matrices", Detail::Lines(items))],
                ));
            }
            matrix => matrix?,
        };
        let (shape, inner) = matrix.definition().unnest();
        let number = if let Definition::Element(element_type) = inner {
            dtype_of(*element_type)
        } else {
            None
        };
        let tree = matrix
            .definition()
            .to_string()
            .lines()
            .map(str::to_owned)
            .collect();
        let mut details = vec![("definition", Detail::Lines(tree))];
        let header = matrix.header();
        let chunks = header.chunks().iter().map(|chunk| match chunk.text() {
            Some(text) => format!("{}: {text}", chunk.id()),
            None => format!("{}: {} bytes", chunk.id(), chunk.data().len()),
        });
        details.extend((chunks.len() > 0).then(|| ("chunks", Detail::Lines(listed(chunks)))));
        Ok((
            Contents::Array {
                dtype: number.unwrap_or_else(|| record_type(inner)),
                shape,
            },
            details,
        ))
    }

    fn validate(&self, cx: &Context<'_>) -> Result {
        Ok(if cx.read.item.is_some() {
            chosen(self, cx)?.validate()
        } else {
            Document::validate(self)
        }?)
    }

    fn data<'s>(&'s self, cx: &'s Context<'s>) -> Result<Data<'s>> {
        let matrix = chosen(self, cx)?;
        let mut extras = Extras {
            chunks: matrix.header().chunks().to_vec(),
            has_limits: has_limits(matrix.definition()),
            ..Extras::default()
        };
        let prints_raw = matches!(cx.target, Some(Format::Csv | Format::Tsv | Format::Json));
        let array =
            matrix
                .root()
                .grid()
                .ok()
                .and_then(|grid| match dtype_of(grid.element_type()) {
                    Some(dtype) => with_type!(dtype, T => as_array(grid, dtype, read_numbers::<T>)),
                    None if grid.element_type().kind() == ElementKind::Raw && !prints_raw => {
                        Some(as_array(
                            grid.clone(),
                            record_type(&grid.element_type().into()),
                            read_raw,
                        ))
                    }
                    None => None,
                });
        let Some(array) = array else {
            return Ok(Data {
                content: Content::Records(rows::records(matrix, &mut extras.chunks, cx)?),
                extras,
            });
        };
        if let [_, columns] = array.shape[..] {
            extras.column_names = take_names(&mut extras.chunks, columns);
        }
        Ok(Data {
            content: Content::Array(array),
            extras,
        })
    }

    fn rewrite(&self, out: &mut dyn Write, cx: &Context<'_>) -> Option<Result> {
        (cx.target == Some(Format::Mtrx) && cx.write.dtype.is_none() && !cx.write.condensed).then(
            || {
                let matrix = chosen(self, cx)?;
                matrix.validate()?;
                let mut writer = Writer::new(out, &matrix.header())?;
                writer.write_bytes(matrix.as_bytes())?;
                Ok(writer.finish().map(drop)?)
            },
        )
    }
}

fn as_array<'a>(
    grid: Grid<'a>,
    dtype: DType,
    read: fn(&Grid<'_>, Range<u64>, Visit<'_>) -> Result,
) -> Array<'a> {
    Array::new(
        dtype,
        grid.dims().to_vec(),
        Order::RowMajor,
        move |range, visit| read(&grid, range, visit),
    )
}

fn read_numbers<T: Element>(grid: &Grid<'_>, range: Range<u64>, visit: Visit<'_>) -> Result {
    let mut values = Vec::new();
    array::blocks(range, size_of::<T>() as u64).try_for_each(|block| {
        values.resize((block.end - block.start) as usize, T::zeroed());
        grid.copy_range(block.start, &mut values)?;
        visit_native(&mut values, visit)
    })
}

fn read_raw(grid: &Grid<'_>, range: Range<u64>, visit: Visit<'_>) -> Result {
    array::blocks(range, grid.element_type().bits().div_ceil(8).into()).try_for_each(|block| {
        let mut bytes = Vec::new();
        for index in block {
            if let Value::Raw(raw) = grid.get(index)? {
                bytes.extend(raw);
            }
        }
        visit(&bytes)
    })
}
