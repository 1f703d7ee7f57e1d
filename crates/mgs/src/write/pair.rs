//! `PairWriter`, which streams versions 1 and 2.
//!
//! A list's position is known when the list arrives, so neither output has to seek.

use std::collections::BTreeSet;
use std::io::Write;

use gridfiles_io::support::Output;

use super::check::ListCheck;
use super::writer::write_number;
use crate::{Error, Header, Id, Version, ids};

/// Streams a version 1 or 2 graph to two outputs, a list at a time. It buffers both.
///
/// The header's [id width](Header::with_id_width) must hold the largest id, and one more than the
/// number of edges. [`save`](crate::save) finds one by itself.
#[derive(Debug)]
#[must_use = "the files are incomplete until `finish`"]
pub struct PairWriter<W> {
    index: Output<W>,
    data: Output<W>,
    header: Header,
    check: ListCheck,
    position: u64,
    /// The vertices so far: 1 to `regular`, and then the others.
    regular: u64,
    others: BTreeSet<u64>,
}

impl<W: Write> PairWriter<W> {
    /// Starts a pair.
    pub fn new(index: W, data: W, header: &Header) -> Result<Self, Error> {
        header.check()?;
        let width = header.id_width();
        let count = header.vertex_count();
        let check = match header.version() {
            _ if count > width.largest() => {
                return Err(Error::TooWide {
                    what: "vertex count",
                    value: count,
                    bytes: width.get(),
                });
            }
            Version::V1 => ListCheck::new(header).with_largest_id(width.largest()),
            Version::V2 => ListCheck::new(header),
            _ => return Err(Error::Layout("a pair is version 1 or 2")),
        };
        let index = Output::new(index);
        let data = Output::new(data);
        Ok(Self {
            index,
            data,
            header: header.clone(),
            check,
            position: 1,
            regular: 0,
            others: BTreeSet::new(),
        })
    }

    /// The header that is being written.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// Appends the children of `vertex`. Version 2 takes the vertices 1, 2, 3 and so on; version 1
    /// takes any ids from 1 up, in any order, once each.
    pub fn write<I: Id>(&mut self, vertex: I, children: &[I]) -> Result<(), Error> {
        let vertex = vertex.into();
        let width = self.header.id_width();
        let end = self.position + children.len() as u64;
        if end > width.largest() {
            return Err(Error::TooWide {
                what: "position",
                value: end,
                bytes: width.get(),
            });
        }
        let stores_ids = self.header.version() == Version::V1;
        if stores_ids {
            self.check.require_vertex(vertex)?;
        } else {
            self.check.require_next(vertex)?;
        }
        if vertex <= self.regular || self.others.contains(&vertex) {
            return Err(Error::RepeatedVertex { vertex });
        }
        self.check.add(children)?;
        if vertex == self.regular + 1 {
            self.regular = vertex;
        } else {
            self.others.insert(vertex);
        }
        if stores_ids {
            write_number(&mut self.index, "id", vertex, width)?;
        }
        let start = std::mem::replace(&mut self.position, end);
        write_number(&mut self.index, "position", start, width)?;
        Ok(ids::write_all(&mut self.data, children, width)?)
    }

    /// Ends both files and gives the index and the data back. Fails if lists are missing.
    pub fn finish(self) -> Result<(W, W), Error> {
        self.check.finish()?;
        Ok((self.index.finish()?, self.data.finish()?))
    }
}
