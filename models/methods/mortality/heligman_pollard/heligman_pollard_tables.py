from cohortes.python_models.mortality import heligman_pollard_tables


def model(dbt, session):
    inputs = dbt.ref("cohortes", "heligman_pollard_inputs").order("scenario, sex, age")
    return heligman_pollard_tables(inputs.to_arrow_table())
