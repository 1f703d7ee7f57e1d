//! Reads the three parts of a CG stream, under one revision.

use super::input::ClusterInput;
use super::parameters::{Bodies, Parameters};
use crate::codec::bits::BitReader;
use crate::codec::budget::EntryBudget;
use crate::codec::decoded::Decoded;
use crate::codec::stream::fault::{Fault, damaged};
use crate::codec::stream::offsets::RecordIndex;
use crate::codec::stream::read::cursor::Cursor;
use crate::codec::stream::read::history::History;
use crate::codec::stream::read::input::Input;
use crate::codec::stream::read::join::{Joiner, Sources};
use crate::codec::stream::record::{CopyCode, IntervalBase};
use crate::error::out_of_memory;
use crate::{CgRevision, Error, Header, Limits};

/// The members of each cluster, in rising order.
struct Clusters {
    starts: Vec<usize>,
    members: Vec<u64>,
}

impl Clusters {
    fn count(&self) -> u64 {
        self.starts.len() as u64 - 1
    }

    /// Clusters are numbered from 1.
    fn members(&self, cluster: u64) -> &[u64] {
        let cluster = cluster as usize;
        &self.members[self.starts[cluster - 1]..self.starts[cluster]]
    }
}

/// The edges that have been read, as runs that share a source.
struct Edges {
    runs: Vec<(u64, usize)>,
    children: Vec<u64>,
    budget: EntryBudget,
}

impl Edges {
    /// Adds edges from `vertex` to those of a cluster's `members` that `numbers` name.
    fn add(&mut self, vertex: u64, numbers: &[u64], members: &[u64]) -> Result<(), Error> {
        self.budget.spend(numbers.len() as u64)?;
        self.runs.try_reserve(1).map_err(out_of_memory)?;
        self.runs.push((vertex, numbers.len()));
        self.children
            .try_reserve(numbers.len())
            .map_err(out_of_memory)?;
        self.children
            .extend(numbers.iter().map(|&number| members[number as usize - 1]));
        Ok(())
    }
}

pub(super) struct Reader<'a> {
    cursor: Cursor<ClusterInput<'a>>,
    vertex_count: u64,
    parameters: Parameters,
    bodies: Bodies,
    history: History<u64>,
    joiner: Joiner<u64>,
    edges: Edges,
}

impl<'a> Reader<'a> {
    pub(super) fn new(
        input: ClusterInput<'a>,
        header: &Header,
        parameters: Parameters,
        revision: CgRevision,
        limits: Limits,
    ) -> Self {
        Self {
            edges: Edges {
                runs: Vec::new(),
                children: Vec::new(),
                budget: EntryBudget::new(limits, input.len),
            },
            cursor: Cursor::new(input, header.vertex_count()),
            vertex_count: header.vertex_count(),
            parameters,
            bodies: parameters.bodies(revision),
            history: History::new(parameters.window()),
            joiner: Joiner::new(),
        }
    }

    pub(super) fn file_offset(&self) -> u64 {
        self.cursor.input.file_offset()
    }

    fn position(&self) -> u64 {
        self.cursor.input.frame.position()
    }

    pub(super) fn read_graph(&mut self) -> Result<Decoded, Error> {
        let start = self.position();
        let clusters = self.read_clusters();
        let clusters = self.check(clusters, || "the table of clusters".to_owned())?;
        if clusters.members.len() as u64 != self.vertex_count {
            return Err(self.damaged("its clusters do not hold every vertex"));
        }
        let count = clusters.count();
        if self
            .cursor
            .input
            .index
            .is_some_and(|index| index.clusters != count)
        {
            return Err(self.damaged("its index has another number of clusters"));
        }
        for cluster in 1..=count {
            self.check_index(cluster - 1, start, cluster)?;
            self.read_inner_edges(clusters.members(cluster), cluster)?;
        }
        let finished = self.cursor.input.finish_streams();
        self.check(finished, || "the last cluster".to_owned())?;
        self.check_index(count, start, 1)?;
        let outer_start = self.position();
        for cluster in 1..=count {
            self.check_index(count + cluster, outer_start, cluster)?;
            self.read_outer_edges(&clusters, cluster)?;
        }
        if !self.cursor.input.frame.is_at_padding_from(start) {
            return Err(Error::TrailingData {
                vertex_count: self.vertex_count,
                offset: self.file_offset(),
            });
        }

        let lists = Decoded::gather(self.vertex_count, &self.edges.runs, &self.edges.children)?;
        for (vertex, list) in (1u64..).zip(lists.lists()) {
            if list.windows(2).any(|pair| pair[0] == pair[1]) {
                return Err(self.damaged(format!("vertex {vertex} has an id twice")));
            }
        }
        Ok(lists)
    }

    /// Fails if an index says in this `entry` that a part of `cluster` starts elsewhere.
    fn check_index(&self, entry: u64, counted_from: u64, cluster: u64) -> Result<(), Error> {
        let Some(index) = self.cursor.input.index else {
            return Ok(());
        };
        let outcome = index.table.require(entry, self.position() - counted_from);
        self.check(outcome, || format!("cluster {cluster}"))
    }

    fn read_clusters(&mut self) -> Result<Clusters, Fault> {
        let input = &mut self.cursor.input;
        let mut clusters = Clusters {
            starts: vec![0],
            members: Vec::new(),
        };
        let mut is_taken = vec![false; self.vertex_count as usize + 1];
        let mut members = Vec::new();
        for _ in 0..input.frame_number()? {
            if self.parameters.lists_members() {
                input.list(self.vertex_count, &mut members)?;
            } else {
                let taken = clusters.members.len() as u64;
                let last = taken + input.frame_number()?;
                if last > self.vertex_count {
                    return Err(Fault::IdRange);
                }
                members.clear();
                members.extend(taken + 1..=last);
            }
            if input.frame.is_overrun() {
                break;
            }
            for &member in &members {
                if std::mem::replace(&mut is_taken[member as usize], true) {
                    return Err(Fault::Repeat);
                }
            }
            clusters.members.extend(&members);
            clusters.starts.push(clusters.members.len());
        }
        Ok(clusters)
    }

    fn read_inner_edges(&mut self, members: &[u64], cluster: u64) -> Result<(), Error> {
        let subject = || format!("cluster {cluster}");
        let started = self.cursor.input.start_cluster(cluster - 1);
        self.check(started, subject)?;
        let input = &mut self.cursor.input;
        let mut distances = input.frame;
        input.skip_distances(members.len(), self.parameters.window().bits());
        let count = members.len() as u64;
        let index = input
            .index
            .map(|_| RecordIndex::read(&mut input.frame, count));
        let index = self.check(index.transpose(), subject)?;

        self.cursor.vertex_count = count;
        for (number, &vertex) in (1..).zip(members) {
            self.cursor.vertex = number;
            let placed = index.map_or(Ok(()), |index| index.check(number, self.position()));
            let record = placed.and_then(|()| self.read_record(&mut distances));
            self.check(record, || format!("vertex {vertex}, within its cluster,"))?;
            self.edges.add(vertex, self.history.get(number), members)?;
        }
        if index.is_some_and(|index| index.len() != self.position() - index.start) {
            return self.check(Err(Fault::Index), || {
                format!("the end of cluster {cluster}")
            });
        }
        Ok(())
    }

    fn read_record(&mut self, distances: &mut BitReader<'_>) -> Result<(), Fault> {
        let Self {
            cursor,
            history,
            joiner,
            bodies,
            parameters,
            ..
        } = self;
        joiner.start_record();
        if let Some(distance) = cursor.input.distance(distances, parameters.window().bits()) {
            let source = history.list(cursor.vertex, distance)?;
            joiner.read_copy(&mut cursor.input, CopyCode::Clustered, source)?;
        }
        cursor.start_body(&joiner.copied);
        if bodies.may_be_gaps && !cursor.input.flag() {
            cursor.gaps(&mut joiner.residuals)?;
        } else {
            let base = IntervalBase::PreviousStart;
            joiner.read_intervals(cursor, bodies.minimum, base, bodies.singles)?;
        }
        history.swap_in(cursor.vertex, joiner.finish_record(&cursor.input)?);
        Ok(())
    }

    fn read_outer_edges(&mut self, clusters: &Clusters, cluster: u64) -> Result<(), Error> {
        let subject = || format!("cluster {cluster}, in its edges to others,");
        let sources = clusters.members(cluster);
        let mut target_clusters = Vec::new();
        let listed = self
            .cursor
            .input
            .list(clusters.count(), &mut target_clusters);
        self.check(listed, subject)?;
        let mut numbers = Vec::new();
        for target_cluster in target_clusters {
            let targets = clusters.members(target_cluster);
            while self.cursor.input.frame.bit() {
                let source = self.read_outer_record(sources, targets, &mut numbers);
                let source = self.check(source, subject)?;
                self.edges.add(source, &numbers, targets)?;
            }
        }
        self.check(Ok(()), subject)
    }

    /// Reads which members of `targets` a vertex points to, and returns that vertex.
    fn read_outer_record(
        &mut self,
        sources: &[u64],
        targets: &[u64],
        numbers: &mut Vec<u64>,
    ) -> Result<u64, Fault> {
        self.cursor.vertex_count = sources.len() as u64;
        let source = self.cursor.input.frame_number()?;
        if source > self.cursor.vertex_count {
            return Err(Fault::IdRange);
        }
        self.cursor.vertex_count = targets.len() as u64;
        self.cursor.input.list(targets.len() as u64, numbers)?;
        Ok(sources[source as usize - 1])
    }

    /// Turns a fault in `subject` into an error.
    fn check<T>(&self, read: Result<T, Fault>, subject: impl Fn() -> String) -> Result<T, Error> {
        let largest = self.cursor.vertex_count;
        let checked = self.cursor.input.check(read);
        checked.map_err(|fault| fault.describe(&subject(), largest, self.file_offset()))
    }

    fn damaged(&self, cause: impl Into<String>) -> Error {
        damaged(self.file_offset(), cause)
    }
}
