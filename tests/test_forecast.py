"""The combined forecast of net migration, in the engine."""

import numpy as np
import pytest
from pytest import approx
from support import preview, with_files


@pytest.fixture(scope="module")
def forecast(tiny_original, tmp_path_factory):
    folder = tmp_path_factory.mktemp("forecast")
    files = {
        "scenarios.csv": """
            scenario,based_on,years,regional_years,immigration,emigration
            plain,trend,12,12,,
            more,plain,,,,
            simple,plain,,,reverting,reverting
        """,
        "assumptions.csv": """
            scenario,parameter,year,value
            plain,interval_paths,,0
            more,immigration_factor,2020,2
        """,
    }
    data = with_files(tiny_original, folder / "data", files)
    chosen = [f"--scenario={name}" for name in ("plain", "more", "simple")]
    return preview(folder, data, *chosen, "--detail=summary")


@pytest.mark.parametrize("region", ["ROOT", "03"])
def test_net_migration_closes_a_quarter_of_its_distance_each_year(forecast, region):
    rates = [
        forecast.indicator("net_migration_rate", "plain", region, y) for y in range(2020, 2024)
    ]
    steps = np.diff(rates)
    assert steps[1:] / steps[:-1] == approx(0.75, abs=0.03)


def test_a_what_if_is_not_undone_by_the_forecast(forecast):
    plain, more = (
        forecast.indicator("immigration", name, "ROOT", 2020) for name in ("plain", "more")
    )
    assert more == approx(2 * plain)


def test_the_simpler_method_can_still_be_chosen(forecast):
    rates, exposure = forecast.past_net_rates()
    long_run = np.median(rates) * 11 / (11 + 10)
    excess = (rates[-1] - long_run) * exposure / (exposure + 10_000)
    first = forecast.indicator("net_migration_rate", "simple", "ROOT", 2020)
    assert first == approx(1000 * (long_run + 0.75 * excess), abs=0.5)
