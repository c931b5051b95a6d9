from cohortes.demography.reference import Standards
from cohortes.python_models.grid import Grid
from cohortes.python_models.intervals import simulate_quantiles


def model(dbt, session):
    grid = Grid.read(
        dbt.ref("cohortes", "stg_build").to_arrow_table(),
        dbt.ref("cohortes", "stg_regions").to_arrow_table(),
    )
    resources = dbt.ref("cohortes", "stg_resources")
    return simulate_quantiles(
        grid,
        dbt.ref("cohortes", "stg_scenarios").order("scenario").to_arrow_table(),
        dbt.ref("cohortes", "simulated_cells"),
        dbt.ref("cohortes", "past_levels").to_arrow_table(),
        Standards.read(dbt.ref("cohortes", "standard_schedules").to_arrow_table()),
        threads=resources.to_arrow_table()["threads"][0].as_py(),
    )
