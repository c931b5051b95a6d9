"""cohortes backtest."""

from argparse import Namespace
from collections.abc import Iterator

from cohortes import api
from cohortes.commands.build import print_warned_tests, shared_options
from cohortes.commands.terminal import Stages, print_table, print_warnings
from cohortes.release.opening import Release
from cohortes.report.page import query

_HEADER = ("years", "scenario", "regions", "median", "90th", "bias", "age-sex", "in 80", "in 95")
# Each scenario's deepest level, at five and ten years or as near as the data goes.
_RANKING = """
    select
        horizon::varchar, scenario, format('level {}', level),
        format('{:.2f}%', median_error_pct), format('{:.2f}%', p90_error_pct),
        format('{:+.2f}%', bias_pct), coalesce(format('{:.2f}%', age_sex_error_pct), ''),
        coalesce(format('{:.0f}%', 100 * coverage_80), ''),
        coalesce(format('{:.0f}%', 100 * coverage_95), '')
    from backtest_summary
    qualify
        level = max(level) over (partition by scenario)
        and horizon in (
            coalesce(max(horizon) filter (where horizon <= 5) over (), min(horizon) over ()), 10
        )
    order by horizon, level desc, median_error_pct
"""


def verdict(release: Release) -> Iterator[str]:
    sizes = release.query(query("errors_by_size"))
    for horizon, ranked in release.query(query("verdict")).groupby("horizon"):
        (_, best, error), (_, second, other) = ranked.itertuples(index=False)
        yield (
            f"\nAt {horizon} years {best} did best here, with a usual error of {error}%, "
            f"against {other}% for {second}."
        )
        of_best = sizes[(sizes["method"] == best) & (sizes["horizon"] == horizon)]
        for size, usual in zip(of_best["size_from"], of_best["median_error_pct"], strict=True):
            yield f"  Places of {size:,} to {10 * size:,} people: {usual}%"


def run(arguments: Namespace) -> None:
    with Stages() as stages:
        options = shared_options(arguments, stages)
        release = api.backtest(arguments.dataset, base_years=arguments.base_year, **options)
    years = ", ".join(map(str, release.manifest["options"]["backtest_years"]))
    print(f"\nErrors of the forecasts from {years}, best first:\n")
    with release.result_of(_RANKING) as result:
        print_table(_HEADER, result.fetchall(), [name not in _HEADER[1:3] for name in _HEADER])
    print(*verdict(release), sep="\n")
    print_warnings(release.warnings)
    print_warned_tests(release.path)
    print(f"\nSee backtest_errors and backtest_summary in {release.path}")
