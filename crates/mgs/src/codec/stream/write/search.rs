//! Chooses each vertex's record in version 3.2: which earlier list to copy from, and which ids.

use std::mem;
use std::ops::Range;

use super::batch::Batch;
use super::body::{Residuals, Run, push_id};
use super::copy::Selection;
use super::references::{Promising, find_references};
use crate::codec::bits::BitWriter;
use crate::codec::fibonacci;
use crate::codec::stream::record::Start;

/// A candidate this close to the best may yet win by dropping blocks.
const NEAR_MISS_BITS: u64 = 4;
const LONGEST_DROPPED_BLOCK: usize = 3;
/// Bounds the work spent on dropping blocks, which would otherwise be quadratic in a long list.
const DROP_WORK: usize = 2048;

/// One way to write a record.
#[derive(Default)]
struct Candidate {
    /// How far back the copied list is; 0 for no copy.
    distance: usize,
    taken: Vec<Range<usize>>,
    rest: Vec<Run>,
    cost: u64,
}

pub(super) struct Search<'a> {
    batch: &'a Batch,
    best: Candidate,
    current: Candidate,
    trial: Candidate,
    is_interval: Vec<bool>,
    spare: Vec<bool>,
}

impl<'a> Search<'a> {
    /// Writes the records of `lists`.
    pub(super) fn encode(batch: &'a Batch, lists: Range<usize>, out: &mut BitWriter) {
        let mut search = Self {
            batch,
            best: Candidate::default(),
            current: Candidate::default(),
            trial: Candidate::default(),
            is_interval: Vec::new(),
            spare: Vec::new(),
        };
        find_references(batch, lists, |list, promising| {
            search.choose(list, promising);
            search.write(list, out);
        });
    }

    /// Leaves the cheapest record found in `best`.
    fn choose(&mut self, list: usize, promising: Promising) {
        let batch = self.batch;
        let vertex = self.batch.vertex(list);
        let ids = batch.list(list);
        self.best.split(ids, &[], 0);
        self.best.price(vertex, 0);
        for distance in promising.distances() {
            let reference = batch.list(list - distance);
            self.current.split(ids, reference, distance);
            self.current.price(vertex, reference.len());
            if self.current.cost < self.best.cost + NEAR_MISS_BITS {
                self.drop_costly_blocks(vertex, reference);
            }
            if self.current.cost < self.best.cost {
                mem::swap(&mut self.best, &mut self.current);
            }
        }
    }

    /// A short block can cost more to name than its ids cost as residuals.
    fn drop_costly_blocks(&mut self, vertex: u64, reference: &[u64]) {
        let mut tries = DROP_WORK / (self.current.taken.len() + self.current.rest.len());
        let mut index = 0;
        while index < self.current.taken.len() && self.current.taken.len() > 1 && tries > 0 {
            if self.current.taken[index].len() <= LONGEST_DROPPED_BLOCK {
                tries -= 1;
                self.trial.without_block(&self.current, index, reference);
                self.trial.price(vertex, reference.len());
                if self.trial.cost < self.current.cost {
                    mem::swap(&mut self.current, &mut self.trial);
                    continue;
                }
            }
            index += 1;
        }
    }

    fn write(&mut self, list: usize, out: &mut BitWriter) {
        let Candidate {
            distance,
            ref taken,
            ref rest,
            ..
        } = self.best;
        let residuals = Residuals {
            vertex: self.batch.vertex(list),
            copies: distance > 0,
            runs: rest,
        };
        let (_, kind) = residuals.plan(&mut self.is_interval, &mut self.spare);
        let start = Start {
            copies: residuals.copies.into(),
            body: kind,
        };
        let (code, len) = start.code();
        out.put(code, len);
        if residuals.copies {
            fibonacci::write(out, distance as u64);
            let len = self.batch.list(list - distance).len();
            Selection { taken, len }.write(out);
        }
        residuals.write(kind, &self.is_interval, out);
    }
}

impl Candidate {
    /// Copies every id that `reference` has.
    fn split(&mut self, ids: &[u64], reference: &[u64], distance: usize) {
        self.distance = distance;
        self.taken.clear();
        self.rest.clear();
        let mut position = 0;
        for &id in ids {
            position += reference[position..]
                .iter()
                .take_while(|&&other| other < id)
                .count();
            if reference.get(position) != Some(&id) {
                push_id(&mut self.rest, id);
                continue;
            }
            match self.taken.last_mut() {
                Some(block) if block.end == position => block.end += 1,
                _ => self.taken.push(position..position + 1),
            }
            position += 1;
        }
    }

    /// Becomes `other`, with the ids of its block `index` in the body instead.
    fn without_block(&mut self, other: &Self, index: usize, reference: &[u64]) {
        self.distance = other.distance;
        self.taken.clone_from(&other.taken);
        let block = self.taken.remove(index);
        let mut moved = reference[block].iter().copied().peekable();
        self.rest.clear();
        for run in &other.rest {
            while let Some(id) = moved.next_if(|&id| id < run.start) {
                push_id(&mut self.rest, id);
            }
            push_id(&mut self.rest, run.start);
            if let Some(last) = self.rest.last_mut() {
                last.end = run.end;
            }
        }
        for id in moved {
            push_id(&mut self.rest, id);
        }
    }

    fn price(&mut self, vertex: u64, reference_len: usize) {
        let copies = self.distance > 0;
        let residuals = Residuals {
            vertex,
            copies,
            runs: &self.rest,
        };
        self.cost = residuals.quick_cost();
        if copies {
            let selection = Selection {
                taken: &self.taken,
                len: reference_len,
            };
            self.cost += u64::from(fibonacci::len(self.distance as u64)) + selection.cost();
        }
    }
}
