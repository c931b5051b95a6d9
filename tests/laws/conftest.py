import pytest
from bench import Bench
from furnished import furnished


@pytest.fixture(scope="module")
def bench(tiny_original, tmp_path_factory):
    with Bench(furnished(tiny_original, tmp_path_factory.mktemp("laws") / "data")) as bench:
        yield bench
