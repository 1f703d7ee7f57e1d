//! CG: the vertices are grouped into clusters, and each cluster is a small stream of its own.
//!
//! The stream holds the clusters' members, then the edges within each cluster, then those between
//! clusters. A vertex's children come from the last two parts, so the file is decoded whole.

use super::cursor::{Cursor, Distance, Fault, IntervalBase, Selection, Singles};
use super::format::check_len;
use super::history::History;
use super::join::{Joiner, Sources};
use crate::bits::BitReader;
use crate::budget::EntryBudget;
use crate::decoded::Decoded;
use crate::error::out_of_memory;
use crate::{CgRevision, Error, Limits, Window};

const FIRST_BYTE: u8 = 0x70;
/// Stands for a window of 16, mode 0 and intervals of 4 or more, in both revisions.
const DEFAULT_BYTE: u8 = 0x04;
const LISTED: u8 = 72;
const BODY_CODES: u8 = 12;

/// CG's algorithm byte, which holds its parameters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Parameters(u8);

impl Parameters {
    pub(crate) fn new(algorithm: u8) -> Self {
        Self(algorithm)
    }

    fn code(self) -> Option<u8> {
        (self.0 != DEFAULT_BYTE).then(|| self.0 - FIRST_BYTE)
    }

    /// Whether clusters list their members, instead of taking the next ids in turn.
    fn lists_members(self) -> bool {
        self.code().is_some_and(|code| code >= LISTED)
    }

    pub(crate) fn window(self) -> Window {
        let k = self.code().map_or(1, |code| code % LISTED / BODY_CODES);
        Window::from_exponent(k + 1)
    }

    fn bodies(self, revision: CgRevision) -> Bodies {
        let (mode, minimum) = match (self.code().map(|code| code % BODY_CODES), revision) {
            (None, _) => (0, 4),
            (Some(code), CgRevision::Early) => (code / 4, code % 4 + 2),
            (Some(code), CgRevision::Current) => (code / 3, code % 3 + 3),
        };
        let singles = match mode {
            0 | 1 => Singles::Rising,
            2 => Singles::Split,
            _ => Singles::TightSplit,
        };
        Bodies {
            may_be_gaps: mode == 0,
            singles,
            minimum: minimum.into(),
        }
    }
}

/// How the bodies of records are encoded.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Bodies {
    /// Whether a bit chooses between intervals and gaps.
    may_be_gaps: bool,
    singles: Singles,
    /// The length of the shortest interval.
    minimum: u64,
}

/// Decodes a CG stream. Without a `revision` it tries both, and they must not disagree.
pub(crate) fn decode(
    stream: &[u8],
    vertex_count: u64,
    parameters: Parameters,
    revision: Option<CgRevision>,
    limits: Limits,
) -> Result<Decoded, Error> {
    check_len(stream, 0, vertex_count)?;
    let attempt = |revision| {
        let mut reader = Reader::new(stream, vertex_count, parameters, revision, limits);
        reader
            .read_graph()
            .map_err(|error| (error, reader.cursor.file_offset()))
    };
    let revision = if parameters.code().is_none() {
        Some(CgRevision::Current)
    } else {
        revision
    };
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
        self.budget.spend(numbers.len())?;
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

struct Reader<'a> {
    cursor: Cursor<'a>,
    vertex_count: u64,
    parameters: Parameters,
    bodies: Bodies,
    history: History<u64>,
    joiner: Joiner<u64>,
    edges: Edges,
}

impl<'a> Reader<'a> {
    fn new(
        stream: &'a [u8],
        vertex_count: u64,
        parameters: Parameters,
        revision: CgRevision,
        limits: Limits,
    ) -> Self {
        Self {
            cursor: Cursor {
                bits: BitReader::new(stream),
                vertex: 0,
                vertex_count,
            },
            vertex_count,
            parameters,
            bodies: parameters.bodies(revision),
            history: History::new(parameters.window()),
            joiner: Joiner::new(),
            edges: Edges {
                runs: Vec::new(),
                children: Vec::new(),
                budget: EntryBudget::new(limits, stream.len()),
            },
        }
    }

    fn read_graph(&mut self) -> Result<Decoded, Error> {
        let clusters = self.read_clusters();
        let clusters = self.check(clusters, || "the table of clusters".to_owned())?;
        if clusters.members.len() as u64 != self.vertex_count {
            return Err(self.damaged("its clusters do not hold every vertex".to_owned()));
        }
        for cluster in 1..=clusters.count() {
            self.read_inner_edges(clusters.members(cluster))?;
        }
        for cluster in 1..=clusters.count() {
            self.read_outer_edges(&clusters, cluster)?;
        }
        self.cursor.require_end(self.vertex_count)?;

        let lists = Decoded::gather(self.vertex_count, &self.edges.runs, &self.edges.children)?;
        for (vertex, list) in (1u64..).zip(lists.lists()) {
            if list.windows(2).any(|pair| pair[0] == pair[1]) {
                return Err(self.damaged(format!("vertex {vertex} has an id twice")));
            }
        }
        Ok(lists)
    }

    fn read_clusters(&mut self) -> Result<Clusters, Fault> {
        let mut clusters = Clusters {
            starts: vec![0],
            members: Vec::new(),
        };
        let mut is_taken = vec![false; self.vertex_count as usize + 1];
        let mut members = Vec::new();
        for _ in 0..self.cursor.number()? {
            if self.parameters.lists_members() {
                self.cursor.list(self.vertex_count, &mut members)?;
            } else {
                let taken = clusters.members.len() as u64;
                let size = self.cursor.number()?;
                members.clear();
                members.extend(taken + 1..=self.cursor.check_id(taken + size)?);
            }
            if self.cursor.bits.is_overrun() {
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

    fn read_inner_edges(&mut self, members: &[u64]) -> Result<(), Error> {
        // All distances come before all records, so a second cursor reads them alongside.
        let form = Distance::Fixed {
            bits: self.parameters.window().bits(),
            base: 1,
        };
        let mut distances = self.cursor;
        for _ in members {
            if self.cursor.bits.bit() {
                self.cursor.bits.skip(self.parameters.window().bits());
            }
        }
        self.cursor.vertex_count = members.len() as u64;
        for (number, &vertex) in (1..).zip(members) {
            self.cursor.vertex = number;
            let record = self.read_record(&mut distances, form);
            self.check(record, || format!("vertex {vertex}, within its cluster,"))?;
            self.edges.add(vertex, self.history.get(number), members)?;
        }
        Ok(())
    }

    fn read_record(&mut self, distances: &mut Cursor<'_>, form: Distance) -> Result<usize, Fault> {
        let Self {
            cursor,
            history,
            joiner,
            bodies,
            ..
        } = self;
        joiner.start_record();
        if distances.bits.bit() {
            let distance = distances.distance(form)?;
            let selection = read_selection(&mut cursor.bits);
            let source = history.list(cursor.vertex, distance)?;
            joiner.read_copy(cursor, source, selection)?;
        }
        if bodies.may_be_gaps && !cursor.bits.bit() {
            cursor.gaps(&mut joiner.residuals)?;
        } else {
            let base = IntervalBase::PreviousStart;
            joiner.read_intervals(cursor, bodies.minimum, base, bodies.singles)?;
        }
        let list = joiner.finish_record()?;
        let len = list.len();
        history.swap_in(cursor.vertex, list);
        Ok(len)
    }

    fn read_outer_edges(&mut self, clusters: &Clusters, cluster: u64) -> Result<(), Error> {
        let subject = || format!("cluster {cluster}, in its edges to others,");
        let sources = clusters.members(cluster);
        let mut target_clusters = Vec::new();
        let listed = self.cursor.list(clusters.count(), &mut target_clusters);
        self.check(listed, subject)?;
        let mut numbers = Vec::new();
        for target_cluster in target_clusters {
            let targets = clusters.members(target_cluster);
            while self.cursor.bits.bit() {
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
        let source = self.cursor.number()?;
        self.cursor.check_id(source)?;
        self.cursor.vertex_count = targets.len() as u64;
        self.cursor.list(targets.len() as u64, numbers)?;
        Ok(sources[source as usize - 1])
    }

    /// Turns a cut, or a fault in `subject`, into an error.
    fn check<T>(&self, read: Result<T, Fault>, subject: impl Fn() -> String) -> Result<T, Error> {
        if self.cursor.bits.is_overrun() {
            return Err(self.damaged(format!("{} is cut off", subject())));
        }
        read.map_err(|fault| self.cursor.describe(fault, &subject()))
    }

    fn damaged(&self, cause: String) -> Error {
        Error::Damaged {
            part: "command stream",
            offset: self.cursor.file_offset(),
            cause,
        }
    }
}

fn read_selection(bits: &mut BitReader<'_>) -> Selection {
    if bits.bit() {
        Selection::Bitmap
    } else if bits.bit() {
        Selection::SkipBlocks
    } else {
        Selection::TakeBlocks
    }
}
