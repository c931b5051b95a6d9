from cohortes.relations import staging


def model(dbt, session):
    return staging.standard_schedules()
