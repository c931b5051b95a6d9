"""What a build knows before it looks at any scenario."""

from collections.abc import Mapping
from dataclasses import dataclass

from cohortes.tree import RegionTree


@dataclass(frozen=True)
class Frame:
    """What all the scenarios of a build share. `origin` is None without that dimension."""

    tree: RegionTree
    base_year: int
    origin: str | None
    has_regional_base: bool
    has_headship: bool
    zones: frozenset[str]
    # The parts of the population that are given up to the base year.
    measures: frozenset[str]
    # For each finest region, the region in which its moves are pooled.
    pools: Mapping[str, str]
    # Each supplied projection's last year, and whether it has regions.
    supplied: Mapping[str, tuple[int, bool]]
    # Likewise for each folder of supplied rates, with its components. 0 if no row has a year.
    rates: Mapping[str, tuple[int, bool, frozenset[str]]]
