from cohortes.relations.moves import regressed_indices


def model(dbt, session):
    inputs = dbt.ref("moves_regression_inputs").order("scenario, region, sex, year")
    return regressed_indices(inputs.to_arrow_table())
