"""Ungrouping, raking and closing, on figures worked out by hand."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from support import write_files

from cohortes.accounts.history import observed_years
from cohortes.demography.raking import Margin, rake
from cohortes.demography.ungrouping import ungroup
from cohortes.diagnostics.notes import Notes
from cohortes.inputs.layers import layers_of
from cohortes.inputs.seed_files import read_reference_seeds
from cohortes.planning.dataset import read_dataset

STANDARDS = read_reference_seeds().standards

TWO_REGIONS = {
    "dataset.yml": "name: two",
    "regions.csv": "region,name,parent\nN,,\nA,,N\nB,,N",
    "population/ages.csv": "age_from,age_to,weight\n0,49,2\n50,,1",
    "population/totals.csv": """
        year,region,count
        2018,A,30000
        2018,B,10000
        2019,A,30000
        2019,B,10000
        2020,A,30300
        2020,B,9900
    """,
    "births.csv": "year,region,count\n2018,A,300\n2018,B,100\n2019,A,300\n2019,B,100",
    "deaths.csv": "year,region,count\n2018,A,300\n2018,B,100\n2019,A,300\n2019,B,100",
}


def completed(folder, files):
    dataset = read_dataset(write_files(folder, TWO_REGIONS | files))
    layers = layers_of(dataset.observations, dataset.tree, origins=1)
    years = observed_years(layers, 2020, None, read_reference_seeds(), Notes())
    return {year.year: year for year in years}


def by_region(cube):
    return cube.sum(axis=(1, 2, 3))


def test_a_steep_tail_is_ungrouped_with_no_negative():
    totals, first_ages = np.array([90000, 1071, 164, 5, 0.4]), np.array([0, 85, 90, 95, 100])
    single = ungroup(totals, first_ages, STANDARDS.survivors[0])
    assert single.min() >= 0
    assert_allclose(np.add.reduceat(single, first_ages), totals)
    assert (np.diff(single[85:100]) <= 0).all()


def test_raking_a_flat_prior_gives_the_product_of_the_margins():
    rows, columns = np.indices((2, 2))
    margins = [Margin(rows, np.array([30.0, 70])), Margin(columns, np.array([40.0, 60]))]
    assert_allclose(rake(np.ones((2, 2)), margins), [[12, 18], [28, 42]])


def test_a_weight_gives_shape_and_a_count_gives_level(tmp_path):
    stock = completed(tmp_path, {})[2019].stock
    assert_allclose(by_region(stock), [30000, 10000])
    assert_allclose(stock[..., :50].sum(), 40000 * 2 / 3)


def test_with_no_migration_data_the_net_residual_is_split(tmp_path):
    ledger = completed(tmp_path, {})[2019].ledger
    arrivals, departures = (by_region(ledger.at_age[f]) for f in ("immigration", "emigration"))
    assert_allclose(arrivals - departures, [300, -100], atol=0.5)
    assert min(*arrivals, *departures) > 0


def test_national_migration_is_shared_until_the_regions_close(tmp_path):
    files = {
        "immigration.csv": "year,count\n2019,1200",
        "emigration.csv": "year,count\n2019,1000",
    }
    ledger = completed(tmp_path, files)[2019].ledger
    assert_allclose(ledger.at_age["immigration"].sum(), 1200)
    assert_allclose(ledger.at_age["emigration"].sum(), 1000)
    assert_allclose(by_region(ledger.unexplained), 0, atol=0.001 * 10000)


def test_what_cannot_be_closed_stays_visible(tmp_path):
    files = {"immigration.csv": "year,count\n2019,50", "emigration.csv": "year,count\n2019,50"}
    assert completed(tmp_path, files)[2019].ledger.unexplained.sum() == pytest.approx(200)


def test_a_year_without_moves_keeps_the_nearest_rates(tmp_path):
    years = completed(tmp_path, {"moves.csv": "year,from_region,to_region,count\n2018,A,B,600"})
    assert_allclose(years[2018].moves.pairs.squeeze(), [600, 0], atol=1e-6)
    assert_allclose(years[2019].moves.pairs.squeeze()[0], 600 * 30150 / 30000)


def test_moves_may_be_given_as_rates_of_pairs(tmp_path):
    years = completed(tmp_path, {"moves.csv": "from_region,to_region,rate\nA,B,0.01\nB,A,0.05"})
    assert_allclose(years[2018].moves.pairs.squeeze(), [300, 500])


def test_rates_give_the_level_where_a_table_has_no_count(tmp_path):
    ledger = completed(tmp_path, {"deaths.csv": "region,rate\nA,0.01\nB,0.02"})[2018].ledger
    assert_allclose(by_region(ledger.at_age["deaths"]), [300, 200], rtol=1e-6)


def test_a_single_stock_is_carried_back_through_its_events(tmp_path):
    files = {
        "population/totals.csv": "year,region,count\n2020,A,30000\n2020,B,10000",
        "births.csv": "year,region,count\n2019,A,500\n2019,B,100",
    }
    assert_allclose(by_region(completed(tmp_path, files)[2019].stock), [29800, 10000], rtol=0.01)


def test_years_between_two_censuses_are_interpolated(tmp_path):
    totals = "year,region,count\n2018,A,30000\n2018,B,10000\n2020,A,32000\n2020,B,9000"
    stock = completed(tmp_path, {"population/totals.csv": totals})[2019].stock
    assert_allclose(by_region(stock), [31000, 9500], rtol=0.01)
