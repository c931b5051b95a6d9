"""A data set in a session, and the questions that the laws put to it."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from small_tables import find_models_by_name

from cohortes import Session

YEARS, REGIONAL_YEARS = 8, 5
FIGURES = ["population", "births", "deaths", "immigration", "emigration", "moves_out"]


@dataclass(frozen=True)
class Question:
    """A what-if. `columns` are those of scenarios.csv, and `rows` those of assumptions.csv."""

    based_on: str = "constant"
    columns: tuple = ()
    rows: tuple = ()

    def choosing(self, **columns):
        return replace(self, columns=tuple((dict(self.columns) | columns).items()))

    def stating(self, *rows):
        return replace(self, rows=(*self.rows, *(tuple(row.items()) for row in rows)))

    @property
    def arguments(self):
        horizons = {"years": YEARS, "regional_years": REGIONAL_YEARS}
        rows = [dict(row) for row in self.rows]
        if self.based_on == "trend" and all(x["parameter"] != "interval_paths" for x in rows):
            rows.append({"parameter": "interval_paths", "value": 20})
        return {"based_on": self.based_on, "assumptions": rows} | horizons | dict(self.columns)


class Answer:
    """The published tables, and the counts by single age that a summary leaves out."""

    def __init__(self, result, counts):
        self.query, self.tables, self.counts = result.query, result.tables, counts
        self.result = result

    @cached_property
    def indicators(self):
        rows = self.query("from indicators where scenario = 'what_if' order by region, year")
        return rows.set_index(["region", "year"])

    @cached_property
    def households(self):
        rows = self.query("from housing_demand where scenario = 'what_if' order by region, year")
        return rows.set_index(["region", "year"])["households"]

    @cached_property
    def scenario(self):
        return self.query("from scenarios where scenario = 'what_if'").iloc[0]

    @cached_property
    def stated(self):
        """Every dated assumption, inherited ones too."""
        return self.query("from assumptions where year is not null")

    def notes(self):
        return list(self.query("select note from notes where scenario = 'what_if'")["note"])


class Bench:
    """An answer is kept, as several laws ask for it."""

    def __init__(self, dataset, **options):
        self.dataset, self.session = dataset, Session(dataset, **options)
        find_models_by_name(self.session._database)
        self.frame, self._answers = self.session.plan.frame, {}
        self.root, self.base_year = self.frame.tree.root, self.frame.base_year
        self.has_regions = len(self.frame.tree.finest) > 1 and self.frame.has_regional_base
        self.past = self.sql("from indicators where scenario = 'observed' order by region, year")
        self.past = self.past.set_index(["region", "year"])
        self.past_counts = self._counts("observed_counts")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.session.close()

    def ask(self, question, all_tests=False):
        if all_tests or question not in self._answers:
            self.session.all_tests = all_tests
            result = self.session.project(**question.arguments)
            self._answers = dict(list(self._answers.items())[-8:])
            self._answers[question] = Answer(result, self._counts("projected_counts"))
        return self._answers[question]

    def last(self, indicator, region=None):
        """As last observed. The stock is the base year's."""
        year = self.base_year - (indicator != "population")
        return float(self.past.loc[(region or self.root, year), indicator])

    @cached_property
    def largest_region(self):
        return max(self.frame.tree.finest, key=lambda code: self.last("population", code))

    def sql(self, query):
        return self.session._database.sql(query).df()

    def _counts(self, table):
        return self.sql(f"""
            select region, year, age, fsum(population) as population from {table}
            where year >= {self.base_year - 8} group by all order by all
        """)


def largest_gap(found, expected, floor=1):
    """The largest relative difference of two frames, over the rows of `expected`."""
    found = found.reindex(expected.index)
    assert expected.notna().to_numpy().any()
    assert (found.notna() >= expected.notna()).to_numpy().all(), "some figures are missing"
    return np.nanmax(((found - expected).abs() / expected.abs().clip(lower=floor)).to_numpy())
