from cohortes.plan import current_plan
from cohortes.relations import staging


def model(dbt, session):
    # Both read the register, and must not add its notes at the same time.
    dbt.ref("stg_observations")
    return staging.notes(current_plan())
