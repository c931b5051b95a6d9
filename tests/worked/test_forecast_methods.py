"""The methods of `trend`, its intervals and its baselines, written again with numpy and pandas."""

import numpy as np
import pandas as pd
import pytest
from formulas import near, ratios_to_root
from given import (
    AGES,
    FINEST,
    MEMBERS,
    ORIGINS,
    PARENTS,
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
    table,
    world,
)

PAST = Past()


def pooled(name, years):
    return {code: counts[-years:].sum(axis=0) for code, counts in getattr(PAST, name).items()}


@pytest.mark.parametrize("window", [2, 3])
def test_damped_fertility(window):
    settings = {"fertility_window": window, "fertility_damping": 0.7}
    found = PAST.world(scenario(fertility_method="damped", **settings))["fertility__damped"]
    births = {
        c: counts[-window:, ..., 10:60].sum(axis=1) for c, counts in PAST.births_at_age.items()
    }
    women = {c: counts[-window:, 0, :, 10:60] for c, counts in PAST.exposure.items()}
    born, exposed = births["N"], women["N"]
    near_born, near_women = near(born.sum(axis=1), 2), near(exposed.sum(axis=1), 2)
    slopes = np.polyfit(range(window), np.log(near_born / near_women), 1)[0] * (window > 2)
    slopes *= 1 / (1 + 200 / near_born.sum(axis=0))
    general = born.sum(axis=(0, 1)) / exposed.sum(axis=(0, 1))
    of_origin = (born.sum(axis=0) + 10) / (general * exposed.sum(axis=0) + 10)
    start = general * (born[-1] + 100 * of_origin) / (general * exposed[-1] + 100)
    nation = start * np.exp(np.cumsum(0.7 ** np.arange(1, 4))[:, None, None] * slopes)
    keys = {"origin": ORIGINS, "age": AGES[10:60]}
    assert_cube(found, "rate", nation, region="N", year=range(2020, 2023), **keys)
    totals = ({code: counts.sum(axis=0) for code, counts in x.items()} for x in (births, women))
    ratios = ratios_to_root(*totals, PARENTS, 1, 25)
    assert_cube(found, "rate", nation[0] * ratios["A"], region="A", year=[2020], **keys)


@pytest.mark.parametrize("yearly_change", [-0.5, 0.5])
def test_a_trend_in_fertility_is_a_tenth_a_year_at_most(yearly_change):
    past = Past(people=1e9)
    for code in FINEST:
        rates = 0.01 * np.exp(yearly_change * np.arange(6))[:, None, None, None]
        past.set("births_at_age", code, rates * past.exposure[code][:, :1])
    rates = past.world(scenario(fertility_method="damped", fertility_damping=0.5))["damped_nation"]
    first, second, _ = chosen(rates, age=30, origin="native").sort_values("year")["rate"]
    assert np.log(second / first) == pytest.approx(0.25 * 0.1 * np.sign(yearly_change))


def test_a_region_alone_has_the_whole_trees_trend_in_fertility():
    whole = grid(year=range(2014, 2020), age=AGES, women=1e12)
    whole["births"] = 1e10 * np.exp(0.02 * (whole["year"] - 2019))
    damped = scenario(fertility_method="damped", fertility_damping=0.5)
    rates = PAST.world(damped, tree_fertility=whole)["damped_nation"]
    first, second, _ = chosen(rates, age=30, origin="native").sort_values("year")["rate"]
    assert np.log(second / first) == pytest.approx(0.25 * 0.02)


def test_regions_keep_their_ratio_to_the_roots_mortality():
    nation = grid(scenario="s", region="N", year=[2020, 2021], sex=SEXES, age=AGES, death_rate=0.01)
    models = PAST.world(
        scenario(mortality_method="coherent", mortality_window=3), coherent_nation=nation
    )
    counts = (
        {c: cube.sum(1) for c, cube in pooled(x, 3).items()} for x in ("deaths_at_age", "exposure")
    )
    expected = 0.01 * ratios_to_root(*counts, PARENTS, 5, 100)["B"]
    found = models["mortality__coherent"]
    assert_cube(found, "death_rate", expected, region="B", year=[2020], sex=SEXES, age=AGES)
    assert_cube(found, "death_rate", 0.01, region="N", year=[2020, 2021], sex=SEXES, age=AGES)


def test_patterns_of_migration_lean_on_the_parent_but_for_a_sharp_age():
    windows = {"immigration": 2, "emigration": 3, "moves": 4}
    settings = {f"{flow}_window": years for flow, years in windows.items()}
    models = PAST.world(
        scenario(immigration_method="combined", moves_method="shrunk", **settings),
        scenario("other", emigration_method="reverting"),
        sharp_ages=grid(flow="moves_out", region="A", **PEOPLE | {"age": 18}, sharp=1, events=4),
        stg_standards=grid(age=AGES, migration_share=0.01),
    )
    found = models["migration_patterns"]
    assert set(chosen(found, scenario="other")["flow"]) == {"immigration", "emigration"}
    for (flow, years), trace in zip(windows.items(), (1e-8, 1e-6, 0), strict=True):
        events = pooled(flow.replace("moves", "moves_out"), years)
        exposed = pooled("cohort_exposure", years)
        if flow == "immigration":
            exposed = {code: np.full_like(counts, counts.sum()) for code, counts in exposed.items()}
        sharp = events["A"] * (AGES == 18) * (flow == "moves") / 4
        events["A"] = events["A"] - sharp
        ratio = ratios_to_root(events, exposed, PARENTS, 1, 10)["A"]
        expected = ratio * events["N"] / exposed["N"] + sharp / exposed["A"] + trace
        assert_cube(found, "rate", expected, scenario="s", flow=flow, region="A", **PEOPLE)
    keys = {"region": FINEST, "sex": "male", "origin": "native", "age": 0}
    assert set(chosen(models["moves__shrunk"], scenario="s")["region"]) == set(keys["region"])
    assert_cube(models["moves__shrunk"], "rate", expected, scenario="s", region="A", **PEOPLE)


def drawn_levels(years=26):
    """A and B are places of a size, and C is a village."""
    random, finest = np.random.default_rng(2), {}
    for code, size, pull in (("A", 4000, 0.01), ("B", 6000, -0.004), ("C", 1500, 0)):
        exposure = size * random.uniform(0.95, 1.05, years)
        rates = [np.ones(years), *random.uniform(0.005, 0.015, (2, years))]
        rates += [
            pull + 0.003 + 0.004 * random.standard_t(2, years),
            random.normal(0, 0.002, years),
        ]
        names = ["exposure", "births", "deaths", "net_migration", "net_moves"]
        finest[code] = pd.DataFrame((exposure * rates).T, range(2020 - years, 2020), names)
    every = {code: sum(finest[member] for member in members) for code, members in MEMBERS.items()}
    return pd.concat(every, names=["region", "year"]).reset_index()


LEVELS = drawn_levels()
WIDE = LEVELS.pivot(index="year", columns="region")
RATES = WIDE["net_migration"] / WIDE["exposure"]
NATURAL = (WIDE["births"] - WIDE["deaths"]) / WIDE["exposure"]
GAPS = RATES.sub(RATES["N"], axis=0)
COMBINED = {"immigration_method": "combined", "emigration_method": "combined"}
COMBINED |= {"migration_trend_window": 12, "migration_cycle_years": 9, "share_weight": 0.3}
COMBINED |= {"migration_persistence": 0.6}


def half_weight_at(half, evidence):
    return evidence / (evidence + half)


def known_in(start):
    """The root's long run and excess, and the finest regions' recent and long-run gaps."""
    years = RATES.loc[start - 12 : start - 1].index
    gaps, size, count = GAPS.loc[years, FINEST], WIDE["exposure"].loc[start - 1], len(years)
    reach = 2.2 * (gaps - gaps.median()).abs().median()
    gaps = gaps.clip(gaps.median() - reach, gaps.median() + reach, axis=1)
    long_run = RATES.loc[years, "N"].median() * half_weight_at(9**4, count**4)
    excess = (RATES.loc[start - 1, "N"] - long_run) * half_weight_at(10_000, size["N"])

    def towards_peers(gap, weight):
        peers = gap.groupby(["town", "town", "village"]).transform(
            lambda x: x.sum() / (len(x) + 10)
        )
        return peers + weight * (gap - peers)

    size, natural = size[FINEST], NATURAL.loc[years].sub(NATURAL.loc[years, "N"], axis=0)[FINEST]
    recent = towards_peers(gaps.ewm(halflife=1).mean().iloc[-1], half_weight_at(1000, size))
    lasting = towards_peers(
        gaps.ewm(halflife=8).mean().iloc[-1], half_weight_at(2000, count * size)
    )
    lasting = lasting * half_weight_at(10, count) - 0.3 * natural.ewm(halflife=3).mean().iloc[-1]
    return long_run, excess, *(x - np.average(x, weights=size) for x in (recent, lasting))


def forecast_from(start, years):
    long_run, excess, recent, lasting = known_in(start)
    left = 0.6 ** np.arange(1, years + 1)
    return long_run + left * excess, lasting.to_numpy() + np.outer(left, recent - lasting)


def test_what_the_combined_forecast_knows_at_each_start():
    found = world(scenario(**COMBINED), past_levels=LEVELS)["combined_starts"]
    assert set(found["start"]) == set(range(2000, 2021))
    assert dict(found[["region", "tier"]].to_numpy()) == {"N": 0, "G": 1} | dict.fromkeys("ABC", -1)
    columns = ("root_long_run", "root_excess", "recent_gap", "long_run_gap")
    for start in (2000, 2020):
        for column, expected in zip(columns, known_in(start), strict=True):
            rows = chosen(found, region=FINEST)
            assert_cube(rows, column, expected, start=start, region=FINEST)


def test_the_combined_forecast_is_scaled_by_how_far_earlier_ones_came_true():
    models = world(scenario(**COMBINED), past_levels=LEVELS)
    foreseen = np.array([forecast_from(start, 5)[1].mean(axis=0) for start in range(2000, 2016)])
    seen = GAPS[FINEST].rolling(5).mean().loc[2004:2019].to_numpy()
    weights = np.sqrt(WIDE["exposure"].loc[1999:2014, FINEST].to_numpy())
    came_true = (weights * foreseen * seen).sum() / (weights * foreseen**2).sum()
    root, gaps = forecast_from(2020, 3)
    expected = root[:, None] + gaps * (1 + (came_true.clip(0, 1.5) - 1) * 16 / 26)
    found = models["combined_net_rates"]
    assert_cube(found, "net_rate", root, region="N", year=range(2020, 2023))
    assert_cube(
        found[found["region"] != "N"], "net_rate", expected[:2], year=[2020, 2021], region=FINEST
    )
    trials, keys = (
        models["combined_forecasts"],
        {"region": "A", "start": 2005, "year": range(2005, 2015)},
    )
    assert_cube(trials, "gap", forecast_from(2005, 10)[1][:, 0], **keys)
    assert_cube(trials, "natural_error", NATURAL["A"][2004] - NATURAL["A"].loc[2005:2014], **keys)
    assert_cube(trials, "found_gap", GAPS["A"].loc[2005:2014], **keys)
    assert chosen(trials, start=2015)["year"].max() == 2019


def test_a_trial_needs_three_years_to_learn_from():
    found = world(scenario(**COMBINED), past_levels=drawn_levels(5))["combined_forecasts"]
    assert set(found["start"]) == {2018, 2019, 2020}


@pytest.mark.parametrize(("seen", "lesson"), [(-1, 0), (9, 1.5)])
def test_a_lesson_is_between_nothing_and_half_as_much_again(seen, lesson):
    keys = {"scenario": "s", "region": "A", "tier": -1, "size": 1, "root_rate": 0, "gap": 1}
    trials = grid(**keys, start=2010, year=range(2010, 2015), found_gap=seen)
    found = world(combined_forecasts=stacked(trials, grid(**keys, start=2020, year=2020)))
    assert_cube(found["combined_net_rates"], "net_rate", 1 + (lesson - 1) / 11, year=[2020])


def test_net_migration_reverts_to_a_long_run_that_leans_on_the_parents():
    settings = {"migration_trend_window": 4, "migration_persistence": 0.6}
    models = world(scenario(emigration_method="reverting", **settings), past_levels=LEVELS)
    rates, gaps, size = RATES["N"].loc[2016:], GAPS.loc[2016:], WIDE["exposure"].loc[2016:]
    long_run = rates.median() * 4 / 14
    excess = (rates[2019] - long_run) * half_weight_at(10_000, size["N"][2019])
    recency = np.array([[1 / 8], [1 / 4], [1 / 2], [1]])
    recent, lasting = (
        half_weight_at(10_000, people) * gap["A"] + (1 - half_weight_at(10_000, people)) * gap["G"]
        for gap, people in (
            (gaps.ewm(halflife=1).mean().iloc[-1], (size * recency)["A"].sum()),
            (gaps.mean() * 4 / 14, size["A"].sum()),
        )
    )
    found, left = models["net_migration_paths"], 0.6 ** np.arange(1, 4)
    assert_cube(found, "net_rate", long_run + left * excess, region="N", year=range(2020, 2023))
    expected = long_run + lasting + left[:2] * (excess + recent - lasting)
    assert_cube(found, "net_rate", expected, region="A", year=[2020, 2021])


def test_one_factor_on_arrivals_and_departures_gives_the_net_rate():
    """Of 1,000 people 100 would arrive. 2,000 start a cohort that is left at 0.1 / 1.05."""
    keys = {"region": "A", "sex": "male", "origin": "all"}
    patterns = table(
        "flow age rate\nimmigration 0 0.1\nemigration 0 0.1\nemigration 100 0.1", **keys
    )
    names = ["s", "still"]
    methods = {"immigration_method": "reverting", "emigration_method": "reverting"}
    models = world(
        scenario(moves_window=2, **methods),
        scenario("still", moves_method="none", **methods),
        migration_patterns=stacked(*(patterns.assign(scenario=name) for name in names)),
        base_population=table("age population\n0 600\n100 400", **keys),
        past_levels=table("year net_moves\n2017 99\n2018 10\n2019 30", region="A", exposure=1),
        net_migration_paths=grid(scenario=names, region="A", year=2020, net_rate=0.05),
        combined_net_rates=[],
    )
    factors = models["reverting_factors"].set_index("scenario")["factor"][names].to_numpy()
    departures = (600 + 1000) * 0.1 / 1.05
    assert 100 * factors - departures / factors == pytest.approx([50 - 20, 50 - 139 / 3])
    assert_cube(models["immigration__reverting"], "immigrants", 100 * factors, scenario=names)
    assert_cube(models["emigration__reverting"], "rate", 0.1 / factors, age=0, scenario=names)


def test_intervals_are_stretched_to_the_errors_of_past_forecasts():
    """A's trials missed by 1% and 6% after a year, and by 3% after two. B is a village."""
    trials = """
        region tier size start year found natural_error
        A      -1   2000 2018  2018 0.03  0.01
        A      -1   2000 2018  2019 0.01  0
        A      -1   2000 2019  2019 0.09  0
        A      -1   2000 2020  2020 -     -
        A      -1   2000 2020  2021 -     -
        B      -1   200  2019  2019 0.03  0
        B      -1   200  2020  2020 -     -
        G      1    2200 2019  2019 0.93  0
        G      1    2200 2020  2020 -     -
    """
    simulated = """
        region year measure         sex  age_group p50  reach
        A      2021 population      all  all       2000 0.02
        A      2022 population      all  all       2000 0.04
        A      2021 population      male all       1000 0.5
        A      2021 population      all  '65+'     1000 0.5
        A      2021 households      all  all       800  0.1
        A      2021 life_expectancy all  all       80   0.1
        B      2021 population      all  all       200  0.1
        G      2021 population      all  all       2200 0.02
        C      2021 population      all  all       50   0.1
    """
    rows = table(simulated, scenario="s")
    reach, middle = (rows.pop("reach").to_numpy(float), rows["p50"].to_numpy(float))
    steps = {"p025": -1.5, "p10": -1, "p90": 1, "p975": 1.5}
    models = world(
        combined_forecasts=table(trials, scenario="s", root_rate=0.01, gap=0.02),
        simulation=rows.assign(**{name: middle * np.exp(k * reach) for name, k in steps.items()}),
    )
    first, village = (0.05 / 0.02) ** (2 / 7), 0.1 ** (1 / 6)
    second = ((0.05 / 0.02) ** 2 * (0.03 / 0.04)) ** (1 / 3 * 2 / 7)
    parent = 0.95 * (40 * first + 20 * village) / 44
    ratios = np.array([first, second, first, first, first, 1, village, parent, 1])
    expected = rows.assign(**{q: middle * np.exp(k * reach * ratios) for q, k in steps.items()})
    assert_rows(models["calibrated_intervals"], expected)


def test_simulated_cells_carry_their_households():
    cells = grid(scenario=["s", "other"], is_national=False, region="A", year=2020, origin="all")
    models = world(
        scenario(interval_paths=1),
        scenario("other", interval_paths=0),
        projected_cells=cells.merge(grid(age=[15, 16, 17]), how="cross"),
        household_cells=cells.assign(age_from=16, age_to=17, households=5, population=20),
    )
    assert_cube(models["simulated_cells"], "households_each", [0, 0.25, 0.25], age=[15, 16, 17])


def stocks(past):
    rows = past.history().drop(columns="window_starts").assign(scenario="observed")
    return rows.assign(year=rows["year"] + 1)


def in_groups(people, shift=0):
    """By sex and five-year group to 85 and over, of the age that they reach in `shift` years."""
    groups = np.minimum((AGES + shift) // 5, 17)
    return people.sum(axis=1) @ (groups[:, None] == np.arange(18))


@pytest.mark.parametrize("span", [2, 5])
def test_hamilton_and_perrys_ratios(span):
    past = Past(years=span + 1 + (span == 5))
    found = world(scenario(years=10), observed_counts=stocks(past))["hamilton_perry"]
    people = past.population["A"]
    steps = [in_groups(people[-1])]
    later, earlier = in_groups(people[-1], 5 - span), in_groups(people[-1 - span], 5)
    change = (later[:, 1:] / earlier[:, 1:]) ** (5 / span)
    children = steps[0][:, 0] / steps[0][0, 3:10].sum()
    for _ in range(2):
        aged = change * np.column_stack([steps[-1][:, :16], steps[-1][:, 16:].sum(axis=1)])
        steps.append(np.column_stack([children * aged[0, 2:9].sum(), aged]))
    expected = np.apply_along_axis(lambda x: np.interp(range(1, 11), [0, 5, 10], x), 0, steps)
    keys = {"region": "A", "ahead": range(1, 11), "sex": SEXES, "first_age": range(0, 90, 5)}
    assert_cube(found, "population", expected, **keys)


def test_the_baselines_and_the_scenario_are_handed_on_to_be_scored():
    """In five years A grew by 100 to 1,000, B fell by 2,000 to 100, and G grew by a fifth."""
    counted = cube_rows(
        "population",
        [[9, 900, 1000, 9], [9, 2100, 100, 9], [9, 800, 1000, 9]],
        **{"region": [*"ABG"], "year": [2014, 2015, 2020, 2021], "sex": "male", "age": 0},
    )
    projected = "year population births deaths\n2020 1000 30 20\n2021 1010 40 10\n2022 1040 - -"
    intervals = """
        measure    sex  age_group p025 p10 p90 p975
        population all  all       1    2   4   5
        population male all       9    9   9   9
        population all  '65+'     9    9   9   9
        households all  all       9    9   9   9
    """
    found = world(
        scenario(years=2),
        observed_counts=counted.assign(scenario="observed"),
        projected_counts=table(projected, scenario="s", region="A", sex="male", age=0),
        calibrated_intervals=table(intervals, scenario="s", region="A", year=2022),
        hamilton_perry=grid(region="A", ahead=[2, 3], sex="male", first_age=0, population=7),
    )["backtest_forecasts"]
    expected = """
        scenario       year total births deaths p10
        s              2021 1010  30     20     -
        s              2022 1040  70     30     2
        naive_constant 2021 1000  -      -      -
        naive_constant 2022 1000  -      -      -
        naive_linear   2021 1020  -      -      -
        naive_linear   2022 1040  -      -      -
        linear_share   2021 1030  -      -      -
        linear_share   2022 1060  -      -      -
        hamilton_perry 2022 7     -      -      -
    """
    assert_rows(chosen(found, region="A"), table(expected, base_year=2020))
    emptied = table("scenario total\nnaive_constant 100\nnaive_linear 0\nlinear_share 52")
    assert_rows(chosen(found, region="B", year=2021), emptied)


def test_a_python_model_takes_the_standard_schedules_from_its_ref():
    """With nobody exposed, the forecast is the standard's rate under the prior trend."""
    past = grid(scenario="s", method="coherent", region="N", year=2019, sex=SEXES, age=AGES)
    standard = grid(age=AGES, female_death_rate=0.02, male_death_rate=0.03, boys_share=0.5)
    models = world(
        mortality_history=past.assign(deaths=0, exposure=0, base_year=2020, last_year=2020),
        standard_schedules=standard.assign(fertility_share=0, migration_share=0),
    )
    expected = table("sex death_rate\nfemale 0.02*exp(-0.015)\nmale 0.03*exp(-0.015)")
    assert_rows(chosen(models["coherent_nation"], age=40), expected)
