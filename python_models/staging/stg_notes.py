from cohortes.plan import current_plan


def model(dbt, session):
    dbt.ref("stg_observations")  # Loading them adds a note on the register.
    return current_plan().notes.table()
