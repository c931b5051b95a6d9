"""Outside the checkout, and with dbt alone."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import duckdb
import pytest
from support import CHECKOUT, Release, write_files

from cohortes.project.fingerprint import code_hash

OFFLINE = """
import os, sys

def refuse(event, arguments):
    if event in ("socket.connect", "socket.getaddrinfo"):
        os._exit(99)

sys.addaudithook(refuse)
"""


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def installed(source, folder):
    """Where it went, and how to run it from another folder."""
    site, elsewhere = folder / "site", folder / "elsewhere"
    run(sys.executable, "-m", "pip", "install", "--no-deps", "--target", site, source)
    (site / "sitecustomize.py").write_text(OFFLINE)
    elsewhere.mkdir()
    options = {"cwd": elsewhere, "env": os.environ | {"PYTHONPATH": str(site)}}
    where = "from cohortes.project import PROJECT; print(PROJECT)"
    assert run(sys.executable, "-c", where, **options).strip() == str(site / "cohortes/dbt")
    return site, options


@pytest.mark.study
def test_a_wheel_builds_offline_and_stays_unchanged(tiny_original, tmp_path):
    run(sys.executable, "-m", "build", "--outdir", tmp_path, CHECKOUT)
    site, options = installed(next(tmp_path.glob("*.whl")), tmp_path)
    before = {path: path.stat().st_mtime_ns for path in site.rglob("*")}
    mine = {"scenarios.csv": "scenario,fertility\nmine,last_year"}
    data = write_files(shutil.copytree(tiny_original, tmp_path / "data"), mine)
    models = "--models", CHECKOUT / "examples/models"
    run(site / "bin/cohortes", "build", data, "--scenario", "mine", *models, **options)
    assert {path: path.stat().st_mtime_ns for path in site.rglob("*")} == before
    assert [path.name for path in options["cwd"].iterdir()] == ["releases"]
    release = Release(options["cwd"] / "releases/latest")
    assert release.value("select max(year) from indicators") == 2070
    assert release.manifest["versions"]["code"] == code_hash()
    fertility = (
        release.indicator("total_fertility", scenario, "ROOT", year)
        for scenario, year in (("mine", 2020), ("observed", 2019))
    )
    assert next(fertility) == pytest.approx(1.1 * next(fertility), rel=0.005)
    pupils = "where scenario = 'mine' and year = 2030 and region = '01'"
    assert release.value(f"select pupils from primary_classrooms {pupils}") == pytest.approx(
        release.value(f"select sum(population) from population {pupils} and age between 6 and 11")
    )
    assert "models/primary_classrooms.sql" in release.manifest["models"]
    assert "PASS every_pupil_has_a_seat" in (release.folder / "dbt.log").read_text()
    verified = run(site / "bin/cohortes", "verify", release.folder, "--dataset", data, **options)
    assert "gives the same" in verified


def test_a_git_url_installs_the_same_code(tiny_original, tmp_path):
    if not (CHECKOUT / ".git").exists() or run("git", "status", "--short", "-uno", cwd=CHECKOUT):
        pytest.skip("this copy of the project is not all committed to git")
    site, options = installed(f"git+{CHECKOUT.as_uri()}", tmp_path)
    code = "from cohortes.project.fingerprint import code_hash; print(code_hash())"
    assert run(sys.executable, "-c", code, **options).strip() == code_hash()
    assert "No faults" in run(site / "bin/cohortes", "check", tiny_original, **options)


@pytest.mark.study
def test_plain_dbt_build_projects_the_sample(tmp_path):
    folders = ["--project-dir", CHECKOUT, "--profiles-dir", CHECKOUT]
    folders += ["--target-path", tmp_path / "target", "--log-path", tmp_path / "logs"]
    run(
        Path(sys.executable).with_name("dbt"),
        "build",
        "--selector",
        "summary",
        *folders,
        cwd=tmp_path,
    )
    with duckdb.connect(tmp_path / "cohortes.duckdb") as database:
        query = """
            select count(*), sum(population), bool_and(is_synthetic)
            from indicators join regions using (region) cross join release
            where scenario = 'observed' and year = 2020 and is_finest
        """
        assert database.execute(query).fetchone() == (52, pytest.approx(47.3e6, rel=0.01), True)
