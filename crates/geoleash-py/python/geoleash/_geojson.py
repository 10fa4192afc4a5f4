"""Results as GeoJSON mappings."""

from __future__ import annotations

import math
from collections.abc import Mapping
from typing import Any

from numpy.typing import NDArray

from . import _native
from ._inputs import Objects, is_instance
from ._options import crs_text


def collection(columns: Mapping[Any, NDArray[Any]], geometries: Objects, unit: str, crs: Any) -> dict[str, Any]:
    """A FeatureCollection, as the command line writes it. Without its member `crs`, it would be read as degrees."""
    rows = zip(*(column.tolist() for column in columns.values()), strict=True)
    properties = ({name: _known(value) for name, value in zip(columns, row, strict=True)} for row in rows)
    features = [
        {"type": "Feature", "properties": own, "geometry": getattr(geometry, "__geo_interface__", None)}
        for own, geometry in zip(properties, geometries, strict=True)
    ]
    return {"type": "FeatureCollection", **_system(crs_text(crs) if unit == "m" else None), "features": features}


def _system(crs: str | None) -> dict[str, Any]:
    if crs is None:
        return {"crs": None}
    name = _native.geojson_name(crs)
    return {"crs": {"type": "name", "properties": {"name": name}}} if name else {}


def _known(value: object) -> object:
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    return None if is_instance(value, "pandas.api.typing", "NAType") else value
