//! A graph for the formats that number their vertices 1, 2, 3 and so on.

use std::cell::OnceCell;
use std::io::{self, Write};

use gridfiles_io::support::Output;

use super::{Graph, Survey, VERTEX_BYTES};
use crate::AtomicFile;
use crate::convert::context::Context;
use crate::convert::formats::guard_formula;
use crate::convert::number::Number;
use crate::convert::{Error, Result, Warning};

/// The entries of a graph that was not stored in order of source.
struct Sorted {
    /// Source and target, with the entry's place in `weights`.
    entries: Vec<(u64, u64, usize)>,
    weights: Vec<Number>,
}

#[derive(PartialEq)]
pub(in crate::convert) enum Weights {
    Kept,
    Dropped,
}

pub(in crate::convert) struct Numbered<'a> {
    pub(in crate::convert) graph: Graph<'a>,
    pub(in crate::convert) survey: Survey,
    pub(in crate::convert) count: u64,
    keeps_ids: bool,
    sorted: OnceCell<Sorted>,
}

impl<'a> Numbered<'a> {
    /// Says what that changes, and saves the mapping if asked.
    pub(in crate::convert) fn new(graph: Graph<'a>, cx: &Context<'_>) -> Result<Self> {
        let keeps_ids = graph.vertices.is_from_one() || cx.write.keep_ids;
        if keeps_ids && graph.vertices.ids().next() == Some(0) {
            return Err(Error::unsuitable(
                "the ids start at 0, and the output's at 1",
                "leave out --keep-ids",
            ));
        }
        let count = if keeps_ids {
            graph.vertices.last()
        } else {
            graph.vertices.count()
        };
        let numbered = Self {
            survey: graph.survey()?,
            graph,
            count,
            keeps_ids,
            sorted: OnceCell::new(),
        };
        cx.write.id_map.as_ref().map_or(Ok(()), |path| {
            numbered.save_mapping(path, |id| numbered.number(id), cx)
        })?;
        if !keeps_ids {
            cx.warn(Warning::Renumbered(count));
        }
        Ok(numbered)
    }

    /// For a format that keeps the ids and names, and needs the numbers only on the way.
    pub(in crate::convert) fn for_reordering(graph: Graph<'a>, cx: &Context<'_>) -> Result<Self> {
        let numbered = Self {
            survey: graph.survey()?,
            count: graph.vertices.count(),
            graph,
            keeps_ids: false,
            sorted: OnceCell::new(),
        };
        cx.write
            .id_map
            .as_ref()
            .map_or(Ok(()), |path| numbered.save_mapping(path, |id| id, cx))?;
        Ok(numbered)
    }

    /// Refuses, all in one message, to drop what a format of bare numbers has no place for. Node
    /// names that are saved in the id map, or are just these numbers, are no loss.
    pub(in crate::convert) fn lose_labels(&self, weights: Weights, cx: &Context<'_>) -> Result {
        let mut names = self.graph.names.iter().flatten().zip(1u64..);
        let has_names =
            cx.write.id_map.is_none() && names.any(|(name, number)| *name != number.to_string());
        let losses = [
            (has_names, "the node names (which --id-map FILE would save)"),
            (self.survey.has_edge_names, "the edge names"),
            (
                self.survey.has_weights && weights == Weights::Dropped,
                "the weights",
            ),
        ];
        let lost: Vec<&str> = losses
            .into_iter()
            .filter(|(is_lost, _)| *is_lost)
            .map(|(_, what)| what)
            .collect();
        if lost.is_empty() {
            Ok(())
        } else {
            cx.lose(format!("drop {}", lost.join(" and ")))
        }
    }

    fn save_mapping(
        &self,
        path: &std::path::Path,
        new_id: impl Fn(u64) -> u64,
        cx: &Context<'_>,
    ) -> Result {
        cx.check_expansion("the id map", self.graph.vertices.count(), VERTEX_BYTES)?;
        let named = |error: io::Error| {
            io::Error::new(
                error.kind(),
                format!("the id map {}: {error}", path.display()),
            )
        };
        let mut out = Output::new(AtomicFile::create(path).map_err(named)?);
        for id in self.graph.vertices.ids() {
            let label = self.graph.label(id);
            writeln!(out, "{}\t{}", guard_formula(&label), new_id(id)).map_err(named)?;
        }
        cx.id_map.replace(Some(out.finish().map_err(named)?));
        Ok(())
    }

    #[inline]
    pub(in crate::convert) fn number(&self, id: u64) -> u64 {
        if self.keeps_ids {
            id
        } else {
            self.graph.vertices.rank(id) + 1
        }
    }

    /// Visits every vertex in order, with all its targets and their weights. A graph that was
    /// stored in another order is sorted in memory, once.
    pub(in crate::convert) fn for_each_vertex(
        &self,
        mut visit: impl FnMut(u64, &mut Vec<u64>, &[Number]) -> Result,
    ) -> Result {
        let (mut next, mut targets, mut weights) = (1, Vec::new(), Vec::new());
        let mut add = |source: u64, more: &[u64], more_weights: &[Number]| {
            while next < source {
                visit(next, &mut targets, &weights)?;
                targets.clear();
                weights.clear();
                next += 1;
            }
            targets.try_reserve(more.len()).map_err(io::Error::from)?;
            targets.extend(more.iter().map(|&target| self.number(target)));
            weights.extend(more_weights);
            Ok(())
        };
        if self.survey.is_out_of_order {
            let Sorted { entries, weights } = self.sorted()?;
            for &(source, target, place) in entries {
                add(
                    self.number(source),
                    &[target],
                    weights.get(place..=place).unwrap_or_default(),
                )?;
            }
        } else {
            self.graph.for_each_list(&mut |list| {
                add(self.number(list.source), list.targets, list.weights)
            })?;
        }
        add(self.count + 1, &[], &[])
    }

    fn sorted(&self) -> Result<&Sorted> {
        if let Some(sorted) = self.sorted.get() {
            return Ok(sorted);
        }
        let (mut entries, mut weights) = (Vec::new(), Vec::new());
        entries
            .try_reserve_exact(self.survey.entries as usize)
            .map_err(io::Error::from)?;
        self.graph.for_each_edge(|edge| {
            entries.push((edge.source, edge.target, entries.len()));
            weights.extend(edge.weight);
            Ok(())
        })?;
        entries.sort_unstable_by_key(|&(source, _, place)| (source, place));
        Ok(self.sorted.get_or_init(|| Sorted { entries, weights }))
    }
}
