"""More regions than can all be paired."""

import shutil
from dataclasses import replace

import duckdb
import numpy as np
import pytest
from browser import figure, opened, settled
from numpy.testing import assert_allclose
from support import build, read, write_files

from cohortes.cli import main
from cohortes.dbt_runs.process import Dbt
from cohortes.demography.attraction import scale_attraction
from cohortes.demography.destinations import Destinations
from cohortes.demography.links import Links
from cohortes.demography.step import Rates
from cohortes.diagnostics.faults import BuildError
from cohortes.sample.municipal import write_municipalities

COUNT = 624
SHORT = {
    "scenarios.csv": "scenario,based_on,years,regional_years\nshort,trend,2,2",
    "assumptions.csv": "scenario,parameter,value\nshort,interval_paths,0",
}
ONE_CLASS = np.zeros((1, 1, 1), int)


def municipalities(folder, has_pairs):
    data = write_municipalities(folder / "data", COUNT, has_pairs, years=2, scale=0.02)
    return write_files(data, SHORT)


def built(folder, data, *options):
    return build(folder / "out", data, "--scenario=short", *options)


@pytest.fixture(scope="module")
def margins(tmp_path_factory):
    return municipalities(tmp_path_factory.mktemp("margins"), has_pairs=False)


@pytest.fixture(scope="module")
def pooled(margins):
    return built(margins.parent, margins, "--work", margins.parent / "work")


def two_pools():
    """Regions 0 and 1 are a pool, which keeps 60% of its movers. Region 2 is alone."""
    shares = np.array([[0.6], [0.4], [1]])
    return Destinations(
        Links.complete(np.array([0, 0, 1])), shares, ONE_CLASS, np.array([0.25, 0.75, 1])
    )


def test_a_pool_shares_out_those_who_enter_it():
    departures = np.array([10.0, 40, 30]).reshape(3, 1, 1, 1)
    assert_allclose(two_pools().pairs(departures), [30, 20, 30])
    assert_allclose(two_pools().arrivals(departures).ravel(), [15, 45, 20])


def test_a_region_in_a_pool_can_be_made_to_attract():
    ones = np.ones((3, 1, 1, 1))
    rates = replace(Rates(*[ones] * 7, boys_share=0.5), destinations=two_pools())
    drawn = scale_attraction(rates, np.array([True, False, False]), 2)
    # Of region 1's movers 15% went to region 0, and now twice as many do.
    from_one = drawn.moves * np.array([0, 100, 0]).reshape(ones.shape)
    assert_allclose(drawn.destinations.arrivals(from_one).ravel(), [30, 45, 40])


def test_sparse_links_give_the_arrivals_of_a_dense_product():
    random = np.random.default_rng(1)
    listed = random.integers(COUNT, size=(2, 3000))
    links = Links.among(np.arange(COUNT), random.lognormal(5, 2, COUNT), *listed)
    assert len(links) < 3000 + 16 * COUNT
    assert set(links.source) == set(links.target) == set(range(COUNT))
    shares, classes = random.random((len(links), 2)), np.array([[[0, 1, 0]]])
    dense = np.zeros((COUNT, COUNT, 2))
    dense[links.source, links.target] = shares
    departures = random.random((COUNT, 1, 1, 3))
    arrivals = Destinations(links, shares, classes, np.ones(COUNT)).arrivals(departures)
    assert_allclose(arrivals, np.einsum("fta,fsoa->tsoa", dense[..., classes.ravel()], departures))


def test_margins_alone_are_met_and_paired_by_province(pooled, margins):
    given = read(margins / "moves/to_region.csv").query("year == 2019").set_index("to_region")
    found = pooled.frame(
        """select region, moves_in from indicators inner join regions using (region)
        where scenario = 'observed' and year = 2019 and is_finest"""
    ).set_index("region")
    assert_allclose(found["moves_in"], given["count"].reindex(found.index), atol=1e-5)
    ends = "select distinct level from moves inner join regions on from_region = region"
    assert pooled.column(ends) == [2]
    assert "through the 52" in pooled.notes("moves")


def test_a_provinces_border_leaves_out_the_moves_inside_it(pooled):
    in_year = "scenario = 'short' and year = 2021 and"
    leaving = pooled.value(
        f"select sum(moves) from moves where {in_year} from_region = '28' and to_region <> '28'"
    )
    assert pooled.indicator("moves_out", "short", "28", 2021) == pytest.approx(leaving)
    by_age = pooled.value(f"select sum(moves_out) from border_moves where {in_year} region = '28'")
    assert by_age == pytest.approx(leaving)
    assert pooled.indicator("moves_within", "short", "28", 2021) > 0


def test_a_municipality_is_found_by_name_and_has_a_page(pooled):
    code, name = pooled.frame("select region, name from regions where is_finest order by 1").iloc[
        -1
    ]
    with opened(pooled.folder / "report.html") as page:
        settled(page).fill("#places input", name)
        page.locator("#places td button", has_text=f"{name} (").click()
        assert name in settled(page).inner_text("#heading")
        people = pooled.indicator("population", "observed", code, 2020)
        assert figure(page, "population") == f"{people:,.0f}"


def test_one_province_of_a_pooled_tree_keeps_its_inner_moves(pooled, margins, tmp_path):
    alone = built(tmp_path, margins, "--region=28", "--detail=summary")
    for name in ("moves_within", "net_migration"):
        expected = pooled.indicator(name, "observed", "28", 2019)
        assert alone.indicator(name, "observed", "28", 2019) == pytest.approx(expected, rel=1e-3)


def test_a_dbt_test_run_year_by_year_still_fails(pooled):
    work = pooled.folder.parents[1] / "work"
    with duckdb.connect(work / "cohortes.duckdb") as database:
        database.execute(
            "insert into events from events qualify row_number() over (partition by year) = 1"
        )
        database.execute("insert into events select * replace (null as year) from events limit 1")
        batches = ["year < 2019", "year >= 2019", "year is null"]
        database.execute("update cohortes_plan.resources set year_conditions = ?", [batches])
    with pytest.raises(BuildError, match=r"has_key_events.*Got 5 results"):
        Dbt().run(work, ["test", "--select", "events,test_name:has_key"])


def test_destinations_cannot_be_stated_of_pooled_regions(margins, tmp_path, capsys):
    stated = "scenario,parameter,region,to_region,value\nshort,destination_share,28001,28002,1"
    data = write_files(shutil.copytree(margins, tmp_path / "data"), {"assumptions.csv": stated})
    assert main(["check", str(data)]) == 2
    assert "too many to pair" in capsys.readouterr().err


@pytest.mark.study
def test_sparse_pairs_are_kept_between_municipalities(tmp_path):
    data = municipalities(tmp_path, has_pairs=True)
    release = built(tmp_path, data)
    given = read(data / "moves.csv").query("year == 2019 and count > 0")
    found = release.frame("from moves where scenario = 'observed' and year = 2019 and moves > 1e-6")
    both = given.merge(found, on=["from_region", "to_region"], how="outer")
    assert_allclose(both["moves"], both["count"], atol=1e-5)
    assert release.value("select count(*) from moves where year = 2021") < COUNT**2 / 10
    small = "select count(*) from indicators where year = 2022 and population between 0 and 100"
    assert release.value(small) > COUNT / 5
