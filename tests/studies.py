"""The checks of seeds/published/checks.csv as tests. Each study leaves its table behind."""

from functools import cache

import pytest
from compare import as_table, checks, compare
from support import real_data
from update_tables import TABLES


def published_checks(*studies):
    """A check with a cause is a known miss, and fails the suite once it is met."""
    return [
        pytest.param(
            study,
            row["check"],
            marks=pytest.mark.xfail(
                bool(row["cause"]), reason=row["cause"], strict=True, raises=MissedError
            ),
        )
        for study in studies
        for row in checks(study)
    ]


class MissedError(AssertionError):
    """So that a build that fails is never taken for a known miss."""


@cache
def _compared(release, study):
    comparisons = compare(release, real_data("published").parent, study)
    TABLES.mkdir(parents=True, exist_ok=True)
    (TABLES / f"{study}.md").write_text(as_table(comparisons.values()), "utf-8")
    return comparisons


def assert_met(release, study, check):
    comparison = _compared(release.folder, study)[check]
    if not comparison.is_met:
        raise MissedError(str(comparison))


def with_table(data, name, rows):
    """A linked data set, with one more or one other file in a table's folder."""
    folder = (data / name).parent
    others = [path for path in folder.resolve().iterdir() if path.name != (data / name).name]
    folder.unlink()
    folder.mkdir()
    for path in others:
        (folder / path.name).symlink_to(path)
    rows.to_csv(data / name, index=False)
    return data
