"""Where the dbt project is: inside the wheel, or at the top of a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
PROJECT = _PACKAGE / "dbt" if (_PACKAGE / "dbt/dbt_project.yml").exists() else _PACKAGE.parents[1]
SEEDS = PROJECT / "seeds"
