"""A demographer's laws. Each holds of any question on any data set, and is written once.

A law asks the question, and others near it. `turn` chooses which of its variations it tries.
"""

import traceback

import numpy as np
import pandas as pd
from assumptions import PARAMETERS
from bench import FIGURES, YEARS, largest_gap
from hypothesis import strategies as st
from questions import questions

from cohortes import InputError, explain
from cohortes.scenarios.catalogue import NO_METHOD
from cohortes.scenarios.frame import Outside

FLOWS = {
    "immigration": "immigration",
    "fertility": "births",
    "mortality": "deaths",
    "emigration": "emigration",
    "moves": "moves_out",
}
# A parameter, its indicator and its cause in `explain`, and a step: for migration, per person.
CHANGES = (
    ("total_fertility", "total_fertility", "fertility", 0.1),
    ("immigration", "immigration", "external_migration", 0.001),
    ("life_expectancy", "life_expectancy", "mortality", 1),
    ("net_migration", "net_migration", "external_migration", 0.001),
    ("total_fertility", "total_fertility", "fertility", 0.001),
)
GAINS = {"fertility": 1, "mortality": -1, "immigration": 1, "emigration": -1, "moves": 0}


def people_age(bench, question, turn):
    """A peak moves up one age a year, and the old do not multiply."""
    future = bench.ask(question).counts.query("year > @bench.base_year")
    counts = pd.concat([bench.past_counts.query("year <= @bench.base_year"), future])
    stocks = counts.pivot(index=["region", "year"], columns="age", values="population")
    later = stocks.rename(index=lambda year: year - 1, level="year").reindex(stocks.index).dropna()
    before, after = stocks.loc[later.index].to_numpy(), later.to_numpy()
    is_large = before[:, 70:85] > 1000
    grow = is_large & (after[:, 71:86] > 1.02 * before[:, 70:85])
    assert grow.sum() <= 0.01 * is_large.sum(), f"{grow.sum()} old cohorts grow by over 2%"

    is_filled = (np.minimum(before, after)[:, 40:86] > 1000).all(axis=1)
    then, now = (np.diff(np.log(x[is_filled, 40:86]), 2) for x in (before, after))
    has_peaks = then.std(axis=1) > 0.02
    moved, stayed = (now[:, 1:] - then[:, :-1]).std(axis=1), (now - then).std(axis=1)
    stuck = later.index[is_filled][has_peaks & (moved > stayed)]
    assert not len(stuck), f"peaks stay at their ages in {list(stuck[:5])}"


def no_change_changes_nothing(bench, question, turn):
    """A factor of 1, a longer horizon, or a constraint that the result meets already."""
    answer = bench.ask(question)
    component = _free_component(answer, turn)
    if turn % 3 == 0 and component:
        same = question.stating(_factor(bench, component, 1))
    elif turn % 3 == 1 and _is_free_to_migrate(answer):
        people = answer.indicators.loc[bench.root, "population"].iloc[1:]
        same = question.stating(
            *({"parameter": "total_population", "year": y, "value": x} for y, x in people.items())
        )
    else:
        same = question.choosing(years=YEARS + 3)
    again = bench.ask(same)
    assert (gap := largest_gap(again.indicators[FIGURES], answer.indicators[FIGURES])) < 1e-4, gap
    if len(answer.households):
        assert largest_gap(again.households, answer.households) < 1e-4, same


def more_gives_more(bench, question, turn):
    """A tenth more of a flow gives about a tenth more, and leaves the other rates as they were."""
    answer = bench.ask(question)
    if not (component := _free_component(answer, turn)):
        return
    changed = question.stating(_factor(bench, component, 1.1))
    base, more = (x.indicators.loc[bench.root] for x in (answer, bench.ask(changed)))
    if component == "moves":
        base, more = (x.indicators.loc[bench.largest_region] for x in (answer, bench.ask(changed)))
    flow, first = FLOWS[component], bench.base_year
    if base.loc[first, flow] < 1:
        return
    assert 1.05 < more.loc[first, flow] / base.loc[first, flow] < 1.11, changed
    gain = (more["population"] - base["population"]).iloc[-1]
    assert GAINS[component] * gain > 0 or not GAINS[component], changed
    assert abs(gain) < 0.25 * base[flow].sum(), changed
    if component != "fertility":
        assert largest_gap(more["total_fertility"], base["total_fertility"], 0.1) < 0.03, changed
    if component != "mortality" and "nowcast_deaths" not in {*answer.stated["parameter"]}:
        # A step in births shifts the infants' exposure, and with it their measured rate.
        lives = "life_expectancy_65" if component == "fertility" else "life_expectancy"
        assert largest_gap(more[lives], base[lives]) < 0.001, changed
    if component in ("immigration", "emigration"):
        assert GAINS[component] * (more["births"] - base["births"]).sum() > 0, changed


def a_change_moves_its_own_component(bench, question, turn):
    """On any scenario, a change of none changes nothing, and a real one has its full effect."""
    answer = bench.ask(question)
    parameter, indicator, cause, step = CHANGES[turn % len(CHANGES)]
    if parameter in {*answer.stated.dropna(subset="change")["parameter"]}:
        return
    base = answer.indicators.loc[bench.root]
    row = {"parameter": parameter, "year": bench.base_year, "change": "add"}
    if turn % 2:
        again = bench.ask(question.stating(row | {"value": 0}))
        assert largest_gap(again.indicators[FIGURES], answer.indicators[FIGURES]) < 1e-4, row
        return
    step *= base["population"].iloc[0] if cause == "external_migration" else 1
    changed = bench.ask(question.stating(row | {"value": step}), all_tests=True)
    moved = changed.indicators.loc[bench.root, indicator] - base[indicator]
    assert np.allclose(moved.dropna(), step, rtol=1e-4), row
    found = explain(answer.result, changed.result)
    assert found.b > found.a, (row, found)
    # `returns` fixes the number of departures. More people then leave at a lower rate, so the two
    # scenarios differ in migration too.
    if answer.scenario["emigration_method"] != "returns" or cause == "external_migration":
        assert found.causes[cause] > 0.95 * (found.b - found.a), (row, found)


def regions_do_not_change_the_nation(bench, question, turn):
    """The frame does not matter: the root is the same with its regions and without."""
    answer = bench.ask(question)
    needs_regions = [
        row["region"] != bench.root
        or PARAMETERS[row["parameter"]].component in ("moves", "housing", "jobs")
        for _, row in answer.stated.iterrows()
        if PARAMETERS[row["parameter"]].span != "past"
    ]
    supplied = bench.frame.rates.get(question.based_on)
    follows_regions = bench.frame.supplied.get(question.based_on, Outside()).has_regions
    if any(needs_regions) or (supplied and supplied.has_regions) or follows_regions:
        return
    if not (bench.has_regions and answer.scenario["regional_years"]):
        return
    alone = bench.ask(question.choosing(regional_years=0))
    columns = [name for name in FIGURES if name != "moves_out"]
    with_regions = answer.indicators.loc[[bench.root], columns]
    assert largest_gap(alone.indicators[columns], with_regions) < 1e-4
    if len(answer.households):
        assert largest_gap(alone.households, answer.households.loc[[bench.root]]) < 0.002


def methods_do_their_work(bench, question, turn):
    """Regions that have long differed in fertility or life expectancy still do at first."""
    answer = bench.ask(question)
    stated = {PARAMETERS[name].component for name in _of_regions(bench, answer)}
    supplied = bench.frame.rates.get(question.based_on)
    if not (bench.has_regions and answer.scenario["regional_years"]):
        return
    large = [x for x in bench.frame.tree.finest if bench.last("population", x) > 30_000]
    for component, name, least in (
        ("fertility", "total_fertility", 0.03),
        ("mortality", "life_expectancy", 0.3),
    ):
        if len(large) < 3 or component in stated or (supplied and supplied.has_regions):
            continue
        past = bench.past[name].unstack().loc[large, bench.base_year - 3 : bench.base_year - 1]
        gaps = past.mean(axis=1) - past.mean(axis=None)
        if gaps.std() > least and gaps.std() > (past - past.mean()).std(axis=1).mean():
            first = answer.indicators[name].unstack().loc[large, bench.base_year]
            slope = np.polyfit(gaps, first, 1)[0]
            assert 0.4 < slope < 1.6, f"regions keep {slope:.2f} of their gaps in {name}"


def figures_are_human(bench, question, turn):
    """In every place and quantile, or else a warning says so."""
    answer = bench.ask(question)
    rows = answer.indicators.query("population >= 1")
    if answer.query("from warnings where scenario = 'what_if' and message like '%human%'").empty:
        assert rows["life_expectancy"].dropna().between(25, 100).all()
        assert rows["total_fertility"].dropna().between(0, 9).all()
        assert rows.query("births >= 1")["mean_age_at_birth"].between(20, 40).all()
        outside = "from life_expectancy_intervals where p025 < 25 or p975 > 100"
        assert answer.query(outside).empty
    assert answer.query("from population_intervals where p025 < 0").empty
    sizes = rows.query("population >= 100")["population"] / answer.households
    assert sizes.dropna().between(1, 10).all()
    # Without an assumption that says so, life expectancy makes no leap from one year to the next.
    if not any(PARAMETERS[name].component == "mortality" for name in answer.stated["parameter"]):
        leaps = rows["life_expectancy"].groupby("region").diff().abs()
        assert leaps.max() < 1, f"life expectancy leaps by {leaps.max():.1f} in {leaps.idxmax()}"
    for name, table in answer.tables.items():
        if "scenario" in table.column_names:
            assert {*table["scenario"].unique().to_pylist()} <= {"observed", "what_if", None}, name


LAWS = (
    people_age,
    no_change_changes_nothing,
    more_gives_more,
    a_change_moves_its_own_component,
    regions_do_not_change_the_nation,
    methods_do_their_work,
    figures_are_human,
)


def obeys_every_law(bench, question, turn):
    try:
        bench.ask(question, all_tests=True)
    except InputError as refusal:
        if _fixes_departures_and_balance(question) and " cannot be " in str(refusal):
            return
        raise
    breaches = []
    for law in LAWS:
        try:
            law(bench, question, turn)
        except AssertionError as breach:
            check = traceback.extract_tb(breach.__traceback__)[-1].line
            breaches.append(f"{law.__name__}: {check}\n{breach}")
    assert not breaches, "\n".join([str(question), *breaches])


def obeys_every_law_as_drawn(bench, data):
    obeys_every_law(bench, data.draw(questions(bench)), data.draw(st.integers(0, 14)))


def _fixes_departures_and_balance(question):
    """`returns` fixes the departures, so a balance that needs more of them is rightly refused."""
    measures = {PARAMETERS[dict(row)["parameter"]].measure for row in question.rows}
    return ("emigration", "returns") in question.columns and bool(measures & {"net", "capacity"})


def _factor(bench, component, value):
    return {"parameter": f"{component}_factor", "year": bench.base_year, "value": value}


def _of_regions(bench, answer):
    stated = answer.query("from assumptions where stated_by is not null")
    return stated.query("region != @bench.root")["parameter"]


def _is_free_to_migrate(answer):
    """Whether nothing else decides the balance, and there are flows to decide it with."""
    scenario, stated = answer.scenario, [PARAMETERS[x] for x in answer.stated["parameter"]]
    return (
        pd.isna(scenario["projection"])
        and NO_METHOD not in (scenario["immigration_method"], scenario["emigration_method"])
        and not any(x.measure in ("net", "capacity") for x in stated)
    )


def _free_component(answer, turn):
    """One that has no factor yet, in a scenario whose total is not decided elsewhere."""
    scenario, stated = answer.scenario, [PARAMETERS[x] for x in answer.stated["parameter"]]
    if pd.notna(scenario["projection"]) or any(x.measure in ("net", "capacity") for x in stated):
        return None
    has_moves = scenario["regional_years"] and answer.indicators["moves_out"].max() > 0
    free = [
        component
        for component in FLOWS
        if scenario[f"{component}_method"] != NO_METHOD
        and PARAMETERS[f"{component}_factor"] not in stated
        and (component != "moves" or has_moves)
    ]
    return free[turn % len(free)] if free else None
