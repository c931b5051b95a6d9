"""What the methods may see of the past, worked out apart from the SQL."""

import numpy as np
from formulas import near
from given import (
    AGES,
    NO_BREAKS,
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
    table,
    world,
)


def test_each_scenario_needs_its_regions_for_its_own_years():
    models = world(scenario(regional_years=1), scenario("national", regional_years=0))
    expected = """
        scenario region is_root is_parent last_year
        s        N      true    false     2022
        s        G      false   true      2020
        s        A      false   false     2020
        s        B      false   false     2020
        s        C      false   false     2020
        national N      true    false     2022
    """
    assert_rows(models["scenario_regions"], table(expected))


def test_windows_start_at_the_latest_break_before_the_base_year():
    breaks = """
        year topic           region
        2010 births          G
        2012 births          A
        2013 deaths          -
        2020 deaths          -
        2014 naturalisations A
        2015 moves           C
        2016 emigration      C
    """
    doubts = table("part kind year\ndoubts leap 2011\ndoubts jump 2018\nnotes leap 2019")
    found = world(input_breaks=table(breaks), accounts=doubts)["window_starts"]
    everywhere = NO_BREAKS | {"mortality": 2013, "migration": 2011}
    assert dict(zip(found["region"], found["window_starts"], strict=True)) == {
        "N": everywhere,
        "G": everywhere | {"fertility": 2010},
        "A": everywhere | {"fertility": 2012, "naturalisation": 2014},
        "B": everywhere | {"fertility": 2010},
        "C": everywhere | {"moves": 2015, "migration": 2016},
    }


def test_no_window_reaches_before_a_break_or_into_a_skipped_year():
    past = Past(years=8)
    settings = {"mortality_method": "coherent", "mortality_trend_window": 6}
    models = past.world(
        scenario(**settings, skipped_years=[2017, 2019]),
        scenario("short", **settings | {"mortality_trend_window": 2}),
        history=past.history(mortality=2015, fertility=2019),
    )
    years = models["mortality_history"].groupby("scenario")["year"].agg(set)
    assert years.to_dict() == {"s": {2015, 2016, 2018, 2019}, "short": {2018, 2019}}


def test_the_past_is_put_on_the_base_years_borders():
    """In 2018 A takes in C and a tenth more, and gives up 30 people to the new B."""
    counts = """
        region year population population_end step moves_out
        N      2017 160        160            0    0
        N      2018 160        320            160  0
        N      2019 320        320            0    0
        G      2017 100        100            0    0
        G      2018 100        150            50   0
        G      2019 150        200            0    0
        A      2017 100        100            0    40
        A      2018 100        120            20   40
        A      2019 120        150            0    40
        B      2017 0          0              0    0
        B      2018 0          30             30   0
        B      2019 30         50             0    0
        C      2017 60         60             0    0
        C      2018 60         0              -60  0
        C      2019 0          0              0    0
        C      2020 0          90             0    0
    """
    moves = "year to_region moves\n2017 C 30\n2017 A 10\n2019 B 40"
    models = world(
        observed_counts=table(counts, exposure=1, sex="male", origin="all", age=0),
        observed_moves=table(moves, from_region="A"),
        steadied_events=[],
    )
    expected = """
        region year source weight     moves_kept
        A      2017 A      1.2        0.25
        A      2018 A      1.2        1
        A      2019 A      1          1
        B      2017 G      1.5*50/200 1
        B      2018 G      1.5*50/200 1
        B      2019 B      1          1
        C      2017 C      0          1
        C      2018 C      0          1
        C      2019 C      0          1
    """
    assert_rows(chosen(models["history_basis"], region=[*"ABC"]), table(expected))
    expected = "region population moves_out\nN 320 0\nG 150 0\nA 120 12\nB 37.5 0\nC 0 0"
    assert_rows(chosen(models["history"], year=2017), table(expected))


def test_history_takes_the_steadied_events_of_their_own_cell():
    cells = grid(region=["N", "A"], year=[2018, 2019], sex=SEXES, origin=ORIGINS, age=[0, 1])
    counts = cells.assign(population=9, population_end=9, step=0, exposure=9)
    models = world(
        observed_counts=counts.assign(births_at_age=1, deaths_at_age=2),
        steadied_events=cells[:1].assign(births_at_age=3, deaths_at_age=4),
    )
    assert_rows(models["history"], cells.assign(births_at_age=[3] + [1] * 31))
    assert_rows(models["history"], cells.assign(deaths_at_age=[4] + [2] * 31))


def schedule(events, exposed, standard, reach):
    """By year and age: a smooth rate, and the trust in each cell's own events."""
    expected = standard * exposed
    around, usually = (near(x.T, 7, np.sum).T for x in (events, expected))
    usual = (around.sum(axis=1) / usually.sum(axis=1))[:, None]
    shape = (near(around, reach, np.sum) + 30) / (usual * near(usually, reach, np.sum) + 30)
    total = events.sum(axis=1, keepdims=True)
    level = (total + 200) / (usual * expected.sum(axis=1, keepdims=True) + 200)
    rate = standard * usual * shape * level
    return rate, np.maximum(rate * exposed / 10, (total / 1000) ** 2).clip(max=1)


def test_a_small_roots_births_and_deaths_lean_on_a_smooth_schedule():
    past, dying = Past(years=10, people=40), 1e-4 * np.exp(0.08 * AGES)
    bearing = np.exp(-(((AGES - 30) / 9) ** 2)) / 16
    standard = grid(age=AGES).assign(death_rate=dying, fertility_share=bearing)
    counts = past.history().drop(columns="window_starts")
    later = chosen(counts, year=2019).assign(year=2020, deaths_at_age=99)
    found = world(observed_counts=stacked(counts, later), stg_standards=standard)["steadied_events"]
    exposure, deaths, births = (
        x["N"] for x in (past.exposure, past.deaths_at_age, past.births_at_age)
    )
    rate, trust = schedule(deaths[:, 1].sum(axis=1), exposure[:, 1].sum(axis=1), dying, 7)
    keys = {"region": ["N"], "year": past.years, "sex": "male", "origin": "native", "age": AGES}
    expected = trust * deaths[:, 1, 1] + (1 - trust) * rate * exposure[:, 1, 1]
    assert_cube(found, "deaths_at_age", expected, **keys)
    rate, trust = schedule(births[:, :, 1].sum(axis=1), exposure[:, 0, 1], bearing, 2)
    expected = trust * births[:, 1, 1] + (1 - trust) * rate * exposure[:, 0, 1] / 2
    assert_cube(found, "births_at_age", expected, **keys)


def test_a_peak_is_sharp_if_it_returns_and_is_beyond_chance():
    """Around 15 a year, a mean over 2 × 15 + 3 × sqrt(16 / 4) = 36 with a low year over 22.5."""
    peaks = {0: 90, 1: 90, 18: 36.1, 30: 36, 40: [22.5, 90, 90, 90], 50: [23, 50, 50, 37], 84: 90}
    arrivals = np.full((5, 101), 15.0)
    for age, events in (peaks | {85: 90}).items():
        arrivals[1:, age] = events
    arrivals[0, 60:67] = 900
    keys = {"sex": "male", "origin": "all", "year": [2014, 2015, 2017, 2018, 2019], "age": AGES}
    history = stacked(
        cube_rows("immigration", arrivals, region="A", **keys),
        cube_rows("immigration", arrivals + 5, region="G", **keys),
    )
    found = world(history=history.assign(emigration=1, moves_out=0))["sharp_ages"]
    sharp = table("age sharp events\n1 75 90\n18 21.1 36.1\n50 25 40\n84 75 90", flow="immigration")
    assert_rows(
        found,
        stacked(sharp.assign(region="A"), sharp.assign(region="G", events=sharp["events"] + 5)),
    )


def test_past_levels_are_totals_and_the_events_expected_at_the_roots_rates():
    past = Past()
    old = chosen(past.history(), year=2019, region="C").assign(year=1979)
    models = world(history=stacked(past.history(), old, old.assign(year=1980)))
    found = models["past_levels"]
    assert chosen(found, region="C")["year"].min() == 1980
    counts = {name: getattr(past, name)["A"] for name in past.history().columns[5:-1]}
    people = past.exposure["N"]
    fertility = past.births_at_age["N"].sum(axis=(0, 1, 2)) / people[:, 0].sum(axis=(0, 1))
    mortality = past.deaths_at_age["N"].sum(axis=(0, 2)) / people.sum(axis=(0, 2))
    moves = counts["moves_in"] - counts["moves_out"]
    expected = {name: counts[name] for name in ("exposure", "births", "deaths")} | {
        "expected_births": counts["exposure"][:, :1] * fertility,
        "expected_deaths": counts["exposure"] * mortality[:, None],
        "net_moves": moves,
        "net_migration": counts["immigration"]
        - counts["emigration"]
        + moves
        + counts["unexplained"]
        - counts["step"],
        "migrants": counts["immigration"]
        + counts["emigration"]
        + counts["moves_in"]
        + counts["moves_out"],
    }
    for name, cells in expected.items():
        assert_cube(found, name, cells.sum(axis=(1, 2, 3)), region="A", year=past.years)


def given_counts(root="N", origin="nationality"):
    """Each cell of each region holds the same counts. The value of a row is its line."""
    observations = """
        line topic           kind   region to_region sex  origin  age_from age_to birth_order
        1    population      count  -      -         -    -       -        -      -
        2    population      weight -      -         -    -       -        -      -
        3    deaths          count  A      -         male foreign 10       19     -
        4    births          count  A      -         -    -       20       29     1
        5    births          count  A      -         -    -       20       24     2
        6    emigration      count  A      -         -    -       100      100    -
        7    net_migration   count  A      -         -    -       100      100    -
        8    moves           count  A      -         -    -       100      100    -
        9    moves           count  -      A         -    -       100      100    -
        10   moves           count  A      C         -    -       -        -      -
        11   moves           count  C      G         -    -       -        -      -
        12   moves           count  A      A         -    -       -        -      -
        13   naturalisations count  A      -         -    foreign 5        9      -
        14   immigration     count  A      -         -    native  0        0      -
    """
    rows = table(observations, year=2019).eval("value = line")
    counts = grid(region=["N", "G", "A"], year=2019, **PEOPLE).assign(
        **{"population": 1, "births_at_age": 2, "deaths_at_age": 3, "immigration_at_age": 50},
        **{"emigration_at_age": 20, "unregistered_at_age": 4, "moves_in_at_age": 7},
        moves_out_at_age=5,
    )
    counts["naturalisations"] = np.where(counts["origin"] == "native", 6, -6)
    return world(
        stg_build=[{"region": root, "base_year": 2020, "origin": origin}],
        stg_observations=rows.assign(file=rows["topic"]),
        observed_counts=counts,
        observed_moves=table("from_region to_region moves\nA C 8\nA B 1", year=2019),
    )["given_counts"]


def test_each_given_count_stands_beside_what_the_accounts_hold():
    expected = """
        line given found
        1    1     404
        3    3     30
        4    9     808
        6    6     4*16
        7    7     4*(50-16+2)
        8    8     20
        9    9     28
        10   10    8
        11   11    0
        13   13    202*6
        14   14    100
    """
    assert_rows(given_counts(), table(expected))


def test_under_another_root_only_regions_stocks_births_and_deaths_are_compared():
    assert_rows(given_counts("G", None), table("line found\n3 60\n4 808"))
