//! A matrix, or a graph's adjacency matrix, averaged down to a grid of cells.

use gridfiles_io::support::{saturating_product, zeroed_vec};

use crate::model::{
    Array, CONTINUE, Content, Context, Error, Graph, Number, Order, Result, Warning, as_numbers,
};

/// A matrix reduced to a size that can be drawn, from [`Input::raster`](crate::Input::raster).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Raster {
    /// The rows and columns of the matrix that was reduced.
    pub dims: [u64; 2],
    /// The rows of `values`.
    pub height: usize,
    /// The columns of `values`.
    pub width: usize,
    /// Row by row: the mean of the finite values in each cell (of their magnitudes, if they are
    /// complex), or NaN if it has none. For a graph, the share of possible edges that are there.
    pub values: Vec<f64>,
    /// Whether the values are a graph's.
    pub is_density: bool,
    /// Which plane of how many this is, if the array has several.
    pub plane: Option<(u64, u64)>,
    /// What is odd about the file.
    pub warnings: Vec<Warning>,
}

impl Raster {
    fn new(dims: [u64; 2], max_side: u32) -> Result<Self> {
        if dims.contains(&0) {
            return Err(Error::unsuitable(
                "there is nothing to draw",
                "the array or graph is empty",
            ));
        }
        let [height, width] = dims.map(|dim| dim.min(max_side.max(1).into()));
        let values = zeroed_vec(height * width)?;
        Ok(Self {
            dims,
            height: height as usize,
            width: width as usize,
            values,
            is_density: false,
            plane: None,
            warnings: Vec::new(),
        })
    }

    fn bins(&self) -> [Bins; 2] {
        [
            Bins {
                len: self.dims[0],
                count: self.height,
            },
            Bins {
                len: self.dims[1],
                count: self.width,
            },
        ]
    }
}

/// Divides `len` indices among `count` cells, as evenly as can be.
#[derive(Clone, Copy)]
struct Bins {
    len: u64,
    count: usize,
}

impl Bins {
    fn of(self, index: u64) -> usize {
        (u128::from(index) * self.count as u128 / u128::from(self.len)) as usize
    }

    fn start(self, bin: usize) -> u64 {
        (bin as u128 * u128::from(self.len)).div_ceil(self.count as u128) as u64
    }

    fn size(self, bin: usize) -> f64 {
        (self.start(bin + 1) - self.start(bin)) as f64
    }
}

pub(crate) fn raster(
    content: Content<'_>,
    max_side: u32,
    index: Option<u64>,
    cx: &Context,
) -> Result<Raster> {
    match content {
        Content::Array(array) => of_array(array, max_side, index, cx),
        Content::Graph(graph) => {
            require_plane(index.unwrap_or(0), 1)?;
            of_graph(&graph, max_side)
        }
        Content::Records(_) => Err(Error::of_records("a picture")),
    }
}

fn require_plane(index: u64, planes: u64) -> Result {
    if index < planes {
        return Ok(());
    }
    Err(Error::unsuitable(
        format!("there is no slice or matrix {index} among {planes}"),
        "--index counts from 0",
    ))
}

/// The rows and columns of a plane, which are the two dimensions that vary fastest.
fn plane_of(array: &Array<'_>, picks_matrix: bool) -> [u64; 2] {
    match array.shape[..] {
        _ if array.len() == 0 => [0, 0],
        [] => [1, 1],
        [len] => [1, len],
        // The 4^k counts of k-mers are a chaos-game square, stored as one row.
        [_, 1, len] if picks_matrix && len.is_power_of_two() && len.ilog2().is_multiple_of(2) => {
            [len.isqrt(); 2]
        }
        [rows, columns, ..] if array.order == Order::ColumnMajor => [rows, columns],
        [.., rows, columns] => [rows, columns],
    }
}

fn magnitude(number: &Number) -> f64 {
    match *number {
        Number::Complex(real, imaginary) => real.hypot(imaginary),
        _ => number.real(),
    }
}

fn of_array(array: Array<'_>, max_side: u32, index: Option<u64>, cx: &Context) -> Result<Raster> {
    array.dtype.require_numbers()?;
    let picks_matrix = array.is_stack && index.is_some();
    let array = if picks_matrix {
        array
    } else {
        array.squeezed(2)
    };
    let dims = plane_of(&array, picks_matrix);
    let mut raster = Raster::new(dims, max_side)?;
    let cells = saturating_product(&dims);
    if array.expands {
        cx.check_expansion("the dense plane", cells, array.dtype.size())?;
    }
    let index = index.unwrap_or(0);
    let planes = array.len() / cells;
    require_plane(index, planes)?;
    raster.plane = (planes > 1).then_some((index, planes));

    let [rows, columns] = raster.bins();
    let (slow, fast, strides) = match array.order {
        Order::RowMajor => (rows, columns, [raster.width, 1]),
        Order::ColumnMajor => (columns, rows, [1, raster.width]),
    };
    let mut counts = zeroed_vec::<u64>(raster.values.len() as u64)?;
    let mut position = 0;
    let add = |mut numbers: &mut [Number]| {
        cx.report(position, cells);
        while !numbers.is_empty() {
            let line = position / fast.len;
            let along = position % fast.len;
            let bin = fast.of(along);
            let len = (fast.start(bin + 1) - along).min(numbers.len() as u64);
            let run;
            (run, numbers) = numbers.split_at_mut(len as usize);
            let cell = slow.of(line) * strides[0] + bin * strides[1];
            for value in run.iter().map(magnitude).filter(|value| value.is_finite()) {
                raster.values[cell] += value;
                counts[cell] += 1;
            }
            position += len;
        }
        Ok(())
    };
    let plane = index * cells..(index + 1) * cells;
    array.read(plane, &mut as_numbers(array.dtype, add))?;
    for (sum, count) in raster.values.iter_mut().zip(counts) {
        *sum /= count as f64;
    }
    Ok(raster)
}

fn of_graph(graph: &Graph<'_>, max_side: u32) -> Result<Raster> {
    let vertices = &graph.vertices;
    let mut raster = Raster::new([vertices.count(), graph.column_count()], max_side)?;
    raster.is_density = true;
    let [rows, columns] = raster.bins();
    let _ = graph.for_each_list(|list| {
        let row = &mut raster.values[rows.of(vertices.rank(list.source)) * columns.count..];
        for &target in &*list.targets {
            row[columns.of(vertices.rank(target))] += 1.0;
        }
        Ok(CONTINUE)
    })?;
    for (cell, value) in raster.values.iter_mut().enumerate() {
        if *value > 0.0 {
            *value /= rows.size(cell / columns.count) * columns.size(cell % columns.count);
        }
    }
    Ok(raster)
}
