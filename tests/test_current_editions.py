"""INE's current editions on Spain to 2025, against the figures that it published."""

import pytest
from compare import compare
from support import build, real_data, with_files


@pytest.mark.study
def test_ines_own_rates_and_assumptions_give_its_population(tmp_path):
    data = with_files(real_data("spain-2025"), tmp_path / "data", {})
    (data / "supplied").mkdir()
    (data / "supplied/rates").symlink_to(real_data("published") / "ine_2024_rates")
    release = build(tmp_path, data, "--scenario=ine_2024", "--scenario=rates", "--detail=summary")
    found = compare(release.folder, real_data("published").parent, "ine_2024")
    # docs/validation.md has the two that are missed, and their cause.
    for check in (
        "rates: total in 2074, % over INE's",
        "rates: summed error by sex and age in 2074, %",
        "ine_2024: total in 2039, % over INE's",
        "ine_2024: communities' growth to 2039, mean gap in points",
    ):
        assert found[check].is_met, str(found[check])
