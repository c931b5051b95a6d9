"""The frame does not matter: the same question, of the same people, put in another way."""

import shutil

from bench import FIGURES, Bench, largest_gap
from support import rewrite

_PLACES = ("region", "from_region", "to_region", "parent")
_COUNTS = ("count", "persons", "heads")


def a_region_alone_has_the_same_future(bench, region, questions, years=15):
    with Bench(bench.dataset, region=region) as alone:
        for question in questions:
            question = question.choosing(years=years, regional_years=years)
            inside, apart = bench.ask(question), alone.ask(question)
            people = (x.indicators.loc[[region], "population"] for x in (apart, inside))
            assert (gap := largest_gap(*people)) < 0.01, f"{question}: {gap:.2%} of the people"
            if len(inside.households):
                # Alone, a region cannot be scaled to a wider count, so it starts at another level.
                growth = (
                    x.households[region] / x.households[region].iloc[0] for x in (apart, inside)
                )
                assert (gap := largest_gap(*growth)) < 0.015, f"{question}: {gap:.2%} of households"


def names_and_order_do_not_matter(bench, folder, questions):
    """The codes are made to sort the other way round, and every file's rows are shuffled."""
    codes = sorted(bench.frame.tree.parents)
    names = {code: f"place {len(codes) - number:03}" for number, code in enumerate(codes)}

    def renamed(rows):
        return rows.replace(dict.fromkeys(_PLACES, names)).sample(frac=1, random_state=1)

    with Bench(_changed(bench.dataset, folder, renamed)) as other:
        for question in questions:
            expected = bench.ask(question).indicators[FIGURES].rename(index=names, level="region")
            found = other.ask(question).indicators[FIGURES]
            assert (gap := largest_gap(found, expected)) < 1e-5, f"{question}: {gap}"


def ten_times_the_people_give_ten_times_the_result(bench, folder, questions):
    """But for what a small place borrows from a larger one."""

    def scaled(rows):
        return rows.assign(**{name: 10 * rows[name] for name in _COUNTS if name in rows})

    with Bench(_changed(bench.dataset, folder, scaled)) as other:
        for question in questions:
            found, expected = (x.ask(question).indicators["population"] for x in (other, bench))
            assert (gap := largest_gap(found / 10, expected)) < 0.01, f"{question}: {gap:.2%}"


def a_build_gives_the_sessions_figures(bench, release, name, question):
    rows = release.frame("from indicators where scenario = ?", name).set_index(["region", "year"])
    assert largest_gap(rows[FIGURES], bench.ask(question).indicators[FIGURES]) < 1e-9


def _changed(dataset, folder, change):
    shutil.copytree(dataset, folder)
    for path in folder.rglob("*.csv"):
        rewrite(path, change)
    return folder
