//! Where names are kept, and how a node is found by its name.
//!
//! A name is a span of the file's text, so parsing copies none.

use std::borrow::Cow;
use std::hash::BuildHasher;
use std::num::NonZeroU64;

use foldhash::fast::RandomState;
use indexmap::IndexMap;
use indexmap::map::raw_entry_v1::{RawEntryApiV1, RawEntryMut};

use crate::{Error, NodeId};

const LEN_BITS: u32 = 16;

/// Where a name is in [`Strings`]: its start above its length, which is 1 to 512 bytes.
#[derive(Clone, Copy)]
pub(crate) struct Span(NonZeroU64);

impl Span {
    #[inline]
    pub(crate) fn new(start: usize, len: usize) -> Self {
        Self(NonZeroU64::new((start as u64) << LEN_BITS | len as u64).unwrap_or(NonZeroU64::MIN))
    }
}

/// The file's text, and after it the names that were added in code.
#[derive(Clone, Default)]
pub(crate) struct Strings<'a> {
    pub(crate) file: Cow<'a, str>,
    pub(crate) added: String,
}

impl Strings<'_> {
    #[inline]
    pub(crate) fn get(&self, Span(span): Span) -> &str {
        let start = (span.get() >> LEN_BITS) as usize;
        let len = (span.get() % (1 << LEN_BITS)) as usize;
        match start.checked_sub(self.file.len()) {
            None => &self.file[start..start + len],
            Some(start) => &self.added[start..start + len],
        }
    }

    pub(crate) fn add(&mut self, name: &str) -> Span {
        let span = Span::new(self.len(), name.len());
        self.added.push_str(name);
        span
    }

    pub(crate) fn len(&self) -> usize {
        self.file.len() + self.added.len()
    }
}

/// The names of the nodes, in order of their ids.
#[derive(Clone, Default)]
pub(crate) struct Nodes {
    /// A span has no hash without its text, so the map has no hasher of its own.
    names: IndexMap<Span, (), ()>,
    hasher: RandomState,
}

impl Nodes {
    pub(crate) fn with_capacity(nodes: usize) -> Self {
        Self {
            names: IndexMap::with_capacity_and_hasher(nodes, ()),
            hasher: RandomState::default(),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.names.len()
    }

    pub(crate) fn spans(
        &self,
    ) -> impl ExactSizeIterator<Item = Span> + DoubleEndedIterator + Clone {
        self.names.keys().copied()
    }

    #[inline]
    pub(crate) fn find(&self, name: &[u8], strings: &Strings<'_>) -> Option<NodeId> {
        let hash = self.hasher.hash_one(name);
        let entries = self.names.raw_entry_v1();
        let index = entries.index_from_hash(hash, |&span| strings.get(span).as_bytes() == name)?;
        Some(NodeId(index as u32))
    }

    /// Adds a node whose name no other has.
    pub(crate) fn add(&mut self, name: Span, strings: &Strings<'_>) -> Result<NodeId, Error> {
        if self.len() >= u32::MAX as usize {
            return Err(Error::TooLarge);
        }
        let hash = self.hasher.hash_one(strings.get(name).as_bytes());
        if let RawEntryMut::Vacant(entry) = self.names.raw_entry_mut_v1().from_hash(hash, |_| false)
        {
            entry.insert_hashed_nocheck(hash, name, ());
        }
        Ok(NodeId(self.len() as u32 - 1))
    }

    /// Gives a node a name that no other has.
    pub(crate) fn rename(
        &mut self,
        node: NodeId,
        name: Span,
        strings: &Strings<'_>,
    ) -> Result<(), Error> {
        // The new name is added at the end, and then takes the old one's place.
        self.add(name, strings)?;
        self.names.swap_remove_index(node.index());
        Ok(())
    }

    /// Removes a node. Each later one's id becomes one less.
    pub(crate) fn remove(&mut self, node: NodeId) {
        self.names.shift_remove_index(node.index());
    }

    #[inline]
    pub(crate) fn name<'s>(&self, node: NodeId, strings: &'s Strings<'_>) -> &'s str {
        strings.get(self.names.keys()[node.index()])
    }
}
