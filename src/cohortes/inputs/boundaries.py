"""boundaries.topojson or boundaries.geojson: each region's outline, as rings of points."""

import json
from collections.abc import Collection
from pathlib import Path
from typing import Any

import numpy as np

from cohortes.demography.cube import Floats
from cohortes.diagnostics.faults import Fault, InputError
from cohortes.inputs.sheet import region_reader
from cohortes.inputs.text import read_text

Outlines = dict[str, list[Floats]]
FILES = ("boundaries.topojson", "boundaries.geojson")


def read_boundaries(path: Path, codes: Collection[str]) -> Outlines:
    """Read each region's outline. A shape's id, or one of its properties, must be the code."""
    name = path.name
    remedy = "Export it as TopoJSON or GeoJSON, with each region's code as the id of its shape"
    try:
        outlines = _outlines(json.loads(read_text(path, name)), codes)
    except json.JSONDecodeError as error:
        raise InputError(Fault(name, f"is not JSON ({error.msg})", remedy, error.lineno)) from error
    except (LookupError, TypeError, ValueError, AttributeError) as error:
        raise InputError(
            Fault(name, "is not a topology or a collection of polygons", remedy)
        ) from error
    if not outlines:
        raise InputError(Fault(name, "has no shape of a region in regions.csv", remedy))
    return outlines


def _outlines(topology: dict[str, Any], codes: Collection[str]) -> Outlines:
    if "features" in topology:
        topology = _as_topology(topology["features"])
    arcs = [np.array(arc, float)[:, :2] for arc in topology["arcs"]]
    if transform := topology.get("transform"):
        arcs = [arc.cumsum(axis=0) * transform["scale"] + transform["translate"] for arc in arcs]
    if not all(np.isfinite(arc).all() for arc in arcs):
        raise ValueError("a point is not a number")
    # Layers may reuse each other's ids, as provinces and communities do: take the fullest.
    layers = (_layer(layer, arcs, codes) for layer in topology["objects"].values())
    return max(layers, key=len)


def _as_topology(features: list[dict[str, Any]]) -> dict[str, Any]:
    """Convert GeoJSON features to a topology, with one arc for each ring."""
    arcs: list[object] = []
    shapes = []
    for feature in features:
        geometry = feature["geometry"] or {"type": ""}
        if geometry["type"] in ("Polygon", "MultiPolygon"):
            polygons = geometry["coordinates"]
            rings = polygons if geometry["type"] == "Polygon" else [r for p in polygons for r in p]
            arc_indices = [[len(arcs) + position] for position in range(len(rings))]
            shapes.append(feature | {"type": "Polygon", "arcs": arc_indices})
            arcs += rings
    return {"arcs": arcs, "objects": {"features": {"geometries": shapes}}}


def _layer(layer: dict[str, Any], arcs: list[Floats], codes: Collection[str]) -> Outlines:
    code_of, outlines = region_reader(codes), Outlines()
    for shape in layer.get("geometries", [layer]):
        names = map(str, [shape.get("id", ""), *(shape.get("properties") or {}).values()])
        code = next(filter(None, (n if n in codes else code_of(n) for n in names)), None)
        if code and shape["type"] in ("Polygon", "MultiPolygon"):
            polygons = [shape["arcs"]] if shape["type"] == "Polygon" else shape["arcs"]
            for ring in (ring for polygon in polygons for ring in polygon):
                # A negative index is an arc walked backwards.
                points = np.concatenate([arcs[i] if i >= 0 else arcs[~i][::-1] for i in ring])
                outlines.setdefault(code, []).append(points)
    return outlines
