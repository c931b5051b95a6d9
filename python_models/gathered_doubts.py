from cohortes.doubts import group_and_rank, within_windows
from cohortes.notes import Doubt
from cohortes.relations.grid import Grid


def model(dbt, session):
    grid = Grid.read(dbt.ref("stg_build").to_arrow_table(), dbt.ref("stg_regions").to_arrow_table())
    rows = dbt.ref("doubts").to_arrow_table().to_pylist()
    assumptions = dbt.ref("stg_assumptions").to_arrow_table()
    breaks = dbt.ref("stg_breaks").to_arrow_table()
    doubts = within_windows([Doubt(**row) for row in rows], assumptions, breaks, grid.base_year)
    people = dbt.ref("base_population").aggregate("region, fsum(population)").fetchall()
    return group_and_rank(doubts, grid.tree, dict(people), grid.base_year)
