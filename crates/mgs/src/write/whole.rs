//! Writes a whole graph, in any layout, from a `Source`.
//!
//! A layout that stores counts before its lists takes two passes over the source, so that the
//! output need not seek.

use std::io::{self, Write};
use std::path::Path;

use gridfiles_io::support::{Creation, Output};

use super::check::read_checked;
use super::huffman;
use super::pair::PairWriter;
use super::source::Source;
use super::writer::{Writer, write_degree};
use crate::{AtomicFile, Codec, Error, Header, IdWidth, Limits, Scheme, data_path, ids};

/// Writes a version 3 graph in any codec and scheme, without seeking, and gives the output back.
///
/// Huffman and scheme 1 read `source` twice, and Huffman takes about 25 bytes of memory a vertex.
/// A command stream is encoded on up to [`Source::limits`]' number of threads.
///
/// ```
/// let bytes = mgs::write(Vec::new(), &mgs::Header::new(2), &vec![vec![2u32], vec![]])?;
/// assert_eq!(bytes[12..], [2, 0, 0]);
/// # Ok::<(), mgs::Error>(())
/// ```
///
/// # Errors
///
/// Fails if the format has no file with this header, if the lists do not suit it, or if writing fails.
pub fn write<W: Write, S: Source + ?Sized>(
    out: W,
    header: &Header,
    source: &S,
) -> Result<W, S::Error> {
    match (header.codec(), header.scheme()) {
        (Codec::Huffman, _) => huffman::write(out, header, source),
        (Codec::Plain, Scheme::Index) => {
            let mut out = Output::new(out);
            let width = header.id_width();
            out.write_all(&header.to_bytes()?).map_err(Error::Io)?;
            let first_pass = read_checked(header, source, |children| {
                write_degree(&mut out, children.len(), width)
            })?;
            let second_pass = read_checked(header, source, |children| {
                Ok(ids::write_all(&mut out, children, width)?)
            })?;
            first_pass.require_same(second_pass)?;
            Ok(out.finish().map_err(Error::Io)?)
        }
        _ => {
            let mut writer = Writer::new(out, header)?.with_limits(source.limits());
            source.for_each_list(|vertex, children| writer.write_numbered(vertex, children))?;
            Ok(writer.finish()?)
        }
    }
}

/// Like [`write`](crate::write()), to `path` and in any version. An old file stays whole until
/// the new one is.
///
/// For versions 1 and 2, `path` is the `.index` file and [`data_path`] the other; they are
/// replaced [together](crate::AtomicFile::commit_pair). Unless the header has an id width, they get the
/// smallest of 1, 2, 4 and 8 bytes that will do. Some pairs
/// [need their version named](crate::is_ambiguous_pair) when they are read.
///
/// # Errors
///
/// Fails if the format has no file with this header, if the lists do not suit it, or if writing
/// fails.  [`open`](crate::open) has an example.
pub fn save<S: Source + ?Sized>(
    path: impl AsRef<Path>,
    header: &Header,
    source: &S,
) -> Result<(), S::Error> {
    let path = path.as_ref();
    match save_separating(path, header, &Separated(source)) {
        Ok(()) => Ok(()),
        Err(Failure::Source(error)) => Err(error),
        Err(Failure::Writer(error)) => Ok(Error::in_file(path, || Err(error))?),
    }
}

/// A source whose own errors stay apart from the writer's, which get the path.
struct Separated<'s, S: ?Sized>(&'s S);

enum Failure<E> {
    Source(E),
    Writer(Error),
}

impl<E> From<Error> for Failure<E> {
    fn from(error: Error) -> Self {
        Self::Writer(error)
    }
}

impl<S: Source + ?Sized> Source for Separated<'_, S> {
    type Error = Failure<S::Error>;

    fn for_each_list(
        &self,
        mut visit: impl FnMut(u64, &[u64]) -> Result<(), Error>,
    ) -> Result<(), Self::Error> {
        let mut writers_error = None;
        let outcome = self.0.for_each_list(|vertex, children| {
            visit(vertex, children).map_err(|error| {
                writers_error = Some(error);
                // This only ends the walk.
                Error::Io(io::ErrorKind::Other.into())
            })
        });
        match writers_error {
            Some(error) => Err(Failure::Writer(error)),
            None => outcome.map_err(Failure::Source),
        }
    }

    fn limits(&self) -> Limits {
        self.0.limits()
    }
}

fn save_separating<S: Source>(path: &Path, header: &Header, source: &S) -> Result<(), S::Error> {
    let create = |path: &Path| Error::in_file(path, || Ok(AtomicFile::create(path)?));
    if !header.version().is_pair() {
        let file = write(create(path)?, header, source)?;
        file.commit().map_err(Error::Io)?;
        return Ok(());
    }
    if path == data_path(path) {
        return Err(Error::Layout("the path of a pair must be that of its .index file").into());
    }
    let mut header = header.clone();
    if !header.has_id_width() {
        let mut largest = 0;
        let mut end = 1;
        source.for_each_list(|vertex, children| {
            largest = children.iter().copied().fold(largest.max(vertex), u64::max);
            end += children.len() as u64;
            Ok(())
        })?;
        header = header.with_id_width(IdWidth::holding(largest.max(end)).rounded_up());
    }
    let index = create(path)?;
    let data = Creation::default().start_partner(&data_path(path), &index);
    let data = data.map_err(Error::Io)?;
    let mut writer = PairWriter::new(index, data, &header)?;
    source.for_each_list(|vertex, children| writer.write(vertex, children))?;
    let (index, data) = writer.finish()?;
    Ok(AtomicFile::commit_pair(data, index).map_err(Error::Io)?)
}
