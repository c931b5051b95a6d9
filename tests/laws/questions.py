"""What-ifs in every combination: drawn by Hypothesis, or listed so that each pair occurs."""

from itertools import combinations
from math import isfinite
from random import Random

from assumptions import PARAMETERS, rows_of, suits, without_rivals
from bench import REGIONAL_YEARS, Question
from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st

from cohortes.scenarios.book import SUPPLIED_METHOD
from cohortes.scenarios.catalogue import COMPONENTS, built_in_catalogue

PLACES = ["nation alone", "regions", "one region"]
METHODS = {
    component: [x for x in built_in_catalogue().methods(component) if x != SUPPLIED_METHOD]
    for component in COMPONENTS
}


def for_some(count, number):
    """Hypothesis, seeded. A what-if takes seconds, so a breach is told as found and not shrunk."""
    plain = settings(
        max_examples=count,
        deadline=None,
        database=None,
        phases=[Phase.generate],
        suppress_health_check=list(HealthCheck),
    )
    return lambda test: seed(number)(plain(given(data=st.data())(test)))


def with_each_method():
    """As few questions as have every method between them."""
    count = max(map(len, METHODS.values()))
    return [
        Question().choosing(**{name: each[turn % len(each)] for name, each in METHODS.items()})
        for turn in range(count)
    ]


def question_of(bench, based_on, columns, names, is_of_one_region=False):
    """Parameters that the scenario would refuse are left out. The laws are of sound input."""
    book = bench.session.plan.dataset.book
    choices = {**book.inherited(based_on).choices, "regional_years": REGIONAL_YEARS, **columns}
    has_regions = bench.has_regions and choices["regional_years"]
    region = bench.largest_region if is_of_one_region and has_regions else None
    names = without_rivals(name for name in names if suits(name, bench, choices))
    rows = [row for name in names for row in rows_of(name, bench, region)]
    # A place with no births in its last year has no mean age at birth to start from.
    rows = [row for row in rows if isfinite(row["value"])]
    return Question(based_on).choosing(**columns).stating(*rows)


@st.composite
def questions(draw, bench):
    """Any scenario of the data set, with up to three other methods and four assumptions."""
    columns = {
        component: draw(st.sampled_from(METHODS[component]))
        for component in draw(st.lists(st.sampled_from(COMPONENTS), max_size=3, unique=True))
    }
    columns["regional_years"] = draw(st.sampled_from([REGIONAL_YEARS, REGIONAL_YEARS, 0]))
    dated = [name for name, parameter in PARAMETERS.items() if parameter.span == "series"]
    names = draw(st.lists(st.sampled_from(dated), max_size=2))
    names += draw(st.lists(st.sampled_from([x for x in PARAMETERS if x not in dated]), max_size=2))
    based_on = draw(st.sampled_from(bench.session.scenarios))
    return question_of(bench, based_on, columns, names, draw(st.booleans()))


def in_pairs(scenarios, origins):
    """Cases among which every two choices meet: of scenario, method, parameter, origin and place.

    Each is the best of a few random ones at covering the pairs that are still missing.
    """
    choices = {component: [*methods, None] for component, methods in METHODS.items()}
    choices |= {"based_on": scenarios, "origin": origins, "place": PLACES}
    # A stated balance decides all migration, and would leave the other laws little to change.
    choices |= {family: [*names, *[None] * (len(names) + 1)] for family, names in _rivals().items()}
    values = [(name, value) for name, each in choices.items() for value in dict.fromkeys(each)]
    missing = {(a, b) for a, b in combinations(values, 2) if a[0] != b[0] and a[1] and b[1]}
    random, cases = Random(1), []
    while missing:
        needed = dict(min(missing))
        drawn = [
            {k: random.choice(each) for k, each in choices.items()} | needed for _ in range(20)
        ]
        cases.append(max(drawn, key=lambda x: len(missing & {*combinations(x.items(), 2)})))
        missing -= {*combinations(cases[-1].items(), 2)}
    return cases


def question_in(case, bench):
    columns = {component: case[component] for component in COMPONENTS if case[component]}
    columns["regional_years"] = 0 if case["place"] == "nation alone" else REGIONAL_YEARS
    names = [case[family] for family in _rivals() if case[family]]
    return question_of(bench, case["based_on"], columns, names, case["place"] == "one region")


def _rivals():
    """Parameters by what they state. Balances come first, as they exclude the flows' levels."""
    families = {"stated balance": []}
    for name, parameter in PARAMETERS.items():
        is_balance = parameter.measure in ("net", "capacity")
        family = "balance" if is_balance else parameter.quantity
        families.setdefault(f"stated {family}", []).append(name)
    return families
