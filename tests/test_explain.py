"""`explain` on stored releases, and the causes of growth of populations worked out by hand."""

import io

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from pytest import approx
from support import output_of

import cohortes
from cohortes.cli import main
from cohortes.demography.growth_causes import CAUSES, GrowthCauses
from cohortes.demography.projection import Assumptions, project
from cohortes.demography.step import Rates, advance
from cohortes.explaining.courses import Course
from cohortes.explaining.decomposition import decompose
from cohortes.explaining.wording import sentence, waterfall
from cohortes.inputs.seed_files import read_reference_seeds

SHAPE = (1, 2, 1, 101)


def rates(fertility=0.0, dying=0.0, arrivals=0.0):
    """Children are born to women of 30, arrivals are aged 20, and everyone dies at 80."""
    cubes = {name: np.zeros(SHAPE) for name in ("mortality", "immigration", "emigration", "moves")}
    cubes["mortality"][..., :80], cubes["mortality"][..., 80:] = dying, 2
    cubes["immigration"][..., 20] = arrivals
    by_age = np.zeros((1, 1, 1, 101))
    by_age[..., 30] = fertility
    others = {"naturalisation": np.zeros(SHAPE), "deaths_after_birthday": np.full(SHAPE, 0.5)}
    return Rates(by_age, **cubes, **others, boys_share=0.5)


def stationary(size=100.0):
    return np.broadcast_to(size * (np.arange(101) < 80), SHAPE).astype(float)


def test_two_causes_share_their_joint_effect_equally():
    a, b = (
        advance(stationary(100), rates(fertility=1)),
        advance(stationary(110), rates(fertility=2)),
    )
    # Of 160 cohorts two die. Each woman of 30 has one child or two: 100 births, 110, 200 or 220.
    expected = {"base": 158 * 10 + (10 + 20) / 2, "fertility": (100 + 110) / 2}
    found = decompose([a], [b])
    assert {cause: people for cause, people in found.items() if abs(people) > 1e-6} == approx(
        expected
    )


def test_the_children_of_extra_migrants_count_as_migration():
    def years(arrivals):
        assumed = [(Assumptions(rates(fertility=2, arrivals=arrivals)), None)] * 15
        return [year.national for year in project(stationary(), assumed)]

    # Ten of each sex arrive each year. The women of the first 4.5 years have had two children.
    assert decompose(years(0), years(10))["external_migration"] == approx(15 * 20 + 4.5 * 10 * 2)


@pytest.mark.parametrize(
    ("children", "extra_women", "expected"),
    [
        (2, 0, {}),
        (1, 0, {"fertility": -100 * 10}),
        # 50 more women of 25 reach 30 within the ten years, and replace themselves.
        (2, 50, {"momentum": 50 * 2}),
    ],
)
def test_a_stationary_population_at_replacement_has_no_cause_to_grow(
    children, extra_women, expected
):
    population = stationary()
    population[0, 0, 0, 25] += extra_women
    causes = GrowthCauses(population, read_reference_seeds().standards)
    for year in project(population, [(Assumptions(rates(fertility=children)), None)] * 10):
        found, _ = causes.advance(year)
    assert dict(zip(CAUSES, found[:, 0], strict=True)) == approx(
        dict.fromkeys(CAUSES, 0) | expected, abs=1e-3
    )


def test_the_sentence_and_the_waterfall():
    causes = {"base": 30, "fertility": -100, "mortality": 1, "external_migration": 400}
    assert sentence("Town", 2040, 2025, ("old", "new"), 10_000, causes) == (
        "In 2040, Town has 331 more people (+3.3%) under new than under old, because of more net "
        "migration from abroad (+400), in spite of lower fertility (-100)."
    )
    first, _, fertility, *_, last = waterfall(("old", "new"), 10_000, causes)
    assert [line.split() for line in (first, fertility, last)] == [
        ["old", "10,000", "|"],
        ["Fertility", "-100", "-" * 8],
        ["new", "10,331", "|"],
    ]


def test_the_command_explains_two_scenarios_of_a_release(what_ifs):
    options = what_ifs.folder, what_ifs.folder, "--scenario=short", "--against=long_lived"
    rows = pd.read_csv(io.StringIO(output_of("explain", *options, "--region=G1", "--format=csv")))
    a, b = (what_ifs.indicator("population", name, "G1", 2026) for name in ("short", "long_lived"))
    assert list(rows["cause"]) == [
        "base",
        "fertility",
        "mortality",
        "external_migration",
        "internal_migration",
    ]
    assert rows["people"].sum() == approx(b - a, abs=1e-6)
    assert rows["people"][2] == approx(b - a, rel=0.05)
    # The root goes on after its regions have ended.
    assert "In 2032, Region ROOT has " in (said := output_of("explain", *options))
    assert "under long_lived than under short, because of lower mortality" in said


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ([], "--scenario: is needed"),
        (["--scenario=shirt"], "Write 'short'"),
        (["--scenario=short"], "--against: is needed"),
        (["--scenario=short", "--against=flows", "--region=region 02"], "Write '02'"),
        (["--scenario=short", "--against=flows", "--region=01", "--year=2030"], "2009 to 2026"),
    ],
)
def test_what_cannot_be_explained_is_bad_input(what_ifs, capsys, options, said):
    assert main(["explain", str(what_ifs.folder), str(what_ifs.folder), *options]) == 2
    assert said in capsys.readouterr().err


def test_a_count_that_no_flows_lead_to_cannot_be_explained():
    rows = {"year": [2018, 2019, 2020, 2021], "births": [5, 5, None, None], "population": 100.0}
    tables = {
        "indicators": pa.Table.from_pandas(
            pd.DataFrame(rows).assign(scenario="observed", region="N")
        ),
        "release": pa.table({"region": ["N"], "base_year": [2018], "origin": ["birthplace"]}),
    }
    observed = Course(cohortes.WhatIf(tables).query, "observed", "observed")
    assert sorted(observed.populations("N")) == [2018, 2019, 2020]


def test_across_base_years_the_later_count_is_the_base(what_ifs, tiny_original):
    with cohortes.Session(tiny_original, base_year=2017) as session:
        earlier = session.project("constant", years=10)
    found = cohortes.explain(
        earlier, what_ifs.folder, scenario="what_if", against="short", year=2020
    )
    forecast = "select sum(population) from national_population "
    forecast += " where scenario = 'what_if' and year = 2020"
    miss = (
        what_ifs.indicator("population", "observed", "ROOT", 2020)
        - earlier.query(forecast).iloc[0, 0]
    )
    assert found.causes["base"] == approx(miss) == found.b - found.a
    later = cohortes.explain(
        earlier, what_ifs.folder, scenario="what_if", against="short", year=2023
    )
    # Some of those who were missed have since died or left.
    assert 0.7 * miss < later.causes["base"] < miss
    assert sum(later.causes.values()) == approx(later.b - later.a)
    against_the_count = cohortes.explain(
        earlier, what_ifs.folder, scenario="what_if", against="observed"
    )
    assert against_the_count.causes["base"] == approx(0, abs=1e-6)
    assert sum(against_the_count.causes.values()) == approx(miss)
