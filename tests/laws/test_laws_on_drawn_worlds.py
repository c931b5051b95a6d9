"""The laws on generated data sets, each of its own size, grain and oddities."""

import pytest
from bench import Bench
from laws import obeys_every_law_as_drawn
from offices import publish
from questions import for_some

pytestmark = pytest.mark.study


@pytest.mark.parametrize("number", range(10, 18))
def test_drawn_what_ifs(tmp_path, number):
    if publish(number, tmp_path / "data").is_in_thousands:
        pytest.skip("this world has a wrong unit, and is refused")
    with Bench(tmp_path / "data", threads=1) as bench:
        for_some(3, number)(lambda data: obeys_every_law_as_drawn(bench, data))()
