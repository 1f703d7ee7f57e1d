//! Compares records with records, or with a matrix, cell by cell.
//!
//! Cells cannot be asked for, only visited. So the second file's go to a spool, each as a code
//! and its bytes, and come back as the first file's are visited.

use super::{Difference, Tally, are_comparable};
use crate::model::{
    Array, Cell, Content, Contents, Context, DType, Number, Order, Result, ValueSpool, as_numbers,
    quoted,
};
use crate::transform::{Puller, read_in_order};

const BLOCK_BYTES: usize = 1 << 20;
/// A number's code is the index of its type.
const TEXT_CODE: u8 = u8::MAX;

pub(super) fn compare(
    sides: [&Content<'_>; 2],
    mut tally: Tally,
    cx: &Context,
) -> Result<Difference> {
    let [one, other] = sides.map(shape_of);
    let contents = sides.map(|content| match content {
        Content::Array(array) => Contents::Array {
            dtype: array.dtype,
            shape: array.shape.clone(),
        },
        _ => {
            let shape = shape_of(content);
            Contents::Table {
                rows: shape[0],
                columns: shape[1],
            }
        }
    });
    if !are_comparable(&one, &other) {
        return Ok(tally.finish(contents, false, None));
    }
    let spooled = spool(sides[1], cx)?;
    let mut theirs = Puller::new(&spooled, Order::RowMajor, cx)?;
    let columns = one.last().copied().unwrap_or(1);
    let mut position = 0;
    for_each_cell(sides[0], cx, &mut |ours| {
        let place = || format!("at [{}, {}]", position / columns, position % columns);
        match (ours, &read_cell(&mut theirs)?) {
            (&Cell::Number(a, a_type), &Cell::Number(b, b_type)) => {
                tally.add_to_norm(a);
                tally.add_numbers([(a, a_type), (b, b_type)], place);
            }
            (a, b) if text_of(a) == text_of(b) => {}
            (a, b) => tally.add_unlike(place, || [a, b].map(|cell| Some(quoted(&text_of(cell))))),
        }
        position += 1;
        Ok(())
    })?;
    Ok(tally.finish(contents, one == other, Some(position)))
}

fn shape_of(content: &Content<'_>) -> Vec<u64> {
    match content {
        Content::Array(array) => array.shape.clone(),
        Content::Records(records) => vec![records.rows, records.columns],
        Content::Graph(graph) => vec![graph.vertices.count(), graph.column_count()],
    }
}

fn text_of(cell: &Cell) -> String {
    match cell {
        Cell::Empty => String::new(),
        Cell::Number(number, dtype) => number.to_text(*dtype),
        Cell::Digits(text) | Cell::Text(text) => text.clone(),
    }
}

fn for_each_cell(
    content: &Content<'_>,
    cx: &Context,
    visit: &mut dyn FnMut(&Cell) -> Result,
) -> Result {
    match content {
        Content::Records(records) => records.for_each_cell(|_, cell| visit(cell)),
        Content::Array(array) => {
            array.dtype.require_numbers()?;
            array.check_expansion(cx)?;
            let visit_all = |numbers: &mut [Number]| {
                for &number in &*numbers {
                    visit(&Cell::Number(number, array.dtype))?;
                }
                Ok(())
            };
            read_in_order(
                array,
                Order::RowMajor,
                cx,
                &mut as_numbers(array.dtype, visit_all),
            )
        }
        Content::Graph(_) => unreachable!("graphs are compared by their edges"),
    }
}

fn spool(content: &Content<'_>, cx: &Context) -> Result<Array<'static>> {
    let mut spool = ValueSpool::new();
    let mut block = Vec::new();
    for_each_cell(content, cx, &mut |cell| {
        if let &Cell::Number(number, dtype) = cell
            && let Some(code) = DType::numbers().position(|known| known == dtype)
        {
            block.push(code as u8);
            Number::encode(dtype, &[number], &mut block);
        } else {
            let text = text_of(cell);
            block.push(TEXT_CODE);
            block.extend((text.len() as u64).to_le_bytes());
            block.extend(text.bytes());
        }
        if block.len() >= BLOCK_BYTES {
            spool.push(DType::UInt8, &std::mem::take(&mut block), cx)?;
        }
        Ok(())
    })?;
    spool.push(DType::UInt8, &block, cx)?;
    let shape = vec![spool.len()];
    Ok(spool.into_array(DType::UInt8, shape, Order::RowMajor))
}

fn read_cell(spool: &mut Puller<'_, '_>) -> Result<Cell> {
    let mut code = [0];
    spool.fill(&mut code)?;
    if let Some(dtype) = DType::numbers().nth(code[0].into()) {
        let element = &mut [0; size_of::<u128>()][..dtype.size() as usize];
        spool.fill(element)?;
        return Ok(Cell::Number(Number::read(dtype, element), dtype));
    }
    let mut len = [0; size_of::<u64>()];
    spool.fill(&mut len)?;
    let mut text = vec![0; u64::from_le_bytes(len) as usize];
    spool.fill(&mut text)?;
    Ok(Cell::Text(String::from_utf8_lossy(&text).into_owned()))
}
