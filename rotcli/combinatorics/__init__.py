"""Block designs and sign arrays. Nothing here knows of levels.

Each name is loaded on first use, so that a design with no blocks does not pay for them.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rotcli.combinatorics.building import block_design, catalogue
    from rotcli.combinatorics.design import (
        BlockDesign,
        DoesNotExist,
        Inadmissible,
        NoConstruction,
        Parameters,
    )
    from rotcli.combinatorics.resolving import resolution
    from rotcli.combinatorics.signs import sign_array, smallest_runs
    from rotcli.combinatorics.splitting import split_signs

__all__ = [
    "BlockDesign",
    "DoesNotExist",
    "Inadmissible",
    "NoConstruction",
    "Parameters",
    "block_design",
    "catalogue",
    "resolution",
    "sign_array",
    "smallest_runs",
    "split_signs",
]

_MODULES = {
    "design": ("BlockDesign", "DoesNotExist", "Inadmissible", "NoConstruction", "Parameters"),
    "building": ("block_design", "catalogue"),
    "resolving": ("resolution",),
    "signs": ("sign_array", "smallest_runs"),
    "splitting": ("split_signs",),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _MODULES.items():
            if name in names:
                return getattr(import_module(f"{__name__}.{module}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
