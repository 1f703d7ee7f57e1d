//! CG: the vertices are grouped into clusters, and each cluster is a small stream of its own.
//!
//! The stream holds the clusters' members, then the edges within each cluster, then those between
//! clusters. A vertex's children come from the last two parts, so the file is decoded whole.

mod input;
mod parameters;
mod read;

use self::input::ClusterInput;
pub(crate) use self::parameters::Parameters;
use self::read::Reader;
use crate::codec::decoded::Decoded;
use crate::codec::integer::IntegerCode;
use crate::{CgRevision, Error, Header, Limits, Scheme};

/// Decodes a CG stream. Without a `revision` it tries both, and they must not disagree.
pub(crate) fn decode(
    header: &Header,
    body: &[u8],
    parameters: Parameters,
    revision: Option<CgRevision>,
    limits: Limits,
) -> Result<Decoded, Error> {
    let input = ClusterInput::parse(header, body)?;
    let attempt = |revision| {
        let mut reader = Reader::new(input.clone(), header, parameters, revision, limits);
        reader
            .read_graph()
            .map_err(|error| (error, reader.file_offset()))
    };
    // The early revision is known only in scheme 0 and in Fibonacci code.
    let may_be_early = parameters.code().is_some()
        && (header.scheme(), header.integer_code()) == (Scheme::Lists, IntegerCode::Fibonacci);
    let revision = revision.or((!may_be_early).then_some(CgRevision::Current));
    if let Some(revision) = revision {
        return attempt(revision).map_err(|(error, _)| error);
    }
    match (attempt(CgRevision::Early), attempt(CgRevision::Current)) {
        (Ok(early), Ok(current)) if early == current => Ok(early),
        (Ok(_), Ok(_)) => Err(Error::AmbiguousCg),
        // An attempt that was stopped before its end is not ruled out.
        (Err((error @ (Error::Limit(_) | Error::Io(_)), _)), _)
        | (_, Err((error @ (Error::Limit(_) | Error::Io(_)), _))) => Err(error),
        (Ok(lists), Err(_)) | (Err(_), Ok(lists)) => Ok(lists),
        // The attempt that got further is likelier to be the right one.
        (Err((early, early_end)), Err((current, current_end))) => {
            let error = if early_end > current_end {
                early
            } else {
                current
            };
            Err(error)
        }
    }
}
