"""What a handle's pickle, its Dask token and a Dask task say of their data."""

from __future__ import annotations

import os
from collections.abc import Sequence
from typing import NamedTuple

from . import _native
from ._options import Path, absolute


class Opened(NamedTuple):
    """All that another process needs to open the same data, from any working directory."""

    path: str
    options: dict[str, object]
    # What the file, and the second one of a pair, were like. There are none before it is opened.
    versions: Sequence[bytes] = ()

    @classmethod
    def at(cls, path: Path, options: dict[str, object]) -> Opened:
        """Reads the files that the options name now, as they may be others later."""
        resolved = dict(options)
        encoding = {key: value for key, value in options.items() if key == "encoding"}
        for keyword, value in options.items():
            if not isinstance(value, str | os.PathLike):
                continue
            if keyword == "labels" and absolute(value) == f"{absolute(path)}.aux.json":
                # The file's own side file is used whole, and has a version of its own.
                resolved[keyword] = absolute(value)
            elif keyword in ("labels", "select"):
                resolved[keyword] = _native.read_names(os.fsdecode(value), encoding)
            elif keyword == "temp_dir":
                resolved[keyword] = absolute(value)
        return cls(absolute(path), resolved)
