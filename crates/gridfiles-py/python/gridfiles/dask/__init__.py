"""Arrays and graphs in Dask, for files on storage that a cluster's workers share.

Every worker needs gridfiles, and must see each file at the same absolute path. A task carries a
path and a range, never data. If its file has changed since it was opened, it raises `Error`.
"""

from .._errors import needing as _needing

with _needing("dask"):
    from ._read import read_array, read_edges
    from ._write import write_array

__all__ = ["read_array", "read_edges", "write_array"]
