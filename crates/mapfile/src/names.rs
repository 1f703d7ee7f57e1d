//! Where names are kept, and how a node is found by its name.
//!
//! A name is a span of the file's text, so parsing copies none. Nodes are found through a hash
//! table whose slots hold the first eight bytes of each name.

use std::borrow::Cow;
use std::hash::BuildHasher;
use std::num::NonZeroU64;

use foldhash::fast::RandomState;
use hashbrown::HashTable;

use crate::{Error, NodeId};

const LEN_BITS: u32 = 16;
const HEAD_LEN: usize = size_of::<u64>();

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

/// A name's first bytes are in its slot, so that finding a short name reads no other memory.
#[derive(Clone, Copy)]
struct Slot {
    head: u64,
    len: u32,
    node: NodeId,
}

/// A name to look up.
#[derive(Clone, Copy)]
pub(crate) struct Key<'a> {
    pub(crate) name: &'a [u8],
    /// The first eight bytes, little-endian, with zeros after a shorter name.
    pub(crate) head: u64,
}

impl<'a> Key<'a> {
    pub(crate) fn new(name: &'a str) -> Self {
        let name = name.as_bytes();
        let head = name
            .iter()
            .take(HEAD_LEN)
            .rev()
            .fold(0, |head, &byte| head << 8 | u64::from(byte));
        Self { name, head }
    }

    #[inline]
    fn hash(self, hasher: &RandomState) -> u64 {
        if self.name.len() <= HEAD_LEN {
            hasher.hash_one(self.head)
        } else {
            hasher.hash_one(self.name)
        }
    }
}

#[derive(Clone, Default)]
pub(crate) struct Nodes {
    pub(crate) names: Vec<Span>,
    slots: HashTable<Slot>,
    hasher: RandomState,
}

impl Nodes {
    pub(crate) fn with_capacity(nodes: usize) -> Self {
        Self {
            names: Vec::with_capacity(nodes),
            slots: HashTable::with_capacity(nodes),
            hasher: RandomState::default(),
        }
    }

    #[inline]
    pub(crate) fn find(&self, key: Key<'_>, strings: &Strings<'_>) -> Option<NodeId> {
        let is_match = |slot: &Slot| {
            (slot.head, slot.len as usize) == (key.head, key.name.len())
                && (key.name.len() <= HEAD_LEN
                    || self.name(slot.node, strings).as_bytes() == key.name)
        };
        self.slots
            .find(key.hash(&self.hasher), is_match)
            .map(|slot| slot.node)
    }

    /// Adds a node whose name no other has.
    pub(crate) fn add(&mut self, name: Span, strings: &Strings<'_>) -> Result<NodeId, Error> {
        if self.names.len() >= u32::MAX as usize {
            return Err(Error::TooLarge);
        }
        let node = NodeId(self.names.len() as u32);
        self.names.push(name);
        self.add_slot(node, strings);
        Ok(node)
    }

    /// Gives a node a name that no other has.
    pub(crate) fn rename(&mut self, node: NodeId, name: Span, strings: &Strings<'_>) {
        let hash = Key::new(self.name(node, strings)).hash(&self.hasher);
        if let Ok(slot) = self.slots.find_entry(hash, |slot| slot.node == node) {
            slot.remove();
        }
        self.names[node.index()] = name;
        self.add_slot(node, strings);
    }

    #[inline]
    fn add_slot(&mut self, node: NodeId, strings: &Strings<'_>) {
        let key = Key::new(self.name(node, strings));
        let rehash =
            |slot: &Slot| Key::new(strings.get(self.names[slot.node.index()])).hash(&self.hasher);
        let slot = Slot {
            head: key.head,
            len: key.name.len() as u32,
            node,
        };
        self.slots
            .insert_unique(key.hash(&self.hasher), slot, rehash);
    }

    #[inline]
    pub(crate) fn name<'s>(&self, node: NodeId, strings: &'s Strings<'_>) -> &'s str {
        strings.get(self.names[node.index()])
    }
}
