from cohortes.python_models.mortality import coherent_rates


def model(dbt, session):
    history = dbt.ref("cohortes", "mortality_history").filter("method = 'coherent'")
    return coherent_rates(history.order("scenario, year, sex, age").to_arrow_table())
