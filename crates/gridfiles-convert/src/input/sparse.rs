//! A file's values as a sparse matrix in memory.

use std::io;

use gridfiles_io::support::{empty_vec, release_pages, saturating_product, zeroed_vec};

use super::stored::if_intact;
use super::{Array, DataFile, array_for_memory};
use crate::model::{self, Content, Context, DType, Result, Unsuitable, VERTEX_BYTES, Warning};
use crate::plan::select;
use crate::transform::{cast_array, for_each_row_part};

/// A mapped input's pages are let go after so many entries.
const RELEASED_ENTRIES: usize = 1 << 20;

/// A matrix as compressed sparse rows, from [`DataFile::sparse_matrix`]. Each row is sorted, and has no
/// column twice.
#[derive(Debug)]
#[non_exhaustive]
pub struct SparseMatrix {
    /// Where each row's entries start, and then where the last one's end.
    pub offsets: Vec<u64>,
    /// The column of each entry.
    pub indices: ColumnIndices,
    /// The value of each entry.
    pub values: Array<'static>,
    /// The number of columns.
    pub columns: u64,
    /// What is odd about the file.
    pub warnings: Vec<Warning>,
}

/// The columns of a matrix's entries, in the narrower of two types if that holds them.
#[derive(Debug)]
pub enum ColumnIndices {
    /// For fewer than 2^31 columns.
    Narrow(Vec<i32>),
    /// For more.
    Wide(Vec<i64>),
}

impl DataFile {
    /// Reads the stored entries, or those of a dense array that are not zero. There is a row for each
    /// index of the first dimension, with the other dimensions side by side. Edges without weights give `float64` ones.
    pub fn sparse_matrix(&self) -> Result<SparseMatrix> {
        if_intact(&self.files, || self.read_sparse_matrix())
    }

    fn read_sparse_matrix(&self) -> Result<SparseMatrix> {
        let (mut data, cx) = self.input().for_values().read_array()?;
        // A sparse matrix keeps an edge of weight 0, which a dense one would lose.
        let mut is_pattern = false;
        if let Content::Graph(graph) = &mut data.content {
            graph.keeps_zeros = true;
            is_pattern = graph.weight_type.is_none() && cx.options().dtype.is_none();
        }
        let (mut array, _) = array_for_memory(select(data, &cx)?, &cx)?;
        if is_pattern {
            // In a small type, the product of two such matrices would wrap around.
            array = cast_array(array, DType::Float64, &cx)?;
        }
        array.dtype.require_numbers()?;
        let (&rows, other_dims) = array.shape.split_first().unwrap_or((&1, &[]));
        let columns = saturating_product(other_dims);
        if i64::try_from(columns).is_err() {
            return Err(Unsuitable::TooLarge { shape: array.shape }.into());
        }
        cx.check_expansion("the list of rows", rows, VERTEX_BYTES)?;

        let mut collector = Collector {
            file: self,
            columns,
            offsets: zeroed_vec(rows + 1)?,
            values: Vec::new(),
        };
        let indices = if i32::try_from(columns).is_ok() {
            ColumnIndices::Narrow(collector.collect(&array, &cx, |column| column as i32)?)
        } else {
            ColumnIndices::Wide(collector.collect(&array, &cx, |column| column as i64)?)
        };
        Ok(SparseMatrix {
            offsets: collector.offsets,
            indices,
            values: Array::vector(array.dtype, collector.values),
            columns,
            warnings: cx.take_warnings(),
        })
    }
}

struct Collector<'f> {
    file: &'f DataFile,
    columns: u64,
    offsets: Vec<u64>,
    values: Vec<u8>,
}

impl Collector<'_> {
    /// Fills the offsets and the values, and returns the columns.
    fn collect<I>(
        &mut self,
        array: &model::Array<'_>,
        cx: &Context,
        narrow: impl Fn(u64) -> I,
    ) -> Result<Vec<I>> {
        let expected = array.entry_count.unwrap_or(0);
        let mut indices = empty_vec(expected)?;
        self.values = empty_vec(expected.saturating_mul(array.dtype.size()))?;
        let mut released = 0;
        for_each_row_part(array, self.columns.into(), cx, |part| {
            indices
                .try_reserve(part.offsets.len())
                .map_err(io::Error::from)?;
            self.values
                .try_reserve(part.values.len())
                .map_err(io::Error::from)?;
            let columns = part
                .offsets
                .iter()
                .map(|&offset| part.base.wrapping_add(offset.into()));
            indices.extend(columns.map(&narrow));
            self.values.extend_from_slice(part.values);
            self.offsets[part.row as usize + 1] += part.offsets.len() as u64;
            if indices.len() - released >= RELEASED_ENTRIES {
                released = indices.len();
                release_pages(&self.file.files[0].bytes);
            }
            Ok(())
        })?;
        let mut total = 0;
        for offset in &mut self.offsets {
            total += *offset;
            *offset = total;
        }
        Ok(indices)
    }
}
