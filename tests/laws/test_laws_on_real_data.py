"""The laws on every real data set but the national municipalities, and on ten countries."""

import frames
import pytest
from bench import Bench, Question
from laws import obeys_every_law, obeys_every_law_as_drawn
from questions import for_some
from support import real_data

pytestmark = pytest.mark.study

# Each with a region to build alone, if it has regions.
WITH_REGIONS = {
    "spain": "ES-GA",
    "spain-2025": "ES-AR",
    "spain-nationality": "ES-PV",
    "soria-municipalities": "largest",
    "world/australia": "largest",
    "world/colorado": "largest",
    "world/iceland": "largest",
    "world/scotland": "largest",
    "world/sweden": "largest",
}
COUNTRIES = """
    niger ukraine india mexico republic-of-korea syrian-arab-republic united-arab-emirates italy
    ethiopia bahamas
"""
PLACES = WITH_REGIONS | dict.fromkeys(
    ["world/aargau", *(f"countries/{name}" for name in COUNTRIES.split())]
)


@pytest.mark.parametrize(
    "name", [pytest.param(x, marks=pytest.mark.xdist_group(x.split("/")[-1])) for x in PLACES]
)
def test_a_real_data_set(name, subtests):
    number, baselines = list(PLACES).index(name), [Question("constant"), Question("trend")]
    with Bench(real_data(name), threads=1) as bench:
        for turn, question in enumerate(baselines, number):
            with subtests.test(question.based_on):
                obeys_every_law(bench, question, turn)
        with subtests.test("drawn"):
            for_some(3, number)(lambda data: obeys_every_law_as_drawn(bench, data))()
        if region := PLACES[name]:
            region = bench.largest_region if region == "largest" else region
            frames.a_region_alone_has_the_same_future(bench, region, baselines)
