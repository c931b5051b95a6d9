from cohortes.plan import current_plan


def model(dbt, session):
    return current_plan().dataset.references["breaks"]
