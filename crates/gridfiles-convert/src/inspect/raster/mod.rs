//! A matrix, or a graph's adjacency matrix, averaged down to a grid of cells.
//!
//! The data is read once, and each value is added to the cell that it falls in. `planes` chooses the slices of a
//! volume. Colours and axes are left to the caller.

mod planes;

use gridfiles_io::support::zeroed_vec;

use crate::formats;
use crate::model::{Content, Context, Data, Graph, Number, Result, Unsuitable, Warning};

/// What is shown of a complex number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Part {
    /// Its absolute value.
    Magnitude,
    /// Its real part.
    Real,
    /// Its imaginary part.
    Imaginary,
    /// Its angle, from -π to π.
    Phase,
}

/// What [`Input::rasters`](crate::Input::rasters) makes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RasterOptions {
    /// The most cells along a side: of one raster, or of all of them in a square grid.
    pub max_side: u32,
    /// The slice or matrix of an array with more than two dimensions, instead of several.
    pub index: Option<u64>,
    /// The part of each number, instead of the magnitude, or the real part if there is no other.
    pub part: Option<Part>,
    /// Make no choices for the data: show the first plane, magnitudes, any diagonal, and a graph's
    /// density.
    pub is_bare: bool,
}

impl RasterOptions {
    /// The options that suit a figure.
    pub fn new(max_side: u32) -> Self {
        Self {
            max_side,
            index: None,
            part: None,
            is_bare: false,
        }
    }
}

/// A matrix reduced to a size that can be drawn, from [`Input::raster`](crate::Input::rasters).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Raster {
    /// The rows and columns of the matrix that was reduced.
    pub dims: [u64; 2],
    /// The rows of `values`.
    pub height: usize,
    /// The columns of `values`.
    pub width: usize,
    /// Row by row: the mean of the finite values in each cell (of their [part](Self::part), if they
    /// are complex), or NaN if it has none. For a graph, the share of possible edges that are there,
    /// or else the mean of their weights.
    pub values: Vec<f64>,
    /// Whether the values are a graph's shares of edges.
    pub is_density: bool,
    /// Which plane of how many this is, if the array has several.
    pub plane: Option<(u64, u64)>,
    /// What is odd about the file.
    pub warnings: Vec<Warning>,
    /// Whether the values are a graph's weights, with NaN for no edge.
    pub is_weights: bool,
    /// Which part of the numbers the values are, unless those are real and as they are stored.
    pub part: Option<Part>,
    /// A name for each row of `values`, or none. Text may come from the file.
    pub row_labels: Vec<String>,
    /// A name for each column, or none.
    pub column_labels: Vec<String>,
    /// The plane's name, if it has one.
    pub plane_label: Option<String>,
}

impl Raster {
    fn new(dims: [u64; 2], max_side: u32) -> Result<Self> {
        if dims.contains(&0) {
            return Err(Unsuitable::NothingToDraw.into());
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
            is_weights: false,
            part: None,
            row_labels: Vec::new(),
            column_labels: Vec::new(),
            plane_label: None,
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

/// One raster or more.
pub(crate) fn rasters(
    data: Data<'_>,
    options: &RasterOptions,
    cx: &Context,
) -> Result<Vec<Raster>> {
    match data.content {
        Content::Array(array) => planes::of_array(array, &data.extras, options, cx),
        Content::Graph(graph) => {
            require_plane(options.index.unwrap_or(0), 1)?;
            Ok(vec![of_graph(&graph, options)?])
        }
        Content::Records(_) => Err(Unsuitable::RecordsAsArray {
            formats: formats::of_records(),
        }
        .into()),
    }
}

fn require_plane(index: u64, planes: u64) -> Result {
    if index < planes {
        return Ok(());
    }
    Err(Unsuitable::UnknownPlane { index, planes }.into())
}

/// A graph that is small enough for a cell an edge shows its weights and its vertices' names.
fn of_graph(graph: &Graph<'_>, options: &RasterOptions) -> Result<Raster> {
    let vertices = &graph.vertices;
    let mut raster = Raster::new([vertices.count(), graph.column_count()], options.max_side)?;
    let is_detailed =
        !options.is_bare && raster.dims == [raster.height as u64, raster.width as u64];
    let weight_type = graph.weight_type.filter(|_| is_detailed);
    raster.is_weights = weight_type.is_some() && graph.survey()?.has_weights;
    raster.is_density = !raster.is_weights;
    if raster.is_weights && weight_type.is_some_and(|dtype| dtype.part().is_some()) {
        raster.part = Some(options.part.unwrap_or(Part::Magnitude));
    }
    if is_detailed && graph.columns.is_none() {
        raster.row_labels = vertices.ids().map(|id| graph.labels().text(id)).collect();
        raster.column_labels = raster.row_labels.clone();
    }

    let [rows, columns] = raster.bins();
    let mut sums = zeroed_vec::<[f64; 2]>(if raster.is_weights {
        raster.values.len() as u64
    } else {
        0
    })?;
    graph.for_each_block(|edges| {
        for (source, target, weight) in edges.iter() {
            let row = rows.of(vertices.rank(source));
            let cell = row * columns.count + columns.of(vertices.rank(target));
            raster.values[cell] += 1.0;
            if let Some(dtype) = weight_type.filter(|_| raster.is_weights) {
                let weight = Number::read(dtype, weight);
                add_terms(&mut sums[cell], terms(weight, raster.part));
            }
        }
        Ok(())
    })?;
    for (cell, value) in raster.values.iter_mut().enumerate() {
        if raster.is_weights {
            *value = mean(sums[cell], *value, raster.part);
        } else if *value > 0.0 {
            *value /= rows.size(cell / columns.count) * columns.size(cell % columns.count);
        }
    }
    Ok(raster)
}

/// What is summed of a number. Phases wrap, so their mean is the phase of the mean.
#[inline]
fn terms(number: Number, part: Option<Part>) -> [f64; 2] {
    match part {
        None | Some(Part::Real) => [number.real(), 0.0],
        Some(Part::Imaginary) => [number.imaginary(), 0.0],
        Some(Part::Magnitude) => [number.real().hypot(number.imaginary()), 0.0],
        Some(Part::Phase) => [number.real(), number.imaginary()],
    }
}

#[inline]
fn add_terms(sums: &mut [f64; 2], terms: [f64; 2]) {
    sums[0] += terms[0];
    sums[1] += terms[1];
}

/// The mean of `count` numbers, from the sums of their terms. NaN if there are none.
fn mean(sums: [f64; 2], count: f64, part: Option<Part>) -> f64 {
    let [first, second] = sums.map(|sum| sum / count);
    match part {
        Some(Part::Phase) => second.atan2(first),
        _ => first,
    }
}
