"""Population, household and housing-demand projections. docs/python.md shows these in use."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from cohortes.diagnostics.faults import BuildError, Fault, InputError

if TYPE_CHECKING:
    from cohortes.api import Checked, backtest, build, check, import_files
    from cohortes.explaining.explanation import Explanation, explain
    from cohortes.preview.session import Session, WhatIf
    from cohortes.release.opening import Release, open_release

__version__ = "0.1.0"
__all__ = [
    "BuildError",
    "Checked",
    "Explanation",
    "Fault",
    "InputError",
    "Release",
    "Session",
    "WhatIf",
    "backtest",
    "build",
    "check",
    "explain",
    "import_files",
    "open_release",
]
_HOMES = {
    **dict.fromkeys(("Release", "open_release"), "release.opening"),
    **dict.fromkeys(("Session", "WhatIf"), "preview.session"),
    **dict.fromkeys(("Explanation", "explain"), "explaining.explanation"),
}


def __getattr__(name: str) -> Any:
    """They load when first used, so that `cohortes --help` need not wait for pandas."""
    if name not in __all__:
        raise AttributeError(f"module 'cohortes' has no attribute {name!r}")
    return getattr(import_module(f"cohortes.{_HOMES.get(name, 'api')}"), name)
