//! Turns symbol counts into code lengths, and code lengths into canonical codes.

pub(crate) const MAX_LENGTH: usize = 48;

/// A number for each code length, 0 included.
pub(crate) type ByLength = [u64; MAX_LENGTH + 1];

/// The first code of each length, given how many codes each has. `None` if there are more than
/// the lengths allow.
pub(crate) fn first_codes(counts: &ByLength) -> Option<ByLength> {
    let mut first = [0; MAX_LENGTH + 1];
    let mut next = 0;
    for length in 1..=MAX_LENGTH {
        first[length] = next << 1;
        next = first[length] + counts[length];
        if next > 1 << length {
            return None;
        }
    }
    Some(first)
}

/// A code length for each symbol: 0 if it does not occur, and never above `max_length`.
pub(crate) fn lengths(counts: &[u64], max_length: usize) -> Vec<u8> {
    let mut symbols: Vec<usize> = (0..counts.len())
        .filter(|&symbol| counts[symbol] > 0)
        .collect();
    symbols.sort_unstable_by_key(|&symbol| (counts[symbol], symbol));
    // Halving the counts flattens the tree, until at worst it is balanced.
    let mut halvings = 0;
    let depths = loop {
        let weight = |&symbol: &usize| counts[symbol].unbounded_shr(halvings).max(1);
        let depths = depths(symbols.iter().map(weight).collect());
        let deepest = depths.first().copied().unwrap_or(0);
        if deepest <= max_length as u64 {
            break depths;
        }
        halvings += 1;
    };
    let mut lengths = vec![0; counts.len()];
    for (symbol, depth) in symbols.into_iter().zip(depths) {
        lengths[symbol] = depth as u8;
    }
    lengths
}

/// Turns ascending weights into their leaves' depths, in place (Moffat and Katajainen's method).
fn depths(mut cells: Vec<u64>) -> Vec<u64> {
    let len = cells.len();
    if len < 2 {
        return vec![1; len];
    }
    // Inner node `node` takes cell `node`: first for its weight, then for its parent.
    let mut leaf = 0;
    let mut orphan = 0;
    for node in 0..len - 1 {
        let mut weight = 0;
        for _ in 0..2 {
            if leaf == len || (orphan < node && cells[orphan] < cells[leaf]) {
                weight += std::mem::replace(&mut cells[orphan], node as u64);
                orphan += 1;
            } else {
                weight += cells[leaf];
                leaf += 1;
            }
        }
        cells[node] = weight;
    }
    cells[len - 2] = 0;
    for node in (0..len - 2).rev() {
        cells[node] = cells[cells[node] as usize] + 1;
    }
    // The slots at each depth that no inner node takes go to the heaviest remaining leaves.
    let mut inner = len - 1;
    let mut leaves = len;
    let mut slots = 1;
    let mut depth = 0;
    while slots > 0 {
        let taken = cells[..inner]
            .iter()
            .rev()
            .take_while(|&&node_depth| node_depth == depth)
            .count();
        inner -= taken;
        cells[leaves - (slots - taken)..leaves].fill(depth);
        leaves -= slots - taken;
        slots = 2 * taken;
        depth += 1;
    }
    cells
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lengths_are_optimal() {
        assert_eq!(
            lengths(&[45, 13, 0, 12, 16, 9, 5], MAX_LENGTH),
            [1, 3, 0, 3, 3, 4, 4]
        );
    }

    #[test]
    fn fibonacci_counts_stay_within_the_bound_and_fill_the_code() {
        let counts: Vec<u64> = std::iter::successors(Some((1, 1)), |&(a, b)| Some((b, a + b)))
            .map(|pair| pair.0)
            .take(70)
            .collect();
        let lengths = lengths(&counts, MAX_LENGTH);
        assert!(
            lengths
                .iter()
                .all(|&length| (1..=MAX_LENGTH).contains(&length.into()))
        );
        assert_eq!(
            lengths
                .iter()
                .map(|&length| 1u64 << (MAX_LENGTH - usize::from(length)))
                .sum::<u64>(),
            1 << MAX_LENGTH
        );
    }
}
