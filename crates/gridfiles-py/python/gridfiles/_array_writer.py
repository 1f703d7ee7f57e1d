"""Writing an array one frame at a time."""

from __future__ import annotations

import os
import warnings
import weakref
from collections.abc import Iterable
from itertools import pairwise
from typing import TYPE_CHECKING, Any, TypeAlias, TypedDict, cast

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from . import _native
from ._errors import Error
from ._frames import labels_of, to_values
from ._lazy_array import LazyArray
from ._lend import as_array, lend
from ._options import Path, absolute, lists_keywords, to_native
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


@lists_keywords(FrameOutput)
def array_writer(path: Path, append: bool = False, **options: Unpack[FrameOutput]) -> ArrayWriter:
    """Starts a .ra, .cfl, .npy, .mm-repr or .mm-dist that is written one frame at a time.

    A frame is one index of the last dimension of a .ra or .cfl, and of the first dimension of the
    others. For an .mm-dist it is a whole row of the square. The first frame sets the shape and the
    type, and an .mm-repr is sparse if that frame is. The file replaces an old one when the writer
    is closed. An exception in its `with` block leaves the old file as it was.

    A writer that is never closed keeps its frames, and gives a `ResourceWarning`. It then replaces
    no old file, but takes a name such as `scan.unfinished.ra`. Only the process that opened a
    writer can use it.

    Args:
        path: The file.
        append: Add the frames to a plain .ra or a dense .mm-repr in place, and create the file if
            it is not there. The file is valid at every moment, so other programs can read it
            meanwhile, and it keeps the frames so far after an exception or a kill.
        **options: Each frame is converted to `dtype`. `sparse` is for an .mm-repr, and `metadata`
            for a .ra.
    """
    native = to_native("array_writer", options, FrameOutput)
    if native.get("salvage") and not append:
        raise Error("salvage=True goes on with a truncated file, so it needs append=True")
    return ArrayWriter(absolute(path), append, native)


def _keep_frames(native: _native.ArrayWriter, path: str, owner: int) -> None:
    """Ends a writer that is collected, or still there at exit, unless it has been closed."""
    if os.getpid() != owner:
        return
    try:
        kept = native.finish_apart()
    except (Error, OSError) as error:
        outcome = f"it could not be finished: {error}"
    else:
        if kept is None:
            return
        outcome = f"its frames are in {kept}"
    message = f"the writer of {path} was not closed, and {outcome}"
    warnings.warn(message, ResourceWarning, stacklevel=1)


class ArrayWriter:
    """A writer from `array_writer`. A new file is there only after `close`."""

    __module__ = "gridfiles"

    def __init__(self, path: str, append: bool, options: dict[str, object]) -> None:
        self._path = path
        self._lossy = bool(options.get("lossy"))
        # How many frames have been added, for as long as none has had a label.
        self._unlabelled: int | None = 0
        self._native = _native.ArrayWriter(path, append, options)
        weakref.finalize(self, _keep_frames, self._native, path, os.getpid())

    def append(self, frame: Frame, label: str | int | None = None) -> None:
        """Adds one frame, which is an array or a SciPy sparse matrix.

        A frame of the wrong shape or type is an `Error`. The writer can be used further after that.
        Labels go to the side file when the writer is flushed or closed.
        """
        self._append(frame, label)

    def _append(self, frame: Frame, label: object, names: list[str] | None = None) -> None:
        text = None if label is None else str(label).encode().decode()
        if names is None:
            self._write(frame)
        else:
            self._native.write_named(lend(cast(ArrayLike, frame), lossy=self._lossy), names)
        if text is not None:
            self._native.label_last(text)
        if self._unlabelled is not None:
            self._unlabelled = self._unlabelled + 1 if text is None else None

    def _write(self, frame: Frame) -> None:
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

        An array gives the indices of its first dimension, whatever the file's format. A data frame
        or a sparse matrix gives its rows. A file from `open_array` gives its own frames, which for
        a .ra or .cfl are the indices of its last dimension. Labels and column names are kept.
        """
        if is_sparse(frames):
            self._extend_by_rows(cast(Any, frames).tocsr(copy=True))
            return
        labels: list[str] | None = None
        names: list[str] | None = None
        if isinstance(frames, LazyArray):
            labels, names = frames._frame_labels()
            is_turned = frames._opened().has_frames_last != self._native.has_frames_last
            if names is not None and frames.ndim > 2 and is_turned:
                self._require_lossy_for_names()
                names = None
            frames = frames._frames()
        elif (own := labels_of(frames)) is not None:
            labels, names = own["rows"], own["columns"]
            if labels is not None and not own["heading"] and self._goes_on_counting(labels):
                labels = None
            frames = as_array(to_values(frames, self._lossy), lossy=self._lossy)
        for index, frame in enumerate(frames):
            self._append(frame, None if labels is None else labels[index], None if index else names)

    def _require_lossy_for_names(self) -> None:
        if not self._lossy:
            cause = "this format has no place for the names within each frame"
            raise Error(f"{self._path}: {cause}; pass lossy=True to drop them")

    def _goes_on_counting(self, labels: list[str]) -> bool:
        """The index of a later chunk of a table counts on from where the last one ended."""
        start = self._unlabelled
        return start is not None and labels == list(map(str, range(start, start + len(labels))))

    def _extend_by_rows(self, matrix: Any) -> None:
        matrix.sum_duplicates()
        for start, end in pairwise(matrix.indptr):
            columns = matrix.indices[start:end].astype(np.uint64)
            self._native.write_sparse(matrix.shape[-1:], columns, lend(matrix.data[start:end]))

    def flush(self) -> None:
        """With `append=True`, waits until the frames so far are on disk."""
        self._native.flush()

    def close(self) -> None:
        """Ends the file. Closing it again does nothing."""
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
