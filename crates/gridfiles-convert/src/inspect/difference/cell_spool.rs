//! Keeps the cells of records for a later pass.

use crate::model::{Array, Cell, Context, DType, Number, Order, Result, ValueSpool};
use crate::transform::Puller;

/// A block on disk is read whole for one row of it, so blocks are small.
const BLOCK_BYTES: usize = 1 << 16;
/// A number's code is the index of its type.
const TEXT_CODE: u8 = u8::MAX;

/// Spools cells, each as a code and its bytes.
#[derive(Default)]
pub(super) struct CellSpool {
    blocks: ValueSpool,
    block: Vec<u8>,
}

impl CellSpool {
    pub(super) fn len(&self) -> u64 {
        self.blocks.len() + self.block.len() as u64
    }

    pub(super) fn push(&mut self, cell: &Cell, cx: &Context) -> Result {
        if let &Cell::Number(number, dtype) = cell
            && let Some(code) = DType::numbers().position(|known| known == dtype)
        {
            self.block.push(code as u8);
            Number::encode(dtype, &[number], &mut self.block);
        } else {
            let text = cell.to_text();
            self.block.push(TEXT_CODE);
            self.block.extend((text.len() as u64).to_le_bytes());
            self.block.extend(text.bytes());
        }
        self.flush_if_full(cx)
    }

    /// Adds bytes that came from another spool.
    pub(super) fn push_bytes(&mut self, bytes: &[u8], cx: &Context) -> Result {
        self.block.extend_from_slice(bytes);
        self.flush_if_full(cx)
    }

    fn flush_if_full(&mut self, cx: &Context) -> Result {
        if self.block.len() >= BLOCK_BYTES {
            self.blocks.push(DType::UInt8, &self.block, cx)?;
            self.block.clear();
        }
        Ok(())
    }

    pub(super) fn finish(mut self, cx: &Context) -> Result<Array<'static>> {
        self.blocks.push(DType::UInt8, &self.block, cx)?;
        let shape = vec![self.blocks.len()];
        Ok(self.blocks.into_array(DType::UInt8, shape, Order::RowMajor))
    }
}

pub(super) fn read_cell(spool: &mut Puller<'_>) -> Result<Cell> {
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
