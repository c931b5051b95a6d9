"""Drawn data sets of every size and grain: each is refused with its cause, or has bounded flows."""

import numpy as np
import pytest
from offices import publish
from recovery import WORLDS, accounts_of, errors
from support import EVERY_METHOD, build, preview, write_files

from cohortes.demography.projection import Assumptions, project
from cohortes.demography.step import rates_behind
from cohortes.diagnostics.faults import InputError


def assert_bounded(ledger):
    people = np.maximum(
        *(x.sum(axis=(1, 2, 3)) for x in (ledger.population, ledger.population_end))
    )
    for name, flow in ledger.by_cohort.items():
        assert flow.min() >= 0 or name == "naturalisations", name
        assert (flow.sum(axis=(1, 2, 3)) / (5 * people + 50)).max() <= 1, name


@pytest.mark.parametrize("seed", range(WORLDS))
def test_accounts_and_engine(seed, tmp_path):
    published = publish(seed, tmp_path / "data")
    if published.is_in_thousands:
        with pytest.raises(InputError, match="thousands"):
            accounts_of(tmp_path / "data")
        return
    *years, base = accounts_of(tmp_path / "data")
    last = years[-1].ledger
    assumed = [tuple(Assumptions(rates_behind(x)) for x in (last.national(), last))] * 3
    for year in (*(x.ledger for x in years), *(x.regional for x in project(base.stock, assumed))):
        assert_bounded(year)
    large = errors(published, years).query("people > 10000")
    if len(large) and not published.has_undeclared_step:
        # True net migration is about 1% of the people a year.
        assert large["error"].median() < 0.25


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_the_whole_build(seed, tmp_path):
    publish(seed, tmp_path / "data")
    run = build if seed == 1 else preview
    release = run(tmp_path, write_files(tmp_path / "data", EVERY_METHOD))
    assert release.largest_flow() < 1
    lives = "select life_expectancy from indicators where region = 'ALL' and year = 2018"
    assert release.column(lives) == pytest.approx([82] * 8, abs=5)
