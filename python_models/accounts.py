from cohortes.accounts.steps import Declared
from cohortes.relations.accounts import completed_accounts
from cohortes.relations.grid import Grid


def model(dbt, session):
    dbt.config(materialized="in_parts")
    grid = Grid.read(dbt.ref("stg_build").to_arrow_table(), dbt.ref("stg_regions").to_arrow_table())
    declared = Declared.read(
        dbt.ref("stg_region_changes").to_arrow_table(), dbt.ref("stg_breaks").to_arrow_table()
    )
    resources = dbt.source("inputs", "resources")
    threads = resources.to_arrow_table()["threads"][0].as_py()
    return completed_accounts(grid, dbt.ref("stg_observations").to_arrow_table(), declared, threads)
