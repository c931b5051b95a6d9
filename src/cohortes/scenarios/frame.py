"""What a build knows before it looks at any scenario."""

from collections.abc import Mapping
from dataclasses import dataclass

from cohortes.demography.tree import RegionTree


@dataclass(frozen=True)
class Folder:
    """What a folder of supplied/ has for the build. `last_year` is 0 if no row has a year."""

    last_year: int = 0
    has_regions: bool = False
    components: frozenset[str] = frozenset()
    # Those of them that are given as counts.
    counted: frozenset[str] = frozenset()


@dataclass(frozen=True)
class Outside:
    """What a file of projections/ has for the build."""

    last_year: int = 0
    has_regions: bool = False
    spans_base_year: bool = False
    skips_years: bool = False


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
    supplied: Mapping[str, Outside]
    rates: Mapping[str, Folder]
    has_moves: bool
