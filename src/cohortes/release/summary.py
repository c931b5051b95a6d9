"""The headline results of a release, for the terminal and the report."""

from pathlib import Path

from cohortes.release.database import connect

HEADER = ("scenario", "year", "population", "change", "65+", "foreign")
_QUERY = """
    select scenario, year, population, population / base.people - 1, share_65_plus, share_foreign
    from indicators
    inner join scenarios using (scenario, region)
    cross join (
        select sum(population) as people
        from national_population
        where scenario = 'observed' and year = (select base_year from release)
    ) as base
    where year - base_year in (coalesce(years, 0), nullif(regional_years, 0))
    order by scenario <> 'observed', scenario, year
"""


def headline_rows(database: Path) -> list[tuple[str, ...]]:
    with connect(database) as connection:
        rows = connection.execute(_QUERY).fetchall()
    return [
        (
            scenario,
            str(year),
            f"{people:,.0f}",
            f"{round(change, 9) + 0:+.1%}",
            *map(_share, shares),
        )
        for scenario, year, people, change, *shares in rows
    ]


def warning_messages(database: Path) -> list[str]:
    with connect(database) as connection:
        rows = connection.execute("select message from warnings order by rank").fetchall()
    return [message for (message,) in rows]


def _share(value: float | None) -> str:
    return "" if value is None else f"{value:.1%}"
