//! The checks that every writer makes on its lists.
//!
//! `ListCheck` checks their number, order and ids, and the symmetry of an undirected graph.
//! `PassChecksum` checks that two passes over a source gave the same lists.

use foldhash::quality::RandomState;
use gridfiles_io::support::SymmetryCheck;

use super::source::Source;
use crate::{Direction, Error, Header, Id};

#[derive(Debug)]
pub(super) struct ListCheck {
    vertex_count: u64,
    largest_id: u64,
    written: u64,
    symmetry: Option<SymmetryCheck<RandomState>>,
}

impl ListCheck {
    pub(super) fn new(header: &Header) -> Self {
        let symmetry = (header.direction() == Direction::Undirected).then(SymmetryCheck::default);
        Self {
            vertex_count: header.vertex_count(),
            largest_id: header.vertex_count(),
            written: 0,
            symmetry,
        }
    }

    pub(super) fn with_largest_id(self, largest_id: u64) -> Self {
        Self { largest_id, ..self }
    }

    pub(super) fn next_vertex(&self) -> u64 {
        self.written + 1
    }

    pub(super) fn require_next(&self, vertex: u64) -> Result<(), Error> {
        if vertex == self.next_vertex() {
            Ok(())
        } else {
            Err(Error::VertexOrder {
                expected: self.next_vertex(),
                found: vertex,
            })
        }
    }

    pub(super) fn require_vertex(&self, vertex: u64) -> Result<(), Error> {
        if (1..=self.largest_id).contains(&vertex) {
            Ok(())
        } else {
            Err(Error::NoSuchVertex {
                vertex,
                largest: self.largest_id,
            })
        }
    }

    pub(super) fn add<I: Id>(&mut self, children: &[I]) -> Result<(), Error> {
        if self.written == self.vertex_count {
            return Err(Error::Surplus {
                expected: self.vertex_count,
            });
        }
        for &child in children {
            self.require_vertex(child.into())?;
        }
        self.written += 1;
        if let Some(symmetry) = &mut self.symmetry {
            for &child in children {
                symmetry.add(self.written, child.into(), ());
            }
        }
        Ok(())
    }

    pub(super) fn finish(&self) -> Result<(), Error> {
        if self.written < self.vertex_count {
            return Err(Error::Missing {
                expected: self.vertex_count,
                found: self.written,
            });
        }
        if self
            .symmetry
            .as_ref()
            .is_none_or(SymmetryCheck::is_mirrored)
        {
            Ok(())
        } else {
            Err(Error::OneEnded)
        }
    }
}

/// A checksum of one pass over a source, to detect a source that changes between passes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct PassChecksum(u64);

impl PassChecksum {
    pub(super) fn require_same(self, other: Self) -> Result<(), Error> {
        if self == other {
            Ok(())
        } else {
            Err(Error::SourceChanged)
        }
    }

    fn add(self, number: u64) -> Self {
        Self((self.0.rotate_left(5) ^ number).wrapping_mul(0x9E37_79B9_7F4A_7C15))
    }
}

/// Reads `source` once, and passes on its lists if they are those that `header` declares.
pub(super) fn read_checked<S: Source + ?Sized>(
    header: &Header,
    source: &S,
    mut visit: impl FnMut(&[u64]) -> Result<(), Error>,
) -> Result<PassChecksum, S::Error> {
    let mut check = ListCheck::new(header);
    let mut checksum = PassChecksum(0);
    source.for_each_list(|vertex, children| {
        check.require_next(vertex)?;
        check.add(children)?;
        checksum = checksum.add(0); // No id is 0, so this separates the lists.
        for &child in children {
            checksum = checksum.add(child);
        }
        visit(children)
    })?;
    check.finish()?;
    Ok(checksum)
}
