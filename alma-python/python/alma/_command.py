"""The command `alma-host`, run by this interpreter."""

from __future__ import annotations

import os
import signal
import sys
from typing import NoReturn

from . import _native

_RELAUNCH = """\
import sys
sys.path.append(sys.argv.pop(1))
del sys.argv[1]
from alma._command import main
main()"""


def host_command() -> list[str]:
    """What starts this very package as `alma-host`, whatever the folder and the environment.

    Its last word is the file with the host's code, whose hash goes into reports.
    """
    packages = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
    return [sys.executable, "-I", "-S", "-c", _RELAUNCH, packages, _native.__file__]


def main() -> NoReturn:
    """Runs the process's command line."""
    # The host handles Ctrl-C. Python's handler would run as well, and add a traceback.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.exit(_native.main(["alma-host", *sys.argv[1:]], host_command()))
