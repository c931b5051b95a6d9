"""Two builds at once, what the second may reuse, and how releases are compared and verified."""

import shutil
import subprocess
from dataclasses import replace

import duckdb
import pytest
from support import COMMAND, Release, build, output_of, rewrite, write_files

from cohortes.building import past_cache
from cohortes.cli import main
from cohortes.planning.dataset import read_dataset
from cohortes.planning.plan import Options, make_plan
from cohortes.project import fingerprint
from cohortes.project.cache import cache_folder
from cohortes.release.comparison import differing_rows, side_by_side

MINE = {
    "scenarios.csv": "scenario,years,regional_years\nmine,3,2",
    "assumptions.csv": "scenario,parameter,year,value\nmine,fertility_factor,2020,1",
}
MORE_BIRTHS = {"assumptions.csv": "scenario,parameter,year,value\nmine,fertility_factor,2020,1.25"}


@pytest.fixture(scope="module")
def shelf(tiny_original, tmp_path_factory):
    """Two builds at once, into one folder. The second data set has one other assumption."""
    folder = tmp_path_factory.mktemp("shelf")
    for name, files in (("a", MINE), ("b", MINE | MORE_BIRTHS)):
        write_files(shutil.copytree(tiny_original, folder / name), files)
    options = ["--scenario", "mine", "--out", folder / "out"]
    builds = [subprocess.Popen([*COMMAND, "build", folder / name, *options]) for name in "ab"]
    assert [each.wait() for each in builds] == [0, 0]
    releases = map(Release, (folder / "out").glob("sample-*"))
    factor = "select value from assumptions where parameter = 'fertility_factor'"
    return folder, *sorted(releases, key=lambda release: release.value(factor))


def test_two_builds_at_once_both_finish(shelf):
    folder, a, b = shelf
    assert {path.name for path in (folder / "out").iterdir()} == {
        "latest",
        a.folder.name,
        b.folder.name,
    }
    assert main(["verify", str(folder / "out")]) == 0


def test_diff_names_the_cause_and_the_effect(shelf, capsys):
    _, a, b = shelf
    assert main(["diff", str(a.folder), str(b.folder)]) == 0
    lines = [line.split() for line in capsys.readouterr().out.splitlines()]
    assert ["changed", "assumptions.csv"] in lines
    assert ["mine", "fertility_factor", "ROOT", "all", "all", "2020", "1", "1.25"] in lines
    (births,) = (line for line in lines if line[:2] == ["mine", "births"])
    assert float(births[-1]) == pytest.approx(25, abs=0.01)
    assert main(["diff", str(a.folder), str(a.folder)]) == 0
    assert "The results are identical" in capsys.readouterr().out


def test_verify_names_each_file_that_was_touched(shelf, tmp_path, capsys):
    release = shutil.copytree(shelf[1].folder, tmp_path / "copy")
    (release / "parquet/moves.parquet").unlink()
    with duckdb.connect(release / "cohortes.duckdb") as database:
        database.execute("delete from notes")
    assert main(["verify", str(release)]) == 1
    found = capsys.readouterr().err.splitlines()[1:]
    assert found == ["  cohortes.duckdb has changed", "  parquet/moves.parquet is missing"]
    (release / "manifest.json").write_text("{}")
    assert main(["verify", str(release)]) == 2


def test_a_build_that_reuses_the_past_is_reproduced_by_one_that_does_not(shelf):
    folder, a, b = shelf
    again = build(folder / "again", folder / "b", "--scenario", "mine")
    assert {"projection", "accounts_balance"} <= again.statuses.keys()
    assert not {"accounts", "beta_nation"} & again.statuses.keys()
    assert "gives the same" in output_of("verify", again.folder, "--dataset", folder / "b")
    with side_by_side(a.folder, b.folder) as database:
        # Those born in 2020, 2021 and 2022 are natives of either sex, in 1 + 2 + 3 years.
        assert differing_rows(database, "national_population") == 2 * 6
        assert differing_rows(database, "regions") == 0


def test_the_past_is_reused_only_while_data_options_and_code_are_the_same(
    tiny, monkeypatch, tmp_path
):
    def key(**options):
        fingerprint.code_hash.cache_clear()
        return past_cache.past_key(make_plan(read_dataset(tiny), Options(**options)))

    keys = [key()]
    write_files(tiny, MINE)
    assert key(scenarios=["mine"]) == keys[0]
    keys += [key(base_year=2019), key(region="G1")]
    keys += [past_cache.past_key(replace(make_plan(read_dataset(tiny), Options()), is_blind=True))]
    rewrite(tiny / "deaths.csv", lambda rows: rows.assign(count=rows["count"] + 1))
    keys += [key()]
    for name in ("PROJECT", "PACKAGE"):
        monkeypatch.setattr(fingerprint, name, tmp_path / name)
    for file in (
        "PROJECT/models/a/b.sql",
        "PROJECT/macros/b.sql",
        "PROJECT/seeds/b.csv",
        "PACKAGE/a/b.py",
    ):
        for text in "12":
            write_files(tmp_path, {file: text})
            keys += [key()]
    monkeypatch.setattr(fingerprint, "version", lambda _: "99")
    keys += [key()]
    fingerprint.code_hash.cache_clear()
    assert len(set(keys)) == len(keys)


def test_a_build_that_cannot_fit_is_refused_before_it_starts(tiny_original, tmp_path, capsys):
    options = ["--out", str(tmp_path / "out"), "--memory-limit", "100MB"]
    assert main(["build", str(tiny_original), *options]) == 2
    assert "and has 0.1 GB" in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == []


def test_a_build_goes_on_where_our_own_memory_limit_was_too_low(
    tiny_original, tmp_path, monkeypatch
):
    monkeypatch.setattr("cohortes.building.running.duckdb_limits", lambda *_: [2 * 10**7, 10**9])
    release = build(tmp_path, tiny_original, "--scenario=constant", "--no-cache")
    log = (release.folder / "dbt.log").read_text()
    assert "Out of Memory" in log
    assert release.statuses["accounts_balance"] == "pass"
    assert release.value("select max(year) from indicators") == 2070


def test_a_cache_that_is_damaged_in_the_middle_only_costs_time(
    tiny_original, tmp_path, monkeypatch
):
    shutil.copytree(
        cache_folder(), tmp_path / "cohortes", ignore=shutil.ignore_patterns("past-*", "draft-*")
    )
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    options = tiny_original, "--scenario=no_migration", "--detail=summary"
    first = build(tmp_path / "a", *options)
    (past,) = cache_folder().glob("past-*")
    whole = past.read_bytes()
    past.write_bytes(whole[: len(whole) // 2] + bytes(4096) + whole[len(whole) // 2 + 4096 :][::-1])
    assert build(tmp_path / "b", *options).manifest["tables"] == first.manifest["tables"]
