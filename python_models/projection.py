from cohortes.relations.grid import Grid
from cohortes.relations.projection import projected


def model(dbt, session):
    dbt.config(materialized="in_parts")
    grid = Grid.read(dbt.ref("stg_build").to_arrow_table(), dbt.ref("stg_regions").to_arrow_table())
    assumed = {
        "fertility": dbt.ref("assumed_fertility"),
        "newborns": dbt.ref("assumed_newborns"),
        "mortality": dbt.ref("assumed_mortality"),
        "immigration": dbt.ref("assumed_immigration"),
        "emigration": dbt.ref("assumed_emigration"),
        "moves": dbt.ref("assumed_moves"),
        "destinations": dbt.ref("assumed_destinations"),
        "arrivals": dbt.ref("assumed_arrivals"),
        "naturalisation": dbt.ref("assumed_naturalisation"),
        "net": dbt.ref("assumed_net_migration"),
        "recent": dbt.ref("recent_migration"),
        "capacity": dbt.ref("capacity_per_person"),
        "supplied": dbt.ref("supplied_counts"),
        "flows": dbt.ref("supplied_paths").order("file, year, line"),
        "targets": dbt.ref("engine_targets").order("parameter, region, sex, origin"),
    }
    return projected(
        grid,
        dbt.ref("stg_scenarios").order("scenario").to_arrow_table(),
        dbt.ref("base_population").to_arrow_table(),
        assumed,
    )
