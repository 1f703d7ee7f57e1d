//! Copies a block of elements from one order to another, in tiles that stay in the cache.
//!
//! A tile is one cache line of the source wide. Its rows are all read first, so that the processor
//! waits for many of them at once, and then each of its columns is written as one run.

const TILE_HEIGHT: usize = 256;

/// One axis of the block. The strides are in elements.
#[derive(Clone, Copy)]
pub(super) struct Axis {
    pub(super) len: usize,
    pub(super) from: usize,
    pub(super) to: usize,
}

const SINGLE: Axis = Axis {
    len: 1,
    from: 1,
    to: 1,
};

/// Copies the block whose first element starts `from` to the start of `to`.
pub(super) fn copy(from: &[u8], to: &mut [u8], axes: &[Axis], element: usize) {
    let mut axes = axes.to_vec();
    axes.retain(|axis| axis.len != 1);
    match element {
        1 => copy_sized::<1, 64>(from, to, axes),
        2 => copy_sized::<2, 32>(from, to, axes),
        4 => copy_sized::<4, 16>(from, to, axes),
        8 => copy_sized::<8, 8>(from, to, axes),
        16 => copy_sized::<16, 4>(from, to, axes),
        _ => for_each_start(&axes, 0, 0, &mut |source, target| {
            to[target * element..][..element].copy_from_slice(&from[source * element..][..element]);
        }),
    }
}

fn copy_sized<const SIZE: usize, const WIDTH: usize>(
    from: &[u8],
    to: &mut [u8],
    mut axes: Vec<Axis>,
) {
    let from = from.as_chunks::<SIZE>().0;
    let to = to.as_chunks_mut::<SIZE>().0;
    let mut take_least = |stride: fn(&Axis) -> usize| {
        let least = (0..axes.len()).min_by_key(|&index| stride(&axes[index]));
        least.map_or(SINGLE, |index| axes.remove(index))
    };
    let down = take_least(|axis| axis.to);
    if down.from == 1 && down.to == 1 {
        return for_each_start(&axes, 0, 0, &mut |source, target| {
            to[target..][..down.len].copy_from_slice(&from[source..][..down.len]);
        });
    }
    let across = take_least(|axis| axis.from);
    let mut tile = vec![[[0; SIZE]; WIDTH]; TILE_HEIGHT.min(down.len)];
    for_each_start(&axes, 0, 0, &mut |source, target| {
        copy_plane(
            &from[source..],
            &mut to[target..],
            [across, down],
            &mut tile,
        );
    });
}

/// Visits where each combination of the indices along `axes` is, in both orders.
fn for_each_start(axes: &[Axis], from: usize, to: usize, visit: &mut impl FnMut(usize, usize)) {
    let Some((slowest, others)) = axes.split_last() else {
        return visit(from, to);
    };
    for index in 0..slowest.len {
        for_each_start(
            others,
            from + index * slowest.from,
            to + index * slowest.to,
            visit,
        );
    }
}

/// The source is fastest `across`, and the target `down`.
fn copy_plane<E: Copy, const WIDTH: usize>(
    from: &[E],
    to: &mut [E],
    [across, down]: [Axis; 2],
    tile: &mut [[E; WIDTH]],
) {
    for top in (0..down.len).step_by(TILE_HEIGHT) {
        let tile = &mut tile[..TILE_HEIGHT.min(down.len - top)];
        for left in (0..across.len).step_by(WIDTH) {
            let width = WIDTH.min(across.len - left);
            let from = &from[top * down.from + left * across.from..];
            for (row, values) in tile.iter_mut().enumerate() {
                let from = &from[row * down.from..];
                if across.from == 1 && width == WIDTH {
                    values.copy_from_slice(&from[..WIDTH]);
                } else {
                    for (column, value) in values[..width].iter_mut().enumerate() {
                        *value = from[column * across.from];
                    }
                }
            }
            for column in 0..width {
                let to = &mut to[top * down.to + (left + column) * across.to..];
                if down.to == 1 {
                    for (slot, values) in to.iter_mut().zip(&*tile) {
                        *slot = values[column];
                    }
                } else {
                    for (slot, values) in to.iter_mut().step_by(down.to).zip(&*tile) {
                        *slot = values[column];
                    }
                }
            }
        }
    }
}
