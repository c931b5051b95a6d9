from cohortes.demography.reference import thresholds_by_name
from cohortes.diagnostics.notes import Doubt
from cohortes.python_models.grid import Grid
from cohortes.python_models.ranked_warnings import group_and_rank, within_windows


def model(dbt, session):
    thresholds = thresholds_by_name(dbt.ref("cohortes", "threshold_values").to_arrow_table())
    grid = Grid.read(
        dbt.ref("cohortes", "stg_build").to_arrow_table(),
        dbt.ref("cohortes", "stg_regions").to_arrow_table(),
    )
    rows = dbt.ref("cohortes", "doubts").to_arrow_table().to_pylist()
    assumptions = dbt.ref("cohortes", "stg_assumptions").to_arrow_table()
    breaks = dbt.ref("cohortes", "input_breaks").to_arrow_table()
    doubts = [Doubt(**row) for row in rows]
    doubts = within_windows(doubts, assumptions, breaks, grid.base_year, thresholds)
    people = dbt.ref("cohortes", "base_population").aggregate("region, fsum(population)").fetchall()
    return group_and_rank(doubts, grid.tree, dict(people), grid.base_year, thresholds)
