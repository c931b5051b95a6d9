"""A solver that runs out of steps says so."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.sparse import csr_array, diags_array
from support import write_files

from cohortes.demography import calibration, cochrane_orcutt, heligman_pollard, lee_carter, step
from cohortes.demography.blending import blend
from cohortes.demography.emigrants import with_first_emigrants
from cohortes.demography.projection import Assumptions
from cohortes.demography.statements import UnreachableError
from cohortes.diagnostics.notes import Notes
from cohortes.inputs.seed_files import read_reference_seeds
from cohortes.planning.dataset import read_dataset
from cohortes.planning.plan import Options, make_plan
from cohortes.python_models.accounts import planned_years

DEATH_RATES = read_reference_seeds().standards.death_rates[0]
GROWING_TOWN = {
    "dataset.yml": "name: town",
    "regions.csv": "region,name,parent\nT,Town,",
    "population.csv": "year,age_from,age_to,count\n"
    "2019,0,49,6000\n2019,50,,4000\n2020,0,49,6050\n2020,50,,4000",
    "births.csv": "year,count\n2019,100",
    "deaths.csv": "year,count\n2019,100",
}


def rates(regions, **given):
    names = ("fertility", "mortality", "immigration", "emigration", "moves", "naturalisation")
    cubes = {name: np.full((regions, 2, 1, 101), given.get(name, 0.0)) for name in names}
    cubes["fertility"] = cubes["fertility"][:, :1]
    return step.Rates(**cubes, deaths_after_birthday=np.full((), 0.5), boys_share=0.5)


def test_calibration(monkeypatch):
    # Two cells alike must add up to 6, so each is 3.
    cells = calibration.BoundedCells(np.ones(2), np.zeros(2), np.full(2, 10.0))
    problem = cells, csr_array(np.ones((1, 2))), np.array([6.0]), diags_array([1e-12]), 1
    values, has_converged = calibration.calibrate(*problem)
    assert (list(values), has_converged) == (approx([3, 3]), True)
    monkeypatch.setattr(calibration, "_MAX_STEPS", 1)
    assert not calibration.calibrate(*problem).has_converged


@pytest.mark.parametrize(("steps", "is_noted"), [(80, False), (1, True)])
def test_closing(tmp_path, monkeypatch, steps, is_noted):
    monkeypatch.setattr(calibration, "_MAX_STEPS", steps)
    plan, notes = make_plan(read_dataset(write_files(tmp_path, GROWING_TOWN)), Options()), Notes()
    list(planned_years(plan, notes))
    texts = notes.table()["note"].to_pylist()
    assert any(text.startswith("2019: closing did not converge") for text in texts) == is_noted


@pytest.mark.parametrize(
    ("module", "limit"),
    [
        (lee_carter, "_MAX_SWEEPS"),
        (cochrane_orcutt, "_MAX_ROUNDS"),
        (heligman_pollard, "_MAX_CALLS"),
    ],
)
def test_fits(monkeypatch, module, limit):
    def has_converged():
        if module is heligman_pollard:
            return module.fit(-np.expm1(-DEATH_RATES), has_midlife_hump=False)[1]
        if module is lee_carter:
            deaths = 1e5 * DEATH_RATES * 0.98 ** np.arange(8)[:, None]
            return module.forecast(deaths, np.full_like(deaths, 1e5), 1, False).has_converged
        time = np.arange(20.0)
        return module.cochrane_orcutt(time + np.sin(time), np.vander(time, 2)).has_converged

    assert has_converged()
    monkeypatch.setattr(module, limit, 1)
    assert not has_converged()


def test_a_life_expectancy_that_no_table_has():
    with pytest.raises(ArithmeticError, match="life expectancy of -1"):
        blend(DEATH_RATES, DEATH_RATES / 2, np.array([85.0, -1.0]))


def test_more_first_emigrants_than_there_are_people():
    population, years = np.ones((1, 2, 1, 101)), [Assumptions(rates(1, emigration=0.01))]
    with pytest.raises(UnreachableError, match=r"cannot be 300: the nearest result is 202"):
        with_first_emigrants(population, years, 300)


def test_regions_that_do_not_reach_the_nation(monkeypatch):
    population = np.ones((2, 2, 1, 101))
    national = step.advance(population.sum(axis=0, keepdims=True), rates(1, mortality=0.5))
    regional = replace(rates(2), mortality=np.array([0.1, 0.3])[:, None, None, None] * population)
    monkeypatch.setattr(step, "_MAX_PASSES", 3)
    with pytest.raises(ArithmeticError, match="nation's events"):
        step.reconcile(population, regional, national)
