"""The figures of judgement, from the seed that gives each its reason."""

import csv

from cohortes.project import SEEDS

with (SEEDS / "reference/threshold_values.csv").open(encoding="utf-8", newline="") as _file:
    _VALUES = {row["name"]: float(row["value"]) for row in csv.DictReader(_file)}


def threshold(name: str) -> float:
    return _VALUES[name]
