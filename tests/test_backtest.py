"""Scores and baselines, against the same worked out from the data set's files."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import Release, output_of, read, rewrite, write_files

from cohortes.backtesting.forecasts import usable_base_years, with_backtest
from cohortes.building.running import Resources
from cohortes.cli import main
from cohortes.planning.dataset import read_dataset
from cohortes.planning.plan import Options, make_plan


@pytest.fixture(scope="module")
def backtest(tiny_original, tmp_path_factory):
    out = tmp_path_factory.mktemp("backtest")
    options = ("--base-year", 2014, "--scenario", "trend", "--out", out, "--name", "scored")
    output = output_of("backtest", tiny_original, *options)
    return Release(out / "scored", output)


@pytest.fixture(scope="module")
def groups(tiny_original):
    """Region 01 by year, as an array of sex and five-year group."""
    rows = read(tiny_original / "population.csv").query("region == '01'")
    sums = rows.groupby(["year", "sex", (rows["age_from"] // 5).clip(upper=17)])["count"].sum()
    return {year: sums[year].to_numpy().reshape(2, 18) for year in range(2009, 2021)}


def scored(backtest, scenario, year=2019):
    rows = "from backtest_errors where scenario = ? and region = '01' and year = ?"
    return backtest.frame(rows, scenario, year).iloc[0]


def test_the_naive_baselines(backtest, groups):
    then, base, later = (groups[year].sum() for year in (2009, 2014, 2019))
    held = scored(backtest, "naive_constant")
    assert held["error_pct"] == approx(100 * (base / later - 1))
    assert held["age_sex_error_pct"] == approx(100 * abs(groups[2014] - groups[2019]).sum() / later)
    assert scored(backtest, "naive_linear")["projected"] == approx(2 * base - then)


def test_hamilton_and_perrys_ratios(backtest, groups):
    def aged(stock):
        return np.column_stack([stock[:, :16], stock[:, 16:].sum(axis=1)])

    base, step = groups[2014], np.zeros((2, 18))
    step[:, 1:] = aged(base) * base[:, 1:] / aged(groups[2009])
    step[:, 0] = base[:, 0] * step[0, 3:10].sum() / base[0, 3:10].sum()
    found = scored(backtest, "hamilton_perry")
    assert found["projected"] == approx(step.sum())
    assert found["age_sex_error_pct"] == approx(
        100 * abs(step - groups[2019]).sum() / found.observed
    )
    between = scored(backtest, "hamilton_perry", 2016)["projected"]
    assert between == approx(0.6 * base.sum() + 0.4 * step.sum())


def test_the_summary_and_the_ranking_follow_the_errors(backtest):
    errors = backtest.frame("from backtest_errors where horizon = 5 and region like '0%'")
    medians = errors["error_pct"].abs().groupby(errors["scenario"]).median().sort_values()
    summary = backtest.frame("from backtest_summary where horizon = 5 and level = 2")
    summary = summary.set_index("scenario")
    assert summary["median_error_pct"].to_dict() == approx(medians.to_dict())
    assert summary["coverage_80"].dropna().index.tolist() == ["trend"]
    assert summary.filter(like="share_from").loc["trend"].sum() == approx(1)
    places = [backtest.output.index(f" {name} ") for name in medians.index]
    assert places == sorted(places)
    assert len(places) == 5


def test_later_rows_change_no_forecast_and_no_interval(backtest, tiny):
    """Every later figure is changed or deleted. One later stock must stay, to end the horizon."""

    def earlier(rows):
        return rows[rows["year"] < 2014]

    for name in ("births", "deaths", "immigration", "emigration", "moves/pairs", "headship"):
        rewrite(tiny / f"{name}.csv", earlier)
    (tiny / "household_sizes.csv").unlink(missing_ok=True)
    stocks = read(tiny / "population.csv")
    kept = [stocks.query("year <= 2014"), stocks.query("year == 2019").assign(count=1)]
    pd.concat(kept).to_csv(tiny / "population.csv", index=False)
    plan = make_plan(read_dataset(tiny), Options(["trend"]))
    (rows,) = with_backtest(plan, [2014], Resources()).forecasts
    both = rows.to_pandas().merge(
        backtest.frame("from backtest_errors"), on=["scenario", "region", "year"]
    )
    assert len(both) == 5 * 7 * 5
    assert both["total"].tolist() == both["projected"].tolist()
    widths = 100 * (both["p90"] - both["p10"]) / both["observed"]
    np.testing.assert_allclose(widths, both["width_80_pct"], rtol=1e-12)
    forecast = both.query("scenario == 'trend' and region == '01' and year == 2015").iloc[0]
    born = backtest.indicator("births", "observed", "01", 2014)
    assert forecast["from_births"] == approx(forecast["births"] - born)


def test_a_forecast_made_elsewhere_is_scored_from_its_own_first_year(tiny):
    write_files(tiny, {"projections/office.csv": "year,count\n2016,1\n2017,400000\n2018,410000"})
    plan = make_plan(read_dataset(tiny), Options(["constant"]))
    plan = with_backtest(replace(plan, options=Options(["office"])), [], Resources())
    assert plan.backtest_years == [2016]
    rows = plan.forecasts[0].to_pandas().query("scenario == 'office' and region == 'ROOT'")
    assert rows["total"].tolist() == approx([400_000, 410_000])


def test_base_years_leave_years_to_learn_from_and_to_score(tiny_original, capsys):
    assert usable_base_years(read_dataset(tiny_original)) == [2015]
    assert main(["backtest", str(tiny_original), "--base-year", "2014", "2020"]) == 2
    assert "nothing after 2020 can be scored" in capsys.readouterr().err
