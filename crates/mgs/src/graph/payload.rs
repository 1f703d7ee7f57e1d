//! `Payload`, the body of a single file, split into the sections that its codec has.

use std::sync::Arc;

use crate::codec::decoded::Decoded;
use crate::codec::numbers::{Numbers, Positions};
use crate::codec::stream::{Dialect, Stream, clustered};
use crate::codec::{huffman, reference_huffman};
use crate::header::HEADER_LEN;
use crate::header::stored::algorithm_byte;
use crate::{CgRevision, Codec, Error, Header, Ids, Limits, Scheme, Unsupported, Version};

/// What follows the header, split into the sections that its codec has.
#[derive(Clone)]
pub(crate) enum Payload<'a> {
    /// Plain scheme 0, in which a zero ends each list.
    Terminated(Ids<'a>),
    /// Plain scheme 1.
    Indexed {
        degrees: Numbers<'a>,
        data: Numbers<'a>,
    },
    /// A pair or the 2016 container. `offset` is where `data` starts in its file.
    Positioned {
        positions: Positions<'a>,
        data: Numbers<'a>,
        offset: u64,
    },
    Huffman(huffman::HuffmanSections<'a>),
    Stream(Arc<Stream<'a>>),
    /// The lists of a codec that cannot be streamed.
    Decoded(Arc<Decoded>),
}

impl<'a> Payload<'a> {
    pub(super) fn parse(
        header: &Header,
        file: &'a [u8],
        revision: Option<CgRevision>,
        limits: Limits,
    ) -> Result<Self, Error> {
        let rest = &file[HEADER_LEN..];
        let algorithm = algorithm_byte(file);
        let stream = |dialect| {
            let stream = Stream::parse(header, rest, dialect, limits)?;
            Ok(Self::Stream(Arc::new(stream)))
        };
        let lists = match header.codec() {
            Codec::Unsupported(kind) => return Err(Error::Unsupported(kind)),
            Codec::Plain => return Self::parse_plain(header, rest),
            Codec::Huffman => {
                return huffman::HuffmanSections::parse(header, rest).map(Self::Huffman);
            }
            Codec::CommandStream(_) | Codec::SplitCommandStream(_) => {
                return stream(Dialect::of_cs(algorithm));
            }
            Codec::Bg(_) => {
                let dialect = Dialect::of_bg(algorithm);
                return stream(dialect.ok_or(Error::Unsupported(Unsupported::Bg))?);
            }
            Codec::Cg(_) => {
                let parameters = clustered::Parameters::new(algorithm);
                clustered::decode(header, rest, parameters, revision, limits)?
            }
            Codec::ReferenceHuffman => reference_huffman::decode(header, rest, limits)?,
        };
        Ok(Self::Decoded(Arc::new(lists)))
    }

    pub(super) fn parse_plain(header: &Header, body: &'a [u8]) -> Result<Self, Error> {
        let width = header.id_width();
        if header.scheme() == Scheme::Lists {
            return Ok(Self::Terminated(Ids::whole(body, width, "data")?));
        }
        let (index, data) = Numbers::split_off(body, header.vertex_count(), header, "index")?;
        let offset = (HEADER_LEN + body.len() - data.len()) as u64;
        let data = Numbers::new(Ids::whole(data, width, "data")?, header.version());
        if header.version() != Version::V2016 {
            return Ok(Self::Indexed {
                degrees: index,
                data,
            });
        }
        Ok(Self::Positioned {
            positions: Positions::new(index, 1, data.len())?,
            data,
            offset,
        })
    }
}
