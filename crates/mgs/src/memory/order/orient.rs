//! Decides, for each pair of halves, which goes first (Wang and Suel, 2019).
//!
//! Bisection looks only within a range of vertices. But a term's first gap in the range reaches back
//! to the vertices before it, and is shorter if the half that has the term is the nearer one.

use super::terms::Terms;

pub(super) fn orient(order: &mut [usize], terms: &Terms) {
    let mut state = Orienter {
        terms,
        latest: vec![None; terms.term_count],
        counts: vec![[0; 2]; terms.term_count],
        present: Vec::new(),
    };
    state.place(order, 0);
}

struct Orienter<'t> {
    terms: &'t Terms,
    /// For each term, the position of the last vertex with it that has been placed.
    latest: Vec<Option<u32>>,
    /// For each term, how many vertices of each half have it. All zeros between uses.
    counts: Vec<[u32; 2]>,
    /// The terms whose counts are not zeros.
    present: Vec<u32>,
}

impl Orienter<'_> {
    /// Settles the order of `vertices`, which start at the position `start`.
    fn place(&mut self, vertices: &mut [usize], start: u32) {
        if vertices.len() < 2 {
            for &term in vertices
                .iter()
                .flat_map(|&index| self.terms.of_vertex(index))
            {
                self.latest[term as usize] = Some(start);
            }
            return;
        }
        let mut middle = vertices.len() / 2;
        if self.gain_of_turning(vertices.split_at(middle).into(), start) > 0.0 {
            vertices.rotate_left(middle);
            middle = vertices.len() - middle;
        }
        let (left, right) = vertices.split_at_mut(middle);
        self.place(left, start);
        self.place(right, start + middle as u32);
    }

    /// The bits that are saved if the second half goes first.
    fn gain_of_turning(&mut self, halves: [&[usize]; 2], start: u32) -> f32 {
        for (side, half) in halves.into_iter().enumerate() {
            for &term in half.iter().flat_map(|&index| self.terms.of_vertex(index)) {
                let counts = &mut self.counts[term as usize];
                if *counts == [0; 2] {
                    self.present.push(term);
                }
                counts[side] += 1;
            }
        }
        let lens = halves.map(|half| half.len() as f32);
        let mut gain = 0.0;
        for term in self.present.drain(..) {
            let counts = std::mem::take(&mut self.counts[term as usize]);
            let Some(latest) = self.latest[term as usize] else {
                continue;
            };
            // Within a half, the vertices with the term are taken to be evenly spaced.
            let offset = |side: usize| (lens[side] + 1.0) / (counts[side] + 1) as f32 - 1.0;
            let first_gap = |first: usize| match counts[first] {
                0 => (start - latest) as f32 + lens[first] + offset(1 - first),
                _ => (start - latest) as f32 + offset(first),
            };
            gain += (first_gap(0) / first_gap(1)).log2();
        }
        gain
    }
}
