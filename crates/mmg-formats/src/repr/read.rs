//! Reading matrices from a stream.

use std::io::{self, Read};

use gridfiles_io::ByteOrder;

use super::header::{HEADER_LEN, SIZE_LEN};
use super::{Header, Matrix};
use crate::stream::Stream;
use crate::{Element, Error, Limits, Values};

/// Reads an `.mm-repr` file from any [`Read`], a matrix or a few values at a time.
///
/// It holds at most one matrix, and for a sparse file the table of their sizes, which comes first.
///
/// ```
/// use mmg_formats::repr::Reader;
/// # use mmg_formats::repr::{Header, Writer};
/// # let mut writer = Writer::with_sizes(Vec::new(), &Header::of::<u16>([2, 1, 4]).sparse(), vec![1, 2])?;
/// # writer.write(&[0u16, 3, 0, 0, 1, 0, 0, 2])?;
/// # let bytes = writer.finish()?;
/// # let stream = &bytes[..];
///
/// let mut reader = Reader::new(stream)?;
/// let mut entries = Vec::new();
/// while let Some(matrix) = reader.next_matrix()? {
///     entries.push(matrix.entries::<u16>()?.count());
/// }
/// reader.finish()?;
/// assert_eq!(entries, [1, 2]);
/// # Ok::<(), mmg_formats::Error>(())
/// ```
#[derive(Debug)]
pub struct Reader<R> {
    stream: Stream<R>,
    header: Header,
    /// A sparse file's size table.
    sizes: Vec<u8>,
    /// The matrices that have been read whole, and the cells that have been read of the next.
    matrices: u64,
    cells: u64,
    matrix: Vec<u8>,
    limits: Limits,
}

impl<R: Read> Reader<R> {
    /// Reads the header, and a sparse file's table of sizes.
    ///
    /// # Errors
    ///
    /// Fails if the stream is not an `.mm-repr` file or ends too soon, or if reading fails.
    pub fn new(input: R) -> Result<Self, Error> {
        Self::with_limits(input, Limits::default())
    }

    /// Like [`new`](Self::new), under other limits.
    pub fn with_limits(mut input: R, limits: Limits) -> Result<Self, Error> {
        let header = Header::read(&mut input)?;
        let mut stream = Stream::new(input, HEADER_LEN);
        let mut sizes = Vec::new();
        let needed = header.count().saturating_mul(SIZE_LEN as u64);
        if header.key_type().is_some() && !stream.copy(needed, &mut sizes)? {
            return Err(Error::Truncated {
                part: "size table",
                needed,
                found: sizes.len() as u64,
            });
        }
        Ok(Self {
            stream,
            header,
            sizes,
            matrices: 0,
            cells: 0,
            matrix: Vec::new(),
            limits,
        })
    }

    /// The header.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// The next matrix, dense or sparse, or `None` after the last.
    ///
    /// # Errors
    ///
    /// Fails if the stream ends within the matrix, or if [`read`](Self::read) has taken a part of it.
    pub fn next_matrix(&mut self) -> Result<Option<Matrix<'_>>, Error> {
        if self.matrices == self.header.count() {
            return Ok(None);
        }
        if self.cells > 0 {
            return Err(Error::Misaligned);
        }
        let offset = self.stream.offset;
        self.matrix.clear();
        if !self
            .stream
            .copy(self.bytes_left_in_matrix(), &mut self.matrix)?
        {
            return Err(self.truncated());
        }
        self.matrices += 1;
        Ok(Some(Matrix {
            header: self.header.clone(),
            index: self.matrices - 1,
            data: &self.matrix,
            offset: offset.try_into().unwrap_or(0),
            file_len: self.stream.offset.try_into().unwrap_or(usize::MAX),
            limits: self.limits,
        }))
    }

    /// Fills `out` with the next values of a dense file, across matrices if need be. Returns how many
    /// it has, which is less than `out` holds only at the end of the file.
    ///
    /// # Errors
    ///
    /// Fails if `T` is not the file's type, if the file is sparse, or if the stream ends too soon.
    pub fn read<T: Element>(&mut self, out: &mut [T]) -> Result<usize, Error> {
        self.header.element_type().require::<T>()?;
        if self.header.key_type().is_some() {
            return Err(Error::Sparse);
        }
        let cells = self.header.cells();
        let left = (self.header.count() - self.matrices).saturating_mul(cells) - self.cells;
        let count = left.min(out.len() as u64) as usize;
        if count == 0 {
            return Ok(0);
        }
        let is_filled = self.stream.fill(&mut out[..count])?;
        let done = (self.stream.offset - HEADER_LEN as u64) / size_of::<T>() as u64;
        self.matrices = done / cells;
        self.cells = done % cells;
        if !is_filled {
            return Err(self.truncated());
        }
        Ok(count)
    }

    /// Skips any matrices that are left, and checks that the stream ends with the last.
    pub fn finish(mut self) -> Result<(), Error> {
        let has_bytes = self.header.cells() > 0 || self.header.key_type().is_some();
        while has_bytes && self.matrices < self.header.count() {
            if !self
                .stream
                .copy(self.bytes_left_in_matrix(), &mut io::sink())?
            {
                return Err(self.truncated());
            }
            self.matrices += 1;
            self.cells = 0;
        }
        self.stream.require_end()
    }

    fn bytes_left_in_matrix(&self) -> u64 {
        let sizes = Values::<u64>::new(&self.sizes, ByteOrder::Little);
        let entries = match self.header.key_type() {
            Some(_) => sizes.get(self.matrices as usize).unwrap_or(0),
            None => self.header.cells() - self.cells,
        };
        entries.saturating_mul(self.header.entry_len())
    }

    fn truncated(&self) -> Error {
        Error::MissingMatrices {
            whole: self.matrices,
            declared: self.header.count(),
            offset: self.stream.offset,
        }
    }
}
