from cohortes.relations.grid import Grid
from cohortes.relations.intervals import simulated


def model(dbt, session):
    grid = Grid.read(dbt.ref("stg_build").to_arrow_table(), dbt.ref("stg_regions").to_arrow_table())
    resources = dbt.source("inputs", "resources")
    return simulated(
        grid,
        dbt.ref("stg_scenarios").order("scenario").to_arrow_table(),
        dbt.ref("simulated_cells"),
        dbt.ref("past_levels").to_arrow_table(),
        threads=resources.to_arrow_table()["threads"][0].as_py(),
    )
