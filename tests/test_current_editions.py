"""INE's current editions on Spain to 2025, against the figures that it published."""

import pandas as pd
import pytest
from studies import assert_met, published_checks, with_table
from support import preview, real_data, with_files

pytestmark = pytest.mark.study


@pytest.fixture(scope="module")
def ine_2024(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ine_2024")
    data = with_files(real_data("spain-2025"), folder / "data", {})
    (data / "supplied").mkdir()
    (data / "supplied/rates").symlink_to(real_data("published") / "ine_2024_rates")
    return preview(folder, data, "--scenario=ine_2024", "--scenario=rates", "--detail=summary")


@pytest.fixture(scope="module")
def ine_2026(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ine_2026")
    data = with_files(real_data("spain-2025"), folder / "data", {})
    provisional = pd.DataFrame({"year": [2026], "count": [49_570_725]})
    with_table(data, "population/provisional.csv", provisional)
    return preview(folder, data, "--scenario=ine_2026", "--detail=summary")


@pytest.mark.parametrize(("study", "check"), published_checks("ine_2024", "ine_2026"))
def test_a_published_figure_is_met(request, study, check):
    assert_met(request.getfixturevalue(study), study, check)
