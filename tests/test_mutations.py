"""The tool behind `make mutations`: where it makes slips, and that it renders as dbt does."""

from rendering import rendered
from slips import Slip, changes_in, source_of

from cohortes.dbt_runs.compiling import compiled


def test_slips_are_made_in_sql_and_in_a_macros_arguments_but_not_in_comments_or_labels():
    text = """
        -- 1 + 1
        {# 2 + 2 #}
        select *, least(a_1 * 0.5, -b) as "3 + 3", '4 + 4', {{ clipped('c - d', 1e-9, reach=7) }}
        where e < f
    """
    assert [change[1:] for change in changes_in(text)] == [
        *[("least", "greatest"), ("*", "/"), ("0.5", "1"), ("-", "")],
        *[("-", "+"), ("1e-9", "1e9"), ("7", "8"), ("<", ">"), ("<", "<=")],
    ]


def test_with_no_slip_the_sql_is_dbts():
    nodes = compiled().nodes
    ours = {name: sql.split() for name, sql in rendered({}).items()}
    assert ours == {name: nodes[name].code.split() for name in ours}
    assert {"indicators", "accounts_balance"} <= ours.keys()


def test_a_slip_in_a_macro_reaches_the_models_that_use_it():
    file = "macros/yearly_measures.sql"
    slip = Slip(file, source_of(file).index("80) as from_80"), "80", "85")
    right, wrong = rendered({}), rendered({file: slip.source})
    changed = {name for name in right if right[name] != wrong[name]}
    assert changed == {"observed_age_structure", "projected_age_structure"}
    assert "(where age >= [80 → 85]) as from_80" in str(slip)
