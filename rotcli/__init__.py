"""Solve, verify and write rotatable response-surface designs. Only the names below are public."""

from importlib import import_module
from typing import TYPE_CHECKING

from rotcli.errors import InputError, LimitError, NoDesignError, RotdError

if TYPE_CHECKING:
    from rotcli.building import build
    from rotcli.checking import check
    from rotcli.construct import Design, Ratio
    from rotcli.search import find

__version__ = "0.1.0"
__all__ = [
    "Design",
    "InputError",
    "LimitError",
    "NoDesignError",
    "Ratio",
    "RotdError",
    "build",
    "check",
    "find",
]

# Loaded on first use, so that `rotd --help` does not wait for numpy.
_MODULES = {
    "build": "building",
    "check": "checking",
    "find": "search",
    "Design": "construct",
    "Ratio": "construct",
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module 'rotcli' has no attribute {name!r}")
        return getattr(import_module(f"rotcli.{_MODULES[name]}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
