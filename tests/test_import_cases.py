"""Files that are easy to misread, against values read off each by other means."""

import shlex

import pytest
from imports import assert_every_answer_works, imported
from pytest import approx
from support import real_data

BOYS = "sex == 'male' and age_from == 0 and age_to == 0"
TEN_TO_FORTY = {"year == 2020": 100, "year == 2020 and count == 30": 30}
READ = {
    "places/BE0101N1.px": {"year == 2008": 9_182_927, "year == 2009": 9_256_347},
    "places/named.csv --region AR": {"region == '02'": 3_100_000, "year > 0": 9_810_000},
    "places/bare.csv --region CL": {"year > 0": 2_230_000},
    "places/two_letters.csv": {"region == 'NA'": 270, "region == 'SA'": 370},
    "places/no_region.tsv --table deaths": {"year > 0": 610},
    "places/MYE2*": {"year == 2019 and sex == 'female'": 33_818_578},
    "places/68538*": {"year == 2024": 48_619_695, "year == 2024 and region == '42'": 90_073},
    "units/miles.csv": {"year == 2021": 1_000_000},
    "units/px_thousands*": {"count == 10500": 10_500},
    "units/sdmx1*": {"count == 10500": 10_500},
    "units/porcentaje.csv": {"year == 2021 and weight > 0": 100},
    "units/commas* --table population --unit 1": {"region == '05' and sex == 'male'": 79_519},
    "units/WPP* --unit 1000": {"year >= 2019": 67_530_161},
    "units/4_Tasas*": {"year == 1950": 1_279_435},
    "dates/december_en.csv": {"year == 2022": 6000, "year == 2023": 6030},
    "dates/december_es.csv": {"year == 2022": 6000, "year == 2023": 6030},
    "dates/mid_year_labels.csv": {"year == 2021": 6000},
    "dates/fiscal*": {"year == 2020": 6000, "year == 2021": 6030},
    "dates/age_reached*": {"year == 2020": 300, "year == 2020 and age_from == 0": 100},
    "dates/age_mixed*": {"year == 2020": 300, "year == 2021": 300},
    "parts/women.csv": {"year == 2021 and sex == 'female'": 6000},
    "parts/extranjeros.csv": {"year == 2021 and origin == 'foreign'": 6000},
    "parts/infants.csv": {"year == 2021 and age_to == 0": 4},
    "parts/BEXSTA*": {"origin == 'native'": 50_160, "origin == 'foreign'": 6449},
    "parts/cbs.csv --table population --column 'Burgerlijke staat=sum'": {
        "year == 2011": 14_638_272
    },
    "parts/61623*": {"year == 2022": 1_258_894},
    "parts/36649*": {"year == 2024": 1_297_749},
    "parts/24379* --rows from": {"year == 2008": approx(524_701, rel=1e-3)},
    "labels/chile.csv --table population --label Sexo:1=male --label Sexo:2=female": {
        f"year == 2002 and {BOYS}": 2345
    },
    "labels/us.csv --label SEX:1=male --label SEX:2=female": {
        f"year == 2019 and {BOYS}": 1_935_117
    },
    "labels/scb.csv --table population": {f"year == 1860 and {BOYS}": 60_589},
    "labels/age_population.csv --year 2020": {"year > 0": 2_769_492},
    "labels/under.csv": {"year == 2021 and age_to == 64": 2000},
    "labels/ages_as_dates.csv": {"year > 0": 1360},
    "labels/ine_under_one.csv --table deaths": {"age_to == 0": 2},
    "labels/third_sex.csv": {"year > 0": 1000},
    "labels/suppressed_deaths.csv": {"age_from == 0": 3},
    "layouts/1710000501*": {"year == 2021": 38_239_864},
    "layouts/blocks_by_sex.csv": {f"year == 1992 and {BOYS}": 152_280},
    "layouts/natality.csv": {"year == 2022": 3_667_758},
    "layouts/estat*": {"year > 0": 10_639_726},
    "formats/QS104EW.json": {"year == 2011": 56_075_912},
    "formats/js1*": TEN_TO_FORTY,
    "formats/js2_coll*": TEN_TO_FORTY,
    "formats/js2_strings*": {"year == 2020": 70},
    "formats/keys.px": {"year == 2021": 3, "year == 2022": 26},
    "formats/two_languages.px": {"year == 2021": 10, "year == 2022": 26},
    "formats/sdmx1_labels*": TEN_TO_FORTY,
    "formats/sdmx2_mixed* --table deaths": TEN_TO_FORTY,
    "formats/sdmx2_spec*": TEN_TO_FORTY,
    "formats/sdmx2_unit* --table deaths": TEN_TO_FORTY,
}


def case(pattern):
    (path,) = real_data("../cases/import").glob(pattern)
    return path


@pytest.mark.parametrize("request_", READ)
def test_a_case_is_read(tmp_path, capsys, request_):
    pattern, *options = shlex.split(request_)
    result = imported(capsys, case(pattern), tmp_path, *options)
    assert result.status == 0, result.said
    for where, expected in READ[request_].items():
        assert result.total(where) == (approx(expected) if type(expected) is int else expected)


@pytest.mark.parametrize(
    "pattern",
    [
        "parts/one_cause.csv",
        "parts/cbs.csv",
        "labels/statswe.json",
        "labels/us.csv",
        "labels/age_population.csv",
        "units/WPP*",
        "formats/sdmx2.csv",
    ],
)
def test_a_case_is_asked_about(tmp_path, capsys, pattern):
    assert_every_answer_works(capsys, case(pattern), tmp_path)


def test_municipalities_are_not_added_to_provinces_unasked(tmp_path, capsys):
    provinces = imported(capsys, next(real_data("raw/ine").glob("6506*")), tmp_path).parents
    assert imported(capsys, case("places/68538*"), tmp_path).parents == provinces
