"""Builds take seconds each, so tests share them. An xdist group keeps each on one worker."""

import os
import shutil

import pytest
from support import (
    EVERY_METHOD,
    build,
    build_with_models,
    real_data,
    rewrite,
    with_files,
    write_files,
)

from cohortes.sample.writing import write_sample

SHARED_BUILDS = ("spain", "what_ifs")
# A test that needs one of these is a study.
LONG_BUILDS = ("spain", "pooled")
WHAT_IFS = {
    "scenarios.csv": """
        scenario,based_on,description,years,regional_years,moves
        short,constant,,12,6,
        national,short,,,0,
        fertile,short,,,,
        by_origin,fertile,,,,
        scaled,fertile,,,,
        long_lived,short,,,,
        nowcast,short,,,,
        flows,short,,,,
        indices,short,,,,
        factors,short,,,,
        one_region,short,,,,
        room_made,flows,,,,
        restarted,no_migration,,12,6,
        still,short,,,,none
        last_year,short,,,,
        building,short,,,2,
        office,short,,,,
        office_plus,office,,,,
        by_region,short,,3,3,
        trend_plus,trend,,3,3,
        uncertain,fertile,,,,
        ine,ine_2020_method,,50,15,
        ine_rounded,ine,,,0,
        ine_own_arrivals,ine_rounded,,,,
        "it's <b>; drop",short,"=1+1 </td><script>",,,
    """,
    "assumptions.csv": """
        scenario,parameter,year,region,sex,origin,value
        fertile,total_fertility,2024,,,,2
        fertile,total_fertility,2028,,,,1.6
        fertile,mean_age_at_birth,2024,,,,29
        by_origin,total_fertility,2022,,,foreign,2.5
        scaled,fertility_factor,2020,,,,1.1
        long_lived,life_expectancy,2025,,female,,90
        long_lived,life_expectancy,2025,,male,,86
        nowcast,nowcast_life_expectancy,2020,,male,,78
        nowcast,nowcast_deaths,2021,,,,9000
        flows,immigration,2020,,,,8000
        flows,emigration,2020,,,foreign,1500
        indices,emigration_index,2020,,male,,0.5
        indices,moves_index,2020,,,,2
        factors,fertility_factor,2020,,,,1.2
        factors,mortality_factor,2020,,male,,0.8
        factors,immigration_factor,2020,,,,2
        factors,emigration_factor,2020,,,foreign,0.5
        factors,moves_factor,2020,,,,0
        one_region,total_fertility,2020,01,,,2.4
        one_region,life_expectancy,2020,G2,female,,80
        one_region,moves_index,2020,02,,,0
        one_region,immigration_factor,2020,03,,,3
        room_made,immigration,2020,01,,,5000
        restarted,immigration,2020,,,,1000
        last_year,immigration_window,,,,,1
        office_plus,immigration_factor,2020,,,,1.1
        by_region,lexis_tables,,,,,1
        trend_plus,emigration_factor,2020,,,,1.2
        trend_plus,interval_paths,,,,,0
        uncertain,interval_paths,,,,,40
        building,homes_built,2020,G1,,,2000
        ine,total_fertility,2034,,,native,1.5
        ine,mean_age_at_birth,2034,,,native,34
        ine,horizon_life_expectancy,2069,,female,,90
        ine,emigration,2020,,,foreign,2000
        ine_rounded,immigration,2020,,,,1000
        ine_rounded,immigration,2030,,,,2000
        ine_rounded,immigration,2040,,,,2000
        ine_rounded,migration_joint_years,,,,,4
        ine_own_arrivals,immigration,2020,,,,1000
        ine_own_arrivals,immigration,2030,,,,2000
        ine_own_arrivals,immigration,2040,,,,2000
    """,
    "projections/supplied.csv": "year,count\n2022,400000",
    "supplied/office/births.csv": "year,sex,count\n2020,female,1500\n2020,male,1700",
    "supplied/office/immigration.csv": "year,count\n2020,1000\n2024,3000",
    "supplied/office/emigration.csv": "age_from,age_to,rate\n0,39,0.01\n40,,0.002",
    "supplied/office/deaths.csv": "year,age,probability\n2020,70,0.02\n2020,71,0.03",
    "supplied/by_region/births.csv": "year,region,count\n2020,01,900\n2020,G2,1200",
    "supplied/by_region/moves.csv": "year,from_region,to_region,count\n2020,01,02,300",
    # Of the deaths of the cohort that turns 80: 50% follow the birthday in 2018, 52% in 2019.
    "deaths/triangles.csv": """
        year,age,birth_year,weight
        2018,79,1938,50
        2018,80,1938,50
        2019,79,1939,48
        2019,80,1939,52
    """,
}


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        shared = [name for name in SHARED_BUILDS if name in item.fixturenames]
        item.add_marker(pytest.mark.xdist_group(shared[0] if shared else item.path.stem))
        if {*LONG_BUILDS} & {*item.fixturenames}:
            item.add_marker(pytest.mark.study)


@pytest.fixture(scope="session", autouse=True)
def own_cache(tmp_path_factory):
    """One cache for all workers, apart from the user's."""
    folder = tmp_path_factory.getbasetemp()
    is_worker = "PYTEST_XDIST_WORKER" in os.environ
    os.environ["XDG_CACHE_HOME"] = str((folder.parent if is_worker else folder) / "cache")


@pytest.fixture(scope="session")
def tiny_original(tmp_path_factory):
    """Four regions, 01 to 04, in the groups G1 and G2 under ROOT, from 2009 to 2020."""
    return write_sample(tmp_path_factory.mktemp("tiny"), regions=4)


@pytest.fixture
def tiny(tiny_original, tmp_path):
    return shutil.copytree(tiny_original, tmp_path / "tiny")


@pytest.fixture(scope="session")
def what_ifs(tiny_original, tmp_path_factory):
    """The tiny data set, with a scenario for every kind of assumption. dbt's files are kept."""
    folder = tmp_path_factory.mktemp("what ifs's")
    dataset = write_files(shutil.copytree(tiny_original, folder / "data"), WHAT_IFS)
    rewrite(dataset / "regions.csv", lambda rows: rows.replace("Region 04", "<script>"))
    return build_with_models(folder, dataset)


@pytest.fixture(scope="session")
def what_ifs_again(what_ifs, tmp_path_factory):
    """The same data set, without the methods that no scenario chose, which `--work` builds too."""
    return build(
        tmp_path_factory.mktemp("again"), what_ifs.folder.parents[1] / "data", name="again"
    )


@pytest.fixture(scope="session")
def spain(tmp_path_factory):
    """The default build, with a scenario for each text's methods beside the built-in ones."""
    folder = tmp_path_factory.mktemp("spain")
    dataset = with_files(real_data("spain"), folder / "data", EVERY_METHOD)
    return build_with_models(folder, dataset)
