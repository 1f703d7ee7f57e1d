//! The reference's Huffman code, under a 3.0 header or in the 2016 container.
//!
//! A file stores how often each vertex is a child, and the reader rebuilds the writer's tree from
//! that, tie for tie: `sort` orders the symbols as the writer did, and `tree` joins them. A tree
//! with other ties decodes the same bits to other lists, so a file is decoded whole, and
//! accepted only if its lists pass the checks here.

mod sort;
mod tree;

use gridfiles_io::support::zeroed_vec;

use self::sort::LastSwap;
use self::tree::{Codes, Tree};
use crate::budget::EntryBudget;
use crate::decoded::Decoded;
use crate::layout::HEADER_LEN;
use crate::numbers::{Numbers, Positions};
use crate::{Error, Header, Limits, Unsupported};

/// Decodes the body of a 3.0 file: the in-degrees and the terminators' count, then the codes.
pub(crate) fn decode_v3_0(header: &Header, body: &[u8], limits: Limits) -> Result<Decoded, Error> {
    let vertex_count = header.vertex_count();
    let (counts, rest) = Numbers::split_off(body, vertex_count + 1, header, "table of counts")?;
    let terminators = counts.get(vertex_count as usize).unwrap_or(0);
    if terminators != vertex_count {
        let cause = format!("it counts {terminators} terminators for {vertex_count} lists");
        return Err(damaged("table of counts", HEADER_LEN as u64, cause));
    }
    let mut ids = decode_symbols(counts, rest, body.len(), LastSwap::Always, limits)?;

    let terminator = vertex_count + 1;
    let mut starts = vec![0];
    for (index, &id) in ids.iter().enumerate() {
        if id == terminator {
            starts.push(index + 1 - starts.len());
        }
    }
    let is_terminated = ids.last().is_none_or(|&last| last == terminator);
    ids.retain(|&id| id != terminator);
    let lists = Decoded::new(starts, ids);
    if !is_terminated || !lists.lists().all(<[u64]>::is_sorted) {
        return Err(Error::Unsupported(Unsupported::HuffmanTieOrder));
    }
    Ok(lists)
}

/// Decodes the body of a 2016 file: the in-degrees, the lists' positions, then the codes.
pub(crate) fn decode_2016(header: &Header, body: &[u8], limits: Limits) -> Result<Decoded, Error> {
    let vertex_count = header.vertex_count();
    let (counts, rest) = Numbers::split_off(body, vertex_count, header, "table of counts")?;
    let (index, rest) = Numbers::split_off(rest, vertex_count, header, "index")?;
    let ids = decode_symbols(counts, rest, body.len(), LastSwap::UnlessEqual, limits)?;

    let positions = Positions::new(index, 1, ids.len())?;
    let mut starts = zeroed_vec::<usize>(vertex_count + 1)?;
    for list in 0..positions.len() {
        starts[list + 1] = starts[list] + positions.degree(list)? as usize;
    }
    Ok(Decoded::new(starts, ids))
}

/// Decodes `data`, which ends the file's body, to symbols from 1 that occur as `counts` says.
fn decode_symbols(
    counts: Numbers<'_>,
    data: &[u8],
    body_len: usize,
    last_swap: LastSwap,
    limits: Limits,
) -> Result<Vec<u64>, Error> {
    let data_offset = (HEADER_LEN + body_len - data.len()) as u64;
    let bad_data =
        |read: u64, cause: &str| damaged("Huffman data", data_offset + read, cause.to_owned());
    let Some(mut codes) = Codes::new(data) else {
        let cause = "it lacks the padding and the closing byte, so the file is likely cut off";
        return Err(bad_data(data.len() as u64, cause));
    };
    let mut remaining: Vec<u64> = counts.iter().collect();
    let total = remaining.iter().copied().fold(0, u64::saturating_add);
    if total > codes.bits_left() {
        return Err(bad_data(0, "it has fewer bits than entries"));
    }
    EntryBudget::new(limits, body_len).spend(total.try_into().unwrap_or(usize::MAX))?;

    let order = sort::order(&remaining, last_swap, limits, body_len)?;
    let tree = Tree::new(&order, counts.width());
    let mut symbols = zeroed_vec::<u64>(total)?;
    for slot in &mut symbols {
        let Some(symbol) = tree.decode(&mut codes) else {
            return Err(bad_data(
                codes.byte_offset(),
                "it ends before its last entry",
            ));
        };
        if remaining[symbol] == 0 {
            let cause = "a vertex occurs more often than its count says; if the file is whole, \
                         its tree was built in an order that is not known here";
            return Err(bad_data(codes.byte_offset(), cause));
        }
        remaining[symbol] -= 1;
        *slot = symbol as u64 + 1;
    }
    if codes.bits_left() > 0 {
        return Err(bad_data(
            codes.byte_offset(),
            "it goes on after its last entry",
        ));
    }
    Ok(symbols)
}

fn damaged(part: &'static str, offset: u64, cause: String) -> Error {
    Error::Damaged {
        part,
        offset,
        cause,
    }
}
