"""Which projected figures are doubted, and by how many times their limit."""

from given import assert_rows, grid, scenario, stacked, table, world


def measured(rows):
    """The two models from which the indicators come."""
    stocks = rows[["scenario", "region", "year", "population"]]
    return {"age_structure": stocks, "yearly_flows": rows.drop(columns="population")}


def test_a_region_that_doubles_or_empties_and_levels_outside_human_experience():
    """Each is told in its worst year, and a figure right at its limit is not told."""
    projected = """
        region year population births total_fertility life_expectancy
        A      2021 2100       20     10              101
        A      2022 4040       19     11              50
        B      2021 120        20     0.4             200
        C      2021 1000       20     9               20
        G      2021 2020       20     0.5             100
        N      2021 245        20     2               80
    """
    base = grid(scenario="observed", region=[*"ABCGN"], year=2020, population=1000)
    indicators = stacked(base, base.assign(year=2019, population=1), table(projected, scenario="s"))
    expected = """
        region year topic      kind      figure excess
        A      2022 population doubles   4.04   2
        A      2021 births     projected 10     10/9
        A      2021 deaths     projected 101    1.01**4
        B      2021 population empties   0.12   2
        B      2021 births     projected 0.4    1.25
        C      2021 deaths     projected 20     1.25**4
    """
    rows = table(expected, effect=[3.04, None, None, 0.88, None, None])
    assert_rows(world(**measured(indicators))["projected_extremes"], rows)


def test_a_first_year_outside_the_last_five_by_more_than_chance_is_a_jump():
    past = """
        year births deaths net_migration
        2014 999    1      999
        2015 100    399    -10
        2019 80     500    20
    """
    first = """
        scenario year births deaths net_migration
        s        2020 399    80     200
        s        2021 999    999    999
        closed   2020 100    399    200
    """
    models = world(
        scenario(),
        scenario("closed", moves_method="none"),
        past_levels=table(past, region="A"),
        **measured(table(first, region="A", population=1920)),
    )
    expected = """
        topic         figure excess
        births        399    299/(25+3*20)
        deaths        80     319/(399/4+3*20)
        net_migration 200    180/(19.2+3*10)
    """
    assert_rows(
        models["projected_jumps"],
        table(expected, scenario="s", year=2020, effect=[x / 192.1 for x in (299, 319, 180)]),
    )


def test_an_interval_of_life_expectancy_beyond_human_experience_is_doubted():
    intervals = """
        region year p025 p975
        A      2030 70   110
        A      2031 70   120
        B      2030 20   90
        C      2030 70   99
    """
    given = table(intervals, scenario="s", measure="life_expectancy", sex="all")
    expected = table("region year excess\nA 2031 1.2\nB 2030 1.25")
    assert_rows(world(calibrated_intervals=given)["extreme_intervals"], expected)
