"""The `gridfiles` command, which `python -m gridfiles` runs too."""

import signal
import sys

from . import _native


def main() -> None:
    """Runs the command with this process's arguments, and exits with its status."""
    # Python changes what these signals do, and the command expects them as any program gets them.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    if sys.platform != "win32":
        signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    sys.exit(_native.run_command(["gridfiles", *sys.argv[1:]]))


if __name__ == "__main__":
    main()
