"""Nothing observed after the start reaches a projection."""

import shutil

import pandas as pd
from support import build, real_data

BASE_YEAR = 2014
TABLES = (
    "national_components",
    "components",
    "births",
    "moves",
    "indicators",
    "households",
    "households_by_size",
)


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


def test_later_rows_change_no_projection(tmp_path):
    source = real_data("spain")
    options = ("--base-year", BASE_YEAR, "--scenario", "constant")
    whole = build(tmp_path, source, *options, name="whole")
    cut = build(tmp_path, without_later_rows(source, tmp_path / "data"), *options, name="cut")
    last_observed = "select max(year) from population where scenario = 'observed'"
    assert (whole.value(last_observed), cut.value(last_observed)) == (2021, BASE_YEAR)
    for table in TABLES:
        projected = f"from {table} where scenario <> 'observed' order by all"
        assert len(cut.frame(projected))
        pd.testing.assert_frame_equal(
            whole.frame(projected), cut.frame(projected), check_exact=True
        )
