"""A small build with every method, so that each of dbt's data tests has rows to check."""

import pytest
from support import rewrite, write_files

from cohortes.building.running import Resources
from cohortes.dbt_runs.compiling import compiled
from cohortes.planning.dataset import read_dataset
from cohortes.planning.plan import Options, make_plan
from cohortes.preview.trial import replay_plan
from cohortes.release.database import DATABASE, connect
from cohortes.sample.writing import write_sample

FILES = {
    "scenarios.csv": """
        scenario,based_on,years,regional_years,immigration,emigration,headship
        held,constant,3,2,,,propensity
        forecast,trend,3,2,,,
        as_2008,ine_2008_method,3,2,,,rising
        as_2012,ine_2012_method,2,1,,,education
        as_2020,ine_2020_method,2,1,,,
        as_eustat,eustat_2026_method,2,1,,,
        building,constant,2,2,reverting,reverting,
    """,
    "assumptions.csv": """
        scenario,parameter,year,region,value
        held,fertility_factor,2020,,1.1
        held,lexis_tables,,,1
        forecast,interval_paths,,,20
        as_2020,life_expectancy,2021,,85
        as_2020,emigration,2020,,2000
        building,homes_built,2020,G1,1000
    """,
}


def without_foreigners_or_region_03(rows):
    places = rows.filter(like="region").eq("03").any(axis=1)
    return rows.assign(count=rows["count"].mask(places | (rows.get("origin") == "foreign"), 0))


@pytest.mark.parametrize("has_empty_cells", [False, True])
def test_every_method_passes_the_data_tests_and_divides_by_no_zero(tmp_path, has_empty_cells):
    data = write_files(write_sample(tmp_path / "data", regions=3, years=7), FILES)
    counts = ["population", "births", "deaths", "immigration", "emigration", "moves/pairs"]
    for file in [file for name in counts * has_empty_cells for file in data.glob(f"{name}.csv")]:
        rewrite(file, without_foreigners_or_region_03)
    names = [line.split(",")[0].strip() for line in FILES["scenarios.csv"].split()[1:]]
    plan = make_plan(read_dataset(data), Options(names))
    replay_plan(plan, tmp_path, Resources(threads=1, reuses=False), compiled().selections["full"])
    with connect(tmp_path / DATABASE) as database:
        figures = database.execute("""
            select schema_name || '.' || table_name, column_name from duckdb_columns()
            semi join duckdb_tables() using (table_oid) where data_type = 'DOUBLE'
                and schema_name not in ('cohortes_files', 'cohortes_plan')
        """).fetchall()
        unsound = "select count(*) from {} where not isfinite({})"
        assert len(figures) > 200
        assert [
            each for each in figures if database.execute(unsound.format(*each)).fetchone()[0]
        ] == []
