"""Spain's forecast inside INE's projection, and Aragón's change from one base year to the next."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import build, real_data, with_files

import cohortes

pytestmark = pytest.mark.study


@pytest.fixture(scope="module")
def ine():
    rows = pd.read_csv(real_data("published") / "ine_2024_national_population.csv", dtype=str)
    return rows[rows["year"].isin(["2030", "2035", "2040"])]


@pytest.fixture(scope="module")
def data(ine, tmp_path_factory):
    files = {
        "projections/ine.csv": ine.to_csv(index=False),
        "scenarios.csv": """
            scenario,based_on,years,projection
            forecast,trend,15,
            inside,forecast,,ine
            fertile,forecast,,
        """,
        "assumptions.csv": """
            scenario,parameter,year,value,change
            forecast,interval_paths,,0,
            fertile,total_fertility,2030,0.2,add
        """,
    }
    return with_files(real_data("spain-2025"), tmp_path_factory.mktemp("cycle") / "data", files)


@pytest.fixture(scope="module")
def release(data):
    return build(data.parent, data, *(f"--scenario={x}" for x in ("forecast", "inside", "fertile")))


def test_the_forecast_follows_three_of_ines_years_believably(release, ine):
    rows = release.frame("""
        select year, population, net_migration from indicators
        where region = 'ES' and (scenario = 'inside' or (scenario, year) = ('observed', 2024))
        order by year
    """).set_index("year")
    given = ine.astype({"year": int, "count": float}).groupby("year")["count"].sum()
    assert rows["population"][given.index].tolist() == approx(given.tolist())
    assert rows["net_migration"].diff().abs().max() < 150_000
    infants = (
        "select sum(immigration) from events where (scenario, year, age) = ('inside', 2039, 0)"
    )
    assert release.value(infants) < 12_000


def test_a_change_in_fertility_is_explained_as_fertility(release):
    found = cohortes.explain(
        release.folder, release.folder, scenario="forecast", against="fertile", region="ES-AR"
    )
    assert found.causes["fertility"] == approx(found.b - found.a, rel=0.05)


def accounts(query):
    """The inputs of 2025 to 2038, by year, then Aragón and the rest, sex, origin and cohort."""
    names = ["population_start", "population_end", "births", "deaths", "immigration", "emigration"]
    sums = ", ".join(f"sum({name}) as {name}" for name in (*names, "moves_in", "moves_out"))
    when = "scenario = 'forecast' and year between 2025 and 2038"
    rows = query(f"""
        select year, region not in ('22', '44', '50') as is_rest, sex, origin, age, {sums}
        from components where {when} group by all order by all
    """)
    flows = {name: rows[name].to_numpy().reshape(14, 2, 2, 2, 101) for name in rows}
    share = "moves_within / (moves_within + moves_out)"
    inside = query(
        f"select {share} from indicators where {when} and region = 'ES-AR' order by year"
    )
    within = flows["moves_out"][:, 0] * inside.to_numpy().reshape(14, 1, 1, 1)
    crossing = np.stack([flows[name][:, 0] - within for name in ("moves_out", "moves_in")], axis=1)
    exposure = (flows["population_start"] + flows["births"] + flows["population_end"]) / 2 + 1e-9
    return {
        "base": flows["population_start"][0],
        "fertility": flows["births"][..., 0] / mothers(exposure),
        "mortality": flows["deaths"] / exposure,
        "external_migration": (flows["immigration"], flows["emigration"] / exposure),
        "internal_migration": crossing / exposure,
    }


def mothers(exposure):
    """A rough stand-in for rates by age: the women of 24 to 41."""
    return exposure[..., :1, :, 24:42].sum(axis=(-1, -2))[..., None]


def rerun(side, other, cause):
    """Aragón's population in 2039 on one side's inputs, but for one cause."""
    inputs = side | ({cause: other[cause]} if cause else {})
    (abroad, leaving), moving = inputs["external_migration"], inputs["internal_migration"]
    exits, start = inputs["mortality"] + leaving + moving, inputs["base"].copy()
    for year in range(14):
        exposure = start
        for _ in range(8):
            start[..., 0] = inputs["fertility"][year] * mothers(exposure)
            arrivals = abroad[year] + (moving[year] * exposure)[::-1]
            exposure = (2 * start + arrivals) / (2 + exits[year])
        end = 2 * exposure - start
        start = np.roll(end, 1, axis=-1)
        start[..., 100] += end[..., 100]
    return end[0].sum()


def test_aragons_change_between_two_base_years_agrees_with_reruns(release, data):
    """A second, plain projection changes one thing at a time, each way."""
    earlier = build(data.parent, data, "--scenario=forecast", "--base-year=2024", name="earlier")
    found = cohortes.explain(
        earlier.folder, release.folder, scenario="forecast", region="ES-AR", year=2039
    )
    assert sum(found.causes.values()) == approx(found.b - found.a, abs=1e-6)
    old, new = accounts(earlier.frame), accounts(release.frame)
    assert [rerun(old, old, None), rerun(new, new, None)] == approx([found.a, found.b], rel=1e-4)
    for cause, people in found.causes.items():
        one_way, other_way = rerun(old, new, cause) - found.a, found.b - rerun(new, old, cause)
        assert people == approx((one_way + other_way) / 2, abs=0.02 * abs(found.b - found.a)), cause
