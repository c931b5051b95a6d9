from cohortes.accounts.steps import Declared
from cohortes.demography.reference import Reference
from cohortes.python_models.accounts import completed_accounts
from cohortes.python_models.grid import Grid


def model(dbt, session):
    dbt.config(materialized="in_parts")
    reference = Reference.read(
        dbt.ref("cohortes", "standard_schedules").to_arrow_table(),
        dbt.ref("cohortes", "threshold_values").to_arrow_table(),
    )
    grid = Grid.read(
        dbt.ref("cohortes", "stg_build").to_arrow_table(),
        dbt.ref("cohortes", "stg_regions").to_arrow_table(),
    )
    declared = Declared.read(
        dbt.ref("cohortes", "input_region_changes").to_arrow_table(),
        dbt.ref("cohortes", "input_breaks").to_arrow_table(),
    )
    resources = dbt.ref("cohortes", "stg_resources")
    threads = resources.to_arrow_table()["threads"][0].as_py()
    return completed_accounts(
        grid, dbt.ref("cohortes", "stg_observations").to_arrow_table(), declared, reference, threads
    )
