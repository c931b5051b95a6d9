"""How far each component has strayed in the past, and random futures that stray as far.

Every region of the tree has a separate first-order autoregression: the root's in the component
itself, and any other's in its gap to its parent. A region's error adds up the processes of the
region and its ancestors, so neighbours err together.
"""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from cohortes.demography.cube import Floats, Ints, ratio

# The weight of each prior, in years of history.
_PRIOR_YEARS = 5


@dataclass(frozen=True)
class Kind:
    """What is assumed of a component before any history.

    Of a series of changes, `carried` is the share of the accumulated error that lasts a year.
    """

    spread: float
    persistence: float
    carried: float = 0.0
    has_unknown_mean: bool = True


KINDS = {
    # Yearly changes in the logarithm. Fertility moves in runs, and has no lasting drift.
    "fertility": Kind(0.025, 0.3, carried=0.97, has_unknown_mean=False),
    # A year of many deaths is followed by one of few.
    "mortality": Kind(0.02, -0.3, carried=1.0),
    # Net migrants per person.
    "migration": Kind(0.0025, 0.75),
}


@dataclass(frozen=True)
class Process:
    """An autoregression for each region. `standard_error` is that of the series' mean."""

    persistence: Floats
    spread: Floats
    standard_error: Floats
    carried: float
    degrees: float

    def errors(self, noise: Floats, of_mean: Floats) -> Floats:
        """From standard normal `noise` (path, year, region) and `of_mean` (path, region)."""
        errors, state, total = np.empty_like(noise), np.zeros_like(of_mean), np.zeros_like(of_mean)
        mean_error = (1 - self.persistence) * self.standard_error * of_mean
        for year in range(noise.shape[1]):
            state = self.persistence * state + self.spread * noise[:, year] + mean_error
            errors[:, year] = total = self.carried * total + state
        return errors


def fit(kind: Kind, series: Floats, chance: Floats, parents: Ints) -> Process:
    """`series` is (year, region), NaN where unknown. The root is its own parent.

    `chance` is the variance that is due to small numbers. It is simulated apart, so is left out.
    """
    is_root = parents == np.arange(len(parents))
    gaps = series - np.where(is_root, 0, series[:, parents])
    chance = np.maximum(chance - np.where(is_root, 0, chance[:, parents]), 0)
    is_only_child = np.bincount(parents[~is_root], minlength=len(parents))[parents] == 1
    fitted = np.zeros((3, len(parents)))
    depths = _depths(parents)
    for depth in np.unique(depths):
        if (peers := (depths == depth) & (is_root | ~is_only_child)).any():
            fitted[:, peers] = _fit_peers(kind, gaps[:, peers], chance[:, peers])
    persistence, spread, standard_error = fitted
    # Regions' fertility and mortality do not drift apart for good.
    standard_error = standard_error * kind.has_unknown_mean * (is_root | (not kind.carried))
    years = np.isfinite(series[:, is_root]).sum()
    return Process(persistence, spread, standard_error, kind.carried, float(years + _PRIOR_YEARS))


def fit_all(levels: Mapping[str, Floats], parents: Ints) -> dict[str, Process]:
    """`levels` has the columns of the model `past_levels`, each by year and region."""
    exposure = levels["exposure"]
    rate = ratio(levels["net_migration"], exposure, np.nan)
    chance = ratio(levels["migrants"], exposure**2)
    processes = {"migration": fit(KINDS["migration"], rate, chance, parents)}
    for name, events in (("fertility", "births"), ("mortality", "deaths")):
        found = levels[events] + 0.5
        index = np.where(exposure > 0, np.log(found / (levels[f"expected_{events}"] + 0.5)), np.nan)
        chance = 1 / found[1:] + 1 / found[:-1]
        processes[name] = fit(KINDS[name], np.diff(index, axis=0), chance, parents)
    return processes


def _fit_peers(kind: Kind, series: Floats, chance: Floats) -> Floats:
    """Fit one level's regions: a common persistence, and variances shrunk towards their mean."""
    is_known = np.isfinite(series)
    years = is_known.sum(axis=0)
    centred = np.where(is_known, series - ratio(np.nansum(series, axis=0), years), 0)
    is_pair = is_known[1:] & is_known[:-1]
    degrees = np.maximum(is_pair.sum(axis=0) - 1, 0)
    autocorrelation = ratio((centred[1:] * centred[:-1]).sum(axis=0), (centred**2).sum(axis=0))
    # A short series underestimates its autocorrelation, by about (1 + 4ρ)/n.
    autocorrelation = autocorrelation + ratio(1 + 4 * autocorrelation, years)
    evidence = degrees.mean()
    found = ratio((autocorrelation * degrees).sum(), degrees.sum())
    persistence = (evidence * found + _PRIOR_YEARS * kind.persistence) / (evidence + _PRIOR_YEARS)
    persistence = np.clip(persistence, -0.5, 0.9)
    residuals = (centred[1:] - persistence * centred[:-1]) ** 2 - chance[1:]
    squares = np.maximum(np.where(is_pair, residuals, 0).sum(axis=0), 0) * (degrees > 0)
    pooled_variance = (squares.sum() + _PRIOR_YEARS * kind.spread**2) / (
        degrees.sum() + _PRIOR_YEARS
    )
    variance = (squares + _PRIOR_YEARS * pooled_variance) / (degrees + _PRIOR_YEARS)
    independent_years = np.maximum(years * (1 - persistence) / (1 + persistence), 1)
    standard_error = np.sqrt(variance / (1 - persistence**2) / independent_years)
    return np.array([np.full(len(years), persistence), np.sqrt(variance), standard_error])


def _depths(parents: Ints) -> Ints:
    depths, above = np.zeros_like(parents), np.arange(len(parents))
    while (is_below := parents[above] != above).any():
        depths, above = depths + is_below, parents[above]
    return depths
