from pathlib import Path
from typing import Any, Literal, TypeAlias, TypedDict, final, type_check_only

import numpy as np
from numpy.typing import NDArray

from ._lend import Lent, LentRows

__all__ = [
    "VERSION",
    "RegionFile",
    "array_layout",
    "check",
    "convert",
    "edges_in",
    "info",
    "map_array",
    "read_array",
    "read_elements",
    "read_graph",
    "read_records",
    "read_sparse",
    "split_graph",
    "write_array",
    "write_graph",
    "write_records",
    "write_region",
    "write_sparse",
]

_Options: TypeAlias = dict[str, object]
_Order: TypeAlias = Literal["C", "F"]
_Whole: TypeAlias = tuple[str, tuple[int, ...]]

@type_check_only
class _Rows(TypedDict):
    indptr: NDArray[np.int64]
    indices: NDArray[np.int64]
    weights: NDArray[Any] | None
    columns: int
    directed: bool
    names: list[str] | None
    ids: NDArray[np.uint64] | None
    edge_names: list[str] | None
    metadata: dict[str, str]

VERSION: str

def info(path: str, options: _Options) -> list[tuple[str, str]]: ...
def check(path: str, options: _Options) -> None: ...
def read_array(path: str, options: _Options) -> NDArray[Any]: ...
def map_array(path: str, options: _Options) -> NDArray[Any]: ...
def read_sparse(path: str, options: _Options) -> _Rows: ...
def read_graph(path: str, options: _Options) -> _Rows: ...
def read_records(path: str, options: _Options) -> list[tuple[str, NDArray[Any] | list[str]]]: ...
def convert(source: str, target: str, options: _Options) -> None: ...
def write_array(path: str, array: Lent, options: _Options) -> None: ...
def write_sparse(path: str, matrix: LentRows, options: _Options) -> None: ...
def write_graph(path: str, graph: LentRows, options: _Options) -> None: ...
def write_records(
    path: str, columns: list[tuple[str, Lent | list[str]]], options: _Options
) -> None: ...
def array_layout(path: str, options: _Options) -> tuple[str, list[int], _Order, str | None]: ...
def read_elements(path: str, start: int, stop: int, options: _Options) -> NDArray[np.uint8]: ...
def split_graph(
    path: str, count: int | None, options: _Options
) -> tuple[list[bytes], int, str | None]: ...
def edges_in(path: str, start: bytes, options: _Options) -> list[NDArray[np.uint64]]: ...
def write_region(
    target: str, whole: _Whole, path: Path, start: list[int], block: Lent, options: _Options
) -> tuple[int, list[str | None]]: ...

@final
class RegionFile:
    @property
    def path(self) -> Path: ...
    @property
    def order(self) -> _Order: ...
    def __new__(cls, target: str, whole: _Whole, options: _Options) -> RegionFile: ...
    def commit(self, asymmetries: list[int], options: _Options) -> None: ...
    def close(self) -> None: ...
