//! Encodes a record's residuals, the children that are not copied, as its body.
//!
//! A body is either gaps, or intervals and single ids. `Residuals` finds the cheaper form, and
//! chooses which runs become intervals.

use crate::codec::bits::BitWriter;
use crate::codec::fibonacci;
use crate::codec::stream::record::{BodyKind, LONGEST_MINIMUM, SHORTEST_INTERVAL, Start};

/// The bits for an id that follows its predecessor, both among gaps and among single ids.
const FOLLOWER_BITS: u64 = 3;

/// Consecutive ids, `end` excluded.
#[derive(Clone, Copy)]
pub(super) struct Run {
    pub(super) start: u64,
    pub(super) end: u64,
}

impl Run {
    pub(super) fn len(self) -> u64 {
        self.end - self.start
    }
}

/// Adds `id`, which is above all others, to `runs`.
#[inline]
pub(super) fn push_id(runs: &mut Vec<Run>, id: u64) {
    match runs.last_mut() {
        Some(last) if last.end == id => last.end += 1,
        _ => runs.push(Run {
            start: id,
            end: id + 1,
        }),
    }
}

/// The zigzag offset of `id` from `vertex`, plus 1.
#[inline]
pub(super) fn near(vertex: u64, id: u64) -> u64 {
    2 * id.abs_diff(vertex) + u64::from(id >= vertex)
}

#[inline]
fn bits(number: u64) -> u64 {
    fibonacci::len(number).into()
}

/// Increasing runs that do not touch, in the record of `vertex`.
#[derive(Clone, Copy)]
pub(super) struct Residuals<'a> {
    pub(super) vertex: u64,
    pub(super) copies: bool,
    pub(super) runs: &'a [Run],
}

impl Residuals<'_> {
    /// The bits of the record's start and body, with only two choices of intervals tried.
    #[inline]
    pub(super) fn quick_cost(self) -> u64 {
        let gaps = self.gaps_cost();
        if self.runs.is_empty() {
            return gaps;
        }
        let best = gaps.min(self.intervals_cost(SHORTEST_INTERVAL, |_| false));
        if self.runs.iter().all(|run| run.len() < SHORTEST_INTERVAL) {
            return best;
        }
        let is_long = |index: usize| self.runs[index].len() >= SHORTEST_INTERVAL;
        best.min(self.intervals_cost(SHORTEST_INTERVAL, is_long))
    }

    /// Searches for the best body. Leaves which runs are intervals in `chosen`.
    pub(super) fn plan(self, chosen: &mut Vec<bool>, trial: &mut Vec<bool>) -> (u64, BodyKind) {
        let mut best = (self.gaps_cost(), BodyKind::Gaps);
        let longest = self.runs.iter().map(|run| run.len()).max().unwrap_or(0);
        // The first round has no intervals to begin with; each other has all runs of some length.
        for threshold in [u64::MAX, 4, SHORTEST_INTERVAL] {
            if longest == 0 || (threshold != u64::MAX && threshold > longest) {
                continue;
            }
            trial.clear();
            trial.extend(self.runs.iter().map(|run| run.len() >= threshold));
            if longest >= SHORTEST_INTERVAL {
                self.improve(trial);
            }
            let lengths = self
                .runs
                .iter()
                .zip(&*trial)
                .filter(|(_, is_interval)| **is_interval)
                .map(|(run, _)| run.len());
            let shortest = lengths
                .min()
                .map_or(SHORTEST_INTERVAL, |len| len.min(LONGEST_MINIMUM));
            let raised = (shortest > SHORTEST_INTERVAL).then_some(shortest);
            for minimum in [SHORTEST_INTERVAL].into_iter().chain(raised) {
                let cost = self.intervals_cost(minimum, |index| trial[index]);
                if cost < best.0 {
                    best = (cost, BodyKind::Intervals { minimum });
                    chosen.clone_from(trial);
                }
            }
        }
        best
    }

    pub(super) fn write(self, kind: BodyKind, is_interval: &[bool], out: &mut BitWriter) {
        let BodyKind::Intervals { minimum } = kind else {
            let mut previous = None;
            for id in self.runs.iter().flat_map(|run| run.start..run.end) {
                out.put(1, 1);
                fibonacci::write(out, self.number(previous.replace(id), id));
            }
            out.put(0, 1);
            return;
        };
        let runs = |wanted: bool| {
            self.runs
                .iter()
                .zip(is_interval)
                .filter(move |(_, is)| **is == wanted)
                .map(|(run, _)| *run)
        };
        fibonacci::write(out, runs(true).count() as u64 + 1);
        let mut previous = None;
        for run in runs(true) {
            fibonacci::write(out, self.number(previous.replace(run.end), run.start));
            fibonacci::write(out, run.len() - minimum + 1);
        }
        fibonacci::write(out, runs(false).map(Run::len).sum::<u64>() + 1);
        let mut previous = None;
        for id in runs(false).flat_map(|run| run.start..run.end) {
            fibonacci::write(out, self.number(previous.replace(id - 1), id));
        }
    }

    /// The gap from `base`; for the first id, the zigzag offset from the vertex.
    #[inline]
    pub(super) fn number(self, base: Option<u64>, id: u64) -> u64 {
        match base {
            Some(base) => id - base,
            None => near(self.vertex, id),
        }
    }

    #[inline]
    fn start_cost(self, body: BodyKind) -> u64 {
        let copies = self.copies.into();
        let (_, len) = Start { copies, body }.code();
        len.into()
    }

    #[inline]
    fn gaps_cost(self) -> u64 {
        let mut previous = None;
        let each = |run: &Run| {
            let gap = self.number(previous.replace(run.end - 1), run.start);
            1 + bits(gap) + FOLLOWER_BITS * (run.len() - 1)
        };
        self.start_cost(BodyKind::Gaps) + self.runs.iter().map(each).sum::<u64>() + 1
    }

    #[inline]
    fn intervals_cost(self, minimum: u64, is_interval: impl Fn(usize) -> bool) -> u64 {
        let mut interval_base = None;
        let mut single_base = None;
        let mut intervals = 0;
        let mut singles = 0;
        let mut cost = self.start_cost(BodyKind::Intervals { minimum });
        for (index, run) in self.runs.iter().enumerate() {
            if is_interval(index) {
                let gap = self.number(interval_base.replace(run.end), run.start);
                cost += bits(gap) + bits(run.len() - minimum + 1);
                intervals += 1;
            } else {
                let gap = self.number(single_base.replace(run.end - 2), run.start);
                cost += bits(gap) + FOLLOWER_BITS * (run.len() - 1);
                singles += run.len();
            }
        }
        cost + bits(intervals + 1) + bits(singles + 1)
    }

    /// One pass that moves each run to the sequence, intervals or singles, where it costs less.
    fn improve(self, is_interval: &mut [bool]) {
        let mut intervals = is_interval.iter().filter(|&&is| is).count() as u64;
        let mut singles: u64 = self
            .runs
            .iter()
            .zip(&*is_interval)
            .filter(|(_, is)| !**is)
            .map(|(run, _)| run.len())
            .sum();
        let mut interval_base = None;
        let mut single_base = None;
        let mut next_interval = 0;
        let mut next_single = 0;
        for (index, &run) in self.runs.iter().enumerate() {
            if run.len() >= SHORTEST_INTERVAL {
                let next_start = |next: &mut usize, wanted: bool| {
                    *next = (index + 1).max(*next);
                    *next += is_interval[*next..]
                        .iter()
                        .take_while(|&&is| is != wanted)
                        .count();
                    self.runs.get(*next).map(|run| run.start)
                };
                let later_interval = next_start(&mut next_interval, true);
                let later_single = next_start(&mut next_single, false);
                let link = |base, id: Option<u64>| id.map_or(0, |id| bits(self.number(base, id)));
                if is_interval[index] {
                    intervals -= 1;
                } else {
                    singles -= run.len();
                }

                let as_interval = link(interval_base, Some(run.start))
                    + bits(run.len() - SHORTEST_INTERVAL + 1)
                    + link(Some(run.end), later_interval)
                    + link(single_base, later_single)
                    + bits(intervals + 2)
                    + bits(singles + 1);
                let as_singles = link(single_base, Some(run.start))
                    + FOLLOWER_BITS * (run.len() - 1)
                    + link(Some(run.end - 2), later_single)
                    + link(interval_base, later_interval)
                    + bits(intervals + 1)
                    + bits(singles + run.len() + 1);
                is_interval[index] = as_interval < as_singles;
                if is_interval[index] {
                    intervals += 1;
                } else {
                    singles += run.len();
                }
            }
            if is_interval[index] {
                interval_base = Some(run.end);
            } else {
                single_base = Some(run.end - 2);
            }
        }
    }
}
