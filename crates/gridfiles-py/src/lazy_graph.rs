//! The native base class of `gridfiles.LazyGraph`.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use gridfiles::convert;
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};

use crate::call::run;
use crate::error;
use crate::exceptions::Error;
use crate::memory::{to_list, to_signed};
use crate::messages::{Paths, describe, to_exception};
use crate::options::Options;
use crate::read::graph_to_dict;

type Vector<'py> = Bound<'py, PyArray1<i64>>;

#[pyclass(frozen, subclass, module = "gridfiles._native")]
pub(crate) struct LazyGraph {
    path: PathBuf,
    /// There is none once it is closed. A call that is under way keeps its own.
    graph: Mutex<Option<Arc<convert::LazyGraph>>>,
    /// With these, another process opens the same data.
    #[pyo3(get, name = "_versions")]
    versions: Vec<Vec<u8>>,
}

#[pymethods]
impl LazyGraph {
    /// A task that only walks a part of the graph needs no index, and repeats no warning.
    #[new]
    fn new(
        py: Python<'_>,
        path: PathBuf,
        options: Options,
        versions: Vec<Vec<u8>>,
        for_lookups: bool,
    ) -> PyResult<Self> {
        let (versions, graph) = run(
            py,
            &path,
            options.reopening(&versions),
            move |path, options| {
                let file = options.open(path)?;
                let versions = convert::frontend::versions(&file);
                let graph = file.into_lazy_graph()?;
                let mut warnings = Vec::new();
                if for_lookups {
                    graph.build_index()?;
                    warnings = graph.warnings().to_vec();
                }
                Ok(((versions, graph), warnings))
            },
        )?;
        let graph = Mutex::new(Some(Arc::new(graph)));
        Ok(Self {
            path,
            graph,
            versions,
        })
    }

    /// The number of vertices.
    #[getter]
    fn vertex_count(&self) -> PyResult<u64> {
        Ok(self.graph()?.vertex_count())
    }

    /// Whether the edges have a direction.
    #[getter]
    fn directed(&self) -> PyResult<bool> {
        Ok(self.graph()?.is_directed())
    }

    /// The targets of the edges from `vertex`, in stored order.
    ///
    /// A vertex that is not in the graph is an `IndexError`.
    fn neighbors<'py>(&self, py: Python<'py>, vertex: i128) -> PyResult<Vector<'py>> {
        let graph = self.graph()?;
        let count = graph.vertex_count();
        let Some(vertex) = u64::try_from(vertex).ok().filter(|&vertex| vertex < count) else {
            let message = format!("there is no vertex {vertex}; the {count} vertices count from 0");
            return Err(PyIndexError::new_err(message));
        };
        // This takes less time than giving up the GIL would.
        match graph.neighbors(vertex) {
            Ok(targets) => Ok(to_signed(py, targets)),
            Err(error) => Err(to_exception(py, &error.into(), Paths::both(&self.path))),
        }
    }

    /// The number of edges from each vertex. It takes a pass over the file.
    fn out_degrees<'py>(&self, py: Python<'py>) -> PyResult<Vector<'py>> {
        Ok(to_signed(
            py,
            self.run(py, convert::LazyGraph::out_degrees)?,
        ))
    }

    /// The number of edges to each vertex. It takes a pass over the file.
    fn in_degrees<'py>(&self, py: Python<'py>) -> PyResult<Vector<'py>> {
        Ok(to_signed(py, self.run(py, convert::LazyGraph::in_degrees)?))
    }

    /// Lets go of the file. Arrays and graphs that came from it stay valid.
    fn close(&self) {
        self.graph
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .take();
    }

    fn _names<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyList>>> {
        let names = self.run(py, |graph| {
            graph.names().map(|names| names.map(<[String]>::to_vec))
        })?;
        names.map(|names| to_list(py, &names)).transpose()
    }

    fn _ids<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyArray1<u64>>>> {
        let ids = self.run(py, convert::LazyGraph::ids)?;
        Ok(ids.map(|ids| PyArray1::from_vec(py, ids)))
    }

    fn _edges<'py>(
        &self,
        py: Python<'py>,
        vertices: PyReadonlyArray1<'py, u64>,
    ) -> PyResult<[Vector<'py>; 2]> {
        let vertices = vertices.as_array().to_vec();
        let columns = self.run(py, move |graph| graph.edges(&vertices))?;
        Ok(columns.map(|vertices| to_signed(py, vertices)))
    }

    fn _subgraph<'py>(
        &self,
        py: Python<'py>,
        vertices: PyReadonlyArray1<'py, u64>,
    ) -> PyResult<Bound<'py, PyDict>> {
        let vertices = vertices.as_array().to_vec();
        let subgraph = self.run(py, move |graph| graph.subgraph(&vertices))?;
        graph_to_dict(py, subgraph, &self.path)
    }

    /// Where each part starts.
    fn _split(&self, py: Python<'_>, count: Option<usize>) -> PyResult<Vec<Vec<u8>>> {
        self.run(py, move |graph| graph.split(count))
    }

    /// The sources and the targets of a part's edges.
    fn _edges_in<'py>(&self, py: Python<'py>, start: Vec<u8>) -> PyResult<[Vector<'py>; 2]> {
        let columns = self.run(py, move |graph| {
            let columns = graph.edges_in(&start)?;
            // A data frame holds a copy of a name for each edge that has it.
            convert::frontend::check_names(graph, &columns).map(|()| columns)
        })?;
        Ok(columns.map(|vertices| to_signed(py, vertices)))
    }
}

impl LazyGraph {
    fn graph(&self) -> PyResult<Arc<convert::LazyGraph>> {
        let graph = self
            .graph
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .clone();
        graph.ok_or_else(|| Error::new_err(describe(&self.path, "the graph is closed")))
    }

    fn run<T: Send + 'static, E: Into<error::Error>>(
        &self,
        py: Python<'_>,
        work: impl FnOnce(&convert::LazyGraph) -> Result<T, E> + Send + 'static,
    ) -> PyResult<T> {
        let graph = self.graph()?;
        run(py, &self.path, Options::default(), move |_, _| {
            Ok((work(&graph).map_err(Into::into)?, Vec::new()))
        })
    }
}
