from cohortes.demography.reference import Reference
from cohortes.python_models.grid import Grid
from cohortes.python_models.projection import project_scenarios
from cohortes.python_models.runs import Engine


def model(dbt, session):
    dbt.config(materialized="in_parts")
    grid = Grid.read(
        dbt.ref("cohortes", "stg_build").to_arrow_table(),
        dbt.ref("cohortes", "stg_regions").to_arrow_table(),
    )
    assumed = {
        "fertility": dbt.ref("cohortes", "assumed_fertility"),
        "newborns": dbt.ref("cohortes", "assumed_newborns"),
        "mortality": dbt.ref("cohortes", "assumed_mortality"),
        "immigration": dbt.ref("cohortes", "assumed_immigration"),
        "emigration": dbt.ref("cohortes", "assumed_emigration"),
        "moves": dbt.ref("cohortes", "assumed_moves"),
        "destinations": dbt.ref("cohortes", "assumed_destinations"),
        "arrivals": dbt.ref("cohortes", "assumed_arrivals"),
        "naturalisation": dbt.ref("cohortes", "assumed_naturalisation"),
        "net": dbt.ref("cohortes", "assumed_net_migration"),
        "recent": dbt.ref("cohortes", "recent_migration"),
        "capacity": dbt.ref("cohortes", "capacity_per_person"),
        "supplied": dbt.ref("cohortes", "supplied_counts"),
        "flows": dbt.ref("cohortes", "supplied_paths").order("file, year, line"),
        "targets": dbt.ref("cohortes", "engine_targets").order("parameter, region, sex, origin"),
        "changes": dbt.ref("cohortes", "engine_changes").order("parameter, region, sex, origin"),
    }
    reference = Reference.read(
        dbt.ref("cohortes", "standard_schedules").to_arrow_table(),
        dbt.ref("cohortes", "threshold_values").to_arrow_table(),
    )
    return project_scenarios(
        Engine(grid, assumed, reference),
        dbt.ref("cohortes", "stg_scenarios").order("scenario").to_arrow_table(),
        dbt.ref("cohortes", "base_population").to_arrow_table(),
    )
