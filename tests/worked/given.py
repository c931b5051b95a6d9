"""Small tables to give a model, and ways to compare its rows with those worked out apart from it.

The root N holds the group G, with the regions A and B, and the region C. The base year is 2020.
"""

import math
import re
from itertools import product

import numpy as np
import pandas as pd
from numpy.testing import assert_allclose
from small_tables import Models

from cohortes.scenarios.catalogue import COMPONENTS, built_in_catalogue

SEXES, ORIGINS, AGES = ["female", "male"], ["foreign", "native"], np.arange(101)
PARENTS = {"N": None, "G": "N", "A": "G", "B": "G", "C": "N"}
MEMBERS = {"A": "A", "B": "B", "C": "C", "G": "AB", "N": "ABC"}
FINEST = ["A", "B", "C"]
PEOPLE = {"sex": SEXES, "origin": ORIGINS, "age": AGES}
NO_BREAKS = dict.fromkeys(["fertility", "mortality", "naturalisation", "moves", "migration"], 0)


def table(text, **constants):
    """Columns apart by spaces. `-` is null, and a number may be written as its calculation."""

    def cell(word):
        if word in ("-", "true", "false"):
            return {"true": True, "false": False}.get(word)
        return eval(word, vars(math) | {}) if re.match(r"[-\d(']|\w+\(", word) else word

    header, *lines = (line.split() for line in text.strip().splitlines())
    cells = [[cell(word) for word in line] for line in lines]
    return pd.DataFrame(cells, columns=header, dtype=object).assign(**constants)


def grid(**axes):
    """Every combination of the lists among `axes`, the last changing fastest."""
    lists = [axis if np.ndim(axis) else [axis] for axis in axes.values()]
    return pd.DataFrame(list(product(*lists)), columns=list(axes))


def stacked(*frames):
    return pd.concat(frames, ignore_index=True)


def scenario(name="s", **settings):
    """Three years of the root and two of the regions, with the default of every other setting."""
    parameters = built_in_catalogue().parameters.values()
    defaults = {
        parameter.parameter: parameter.default
        for parameter in parameters
        if parameter.span == "setting"
    }
    methods = {f"{component}_method": "constant" for component in COMPONENTS}
    frame = {"scenario": name, "base_year": 2020, "years": 3, "regional_years": 2}
    return defaults | methods | frame | settings


def stated(text, **constants):
    """Rows of assumptions.csv, about everyone in the root under `s` unless they say otherwise."""
    rows = table(text, **constants)
    usual = {"scenario": "s", "region": "N", "sex": "all", "origin": "all", "age_from": 0}
    usual |= {"age_to": 100, "detail": "", "is_vertex": False, "generation": 1, "stated_by": "s"}
    kinds = [built_in_catalogue().parameters[name] for name in rows["parameter"]]
    usual |= {
        key: [getattr(kind, key) for kind in kinds] for key in ("component", "measure", "span")
    }
    return rows.assign(**{key: value for key, value in usual.items() if key not in rows})


def world(*scenarios, origin="nationality", **tables):
    regions = [
        {"region": code, "name": code.lower(), "parent": parent}
        | {"move_pool": code if code in FINEST else None}
        for code, parent in PARENTS.items()
    ]
    usual = {
        "stg_build": [{"region": "N", "base_year": 2020, "origin": origin}],
        "stg_regions": regions,
        "stg_scenarios": list(scenarios) or [scenario()],
    }
    return Models(**usual | tables)


def chosen(rows, **keys):
    for key, value in keys.items():
        rows = rows[rows[key].isin(value if np.ndim(value) else [value])]
    return rows


def assert_rows(found, expected, tolerance=1e-9):
    """The same rows in any order, in the columns of `expected`."""

    def in_order(rows):
        cells = rows[list(expected)].astype(object).where(rows.notna(), None).to_numpy().tolist()
        return sorted(cells, key=lambda row: [rank(cell) for cell in row])

    def rank(cell):
        is_text = cell is None or isinstance(cell, str)
        return (str(cell), 0) if is_text else ("", float(f"{cell:.6g}"))

    assert len(found) == len(expected), found[list(expected)]
    for ours, theirs in zip(in_order(found), in_order(expected), strict=True):
        for name, one, other in zip(expected, ours, theirs, strict=True):
            is_text = one is None or other is None or isinstance(other, str)
            close = {"rel_tol": tolerance, "abs_tol": tolerance}
            assert one == other if is_text else math.isclose(one, other, **close), (name, ours)


def assert_cube(rows, column, expected, tolerance=1e-9, **axes):
    """A single value among `axes` picks rows. The lists must be all that those rows have."""
    lists = {key: axis for key, axis in axes.items() if np.ndim(axis)}
    rows = chosen(rows, **{key: axis for key, axis in axes.items() if key not in lists})
    keys = grid(**lists)
    found = keys.merge(rows, how="left", on=list(lists), indicator=True)
    assert len(rows) == len(keys) == (found["_merge"] == "both").sum()
    shape = [len(axis) for axis in lists.values()]
    values = found[column].to_numpy(float, na_value=np.nan).reshape(shape)
    assert_allclose(values, np.broadcast_to(expected, shape), tolerance, tolerance * 1e-4)


def cube_rows(column, values, **axes):
    shape = [len(axis) for axis in axes.values() if np.ndim(axis)]
    return grid(**axes).assign(**{column: np.broadcast_to(values, shape).ravel()})


class Past:
    """Drawn counts of every region. `past.deaths_at_age["A"]` is by year, sex, origin and age."""

    def __init__(self, years=6, people=1000):
        self.years = np.arange(2020 - years, 2020)
        random, shape = np.random.default_rng(1), (years, 2, 2, 101)
        trend = np.arange(years)[:, None, None, None]
        self._counts = {}
        for number, code in enumerate(FINEST, 1):

            def drawn(usual):
                level = random.uniform(0.9, 1.1, (*shape[:3], 1))
                return usual * level * random.uniform(0.9, 1.1, shape)

            exposed = drawn(people * number * np.array([[0.3], [1]]) * np.exp(-AGES / 80))
            bell = np.exp(-(((AGES - 27 - number - 0.1 * trend) / (7 + number)) ** 2))
            dying = (5e-4 + 4e-5 * np.exp((0.085 + 0.002 * number) * AGES)) * 0.97**trend
            moving = exposed * (0.2 + np.exp(-(((AGES - 28) / 15) ** 2))) / 100
            counts = {
                "exposure": exposed,
                "population": drawn(exposed),
                "cohort_exposure": drawn(exposed),
                "births_at_age": drawn(exposed[:, :1] * 0.04 * bell * (AGES >= 10) * (AGES < 60)),
                "deaths_at_age": drawn(exposed * dying * np.array([1, 1.5])[:, None, None]),
                "births": drawn(people * 0.3 * (AGES == 0)),
                "deaths": drawn(exposed * dying),
                "immigration": drawn(moving * (1 + number)),
                "from_rest": drawn(moving / 2),
                "emigration": drawn(moving * 2),
                "moves_in": drawn(moving * number),
                "moves_out": drawn(moving * (4 - number)),
                "naturalisations": drawn(moving)[:, :, :1] * np.array([[-1], [1]]),
                "unexplained": drawn(moving / 3),
                "step": drawn(moving / 7),
            }
            self._counts[code] = counts

    def __getattr__(self, name):
        return {
            code: sum(self._counts[member][name] for member in members)
            for code, members in MEMBERS.items()
        }

    def set(self, name, code, values):
        self._counts[code][name] = np.broadcast_to(values, self._counts[code][name].shape).copy()

    def history(self, **breaks):
        rows = grid(region=list(MEMBERS), year=self.years, **PEOPLE)
        for name in self._counts["A"]:
            rows[name] = np.ravel(list(getattr(self, name).values()))
        return rows.assign(window_starts=[NO_BREAKS | breaks] * len(rows))

    def base_population(self):
        stocks = [stock[-1] for stock in self.population.values()]
        return cube_rows("population", stocks, region=list(MEMBERS), **PEOPLE)

    def world(self, *scenarios, **tables):
        usual = {"history": self.history(), "base_population": self.base_population()}
        return world(*scenarios, **usual | {"sharp_ages": [], "longest_lags": []} | tables)
