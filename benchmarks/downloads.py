"""A large table in the layout of an office's download, with invented figures."""

from itertools import product
from pathlib import Path

import numpy as np

_YEARS, _AGES = range(2002, 2022), 101


def write_download(path: Path, rows: int) -> Path:
    """By place, age, sex and year, with totals among the parts."""
    chance = np.random.default_rng(0)
    ages = ["Todas las edades", *(f"{age} años" for age in range(_AGES - 1)), "100 y más años"]
    dates = [f"1 de enero de {year}" for year in _YEARS]
    labels = [";".join(cells) for cells in product(ages, ("Total", "Hombres", "Mujeres"), dates)]
    with path.open("w", encoding="utf-8") as file:
        file.write("Municipios;Edad;Sexo;Periodo;Total\n")
        for place in range(round(rows / len(labels))):
            counts = chance.integers(0, 9000, (_AGES, 2, len(dates)))
            for axis in (0, 1):
                counts = np.concatenate([counts.sum(axis, keepdims=True), counts], axis)
            for label, count in zip(labels, counts.ravel().tolist(), strict=True):
                file.write(f"{70001 + place} Villa;{label};{count:_}\n".replace("_", "."))
    return path
