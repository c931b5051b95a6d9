"""The manual's examples are valid, and its links lead somewhere."""

import re

import pytest
from support import CHECKOUT, write_files

import cohortes

PAGES = sorted([CHECKOUT / "README.md", *(CHECKOUT / "docs").rglob("*.md")])
_EXAMPLE = re.compile(r"```csv\n(scenario,.*?)```", re.DOTALL)
WITH_SCENARIOS = [
    page
    for page in (CHECKOUT / "docs/methods").glob("*.md")
    if "scenario,based_on" in page.read_text("utf-8").split("\n## ")[0]
]


@pytest.mark.parametrize("page", sorted(WITH_SCENARIOS), ids=lambda page: page.stem)
def test_a_methods_opening_example_is_a_valid_scenario(page, tiny):
    tables = _EXAMPLE.findall(page.read_text("utf-8").split("\n## ")[0])
    files = dict(zip(["scenarios.csv", "assumptions.csv"], tables, strict=False))
    (tiny / "assumptions.csv").unlink(missing_ok=True)
    write_files(tiny, files)
    name = tables[0].splitlines()[1].split(",")[0]
    assert cohortes.check(tiny, scenarios=[name]).scenarios == [name]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_to_a_file_and_a_heading():
    broken = []
    for page in PAGES:
        for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
            target = page.parent / path if path else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                broken.append((page.name, path, anchor))
    assert broken == []
