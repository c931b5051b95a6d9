"""report.html: the headline results, assumptions and notes on one self-contained page."""

from collections.abc import Iterable, Sequence
from html import escape
from pathlib import Path

from cohortes.release.database import DATABASE, connect
from cohortes.release.summary import HEADER, headline_rows

_STYLE = """
body { font: 16px/1.5 system-ui, sans-serif; max-width: 60rem; margin: 2rem auto; padding: 0 1rem }
table { border-collapse: collapse } th, td { padding: .2rem 1rem .2rem 0; text-align: left }
th { border-bottom: 1px solid } td { vertical-align: top; font-variant-numeric: tabular-nums }
.banner { background: #fde68a; padding: .5rem 1rem }
"""
_SECTIONS = {
    "Scenarios": "select scenario, description from scenarios order by all",
    "Assumptions": """
        select distinct stated_by as scenario, parameter, region, sex, origin, year, value
        from assumptions where stated_by is not null order by all
    """,
    "Notes": "select scenario, topic, kind, note from notes order by all",
}


def write_report(folder: Path) -> None:
    body = ["<h2>Results</h2>", _table(HEADER, headline_rows(folder / DATABASE))]
    with connect(folder / DATABASE) as database:
        about = "select dataset, base_year, is_synthetic, credit from release"
        [(dataset, base_year, is_synthetic, credit)] = database.execute(about).fetchall()
        for heading, query in _SECTIONS.items():
            if rows := (result := database.sql(query)).fetchall():
                body += [f"<h2>{heading}</h2>", _table(result.columns, rows)]
    title = escape(f"{dataset}: projections from {base_year}")
    banner = '<p class="banner">Synthetic data: these figures describe no real population.</p>'
    page = [
        '<!doctype html><html lang="en"><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width">',
        f"<title>{title}</title><style>{_STYLE}</style><h1>{title}</h1>",
        banner * is_synthetic,
        *body,
        f"<p>{escape(credit)}</p></html>",
    ]
    (folder / "report.html").write_text("\n".join(page), encoding="utf-8")


def _table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    def row(tag: str, cells: Sequence[object]) -> str:
        texts = ("" if cell is None else escape(str(cell)) for cell in cells)
        return "<tr>" + "".join(f"<{tag}>{text}</{tag}>" for text in texts) + "</tr>"

    return "\n".join(["<table>", row("th", header), *(row("td", r) for r in rows), "</table>"])
