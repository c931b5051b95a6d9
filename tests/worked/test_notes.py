"""Which scenarios each note of the methods and of the households is about."""

from given import chosen, grid, scenario, stacked, table, world


def noted(rows, words):
    return set(rows[rows["note"].str.contains(words)]["scenario"])


def test_the_notes_on_households():
    surveys = """
        scenario year area origin  is_sampled is_rescaled
        old      2010 A    all     false      true
        old      2019 A    all     false      true
        old      2019 ''   all     true       true
        sample   2020 A    native  true       true
        sample   2020 B    foreign false      true
        sample   2020 ''   foreign true       true
        pooled   2020 A    foreign false      false
        natives  2020 A    native  false      false
    """
    models = world(
        *(scenario(name) for name in ("old", "sample", "none")),
        scenario("pooled", pool_foreign_headship=1, headship_method="propensity"),
        scenario("natives", pool_foreign_headship=1),
        surveyed_headship=table(surveys),
        stg_headship=table("year file\n2019 -\n2020 a.csv"),
        household_levels=grid(scenario="natives"),
        assumed_headship=table("scenario region area\nold A ''\nold C ''\nold N ''\nsample A G"),
        size_propensities=grid(scenario=["old", "natives"]),
    )
    found = models["household_notes"]
    expected = {
        "a sample": {"sample"},
        "1 of 2 cells of the 2020 survey": {"sample"},
        "standard shape": {"old"},
        "one set of rates": {"pooled"},
        "the latest survey is that of": {"old"},
        "none is rescaled": {"pooled"},
        "not surveyed": {"old"},
        "2 regions were not surveyed": {"old"},
        "there are no households": {"none"},
        "no sizes": {"sample", "pooled"},
        "rates are held": {"pooled"},
    }
    assert {words: noted(found, words) for words in expected} == expected


def test_the_notes_on_fallbacks_of_the_texts_methods():
    education = grid(scenario=["taught", "untaught"], headship_method="education", survey_year=2020)
    models = world(
        scenario("split", mortality_method="logistic"),
        scenario("whole", mortality_method="logistic"),
        scenario("zones", immigration_method="world_zones"),
        scenario("no_zones", immigration_method="world_zones"),
        scenario("follower", projection="office"),
        order_trends=table("scenario birth_order\ntogether 0\napart 1"),
        logistic_end_tables=table("scenario is_fallback\nsplit true\nwhole false"),
        death_split_factors=grid(scenario="split"),
        logistic_paths=table("scenario is_fallback\nsplit false\nwhole true", sex="male"),
        zone_growth=grid(scenario="zones", year=2020, is_by_size=True),
        return_emigration=table("scenario origin\neveryone all\nforeigners foreign"),
        regressed_moves_indices=table("scenario is_held\nheld true\nfitted false", region="A"),
        last_headship=stacked(education, grid(scenario="plain", headship_method="constant")),
        headship_rows=table("scenario year education\ntaught 2020 primary\nuntaught 2010 primary"),
        shock_windows=table("scenario component\nill mortality\nfled emigration").assign(
            shock_years=[[2018], [2019]]
        ),
        held_balances=[],
    )
    found = models["method_notes"]
    expected = {
        "all are fitted together": {"together"},
        "no model life table": {"split"},
        "no birth year": {"whole"},
        "straight line": {"whole"},
        "in proportion to its size": {"zones"},
        "arrivals are held": {"no_zones"},
        "no origin": {"everyone"},
        "indices are held": {"held"},
        "no education": {"untaught"},
        "follows the supplied projection office": {"follower"},
    }
    assert {words: noted(found, words) for words in expected} == expected
    assert chosen(found, scenario="ill")["topic"].tolist() == ["deaths"]


def test_fits_that_did_not_converge_are_noted():
    def fits(name):
        return table(f"scenario has_converged\n{name} false\nsettled true")

    models = world(
        coherent_nation=fits("coherent"),
        lee_carter_nation=fits("lee_carter"),
        heligman_pollard_tables=fits("law"),
        regressed_moves_indices=fits("regression"),
    )
    found = stacked(models["notes__mortality_fits"], models["notes__regression"])
    assert noted(found, "did not converge") == {"coherent", "lee_carter", "law", "regression"}
