from cohortes.loading.user_tables import checked_tables


def model(dbt, session):
    return checked_tables(dbt.ref("cohortes", "user_tables").to_arrow_table())
