"""Bring external migration into line with the stocks, by a plus-minus adjustment."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cohortes.demography.cube import AGES, ORIGIN, REGION, Floats, ratio
from cohortes.demography.lexis import to_cohort
from cohortes.demography.raking import Margin, has_settled, rake

# Broad, because the residual of a single age is mostly noise.
_BAND_STARTS = np.array([0, 15, 25, 35, 50, 65])
_BAND_OF_AGE = np.searchsorted(_BAND_STARTS, AGES, side="right") - 1
_SWEEPS = 40
# Where stocks and counts cannot agree, an unbounded step would empty a flow.
_LARGEST_STEP = 1.25


@dataclass(frozen=True)
class ExternalFlow:
    """A flow by age at the event, with the margins that it must keep. With none it is free."""

    events: Floats
    margins: Sequence[Margin]
    younger_share: Floats | float = 0.5


def close_accounts(
    arrivals: ExternalFlow, departures: ExternalFlow, net: Floats, by_region: bool
) -> tuple[Floats, Floats]:
    """Arrivals and departures whose difference comes as near to `net` as their margins allow.

    `net` is what the stocks and the other flows leave to explain, by cohort. Each origin is
    closed first. Then both are closed together: their split is usually an estimate, and its
    errors should not stay in a region's total.
    """
    pooled_regions = () if by_region else (REGION,)
    inward, outward = arrivals.events, departures.events
    for pooled in (pooled_regions, (*pooled_regions, ORIGIN)):
        wanted = _bands(net, pooled)
        for _ in range(_SWEEPS):
            plus = _bands(to_cohort(inward, arrivals.younger_share), pooled)
            minus = _bands(to_cohort(outward, departures.younger_share), pooled)
            if arrivals.margins and not departures.margins:
                up, down = _residual_factors(plus, minus, wanted)
            elif departures.margins and not arrivals.margins:
                down, up = _residual_factors(minus, plus, -wanted)
            else:
                up = _plus_minus_factor(plus, minus, wanted)
                if arrivals.margins:
                    up = up.clip(1 / _LARGEST_STEP, _LARGEST_STEP)
                down = 1 / up
            before = inward + outward
            inward = rake(inward * up[..., _BAND_OF_AGE], arrivals.margins, max_sweeps=1)
            outward = rake(outward * down[..., _BAND_OF_AGE], departures.margins, max_sweeps=1)
            if has_settled(before, inward + outward, tolerance=1e-7):
                break
    return rake(inward, arrivals.margins), rake(outward, departures.margins)


def turnover(net: Floats, schedule: Floats, by_region: bool) -> Floats:
    """A first guess at each of two unknown flows: half the net change, spread as `schedule`."""
    pooled = () if by_region else (REGION,)
    size = np.abs(_bands(net, pooled)).sum(axis=-1, keepdims=True) / 2
    return size * ratio(schedule, schedule.sum(axis=(*pooled, -1), keepdims=True))


def _bands(cube: Floats, pooled: tuple[int, ...]) -> Floats:
    return np.add.reduceat(cube, _BAND_STARTS, axis=-1).sum(axis=pooled, keepdims=True)


def _plus_minus_factor(plus: Floats, minus: Floats, net: Floats) -> Floats:
    """The k that solves k·plus − minus/k = net (Akers and Siegel, 1965)."""
    root = np.sqrt(net**2 + 4 * plus * minus)
    factor = np.where(net >= 0, ratio(net + root, 2 * plus, 1), ratio(2 * minus, root - net, 1))
    return factor.clip(1e-3, 1e3)


def _residual_factors(known: Floats, free: Floats, net: Floats) -> tuple[Floats, Floats]:
    """The free flow takes the gap. The known one moves only where it falls short by itself."""
    shortfall = ratio(net, known, 1).clip(1, _LARGEST_STEP)
    return shortfall, ratio(np.maximum(known - net, 1e-9), free, 1)
