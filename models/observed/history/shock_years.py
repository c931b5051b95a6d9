from cohortes.python_models.shocks import shock_years


def model(dbt, session):
    (build,) = dbt.ref("cohortes", "stg_build").to_arrow_table().to_pylist()
    return shock_years(
        dbt.ref("cohortes", "past_levels").order("year").to_arrow_table(), build["region"]
    )
