"""The keywords of each group of options. `cargo xtask gen-keywords` writes this file."""

import builtins
import os
from collections.abc import Sequence
from types import EllipsisType
from typing import Literal, SupportsIndex, TypeAlias, TypedDict

from numpy.typing import DTypeLike

Index: TypeAlias = SupportsIndex | builtins.slice | EllipsisType | None


class Target(TypedDict, total=False):
    to: str | None
    force: bool


class Values(TypedDict, total=False):
    lossy: bool
    dtype: DTypeLike | None


class Distances(TypedDict, total=False):
    condensed: bool


class Output(TypedDict, total=False):
    codec: Literal["none", "lz4", "leb128", "bits"] | None
    big_endian: bool
    sparse: bool
    map_kind: Literal["nv", "matrix"] | None
    to_map_version: Literal[2, 3, "2", "3"] | None
    to_mgs_version: str | float | None
    to_id_bytes: int | None
    scheme: Literal["lists", "index"] | None
    huffman: bool
    window: int | None
    keep_ids: bool
    id_map: str | os.PathLike[str] | None
    order: Literal["degree", "bisection"] | None
    transpose: bool
    matrix_per_row: bool
    chunk: int | None
    metadata: bytes | str | os.PathLike[str] | None
    pairs: bool
    first_id: Literal[0, 1, "0", "1"] | None
    to_delimiter: str | None
    to_decimal: Literal["point", "comma"] | None


class Selection(TypedDict, total=False):
    slice: str | Index | tuple[Index, ...]
    squeeze: bool


class Labels(TypedDict, total=False):
    labels: str | os.PathLike[str] | Sequence[str | SupportsIndex] | None


class Subset(TypedDict, total=False):
    select: str | os.PathLike[str] | Sequence[str | SupportsIndex] | None


class Input(TypedDict, total=False):
    from_: str | None
    from_codec: Literal["none", "lz4", "leb128", "bits"] | None
    salvage: bool
    mgs_version: Literal[1, 2, "1", "2"] | None
    id_bytes: int | None
    cg_revision: Literal["early", "current"] | None
    item: int | None
    encoding: str | None
    delimiter: str | None
    decimal: Literal["point", "comma"] | None
    header: bool | Literal["yes", "no"] | None
    row_labels: bool
    skip_rows: int | None
    empty_as_nan: bool
    comments: bool | Literal["yes", "no"] | None
    units: bool
    matrix: bool
    columns: Sequence[str | int] | None
    undirected: bool


class Limits(TypedDict, total=False):
    max_bytes: int | str | None
    max_dims: int | None
    max_depth: int | None
    max_line: int | str | None
    max_memory: int | str | None
    max_threads: int | None


class Disk(TypedDict, total=False):
    temp_dir: str | os.PathLike[str] | None
    no_aux: bool
