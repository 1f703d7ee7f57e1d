//! Random access to the lists of a file that stays compressed.

use mgs::CompactIndex;

use crate::formats::source::ListIndex;
use crate::model::Result;

pub(super) struct Indexed<'a> {
    index: CompactIndex<'a>,
    /// What an undirected graph lacks to list each edge from both ends, sorted.
    mirrors: Vec<(u64, u64)>,
}

impl<'a> Indexed<'a> {
    pub(super) fn new(graph: &mgs::Graph<'a>) -> Result<Self> {
        Ok(Self {
            index: graph.compact_index()?,
            mirrors: graph.missing_mirrors()?,
        })
    }
}

impl ListIndex for Indexed<'_> {
    fn visit_lists(&self, ids: &[u64], visit: &mut dyn FnMut(usize, &[u64]) -> Result) -> Result {
        let mut reader = self.index.reader()?;
        for (index, &id) in ids.iter().enumerate() {
            visit(index, reader.neighbors(id)?)?;
            let later = &self.mirrors[self.mirrors.partition_point(|mirror| mirror.0 < id)..];
            for mirror in later.iter().take_while(|mirror| mirror.0 == id) {
                visit(index, &[mirror.1])?;
            }
        }
        Ok(())
    }
}
