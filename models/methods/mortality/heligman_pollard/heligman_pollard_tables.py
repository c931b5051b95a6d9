from cohortes.relations.mortality import heligman_pollard_tables


def model(dbt, session):
    inputs = dbt.ref("heligman_pollard_inputs").order("scenario, sex, age")
    return heligman_pollard_tables(inputs.to_arrow_table())
