"""The texts' methods of migration, and the held rates, written again with numpy."""

import numpy as np
import pytest
from formulas import near, one_more_event, shares, smoothed
from given import (
    AGES,
    FINEST,
    ORIGINS,
    PEOPLE,
    SEXES,
    Past,
    assert_cube,
    assert_rows,
    chosen,
    cube_rows,
    grid,
    scenario,
    stacked,
    stated,
    table,
    world,
)

PAST = Past()
NO_SHOCKS = {"shock_windows": []}


def pooled(name, code, years):
    return getattr(PAST, name)[code][-years:].sum(axis=0)


def exit_rates(flow, code, years):
    return getattr(PAST, flow)[code][-years:] / PAST.cohort_exposure[code][-years:]


def mean_calendar(yearly, kernel="tapered"):
    return smoothed(shares(yearly).mean(axis=0), kernel)


def retirement_calendar(exits, exposed):
    rates = smoothed(smoothed(exits, "retirement") / exposed, "retirement")
    rates[..., 85:] = rates[..., 85:86]
    return shares(rates)


def test_held_births_and_deaths_lean_on_the_roots_rates():
    models = PAST.world(scenario(fertility_window=2, mortality_window=3), **NO_SHOCKS)
    births = {code: pooled("births_at_age", code, 2).sum(axis=0) for code in "NA"}
    women = {code: pooled("exposure", code, 2)[0] for code in "NA"}
    root = births["N"] / women["N"]
    expected = [root, one_more_event(births["A"], women["A"], root)]
    found = chosen(models["fertility__constant"], region=[*"NA"])
    for code, rates in zip("NA", expected, strict=True):
        assert_cube(found, "rate", rates, region=code, year=[2020], origin=ORIGINS, age=AGES)
    deaths, people = (
        {code: pooled(name, code, 3).sum(axis=1) for code in "NA"}
        for name in ("deaths_at_age", "exposure")
    )
    expected = one_more_event(deaths["A"], people["A"], deaths["N"] / people["N"])
    assert_cube(
        models["mortality__constant"], "death_rate", expected, region="A", sex=SEXES, age=AGES
    )


@pytest.mark.parametrize("people", [100, 5000])
def test_few_migrants_are_blended_with_the_ages_around_but_for_a_sharp_one(people):
    past = Past(people=people)
    peak = grid(
        flow="emigration", region="A", sex="male", origin="native", age=18, sharp=3, events=4
    )
    models = past.world(
        scenario(emigration_window=2, immigration_window=3), sharp_ages=peak, **NO_SHOCKS
    )

    def steadied(events, exposed, sharp):
        plain = events * (1 - sharp)
        smooth = shares(exposed * near(plain, 4, np.sum) / near(exposed, 4, np.sum))
        trust = min(plain.sum() / 1000, 1)
        kept = events * sharp + trust * plain
        return (kept + (1 - trust) * smooth * plain.sum(axis=-1, keepdims=True)) / exposed

    sharp = np.zeros((2, 2, 101))
    sharp[1, 1, 18] = 0.75
    exits, exposed = (x["A"][-2:].sum(axis=0) for x in (past.emigration, past.cohort_exposure))
    found = models["emigration__constant"]
    assert_cube(found, "rate", steadied(exits, exposed, sharp), region="A", **PEOPLE)
    arrivals = steadied(past.immigration["A"][-3:].sum(axis=0), np.full(101, 3.0), 0)
    assert_cube(models["immigration__constant"], "immigrants", arrivals, region="A", **PEOPLE)


def test_no_rate_of_exit_passes_two_and_an_empty_cohort_has_next_to_none():
    counts = table("age emigration cohort_exposure\n0 30 10\n1 1e-5 0", scenario="s", region="N")
    counts = counts.assign(year=2020, sex="male", origin="all", exposure=1)
    assert_cube(
        world(counts=counts)["migration_indices"], "emigration_index", 2.01, sex=["male", "all"]
    )


def test_emigration_by_calendar():
    models = PAST.world(scenario(emigration_method="calendar", emigration_window=4))
    regional, root = (exit_rates("emigration", code, 4) for code in "BN")
    level = root.sum(-1).mean(axis=0) * (regional.sum(-1) / root.sum(-1)).mean(axis=0)
    expected = level[..., None] * mean_calendar(regional)
    assert_cube(models["emigration__calendar"], "rate", expected, region="B", year=[2020], **PEOPLE)


@pytest.mark.parametrize(("window", "index_window"), [(4, 2), (2, 4)])
def test_moves_by_calendar(window, index_window):
    settings = {"moves_window": window, "moves_index_window": index_window}
    found = PAST.world(scenario(moves_method="calendar", **settings))["moves__calendar"]
    both = (PAST.moves_out["B"].sum(axis=1) / PAST.cohort_exposure["B"].sum(axis=1)).sum(axis=-1)
    regional = exit_rates("moves_out", "B", window)
    level = both[-index_window:].mean(axis=0) * (regional.sum(-1) / both[-window:, None]).mean(
        axis=0
    )
    assert set(found["region"]) == set(FINEST)
    assert_cube(found, "rate", level[..., None] * mean_calendar(regional), region="B", **PEOPLE)


@pytest.mark.parametrize(
    ("model", "flow", "kernel"),
    [
        ("emigration__pooled", "emigration", "level"),
        ("emigration__double_average", "emigration", "double_seven"),
        ("moves__double_average", "moves_out", "double_seven"),
    ],
)
def test_pooled_rates_are_smoothed_around_a_sharp_age(model, flow, kernel):
    component, method = model.split("__")
    peak = grid(flow=flow, region="B", **PEOPLE | {"age": 18}, sharp=1, events=4)
    settings = {f"{component}_method": method, f"{component}_window": 3}
    found = PAST.world(scenario(**settings), sharp_ages=peak)[model]
    rates = pooled(flow, "B", 3) / pooled("cohort_exposure", "B", 3)
    sharp = rates * (AGES == 18) / 4
    assert_cube(found, "rate", smoothed(rates - sharp, kernel) + sharp, region="B", **PEOPLE)


def test_arrivals_by_shares_of_sex_age_and_region():
    found = PAST.world(scenario(immigration_method="shares", immigration_window=3))[
        "immigration__shares"
    ]
    root = PAST.immigration["N"][-3:]
    level = root.sum(axis=(1, 3)).mean(axis=0) * shares(root.sum(axis=3), axis=1).mean(axis=0)
    nation = level[..., None] * mean_calendar(root)
    by_region = shares(np.array([smoothed(PAST.immigration[c][-3:], "tapered") for c in FINEST]), 0)
    expected = [nation, *(nation * by_region.mean(axis=1))]
    assert_cube(found, "immigrants", expected, region=["N", *FINEST], **PEOPLE)


def test_arrivals_by_province_and_its_own_ages():
    models = PAST.world(scenario(immigration_method="provincial", immigration_window=3))
    regional, root = (PAST.immigration[code][-3:] for code in "BN")
    level = root.sum(-1).mean(axis=0) * (regional.sum(-1) / root.sum(-1)).mean(axis=0)
    expected = level[..., None] * mean_calendar(regional, "retirement")
    assert_cube(models["immigration__provincial"], "immigrants", expected, region="B", **PEOPLE)


def test_arrivals_from_two_sources_by_stage_of_life():
    given = """
        scenario parameter               origin  value
        s        immigration_from_abroad all     1000
        s        immigration_from_rest   foreign 50
        other    immigration_from_rest   native  7
    """
    models = PAST.world(
        scenario(immigration_method="sources", immigration_window=2),
        assumption_values=table(given, year=2021),
    )
    rest = {code: pooled("from_rest", code, 2) / 2 for code in "BN"}
    abroad = {code: pooled("immigration", code, 2) / 2 - rest[code] for code in "BN"}
    stages = np.searchsorted([15, 30, 50, 65], AGES, side="right")
    same_stage = stages[:, None] == stages
    scales = 1000 / abroad["N"].sum(), np.array([[50 / rest["N"][:, 0].sum()], [1]])
    expected = np.zeros((2, 2, 2, 101))
    for from_source, scale in zip((abroad, rest), scales, strict=True):
        arrivals = (
            smoothed(from_source["N"], "five")
            * (from_source["B"] @ same_stage)
            / (from_source["N"] @ same_stage)
        )
        expected += [arrivals, scale * arrivals]
    found = models["immigration__sources"]
    assert_cube(found, "immigrants", expected, 1e-7, region="B", year=[2020, 2021], **PEOPLE)


ZONES = """
    zone year age_from age_to people
    east 2019 0        49     100
    east 2022 0        49     400
    east 2019 50       100    100
    west 2021 0        100    900
    west 2022 0        100    450
"""


@pytest.mark.parametrize(
    ("shares_stated", "observed", "east"),
    [
        ("east 1\nwest 3\nnorth 9", "count", 1 / 4),
        ("north 9", "count", 2 / 5),
        ("north 9", "rate", 1 / 4),
    ],
)
def test_zones_weigh_as_stated_or_as_observed_or_by_their_size(shares_stated, observed, east):
    arrivals = "zone year value\neast 2017 99\neast 2018 2\nwest 2019 1\nwest - 2\nwest 2020 99"
    models = world(
        scenario(immigration_method="world_zones", immigration_window=2, years=4),
        input_world_zones=table(ZONES, sex="male"),
        stg_assumptions=stated(f"detail value\n{shares_stated}", parameter="zone_share"),
        stg_observations=table(arrivals, topic="immigration", kind=observed),
    )
    expected = east * np.array([1, 1.5, 2, 2]) + (1 - east) * np.array([1, 1, 0.5, 0.5])
    found = models["zone_growth"]
    assert_cube(found, "growth", expected, age=49, year=range(2020, 2024))
    assert set(found["is_by_size"]) == {observed == "rate"}
    assert len(models["notes__world_zones"]) == (observed == "rate")


def test_arrivals_grow_with_their_zones_from_the_first_years_total():
    settings = {"immigration_window": 2, "first_year_immigration": 5000}
    growth = cube_rows("growth", 1 + AGES / 50, scenario="s", year=2021, sex=SEXES, age=AGES)
    models = PAST.world(scenario(immigration_method="world_zones", **settings), zone_growth=growth)
    arrivals = 5000 * pooled("immigration", "B", 2) / pooled("immigration", "N", 2).sum()
    expected = [smoothed(arrivals, "five"), smoothed(arrivals * (1 + AGES / 50), "five")]
    found = models["immigration__world_zones"]
    assert_cube(found, "immigrants", expected, region="B", year=[2020, 2021], **PEOPLE)


def test_arrivals_are_expected_at_what_is_stated_of_the_root():
    axes = {
        "scenario": "s",
        "region": ["N", "A"],
        "year": [2020, 2022],
        "sex": SEXES,
        "origin": ORIGINS,
    }
    arrivals = cube_rows("immigrants", np.array([[10, 30], [1, 3]])[..., None, None], **axes)
    series = """
        scenario year region component   measure sex  origin  value
        s        2021 N      immigration count   all  all     80
        s        2021 N      immigration count   all  foreign 60
        s        2021 N      immigration factor  male all     5
        s        2021 A      immigration factor  all  all     7
        s        2021 N      emigration  factor  all  all     7
        other    2020 N      immigration factor  all  all     7
    """
    found = world(
        scenario(emigration_method="returns"),
        scenario("other", moves_method="regression"),
        assumed_immigration=stacked(arrivals, arrivals.assign(scenario="other")),
        assumption_series=table(series),
    )["expected_immigration"]
    scales = np.array([np.ones((2, 2)), [[3, 2], [15, 10]], np.full((2, 2), 3)])
    keys = {"scenario": "s", "sex": SEXES, "origin": ORIGINS}
    assert_cube(found, "immigrants", 10 * scales, region="N", year=[2020, 2021, 2022], **keys)
    assert_cube(found, "immigrants", scales[:2], region="A", year=[2020, 2021], **keys)


def test_a_share_of_each_years_foreign_arrivals_returns_over_twelve_years():
    given = """
        scenario parameter                year origin  region value
        s        past_foreign_immigration 2017 all     N      50
        s        repair_moves_index       2018 all     N      1
        s        emigration               2020 native  N      9
        s        emigration               2020 foreign A      9
        other    past_foreign_immigration 2016 all     N      9
        other    emigration_index         2020 all     N      9
    """
    settings = {"return_share": 0.3, "return_first_year_share": 0.4, "return_decay": 0.1}
    future = grid(scenario="s", is_root=[True, False], year=range(2020, 2023), origin=ORIGINS)
    models = PAST.world(
        *(scenario(name, emigration_method="returns", **settings) for name in ("s", "other")),
        stg_assumptions=stated(given),
        expected_immigration=future.eval("immigrants = year - 1900"),
    )
    past = PAST.immigration["N"][:, :, 0].sum(axis=(1, 2))
    past[3] = 50
    arrivals = np.concatenate([np.full(5, past[0]), past, [120, 121, 122]])
    expected = np.convolve(arrivals, 0.12 * np.exp(-0.1 * np.arange(12)), "valid")
    keys = {"scenario": ["s"], "origin": ["foreign"], "year": range(2020, 2023)}
    assert_cube(models["return_emigration"], "value", expected, **keys)
    assert models["notes__returns"]["scenario"].tolist() == ["other"]


@pytest.mark.parametrize(("left", "returns"), [(60, 660), (250, 1100)])
def test_without_origin_returns_take_the_windows_own_share_up_to_all(left, returns):
    history = grid(region=["N", "A"], year=2019, origin="all").assign(
        immigration=100, emigration=[left, 9]
    )
    history["window_starts"] = [PAST.history()["window_starts"][0]] * 2
    settings = {"return_share": 0.3, "return_first_year_share": 1, "return_decay": 0, "years": 1}
    models = world(
        *(scenario(name, emigration_method="returns", **settings) for name in ("s", "own")),
        origin=None,
        history=history,
        expected_immigration=[],
        stg_assumptions=stated("scenario stated_by\ns -\nown own", parameter="return_share"),
    )
    assert_cube(
        models["return_emigration"], "value", [returns, 330], origin="all", scenario=["s", "own"]
    )


def test_a_regions_emigration_closes_half_its_gap_along_a_parabola():
    given = stated("parameter region sex value\nemigration_ratio B male 2")
    settings = {"emigration_method": "returns", "emigration_window": 3, "convergence_years": 4}
    found = PAST.world(scenario(**settings), stg_assumptions=given)["emigration__returns"]
    counts = {
        code: (pooled("emigration", code, 3), pooled("cohort_exposure", code, 3)) for code in "BN"
    }
    root_index = np.divide(*counts["N"]).sum(axis=-1, keepdims=True)
    rates = {code: root_index * retirement_calendar(*counts[code]) for code in "BN"}
    mixed = {c: (rates[c] * shares(PAST.population[c][-1], axis=1)).sum(axis=(1, 2)) for c in "BN"}
    women = [(exits[0].sum(0) / exposed[0].sum(0)).sum() for exits, exposed in counts.values()]
    first = np.array([women[0] / women[1], 2])
    ratios = first + np.outer((np.arange(5) / 4) ** 2, (1 - first) / 2)
    expected = rates["B"] * (ratios * mixed["N"] / mixed["B"])[..., None, None]
    assert_cube(found, "rate", expected, region="B", year=range(2020, 2025), **PEOPLE)


def test_the_regression_of_moves_reads_repaired_indices_and_completed_arrivals():
    given = """
        parameter                year region sex  value
        past_foreign_immigration 2017 N      all  5000
        repair_moves_index       2018 N      all  1
        repair_moves_index       2017 N      all  0
        drop_lagged_immigration  -    B      male 1
    """
    future = grid(scenario="s", region="B", year=2020, sex=SEXES, origin=ORIGINS, immigrants=7)
    indices = grid(scenario="s", region="B", year=2020, sex=SEXES, moves_index=3)
    models = PAST.world(
        scenario(moves_method="regression", moves_regression_window=4, moves_window=2),
        stg_assumptions=stated(given),
        expected_immigration=future,
        regressed_moves_indices=indices,
    )
    index = (PAST.moves_out["B"].sum(axis=2) / PAST.cohort_exposure["B"].sum(axis=2)).sum(-1)[-4:]
    index[2] = (index[1] + index[3]) / 2
    arrivals = PAST.immigration["B"][-4:, :, 0].sum(axis=-1)
    arrivals[1] *= 5000 / PAST.immigration["N"][-3, :, 0].sum()
    found, keys = models["moves_regression_inputs"], {"year": range(2016, 2022), "sex": SEXES}
    assert_cube(found, "moves_index", [*index, *np.full((2, 2), np.nan)], region="B", **keys)
    assert_cube(found, "arrivals", [*arrivals, [7, 7], [0, 0]], region="B", **keys)
    expected = table("sex uses_current uses_lagged\nfemale true true\nmale true false")
    assert_rows(chosen(found, region="B", year=2020), expected)
    calendar = retirement_calendar(
        *(pooled(x, "B", 2).sum(axis=1) for x in ("moves_out", "cohort_exposure"))
    )
    assert_cube(models["moves__regression"], "rate", 3 * calendar[:, None], **PEOPLE)
