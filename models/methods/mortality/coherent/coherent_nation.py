from cohortes.demography.reference import Standards
from cohortes.python_models.mortality import coherent_rates


def model(dbt, session):
    history = dbt.ref("cohortes", "mortality_history").filter("method = 'coherent'")
    standards = Standards.read(dbt.ref("cohortes", "standard_schedules").to_arrow_table())
    return coherent_rates(history.order("scenario, year, sex, age").to_arrow_table(), standards)
