//! The upper triangle of a square that comes in blocks, none of which sees its mirror image.
//!
//! Each block has its own `SymmetryCheck`, with the same hash in every process. The sums of all
//! the blocks cancel out if the square is symmetric.

use std::hash::BuildHasherDefault;

use gridfiles_io::support::SymmetryCheck;
use twox_hash::XxHash64;

use crate::model::{Context, DType, FirstLoss, Loss, Number, Result};
use crate::transform::condensed_position;

/// One block's share of a sum of hashes, which is zero for a whole square that is symmetric.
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
    symmetry: SymmetryCheck<BuildHasherDefault<XxHash64>>,
    numbers: Vec<Number>,
    diagonal: FirstLoss,
}

impl Triangle {
    pub(super) fn new(points: u64, dtype: DType) -> Self {
        Self {
            points,
            dtype,
            symmetry: SymmetryCheck::default(),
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
            self.symmetry.add(row, column, value.canonical_bits());
            if row == column && !value.is_zero() {
                self.diagonal.require_lossy(cx, || Loss::Diagonal {
                    row,
                    found: value.to_text(self.dtype),
                })?;
            }
        }
        Ok(())
    }

    pub(super) fn finish(self) -> Asymmetry {
        Asymmetry(self.symmetry.sum)
    }
}
