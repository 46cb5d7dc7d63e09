"""`python -m alma` is the command `alma-host`."""

from ._command import main

main()
