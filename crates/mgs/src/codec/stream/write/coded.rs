//! Chooses and encodes the records of one range-coded chunk.
//!
//! Each candidate is priced by the counts that the coder has at that moment, and the cheapest is
//! written. All bodies share the counts of the ids, so mixing kinds of body makes them all dearer. A
//! body with ids is therefore always intervals, and one without is gaps.

use std::mem;

use super::batch::Batch;
use super::body::{Run, near, push_id};
use super::references::Promising;
use crate::codec::range::{BitEncoder, BitPrices, Context, NumberEncoder, NumberPrices};
use crate::codec::stream::record::{BodyKind, Singles, Start};
use crate::codec::stream::sections::Role;

/// A shorter run of ranks is written as single ids.
const SHORTEST_INTERVAL: u64 = 4;

/// Takes the symbols of a record, to write them or to price them.
trait Symbols {
    fn command(&mut self, command: u64);

    fn distance(&mut self, distance: u64);

    /// So many positions of the source in a row, which are all taken or all left.
    fn copy_run(&mut self, is_taken: bool, len: usize);

    /// The flag that ends gaps.
    fn end_gaps(&mut self);

    fn start_body(&mut self);

    fn number(&mut self, number: u64);
}

/// A list, split into what it copies from one source and the rest.
#[derive(Default)]
struct Record {
    /// How far back the source is; 0 for no copy.
    distance: usize,
    /// The lengths of the runs of the source's positions that are left and taken in turn. Only the
    /// first can be 0.
    copy_runs: Vec<usize>,
    /// The ranks of the other ids, and the vertex's own.
    ranks: Vec<Run>,
    origin: u64,
}

impl Record {
    /// Copies every id that `source` has.
    fn split(&mut self, vertex: u64, ids: &[u64], source: &[u64], distance: usize) {
        self.distance = distance;
        self.copy_runs.clear();
        self.ranks.clear();
        self.origin = vertex;
        let mut rest = ids;
        let mut copied = 0;
        let mut position = 0;
        // Where the last run that is taken ends.
        let mut taken_end = 0;
        while let Some(&id) = rest.first() {
            position += source[position..]
                .iter()
                .take_while(|&&other| other < id)
                .count();
            let pairs = source[position..].iter().zip(rest);
            let shared = pairs.take_while(|(theirs, ours)| theirs == ours).count();
            if shared == 0 {
                push_id(&mut self.ranks, id - copied);
                rest = &rest[1..];
                continue;
            }
            match self.copy_runs.last_mut() {
                Some(taken) if taken_end == position => *taken += shared,
                _ => self.copy_runs.extend([position - taken_end, shared]),
            }
            if id < vertex {
                self.origin -= rest[..shared].partition_point(|&id| id < vertex) as u64;
            }
            copied += shared as u64;
            position += shared;
            taken_end = position;
            rest = &rest[shared..];
        }
        if taken_end < source.len() {
            self.copy_runs.push(source.len() - taken_end);
        }
    }

    #[inline(always)]
    fn emit(&self, singles: Singles, out: &mut impl Symbols) {
        let copies = self.distance > 0;
        let body = match (self.ranks.is_empty(), copies) {
            (true, false) => BodyKind::None,
            (true, true) => BodyKind::Gaps,
            (false, _) => BodyKind::Intervals {
                minimum: SHORTEST_INTERVAL,
            },
        };
        let start = Start {
            copies: copies.into(),
            body,
        };
        out.command(start.command());
        if copies {
            out.distance(self.distance as u64);
            for (index, &len) in self.copy_runs.iter().enumerate() {
                if len > 0 {
                    out.copy_run(index % 2 == 1, len);
                }
            }
        }
        match body {
            BodyKind::Gaps => out.end_gaps(),
            BodyKind::Intervals { .. } => self.emit_intervals(singles, out),
            BodyKind::None | BodyKind::Mixed => {}
        }
    }

    #[inline(always)]
    fn emit_intervals(&self, singles: Singles, out: &mut impl Symbols) {
        let is_interval = |run: &&Run| run.len() >= SHORTEST_INTERVAL;
        out.start_body();
        out.number(self.ranks.iter().filter(is_interval).count() as u64 + 1);
        let mut previous_end = None;
        for run in self.ranks.iter().filter(is_interval) {
            out.number(match previous_end.replace(run.end) {
                Some(end) => run.start - end,
                None => near(self.origin, run.start),
            });
            out.number(run.len() - SHORTEST_INTERVAL + 1);
        }

        let short_runs = self.ranks.iter().filter(|run| !is_interval(run));
        let count: u64 = short_runs.clone().map(|run| run.len()).sum();
        out.number(count + 1);
        if count == 0 {
            return;
        }
        let ranks = short_runs.flat_map(|run| run.start..run.end);
        if singles == Singles::Rising {
            return emit_gaps(ranks, |first| near(self.origin, first), out);
        }
        let below = ranks.clone().filter(|&rank| rank < self.origin);
        let above = ranks.filter(|&rank| rank >= self.origin);
        out.number(below.clone().count() as u64 + 1);
        emit_gaps(below.rev(), |first| self.origin - first, out);
        emit_gaps(above, |first| first - self.origin + 1, out);
    }
}

/// Emits a number for the first of `ranks`, and for each other its gap plus 1.
#[inline(always)]
fn emit_gaps(ranks: impl Iterator<Item = u64>, first: impl Fn(u64) -> u64, out: &mut impl Symbols) {
    let mut previous = None;
    ranks.for_each(|rank| {
        out.number(match previous.replace(rank) {
            Some(previous) => rank.abs_diff(previous) + 1,
            None => first(rank),
        });
    });
}

/// The five streams of a chunk.
#[derive(Default)]
struct Streams {
    commands: NumberEncoder,
    distances: NumberEncoder,
    copies: BitEncoder,
    flags: BitEncoder,
    ids: NumberEncoder,
}

impl Symbols for Streams {
    fn command(&mut self, command: u64) {
        self.commands.write(command);
    }

    fn distance(&mut self, distance: u64) {
        self.distances.write(distance);
    }

    fn copy_run(&mut self, is_taken: bool, len: usize) {
        for _ in 0..len {
            self.copies.write(is_taken);
        }
    }

    fn end_gaps(&mut self) {
        self.flags.write(false);
    }

    fn start_body(&mut self) {
        self.ids.restart();
    }

    fn number(&mut self, number: u64) {
        self.ids.write(number);
    }
}

/// Adds up what a record would cost if it were written next.
#[derive(Clone, Copy)]
struct Pricer<'s> {
    streams: &'s Streams,
    copies: &'s BitPrices,
    ids: NumberPrices<'s>,
    id_context: Context,
    previous_bit: bool,
    total: u64,
}

impl Symbols for Pricer<'_> {
    #[inline]
    fn command(&mut self, command: u64) {
        let commands = &self.streams.commands;
        self.total += commands.prices().of(command, commands.context());
    }

    #[inline]
    fn distance(&mut self, distance: u64) {
        let distances = &self.streams.distances;
        self.total += distances.prices().of(distance, distances.context());
    }

    #[inline]
    fn copy_run(&mut self, is_taken: bool, len: usize) {
        let previous = mem::replace(&mut self.previous_bit, is_taken);
        self.total += self.copies.of_run(previous, is_taken, len);
    }

    /// This is the only flag that is ever written, so it soon costs nothing.
    fn end_gaps(&mut self) {}

    fn start_body(&mut self) {}

    #[inline]
    fn number(&mut self, number: u64) {
        self.total += self.ids.of(number, self.id_context);
        self.id_context = self.id_context.after(number);
    }
}

/// Bytes of each stream, in the order of their sections.
pub(super) type Pieces = [Vec<u8>; Role::COUNT];

#[derive(Default)]
pub(super) struct ChunkEncoder {
    streams: Streams,
    best: Record,
    trial: Record,
}

impl ChunkEncoder {
    pub(super) fn write(
        &mut self,
        batch: &Batch,
        list: usize,
        promising: Promising,
        singles: Singles,
    ) {
        let vertex = batch.vertex(list);
        let ids = batch.list(list);
        let pricer = Pricer {
            streams: &self.streams,
            copies: &self.streams.copies.prices(),
            ids: self.streams.ids.prices(),
            id_context: Context::default(),
            previous_bit: self.streams.copies.previous(),
            total: 0,
        };
        let mut least = u64::MAX;
        for distance in promising.distances().chain([0]) {
            let source = if distance > 0 {
                batch.list(list - distance)
            } else {
                &[]
            };
            self.trial.split(vertex, ids, source, distance);
            let mut pricer = pricer;
            self.trial.emit(singles, &mut pricer);
            if pricer.total < least {
                least = pricer.total;
                mem::swap(&mut self.best, &mut self.trial);
            }
        }
        self.best.emit(singles, &mut self.streams);
    }

    /// Takes the bytes that are final.
    pub(super) fn take_bytes(&mut self) -> Pieces {
        let streams = &mut self.streams;
        [
            streams.distances.take_bytes(),
            streams.copies.take_bytes(),
            streams.commands.take_bytes(),
            streams.flags.take_bytes(),
            streams.ids.take_bytes(),
        ]
    }

    /// Ends the chunk, and returns the bytes that have not been taken.
    pub(super) fn finish(self) -> Pieces {
        let streams = self.streams;
        [
            streams.distances.finish(),
            streams.copies.finish(),
            streams.commands.finish(),
            streams.flags.finish(),
            streams.ids.finish(),
        ]
    }
}
