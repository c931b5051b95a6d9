"""The schema `bi`, and `publish` against a real PostgreSQL on loopback."""

import os
import shutil
import subprocess
import time

import pandas as pd
import psycopg
import pytest
from postgres_server import running
from pytest import approx
from support import COMMAND, build, cohortes, output_of, rewrite

PASSWORD = "s3cret-word"


@pytest.fixture(scope="module")
def url():
    with running(PASSWORD) as address:
        yield address


@pytest.fixture(scope="module")
def releases(tiny_original, tmp_path_factory):
    folder = tmp_path_factory.mktemp("publish")
    data = shutil.copytree(tiny_original, folder / "data")
    rewrite(data / "regions.csv", lambda rows: rows.replace("Region 04", 'O\'Ñ "%s",\\.'))
    return [
        build(folder, data, f"--scenario={name}", "--detail=summary", name=name)
        for name in ("constant", "no_migration")
    ]


def ask(url, sql):
    with psycopg.connect(url, autocommit=True) as server:
        cursor = server.execute(sql)
        return cursor.fetchall() if cursor.description else None


def publishing(url, release, schema):
    return ["publish", url, "--release", release.folder, "--schema", schema]


def whole_release(url, schema):
    tables = f"{schema}.published_release, {schema}.indicators, {schema}.scenarios"
    named = "name, indicators.scenario, scenarios.scenario"
    where = "indicators.scenario <> 'observed' and scenarios.scenario <> 'observed'"
    ((name, *others),) = ask(
        url,
        f"select distinct {named} from {tables} where {where}",
    )
    assert others == [name, name]
    return name


def test_a_plain_sum_in_bi_is_the_roots_total_in_every_copy(releases, tmp_path):
    release = releases[0]
    rows = pd.read_parquet(release.folder / "parquet/bi/population.parquet")
    for year in (2030, 2060):
        total = release.indicator("population", "constant", "ROOT", year)
        assert release.value(
            "select sum(population) from bi.population where year = ?", year
        ) == approx(total)
        assert rows[rows["year"] == year]["population"].sum() == approx(total)
    assert rows.groupby("age_group")["age_from"].min().is_monotonic_increasing
    assert set(rows[rows["region"] == "01"]["level_1_name"]) == {"Region G1"}
    uncommented = (
        "select count(*) from duckdb_columns() where schema_name = 'bi' and comment is null"
    )
    assert release.value(uncommented) == 0
    for name in ("flows.csv", "flows.xlsx"):
        output_of(
            "export", "--release", release.folder, "--table=bi.flows", "--out", tmp_path / name
        )
    assert pd.read_csv(tmp_path / "flows.csv")["date"].iloc[0] == "2020-01-01"


def test_a_release_arrives_whole_with_its_keys_comments_and_views(url, releases):
    release, schema = releases[0], 'it\'s "50%"'
    output_of(*publishing(url, release, schema))
    name = '"it\'s ""50%""'
    for table in ("regions", "indicators"):
        ours = release.frame(f"from {table} order by all")
        theirs = pd.DataFrame(ask(url, f'select * from {name}".{table}'), columns=ours.columns)
        theirs = theirs.sort_values(list(ours.columns[:3]), ignore_index=True)
        pd.testing.assert_frame_equal(
            *(rows.astype(object).where(rows.notna(), None) for rows in (theirs, ours)),
            check_dtype=False,
            check_exact=True,
        )
    for view, count in (
        ("population", "population"),
        ("flows", "births"),
        ("households", "households"),
    ):
        query = f"select sum({count}) from {{}}.{view} where year in (2030, 2060)"
        assert ask(url, query.format(f'{name}_bi"'))[0][0] == approx(
            release.value(query.format("bi"))
        )
    keyed = "select count(*) from pg_constraint where contype = 'p' and conname = 'indicators_pkey'"
    assert ask(url, keyed)[0][0] >= 1
    assert ask(url, "select 1 from pg_description where description like 'Filter on one%'")


def test_grants_and_users_views_survive_and_what_is_in_the_way_is_named(url, releases):
    output_of(*publishing(url, releases[0], "team"))
    ask(url, "create role reader; grant select on team.indicators, team_bi.flows to reader")
    ask(url, "create view team.mine as select scenario from team.indicators")
    output_of(*publishing(url, releases[1], "team"))
    assert ask(url, "select max(scenario) from team.mine where scenario < 'o'") == [
        ("no_migration",)
    ]
    ask(url, "alter table team.indicators add extra integer")
    refused = cohortes(*publishing(url, releases[0], "team"))
    assert (refused.returncode, "mine" in refused.stderr) == (2, True)
    assert whole_release(url, "team") == "no_migration"
    ask(url, "drop view team.mine")
    output_of(*publishing(url, releases[0], "team"))
    for name in ("team.indicators", "team_bi.flows"):
        assert ask(url, f"select has_table_privilege('reader', '{name}', 'select')") == [(True,)]
    ask(url, "create schema taken; create table taken.regions as select 1 as mine")
    assert (
        "was not published by cohortes" in cohortes(*publishing(url, releases[0], "taken")).stderr
    )


def test_a_killed_publish_and_two_at_once_leave_one_whole_release(url, releases):
    output_of(*publishing(url, releases[0], "busy"))
    commands = [[*COMMAND, *publishing(url, release, "busy")] for release in releases]
    with psycopg.connect(url) as blocker:
        # The last step waits for this lock, so the kill comes with every table loaded.
        blocker.execute("select 1 from busy.published_release for update")
        with subprocess.Popen(commands[1]) as process:
            while not ask(url, "select 1 from pg_locks where not granted"):
                assert process.poll() is None
                time.sleep(0.05)
            assert whole_release(url, "busy") == "constant"
            process.kill()
    assert whole_release(url, "busy") == "constant"
    assert [process.wait() for process in [subprocess.Popen(c) for c in commands]] == [0, 0]
    assert whole_release(url, "busy") in ("constant", "no_migration")


def test_a_password_comes_from_the_environment_and_is_never_shown(url, releases):
    bare = publishing(url.replace(f":{PASSWORD}", ""), releases[0], "quiet")
    assert cohortes(*bare, env=os.environ | {"PGPASSWORD": PASSWORD}).returncode == 0
    for wrong in ("hidden1", "hidden@1", "hidden/1", "hidden%zz"):
        result = cohortes(*publishing(url.replace(PASSWORD, wrong), releases[0], "quiet"))
        assert result.returncode != 0
        assert "hidden" not in result.stdout + result.stderr
