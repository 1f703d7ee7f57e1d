"""What the package raises and warns of."""

from collections.abc import Iterator
from contextlib import contextmanager


class Error(ValueError):
    """A file is damaged, or the data does not suit what was asked of it.

    Attributes:
        option: The keyword that would settle it, such as "lossy", if there is one.
    """

    __module__ = "gridfiles"

    option: str | None = None


class Warning(UserWarning):
    """Something is odd about a file, or was left out of one."""

    __module__ = "gridfiles"


@contextmanager
def needing(extra: str) -> Iterator[None]:
    """Says how to install an optional dependency that the block fails to import."""
    try:
        yield
    except ImportError as error:
        message = f"{error}; gridfiles needs its extra [{extra}] for this"
        raise ImportError(message, name=error.name) from error
