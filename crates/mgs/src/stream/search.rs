//! Chooses each vertex's record: which earlier list to copy from, and which ids.
//!
//! Every entry is linked to the last one with the same id, so following the links scores all
//! lists of the window at once. Only the most promising are then costed exactly.

use std::mem;
use std::ops::Range;

use foldhash::HashMap;

use super::batch::Batch;
use super::body::{Residuals, Run, push_id};
use super::copy::Selection;
use super::record::Start;
use crate::bits::BitWriter;
use crate::fibonacci;

/// How many lists are costed exactly. Twice as many save 0.1% on a web graph.
const PROMISING: usize = 8;
/// An id in more lists than this, and than an eighth of the window, is popular, like a site's menu.
/// It is presumed to be in all older lists, as following its every link would be most of the work.
const FOLLOWED_LINKS: usize = 12;
/// A guess at the bits in either of a block's two numbers.
const BLOCK_NUMBER_BITS: u64 = 5;
/// A candidate this close to the best may yet win by dropping blocks.
const NEAR_MISS_BITS: u64 = 4;
const LONGEST_DROPPED_BLOCK: usize = 3;
/// Bounds the work spent on dropping blocks, which would otherwise be quadratic in a long list.
const DROP_WORK: usize = 2048;

/// An entry's link to the last one with the same id. Entries are counted from 1, so 0 is none.
#[derive(Clone, Copy, Default)]
struct Link {
    previous: usize,
    list: usize,
}

/// An estimate of what copying from one list saves.
#[derive(Clone, Copy, Default)]
struct Score {
    saved: u64,
    blocks: u64,
    last_entry: usize,
    /// How many popular ids had been passed by then.
    last_popular: usize,
}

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
    window: usize,
    last_entry: HashMap<u64, usize>,
    links: Vec<Link>,
    /// What to subtract from an index in the batch for its entry number, less 1.
    first_index: usize,
    scores: Vec<Score>,
    /// By distance: the weight of the popular ids that all lists from there on are taken to have.
    presumed: Vec<u64>,
    scored: Vec<usize>,
    promising: Vec<(i64, usize)>,
    best: Candidate,
    current: Candidate,
    trial: Candidate,
    is_interval: Vec<bool>,
    spare: Vec<bool>,
}

impl<'a> Search<'a> {
    /// Writes the records of `lists`.
    pub(super) fn encode(
        batch: &'a Batch,
        lists: Range<usize>,
        window: usize,
        out: &mut BitWriter,
    ) {
        let context = lists.start.saturating_sub(window);
        let mut search = Self {
            batch,
            window,
            last_entry: HashMap::default(),
            links: vec![Link::default()],
            first_index: batch.starts[context],
            scores: vec![Score::default(); window + 1],
            presumed: vec![0; window + 1],
            scored: Vec::new(),
            promising: Vec::new(),
            best: Candidate::default(),
            current: Candidate::default(),
            trial: Candidate::default(),
            is_interval: Vec::new(),
            spare: Vec::new(),
        };
        for list in context..lists.end {
            search.link(list);
            if list >= lists.start {
                search.score_references(list);
                search.rank_references(list);
                search.choose(list);
                search.write(list, out);
            }
        }
    }

    fn link(&mut self, list: usize) {
        for &id in self.batch.list(list) {
            let previous = self.last_entry.insert(id, self.links.len()).unwrap_or(0);
            self.links.push(Link { previous, list });
        }
    }

    fn first_entry(&self, list: usize) -> usize {
        self.batch.starts[list] - self.first_index + 1
    }

    fn vertex(&self, list: usize) -> u64 {
        self.batch.first_vertex + list as u64
    }

    /// Scores the lists of the window that share an id with `list`.
    fn score_references(&mut self, list: usize) {
        let oldest_entry = self.first_entry(list.saturating_sub(self.window));
        let residuals = Residuals {
            vertex: self.vertex(list),
            copies: false,
            runs: &[],
        };
        let popular_from = FOLLOWED_LINKS.max(self.window / 8);
        let mut previous_id = None;
        let mut popular = 0;
        let mut farthest = 0;
        for (own_entry, &id) in (self.first_entry(list)..).zip(self.batch.list(list)) {
            let gap = residuals.number(previous_id.replace(id), id);
            let weight = if gap == 1 {
                1
            } else {
                u64::from(fibonacci::len(gap)) + 1
            };
            let mut entry = self.links[own_entry].previous;
            let mut followed = 0;
            while entry >= oldest_entry {
                let link = self.links[entry];
                let distance = list - link.list;
                farthest = farthest.max(distance);
                if followed == popular_from {
                    self.presumed[distance] += weight;
                    popular += 1;
                    break;
                }
                let score = &mut self.scores[distance];
                if score.saved == 0 {
                    self.scored.push(distance);
                }
                let step = entry - score.last_entry;
                let extends_block = step <= 1 + popular - score.last_popular && score.saved > 0;
                score.saved += weight;
                score.blocks += u64::from(!extends_block);
                score.last_entry = entry;
                score.last_popular = popular;
                entry = link.previous;
                followed += 1;
            }
        }
        if popular > 0 {
            let mut presumed = 0;
            for (score, weight) in self.scores[..=farthest].iter_mut().zip(&mut self.presumed) {
                presumed += mem::take(weight);
                score.saved += if score.saved > 0 { presumed } else { 0 };
            }
        }
    }

    /// Leaves the best-scoring distances in `promising`.
    fn rank_references(&mut self, list: usize) {
        self.promising.clear();
        for index in 0..self.scored.len() {
            let distance = self.scored[index];
            let score = mem::take(&mut self.scores[distance]);
            let len = self.batch.list(list - distance).len() as u64;
            let reaches_end = score.last_entry + 1 == self.first_entry(list - distance + 1);
            let selection =
                ((2 * score.blocks - u64::from(reaches_end)) * BLOCK_NUMBER_BITS).min(len);
            let distance_bits = i64::from(fibonacci::len(distance as u64));
            let net_cost = selection as i64 + distance_bits - score.saved as i64;
            let key = (net_cost, distance);
            if self.promising.len() < PROMISING || key < self.promising[PROMISING - 1] {
                self.promising.truncate(PROMISING - 1);
                let rank = self.promising.partition_point(|&other| other < key);
                self.promising.insert(rank, key);
            }
        }
        self.scored.clear();
    }

    /// Leaves the cheapest record found in `best`.
    fn choose(&mut self, list: usize) {
        let batch = self.batch;
        let vertex = self.vertex(list);
        let ids = batch.list(list);
        self.best.split(ids, &[], 0);
        self.best.price(vertex, 0);
        for index in 0..self.promising.len() {
            let (_, distance) = self.promising[index];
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
            vertex: self.vertex(list),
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
