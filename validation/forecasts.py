"""`trend` against the baselines and two official forecasts: forecasts.py DATA [PLACE]..."""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

import cohortes

STARTS = {
    "world/sweden": [1996, 2006],
    "world/iceland": [2008, 2013],
    "world/colorado": [2004, 2014],
    "world/scotland": [2009, 2016],
    "spain": [2008, 2010, 2012, 2014, 2016],
    "soria-municipalities": [2014],
}
BASELINES = ["naive_linear", "hamilton_perry", "linear_share"]


def errors_of(data: Path, place: str, scenarios: list[str]) -> pd.DataFrame:
    with TemporaryDirectory() as out:
        starts = STARTS.get(place, [2014])
        release = cohortes.backtest(
            data / place, scenarios=scenarios, base_years=starts, detail="summary", out=out
        )
        rows = release.query("from backtest_errors join regions using (region) where horizon <= 10")
    return rows.assign(place=Path(place).name, error=rows["error_pct"].abs())


def with_official(data: Path, errors: pd.DataFrame) -> pd.DataFrame:
    ours, parts = errors[errors["scenario"] == "trend"], [errors]
    for name in ("colorado_2014", "scotland_2016"):
        rows = pd.read_csv(data / f"published/{name}.csv", dtype={"region": str})
        rows = rows.assign(place=name.split("_")[0]).merge(ours)
        error = 100 * (rows["population"] / rows["observed"] - 1).abs()
        parts.append(rows.assign(scenario="official", error=error))
    return pd.concat(parts)


def scored(errors: pd.DataFrame) -> pd.DataFrame:
    finest = errors[errors["is_finest"]]
    # Colorado has no count five years after 2014, and is scored at six.
    is_late = (finest["place"] == "colorado") & (finest["year"] == 2020)
    return finest[finest["horizon"].isin([5, 10]) | is_late]


def main(data: Path, places: list[str]) -> None:
    errors = with_official(data, pd.concat(errors_of(data, place, ["trend"]) for place in places))
    tests = scored(errors)
    table = tests.pivot_table("error", ["place", "base_year", "horizon"], "scenario", "median")
    print(table.round(2).to_string())
    world = table.drop(["spain", "soria-municipalities", "spain-municipalities"], errors="ignore")
    print(np.exp(np.log(world[BASELINES].rdiv(world["trend"], axis=0)).mean()).round(2))
    print(
        tests.pivot_table("error", ["place", "horizon"], "scenario", "median").round(2).to_string()
    )
    ours = errors[errors["scenario"] == "trend"].astype({"in_80": float, "in_95": float})
    scores = ["in_80", "in_95", "width_80_pct", "interval_score_pct"]
    print(ours.groupby(["place", "level"])[scores].mean().round(2))
    ours = tests[tests["scenario"] == "trend"].astype({"in_80": float})
    held = tests[tests["scenario"] == "naive_constant"].rename(columns={"projected": "at_start"})
    keys = ["place", "base_year", "horizon", "region"]
    ours = ours.merge(held.loc[held["at_start"] > 0, [*keys, "at_start"]])
    size = 10 ** np.log10(ours["at_start"].clip(10, 10_000)).astype(int)
    by_size = ours.groupby(["place", "horizon", size]).agg({"error_pct": "median", "in_80": "mean"})
    print(by_size.round(2).to_string())


if __name__ == "__main__":
    main(Path(sys.argv[1]), sys.argv[2:] or list(STARTS))
