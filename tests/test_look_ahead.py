"""Nothing observed after the start reaches a projection."""

import shutil

import pandas as pd
import pytest
from small_tables import find_models_by_name
from support import real_data

from cohortes.building.running import Resources
from cohortes.planning.dataset import read_dataset
from cohortes.planning.plan import Options, make_plan
from cohortes.preview.trial import replay_plan
from cohortes.release.database import connect

BASE_YEAR = 2014


def without_later_rows(source, folder):
    shutil.copytree(source, folder, copy_function=shutil.copyfile)
    for path in sorted(folder.glob("*/*.csv*")):
        path.parent.chmod(0o755)
        rows = pd.read_csv(path, dtype=str)
        if "year" in rows:
            is_stock = path.parent.name in ("population", "headship", "household_sizes")
            rows = rows[rows["year"].astype(int) < BASE_YEAR + is_stock]
        path.unlink()
        if len(rows):
            rows.to_csv(path, index=False)
    return folder


def projected(dataset, work):
    """As far as households: the other tables only restate these."""
    plan = make_plan(read_dataset(dataset), Options(["constant", "trend"], BASE_YEAR))
    work.mkdir()
    replay_plan(plan, work, Resources(), ["household_cells"])
    with connect(work / "cohortes.duckdb") as database:
        find_models_by_name(database)
        last = "select max(year) from observed_cells"
        tables = [
            database.sql(f"from {table} where scenario <> 'observed' {order}").df()
            for table, order in (("projection", ""), ("household_cells", "order by all"))
        ]
        return database.execute(last).fetchone()[0], tables


@pytest.mark.study
def test_later_rows_change_no_projection(tmp_path):
    source = real_data("spain")
    last, whole = projected(source, tmp_path / "whole")
    last_kept, cut = projected(without_later_rows(source, tmp_path / "data"), tmp_path / "cut")
    assert (last, last_kept) == (2021, BASE_YEAR)
    for with_all, without in zip(whole, cut, strict=True):
        assert len(without)
        pd.testing.assert_frame_equal(with_all, without, check_exact=True)
