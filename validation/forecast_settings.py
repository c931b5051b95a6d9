"""The settings of `trend`, chosen with each country left out: forecast_settings.py DATA."""

import shutil
import sys
from itertools import product
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
from forecasts import BASELINES, STARTS, errors_of, scored

GRID: dict[str, list[float]] = {
    "migration_cycle_years": [10, 16, 22],
    "migration_persistence": [0.6, 0.75],
    "share_weight": [0, 0.25],
}
SETTINGS = {"_".join(map(str, values)): values for values in product(*GRID.values())}
COUNTRIES = [place for place in STARTS if place.startswith("world/")]


def with_settings(source: Path, copy: Path) -> None:
    shutil.copytree(source, copy, copy_function=shutil.copyfile)
    scenarios = pd.DataFrame({"scenario": list(SETTINGS), "based_on": "trend"})
    scenarios.assign(years=10, regional_years=10).to_csv(copy / "scenarios.csv", index=False)
    rows = [
        (name, parameter, value)
        for name, values in SETTINGS.items()
        for parameter, value in [*zip(GRID, values, strict=True), ("interval_paths", 0)]
    ]
    stated = pd.DataFrame(rows, columns=["scenario", "parameter", "value"], dtype=object)
    stated.to_csv(copy / "assumptions.csv", index=False)


def main(data: Path) -> None:
    with TemporaryDirectory() as scratch:
        for place in COUNTRIES:
            with_settings(data / place, Path(scratch) / place)
        errors = pd.concat(errors_of(Path(scratch), place, list(SETTINGS)) for place in COUNTRIES)
    tests = ["place", "base_year", "horizon"]
    logs = np.log(scored(errors).pivot_table("error", tests, "scenario", "median"))
    ratios = logs[list(SETTINGS)].sub(logs[BASELINES].mean(axis=1), axis=0)
    print(f"Error over the baselines', by {', '.join(GRID)}:")
    print(np.exp(ratios.groupby("place").mean()).T.round(2).to_string())
    held_out = []
    for place in ratios.index.unique("place"):
        chosen = ratios.drop(place).groupby("place").mean().mean().idxmin()
        held_out.append(ratios.loc[place, chosen])
        print(f"Without {place}: {chosen}, which scores {np.exp(held_out[-1].mean()):.2f} there.")
    print(f"All tests, each by the others' choice: {np.exp(pd.concat(held_out).mean()):.2f}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
