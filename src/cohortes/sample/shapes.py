"""An invented map: a rectangle, cut again and again so that a group's regions lie together."""

import json
from collections.abc import Iterator
from pathlib import Path

import pandas as pd

Box = tuple[float, float, float, float]


def write_shapes(folder: Path, finest: pd.DataFrame) -> None:
    groups = [list(group["region"]) for _, group in finest.groupby("parent", sort=False)]
    features = [
        {
            "type": "Feature",
            "id": code,
            "properties": {},
            "geometry": {
                "type": "Polygon",
                "coordinates": [[[w, s], [e, s], [e, n], [w, n], [w, s]]],
            },
        }
        for code, (w, s, e, n) in _cut(groups, (0, 0, 5, 4))
    ]
    text = json.dumps({"type": "FeatureCollection", "features": features})
    (folder / "boundaries.geojson").write_text(text, encoding="utf-8")


def _cut(groups: list[list[str]], box: Box) -> Iterator[tuple[str, Box]]:
    groups = groups if groups[1:] else [[code] for code in groups[0]]
    if not groups[1:]:
        yield groups[0][0], box
        return
    first, second = groups[: len(groups) // 2], groups[len(groups) // 2 :]
    share = sum(map(len, first)) / sum(map(len, groups))
    west, south, east, north = box
    x, y = round(west + share * (east - west), 3), round(south + share * (north - south), 3)
    is_wide = east - west > north - south
    yield from _cut(first, (west, south, x, north) if is_wide else (west, south, east, y))
    yield from _cut(second, (x, south, east, north) if is_wide else (west, y, east, north))
