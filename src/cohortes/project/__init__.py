"""Where the dbt project is: inside the wheel, or at the top of a checkout."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]
PROJECT = PACKAGE / "dbt" if (PACKAGE / "dbt/dbt_project.yml").exists() else PACKAGE.parents[1]
SEEDS = PROJECT / "seeds"
