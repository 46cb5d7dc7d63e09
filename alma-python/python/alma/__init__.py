"""Regular languages as modulo 2 multiplicity automata."""

from ._native import VERSION as __version__

__all__ = ["__version__"]
