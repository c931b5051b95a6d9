"""The sample of four regions, with one of everything that a scenario can be based on."""

import shutil

import pandas as pd
from support import read, rewrite, write_files

SCENARIOS = ["constant", "trend", "counts", "rates", "by_region", "outside", "older"]
# What some settings need to matter: a pandemic, a trend in pupils, and foreigners who differ.
_ODDITIES = {
    "deaths.csv": lambda x: x.assign(count=x["count"] * (1 + 0.2 * (x["year"] == 2017))),
    "derived/pupils.csv": lambda x: pd.concat([x.assign(year=2018, count=0.98 * x["count"]), x]),
    "headship.csv": lambda x: x.assign(
        heads=x["heads"] * (1 - 0.4 * ((x["region"] == "G1") & (x["origin"] == "foreign")))
    ),
}


def furnished(sample, folder, origin="birthplace"):
    """`origin` may be `none`, for a population that has none."""
    shutil.copytree(sample, folder)
    for name, change in _ODDITIES.items():
        rewrite(folder / name, change)
    if origin == "none":
        for path in folder.rglob("*.csv"):
            rewrite(path, _without_origin)
    last = {
        name: read(folder / f"{name}.csv").query("year == year.max()")
        for name in ("population", "births", "deaths", "immigration", "emigration")
    }
    people, born, died, came, left = (rows["count"].sum() for rows in last.values())
    of_first = last["births"].query("region == '01'")["count"].sum()
    files = {
        "dataset.yml": "name: sample" + f"\norigin: {origin}" * (origin != "none"),
        "collective.csv": "year,age_from,age_to,rate\n2020,0,64,0.002\n2020,65,,0.03",
        "supplied/counts/births.csv": f"year,count\n2020,{born:.0f}\n2030,{0.9 * born:.0f}",
        "supplied/counts/deaths.csv": f"year,count\n2020,{died:.0f}\n2030,{1.05 * died:.0f}",
        "supplied/counts/immigration.csv": f"year,count\n2020,{came:.0f}\n2030,{0.8 * came:.0f}",
        "supplied/counts/emigration.csv": f"year,count\n2020,{left:.0f}\n2030,{left:.0f}",
        "supplied/rates/births.csv": """
            sex,age_from,age_to,rate
            female,20,29,0.025
            male,20,29,0.026
            female,30,39,0.04
            male,30,39,0.042
        """,
        "supplied/rates/emigration.csv": "age_from,age_to,rate\n0,39,0.01\n40,,0.002",
        "supplied/by_region/births.csv": f"year,region,count\n2030,01,{1.1 * of_first:.0f}",
        "supplied/by_region/moves.csv": "year,from_region,to_region,count\n2030,01,02,300",
        "projections/outside.csv": "year,count\n"
        + "\n".join(f"{2020 + n},{people * 1.003**n:.0f}" for n in range(1, 12)),
        # It missed the base year, and gives few years.
        "projections/older.csv": "year,count\n"
        + "\n".join(f"{2020 + n},{0.998 * people * 1.003**n:.0f}" for n in (0, 3, 7, 11)),
    }
    if origin == "nationality":
        files["naturalisations.csv"] = "year,count\n" + "\n".join(
            f"{year},{0.0005 * people * (1 + year % 3):.0f}" for year in range(2009, 2020)
        )
    return write_files(folder, files)


def _without_origin(rows):
    if "origin" not in rows:
        return rows
    if "rate" in rows:
        return rows.query("origin == 'native'").drop(columns="origin")
    values = [name for name in ("count", "persons", "heads", "sample_size") if name in rows]
    keys = [name for name in rows if name not in (*values, "origin")]
    return rows.groupby(keys, dropna=False, as_index=False)[values].sum()
