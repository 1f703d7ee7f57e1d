//! `GraphFile`, which keeps a file's bytes together with the view of them.

use std::fmt;
use std::path::Path;

use gridfiles_io::support::read_file;
use self_cell::self_cell;

use crate::{Error, FileBytes, Graph, Hints, IdWidth, Limits, Version, data_path, has_signature};

/// Reads and parses the file at `path`. If that is the index of a pair, it reads both files.
///
/// ```
/// # let directory = tempfile::tempdir()?;
/// # let path = directory.path().join("links.mgs");
/// mgs::save(&path, &mgs::Header::new(2), &vec![vec![2u32], vec![]])?;
///
/// let file = mgs::open(&path)?;
/// assert_eq!(file.graph().edge_count()?, 1);
/// # Ok::<(), mgs::Error>(())
/// ```
///
/// # Errors
///
/// Fails with [`Error::File`] if the file cannot be read, or is not valid.
pub fn open(path: impl AsRef<Path>) -> Result<GraphFile, Error> {
    open_with(path, Limits::default())
}

/// Like [`open`], under other limits.
pub fn open_with(path: impl AsRef<Path>, limits: Limits) -> Result<GraphFile, Error> {
    let path = path.as_ref();
    Error::in_file(path, || load(path, limits))
}

/// [`save`](crate::save) writes any version to any path, so the content counts for more than the name.
fn load(path: &Path, limits: Limits) -> Result<GraphFile, Error> {
    let bytes = read_file(path, 0, limits)?;
    let data_path = data_path(path);
    let is_named_index = path
        .extension()
        .unwrap_or_default()
        .eq_ignore_ascii_case("index");
    let has_partner = data_path != path && data_path.exists();
    let is_pair = if has_signature(&bytes) {
        // A pair's first numbers may look like a signature by chance.
        let is_single =
            || Graph::parse_with(&bytes, limits).is_ok_and(|graph| graph.validate().is_ok());
        is_named_index && has_partner && !is_single()
    } else {
        is_named_index || has_partner
    };
    if !is_pair {
        return GraphFile::new(bytes, limits);
    }
    let data = Error::in_file(&data_path, || Ok(read_file(&data_path, 0, limits)?))?;
    let mut hints = Hints::default();
    if bytes.is_empty() && data.is_empty() {
        // A graph without vertices is the same in every layout.
        hints.version = Some(Version::V2);
        hints.id_width = IdWidth::new(1);
    }
    let parsed = Parsed::try_new(vec![bytes, data], |files| {
        Graph::parse_pair(&files[0], &files[1], hints, limits)
    });
    parsed.map(GraphFile)
}

/// One file, or the two of a pair.
type Files = Vec<FileBytes>;

self_cell!(
    struct Parsed {
        owner: Files,
        #[covariant]
        dependent: Graph,
    }
);

/// An opened file, from [`open`]. It owns its bytes, so it can be returned and kept.
pub struct GraphFile(Parsed);

impl GraphFile {
    /// Parses the `bytes` of a single file, which may be mapped.
    pub fn new(bytes: FileBytes, limits: Limits) -> Result<Self, Error> {
        Parsed::try_new(vec![bytes], |files| Graph::parse_with(&files[0], limits)).map(Self)
    }

    /// The view of the file.
    pub fn graph(&self) -> &Graph<'_> {
        self.0.borrow_dependent()
    }
}

impl fmt::Debug for GraphFile {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("GraphFile").field(self.graph()).finish()
    }
}
