//! Reading a whole array in the order that a sink needs.

use std::borrow::Cow;

use gridfiles_io::ByteOrder;
use gridfiles_io::support::zeroed_vec;

use super::transpose::transposed;
use crate::model::{Array, Context, DType, Order, Result, Visit, filling};

/// A sparse source may search for the start of each range, so a [`Puller`] asks for large ones.
const PULLED_BYTES: u64 = 32 << 20;
/// Plain bytes need no search, and a small range stays in the cache.
const PULLED_PLAIN_BYTES: u64 = 256 << 10;

fn in_order<'a>(array: &Array<'a>, order: Order, cx: &Context) -> Result<Array<'a>> {
    if array.is_in(order) {
        Ok(array.clone())
    } else {
        transposed(array, cx)
    }
}

/// Reads every element in `order`, transposing if that is not the array's own.
pub(crate) fn read_in_order(
    array: &Array<'_>,
    order: Order,
    cx: &Context,
    visit: Visit<'_>,
) -> Result {
    let size = array.dtype.size();
    let total = array.len().saturating_mul(size);
    let mut done = 0;
    let mut visit = |block: &[u8]| {
        done += block.len() as u64;
        cx.report(done, total)?;
        visit(block)
    };
    in_order(array, order, cx)?.read(0..array.len(), &mut visit)
}

/// Every element in `order`, as little-endian bytes. They are borrowed if they are stored so.
pub(crate) fn bytes_in_order<'r>(
    array: &'r Array<'_>,
    order: Order,
    cx: &Context,
) -> Result<Cow<'r, [u8]>> {
    if let Some((bytes, ByteOrder::Little)) = array.as_bytes()
        && array.is_in(order)
        && array.dtype != DType::Bool
    {
        return Ok(bytes.into());
    }
    let mut bytes = zeroed_vec(array.len().saturating_mul(array.dtype.size()))?;
    read_in_order(array, order, cx, &mut filling(&mut bytes))?;
    Ok(bytes.into())
}

/// Gives an array's elements as they are asked for, so that it can be read beside another.
pub(crate) struct Puller<'a> {
    array: Array<'a>,
    /// The next position to read, what has been read, and how much of that has been given.
    position: u64,
    buffer: Vec<u8>,
    given: usize,
}

impl<'a> Puller<'a> {
    pub(crate) fn new(array: &Array<'a>, order: Order, cx: &Context) -> Result<Self> {
        Ok(Self {
            array: in_order(array, order, cx)?,
            position: 0,
            buffer: Vec::new(),
            given: 0,
        })
    }

    /// Fills `out` with the next elements, which must be there.
    pub(crate) fn fill(&mut self, mut out: &mut [u8]) -> Result {
        while !out.is_empty() {
            if self.given == self.buffer.len() {
                self.refill()?;
            }
            let len = out.len().min(self.buffer.len() - self.given);
            let part;
            (part, out) = out.split_at_mut(len);
            part.copy_from_slice(&self.buffer[self.given..][..len]);
            self.given += len;
        }
        Ok(())
    }

    fn refill(&mut self) -> Result {
        let start = self.position;
        let bytes = match self.array.as_bytes() {
            Some(_) => PULLED_PLAIN_BYTES,
            None => PULLED_BYTES,
        };
        let step = (bytes / self.array.dtype.size()).max(1);
        self.position = start.saturating_add(step).min(self.array.len());
        assert!(
            start < self.position,
            "no more elements are asked for than there are"
        );
        self.buffer.clear();
        self.given = 0;
        self.array.read(start..self.position, &mut |block| {
            self.buffer.extend_from_slice(block);
            Ok(())
        })
    }
}
