//! Tells the width of the ids in a plain file of 256 vertices.
//!
//! The format gives 256 vertices ids of two bytes, and Adjacently.jl gives them one. It writes every
//! terminator, so its file in scheme 0 has exactly 256 zero bytes. Those can also be a valid file with
//! wider ids that stops early, as scheme 0 may.

use crate::header::HEADER_LEN;
use crate::{Codec, Header, IdWidth, Scheme, Version};

const VERTICES: usize = 256;
const WIDE_ID: usize = 2;

/// Returns true if the file is whole and valid with ids of one byte.
pub(super) fn fits_one_byte(header: &Header, file: &[u8]) -> bool {
    let has_later_header = matches!(header.version(), Version::V3_1 | Version::V3_2);
    if header.vertex_count() != VERTICES as u64
        || header.codec() != Codec::Plain
        || !has_later_header
    {
        return false;
    }
    let body = &file[HEADER_LEN..];
    if header.scheme() == Scheme::Lists {
        let zeros = body.iter().filter(|&&byte| byte == 0);
        return body.last() == Some(&0) && zeros.take(VERTICES + 1).count() == VERTICES;
    }
    body.split_at_checked(VERTICES)
        .is_some_and(|(degrees, ids)| {
            let entries: usize = degrees.iter().map(|&degree| usize::from(degree)).sum();
            entries == ids.len() && !ids.contains(&0)
        })
}

/// Returns true if the file ends as one with ids of two bytes from this crate can: in scheme 0 without
/// the terminators of its last empty lists, or in scheme 1.
pub(super) fn may_be_ours(header: &Header, file: &[u8]) -> bool {
    header.scheme() == Scheme::Index || !file.ends_with(&[0; 2 * WIDE_ID])
}

/// A header under which the file's numbers are read as one byte each.
pub(super) fn with_one_byte(header: &Header) -> Header {
    let pair = header.clone().with_version(Version::V2);
    pair.with_id_width(IdWidth::holding(u8::MAX.into()))
}
