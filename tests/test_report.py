"""report.html in headless Chromium."""

import io
import re

import numpy as np
import pandas as pd
import pytest
from browser import figure, opened, settled
from playwright.sync_api import expect

from cohortes.cli import main
from cohortes.report.outlines import draw_map


def test_figures_charts_and_downloads_are_the_databases(spain):
    assert (spain.folder / "report.html").stat().st_size < 10e6
    with opened(spain.folder / "report.html", "region=28&scenario=ine_2020&year=2030") as page:
        people = spain.indicator("population", "ine_2020", "28", 2030)
        assert figure(page, "population") == f"{people:,.0f}"
        assert (
            figure(page, "aged")
            == f"{spain.indicator('share_65_plus', 'ine_2020', '28', 2030):.1%}"
        )
        bars = "#pyramid .plot", "plot => plot.data.filter(t => t.type === 'bar').flatMap(t => t.x)"
        assert np.abs(page.eval_on_selector(*bars)).sum() == pytest.approx(people, abs=20)
        cards = page.locator(".card:visible:has(.tools)").all()
        assert len(cards) == 15
        for card in cards:
            with page.expect_download() as download:
                card.locator("button").click()
            expected = spain.frame(card.locator("pre").text_content()).to_csv(index=False)
            found = pd.read_csv(download.value.path())
            pd.testing.assert_frame_equal(
                found, pd.read_csv(io.StringIO(expected)), check_dtype=False
            )
            assert card.locator(".unit").inner_text()
        assert page.locator("#map path").count() == 52
        assert page.locator("#map rect").count() == 1
        page.locator("#map path", has_text="Zaragoza").click()
        expect(page.locator("h1")).to_have_text("Zaragoza in 2030")
        expect(page.locator("option[value=ine_2020_high]")).to_be_disabled()
        expect(page.locator("#banner")).to_be_hidden()


def test_the_keyboard_chooses_and_the_address_remembers(what_ifs):
    with opened(what_ifs.folder / "report.html", "region=nowhere&year=x") as page:
        expect(settled(page).locator("#banner")).to_contain_text("Synthetic data")
        for key in ("Tab", "Enter", "Tab", "ArrowDown", "Tab", "Tab", "ArrowLeft"):
            page.keyboard.press(key)
        page.reload()
        people = what_ifs.indicator("population", "trend", "G1", 2034)
        assert figure(page, "population") == f"{people:,.0f}".replace(",", ".")
        assert page.inner_text("h1") == "Region G1 en 2034"
        assert "sintéticos" in page.inner_text("#banner")


def test_users_text_stays_text_on_a_phone(what_ifs):
    with opened(what_ifs.folder / "report.html", "region=04&scenario=it's <b>; drop", 360) as page:
        assert settled(page).inner_text("h1") == "<script> in 2026"
        assert "=1+1 </td><script>" in page.inner_text("#basis")
        assert "<script>" in page.locator("#ranking svg").first.text_content()
        assert "it's <b>; drop" in page.locator("#population .legend").text_content()
        assert len(what_ifs.frame(page.locator("#homes pre").text_content())) == 6
        assert page.evaluate("document.documentElement.scrollWidth") == 360
        expect(page.locator("#map")).to_be_hidden()


def test_far_islands_are_framed_under_the_mainland():
    def square(x, y, side):
        return [np.array([[0, 0], [0, 1], [1, 1], [1, 0]]) * side + [x + 1000, y]]

    drawing = draw_map({"a": square(0, 0, 5), "b": square(5, 0, 5), "far": square(-90, -90, 1)})
    assert drawing["frames"] == [[1, 530, 130, 130]]
    assert dict(drawing["paths"])["far"] == "M16 645 16 545 116 545 116 645Z"


@pytest.mark.parametrize("text", ["{", "[]", '{"arcs": [], "objects": {"a": {"geometries": []}}}'])
def test_boundaries_that_cannot_be_drawn_are_a_fault(tiny, capsys, text):
    (tiny / "boundaries.topojson").write_text(text)
    assert main(["check", str(tiny)]) == 2
    assert "boundaries.topojson" in capsys.readouterr().err


def test_dbts_site_describes_every_model_offline(tmp_path):
    assert main(["docs", "--out", str(tmp_path / "site.html")]) == 0
    # dbt's own page asks for icons by names that its templates have not filled in.
    address, icons = "!/model/model.cohortes.life_tables", ("getIcon", "require(")
    with opened(tmp_path / "site.html", address, excused=icons) as page:
        expect(page.get_by_text("Period life tables of every region")).to_be_visible()


def test_scenarios_and_regions_stand_side_by_side_and_a_region_prints(what_ifs):
    with opened(what_ifs.folder / "report.html", "scenario=short&year=2025") as page:
        row = settled(page).locator("#scenarios tr", has_text="fertile").locator("td")
        more, fewer = (
            what_ifs.indicator("population", s, "ROOT", 2025) for s in ("fertile", "short")
        )
        assert float(row.nth(2).inner_text().replace(",", "")) == pytest.approx(more - fewer, abs=1)
        assert float(row.nth(3).inner_text().replace(",", "")) == pytest.approx(
            more - fewer, rel=0.1
        )
        page.click("#places th button[value=name]")
        assert page.locator("#places td").first.inner_text() == "<script>"
        page.fill("#places input", "región 02")
        page.click("#places td button")
        assert "Region 02" in settled(page).inner_text("#heading")
        page.emulate_media(media="print")
        assert page.is_visible("#basis")
        assert not page.is_visible("#places")
        assert 1 <= len(re.findall(rb"/Type /Page\b", page.pdf(format="A4"))) <= 2


def test_notes_and_warnings_are_in_spanish_too(spain):
    with opened(spain.folder / "report.html", "lang=es&scenario=ine_2020") as page:
        notes = settled(page).locator("#basis .card.wide").inner_text()
        said = f"{notes} {page.inner_text('#warnings')}"
        assert "posible ruptura" in said
        assert re.findall(r".{30} (?:the|is|are|of|from) .{30}", said) == []
