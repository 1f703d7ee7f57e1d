//! Reading one matrix of a file.

use std::io::Write;
use std::ops::Range;

use gridfiles_io::ByteOrder;
use iff_mtrx::{ChunkId, Definition, Document, Element, ElementKind, Grid, Matrix, Value};

use super::extras::{DEFINITION, entries_of, take_names};
use super::rows::records;
use super::types::dtype_of;
use super::write::start;
use crate::formats::source::Source;
use crate::model::{
    Array, Content, Contents, Context, DType, Data, Description, Detail, Error, Extras, Loss,
    Order, Request, Result, Shape, Visit, Warning, WriteOptions, blocks, describe_shape, quoted,
    visit_native, with_type,
};

/// How many matrices, or chunks, a list shows.
const LISTED: usize = 50;

pub(super) fn open<'a>(bytes: &'a [u8], cx: &Context) -> Result<Document<'a>> {
    let document = Document::parse_with(bytes, cx.limits())?;
    for warning in document.warnings() {
        match *warning {
            iff_mtrx::Warning::TrailingBytes { offset, .. }
                if is_padding(&bytes[offset as usize..]) =>
            {
                cx.warn(Warning::Mtrx(warning.clone()))
            }
            iff_mtrx::Warning::LongBody { extra: count, .. }
            | iff_mtrx::Warning::TrailingBytes { count, .. } => {
                cx.require_lossy_to_drop(Loss::Surplus { count })?
            }
            iff_mtrx::Warning::NestedMatrix { offset, .. } => {
                cx.require_lossy_to_drop(Loss::NestedMatrix { offset })?
            }
            iff_mtrx::Warning::ReservedChunk { id } if cx.is_conversion() => {
                cx.require_lossy_to_drop(Loss::ReservedChunk { id })?
            }
            _ => cx.warn(Warning::Mtrx(warning.clone())),
        }
    }
    Ok(document)
}

/// Transfers such as XMODEM fill their last block with zeros or with Ctrl-Z.
fn is_padding(bytes: &[u8]) -> bool {
    bytes.iter().all(|byte| matches!(byte, 0 | 0x1A))
}

fn chosen<'d, 'a>(document: &'d Document<'a>, cx: &Context) -> Result<&'d Matrix<'a>> {
    let matrices = document.matrices();
    let matrix = match (cx.options().item, matrices) {
        (Some(index), _) => matrices.get(index),
        (None, [only]) => Some(only),
        (None, _) => None,
    };
    matrix.ok_or_else(|| Error::Item {
        count: matrices.len(),
        items: listed(matrices.iter().enumerate().map(describe_item)),
    })
}

fn describe_item((index, matrix): (usize, &Matrix<'_>)) -> String {
    let (shape, inner) = matrix.definition().unnest();
    let inner = match inner {
        Definition::Element(element_type) => element_type.to_string(),
        _ => "structure".to_owned(),
    };
    let mut line = format!("{index}: {inner} {}", describe_shape(&shape));
    let chunk = matrix
        .chunks()
        .iter()
        .find(|chunk| chunk.id() == ChunkId::NAME);
    if let Some(name) = chunk.and_then(|chunk| chunk.text()) {
        line.extend([" ", &quoted(&name)]);
    }
    line
}

fn listed(lines: impl ExactSizeIterator<Item = String>) -> Vec<String> {
    let more = lines.len().saturating_sub(LISTED);
    let mut listed: Vec<String> = lines.take(LISTED).collect();
    if more > 0 {
        listed.push(format!("and {more} more"));
    }
    listed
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

impl<'a> Source<'a> for Document<'a> {
    fn describe(&self, cx: &Context) -> Result<Description> {
        let matrix = match chosen(self, cx) {
            Err(Error::Item { count, items }) if cx.options().item.is_none() => {
                let mut description = Description::new(Contents::Several {
                    items: count as u64,
                });
                description.add("matrices", Detail::Lines(items));
                return Ok(description);
            }
            matrix => matrix?,
        };
        let (shape, inner) = matrix.definition().unnest();
        let number = match inner {
            Definition::Element(element_type) => dtype_of(*element_type),
            _ => None,
        };
        let dtype = number.unwrap_or_else(|| DType::record(inner.body_len()));
        let mut description = Description::of_array(dtype, &shape);
        let tree = matrix.definition().to_string();
        description.add(
            "definition",
            Detail::Lines(tree.lines().map(str::to_owned).collect()),
        );
        let header = matrix.header();
        if !header.chunks().is_empty() {
            let chunks = header.chunks().iter().map(|chunk| match chunk.text() {
                Some(text) => format!("{}: {text}", chunk.id()),
                None => format!("{}: {} bytes", chunk.id(), chunk.data().len()),
            });
            description.add("chunks", Detail::Lines(listed(chunks)));
        }
        Ok(description)
    }

    fn validate(&self, cx: &Context) -> Result {
        match cx.options().item {
            Some(_) => Ok(chosen(self, cx)?.validate()?),
            None => Ok(Document::validate(self)?),
        }
    }

    fn data(self: Box<Self>, request: &Request, cx: &Context) -> Result<Data<'a>> {
        let matrix = chosen(&self, cx)?;
        let mut chunks = matrix.header().chunks().to_vec();
        let mut extras = Extras::default();
        let grid = matrix.root().grid().ok();
        let content = match grid.and_then(|grid| as_array(grid, request)) {
            Some(array) => {
                if let [_, columns] = array.shape[..] {
                    extras.column_names =
                        take_names(&mut chunks, columns).iter().flatten().collect();
                }
                Content::Array(array)
            }
            None => Content::Records(records(matrix, &mut chunks, cx)),
        };
        extras.entries = entries_of(&chunks);
        if has_limits(matrix.definition()) {
            extras
                .entries
                .insert(DEFINITION.to_owned(), matrix.definition().to_string());
        }
        Ok(Data { content, extras })
    }

    /// The definition, with its packing and its limits, stays as it is.
    fn copy(&self, out: &mut dyn Write, _: &WriteOptions, cx: &Context) -> Option<Result> {
        Some(chosen(self, cx).and_then(|matrix| copy_matrix(matrix, out, cx)))
    }
}

fn copy_matrix(matrix: &Matrix<'_>, out: &mut dyn Write, cx: &Context) -> Result {
    matrix.validate()?;
    let mut writer = start(out, &matrix.header(), cx)?;
    writer.write_bytes(matrix.as_bytes())?;
    writer.finish()?;
    Ok(())
}

/// Raw elements are an array of records, unless cells are wanted, which show them in hexadecimal.
fn as_array<'a>(grid: Grid<'a>, request: &Request) -> Option<Array<'a>> {
    let element_type = grid.element_type();
    let shape = grid.dims().to_vec();
    let order = Order::RowMajor;
    if let Some(dtype) = dtype_of(element_type) {
        return with_type!(dtype, T in primitives => match grid.values::<T>() {
            Ok(plain) => Array::from_bytes(dtype, shape, order, plain.as_bytes(), ByteOrder::Big),
            Err(_) => Array::from_blocks(dtype, shape, order, move |range, visit| {
                unpack::<T>(&grid, range, visit)
            }),
        });
    }
    if element_type.kind() != ElementKind::Raw || request.prefers(Shape::Records) {
        return None;
    }
    let dtype = DType::record(Definition::from(element_type).body_len());
    Some(Array::from_blocks(
        dtype,
        shape,
        order,
        move |range, visit| read_raw(&grid, dtype, range, visit),
    ))
}

fn unpack<T: Element>(grid: &Grid<'_>, range: Range<u64>, visit: Visit<'_>) -> Result {
    let mut values = Vec::new();
    for block in blocks(range, size_of::<T>() as u64) {
        values.resize((block.end - block.start) as usize, T::zeroed());
        grid.copy_range(block.start, &mut values)?;
        visit_native(&mut values, visit)?;
    }
    Ok(())
}

fn read_raw(grid: &Grid<'_>, dtype: DType, range: Range<u64>, visit: Visit<'_>) -> Result {
    for block in blocks(range, dtype.size()) {
        let mut bytes = Vec::new();
        for index in block {
            if let Value::Raw(raw) = grid.get(index)? {
                bytes.extend(raw);
            }
        }
        visit(&bytes)?;
    }
    Ok(())
}
