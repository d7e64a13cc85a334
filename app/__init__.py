"""Regolario: Italian fund regulations as checked, executable terms.

What `__all__` names is the public API, described in docs/api.md. Every submodule is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = [
    "CORPUS",
    "Amendment",
    "Comparison",
    "Database",
    "Fund",
    "Refusal",
    "RegolarioError",
    "Regulation",
    "Term",
    "diff",
    "explain",
    "read",
    "terms",
]

if TYPE_CHECKING:
    from regolario.api.database import Database
    from regolario.api.fund import Fund, explain
    from regolario.api.reading import CORPUS, diff, read, terms
    from regolario.api.reports import Amendment, Comparison, Term
    from regolario.calc import Refusal
    from regolario.schema import RegolarioError, Regulation
else:
    # Every command and worker imports this package first, so a name is loaded only when it is used.
    _HOMES = {
        "api.database": ("Database",),
        "api.fund": ("Fund", "explain"),
        "api.reading": ("CORPUS", "diff", "read", "terms"),
        "api.reports": ("Amendment", "Comparison", "Term"),
        "calc": ("Refusal",),
        "schema": ("RegolarioError", "Regulation"),
    }

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"{__name__}.{module}"), name)
        raise AttributeError(f"module '{__name__}' has no attribute '{name}'")

    def __dir__() -> list[str]:
        return __all__
