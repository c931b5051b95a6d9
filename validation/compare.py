"""Print a release's results beside published ones: compare.py RELEASE DATA STUDY...

A study is a query in this folder that names and measures its checks. Their published values and
limits are in seeds/published/checks.csv, with the cause of each known miss. DATA is the folder of
real data.
"""

import csv
import sys
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import duckdb

HERE = Path(__file__).resolve().parent
PUBLISHED = HERE.parent / "seeds" / "published"


@dataclass(frozen=True)
class Comparison:
    check: str
    published: float
    found: float
    limit: float
    is_relative: bool

    @property
    def gap(self) -> float:
        return (self.found - self.published) / (abs(self.published) if self.is_relative else 1)

    @property
    def is_met(self) -> bool:
        return abs(self.gap) <= self.limit

    def __str__(self) -> str:
        digits = 0 if abs(self.published) >= 1000 else 3 if abs(self.found) < 2 else 2
        size = ".2%" if self.is_relative else f",.{digits}f"
        cells = (
            self.check,
            f"{self.published:,.{digits}f}" if self.published else "",
            f"{self.found:,.{digits}f}",
            f"{self.gap:+z{size}}" if self.published else "",
            f"{self.limit:{size}}" + ("" if self.is_met else " **missed**"),
        )
        return f"| {' | '.join(cells)} |"


def checks(study: str) -> list[dict[str, str]]:
    with (PUBLISHED / "checks.csv").open(encoding="utf-8") as file:
        return [row for row in csv.DictReader(file) if row["study"] == study]


def compare(release: Path, data: Path, study: str) -> dict[str, Comparison]:
    with duckdb.connect(release / "cohortes.duckdb", read_only=True) as database:
        database.execute("set variable data = ?", [str(data)])
        database.execute("set variable seeds = ?", [str(PUBLISHED)])
        query = (HERE / f"{study}.sql").read_text(encoding="utf-8")
        found = dict(database.execute(query).fetchall())
    return {
        row["check"]: Comparison(
            row["check"],
            float(row["published"]),
            found[row["check"]],
            float(row["limit"]),
            row["relative"] == "true",
        )
        for row in checks(study)
    }


def as_table(comparisons: Iterable[Comparison]) -> str:
    header = "| Check | Published | cohortes | Gap | Limit |", "| --- | --: | --: | --: | --: |"
    return "\n".join([*header, *map(str, comparisons), ""])


if __name__ == "__main__":
    release, data, *studies = sys.argv[1:]
    for study in studies:
        print(as_table(compare(Path(release), Path(data), study).values()))
