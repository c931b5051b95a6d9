from cohortes.python_models.mortality import blended_tables


def model(dbt, session):
    columns = "scenario, region, sex, age, first_rate, final_rate"
    ends = dbt.ref("cohortes", "logistic_end_tables").select(columns)
    ends = ends.union(dbt.ref("cohortes", "heligman_pollard_tables").select(columns))
    return blended_tables(
        dbt.ref("cohortes", "logistic_paths").order("scenario, sex, year").to_arrow_table(),
        ends.order("scenario, sex, age").to_arrow_table(),
    )
