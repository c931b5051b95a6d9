"""Invented figures, in the layouts that offices use. Each is read right or asked about."""

import io
import json
import shlex
import zipfile
from textwrap import dedent

import pandas as pd
import pytest
from imports import assert_every_answer_works, imported
from pytest import approx

# A file's name with its options, its text, and what some of its rows must add up to.
READ = {
    "genesis.csv --column 'column B=region'": (
        """
        GENESIS-Tabelle: 12411-0011
        Bevölkerung: Bundesländer, Stichtag, Geschlecht;;;;
        Fortschreibung des Bevölkerungsstandes;;;;
        Bevölkerungsstand (Anzahl);;;;
        ;;Geschlecht;;
        ;;männlich;weiblich;Insgesamt
        31.12.2021;Nordland;1400123;1500456;2900579
        31.12.2021;Südland;900321;950654;1850975
        31.12.2022;Nordland;1410123;1510456;2920579
        31.12.2022;Südland;910321;960654;1870975
        __________
        © Statistisches Bundesamt (Destatis), 2023
        Stand: 10.10.2023 / 12:00:00
        """,
        {"year == 2022": 4_751_554, "year == 2023 and sex == 'male'": 2_320_444},
    ),
    "insee.csv --set tree=sums": (
        """
        Estimation de population au 1er janvier, par département, sexe et grande classe d'âge
        Année 2023

        Départements;;Hommes;;;Femmes;;
        ;;0 à 19 ans;20 à 59 ans;60 ans et plus;0 à 19 ans;20 à 59 ans;60 ans et plus
        01;Haute-Rive;85 120;165 300;75 410;80 230;166 100;88 020
        02;Basse-Rive;66 010;125 700;66 300;62 440;124 900;82 150
        France métropolitaine;;151 130;291 000;141 710;142 670;291 000;170 170
        Source : Insee
        """,
        {"year == 2023": 1_187_680, "region == '02' and age_from == 60": 148_450},
    ),
    "istat.csv": (
        """
        "Popolazione residente per età e sesso al 1° gennaio 2024"
        "Codice comune";"Comune";"Età";"Totale maschi";"Totale femmine";"Totale"
        "001001";"Alfa";"0-64";1000;1100;2100
        "001001";"Alfa";"65 e oltre";300;400;700
        "001001";"Alfa";"999";1300;1500;2800
        "001002";"Beta";"0-64";2000;2100;4100
        "001002";"Beta";"65 e oltre";500;600;1100
        "001002";"Beta";"999";2500;2700;5200
        """,
        {"year == 2024": 8000, "region == '001002' and sex == 'female'": 2700},
    ),
    "statline.csv": (
        """
        "Geslacht";"Leeftijd";"Perioden";"Regio's";"Bevolking op 1 januari (aantal)"
        "Mannen";"Totaal";"2023";"Nederland";"8850"
        "Mannen";"Totaal";"2023";"Noordland (PV)";"3000"
        "Mannen";"Totaal";"2023";"Zuidland (PV)";"5850"
        "Vrouwen";"Totaal";"2023";"Nederland";"8960"
        "Vrouwen";"Totaal";"2023";"Noordland (PV)";"3100"
        "Vrouwen";"Totaal";"2023";"Zuidland (PV)";"5860"
        "Bron: CBS"
        """,
        {"year == 2023": 17_810},
    ),
    "statbank.csv": (
        """
        "07459: Befolkning, etter region, kjønn, alder, statistikkvariabel og år"

        "region";"kjønn";"alder";"Personer 2022";"Personer 2023"
        "K-0301 Storby";"Menn";"0-17 år";66000;66500
        "K-0301 Storby";"Menn";"18 år eller eldre";283000;287000
        "K-0301 Storby";"Kvinner";"0-17 år";64000;64400
        "K-0301 Storby";"Kvinner";"18 år eller eldre";286000;290000
        """,
        {"year == 2023": 707_900, "year == 2022 and age_to == 17": 130_000},
    ),
    "statfin.csv": (
        """
        "Väestö 31.12. muuttujina Alue, Sukupuoli, Vuosi ja Tiedot"

        "Alue";"Sukupuoli";"2022 Väestö 31.12."
        "KOKO MAA";"Yhteensä";5500
        "KOKO MAA";"Miehet";2700
        "KOKO MAA";"Naiset";2800
        "MK01 Etelä";"Yhteensä";3300
        "MK01 Etelä";"Miehet";1600
        "MK01 Etelä";"Naiset";1700
        "MK02 Pohja";"Yhteensä";2200
        "MK02 Pohja";"Miehet";1100
        "MK02 Pohja";"Naiset";1100
        """,
        {"year == 2023": 5500},
    ),
    "components.csv": (
        """
        Components of change
        Area code,Area name,Year,Population,Births,Deaths,Net migration
        S1,Northshire,2021,"120,400","1,210","1,330",-250
        S2,Southshire,2021,"80,100",790,905,410
        """,
        {"year == 2021": 200_500 + 2000 + 2235 + 160},
    ),
    "subtotals.csv --set tree=sums": (
        """
        Population
        District,2020,2021
        Greater Coast,35712,36118
        Harbour,20411,20702
        Cliffs,15301,15416
        Uplands,12958,12777
        Moor,7745,7603
        Peak,5213,5174
        Realm,48670,48895
        """,
        {"year == 2020": 48_670},
    ),
    "sidra.csv": (
        """
        Tabela 6579 - População residente estimada
        Variável - População residente estimada (Mil pessoas)
        Unidade da Federação;2020;2021
        Norte Alto;1796,5;1815,3
        Sul Baixo;894,4;906,9
        Fonte: IBGE
        """,
        {"year == 2021": 2_722_200},
    ),
    "stats_nz.csv": (
        """
        Deaths by sex, year ended June
        Year,Male,Female
        2021,17100,16200
        2022,19000,18100
        """,
        {"year == 2020": 33_300, "year == 2021": 37_100},
    ),
    "idescat.csv": (
        """
        Naixements segons sexe. Comarques
        Any;Comarca;Nens;Nenes;Total
        2022;Alt Riu;510;480;990
        2022;Baix Riu;1.210;1.150;2.360
        """,
        {"year == 2022": 3350, "sex == 'female'": 1630},
    ),
    "world_bank.csv": (
        """
        "Data Source","World Development Indicators",

        "Last Updated Date","2024-06-28",

        "Country Name","Country Code","Indicator Name","Indicator Code","2021","2022",
        "Iceland","ISL","Population, total","SP.POP.TOTL","370000","380000",
        """,
        {"year == 2022": 380_000},
    ),
    "working_ages.csv": (
        """
        Population aged 16 and over
        Age,2022
        Total,900
        16-64,700
        65+,200
        """,
        {"age_from == 16": 700, "age_from == 0": 0, "year > 0": 900},
    ),
    "no_region.tsv --table deaths": (
        "freq,unit,geo\\TIME_PERIOD\t2022 \nA,NR,LV\t305 \nA,NR,LV1\t200 \nA,NR,LV2\t100 \n"
        "A,NR,LVX\t5 \nA,NR,LVXX\t5 ",
        {"year > 0": 305},
    ),
    "two_editions.tsv --table population": (
        "freq,unit,geo\\TIME_PERIOD\t2024 \nA,NR,PT\t1000 \nA,NR,PT1\t1000 \nA,NR,PT11\t350 \n"
        "A,NR,PT16\t410 \nA,NR,PT17\t240 \nA,NR,PT19\t330 \nA,NR,PT1A\t190 \nA,NR,PT1B\t130 ",
        {"year > 0": 1000, "region == 'PT19'": 330},
    ),
    "reached.csv": (
        """
        Deaths by age reached during the year
        Age,2022
        0,30
        1,20
        2,10
        3+,900
        """,
        {"age_from == 0": 40, "age_from == 1": 15, "year > 0": 960},
    ),
    "numbered.csv": (
        "year,region,population\n2022,01,500\n2022,02,730\n2022,28,910",
        {"year > 0": 2140},
    ),
    "small_cells.csv": (
        "year,sex,age,deaths\n2022,F,0-14,<5\n2022,F,15+,97\n2022,F,Total,100\n"
        "2022,M,0-14,6\n2022,M,15+,110\n2022,M,Total,116",
        {"sex == 'female' and age_from == 0": 3},
    ),
    "coded.csv --label S:1=male --label S:2=female --column S=sex --set origin=foreign": (
        "year,S,population\n2022,1,40\n2022,2,70",
        {"sex == 'male' and origin == 'foreign'": 40},
    ),
    "fertility.csv": (
        "Fertility rates\nAge,2022\nTotal,1.5\n15-29,0.04\n30-49,0.045",
        {"age_from == 15": 0.04},
    ),
}
ASKED = {
    "no table.csv": "year,sex,value\n2022,F,10\n2022,M,12",
    "no year.csv": "sex,population\nF,10\nM,12",
    "coded.csv": "year,sex,deaths\n2022,1,10\n2022,2,12",
    "status.csv": "year,status,population\n2022,single,10\n2022,married,12",
    "one cause.csv": "year,cause,deaths\n2022,Cancer,10",
    "titled.csv": "Deaths from cancer\nAge,2022\n0-64,10\n65+,30",
    "fractions.csv": "year,sex,population\n2022,F,10.25\n2022,M,12.5",
    "dotted.csv": "year,sex,population\n2022,F,10.250\n2022,M,12.500",
    "fiscal.csv": "Deaths\nAge,2020/21\n0-64,10\n65+,30",
    "countries.csv": "country,year,births\nFrance,2022,10\nItaly,2022,12",
    "moves.csv": "Internal migration 2022\nregion,North,South\nNorth,0,5\nSouth,7,0",
    "balance.csv": "year,region,immigration\n2022,A,-5\n2022,B,7",
    "short parts.csv": "year,age,deaths\n2022,0-64,50\n2022,65+,90\n2022,Total,200",
    "sums.csv": "year,region,deaths\n2022,Realm,1411\n2022,A,504\n2022,B,907",
    "quarters.csv": "period,population\n2021Q1,50\n2021Q4,60\n2022Q1,70",
    "odd age.csv": "year,age,deaths\n2022,0-64,50\n2022,65+,90\n2022,pensioners,80",
    "projected.csv": "Population estimates and projections\nyear,count\n2020,50\n2040,60",
    "everything.csv": "S,status,value\n1,single,10\n2,single,12\n1,married,3\n2,married,4",
}


def written(folder, name, text):
    (folder / name).write_text(dedent(text).strip("\n") + "\n", "utf-8")
    return folder / name


@pytest.mark.parametrize("request_", READ)
def test_a_layout_is_read(tmp_path, capsys, request_):
    (name, *options), (text, totals) = shlex.split(request_), READ[request_]
    result = imported(capsys, written(tmp_path, name, text), tmp_path / "data", *options)
    assert result.status == 0, result.said
    assert {where: result.total(where) for where in totals} == approx(totals), result.said
    assert "ES" not in result.parents
    for established in ("place:", "unit:", "date:", "part:"):
        assert f"\n  {established}" in result.said


@pytest.mark.parametrize("name", ASKED)
def test_every_suggested_option_works(tmp_path, capsys, name):
    assert_every_answer_works(capsys, written(tmp_path, name, ASKED[name]), tmp_path / "data")
    assert not (tmp_path / "data").exists()


def test_a_workbook_with_a_sheet_for_each_sex_and_one_of_notes(tmp_path, capsys):
    with pd.ExcelWriter(tmp_path / "book.xlsx") as book:
        pd.DataFrame([["Read this first"]]).to_excel(book, sheet_name="Notes", header=False)
        for sheet, size in (("Males", 10), ("Females", 20)):
            rows = [["Population", ""], ["Age", 2022], ["0-64", size], ["65+", 3], ["Note: a", ""]]
            pd.DataFrame(rows).to_excel(book, sheet_name=sheet, header=False, index=False)
    result = imported(capsys, tmp_path / "book.xlsx", tmp_path / "data")
    assert (result.total("sex == 'male'"), result.total("sex == 'female'")) == (13, 23)


def test_an_archive_of_several_tables_asks_which(tmp_path, capsys):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        archive.writestr("readme.txt", "Two tables")
        archive.writestr("a.csv", "year,births\n2022,5\n")
        archive.writestr("b.csv", "year,deaths\n2022,7\n")
    (tmp_path / "both.zip").write_bytes(buffer.getvalue())
    assert_every_answer_works(capsys, tmp_path / "both.zip", tmp_path / "data")


def test_a_declared_code_page_and_hierarchy_are_followed(tmp_path, capsys):
    text = (
        'CODEPAGE="windows-1250";TITLE="Births";UNITS="persons";STUB="region";HEADING="year";'
        'VALUES("region")="Kočevje","Črnomelj";VALUES("year")="2022";NOTE="DATA=none";DATA=4 5;'
    )
    (tmp_path / "a.px").write_bytes(text.encode("cp1250"))
    assert "Kočevje" in imported(capsys, tmp_path / "a.px", tmp_path / "a").parents
    region = {"index": ["X", "A", "B"], "child": {"X": ["A", "B"]}}
    cube = {"class": "dataset", "label": "Births", "id": ["region", "year"], "size": [3, 1]}
    cube["dimension"] = {"region": {"category": region}, "year": {"category": {"index": ["2022"]}}}
    (tmp_path / "b.json").write_text(json.dumps(cube | {"value": [9, 4, 5]}))
    parents = imported(capsys, tmp_path / "b.json", tmp_path / "b").parents
    assert parents == {"X": "", "A": "X", "B": "X"}
