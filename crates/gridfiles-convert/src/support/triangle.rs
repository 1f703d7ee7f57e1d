//! The upper triangle of a square that comes in blocks, none of which sees its mirror image.
//!
//! Each cell above the diagonal adds a hash of its place and value to a sum, and each cell below
//! takes that of its mirror away. The sums of all blocks cancel out if the square is symmetric, and
//! otherwise with a chance of about 2^-64.

use std::cmp::Ordering;

use super::square::condensed_position;
use crate::model::{Context, DType, FirstLoss, Number, Result};

/// One block's share of the sum.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Asymmetry(pub u64);

impl Asymmetry {
    pub(super) fn cancels_out(blocks: &[Self]) -> bool {
        blocks
            .iter()
            .fold(0u64, |sum, block| sum.wrapping_add(block.0))
            == 0
    }
}

pub(super) struct Triangle {
    points: u64,
    dtype: DType,
    sum: u64,
    numbers: Vec<Number>,
    diagonal: FirstLoss,
}

impl Triangle {
    pub(super) fn new(points: u64, dtype: DType) -> Self {
        Self {
            points,
            dtype,
            sum: 0,
            numbers: Vec::new(),
            diagonal: FirstLoss::default(),
        }
    }

    /// Takes cells from the row-major `position` on, and gives `put` those above the diagonal, with
    /// their position in the condensed vector.
    pub(super) fn take(
        &mut self,
        mut position: u64,
        mut cells: &[u8],
        cx: &Context,
        mut put: impl FnMut(u64, &[u8]) -> Result,
    ) -> Result {
        let size = self.dtype.size();
        while !cells.is_empty() {
            let row = position / self.points;
            let column = position % self.points;
            let len = (self.points - column).min(cells.len() as u64 / size);
            let run;
            (run, cells) = cells.split_at((len * size) as usize);
            position += len;
            self.add_up(row, column, run, cx)?;

            let first_above = column.max(row + 1);
            if first_above < column + len {
                let above = &run[((first_above - column) * size) as usize..];
                put(condensed_position(self.points, row, first_above), above)?;
            }
        }
        Ok(())
    }

    fn add_up(&mut self, row: u64, first_column: u64, run: &[u8], cx: &Context) -> Result {
        Number::decode(self.dtype, run, &mut self.numbers);
        for (column, &value) in (first_column..).zip(&self.numbers) {
            let place = row.min(column) * self.points + row.max(column);
            match row.cmp(&column) {
                Ordering::Less => self.sum = self.sum.wrapping_add(hash(place, value)),
                Ordering::Greater => self.sum = self.sum.wrapping_sub(hash(place, value)),
                Ordering::Equal if value.is_zero() => {}
                Ordering::Equal => self.diagonal.require_lossy(cx, || {
                    let value = value.to_text(self.dtype);
                    format!("drop the diagonal, which has {value} in row {row}")
                })?,
            }
        }
        Ok(())
    }

    pub(super) fn finish(self) -> Asymmetry {
        Asymmetry(self.sum)
    }
}

/// The same on every machine, for both zeros, and for every NaN.
fn hash(place: u64, value: Number) -> u64 {
    let bits = match value {
        Number::Real(real) if real.is_nan() => u64::MAX,
        Number::Real(real) => (real + 0.0).to_bits(),
        whole => whole.bits() as u64,
    };
    mix(mix(place) ^ bits)
}

/// SplitMix64's finaliser.
fn mix(word: u64) -> u64 {
    let word = (word ^ word >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    let word = (word ^ word >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    word ^ word >> 31
}
