"""The laws on the sample, in cases among which every two choices meet."""

import pytest
from bench import Bench
from furnished import SCENARIOS, furnished
from laws import obeys_every_law
from questions import in_pairs, question_in

pytestmark = pytest.mark.study
ORIGINS = ["birthplace", "nationality", "none"]


@pytest.fixture(scope="session")
def cases():
    return in_pairs(SCENARIOS, ORIGINS)


@pytest.mark.parametrize(
    "origin", [pytest.param(x, marks=pytest.mark.xdist_group(f"pairs_{x}")) for x in ORIGINS]
)
def test_every_pair(cases, tiny_original, tmp_path, subtests, origin):
    with Bench(furnished(tiny_original, tmp_path / "data", origin), threads=1) as bench:
        for turn, case in enumerate(cases):
            if case["origin"] == origin:
                with subtests.test(case=turn):
                    obeys_every_law(bench, question_in(case, bench), turn)
