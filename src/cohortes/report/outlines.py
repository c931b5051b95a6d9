"""Regions' outlines as SVG paths, with distant islands brought near in inset frames."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy.sparse.csgraph import connected_components

from cohortes.demography.cube import Floats

_WIDTH, _MARGIN = 1000, 15
# A gap of this share of the whole map's size parts an inset from the mainland.
_FAR = 0.15


def draw_map(outlines: Mapping[str, list[Floats]]) -> dict[str, Any] | None:
    if not outlines:
        return None
    shapes = _project(outlines)
    main, *distant = _clusters(shapes)
    low, high = _box(shapes, main)
    scale = _WIDTH / max((high - low).max(), 1e-9)
    paths = _paths(shapes, main, scale, _MARGIN - low * scale)
    size = (high - low) * scale + 2 * _MARGIN
    frames, corner = [], np.array([1.0, size[1]])
    for codes in distant:
        low, high = _box(shapes, codes)
        inset_scale = min(scale, _WIDTH / 2 / max((high - low).max(), 1e-9))
        paths |= _paths(shapes, codes, inset_scale, corner + _MARGIN - low * inset_scale)
        frame = (high - low) * inset_scale + 2 * _MARGIN
        frames.append([*corner.round(), *frame.round()])
        size = np.maximum(size, corner + frame + 2)
        corner = corner + np.array([frame[0] + _MARGIN, 0])
    return {"size": size.round().tolist(), "frames": frames, "paths": list(paths.items())}


def _project(outlines: Mapping[str, list[Floats]]) -> dict[str, list[Floats]]:
    """Project to a plane with north up, scaling longitude as at the map's median latitude."""
    points = np.concatenate([ring for rings in outlines.values() for ring in rings])
    is_degrees = (np.abs(points) <= [360, 90]).all()
    axes = [np.cos(np.radians(np.median(points[:, 1]))) if is_degrees else 1, -1]
    return {code: [ring * axes for ring in rings] for code, rings in outlines.items()}


def _box(shapes: Mapping[str, list[Floats]], codes: list[str]) -> tuple[Floats, Floats]:
    points = np.concatenate([ring for code in codes for ring in shapes[code]])
    return points.min(axis=0), points.max(axis=0)


def _clusters(shapes: Mapping[str, list[Floats]]) -> list[list[str]]:
    """Group the regions that lie near each other, with the largest group first."""
    low, high = np.array([_box(shapes, [code]) for code in shapes]).swapaxes(0, 1)
    gaps = np.maximum(low[:, None] - high, low - high[:, None]).max(axis=-1)
    count, cluster = connected_components(gaps <= _FAR * (high.max(0) - low.min(0)).max())
    codes = np.array(list(shapes), object)
    return sorted((list(codes[cluster == each]) for each in range(count)), key=len, reverse=True)


def _paths(
    shapes: Mapping[str, list[Floats]], codes: list[str], scale: float, shift: Floats
) -> dict[str, str]:
    def path(ring: Floats) -> str:
        points = (ring * scale + shift).round().astype(int)
        points = points[np.append(True, np.diff(points, axis=0).any(axis=1))]
        return f"M{' '.join(map(str, points.ravel()))}Z"

    return {code: "".join(map(path, shapes[code])) for code in codes}
