from cohortes.relations.mortality import blended_tables


def model(dbt, session):
    return blended_tables(
        dbt.ref("logistic_paths").order("scenario, sex, year").to_arrow_table(),
        dbt.ref("logistic_end_tables").order("scenario, sex, age").to_arrow_table(),
    )
