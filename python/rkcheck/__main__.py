"""The `rkcheck` command, which is also `python -m rkcheck`."""

import signal
import sys

from . import _native


def main() -> int:
    # Python's own handler would run only after the command has ended.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.command_line(["rkcheck", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
