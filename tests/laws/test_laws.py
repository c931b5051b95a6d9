"""The laws on the sample: a few combinations of each kind. `make studies` has the rest."""

import frames
import pytest
from bench import Question
from laws import (
    more_gives_more,
    no_change_changes_nothing,
    obeys_every_law_as_drawn,
    regions_do_not_change_the_nation,
)
from pytest import approx
from questions import for_some

from cohortes import InputError

BASELINES = [Question("constant"), Question("trend")]


@for_some(4, number=1)
def test_drawn_what_ifs(bench, data):
    obeys_every_law_as_drawn(bench, data)


@pytest.mark.parametrize("based_on", ["counts", "trend"])
def test_more_arrivals_have_more_children_at_the_same_fertility(bench, based_on):
    more_gives_more(bench, Question(based_on), turn=0)


def test_households_by_propensity_are_the_same_with_regions_and_without(bench):
    regions_do_not_change_the_nation(bench, Question().choosing(headship="propensity"), turn=0)


def test_a_factor_multiplies_the_first_years_emigrants(bench):
    question = Question().stating({"parameter": "first_year_emigration", "value": 2000})
    more = question.stating({"parameter": "emigration_factor", "year": 2020, "value": 1.1})
    assert bench.ask(more).indicators.loc[("ROOT", 2020), "emigration"] == approx(2200, rel=0.005)


def test_a_total_equal_to_the_result_changes_nothing_after_the_regional_years(bench):
    stated = {"immigration": 2300, "moves_index": 1.5, "fertility_factor": 1.1}
    rows = ({"parameter": k, "year": 2023, "region": "02", "value": x} for k, x in stated.items())
    no_change_changes_nothing(bench, Question().stating(*rows), turn=1)


def test_a_region_alone_has_the_same_future(bench):
    frames.a_region_alone_has_the_same_future(bench, "G1", BASELINES)


def test_a_session_refuses_a_region_above_its_total(bench):
    people = bench.last("population")
    totals = (
        {"parameter": "total_population", "year": 2024, "region": region, "value": value}
        for region, value in (("ROOT", people), ("01", 1.2 * people))
    )
    with pytest.raises(InputError, match="total_population"):
        bench.ask(Question().stating(*totals))
