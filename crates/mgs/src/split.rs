//! Splits a graph into parts of about equal work, and walks one of them.
//!
//! The total is not known until the end of a pass. So the pass notes a checkpoint at every step of
//! work, and when it has too many, drops every other one and doubles the step. The parts then start
//! at the checkpoints that are nearest to equal shares.

use crate::bits::BitReader;
use crate::lists::Decoder;
use crate::part::Boundary;
use crate::view::Payload;
use crate::{Error, Graph, Id, Lists, Part, Scheme, fibonacci, huffman};

const CHECKPOINTS_PER_PART: usize = 8;
const FEWEST_CHECKPOINTS: usize = 128;

#[derive(Default)]
struct Checkpoint {
    boundary: Boundary,
    window: Vec<Vec<u64>>,
}

/// What it takes to walk up to `boundary`, in entries. A list costs as much as several.
fn work(boundary: Boundary) -> u64 {
    boundary.entries + 4 * boundary.lists
}

impl<'a> Graph<'a> {
    /// Splits the vertices into at most `count` ranges of about equal work, and at least one.
    ///
    /// This takes one pass, which checks every list. The parts can then be
    /// [walked](Self::lists_in) in any order, on any thread, as often as is needed.
    ///
    /// ```
    /// # let lists = vec![vec![2u32, 3], vec![3], vec![1]];
    /// # let bytes = mgs::write(Vec::new(), &mgs::Header::new(3), &lists)?;
    /// let graph = mgs::Graph::parse(&bytes)?;
    /// for part in graph.split(2)? {
    ///     let mut lists = graph.lists_in::<u32>(&part)?;
    ///     while let Some((vertex, _children)) = lists.next_list()? {
    ///         assert!(part.vertices().contains(&vertex.into()));
    ///     }
    /// }
    /// # Ok::<(), mgs::Error>(())
    /// ```
    pub fn split(&self, count: usize) -> Result<Vec<Part>, Error> {
        let wanted = count.saturating_mul(CHECKPOINTS_PER_PART);
        let most = wanted.max(FEWEST_CHECKPOINTS);
        let (checkpoints, mut end) = if self.has_narrow_ids() {
            self.find_checkpoints::<u32>(most)?
        } else {
            self.find_checkpoints::<u64>(most)?
        };
        let mut starts = choose(checkpoints, count, work(end));
        if let Payload::Huffman(sections) = &self.payload {
            locate_in_huffman(&mut starts, sections, self.header.scheme())?;
        }

        // The vertices that the file only implies go to the last part.
        end.lists = self.vertex_count();
        let mut parts = Vec::new();
        for start in starts.into_iter().rev() {
            parts.push(Part {
                file_len: self.file_len as u64,
                vertex_count: self.vertex_count(),
                start: start.boundary,
                end,
                window: start.window,
            });
            end = start.boundary;
        }
        parts.reverse();
        Ok(parts)
    }

    /// Like [`lists_as`](Self::lists_as), for the vertices of a part of this graph.
    pub fn lists_in<I: Id>(&self, part: &Part) -> Result<Lists<'a, I>, Error> {
        if part.file_len != self.file_len as u64 || part.vertex_count != self.vertex_count() {
            return Err(Error::ForeignPart);
        }
        let mut lists = self.lists_as::<I>()?;
        match &mut lists.decoder {
            Decoder::Flat(flat) => flat.narrow(part)?,
            Decoder::Stream(stream) => stream.narrow(part)?,
            Decoder::Decoded(walk) => walk.narrow(part),
            Decoder::Done => {}
        }
        lists.visited = part.start.lists;
        lists.visit_count = part.end.lists;
        Ok(lists)
    }

    /// Checkpoints before stored lists, from the first on, and the boundary after the last.
    fn find_checkpoints<I: Id>(&self, most: usize) -> Result<(Vec<Checkpoint>, Boundary), Error> {
        // Windows that overlapped could take many times the memory of the whole graph.
        let fewest_lists = match self.payload {
            Payload::Stream(_, dialect) => dialect.window.get() as u64,
            _ => 1,
        };
        let mut checkpoints = vec![Checkpoint::default()];
        let mut latest = Boundary::default();
        let mut step = 1;
        let mut here = Boundary::default();
        let mut lists = self.lists_as::<I>()?.stored_only();
        while let Some((_, children)) = lists.next_list()? {
            here.lists += 1;
            here.entries += children.len() as u64;
            if work(here) - work(latest) < step || here.lists - latest.lists < fewest_lists {
                continue;
            }
            if checkpoints.len() >= most {
                checkpoints = checkpoints.into_iter().step_by(2).collect();
                step = work(here) / checkpoints.len() as u64;
            }
            let mut window = Vec::new();
            if let Decoder::Stream(stream) = &lists.decoder {
                here.data_bits = stream.position();
                window = stream.window();
            }
            checkpoints.push(Checkpoint {
                boundary: here,
                window,
            });
            latest = here;
        }
        if here.lists > 0 && latest.lists == here.lists {
            checkpoints.pop();
        }
        Ok((checkpoints, here))
    }
}

/// The first checkpoint in each of `count` equal shares of the `total` work.
fn choose(mut checkpoints: Vec<Checkpoint>, count: usize, total: u64) -> Vec<Checkpoint> {
    checkpoints.dedup_by_key(|checkpoint| {
        u128::from(work(checkpoint.boundary)) * count as u128 / u128::from(total.max(1))
    });
    checkpoints
}

/// A walk of a Huffman file decodes ahead of its lists, so their bits take a pass of their own.
fn locate_in_huffman(
    checkpoints: &mut [Checkpoint],
    sections: &huffman::HuffmanSections<'_>,
    scheme: Scheme,
) -> Result<(), Error> {
    let mut data = huffman::Decoder::<u64>::new(sections)?;
    let mut index = BitReader::new(sections.index);
    let mut previous = Boundary::default();
    for Checkpoint { boundary, .. } in checkpoints {
        let lists = boundary.lists - previous.lists;
        let mut symbols = boundary.entries - previous.entries;
        match scheme {
            Scheme::Lists => symbols += lists,
            Scheme::Index => {
                for _ in 0..lists {
                    fibonacci::read(&mut index);
                }
            }
        }
        boundary.data_bits = data.skip(symbols)?;
        boundary.index_bits = index.position();
        previous = *boundary;
    }
    Ok(())
}
