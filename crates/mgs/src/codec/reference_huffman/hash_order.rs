//! The order in which a hash table of Julia 1.12 holds the symbols.
//!
//! Under a 3.2 header, that order breaks the ties of the tree. So this repeats what the writer did:
//! it fills one table with the vertices, and copies it into a second.

const LEAST_SLOTS: usize = 16;
/// Above so many keys, a table grows twofold instead of fourfold.
const MANY_KEYS: usize = 64_000;

/// The vertices from 1 to `vertex_count`, and with a terminator also 0, in the table's order.
pub(super) fn order(vertex_count: usize, has_terminator: bool) -> Vec<u64> {
    let mut first = Table::new(LEAST_SLOTS);
    for vertex in 1..=vertex_count as u64 {
        first.insert(vertex);
    }
    let mut second = Table::new((3 * vertex_count).div_ceil(2));
    for key in first.keys() {
        second.insert(key);
    }
    if has_terminator {
        second.insert(0);
    }
    second.keys().collect()
}

fn hash(key: u64) -> u64 {
    let mut hash = key.wrapping_mul((1 << 21) - 1).wrapping_sub(1);
    for (shift, factor) in [(24, 265), (14, 21), (28, (1 << 31) + 1)] {
        hash = (hash ^ hash >> shift).wrapping_mul(factor);
    }
    hash
}

/// A table with linear probing.
struct Table {
    slots: Vec<u64>,
    len: usize,
    /// How far from its home the farthest key is.
    longest_probe: usize,
}

impl Table {
    const FREE: u64 = u64::MAX;

    fn new(least_slots: usize) -> Self {
        Self {
            slots: vec![Self::FREE; least_slots.max(LEAST_SLOTS).next_power_of_two()],
            len: 0,
            longest_probe: 0,
        }
    }

    fn keys(&self) -> impl Iterator<Item = u64> {
        self.slots.iter().copied().filter(|&key| key != Self::FREE)
    }

    fn growth(&self) -> usize {
        if self.len > MANY_KEYS { 2 } else { 4 }
    }

    /// The slot that `key` would take, and how far that is from its home.
    fn probe(&self, key: u64) -> (usize, usize) {
        let mask = self.slots.len() - 1;
        let home = hash(key) as usize & mask;
        let mut distance = 0;
        while self.slots[(home + distance) & mask] != Self::FREE {
            distance += 1;
        }
        ((home + distance) & mask, distance)
    }

    fn place(&mut self, key: u64) {
        let (slot, distance) = self.probe(key);
        self.slots[slot] = key;
        self.len += 1;
        self.longest_probe = self.longest_probe.max(distance);
    }

    fn insert(&mut self, key: u64) {
        loop {
            let (_, distance) = self.probe(key);
            let too_far = LEAST_SLOTS.max(self.slots.len() / 64);
            if distance < too_far || distance <= self.longest_probe {
                break;
            }
            self.grow(self.growth() * self.slots.len());
        }
        self.place(key);
        if 3 * self.len > 2 * self.slots.len() {
            self.grow(self.growth() * self.len);
        }
    }

    fn grow(&mut self, least_slots: usize) {
        let mut grown = Self::new(least_slots);
        for key in self.keys() {
            grown.place(key);
        }
        *self = grown;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_hash_and_the_order_are_julias() {
        assert_eq!(hash(1), 0x5BCA_7C69_B794_F8CE);
        assert_eq!(order(6, true), [5, 4, 6, 0, 2, 3, 1]);
    }
}
