//! Finds, for each list, the earlier ones that are most worth copying from.
//!
//! Every entry is linked to the last one with the same id, so following the links scores all
//! lists of the window at once. The score is a guess, and the caller costs the best few exactly.

use std::mem;
use std::ops::Range;

use foldhash::HashMap;

use super::batch::Batch;
use super::body::Residuals;
use crate::codec::fibonacci;

/// How many lists are costed exactly. Twice as many save 0.1% on a web graph.
const PROMISING: usize = 8;
/// An id in more lists than this, and than an eighth of the window, is popular, like a site's menu.
/// It is presumed to be in all older lists, as following its every link would be most of the work.
const FOLLOWED_LINKS: usize = 12;
/// A guess at the bits in either of a block's two numbers.
const BLOCK_NUMBER_BITS: u64 = 5;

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

/// The distances of a list's most promising sources, the best first, and then zeros.
#[derive(Clone, Copy, Default)]
pub(super) struct Promising([u16; PROMISING]);

impl Promising {
    pub(super) fn distances(self) -> impl Iterator<Item = usize> {
        self.0
            .into_iter()
            .map(usize::from)
            .take_while(|&distance| distance > 0)
    }
}

/// Visits each of `lists` with its most promising sources.
pub(super) fn find_references(
    batch: &Batch,
    lists: Range<usize>,
    mut visit: impl FnMut(usize, Promising),
) {
    let context = batch.earliest_source(lists.start);
    let window = batch.reach.window;
    let mut links = Vec::with_capacity(1 + batch.starts[lists.end] - batch.starts[context]);
    links.push(Link::default());
    let mut finder = Finder {
        batch,
        last_entry: HashMap::default(),
        links,
        first_index: batch.starts[context],
        scores: vec![Score::default(); window + 1],
        presumed: vec![0; window + 1],
        scored: Vec::new(),
        promising: Vec::new(),
    };
    for list in context..lists.end {
        finder.link(list);
        if list < lists.start {
            continue;
        }
        finder.score_references(list);
        finder.rank_references(list);
        let mut promising = Promising::default();
        for (slot, &(_, distance)) in promising.0.iter_mut().zip(&finder.promising) {
            *slot = distance as u16;
        }
        visit(list, promising);
    }
}

struct Finder<'a> {
    batch: &'a Batch,
    last_entry: HashMap<u64, usize>,
    links: Vec<Link>,
    /// What to subtract from an index in the batch for its entry number, less 1.
    first_index: usize,
    scores: Vec<Score>,
    /// By distance: the weight of the popular ids that all lists from there on are taken to have.
    presumed: Vec<u64>,
    scored: Vec<usize>,
    promising: Vec<(i64, usize)>,
}

impl Finder<'_> {
    fn link(&mut self, list: usize) {
        for &id in self.batch.list(list) {
            let previous = self.last_entry.insert(id, self.links.len()).unwrap_or(0);
            self.links.push(Link { previous, list });
        }
    }

    fn first_entry(&self, list: usize) -> usize {
        self.batch.starts[list] - self.first_index + 1
    }

    /// Scores the lists of the window that share an id with `list`.
    fn score_references(&mut self, list: usize) {
        let oldest_entry = self.first_entry(self.batch.earliest_source(list));
        let residuals = Residuals {
            vertex: self.batch.vertex(list),
            copies: false,
            runs: &[],
        };
        let popular_from = FOLLOWED_LINKS.max(self.batch.reach.window / 8);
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
}
