"""Sharp patterns by age that return year after year: students, barracks, retirement."""

from dataclasses import dataclass

import numpy as np
from scipy.ndimage import median_filter

from cohortes.demography.cube import Floats
from cohortes.demography.reference import Thresholds


@dataclass(frozen=True)
class Recurrence:
    """Each cohort's residual after the given flows, in the latest years."""

    _gaps: tuple[Floats, ...] = ()

    def with_year(self, gap: Floats, thresholds: Thresholds) -> "Recurrence":
        return Recurrence((*self._gaps, gap)[-int(thresholds["pattern_years"]) :])

    @property
    def is_empty(self) -> bool:
        return not self._gaps

    def mean(self) -> Floats | float:
        return sum(self._gaps) / max(len(self._gaps), 1)

    def sharp_pattern(self, variance: Floats, blur: Floats, thresholds: Thresholds) -> Floats:
        """The peaks and troughs that all the years but one share, less what chance can give.

        `variance` is that of one year's gap, and `blur` an error that all the years have alike.
        """
        years = len(self._gaps)
        noise = thresholds["pattern_standard_errors"] * np.sqrt(variance / years) + blur
        sharp = np.zeros_like(noise)
        may_have = np.any([np.abs(gap) > noise for gap in self._gaps], axis=(0, 2, 3, 4))
        gaps = np.array([gap[may_have] for gap in self._gaps])
        if gaps.size:
            gaps = np.sort(gaps - _running_median(gaps, int(thresholds["pattern_ages"])), axis=0)
            odd_years = int(years > 3)
            returns = gaps[odd_years] * gaps[-1 - odd_years] > 0
            usual = np.median(gaps, axis=0) * returns
            sharp[may_have] = np.sign(usual) * np.maximum(np.abs(usual) - noise[may_have], 0)
        return sharp


def _running_median(by_age: Floats, width: int) -> Floats:
    """The median over `width` ages. The rows are joined, as scipy filters one row much faster."""
    reach = width // 2
    padded = np.pad(by_age, [(0, 0)] * (by_age.ndim - 1) + [(reach, reach)], mode="edge")
    medians = median_filter(padded.ravel(), width).reshape(padded.shape)
    return np.asarray(medians[..., reach:-reach])
