"""The command line: `geoleash`, or `python -m geoleash`."""

import signal
import sys

from . import _native


def main() -> int:
    """Runs the command in `sys.argv`, and returns its exit status."""
    # Python would hold Ctrl-C back until the command is over.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.run(["geoleash", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
