"""The texts' methods of fertility, written again with numpy and scipy."""

import numpy as np
import pytest
from formulas import log_trend, near, one_more_event, shares
from given import (
    AGES,
    FINEST,
    NO_BREAKS,
    ORIGINS,
    PARENTS,
    Past,
    assert_cube,
    assert_rows,
    chosen,
    cube_rows,
    grid,
    scenario,
    stacked,
    table,
    world,
)
from scipy import stats

FERTILE, BOUNDS = np.arange(10, 60), np.arange(10, 61)
PAST = Past(years=8)


def observed(code, by_origin=False):
    """By year, origin and age. A region's thin cells lean on the root's."""

    def counts(code):
        both = PAST.births_at_age[code].sum(axis=1), PAST.exposure[code][:, 0]
        return [(x if by_origin else x.sum(axis=1, keepdims=True))[..., 10:60] for x in both]

    root = np.divide(*counts("N"))
    return root if code == "N" else one_more_event(*counts(code), root)


def gompit(share):
    return -np.log(-np.log(np.clip(share, 1e-15, 1 - 1e-15)))


def cumulated(schedule):
    return np.append(0, shares(schedule).cumsum())


def gompertz_models(rates, standard, years_ahead):
    """Zeng's relational model for the last observed year and those after it. Year is first."""
    quartiles = np.array([np.interp([0.25, 0.5, 0.75], cumulated(year), BOUNDS) for year in rates])
    medians = log_trend(quartiles[:, 1], years_ahead)
    spreads = log_trend(quartiles[:, 2] - quartiles[:, 0], years_ahead)
    gompits, models = gompit(cumulated(standard)), []
    for median, spread in zip(medians - medians[0] + quartiles[-1, 1], spreads, strict=True):
        centred = gompits - np.interp(median, BOUNDS, gompits)
        models.append(np.diff(np.exp(-np.exp(-gompit(0.5) - centred * spreads[0] / spread))))
    return np.array(models)


def differentials(regional, reference, years_ahead):
    ratios = regional.sum(axis=-1) / reference.sum(axis=-1)
    trend = log_trend(ratios, years_ahead)
    return ratios[-1] * trend[1:] / trend[0]


def twice_4253h(values):
    def running(values, before, after, statistic):
        spans = [values[max(i - before, 0) : i + after + 1] for i in range(len(values))]
        return np.array([statistic(span) for span in spans])

    def once(values):
        centred = running(running(values, 2, 1, np.median), 0, 1, np.mean)
        medians = near(near(centred, 2, np.median), 1, np.median)
        return running(running(medians, 1, 0, np.mean), 0, 1, np.mean)

    return once(values) + once(values - once(values))


def test_beta_moves_the_calendar_of_the_root_and_of_each_region():
    changes = """
        parameter         origin difference ratio detail
        total_fertility   all    9          1.2   0
        total_fertility   native 9          1.1   1
        mean_age_at_birth all    2          9     0
    """
    models = PAST.world(
        scenario(fertility_method="beta", regional_trend_window=5, fertility_fit_lag=2),
        stated_changes=table(changes, scenario="s", year=2021),
    )
    found = models["fertility__beta"]
    for index, (origin, ratio) in enumerate(zip(ORIGINS, (1.2, 1.1), strict=True)):
        root = observed("N", by_origin=True)[-5:, index]
        mean = np.average(FERTILE + 0.5, weights=root[-1])
        variance = np.average((FERTILE + 0.5 - mean) ** 2, weights=root[-1]) / 35**2
        curves = []
        for m in (np.array([mean, mean + 2]) - 15) / 35:
            k = m * (1 - m) / variance - 1
            curves.append(stats.beta(m * k, (1 - m) * k, 15, 35).pdf(FERTILE.clip(15, 49) + 0.5))
        totals = root[-1].sum() * np.array([1, ratio])
        nation = [root[-1], totals[1] * shares(root[-1] * curves[1] / curves[0]), root[-1]]
        keys = {"origin": origin, "year": [2020, 2021, 2022], "age": FERTILE}
        assert_cube(found, "rate", nation, region="N", **keys)
        for code in FINEST:
            regional = observed(code, by_origin=True)[-5:, index]
            last = near(regional[-1], 2)
            first, *later = near(gompertz_models(regional, last, 2), 2)
            calendars = shares(last * np.where(first > 1e-12, later / first.clip(1e-12), 0))
            expected = (totals * differentials(regional, root, 2))[:, None] * calendars
            assert_cube(found, "rate", expected, 1e-6, region=code, **keys | {"year": [2020, 2021]})


@pytest.mark.parametrize("lag", [0, 1])
def test_cohort_trends_give_each_region_its_own_level_under_any_lag(lag):
    settings = {"fertility_trend_window": 5, "regional_trend_window": 4, "fertility_fit_lag": lag}
    models = PAST.world(scenario(fertility_method="cohort_trends", **settings))
    found = models["fertility__cohort_trends"]
    seen = {code: observed(code)[: 8 - lag, 0] for code in PARENTS}
    cohorts = (seen["N"][-6:-1] + seen["N"][-5:]) / 2
    trend = log_trend(cohorts, 4 + lag, is_free=True)
    ahead = (cohorts[-1] + trend[1:] - trend[0]).clip(0)
    root = (ahead[:-1] + ahead[1:]) / 2
    keys = {"origin": ORIGINS, "age": FERTILE}
    assert_cube(found, "rate", root[:, None], region="N", year=range(2020 - lag, 2023), **keys)
    for code, above in {"A": "AG", "B": "BG", "C": "C"}.items():
        steps = [differentials(seen[x][-4:], seen[PARENTS[x]][-4:], 2 + lag) for x in above]
        totals = root[:-1].sum(axis=1) * np.prod(steps, axis=0)
        standard = twice_4253h(seen[code][-1]).clip(0)
        calendars = shares(gompertz_models(seen[code][-4:], standard, 2 + lag)[1:])
        expected = (totals[:, None] * calendars)[:, None]
        assert_cube(
            found, "rate", expected, 1e-6, region=code, year=range(2020 - lag, 2022), **keys
        )


def test_age_trends_fit_each_order_origin_and_region():
    orders = shares(1 + np.add.outer(np.arange(8), [9, 6, 2, 0]))
    settings = {"fertility_time_index": 3, "later_order_time_index": 11, "fertility_fit_lag": 1}
    settings |= {"fertility_by_origin": 1, "fertility_trend_window": 5}
    axes = {"area": "", "year": PAST.years, "age": FERTILE, "birth_order": [1, 2, 3, 4]}
    models = PAST.world(
        scenario(fertility_method="age_trends", **settings),
        birth_order_shares=cube_rows("share", orders[:, None], **axes),
    )
    found = models["fertility__age_trends"]
    assert set(found["region"]) == {"N", *FINEST}
    for code, end in (("N", 2023), ("B", 2022)):
        by_order = [observed(code, True)[2:7] * share[2:7, None, None] for share in orders.T]
        expected = sum(
            log_trend(rates, end - 2019, first, is_free=True)[1:].clip(0)
            for rates, first in zip(by_order, (3, 11, 11, 11), strict=True)
        )
        keys = {"region": code, "year": range(2019, end), "origin": ORIGINS, "age": FERTILE}
        assert_cube(found, "rate", expected, **keys)


def test_a_trend_stays_between_nothing_and_a_child_a_year():
    rates = [[0.9, 0.1, 0.1], [0.9, 0.3, 0.2], [0.4, 0.5, 0.3], [0.1, 0.9, 0.4], [0, 1, np.nan]]
    axes = {"year": range(2015, 2020), "age": [20, 30, 40]}
    history = cube_rows("rate", rates, **axes).dropna()
    history = history.assign(scenario="s", method="age_trends", region="N", origin="all")
    models = world(fertility_history=history.assign(base_year=2020, last_year=2040))
    # Four years are a short history: it moves by half of its range from the fitted 2019.
    short = log_trend(np.array([0.1, 0.2, 0.3, 0.4]), 1, is_free=True)[1] + 0.15
    for model in ("order_trends", "trended_fertility"):
        assert_cube(models[model], "rate", [0, 1, short], year=2040, age=[20, 30, 40])


def test_a_regions_trends_are_bounded():
    """Each falls or rises so steeply that half its range would pass the bound."""
    spans = {"N": [(20, 10, 0.1)] * 2, "C": [(14, 40, 0.05), (14, 2, 0.01)]}
    spans["A"] = [(20, 1, 0.01), (40, 19, 1)]
    history = stacked(
        *(
            cube_rows("rate", rate * ((first <= FERTILE) & (first + ages > FERTILE)), age=FERTILE)
            .assign(region=code, year=year, is_root=code == "N")
            for code, of_region in spans.items()
            for year, (first, ages, rate) in enumerate(of_region, 2018)
        )
    ).assign(scenario="s", method="beta", origin="all", base_year=2020, last_year=2040)  # fmt: skip
    expected = """
        region differential median_age beta
        A      19*1.5-0.005 50         9.5/14
        C      0.02/2       15         0.5
    """
    found = chosen(world(fertility_history=history)["gompertz_trends"], year=2040)
    assert_rows(found, table(expected))


@pytest.mark.parametrize(("first_year", "breaks"), [(2018, {}), (2010, {"fertility": 2018})])
def test_a_lag_gives_way_to_a_short_history_and_says_so(first_year, breaks):
    basis = grid(region="A", year=range(first_year, 2020))
    basis = stacked(basis, grid(region="N", year=range(2000, 2020)))
    basis["window_starts"] = [NO_BREAKS | (breaks if c == "A" else {}) for c in basis["region"]]
    lagged = scenario(fertility_method="age_trends", fertility_fit_lag=3, mortality_fit_lag=1)
    models = world(lagged, history=PAST.history(), history_basis=basis)
    assert models["fertility_history"]["year"].max() == 2018
    assert models["notes__fit_lags"]["note"].tolist() == [
        "fertility_fit_lag is cut to 1: the data has no earlier year to fit."
    ]


def test_birth_orders_are_those_of_the_nearest_year_and_place():
    given = """
        region year age_from age_to birth_order value
        G      2017 20       39     1           6
        G      2017 20       39     2           2
        G      2019 -        -      1           1
        G      2019 -        -      4           1
        G      2019 -        -      7           2
        G      2020 -        -      3           9
        C      2017 20       39     2           8
    """
    models = world(
        stg_observations=table(given, topic="births"), history=grid(year=range(2016, 2020))
    )
    found, keys = models["birth_order_shares"], {"birth_order": [1, 2, 3, 4]}
    expected = [[0.75, 0.25, 0, 0]] * 3 + [[0.25, 0, 0, 0.75]]
    assert_cube(found, "share", expected, area="G", age=39, year=range(2016, 2020), **keys)
    assert_cube(found, "share", [6 / 16, 10 / 16, 0, 0], area="", age=20, year=2018, **keys)
    known = np.array([0, 1, 1, 1])[:, None]
    assert_cube(
        found, "is_known", known, area="G", birth_order=1, year=range(2016, 2020), age=FERTILE
    )
    assert_cube(found, "share", [1, 0, 0, 0], area="G", age=40, year=2018, **keys)
    assert_rows(models["birth_order_areas"], table("region area\nN ''\nG G\nA G\nB G\nC C"))


def with_orders(**tables):
    """Orders are known from 2009: three in four births are first ones, and in 2019 a half."""
    years = np.arange(2007, 2021)
    by_year = np.where(years[:, None] == 2019, [0.5, 0.5], [0.75, 0.25])[:, None]
    orders = cube_rows("share", by_year, area="", year=years, age=FERTILE, birth_order=[1, 2])
    return world(birth_order_shares=orders.eval("is_known = year >= 2009"), **tables)


def test_past_fertility_is_split_by_order_and_run_backwards():
    yearly = np.array([3, 5, 4, 6, 8, 7, 9, 9, 12, 11, 15, 14, 13, 20]) / 1000
    keys = {"scenario": "observed", "region": "N", "origin": "all"}
    rates = cube_rows("rate", yearly[:, None], **keys, year=range(2007, 2021), age=FERTILE)
    found = with_orders(age_specific_fertility=rates)["past_fertility_by_order"]
    every = np.append(log_trend(yearly[9::-1], 15, is_free=True)[:0:-1].clip(0), yearly)
    folded = np.array([6] + [1] * 33 + [11])
    years = np.arange(1992, 2021)
    assert_cube(found, "rate", np.outer(every, folded), birth_order=0, year=years, age=AGES[15:50])
    first = every[2:] * np.where(years[2:] == 2019, 0.5, 0.75)
    assert_cube(found, "rate", first, birth_order=1, age=30, year=years[2:])
    assert_cube(found, "is_estimated", years[2:] < 2009, birth_order=1, age=30, year=years[2:])


def test_future_orders_follow_their_trends_or_else_the_last_shares():
    rates = grid(scenario=["observed", "s"], region="N", year=2021, origin=["all", "native"])
    trends = table("birth_order rate\n0 5\n1 1\n2 4", scenario="s", region="N", year=2021, age=30)
    models = with_orders(
        age_specific_fertility=rates.merge(grid(age=FERTILE, rate=0.01), how="cross"),
        order_trends=trends,
    )
    expected = np.outer([6] + [1] * 33 + [11], [0.01, 0.005, 0.005])
    expected[15] = 0.01, 0.002, 0.008
    keys = {"year": 2021, "age": AGES[15:50], "birth_order": [0, 1, 2]}
    assert_cube(models["future_fertility_by_order"], "rate", expected, **keys)
