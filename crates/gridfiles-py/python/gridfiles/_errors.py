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
    """Something harmless that is worth knowing, such as that a side file was written."""

    __module__ = "gridfiles"


def refusal(cause: str, option: str) -> Error:
    """An error that a switch such as `lossy=True` would settle."""
    error = Error(f"{cause}; pass {option}=True to allow that")
    error.option = option
    return error


@contextmanager
def needing(extra: str) -> Iterator[None]:
    """Says how to install an optional dependency that the block fails to import."""
    try:
        yield
    except ImportError as error:
        message = f"{error}; gridfiles needs its extra [{extra}] for this"
        raise ImportError(message, name=error.name) from error
