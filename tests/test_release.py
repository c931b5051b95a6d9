"""What a release holds, and that nothing harms one."""

import hashlib
import os
import resource
import shutil
import subprocess
import time
from functools import partial
from pathlib import Path

import pandas as pd
import pytest
import yaml
from support import CHECKOUT, COMMAND, cohortes, write_files

from cohortes.cli import main
from cohortes.diagnostics.faults import InputError
from cohortes.release import shelf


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


def test_every_model_is_described():
    files = [
        path for folder in ("models", "python_models") for path in (CHECKOUT / folder).rglob("*")
    ]
    models = [
        m
        for p in files
        if p.suffix == ".yml"
        for m in yaml.safe_load(p.read_text()).get("models", [])
    ]
    described = {model["name"] for model in models if model["description"]}
    assert described == {path.stem for path in files if path.suffix in (".sql", ".py")}


def test_the_marts_form_a_star(what_ifs):
    keys = what_ifs.frame("""
        select table_name, column_name from duckdb_columns()
        where column_name similar to 'scenario|.*region' and schema_name = 'main' and not internal
    """)
    assert len(keys) > 50
    for table, column in keys.to_numpy():
        key = column.split("_")[-1]
        strangers = f"select {column} from {table} except select {key} from {key}s"
        assert what_ifs.column(strangers) == []


def test_query_reads_the_latest_release_and_cannot_change_it(what_ifs, capsys, monkeypatch):
    monkeypatch.chdir(what_ifs.folder.parents[1])
    assert main(["query", "select region from regions where is_finest", "--format", "csv"]) == 0
    assert capsys.readouterr().out.split() == ["region", "01", "02", "03", "04"]
    assert main(["query", "select 1234567.8::double as x", "--release", str(what_ifs.folder)]) == 0
    assert "1,234,568" in capsys.readouterr().out
    assert main(["query", "drop table regions"]) == main(["query", "select nonsense"]) == 2


def test_the_same_build_twice_gives_the_same_hashes(what_ifs, what_ifs_again):
    again = what_ifs_again
    assert again.manifest["tables"] == what_ifs.manifest["tables"]
    assert again.manifest["inputs"] == what_ifs.manifest["inputs"]


@pytest.mark.parametrize("name", ["release", "latest", "../outside", ".hidden", "a/b", ""])
def test_a_name_is_new_and_stays_inside_the_folder(what_ifs, tiny_original, name):
    out = what_ifs.folder.parent
    assert main(["build", str(tiny_original), "--out", str(out), "--name", name]) == 2


def test_a_killed_build_or_a_full_disk_leaves_latest_whole_and_is_cleared_up(what_ifs, tmp_path):
    out = shutil.copytree(what_ifs.folder.parent, tmp_path / "out", symlinks=True)
    data = what_ifs.folder.parents[1] / "data"
    command = [*COMMAND, "build", data, "--scenario=short", "--out", out]

    def left():
        assert main(["verify", str(out / "latest")]) == 0
        assert (out / "latest").resolve().name == "release"
        return {path for path in out.glob(".*") if path.is_dir()}

    for stage in ("work", "work/cohortes.duckdb", "release/dbt.log"):
        earlier = left()
        with subprocess.Popen(command) as process:
            while not any((folder / stage).exists() for folder in set(out.glob(".*")) - earlier):
                assert process.poll() is None
                time.sleep(0.005)
            process.kill()
        assert len(left() - earlier) == len(left()) == 1
    # A limit on the size of files stands for a full disk: the write fails in the same place.
    full = partial(resource.setrlimit, resource.RLIMIT_FSIZE, (3_000_000, 3_000_000))
    done = subprocess.run(command, preexec_fn=full, capture_output=True, text=True, check=False)
    assert (done.returncode, "Traceback" in done.stderr) == (1, False)
    assert "File too large" in done.stderr
    assert left() == set(out.glob(".*")) == set()


def test_a_failed_test_publishes_nothing(what_ifs, tiny_original, tmp_path):
    out = shutil.copytree(what_ifs.folder.parent, tmp_path / "out", symlinks=True)
    before = contents(out / "release")
    ignored = shutil.ignore_patterns(".*", "releases", "target", "logs", "*.duckdb")
    project = shutil.copytree(CHECKOUT, tmp_path / "project", ignore=ignored)
    model = project / "models/marts/births.sql"
    model.write_text(model.read_text().replace("between 10 and 59", "between 20 and 59"))
    changed = os.environ | {"PYTHONPATH": str(project / "src"), "XDG_CACHE_HOME": str(tmp_path)}
    done = cohortes("build", tiny_original, "--scenario=no_migration", "--out", out, env=changed)
    assert done.returncode == 1
    assert "events_match_components" in done.stderr
    assert sorted(path.name for path in out.iterdir()) == ["failed-build.log", "latest", "release"]
    assert contents((out / "latest").resolve()) == before


def test_releases_are_shelved_where_links_and_names_are_as_on_windows(tmp_path, monkeypatch):
    def refused(*_, **__):
        raise OSError("a required privilege is not held")

    monkeypatch.setattr(Path, "symlink_to", refused)
    for name in ("año 1", "año 2"):
        folder = write_files(tmp_path / "scratch/release", {"manifest.json": "{}"})
        shelf.shelve(folder, tmp_path, name, "data", lambda _: None)
    assert shelf.find_release(tmp_path) == tmp_path / "año 2"
    monkeypatch.setattr(shelf.sys, "platform", "win32")
    with pytest.raises(InputError, match="cannot name a release"):
        shelf.check_name(tmp_path, "nul")
