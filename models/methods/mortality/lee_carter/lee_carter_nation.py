from cohortes.python_models.mortality import lee_carter_rates


def model(dbt, session):
    history = dbt.ref("cohortes", "mortality_history").filter("method = 'lee_carter'")
    return lee_carter_rates(history.order("scenario, sex, year, age").to_arrow_table())
