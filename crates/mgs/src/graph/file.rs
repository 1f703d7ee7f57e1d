//! `GraphFile`, which keeps a file's bytes together with the view of them.

use std::fmt;
use std::path::Path;

use gridfiles_io::support::read_file;
use self_cell::self_cell;

use crate::{Error, FileBytes, Graph, Limits, data_path};

/// Reads and parses the file at `path`, or the pair if that ends in `.index`. An error of I/O names
/// the path.
pub fn open(path: impl AsRef<Path>) -> Result<GraphFile, Error> {
    let path = path.as_ref();
    let limits = Limits::default();
    let bytes = read_file(path, limits)?;
    let extension = path.extension().unwrap_or_default();
    if !extension.eq_ignore_ascii_case("index") {
        return GraphFile::new(bytes, limits);
    }
    let files = vec![bytes, read_file(&data_path(path), limits)?];
    Parsed::try_new(files, |files| Graph::parse_pair(&files[0], &files[1])).map(GraphFile)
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
