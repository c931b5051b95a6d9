from cohortes.relations.shocks import shock_years


def model(dbt, session):
    (build,) = dbt.ref("stg_build").to_arrow_table().to_pylist()
    return shock_years(dbt.ref("past_levels").order("year").to_arrow_table(), build["region"])
