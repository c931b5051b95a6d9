"""Put the tables that `make studies` left behind into docs/validation.md."""

import re
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]
TABLES, PAGE = CHECKOUT / "target/studies", CHECKOUT / "docs/validation.md"


def with_table(page: str, study: str, table: str) -> str:
    """The table of a study is the first one after its name."""
    found = re.search(rf"Study:\s+`{study}`.*?\n((?:\|[^\n]*\n)+)", page, re.DOTALL)
    if not found:
        raise LookupError(f"{PAGE.name} has no table after 'Study: `{study}`'")
    return page[: found.start(1)] + table + page[found.end(1) :]


if __name__ == "__main__":
    text = PAGE.read_text("utf-8")
    for file in sorted(TABLES.glob("*.md")):
        text = with_table(text, file.stem, file.read_text("utf-8"))
        print(f"Updated {file.stem}")
    PAGE.write_text(text, "utf-8")
