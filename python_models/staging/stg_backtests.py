from cohortes.plan import current_plan
from cohortes.relations import staging


def model(dbt, session):
    return staging.backtests(current_plan())
