"""The methods by birth order on Spain's real orders, which start in 2015."""

import numpy as np
import pytest
from pytest import approx
from support import read, real_data

FILE = "births/shape_3_national_by_order.csv"


def births_by_order(name):
    rows = read(real_data(name) / FILE)
    return rows.assign(birth_order=rows["birth_order"].clip(upper=4))


@pytest.mark.parametrize("age", [25, 35])
def test_eustats_trends_are_those_of_the_files_own_orders(spain, age):
    """Fitted to 2005-19. The years before 2015 take its shares."""
    rows = births_by_order("spain").query("age_from == @age")
    births = rows.pivot_table("weight", "year", "birth_order", "sum").loc[2015:2019].to_numpy()
    shares = (births / births.sum(axis=1, keepdims=True))[[0] * 10 + [0, 1, 2, 3, 4]]
    rates = spain.column(f"""
        select rate from fertility_rates
        where scenario = 'observed' and region = 'ES' and origin = 'all' and age = {age}
            and year between 2005 and 2019
        order by year
    """)
    expected = [
        np.polyval(np.polyfit(np.log(first + np.arange(15)), rates * share, 1), np.log(first + 19))
        for share, first in zip(shares.T, (6, 18, 18, 18), strict=True)
    ]
    found = spain.model(f"""
        select rate from order_trends
        where scenario = 'as_eustat' and region = 'ES' and year = 2024 and age = {age}
        order by birth_order
    """)
    assert found["rate"].tolist() == approx(expected, rel=1e-6)


@pytest.mark.parametrize("scenario", ["as_2008", "as_2012", "as_eustat"])
def test_the_orders_of_2024_are_foreseen_from_2020(spain, scenario):
    """Within two points of each order's share of births, as they were later counted."""
    counted = births_by_order("spain-2025").query("year == 2024").groupby("birth_order")["weight"]
    projected = spain.model(f"""
        select sum(orders.rate * woman_years) as births
        from future_fertility_by_order as orders
        inner join fertility_rates using (scenario, region, year, age)
        where scenario = '{scenario}' and region = 'ES' and year = 2024 and origin = 'all'
            and birth_order > 0
        group by birth_order order by birth_order
    """)["births"]
    expected = (counted.sum() / counted.sum().sum()).tolist()
    assert (projected / projected.sum()).tolist() == approx(expected, abs=0.02)
