"""The years that the engine runs for a scenario, once the trial runs that it needs are made."""

from collections.abc import Iterable, Mapping
from itertools import chain, repeat
from typing import Any

from cohortes.demography.cube import Floats
from cohortes.demography.emigrants import with_extra_arrivals_staying, with_first_emigrants
from cohortes.demography.projection import AssumedYear, ProjectedYear
from cohortes.demography.variants import with_supplied_rates_of, with_unstated_migration
from cohortes.python_models.assumed import Assumed


def engine_years(
    assumed: Assumed,
    scenario: Mapping[str, Any],
    population: Floats,
    reference: Iterable[ProjectedYear] | None = None,
) -> Iterable[AssumedYear]:
    """What the engine is to meet in each year, with the rates that a variant keeps."""
    regional_years = scenario["regional_years"] if len(population) > 1 else 0
    years: Iterable[AssumedYear] = zip(
        assumed.years(scenario["years"], is_national=True),
        chain(assumed.years(regional_years, False) if regional_years else (), repeat(None)),
        strict=False,
    )
    if reference is not None:
        years = map(with_supplied_rates_of, years, reference)
    first_emigrants, stay = scenario["first_year_emigration"], scenario["extra_arrivals_stay"]
    if assumed.has_net_migration and (assumed.has_statements or first_emigrants):
        years = with_unstated_migration(population, years)
    if not (first_emigrants or stay):
        return years
    years = list(years)
    of_nation = [national for national, _ in years]
    if first_emigrants:
        of_nation = with_first_emigrants(population, of_nation, first_emigrants)
    if stay:
        of_nation = with_extra_arrivals_staying(population, of_nation)
    return zip(of_nation, (regional for _, regional in years), strict=True)
