"""Outside the checkout, and with dbt alone."""

import os
import subprocess
import sys
from pathlib import Path

import duckdb
import pytest
from support import CHECKOUT, Release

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


def wheel(folder):
    run(sys.executable, "-m", "build", "--outdir", folder, CHECKOUT)
    return next(folder.glob("*.whl"))


def git_url(_):
    if not (CHECKOUT / ".git").exists():
        pytest.skip("this copy of the project is not a git repository")
    return f"git+{CHECKOUT.as_uri()}"


@pytest.mark.parametrize("source", [wheel, git_url])
def test_an_installed_copy_builds_offline_and_stays_unchanged(source, tiny_original, tmp_path):
    site, elsewhere = tmp_path / "site", tmp_path / "elsewhere"
    run(sys.executable, "-m", "pip", "install", "--no-deps", "--target", site, source(tmp_path))
    (site / "sitecustomize.py").write_text(OFFLINE)
    elsewhere.mkdir()
    variables = {"PYTHONPATH": str(site), "XDG_CACHE_HOME": str(tmp_path / "cache")}
    options = {"cwd": elsewhere, "env": os.environ | variables}
    where = "from cohortes.project import PROJECT; print(PROJECT)"
    assert run(sys.executable, "-c", where, **options).strip() == str(site / "cohortes/dbt")
    before = {path: path.stat().st_mtime_ns for path in site.rglob("*")}
    run(site / "bin/cohortes", "build", tiny_original, "--scenario", "constant", **options)
    assert {path: path.stat().st_mtime_ns for path in site.rglob("*")} == before
    assert [path.name for path in elsewhere.iterdir()] == ["releases"]
    assert Release(elsewhere / "releases/latest").value("select max(year) from indicators") == 2070


def test_plain_dbt_build_projects_the_sample(tmp_path):
    folders = ["--project-dir", CHECKOUT, "--profiles-dir", CHECKOUT]
    folders += ["--target-path", tmp_path / "target", "--log-path", tmp_path / "logs"]
    run(Path(sys.executable).with_name("dbt"), "build", *folders, cwd=tmp_path)
    with duckdb.connect(tmp_path / "cohortes.duckdb") as database:
        query = """
            select count(*), sum(population), bool_and(is_synthetic)
            from indicators join regions using (region) cross join release
            where scenario = 'observed' and year = 2020 and is_finest
        """
        assert database.execute(query).fetchone() == (52, pytest.approx(47.3e6, rel=0.01), True)
