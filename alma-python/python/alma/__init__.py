"""Learn a regular language, of finite or infinite words, by asking an oracle about words.

>>> import alma
>>> run = alma.learn(lambda word: word.count("a") % 3 == 0, alphabet="ab")
>>> run.model.dimension, run.model.accepts("abaa")
(3, True)

The result is the smallest modulo 2 multiplicity automaton (M2MA) of the language.
"""

from ._errors import Error, InputError, LimitError, OracleError
from ._learning import Run, last_run, learn
from ._limits import limits
from ._machine import Machine
from ._matrices import Matrices
from ._model import Model, load, loads, ltl, regex
from ._native import VERSION as __version__

__all__ = [
    "Error",
    "InputError",
    "LimitError",
    "Machine",
    "Matrices",
    "Model",
    "OracleError",
    "Run",
    "__version__",
    "last_run",
    "learn",
    "limits",
    "load",
    "loads",
    "ltl",
    "regex",
]

# Tracebacks and pickles name the package, so that its modules are free to change.
for _public in (Error, InputError, LimitError, Machine, Matrices, Model, OracleError, Run):
    _public.__module__ = __name__
