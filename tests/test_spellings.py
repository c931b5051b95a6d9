"""A table saved in any usual way reads as the clean one does. A mangled one gives a clear error."""

import gzip
import io
import random
import shutil

import numpy as np
import pandas as pd
import pytest
from support import read, write_files

from cohortes.cli import main
from cohortes.diagnostics.faults import InputError
from cohortes.inputs import text
from cohortes.inputs.numbers import read_numbers
from cohortes.planning.dataset import read_dataset

SPANISH = {
    "year": "Año", "region": "Provincia", "sex": "Sexo", "count": "Total", "age": "Edad",
    "female": "Mujeres", "male": "Hombres", "01": "Álava", "15": "Coruña, A", "48": "Vizcaya",
}  # fmt: skip
SMALL = {
    "dataset.yml": "name: small",
    "regions.csv": "region,name,parent\nES,España,\n01,Álava,ES\n15,A Coruña,ES\n48,Bizkaia,ES",
    "births.csv": "year,count\n2019,5",
    "deaths.csv": "year,count\n2019,5",
}


def clean_table(chance):
    keys = [[2019, 2020], ["01", "15", "48"], ["female", "male"], ["0-14", "15-64", "65+"]]
    rows = pd.MultiIndex.from_product(keys, names=["year", "region", "sex", "age"]).to_frame(False)
    scale = chance.choice([1, 100])
    return rows.assign(
        count=[chance.randrange(100 * scale, 900_000 * scale) / scale for _ in rows.index]
    )


def saved(rows, chance, folder, is_crossed=False):
    """The table as someone's spreadsheet might save it."""
    rows, delimiter = rows.copy(), chance.choice(",;\t")
    if is_workbook := chance.random() < 0.2:
        rows["count"] = rows["count"].astype(object)
    else:
        marks = str.maketrans(*chance.choice([(",.", ",."), (",.", ".,"), (",.", " ,")]))
        style = ("," if chance.random() < 0.5 else "") + (
            ".2f" if (rows["count"] % 1).any() else ".0f"
        )
        rows["count"] = [format(value, style).translate(marks) for value in rows["count"]]
    if chance.random() < 0.5:
        rows = rows.replace(SPANISH).rename(columns=SPANISH)
        rows["Edad"] = rows["Edad"].replace(
            {"0-14": "Menos de 15 años", "15-64": "De 15 a 64 años", "65+": "65 y más"}
        )
    elif chance.random() < 0.5:
        rows["region"] = rows["region"].str.lstrip("0")
    if is_crossed:
        across = chance.choice([rows.columns[0], rows.columns[3]])
        stub = [name for name in rows.columns[:4] if name != across]
        rows = rows.pivot(index=stub, columns=across, values=rows.columns[4]).reset_index()
    case = chance.choice([str, str.upper, lambda cell: f"{cell} "])
    rows = rows.map(lambda cell: case(cell) if isinstance(cell, str) else cell).rename(
        columns=lambda c: case(str(c))
    )
    title = chance.choice(["", "Población residente, por provincia"])
    if is_workbook:
        with pd.ExcelWriter(path := folder / "population.xlsx") as book:
            pd.DataFrame([[title]]).to_excel(book, index=False, header=False)
            rows.to_excel(book, index=False, startrow=2)
        return path
    ending = chance.choice(["\n", "\r\n", "\r"])
    lines = [title, *rows.to_csv(index=False, sep=delimiter).splitlines(), delimiter * 3]
    raw = ending.join(lines).encode(
        chance.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252", "cp850", "mac_roman"])
    )
    path = folder / chance.choice(["population.csv", "population.csv.gz"])
    path.write_bytes(gzip.compress(raw) if path.suffix == ".gz" else raw)
    return path


def population(dataset):
    rows = read_dataset(dataset).observations.to_pandas().query("topic == 'population'")
    keys = ["year", "region", "sex", "age_from", "age_to"]
    return rows.sort_values(keys)[[*keys, "value"]].to_numpy().tolist()


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.parametrize("route", ["own file", "imported", "imported with labels across"])
def test_any_spelling_reads_as_the_clean_table(tmp_path, seed, route):
    chance = random.Random(seed)
    rows = clean_table(chance)
    clean = write_files(tmp_path / "clean", SMALL | {"population.csv": rows.to_csv(index=False)})
    other = write_files(tmp_path / "other", SMALL)
    path = saved(rows, chance, other if route == "own file" else tmp_path, "across" in route)
    if route != "own file":
        assert main(["import", str(path), "--into", str(other)]) == 0
    assert population(other) == population(clean)


@pytest.mark.parametrize("seed", range(60))
def test_mangled_bytes_give_a_result_or_a_clear_error(tmp_path, seed):
    chance = random.Random(seed)
    dataset = write_files(tmp_path / "data", SMALL)
    path = saved(clean_table(chance), chance, dataset)
    raw = bytearray(path.read_bytes())
    for _ in range(chance.randrange(1, 6)):
        at = chance.randrange(len(raw))
        raw[at : at + chance.choice([0, 1, 9, 200])] = chance.randbytes(chance.randrange(4))
    path.write_bytes(raw)
    assert main(["check", str(dataset)]) in (0, 2)
    assert main(["import", str(path), "--into", str(tmp_path / "new")]) in (0, 2)


def test_scenarios_and_assumptions_in_spanish_from_a_spreadsheet(tiny):
    (tiny / "scenarios.csv").write_bytes(
        "Escenario;Basado en;Descripción\nalto;constant;Más niños\n".encode("cp1252")
    )
    rows = "Supuestos;;;;\nEscenario;Parámetro;Año;Región;Valor\n"
    rows += "alto;TOTAL_FERTILITY;2030;1;1,625\nalto;immigration;2030;;2.500\n"
    (tiny / "assumptions.csv").write_bytes(rows.encode("utf-16"))
    book = read_dataset(tiny).book
    assert book.scenarios["alto"].description == "Más niños"
    assert [(a.region, a.value) for a in book.assumptions[-2:]] == [("01", 1.625), ("", 2500)]


@pytest.mark.parametrize(
    ("texts", "are_counts", "delimiter", "expected"),
    [
        (["1.234", "987"], True, ";", [1234, 987]),
        (["1.234", "0.5"], True, ";", [1.234, 0.5]),
        (["1.234", "2,5"], False, ";", [1234, 2.5]),
        (["1.234", "2"], False, ";", [1.234, 2]),
        (["1.234", "5678"], True, ",", [1.234, 5678]),
        (["1.234", "987"], True, ",", [np.nan, 987]),
        (["1.234", "1,234"], True, ";", [np.nan, np.nan]),
    ],
)
def test_a_doubtful_number_is_decided_by_its_column_or_not_at_all(
    texts, are_counts, delimiter, expected
):
    np.testing.assert_array_equal(read_numbers(texts, are_counts, delimiter).values, expected)


def test_a_code_page_of_another_script_is_refused():
    with pytest.raises(InputError, match="line 2: is in a code page of another script"):
        text.decoded("region,name\n1,София".encode("cp1251"), "regions.csv")


def test_a_column_of_remarks_is_passed_over(tmp_path):
    stock = {"population.csv": "year,age,count,Observaciones\n2020,0+,7,provisional"}
    assert [row[-1] for row in population(write_files(tmp_path, SMALL | stock))] == [7]


def test_a_file_that_unpacks_beyond_the_limit_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(text, "LARGEST_FILE", 2**20)
    with gzip.open(tmp_path / "big.csv.gz", "wb") as file:
        shutil.copyfileobj(io.BytesIO(b"0" * 2**21), file)
    with pytest.raises(InputError, match="unpacks to more than 1 MB"):
        text.read_bytes(tmp_path / "big.csv.gz", "big")


def test_totals_unknown_ages_and_suppressed_cells(tmp_path):
    sheet = """
        Deaths
        province;age;2018;2019
        Total;Total;330;300
        Soria;Total;110;100
        Soria;0-49;20;..
        Soria;50+;80;70
        Soria;No consta;10;0
        Teruel;Total;220;200
        Teruel;0-49;20;..
        Teruel;50+;200;200
    """
    write_files(tmp_path, {"d.csv": sheet, "wrong.csv": sheet.replace("50+;80", "50+;180")})
    assert main(["import", str(tmp_path / "d.csv"), "--into", str(tmp_path / "data")]) == 0
    by_age = read(tmp_path / "data/deaths/d.csv")
    assert by_age["count"].tolist() == [22, 88, 20, 200, 30, 70, 0, 200]
    assert main(["import", str(tmp_path / "wrong.csv"), "--into", str(tmp_path / "data")]) == 2
