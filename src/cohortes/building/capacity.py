"""Refusing, before any work, a build that cannot fit in memory."""

import psutil

from cohortes.demography.cube import AGES, SEXES
from cohortes.faults import Fault, InputError
from cohortes.inputs import sufficiency
from cohortes.plan import Plan

# What cannot spill to disk: the libraries, and the arrays of the Python models.
_LIBRARIES = 500e6
_BYTES_A_CELL, _BYTES_A_PAIR = 200, 60


def refuse_if_too_large(plan: Plan, limit: int | None) -> None:
    needed, available = least_memory(plan), limit or psutil.virtual_memory().total
    if needed > available:
        cause = (
            f"this build of {len(plan.frame.tree.finest):,} regions needs at least "
            f"{needed / 1e9:.1f} GB, and has {available / 1e9:.1f} GB"
        )
        remedy = "Choose fewer scenarios with --scenario, fewer regional_years, or allow more"
        raise InputError(Fault("--memory-limit" if limit else "memory", cause, remedy))


def least_memory(plan: Plan) -> float:
    """The accounts are of the whole tree, and are freed before the projection begins."""
    dataset, frame = plan.dataset, plan.frame
    has_moves = any(layer.topic == "moves" for layer in dataset.layers)

    def of_years(years: int, regions: int) -> float:
        cells = regions * len(SEXES) * (2 if frame.origin else 1) * len(AGES)
        return years * (cells * _BYTES_A_CELL + has_moves * regions**2 * _BYTES_A_PAIR)

    past = len(sufficiency.regional_years(dataset.layers, dataset.tree))
    future = sum(resolved.regional_years for resolved in plan.scenarios)
    return _LIBRARIES + max(
        of_years(past, len(dataset.tree.finest)), of_years(future, len(frame.tree.finest))
    )
