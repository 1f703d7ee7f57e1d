"""Writing an array one frame at a time."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, TypeAlias, TypedDict, cast

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from . import _native
from ._errors import Error
from ._lend import lend
from ._options import Path, absolute, to_native
from ._sparse import is_sparse

if TYPE_CHECKING:
    from scipy.sparse import sparray, spmatrix
    from typing_extensions import Self, Unpack

    Frame: TypeAlias = ArrayLike | sparray[Any, Any] | spmatrix[Any]


class FrameOutput(TypedDict, total=False):
    """The keywords that mean something for frames."""

    to: str | None
    force: bool
    dtype: DTypeLike | None
    lossy: bool
    big_endian: bool
    sparse: bool
    metadata: bytes | str | os.PathLike[str] | None
    salvage: bool


def array_writer(path: Path, append: bool = False, **options: Unpack[FrameOutput]) -> ArrayWriter:
    """Starts a .ra, .cfl, .npy, .mm-repr or .mm-dist that is written one frame at a time.

    A frame is one index of the last dimension of a .ra or .cfl, and of the first dimension of the
    others. For an .mm-dist it is a whole row of the square. The first frame sets the shape and the
    type, and an .mm-repr is sparse if that frame is. The file replaces an old one when the writer
    is closed. An exception in its `with` block leaves the old file as it was.

    Args:
        path: The file.
        append: Add the frames to a plain .ra or a dense .mm-repr in place, and create the file if
            it is not there. After an exception, the file keeps the frames so far. If the process is
            killed, `salvage=True` reads those frames, or here goes on after them.
        **options: Among others `dtype`, which each frame is converted to; `sparse`, for an
            .mm-repr; and `metadata`, for a .ra.
    """
    native = to_native("array_writer", options, FrameOutput)
    if native.get("salvage") and not append:
        raise Error("salvage=True goes on with a truncated file, so it needs append=True")
    return ArrayWriter(absolute(path), append, native)


class ArrayWriter:
    """A writer from `array_writer`. A new file is there only after `close`."""

    __module__ = "gridfiles"

    def __init__(self, path: str, append: bool, options: dict[str, object]) -> None:
        self._path = path
        self._lossy = bool(options.get("lossy"))
        self._native = _native.ArrayWriter(path, append, options)

    def append(self, frame: Frame) -> None:
        """Adds one frame, which is an array or a SciPy sparse matrix.

        A frame of the wrong shape or type is an `Error`. The writer can be used further after that.
        """
        if not is_sparse(frame):
            self._native.write(lend(cast(ArrayLike, frame), lossy=self._lossy))
            return
        entries = cast(Any, frame).tocoo(copy=True)
        entries.sum_duplicates()
        coordinates = getattr(entries, "coords", None) or (entries.row, entries.col)
        positions = np.ravel_multi_index(coordinates, entries.shape).astype(np.uint64)
        order = np.argsort(positions, kind="stable")
        values = lend(entries.data[order])
        self._native.write_sparse(entries.shape, positions[order], values)

    def extend(self, frames: Iterable[Frame]) -> None:
        """Adds each frame that iterating over `frames` gives.

        An array gives the indices of its first dimension, whatever the file's format. A sparse
        matrix gives its rows.
        """
        if is_sparse(frames):
            frames = cast(Any, frames).tocsr()
        for frame in frames:
            self.append(frame)

    def flush(self) -> None:
        """With `append=True`, waits until the frames so far are on disk."""
        self._native.flush()

    def close(self) -> None:
        """Ends the file, and waits until it is on disk. Closing it again does nothing."""
        self._native.finish()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, exception_type: type[BaseException] | None, *_: object) -> None:
        if exception_type is None:
            self.close()
        else:
            self._native.abandon()

    def __repr__(self) -> str:
        return f"<ArrayWriter of {self._path!r}>"
