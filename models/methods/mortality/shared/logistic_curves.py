from cohortes.relations.mortality import logistic_curves


def model(dbt, session):
    return logistic_curves(
        dbt.ref("logistic_horizons").order("scenario, sex").to_arrow_table(),
        dbt.ref("logistic_history").filter("age = 0").order("year").to_arrow_table(),
    )
