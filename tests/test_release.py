"""What a release holds, and that nothing harms one."""

import hashlib
import os
import shutil
import subprocess
import time

import pandas as pd
import pytest
from support import CHECKOUT, COMMAND, build, cohortes

from cohortes.cli import main


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path: hashlib.sha256(path.read_bytes()).hexdigest() for path in files}


def test_every_table_and_column_is_described(what_ifs):
    undescribed = """
        select table_name from duckdb_tables() where coalesce(comment, '') = ''
        union all
        select column_name from duckdb_columns() where not internal and coalesce(comment, '') = ''
    """
    assert what_ifs.column(undescribed) == []
    assert sorted(what_ifs.column("show tables")) == sorted(what_ifs.manifest["tables"])


def test_parquet_files_hold_the_same_rows_and_match_the_manifest(what_ifs):
    file = what_ifs.folder / "parquet/indicators.parquet"
    pd.testing.assert_frame_equal(pd.read_parquet(file), what_ifs.frame("from indicators"))
    assert what_ifs.manifest["tables"]["indicators"]["sha256"] == contents(file.parent)[file]
    assert what_ifs.manifest["format_version"] == what_ifs.value(
        "select format_version from release"
    )


def test_the_database_is_in_the_format_of_duckdb_1_0(what_ifs):
    with (what_ifs.folder / "cohortes.duckdb").open("rb") as file:
        header = file.read(20)
    assert (header[8:12], int.from_bytes(header[12:], "little")) == (b"DUCK", 64)


def test_synthetic_data_is_labelled_everywhere(what_ifs):
    assert what_ifs.manifest["synthetic"] is True
    assert "synthetic" in what_ifs.output
    assert "synthetic" in what_ifs.notes("inputs")
    assert "Synthetic data" in (what_ifs.folder / "report.html").read_text()


def test_users_text_stays_text(what_ifs):
    assert "it's <b>; drop" in what_ifs.column("select scenario from indicators")
    report = (what_ifs.folder / "report.html").read_text()
    assert "&lt;script&gt;" in report
    assert "<script>" not in report


def test_query_reads_the_latest_release_and_cannot_change_it(what_ifs, capsys, monkeypatch):
    monkeypatch.chdir(what_ifs.folder.parents[1])
    assert main(["query", "select region from regions where is_finest", "--format", "csv"]) == 0
    assert capsys.readouterr().out.split() == ["region", "01", "02", "03", "04"]
    assert main(["query", "select 1234567.8::double as x", "--release", str(what_ifs.folder)]) == 0
    assert "1,234,568" in capsys.readouterr().out
    assert main(["query", "drop table regions"]) == main(["query", "select nonsense"]) == 2


def test_the_same_build_twice_gives_the_same_hashes(what_ifs, tmp_path):
    again = build(tmp_path, what_ifs.folder.parents[1] / "data", name="again")
    assert again.manifest["tables"] == what_ifs.manifest["tables"]
    assert again.manifest["inputs"] == what_ifs.manifest["inputs"]


@pytest.mark.parametrize("name", ["release", "latest", "../outside", ".hidden", "a/b", ""])
def test_a_name_is_new_and_stays_inside_the_folder(what_ifs, tiny_original, name):
    out = what_ifs.folder.parent
    assert main(["build", str(tiny_original), "--out", str(out), "--name", name]) == 2


def test_a_killed_build_leaves_releases_and_latest_untouched(what_ifs, tiny_original, tmp_path):
    out = shutil.copytree(what_ifs.folder.parent, tmp_path / "out", symlinks=True)
    before = contents(out / "release")
    with subprocess.Popen([*COMMAND, "build", tiny_original, "--out", out]) as process:
        while not list(out.glob(".*/release/parquet")):
            assert process.poll() is None
            time.sleep(0.005)
        process.kill()
    assert sorted(path.name for path in out.glob("[!.]*")) == ["latest", "release"]
    assert contents((out / "latest").resolve()) == before


def test_a_failed_test_publishes_nothing(what_ifs, tiny_original, tmp_path):
    out = shutil.copytree(what_ifs.folder.parent, tmp_path / "out", symlinks=True)
    before = contents(out / "release")
    ignored = shutil.ignore_patterns(".*", "releases", "target", "logs", "*.duckdb")
    project = shutil.copytree(CHECKOUT, tmp_path / "project", ignore=ignored)
    model = project / "models/marts/births.sql"
    model.write_text(model.read_text().replace("between 10 and 59", "between 20 and 59"))
    changed = os.environ | {"PYTHONPATH": str(project / "src"), "XDG_CACHE_HOME": str(tmp_path)}
    done = cohortes("build", tiny_original, "--out", out, env=changed)
    assert done.returncode == 1
    assert "events_match_components" in done.stderr
    assert sorted(path.name for path in out.iterdir()) == ["failed-build.log", "latest", "release"]
    assert contents((out / "latest").resolve()) == before
