from cohortes.python_models.moves import regressed_indices


def model(dbt, session):
    inputs = dbt.ref("cohortes", "moves_regression_inputs").order("scenario, region, sex, year")
    return regressed_indices(inputs.to_arrow_table())
