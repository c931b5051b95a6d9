from cohortes.python_models.mortality import logistic_curves


def model(dbt, session):
    return logistic_curves(
        dbt.ref("cohortes", "logistic_horizons").order("scenario, sex").to_arrow_table(),
        dbt.ref("cohortes", "logistic_history").filter("age = 0").order("year").to_arrow_table(),
    )
