"""An argument that holds coordinates, with all that it says about them."""

from __future__ import annotations

import json
from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from ._inputs import Labels, geometries, is_frame, points
from ._options import crs_text
from ._tables import by_column_names

#: The arguments that hold points. The others hold geometries.
POINTS = ("start", "end", "sea", "at", "land", "points", "to")


class Claim(NamedTuple):
    """What an argument says of its coordinates. `systems.rs` reads it."""

    name: str
    #: The systems that it names, each as JSON for the member `crs` of GeoJSON.
    members: list[str]
    #: The lowest and the highest x and y, if it has features of GeoJSON.
    corners: list[list[float]] | None
    is_frame: bool


@dataclass(frozen=True)
class Argument:
    #: Geometries, or for points their coordinates along a last axis.
    values: NDArray[Any]
    claim: Claim
    #: The system of a frame, as pyproj has it.
    crs: Any
    #: The other columns of points, each an array of NumPy's or of pandas's.
    attributes: dict[Hashable, Any]

    @classmethod
    def read(cls, name: str, value: Any, crs: Any, planar: bool, is_one_curve: bool = True) -> Argument:
        labels, attributes = Labels(), {}
        if table := by_column_names(name, value, crs, planar, name in POINTS, is_one_curve):
            value, attributes = table.coordinates, table.attributes
            labels.members += ["EPSG:4326"] * table.is_geographic
        values = points(value, name, labels) if name in POINTS else geometries(value, labels)
        if name in ("at", "points", "to") and not table:
            attributes = attributes_of(value, labels.properties, values.size // 2)
        elif name == "transects":
            # A collection has its lines as parts.
            whole: Any = values.item() if values.ndim == 0 else None
            attributes = attributes_of(value, labels.properties, len(getattr(whole, "geoms", values.flat)))
        named = [*labels.members, *map(crs_text, labels.systems)]
        members = [*dict.fromkeys(json.dumps(member, default=str) for member in named)]
        claim = Claim(name, members, _corners(values) if labels.has_features else None, is_frame(value))
        return cls(values, claim, next(iter(labels.systems), None), attributes)


def _corners(values: NDArray[Any]) -> list[list[float]] | None:
    if values.dtype == object:
        values = shapely.bounds(values[shapely.is_geometry(values)])
    corners = values.reshape(-1, 2)
    finite = corners[np.isfinite(corners).all(axis=1)]
    return [finite.min(axis=0).tolist(), finite.max(axis=0).tolist()] if finite.size else None


def attributes_of(value: Any, properties: list[Mapping[str, Any]], count: int) -> dict[Hashable, Any]:
    """Those of a frame's rows, or of features that are a point or a line each."""
    if is_frame(value) and hasattr(value, "columns"):
        return {name: column.array for name, column in value.items() if column.dtype.name != "geometry"}
    names = dict.fromkeys(name for own in properties for name in own) if len(properties) == count else {}
    return {name: np.fromiter((own.get(name) for own in properties), object, count) for name in names}
