from cohortes.doubts import gathered
from cohortes.notes import Doubt
from cohortes.relations.grid import Grid


def model(dbt, session):
    grid = Grid.read(dbt.ref("stg_build").to_arrow_table(), dbt.ref("stg_regions").to_arrow_table())
    doubts = [Doubt(**row) for row in dbt.ref("doubts").to_arrow_table().to_pylist()]
    people = dbt.ref("base_population").aggregate("region, fsum(population)").fetchall()
    return gathered(doubts, grid.tree, dict(people))
