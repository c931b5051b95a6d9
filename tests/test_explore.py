"""The what-if page, in a browser, and its server."""

import http.client
import json
import re
import shutil
import socket
import threading
from contextlib import contextmanager
from dataclasses import astuple
from functools import partial
from queue import Queue
from types import SimpleNamespace

import pandas as pd
import pytest
import uvicorn
from browser import figure, is_error, settled
from playwright.sync_api import expect, sync_playwright
from pytest import approx
from support import real_data, write_files

import cohortes
from cohortes.building.running import Resources
from cohortes.dbt_runs.compiling import compiled
from cohortes.exploring.answers import Answers
from cohortes.exploring.levers import levers_of, rows_of
from cohortes.exploring.scenario_files import ScenarioFiles
from cohortes.exploring.server import LARGEST_REQUEST, application
from cohortes.planning.dataset import read_dataset
from cohortes.planning.plan import Options, make_plan
from cohortes.preview.trial import replay_plan
from cohortes.release.database import DATABASE, connect
from cohortes.sample.template import write_template
from cohortes.sample.writing import write_sample

FILES = {
    "scenarios.csv": """
        scenario,based_on,description,years,regional_years
        short,constant,<b>Four</b> years,4,4
        national,constant,,4,0
    """,
    "assumptions.csv": """
        scenario,parameter,year,region,sex,origin,value
        short,total_fertility,2022,,,,1.6
    """,
}
CAUSES = {
    "total_fertility": "fertility",
    "life_expectancy": "mortality",
    "net_migration": "(migration with abroad|moves between regions)",
    "homes_built": "(migration with abroad|moves between regions)",
}
FEWER = {"parameter": "net_migration", "year": 2023, "region": "01", "value": -500, "change": "add"}


@contextmanager
def serving(answers, port=0):
    with socket.create_server(("127.0.0.1", port)) as listener:
        port = listener.getsockname()[1]
        server = uvicorn.Server(uvicorn.Config(application(answers, port), log_level="warning"))
        thread = threading.Thread(target=server.run, args=[[listener]])
        thread.start()
        try:
            yield f"127.0.0.1:{port}"
        finally:
            server.should_exit = True
            thread.join()


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    return write_files(write_sample(tmp_path_factory.mktemp("explored"), regions=2), FILES)


@pytest.fixture(scope="module")
def answers(data):
    with cohortes.Session(data) as session:
        yield Answers(session)


@pytest.fixture(scope="module")
def host(answers):
    with serving(answers) as address:
        yield address


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def visit(browser):
    """Opens a tab. No tab may raise an error, though a request may fail."""
    troubles, excused = [], ["Failed to load resource"]

    def opened(host, address="scenario=short&region=01"):
        page = context.new_page()
        page.on("pageerror", lambda error: troubles.append(error.stack))
        page.on("console", lambda line: is_error(line, excused) and troubles.append(line.text))
        page.goto(f"http://{host}/#{address}")
        return page

    with browser.new_context() as context:
        yield opened
    assert troubles == []


def population(page):
    return int(figure(page, "population").replace(",", ""))


def assert_levers_move_the_population(page, levers):
    assert settled(page).locator("#levers input:visible").count() == len(levers)
    unchanged = population(page)
    for lever in levers:
        expect(page.locator(f"#lever-{lever} output")).to_have_text("No change")
        for end, sign in (("max", 1), ("min", -1)):
            page.locator(f"#{lever}").fill(page.get_attribute(f"#{lever}", end))
            assert settled(page).inner_text("#error") == ""
            assert sign * (population(page) - unchanged) > 0, (lever, end)
            assert re.search(f"comes from {CAUSES[lever]}", page.inner_text("#lede"))
        page.locator(f"#{lever}").fill("0")
    assert population(page) == unchanged


@pytest.mark.study
def test_each_lever_moves_a_region_its_way(host, visit):
    assert_levers_move_the_population(visit(host), [*CAUSES])


@pytest.mark.study
def test_each_lever_moves_the_sample_its_way(visit, tiny_original):
    with cohortes.Session(tiny_original) as session, serving(Answers(session)) as host:
        assert_levers_move_the_population(visit(host, ""), [*CAUSES])


@pytest.mark.study
def test_each_lever_moves_iceland_its_way(visit):
    """It has no households, and so no lever of homes."""
    with cohortes.Session(real_data("world/iceland")) as session, serving(Answers(session)) as host:
        assert_levers_move_the_population(visit(host, ""), [*CAUSES][:3])


def test_the_address_keeps_the_choices_and_the_files_give_the_figure(host, visit, data, tmp_path):
    page = visit(host)
    unchanged = population(page)
    assert page.inner_text("#description") == "<b>Four</b> years"
    page.select_option("#total_fertility_year", "2021")
    page.locator("#total_fertility").fill("0.5")
    changed = population(page)
    # The scenario's own level, on top of which the change comes, is of the root.
    assert page.inner_text("#figures div:has(#figure-total_fertility) small").startswith("+0.50 ")
    assert page.locator("#path-total_fertility .scatterlayer .trace").count() == 3
    page.reload()
    assert (population(page), page.input_value("#total_fertility_year")) == (changed, "2021")
    page.go_back()
    expect(page.locator("#total_fertility")).to_have_value("0")
    assert population(page) == unchanged < changed
    page.go_forward()
    expect(page.locator("#total_fertility")).to_have_value("0.5")

    copy = shutil.copytree(data, tmp_path / "data")
    for button in settled(page).locator("#files button").all():
        with page.expect_download() as download:
            button.click()
        download.value.save_as(copy / download.value.suggested_filename)
    plan = make_plan(read_dataset(copy), Options(["what_if"]))
    nodes = compiled().needed_for(["indicators"])
    replay_plan(plan, tmp_path, Resources(threads=1, reuses=False), nodes)
    with connect(tmp_path / DATABASE) as database:
        sql = "select population from indicators where region = '01' and year = 2024"
        assert database.execute(sql).fetchall() == [(approx(changed, abs=0.5),)]


def test_an_address_beyond_the_controls_is_brought_within_them(host, visit):
    page = visit(host, "scenario=short&region=01&year=2999&net_migration=-1e9&total_fertility=x")
    fewest = settled(page).get_attribute("#net_migration", "min")
    assert "&year=2024&" in page.url
    assert f"&net_migration={fewest}&net_migration_year=2023" in page.url
    gap = page.inner_text("#figures div:has(#figure-net_migration) small")
    assert gap == f"{int(fewest):,} on the scenario"


def assert_no_figure(page, trouble):
    expect(page.locator("#error")).to_contain_text(trouble)
    assert page.inner_text("#lede") == ""
    assert page.locator(".plot:visible, #figures:visible, #files:visible").count() == 0


def test_no_figure_outlives_its_controls(answers, visit):
    with serving(answers) as host:
        page, second_tab = visit(host), visit(host, "scenario=short&region=02")
        assert population(page) != population(second_tab)

        page.evaluate("byId('life_expectancy').dispatchEvent(new Event('input'))")
        assert page.locator("#figures:visible").count() == 0
        page.select_option("#scenario", "national")
        assert_no_figure(page, "does not project this region")

        page.select_option("#scenario", "short")
        page.click("#language")
        settled(page)
        # No lever goes that far, so the request is changed on its way.
        page.route("**/what-if", with_fertility_below_zero, times=1)
        page.locator("#total_fertility").fill("-0.1")
        assert_no_figure(page, "Estos cambios no pueden cumplirse")
    page.click("#reset")
    assert_no_figure(page, "ya no está en marcha")
    with serving(answers, int(host.split(":")[1])):
        page.click("#retry")
        expect(page.locator("#figures")).to_be_visible()


def with_fertility_below_zero(route):
    route.continue_(post_data=route.request.post_data.replace("-0.1", "-9.0"))


def posted(host, body, **headers):
    connection = http.client.HTTPConnection(host, timeout=120)
    connection.request("POST", "/what-if", json.dumps(body), {"Origin": f"http://{host}"} | headers)
    return connection


def test_the_server_answers_only_what_ifs_from_its_own_page(host):
    asked = {"based_on": "short", "region": "01", "year": 2022, "assumptions": []}
    for status, body, headers in (
        (403, asked, {"Origin": "http://example.org"}),
        (403, asked, {"Host": "example.org", "Origin": "http://example.org"}),
        (413, asked, {"Content-Length": str(LARGEST_REQUEST + 1)}),
        (422, asked | {"sql": "select 1"}, {}),
        (422, asked | {"based_on": "../data"}, {}),
        (422, asked | {"year": 10**30}, {}),
        (422, asked | {"assumptions": [FEWER | {"value": [1]}]}, {}),
        (200, asked, {}),
    ):
        assert posted(host, body, **headers).getresponse().status == status


def test_every_tab_is_answered_and_a_request_that_was_given_up_is_not(answers):
    asked, may_go_on = Queue(), threading.Event()

    def compare(question):
        asked.put(question)
        may_go_on.wait()

    def wait_for_the_server(host):
        connection = http.client.HTTPConnection(host)
        connection.request("GET", "/about")
        connection.getresponse()

    with serving(SimpleNamespace(about=answers.about, levers=None, compare=compare)) as host:
        first = posted(host, "first")
        assert asked.get(timeout=60) == "first"
        given_up, second, third = (posted(host, name) for name in ("given up", "second", "third"))
        wait_for_the_server(host)
        given_up.close()
        wait_for_the_server(host)
        may_go_on.set()
        assert [each.getresponse().status for each in (first, second, third)] == [200] * 3
    assert sorted(asked.queue) == ["second", "third"]


def test_a_levers_ends_follow_the_scenario():
    """Over 100 years, half of the smallest population is 0.5% of it a year."""
    future = pd.DataFrame({"year": range(2020, 2121), "population": 90_000.0}).assign(
        total_fertility=0.9, net_migration=10.0, households=40_000.0, homes_built=75.5
    )
    future.loc[100, ["population", "net_migration", "homes_built"]] = 24_600, None, None
    assert [astuple(lever) for lever in levers_of(future)] == [
        ("total_fertility", -0.45, 1, 0.01, 2119),
        ("life_expectancy", -5, 5, 0.1, 2119),
        ("net_migration", -120, 120, 10, 2119),
        ("homes_built", -70, 200, 10, 2119),
    ]
    assert len(levers_of(future.assign(homes_built=None))) == 3
    assert levers_of(future.assign(population=0.0)) == []


def test_no_year_builds_fewer_than_no_homes():
    future = pd.DataFrame({"year": range(2020, 2025), "homes_built": [90, 70, 30.5, -10, None]})
    fewer = FEWER | {"parameter": "homes_built", "year": 2021, "value": -60}
    rows = [(row["year"], row["value"]) for row in rows_of(fewer, future)]
    assert rows == [(2020, -30), (2021, -60), (2022, -30), (2023, 0)]
    assert rows_of(fewer, future[:2]) == [fewer]
    assert rows_of(fewer | {"value": 60}, future) == [fewer | {"value": 60}]


def with_what_if(data):
    files = ScenarioFiles(read_dataset(data))
    for file in files.with_what_if("constant", [FEWER]):
        if file["replaces"]:
            (data / file["replaces"]).unlink()
        (data / file["name"]).write_text(file["text"], "utf-8")
    book = read_dataset(data).book
    return {
        (each.scenario, each.parameter.parameter, each.region, each.sex, each.value, each.change)
        for each in book.assumptions
        if not book.scenarios[each.scenario].is_built_in
    }


def test_the_files_of_init_keep_their_rows_and_comments_through_two_what_ifs(tmp_path, monkeypatch):
    monkeypatch.setattr("cohortes.sample.template.write_sample", partial(write_sample, regions=2))
    write_template(tmp_path)
    with_what_if(tmp_path)
    assert with_what_if(tmp_path) == {
        ("more_children", "total_fertility", "", "all", 1.6, ""),
        ("what_if", "net_migration", "01", "all", -500, "add"),
        ("what_if_2", "net_migration", "01", "all", -500, "add"),
    }
    assert (tmp_path / "scenarios.csv").read_text("utf-8").startswith("# Your own scenarios.")


@pytest.mark.parametrize("name", ["assumptions.csv", "assumptions.xlsx"])
def test_files_in_another_language_or_format_keep_their_meaning(tiny, name):
    write_files(tiny, {"scenarios.csv": "Escenario;Descripción\nalto;Más hijos, y más llegadas"})
    rows = pd.DataFrame({"Parámetro": ["total_fertility", "immigration"], "Valor": [1.625, 2500.5]})
    rows = rows.assign(Escenario="alto", Año=2030, Sexo=["", "Mujeres"])
    if name.endswith("csv"):
        rows.to_csv(tiny / name, sep=";", decimal=",", index=False, encoding="cp1252")
    else:
        rows.to_excel(tiny / name, index=False)
    assert with_what_if(tiny) == {
        ("alto", "total_fertility", "", "all", 1.625, ""),
        ("alto", "immigration", "", "female", 2500.5, ""),
        ("what_if", "net_migration", "01", "all", -500, "add"),
    }
    assert read_dataset(tiny).book.scenarios["alto"].description == "Más hijos, y más llegadas"
