//! An array that stays in its file, and gives any part of itself.
//!
//! A binary file's own [`Lookup`] is kept open. If the options change its values, as `dtype` does, a
//! transform has to do that, and those cannot be shared among threads. So they are set up again for
//! each request. Any other input is decoded into memory once.

use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use gridfiles_detect::Format;
use gridfiles_io::ByteOrder;
use gridfiles_io::support::{saturating_product, zeroed_vec};
use self_cell::self_cell;

use super::bands::StoredTriangle;
use super::get_or_make;
use super::{Array, DataFile, array_for_memory, open_with};
use crate::model::{
    self, Content, Context, DType, Lookup, Losses, Order, Pick, ReadOptions, Result, Unsuitable,
    Warning,
};
use crate::plan::select;
use crate::transform::{Taken, bytes_in_order, take};

/// Rows of distances that take so many bytes are read from the file, and not through its mapping.
const BAND_BYTES: u64 = 1 << 20;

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
    let path = path.as_ref();
    LazyArray::new(
        open_with(path, options)?,
        options.mapper.map(|_| path.to_owned()),
    )
}

impl DataFile {
    /// Like [`open_array`], for a file that is open already.
    pub fn into_lazy_array(self) -> Result<LazyArray> {
        let path = self.mapped_path.clone();
        LazyArray::new(self, path)
    }
}

impl LazyArray {
    fn new(file: DataFile, mapped_path: Option<PathBuf>) -> Result<Self> {
        let has_parts = file.can_be_plain() && {
            let input = file.input();
            let source = input.open(&input.context(Losses::Describing))?;
            !source.is_decoded_whole()
        };
        let array = LazyArray {
            file: Arc::new(file),
            mapped_path,
            has_parts,
            was_read: AtomicBool::new(false),
            opened: OnceLock::new(),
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
pub struct LazyArray {
    file: Arc<DataFile>,
    mapped_path: Option<PathBuf>,
    /// Whether a part can be read without the rest.
    has_parts: bool,
    was_read: AtomicBool,
    opened: OnceLock<OpenedFile>,
}

self_cell!(
    struct OpenedFile {
        owner: Arc<DataFile>,
        #[covariant]
        dependent: Opened,
    }
);

struct Opened<'a> {
    facts: Facts,
    /// There is none if the options change the file's own elements.
    lookup: Option<Arc<dyn Lookup + 'a>>,
    triangle: Option<StoredTriangle>,
}

/// All that is known of the array but its elements.
pub(crate) struct Facts {
    pub(crate) dtype: DType,
    pub(crate) shape: Vec<u64>,
    pub(crate) order: Order,

    pub(crate) warnings: Vec<Warning>,
    expands: bool,
    labels: Vec<String>,
    /// A copy, as an appender may cut it off the file.
    metadata: Vec<u8>,
}

impl LazyArray {
    /// The type of the elements.
    pub fn dtype(&self) -> Result<DType> {
        Ok(self.facts()?.dtype)
    }

    /// The dimensions.
    pub fn shape(&self) -> Result<&[u64]> {
        Ok(&self.facts()?.shape)
    }

    /// The order of the elements in a part.
    pub fn order(&self) -> Result<Order> {
        Ok(self.facts()?.order)
    }

    /// A name for each index of the first dimension, from the options or from the file. May be empty.
    pub fn labels(&self) -> Result<&[String]> {
        Ok(&self.facts()?.labels)
    }

    /// The bytes that follow the data of a RawArray. They are empty for other formats.
    pub fn metadata(&self) -> Result<&[u8]> {
        Ok(&self.facts()?.metadata)
    }

    /// What is odd about the file.
    pub fn warnings(&self) -> Result<&[Warning]> {
        Ok(&self.facts()?.warnings)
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
        let opened = self.opened()?;
        let facts = &opened.facts;
        let picks = for_each_axis(picks, &facts.shape)?;
        let axes = picks.iter().zip(&facts.shape);
        let shape: Vec<u64> = axes.map(|(pick, &dim)| pick.len(dim)).collect();
        let len = saturating_product(&shape);
        let size = facts.dtype.size();
        if facts.expands {
            self.file
                .check_expansion("the dense array", len.saturating_mul(size))?;
        }

        let is_band = picks.iter().all(|pick| pick.step() == Some(1))
            && shape.last() == facts.shape.last()
            && shape != facts.shape;
        // A mapping is only worth its page faults if it is used again, for other short requests.
        let is_first = !self.was_read.swap(true, Ordering::Relaxed);
        let avoids_mapping = is_band && (is_first || len.saturating_mul(size) >= BAND_BYTES);
        let triangle = opened.triangle.as_ref().filter(|_| avoids_mapping);
        let Some(lookup) = opened.lookup.as_ref().filter(|_| triangle.is_none()) else {
            return self.take_through_transforms(picks, shape, triangle);
        };
        let taken = Taken::new(&facts.shape, facts.order, picks)?;
        let mut bytes = zeroed_vec(len.saturating_mul(size))?;
        for part in Taken::parts(0..len, facts.dtype) {
            let out = &mut bytes[(part.start * size) as usize..(part.end * size) as usize];
            lookup.gather(&taken.runs(part), out)?;
        }
        Ok(Array::of_little_endian(facts.dtype, &shape, bytes).with_order(facts.order))
    }

    fn take_through_transforms(
        &self,
        picks: Vec<Pick>,
        shape: Vec<u64>,
        triangle: Option<&StoredTriangle>,
    ) -> Result<Array<'static>> {
        let (mut data, cx) = self.file.input().read_array()?;
        if let (Content::Array(square), Some(triangle)) = (&mut data.content, triangle) {
            *square = triangle.clone().behind(square, &cx);
        }
        let (array, _) = array_for_memory(select(data, &cx)?, &cx)?;
        // Opening has given these.
        cx.take_warnings();
        let part = take(array, picks, shape)?;
        let bytes = bytes_in_order(&part, part.order, &cx)?.into_owned();
        let array = Array::of_little_endian(part.dtype, &part.shape, bytes);
        Ok(array
            .with_order(part.order)
            .with_warnings(cx.take_warnings()))
    }

    pub(crate) fn facts(&self) -> Result<&Facts> {
        Ok(&self.opened()?.facts)
    }

    fn opened(&self) -> Result<&Opened<'_>> {
        let open = || OpenedFile::try_new(Arc::clone(&self.file), |file| self.open(file));
        Ok(get_or_make(&self.opened, open)?.borrow_dependent())
    }

    fn open<'a>(&self, file: &'a DataFile) -> Result<Opened<'a>> {
        let (data, cx) = file.input().read_array()?;
        let triangle = match (&self.mapped_path, &data.content) {
            (Some(path), Content::Array(square)) => StoredTriangle::of(square, file, path)?,
            _ => None,
        };
        let (mut array, extras) = array_for_memory(select(data, &cx)?, &cx)?;
        if !self.has_parts && array.as_bytes().is_none() {
            array = decoded(&array, &cx)?;
        }
        let facts = Facts {
            dtype: array.dtype,
            shape: array.shape.clone(),
            order: array.order,
            expands: array.expands,

            labels: extras.row_labels.unwrap_or_default(),
            metadata: extras.metadata.to_vec(),
            warnings: cx.take_warnings(),
        };
        Ok(Opened {
            facts,
            lookup: array.into_lookup(),
            triangle,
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
