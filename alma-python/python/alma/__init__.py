"""Regular languages as modulo 2 multiplicity automata."""

from ._errors import Error, InputError, LimitError, OracleError
from ._limits import limits
from ._matrices import Matrices
from ._model import Model, load, loads, ltl
from ._native import VERSION as __version__

__all__ = [
    "Error",
    "InputError",
    "LimitError",
    "Matrices",
    "Model",
    "OracleError",
    "__version__",
    "limits",
    "load",
    "loads",
    "ltl",
]

# Tracebacks and pickles name the package, so that its modules are free to change.
for _public in (Error, InputError, LimitError, Matrices, Model, OracleError):
    _public.__module__ = __name__
