"""The ground that the mask of a polygon shows. A shapely geometry can hold nothing more, so that is kept beside it."""

from __future__ import annotations

import weakref
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._inputs import Objects

#: By the identity of each polygon of `from_mask`, for as long as that lives.
_FOOTPRINTS: dict[int, _native.Footprint] = {}


def remember(polygons: Objects, footprint: _native.Footprint) -> None:
    for polygon in polygons:
        _FOOTPRINTS[id(polygon)] = footprint
        weakref.finalize(polygon, _FOOTPRINTS.pop, id(polygon)).atexit = False


def footprints_of(geometries: NDArray[Any]) -> Objects | None:
    """A footprint or None for each element, in a row. It is None if no element is from a mask."""
    if not _FOOTPRINTS or _FOOTPRINTS.keys().isdisjoint(map(id, geometries.flat)):
        return None
    return np.fromiter((_FOOTPRINTS.get(id(geometry)) for geometry in geometries.flat), object, geometries.size)
