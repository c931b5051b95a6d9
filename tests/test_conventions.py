"""A known table, written in any format, language, unit and date, is read back or asked about."""

import json
import random

import pandas as pd
import pytest
from imports import imported
from pytest import approx

# The table; its dimensions; women, men and total; an age group and an open one; thousands; the
# first and the last day of the year, and its middle.
LANGUAGES = """
Population|Region|Sex|Age|Year|Females|Males|Total|{} to {} years|{} years and over|thousands|1 January|31 December|1 July
Población|Región|Sexo|Edad|Año|Mujeres|Hombres|Total|De {} a {} años|{} y más años|miles|1 de enero|31 de diciembre|1 de julio
Població|Comarca|Sexe|Edat|Any|Dones|Homes|Total|De {} a {} anys|{} anys i més|milers|1 de gener|31 de desembre|1 de juliol
Biztanleria|Eskualdea|Sexua|Adina|Urtea|Emakumeak|Gizonak|Guztira|{}-{} urte|{} urte eta gehiago|milaka|urtarrilaren 1a|abenduaren 31|uztailaren 1a
Poboación|Concello|Sexo|Idade|Ano|Mulleres|Homes|Total|De {} a {} anos|{} e máis anos|milleiros|1 de xaneiro|31 de decembro|1 de xullo
População|Região|Sexo|Grupo etário|Ano|Mulheres|Homens|Total|{} - {} anos|{} e mais anos|milhares|1 de janeiro|31 de dezembro|1 de julho
Population|Région|Sexe|Âge|Année|Femmes|Hommes|Ensemble|{} à {} ans|{} ans ou plus|milliers|1er janvier|31 décembre|1er juillet
Bevölkerung|Kreis|Geschlecht|Alter|Jahr|weiblich|männlich|Insgesamt|{} bis {} Jahre|{} Jahre und mehr|Tausend|1. Januar|31. Dezember|1. Juli
Popolazione|Regione|Sesso|Età|Anno|Femmine|Maschi|Totale|{}-{} anni|{} anni e più|migliaia|1° gennaio|31 dicembre|1° luglio
Bevolking|Regio|Geslacht|Leeftijd|Jaar|Vrouwen|Mannen|Totaal|{}-{} jaar|{} jaar of ouder|x 1 000|1 januari|31 december|1 juli
Folkmängd|Region|Kön|Ålder|År|kvinnor|män|totalt|{}-{} år|{}+ år|tusental|1 januari|31 december|1 juli
Folketal|Område|Køn|Alder|Tid|Kvinder|Mænd|I alt|{}-{} år|{} år og derover|tusinde|1. januar|31. december|1. juli
Befolkning|Region|Kjønn|Alder|År|Kvinner|Menn|I alt|{}-{} år|{} år eller eldre|tusen|1. januar|31. desember|1. juli
Väestö|Alue|Sukupuoli|Ikä|Vuosi|Naiset|Miehet|Yhteensä|{} - {}|{} -|tuhatta|1. tammikuuta|31. joulukuuta|1. heinäkuuta
Mannfjöldi|Sveitarfélag|Kyn|Aldur|Ár|Konur|Karlar|Alls|{}-{} ára|{} ára og eldri|þúsund|1. janúar|31. desember|1. júlí
""".strip().splitlines()  # noqa: E501
REGIONS, AGES, YEARS = ["Alfa", "Bravo", "Charlie"], [0, 15, 65], [2020, 2021]


def long_text(cube, title, unit, chance):
    decimal, sep = chance.choice([(".", ","), (",", ";"), (".", "\t")])
    heading = f"{title}{f' ({unit})' * bool(unit)}\n"
    return "a.csv", heading + cube.rename("Value").to_csv(sep=sep, decimal=decimal)


def crossed_text(cube, title, unit, chance):
    across = cube.unstack(chance.choice([1, 2, 3]), sort=False)
    return "a.csv", f"{title}\n{unit}\n\n" + across.to_csv(sep=";", decimal=",")


def workbook(cube, title, unit, chance):
    rows = cube.unstack(chance.choice([2, 3]), sort=False).reset_index()
    above = [[text] + [""] * (rows.shape[1] - 1) for text in (title, unit)]
    return "a.xlsx", pd.DataFrame([*above, list(rows), *rows.to_numpy().tolist()])


def dimensions(cube):
    return {name: list(cube.index.unique(name)) for name in cube.index.names}


def pc_axis(cube, title, unit, _):
    def quoted(texts):
        return ",".join(f'"{text}"' for text in texts)

    *stub, heading = cube.index.names
    lines = ['CODEPAGE="utf-8"', f'TITLE="{title}"', f'UNITS="{unit}"', f"STUB={quoted(stub)}"]
    lines += [f'HEADING="{heading}"']
    lines += [f'VALUES("{name}")={quoted(own)}' for name, own in dimensions(cube).items()]
    return "a.px", ";\n".join([*lines, "DATA=\n" + " ".join(map(str, cube)), ""])


def json_stat(cube, title, unit, chance):
    described = {
        name: {"category": {"index": {f"c{i}": i for i, _ in enumerate(own)}}}
        for name, own in dimensions(cube).items()
    }
    for name, own in dimensions(cube).items():
        described[name]["category"]["label"] = {f"c{i}": label for i, label in enumerate(own)}
    shape = {"id": list(described), "size": [len(own) for own in dimensions(cube).values()]}
    body = {"label": f"{title}, {unit}", "value": list(cube)}
    if chance.random() < 0.5:
        return "a.json", json.dumps({"dataset": body | {"dimension": described | shape}})
    return "a.json", json.dumps(body | shape | {"class": "dataset", "dimension": described})


def sdmx(cube, title, unit, _):
    rows = cube.reset_index()
    rows.columns = ["REF_AREA", "SEX", "AGE", "TIME_PERIOD", "OBS_VALUE"]
    rows.insert(0, "DATAFLOW", f"X:Y(1.0): {title}")
    return "a.csv", rows.assign(UNIT_MULT=3 * bool(unit)).to_csv(index=False)


@pytest.mark.parametrize("language", LANGUAGES, ids=lambda words: words.split("|")[3])
@pytest.mark.parametrize("writer", [long_text, crossed_text, workbook, pc_axis, json_stat, sdmx])
def test_a_known_table_is_read_back(tmp_path, capsys, language, writer):
    chance, words = random.Random(language + writer.__name__), language.split("|")
    table, *names, women, men, total, group, open_group, thousands = words[:11]
    day, is_in_thousands = chance.randrange(3), chance.random() < 0.5
    keys = pd.MultiIndex.from_product([REGIONS, ["female", "male"], AGES, YEARS])
    known = pd.Series([100 * chance.randrange(50, 9000) for _ in keys], keys)
    ages = [group.format(0, 14), group.format(15, 64), open_group.format(65)]
    years = [str(year - (day == 1)) for year in YEARS]
    labels = [REGIONS, [women, men], ages, years]
    cube = pd.Series(known.to_numpy(), pd.MultiIndex.from_product(labels, names=names))
    if chance.random() < 0.7:
        for level in range(3):
            wide = cube.unstack(level)
            cube = wide.assign(**{total: wide.sum(axis=1)}).stack().reorder_levels(names)
            labels[level] = [total, *labels[level]]
        cube = cube.reindex(pd.MultiIndex.from_product(labels, names=names))
    cube = cube / 1000 if is_in_thousands else cube
    name, content = writer(cube, f"{table} {words[11 + day]}", thousands * is_in_thousands, chance)
    if name.endswith(".xlsx"):
        content.to_excel(tmp_path / name, header=False, index=False)
    else:
        (tmp_path / name).write_text(content, "utf-8")
    result = imported(capsys, tmp_path / name, tmp_path / "data")
    assert result.status == 0, result.said
    found = result.rows.set_index(["region", "sex", "age_from", "year"])["count"]
    assert found.to_dict() == approx(known.to_dict()), result.said
    assert ("07-01" in (tmp_path / "data/dataset.yml").read_text()) == (day == 2)
