"""Files as offices serve them, against values read off each by other means."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx
from support import preview, read, real_data

from cohortes.cli import main
from cohortes.importing.formats.source import Source
from cohortes.importing.geography import Geography
from cohortes.importing.inquiry import Inquiry
from cohortes.importing.mapping.lines import FileMapping
from cohortes.importing.options import ImportOptions
from cohortes.importing.proposing.layout import propose_layout
from cohortes.importing.proposing.numbers import propose_decimal
from cohortes.importing.proposing.proposal import Proposal
from cohortes.importing.reading.columns import with_values
from cohortes.importing.reading.reader import Frame
from cohortes.importing.reading.table import cells_of
from cohortes.inputs.text import read_bytes

WOMEN_OF_30 = "sex == 'female' and age_from == 30"
GIRLS_IN_MADRID = "year == 2019 and region == '28' and sex == 'female'"
IMPORTED = {
    "ine/9687*comma.csv": {f"year == 2016 and region == '28' and {WOMEN_OF_30}": 42161},
    "ine/68538*": {"year == 2024": 48_619_695},
    "ine/31949*": {
        "year == 2019 and age_from == 30 and birth_order == 1": 11132,
        "year == 2019": 360_617,
    },
    "ine/29295*": {"year == 2019 and region == '28' and age_from == 30": 0.08279},
    "ine/24287*": {"year == 2021": 528_856},
    "ine/24313*": {"year == 2019 and region == 'ES-PV'": 26499},
    "ine/61628*": {"year == 2022 and region == '28'": 238_354},
    "ine/6506*": {GIRLS_IN_MADRID: 26988},
    "ine/6545*": {GIRLS_IN_MADRID: 24300},
    "ine/24282*": {f"year == 2019 and {WOMEN_OF_30}": 9890},
    "ine/moves* --rows=to": {
        "year == 2008 and from_region == '28' and to_region == '45'": 15170.96,
        "year == 2015": 465_513.93,
    },
    "ine/9663*": {f"year == 2016 and {WOMEN_OF_30}": 282_273.738975, "year == 2016": 46_440_099},
    "ine/00042001* --year=2010": {"year > 0": 95258, "sex == 'female'": 46858},
    "ine/tempus_births*": {GIRLS_IN_MADRID: 26988},
    "eustat/xls*.csv": {
        "year == 2025": 2_218_210,
        "region == '48' and sex == 'female' and age_from == 65": 164_861,
    },
    "eustat/xls*.xlsx": {"year == 2025": 2_218_210},
    "eustat/ep06b*": {"year == 2025": 724_797},
    "eurostat/estat_demo_r_pjan*": {f"year == 2019 and region == '28' and {WOMEN_OF_30}": 216_389},
    "eurostat/*old_layout*": {f"year == 2019 and region == '28' and {WOMEN_OF_30}": 216_389},
    "eurostat/*magec3*": {
        "year == 2019": 416_102,
        "year == 2019 and region == '28' and sex == 'male' and age_from == 80": 3622,
    },
    "eurostat/*frate*": {"year == 2019 and age_from == 30": 0.07429},
    "eurostat/*imm8*": {"year == 2019": 750_480, f"year == 2019 and {WOMEN_OF_30}": 9890},
    "eurostat/*fordagec*": {"year == 2019": 358_747, "year == 2019 and age_from == 30": 19917},
    "eurostat/*tps00177* --region=ES": {"year == 2019": 296_248},
    "hmd/ESP.Population.txt": {f"year == 2016 and {WOMEN_OF_30}": 282_274},
    "hmd/ESP.Deaths*": {
        "year == 2016": 408_231,
        "year == 2016 and sex == 'female' and age_from == 80": 5209,
    },
    "hmd/asfr*": {"year == 2010": 1.36902},
    "hmd/*RRbo*": {"year == 2015 and birth_order == 1": 361_153.99},
    "hmd/*TRbo*": {"year == 2015 and birth_order == 1 and age_from == 30": 27573.21},
}
# Cells that no table of a data set keeps, by their labels.
READ = [
    ("ine/9687*colon.csv", ["28 Madrid", "Mujeres", "0 años", "1 de enero de  2016"], 31585),
    ("ine/68538*", ["28 Madrid", "Mujeres", "Sudamérica", "2024"], 469_127),
    ("ine/24287*", ["Morocco", "Females", "From 20 to 24 years", "2019"], 3263),
    ("ine/61628*", ["48 Bizkaia", "Colombia", "2022"], 3812),
    ("ine/67284*", ["04 Almería"], 15_659_622),
    ("ine/1489*", ["28 Madrid", "2018"], 105.831915),
    ("ine/tempus_tfr*", ["Ambas nacionalidades", "Primero", "2019-01-01"], 0.63),
    ("ine/tempus_1470*", ["Madrid", "2010-01-01"], 11.57),
    ("eurostat/gov*", ["2019"], 1_224_363.8),
    ("hmd/*TRbo*", ["2015", "30", "1985", "B1"], 14076.18),
]


def specimen(pattern):
    (path,) = real_data("raw").glob(pattern)
    return path


def imported(folder, *requests):
    patterns, options = (
        [
            word
            for request in requests
            for word in request.split()
            if word.startswith("--") == is_option
        ]
        for is_option in (False, True)
    )
    return main(["import", *(str(specimen(p)) for p in patterns), "--into", str(folder), *options])


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.parametrize("request_", IMPORTED)
def test_a_specimen_imports_to_its_check_values(tmp_path, request_):
    assert imported(tmp_path, request_) == 0
    rows = pd.concat(map(read, tmp_path.glob("[!.]*/*.csv")))
    for where, expected in IMPORTED[request_].items():
        found = rows.query(where)["count" if "count" in rows else "rate"].sum()
        # Offices round each cell apart from its total.
        assert found == approx(expected, rel=2e-4 if "and" not in where else 1e-6)


@pytest.mark.parametrize(("pattern", "labels", "expected"), READ)
def test_a_cell_is_read_under_its_labels(pattern, labels, expected):
    inquiry, mapping, frame = Inquiry(pattern), FileMapping(), Frame(Geography(None), None, None)
    source = Source(read_bytes(specimen(pattern), pattern), inquiry)
    propose_layout(proposal := Proposal(source, mapping, ImportOptions(), frame, inquiry))
    propose_decimal(proposal, cells := cells_of(source, mapping, inquiry))
    cells = with_values(cells, mapping)
    has_all = np.all([(cells.labels == label).any(axis=1) for label in labels], axis=0)
    assert cells.values[has_all].tolist() == approx([expected])


@pytest.mark.parametrize(
    ("pattern", "expected"),
    [
        ("ine/1489*", "holds 'Índice de Envejecimiento"),
        ("ine/67284*", "holds 'PRODUCTO INTERIOR BRUTO"),
        ("ine/tempus_1470*", "Tasa de natalidad"),
        ("ine/tempus_tfr*", "Indicador coyuntural de fecundidad"),
        ("eurostat/gov*", "Government deficit"),
        ("ine/moves*", "does not say which way the moves run"),
        ("ine/00042001*", "Give --year"),
        ("eurostat/*tps00177*", "Choose one with --region"),
    ],
)
def test_a_specimen_is_refused_by_name_or_asked_about(tmp_path, capsys, pattern, expected):
    assert imported(tmp_path / "data", pattern) == 2
    assert expected in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == []


def test_survey_records_are_weighted_and_their_quarters_averaged(tmp_path):
    assert imported(tmp_path, "epa/EPAWEB*") == 0
    heads, sizes = (
        read(tmp_path / t / "labour_force_survey_2016.csv") for t in ("headship", "household_sizes")
    )
    assert heads["heads"].sum() == approx(18_486_441.76)
    assert (sizes["persons"].sum(), sizes["sample_size"].sum()) == approx((46_019_617.73, 158_915))
    assert (sizes["sample_size"] / sizes["household_size"]).sum() == approx(62_676)
    header = "CICLO;PROV;NVIVI;EDAD1;RELPP1;SEXO1;PRONA1;NAC1;NFORMA;FACTOREL"
    (tmp_path / "q3.csv").write_text(f"{header}\n176;1;1;65;1;6;1;1;SU;1000,5\n")
    assert main(["import", str(tmp_path / "q3.csv"), "--into", str(tmp_path)]) == 0
    heads = read(tmp_path / "headship/labour_force_survey_2016.csv")
    assert heads["heads"].sum() == approx((18_486_441.76 + 1000.5) / 2)


def test_importing_twice_changes_nothing_and_neither_does_a_failure(tmp_path, capsys):
    files = ("ine/6506*", "ine/31949*", "ine/24313*", "ine/61628*")
    assert imported(tmp_path, *files) == 0
    assert "in 2021: those years give shape only" in capsys.readouterr().out
    before = contents(tmp_path)
    assert imported(tmp_path, *files) == 0
    assert imported(tmp_path, "ine/6545*", "ine/67284*") == imported(tmp_path, "hmd/*RRbo*") == 2
    assert contents(tmp_path) == before


@pytest.mark.study
def test_ines_files_alone_build(tmp_path):
    files = "ine/9687*comma.csv ine/6506* ine/6545* ine/29295* ine/31949* ine/24282* ine/moves*"
    assert imported(tmp_path / "data", files, "--rows=to") == 0
    release = preview(tmp_path, tmp_path / "data", "--scenario", "no_migration")
    assert "no file has ages: they follow a standard schedule" in release.notes("deaths")
    # INE published 85.84 for 2016, from deaths by age.
    assert release.indicator("life_expectancy_female", "observed", "ES", 2016) == approx(
        85.84, abs=1
    )
    assert release.indicator("population", "observed", "ES", 2016) == approx(46_440_099, rel=1e-5)
