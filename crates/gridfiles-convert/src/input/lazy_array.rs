//! An array that stays in its file, and gives any part of itself.
//!
//! It keeps the source that a conversion with the same options would read, and takes each request from
//! that. An input that has no parts, such as text, is decoded into memory once.

use std::fmt;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use gridfiles_detect::Format;
use gridfiles_io::ByteOrder;
use gridfiles_io::support::saturating_product;
use self_cell::self_cell;

use super::finder::Finder;
use super::stored::{if_intact, require_intact};
use super::{Array, DataFile, array_for_memory, open_with};
use crate::model::{
    self, Context, DType, Extras, Losses, Order, Pick, ReadOptions, Result, Texts, Unsuitable,
    Warning, get_or_make,
};
use crate::plan::select;
use crate::transform::{bytes_in_order, take_bytes};

/// Opens a file as an array, of which parts can be read.
///
/// With a [mapper](ReadOptions::with_mapper), only the header of a binary file is read now, and a
/// request reads only the pages that it needs. Without one, the file is read into memory. Text, LZ4
/// and graphs are decoded once, on first use. A gzipped file is unpacked now.
///
/// ```
/// use gridfiles_convert::{Array, ReadOptions, WriteOptions, open_array};
/// # let directory = tempfile::tempdir()?;
/// # let path = directory.path().join("table.ra");
/// Array::new(&[1u8, 2, 3, 4, 5, 6], &[2, 3])?.save(&path, &WriteOptions::default())?;
///
/// let array = open_array(&path, &ReadOptions::default())?;
/// assert_eq!(array.shape()?, [2, 3]);
/// let part = array.take(&[1.into(), vec![2, 0].into()])?;
/// assert_eq!(part.to_vec::<u8>()?, [6, 4]);
/// # Ok::<(), gridfiles_convert::Error>(())
/// ```
///
/// # Errors
///
/// Fails if the file cannot be opened, or if a binary file's header is damaged.
pub fn open_array(path: impl AsRef<Path>, options: &ReadOptions) -> Result<LazyArray> {
    open_with(path, options)?.into_lazy_array()
}

impl DataFile {
    /// Like [`open_array`], for a file that is open already.
    pub fn into_lazy_array(self) -> Result<LazyArray> {
        let has_parts = self.can_be_plain() && {
            let input = self.input();
            let source = input.open(&input.context(Losses::Describing))?;
            !source.is_decoded_whole()
        };
        let array = LazyArray {
            file: Arc::new(self),
            has_parts,
            opened: OnceLock::new(),
            restored: OnceLock::new(),
        };
        if has_parts {
            array.opened()?;
        }
        Ok(array)
    }
}

/// An array from [`open_array`]. Threads can share it.
///
/// It is indexed like the [`Array`] that [`DataFile::array`] gives. Each of its methods fails if the
/// file has to be decoded first, and that fails.
///
/// It stands for the data that was opened. Replacing the file, or appending frames to it, changes nothing
/// here. If another program rewrites a mapped file, a request fails with [`Error::Changed`](crate::Error::Changed).
pub struct LazyArray {
    file: Arc<DataFile>,
    /// Whether a part can be read without the rest.
    has_parts: bool,
    opened: OnceLock<OpenedFile>,
    /// The labels of a file that has a side file.
    restored: OnceLock<Labels<'static>>,
}

/// What an array has besides its values.
struct Labels<'a> {
    rows: Finder,
    columns: Finder,
    /// Whether the columns are frames, and so have the array's labels.
    are_last: bool,
    extras: Extras<'a>,
}

impl<'a> Labels<'a> {
    fn of(extras: Extras<'a>, array: &model::Array<'_>) -> Self {
        let along = |names: &Texts, dim: Option<&u64>| {
            let fits = dim == Some(&(names.len() as u64));
            Finder::new(if fits { names.to_vec() } else { Vec::new() })
        };
        let is_like_rows = extras.column_names.is_empty() && extras.has_like_axes(array);
        let column_names = if is_like_rows {
            &extras.row_labels
        } else {
            &extras.column_names
        };
        Self {
            rows: along(
                &extras.row_labels,
                array
                    .points()
                    .as_ref()
                    .or(array.shape.first().filter(|_| extras.labels_rows_of(array))),
            ),
            columns: along(
                column_names,
                array.shape.last().filter(|_| array.shape.len() > 1),
            ),
            are_last: extras.labels_frames && array.shape.len() > 1,
            extras,
        }
    }

    fn main(&self) -> &Finder {
        if self.are_last {
            &self.columns
        } else {
            &self.rows
        }
    }
}

self_cell!(
    struct OpenedFile {
        owner: Arc<DataFile>,
        #[covariant]
        dependent: Opened,
    }
);

struct Opened<'a> {
    array: model::Array<'a>,
    /// It collects the warnings of requests.
    cx: Context,
    warnings: Vec<Warning>,
    labels: Labels<'a>,
}

impl LazyArray {
    /// The type of the elements.
    pub fn dtype(&self) -> Result<DType> {
        Ok(self.opened()?.array.dtype)
    }

    /// The dimensions.
    pub fn shape(&self) -> Result<&[u64]> {
        Ok(&self.opened()?.array.shape)
    }

    /// The order of the elements in a part.
    pub fn order(&self) -> Result<Order> {
        Ok(self.opened()?.array.order)
    }

    /// A name for each index of the dimension [`label_axis`](Self::label_axis), from the options, the file or its
    /// side file. May be empty.
    pub fn labels(&self) -> Result<&[String]> {
        Ok(&self.all_labels()?.main().names)
    }

    /// The first dimension, or the last if the labels are those of a `.ra` or `.cfl` file's frames.
    pub fn label_axis(&self) -> Result<usize> {
        Ok(if self.all_labels()?.are_last {
            self.shape()?.len().saturating_sub(1)
        } else {
            0
        })
    }

    /// The index that has this label, if there is one. Fails if several have it.
    pub fn find(&self, label: &str) -> Result<Option<u64>> {
        self.all_labels()?.main().find(label)
    }

    /// A name for each index of the first dimension, or for each point of condensed distances. May be empty.
    pub fn row_labels(&self) -> Result<&[String]> {
        Ok(&self.all_labels()?.rows.names)
    }

    /// A name for each index of the last dimension. May be empty.
    pub fn column_names(&self) -> Result<&[String]> {
        Ok(&self.all_labels()?.columns.names)
    }

    /// The bytes that follow the data of a RawArray, which for other formats are in the side file.
    pub fn metadata(&self) -> Result<&[u8]> {
        match &self.opened()?.labels.extras.metadata[..] {
            [] => Ok(&self.all_labels()?.extras.metadata),
            own => Ok(own),
        }
    }

    fn all_labels(&self) -> Result<&Labels<'_>> {
        if self.file.side_file.is_none() {
            return Ok(&self.opened()?.labels);
        }
        let read = || {
            let (data, cx) = self.file.input().read_array()?;
            let (array, extras) = array_for_memory(select(data, &cx)?, &cx)?;
            Ok(Labels::of(extras.into_owned(), &array))
        };
        get_or_make(&self.restored, || if_intact(&self.file.files, read))
    }

    /// What is odd about the file.
    pub fn warnings(&self) -> Result<&[Warning]> {
        Ok(&self.opened()?.warnings)
    }

    /// The file's format.
    pub fn format(&self) -> Format {
        self.file.format()
    }

    /// Returns true if a part can be read without decoding the whole file.
    pub fn has_parts(&self) -> bool {
        self.has_parts
    }

    /// Copies the elements at every combination of the indices, as NumPy's `ix_` does. The result has
    /// all the dimensions, and those without a pick are taken whole.
    ///
    /// # Errors
    ///
    /// Fails if an index is outside the array, or if the part of the file that is read is damaged.
    pub fn take(&self, picks: &[Pick]) -> Result<Array<'static>> {
        let Opened { array, cx, .. } = self.opened()?;
        let picks = for_each_axis(picks, &array.shape)?;
        let axes = picks.iter().zip(&array.shape);
        let shape: Vec<u64> = axes.map(|(pick, &dim)| pick.len(dim)).collect();
        let len = saturating_product(&shape);
        if array.expands {
            cx.check_expansion("the dense array", len, array.dtype.size())?;
        }
        // The mapping may have no guard, so a file that is known to be short must not be touched.
        require_intact(&self.file.files)?;
        let bytes = if_intact(&self.file.files, || take_bytes(array.clone(), picks, len));
        // Each block of a request reports its own first loss.
        let mut warnings = cx.take_warnings();
        warnings.truncate(1);
        let part = Array::of_little_endian(array.dtype, &shape, bytes?);
        Ok(part.with_order(array.order).with_warnings(warnings))
    }

    /// Copies the whole array, with its labels and its metadata.
    pub fn to_array(&self) -> Result<Array<'static>> {
        let extras = self.all_labels()?.extras.clone().into_owned();
        Ok(self.take(&[])?.with_extras(extras))
    }

    fn opened(&self) -> Result<&Opened<'_>> {
        let open = || {
            OpenedFile::try_new(Arc::clone(&self.file), |file| {
                if_intact(&file.files, || self.open(file))
            })
        };
        Ok(get_or_make(&self.opened, open)?.borrow_dependent())
    }

    fn open<'a>(&self, file: &'a DataFile) -> Result<Opened<'a>> {
        let mut input = file.input();
        if file.side_file.is_some() {
            input = input.for_values();
        }
        let (data, cx) = input.read_array()?;
        let (mut array, extras) = array_for_memory(select(data, &cx)?, &cx)?;
        let labels = Labels::of(extras, &array);
        if !self.has_parts && array.as_bytes().is_none() {
            array = decoded(&array, &cx)?;
        }
        Ok(Opened {
            array,
            warnings: cx.take_warnings(),
            cx,
            labels,
        })
    }
}

fn for_each_axis(picks: &[Pick], shape: &[u64]) -> Result<Vec<Pick>> {
    if picks.len() > shape.len() {
        return Err(Unsuitable::PickRank {
            count: picks.len(),
            rank: shape.len(),
        }
        .into());
    }
    for (axis, pick) in picks.iter().enumerate() {
        pick.check(axis, shape)?;
    }
    let mut picks = picks.to_vec();
    picks.resize(shape.len(), Pick::All);
    Ok(picks)
}

fn decoded(array: &model::Array<'_>, cx: &Context) -> Result<model::Array<'static>> {
    array.check_expansion(cx)?;
    let bytes = bytes_in_order(array, array.order, cx)?.into_owned();
    let shape = array.shape.clone();
    Ok(model::Array::from_bytes(
        array.dtype,
        shape,
        array.order,
        bytes,
        ByteOrder::Little,
    ))
}

impl fmt::Debug for LazyArray {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("LazyArray").field(&self.file).finish()
    }
}
