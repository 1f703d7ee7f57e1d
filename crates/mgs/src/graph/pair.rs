//! Reads versions 1 and 2, whose two files record neither their version nor their width.
//!
//! Every layout that the caller has not ruled out is validated, and exactly one must fit.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::codec::numbers::{Numbers, Positions};
use crate::graph::payload::Payload;
use crate::{Error, Graph, Header, IdWidth, Ids, Limits, Version};

/// The `.data` file that belongs to an `.index` file.
pub fn data_path(index_path: impl AsRef<Path>) -> PathBuf {
    index_path.as_ref().with_extension("data")
}

pub(super) fn parse<'a>(
    index: &'a [u8],
    data: &'a [u8],
    version: Option<Version>,
    width: Option<IdWidth>,
    limits: Limits,
) -> Result<Graph<'a>, Error> {
    match (version, width) {
        (Some(version), _) if !version.is_pair() => {
            return Err(Error::Layout("a pair is version 1 or 2"));
        }
        (Some(version), Some(width)) => {
            return parse_in_layout(index, data, version, width, limits);
        }
        _ if index.is_empty() => return Err(Error::Empty),
        _ => {}
    }
    let versions = [Version::V1, Version::V2]
        .into_iter()
        .filter(|&each| version.is_none_or(|named| named == each));
    let widths = IdWidth::ALL
        .into_iter()
        .filter(|&each| width.is_none_or(|named| named == each));
    let mut fitting = Vec::new();
    for version in versions {
        for width in widths.clone() {
            if let Ok(graph) = parse_in_layout(index, data, version, width, limits)
                && graph.validate().is_ok()
            {
                fitting.push(graph);
            }
        }
    }
    if fitting.len() > 1 {
        let candidates = fitting
            .iter()
            .map(|graph| (graph.header.version(), graph.header.id_width()))
            .collect();
        return Err(Error::AmbiguousLayout { candidates });
    }
    fitting.pop().ok_or(Error::NoLayout)
}

fn parse_in_layout<'a>(
    index: &'a [u8],
    data: &'a [u8],
    version: Version,
    width: IdWidth,
    limits: Limits,
) -> Result<Graph<'a>, Error> {
    let stride = if version == Version::V1 { 2 } else { 1 };
    let needed = index.len().next_multiple_of(stride * width.get()) as u64;
    let found = index.len() as u64;
    if needed != found {
        return Err(Error::Truncated {
            part: "index file",
            needed,
            found,
        });
    }
    let file_len = index.len() + data.len();
    let data = Ids::whole(data, width, "data file")?;
    let index = Numbers::new(Ids::new(index, width), version);
    let positions = Positions::new(index, stride, data.len())?;

    let vertex_ids = if version == Version::V1 {
        irregular_vertices(positions, data)?
    } else {
        None
    };
    let count = vertex_ids.as_ref().map_or(positions.len(), Vec::len) as u64;
    // The children that the index lacks may be just the next ids.
    let vertex_ids = vertex_ids.filter(|ids| !ids.iter().copied().eq(1..=count));
    Ok(Graph {
        header: Header::new(count)
            .with_version(version)
            .with_id_width(width),
        payload: Payload::Positioned {
            positions,
            data: Numbers::new(data, version),
            offset: 0,
        },
        largest_id: vertex_ids.iter().flatten().copied().max().unwrap_or(count),
        vertex_ids: vertex_ids.map(Into::into),
        file_len,
        limits,
    })
}

/// The vertices of a version 1 pair, unless they are 1, 2, 3 and so on: those of the index, and
/// then the children that it does not list.
fn irregular_vertices(positions: Positions<'_>, data: Ids<'_>) -> Result<Option<Vec<u64>>, Error> {
    // This rejects a wrong guess at the layout before any memory is spent on it.
    for list in 0..positions.len() {
        positions.degree(list)?;
    }
    let listed = || positions.vertices();
    let count = positions.len() as u64;
    if listed().eq(1..=count) && data.iter().all(|child| child <= count) {
        return Ok(None);
    }
    let width = data.width();
    if let Some(list) = listed().position(|vertex| vertex == 0) {
        let offset = (list * 2 * width.get()) as u64;
        return Err(Error::StoredId {
            offset,
            found: 0,
            largest: width.largest(),
        });
    }
    let mut sorted: Vec<u64> = listed().collect();
    sorted.sort_unstable();
    if let Some(pair) = sorted.windows(2).find(|pair| pair[0] == pair[1]) {
        return Err(Error::RepeatedVertex { vertex: pair[0] });
    }
    let mut unlisted = BTreeSet::new();
    for child in data.iter() {
        if child != 0 && sorted.binary_search(&child).is_err() {
            unlisted.insert(child);
        }
    }
    Ok(Some(listed().chain(unlisted).collect()))
}
