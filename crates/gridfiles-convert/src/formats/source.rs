//! What every readable format provides.

use std::io::Write;

use gridfiles_detect::Format;
use gridfiles_io::support::Watch;

use super::ids::Ids;
use crate::model::{
    Context, Data, Description, Edges, Request, Result, TableLayout, Unsuitable, WriteOptions,
};

/// The bytes that a source is opened on.
#[derive(Clone, Copy)]
pub(crate) struct Origin<'a> {
    pub(crate) format: Format,
    /// The format that the file's extension names, if it does. Bytes without a name count as having
    /// the extension of the format that they were said to have.
    pub(crate) extension: Option<Format>,
    pub(crate) bytes: &'a [u8],
    /// Whether `bytes` are only the first lines of a text.
    pub(crate) is_start_only: bool,
    /// The second file, for a format that has two.
    pub(crate) partner: &'a [u8],
    /// The file that `bytes` are mapped from.
    pub(crate) watch: Option<&'a Watch>,
    /// How a table was written, if its side file says so.
    pub(crate) table: Option<TableLayout>,
}

/// An opened file.
pub(crate) trait Source<'a> {
    fn describe(&self, cx: &Context) -> Result<Description>;

    /// Reads all that opening has not, and fails at the first fault. By default, opening has checked it all.
    fn validate(&self, _cx: &Context) -> Result {
        Ok(())
    }

    /// The data in a neutral shape: if there is a choice, in one that `request` asks for.
    fn data(self: Box<Self>, request: &Request, cx: &Context) -> Result<Data<'a>>;

    /// The ids that this file's vertices can have, if that differs from its format's usual ones.
    fn ids(&self) -> Option<Ids> {
        None
    }

    /// Writes the file again in its own format, where a neutral shape would lose something of it.
    fn copy(&self, _out: &mut dyn Write, _options: &WriteOptions, _cx: &Context) -> Option<Result> {
        None
    }

    /// Returns true if reading any element of a binary array decodes them all.
    fn is_decoded_whole(&self) -> bool {
        false
    }

    /// The lists of a graph whose format lets them be read where they are stored.
    fn lists(&self) -> Result<&dyn StoredLists<'a>> {
        Err(Unsuitable::NoLists.into())
    }
}

/// The ways to read some of a graph's lists without the others.
pub(crate) trait StoredLists<'a> {
    /// Random access to them. Building it may take a pass.
    fn index(&self) -> Result<Box<dyn ListIndex + 'a>>;

    /// Splits the graph into at most `count` parts, or else into parts of a handy size.
    fn split(&self, count: Option<usize>) -> Result<Vec<Vec<u8>>>;

    /// The edges of a part, as they are stored.
    fn edges_in(&self, part: &[u8], cx: &Context) -> Result<Edges>;
}

/// The lists of a graph, which any thread can read in any order.
pub(crate) trait ListIndex: Send + Sync {
    /// Gives the ids of the neighbours of each vertex in `ids`, in one or more parts, with its index there.
    /// An undirected edge counts from both ends.
    fn visit_lists(&self, ids: &[u64], visit: &mut dyn FnMut(usize, &[u64]) -> Result) -> Result;
}
