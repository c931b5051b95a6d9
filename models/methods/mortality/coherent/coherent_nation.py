from cohortes.relations.mortality import coherent_rates


def model(dbt, session):
    history = dbt.ref("mortality_history").filter("method = 'coherent'")
    return coherent_rates(history.order("scenario, year, sex, age").to_arrow_table())
