//! `Writer`, which streams version 3 a list at a time.
//!
//! Scheme 0 and command streams only append. Plain scheme 1 reserves room for its degrees, and patches
//! them in as the lists arrive.

use std::fmt;
use std::io::{Seek, Write};
use std::path::Path;

use gridfiles_io::support::Output;

use super::check::ListCheck;
use crate::codec::stream;
use crate::header::HEADER_LEN;
use crate::{Codec, Error, Header, Id, IdWidth, Limits, Scheme, ids};

const PATCH_BYTES: usize = 256 << 10;

/// Streams a version 3 graph to any [`Write`], a list at a time. It buffers its output.
///
/// A command stream is encoded in batches of about a million entries, on up to
/// [`Limits::max_threads`] threads; the bytes are the same on any number of them. Version 3.3
/// starts with the lengths of its sections, so those wait until [`finish`](Self::finish), in
/// temporary files if they are large. Huffman needs two passes over the lists, and so
/// [`write`](crate::write).
///
/// ```
/// use mgs::{Header, Writer};
///
/// let mut writer = Writer::new(Vec::new(), &Header::new(2))?;
/// writer.write(&[2u32])?;
/// writer.write(&[1u32, 2])?;
/// assert_eq!(writer.finish()?[12..], [2, 0, 1, 2, 0]);
/// # Ok::<(), mgs::Error>(())
/// ```
#[must_use = "the file is incomplete until `finish`"]
pub struct Writer<W> {
    out: Output<W>,
    header: Header,
    check: ListCheck,
    encoder: Encoder,
    limits: Limits,
}

enum Encoder {
    /// The terminators of empty lists are held back, in case no other list follows.
    Terminated {
        held_back: u64,
    },
    Indexed {
        pending: Vec<u8>,
        patched: u64,
    },
    Stream(stream::Encoder),
}

impl<W: Write> Writer<W> {
    /// Starts a plain file in scheme 0, or a command stream.
    pub fn new(out: W, header: &Header) -> Result<Self, Error> {
        if (header.codec(), header.scheme()) == (Codec::Plain, Scheme::Index) {
            return Err(Error::Layout(
                "scheme 1 starts with its degrees; use Writer::seekable or mgs::write",
            ));
        }
        Self::start(Output::new(out), header)
    }

    /// Like [`new`](Self::new), and for scheme 1 too, whose degrees are patched in.
    pub fn seekable(out: W, header: &Header) -> Result<Self, Error>
    where
        W: Seek,
    {
        Self::start(Output::seekable(out), header)
    }

    fn start(mut out: Output<W>, header: &Header) -> Result<Self, Error> {
        out.write_all(&header.to_bytes()?)?;
        let dialect = stream::Dialect::to_write(header.codec());
        let encoder = match (dialect, header.codec(), header.scheme()) {
            (Some(dialect), ..) => Encoder::Stream(stream::Encoder::new(header, dialect)),
            (None, Codec::Plain, Scheme::Lists) => Encoder::Terminated { held_back: 0 },
            (None, Codec::Plain, Scheme::Index) => {
                // Unpatched, these degrees add up to more than the data, so a killed run shows.
                out.write_repeated(0xFF, header.vertex_count() * header.id_width().get() as u64)?;
                Encoder::Indexed {
                    pending: Vec::new(),
                    patched: 0,
                }
            }
            _ => {
                return Err(Error::Layout(
                    "Huffman reads its lists twice; use mgs::write",
                ));
            }
        };
        Ok(Self {
            out,
            header: header.clone(),
            check: ListCheck::new(header),
            encoder,
            limits: Limits::default(),
        })
    }

    /// Sets the limits on threads and on memory. With little memory, a command stream copies from fewer
    /// earlier lists, so the file may be larger.
    pub fn with_limits(self, limits: Limits) -> Self {
        Self { limits, ..self }
    }

    /// Sets where version 3.3 keeps its temporary files, instead of the system's directory. Call it
    /// before the first list.
    pub fn with_temp_dir(mut self, directory: impl AsRef<Path>) -> Self {
        if let Encoder::Stream(encoder) = &mut self.encoder {
            encoder.set_temp_dir(directory.as_ref());
        }
        self
    }

    /// The header that is being written.
    pub fn header(&self) -> &Header {
        &self.header
    }

    /// Appends the children of the next vertex. An undirected graph must list each edge from
    /// both ends. A command stream sorts the list, and refuses a repeated child.
    pub fn write<I: Id>(&mut self, children: &[I]) -> Result<(), Error> {
        let vertex = self.check.next_vertex();
        self.check.add(children)?;
        self.encode(vertex, children)
            .map_err(|error| self.out.fail(error))
    }

    pub(super) fn write_numbered(&mut self, vertex: u64, children: &[u64]) -> Result<(), Error> {
        self.check.require_next(vertex)?;
        self.write(children)
    }

    fn encode<I: Id>(&mut self, vertex: u64, children: &[I]) -> Result<(), Error> {
        let out = &mut self.out;
        let width = self.header.id_width();
        match &mut self.encoder {
            Encoder::Terminated { held_back } if children.is_empty() => *held_back += 1,
            Encoder::Terminated { held_back } => {
                write_terminators(out, std::mem::take(held_back), width)?;
                ids::write_all(out, children, width)?;
                write_terminators(out, 1, width)?;
            }
            Encoder::Indexed { pending, patched } => {
                write_degree(pending, children.len(), width)?;
                ids::write_all(out, children, width)?;
                if pending.len() >= PATCH_BYTES || vertex == self.header.vertex_count() {
                    out.patch(HEADER_LEN as u64 + *patched, pending)?;
                    *patched += pending.len() as u64;
                    pending.clear();
                }
            }
            Encoder::Stream(encoder) => encoder.write(vertex, children, out, self.limits)?,
        }
        Ok(())
    }

    /// Ends the file and gives the output back. Fails if lists are missing.
    pub fn finish(mut self) -> Result<W, Error> {
        self.check.finish()?;
        match self.encoder {
            Encoder::Terminated { held_back } if self.header.trailing_terminators() => {
                write_terminators(&mut self.out, held_back, self.header.id_width())?;
            }
            Encoder::Terminated { .. } | Encoder::Indexed { .. } => {}
            Encoder::Stream(encoder) => encoder.finish(&mut self.out, self.limits)?,
        }
        Ok(self.out.finish()?)
    }
}

pub(super) fn write_number(
    out: &mut impl Write,
    what: &'static str,
    value: u64,
    width: IdWidth,
) -> Result<(), Error> {
    if value > width.largest() {
        return Err(Error::TooWide {
            what,
            value,
            bytes: width.get(),
        });
    }
    Ok(ids::write(out, value, width)?)
}

pub(super) fn write_degree(
    out: &mut impl Write,
    degree: usize,
    width: IdWidth,
) -> Result<(), Error> {
    write_number(out, "degree", degree as u64, width)
}

fn write_terminators(out: &mut impl Write, count: u64, width: IdWidth) -> Result<(), Error> {
    for _ in 0..count {
        ids::write(out, 0, width)?;
    }
    Ok(())
}

impl<W> fmt::Debug for Writer<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Writer")
            .field("header", &self.header)
            .finish_non_exhaustive()
    }
}
