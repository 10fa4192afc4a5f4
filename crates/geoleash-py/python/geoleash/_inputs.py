"""From whatever the caller has to arrays of shapely geometries, and from those to what the native module reads."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from numbers import Number
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import shapely
from numpy.lib.recfunctions import structured_to_unstructured
from numpy.typing import NDArray

from ._errors import InvalidShapeError

Floats: TypeAlias = NDArray[np.float64]
Objects: TypeAlias = NDArray[np.object_]
Indices: TypeAlias = NDArray[np.intp]

_DEPTH = 32
_POINT, _POLYGON, _MULTIPOINT = 0, 3, 4


def is_instance(value: object, module: str, *classes: str) -> bool:
    """`isinstance` for an optional library. If it was never imported, nothing is of its classes."""
    return any(isinstance(value, getattr(sys.modules.get(module), name, ())) for name in classes)


def is_frame(value: object) -> bool:
    return is_instance(value, "geopandas", "GeoSeries", "GeoDataFrame")


@dataclass
class Labels:
    """What was found beside the coordinates while an argument was read."""

    #: Those of frames, as pyproj has them.
    systems: list[Any] = field(default_factory=list)
    #: The members `crs` of GeoJSON objects.
    members: list[Any] = field(default_factory=list)
    has_features: bool = False
    #: Those of each feature that has a geometry.
    properties: list[Mapping[str, Any]] = field(default_factory=list)


def geometries(value: Any, labels: Labels, depth: int = 0) -> Objects:
    """An array of any shape. Each element is a geometry, None, or the `InvalidShapeError` that says why it is neither.

    A geometry, a GeoJSON mapping or an (n, 2) array of coordinates is one element, and gives an array without axes.
    """
    if value is None or isinstance(value, shapely.Geometry):
        return _only(value)
    if is_frame(value) or _is_geometry_array(value):
        array = value.geometry.array if is_frame(value) else value
        # A GeoPackage has no other way to name no system.
        if array.crs is not None and not array.crs.name.lower().startswith("undefined"):
            labels.systems.append(array.crs)
        return np.asarray(array)
    if isinstance(value, Mapping) or hasattr(value, "__geo_interface__"):
        return _only(_from_mapping(value, labels))
    if isinstance(value, str | bytes) or hasattr(value, "__fspath__"):
        raise TypeError("a geometry cannot be text or a path; use shapely.from_wkt or geopandas.read_file first")
    if hasattr(value, "__array__"):
        value = _plain(value)
        if value.dtype != object:
            return _curves(value)
        if shapely.is_valid_input(value).all():
            return np.asarray(value)
    if not isinstance(value, Iterable) or isinstance(value, set) or getattr(value, "ndim", 1) == 0 or depth > _DEPTH:
        raise TypeError(f"expected a geometry, an (n, 2) array of coordinates or many of them, not {_name(value)}")
    items = list(value)
    if items and isinstance(items[0], Number):
        raise TypeError("a curve is a list of (x, y), not of bare numbers")
    if _is_point(items[0]) if items else depth > 0:
        return _curve(items)
    if all(item is None or isinstance(item, shapely.Geometry) for item in items):
        return np.fromiter(items, object, len(items))
    return np.stack([geometries(item, labels, depth + 1) for item in items])


def points(value: Any, name: str, labels: Labels) -> Floats:
    """Coordinates along a last axis of length 2, from points or numbers. An empty or missing point is NaN."""
    has_system = is_frame(value) or _is_geometry_array(value)
    if hasattr(value, "__array__") and not has_system:
        value = _plain(value)
        value = value.tolist() if value.dtype == object else value
    elif (
        isinstance(value, Iterable)
        and not isinstance(value, str | Mapping)
        and not (has_system or hasattr(value, "__geo_interface__"))
    ):
        value = list(value)
    try:
        found = None if has_system else np.asarray(value, dtype=float)
    except (TypeError, ValueError):
        found = None
    if found is not None:
        if found.shape[-1:] not in ((2,), (3,)) and found.shape != (0,):
            raise ValueError(f"{name} must be (x, y) or an array of them, but has the shape {found.shape}")
        return found[..., :2] if found.size else np.empty((0, 2))
    given = geometries(value, labels)
    if shapely.is_valid_input(given).all():
        if given.ndim == 0 and shapely.get_type_id(given) >= _MULTIPOINT:
            given = shapely.get_parts(given.item())
        if (shapely.get_type_id(given) <= _POINT).all():
            given = np.where(shapely.is_empty(given), _only(None), given)
            return np.stack([shapely.get_x(given), shapely.get_y(given)], axis=-1)
    raise ValueError(f"{name} must hold only points")


def collect(given: Objects) -> Objects:
    """All the elements as one geometry."""
    faults = [item for item in given.flat if isinstance(item, InvalidShapeError)]
    return _only(faults[0] if faults else shapely.GeometryCollection(list(given[~shapely.is_missing(given)])))


class Flat(NamedTuple):
    """Geometries as `geometries.rs` reads them: each is some paths, and each path a line, a shell or a hole."""

    points: Floats
    path_starts: NDArray[np.uintp]
    kinds: NDArray[np.uint8]
    geometry_starts: NDArray[np.uintp]
    picks: NDArray[np.uintp]


def flatten(given: Objects, picks: Indices) -> Flat:
    """Lays out a row of geometries, without a Python loop over them. Their points are left out."""
    parts, owners = single_parts(given)
    is_polygon = shapely.get_type_id(parts) == _POLYGON
    # A polygon without holes is its own path, which saves a copy of it.
    counts = 1 + np.where(is_polygon, shapely.get_num_interior_rings(parts), 0)
    paths, has_holes = np.repeat(parts, counts), counts > 1
    paths[np.repeat(has_holes, counts)] = shapely.get_rings(parts[has_holes])
    kinds = np.full(len(paths), 2, np.uint8)
    kinds[starts(counts)[:-1]] = is_polygon
    return Flat(
        shapely.get_coordinates(paths).ravel(),
        starts(shapely.get_num_coordinates(paths)).astype(np.uintp),
        kinds,
        starts(np.bincount(np.repeat(owners, counts), minlength=len(given))).astype(np.uintp),
        picks.astype(np.uintp),
    )


def single_parts(given: Objects, are_points: bool = False) -> tuple[Objects, Indices]:
    """The lines and polygons, or the points, that are not empty in a row of geometries, each with its own's index."""
    parts, owners = given, np.arange(len(given))
    while (shapely.get_type_id(parts) >= _MULTIPOINT).any():
        # Older shapely refuses an array that is read-only.
        parts, index = shapely.get_parts(parts.copy(), return_index=True)
        owners = owners[index]
    kinds = shapely.get_type_id(parts)
    wanted = (kinds == _POINT if are_points else kinds > _POINT) & ~shapely.is_empty(parts)
    return parts[wanted], owners[wanted]


def starts(counts: NDArray[np.integer[Any]]) -> Indices:
    """Where each of some runs begins, and where the last one ends."""
    return np.concatenate([[0], np.cumsum(counts, dtype=np.intp)], dtype=np.intp)


def _only(item: object) -> Objects:
    array = np.empty((), object)
    array[()] = item
    return array


def _is_geometry_array(value: object) -> bool:
    return is_instance(value, "geopandas.array", "GeometryArray")


def _name(value: object) -> str:
    return type(value).__name__


def _is_point(item: Any) -> bool:
    if isinstance(item, str | bytes | Mapping) or not hasattr(item, "__len__") or getattr(item, "ndim", 1) == 0:
        return False
    return not is_frame(item) and isinstance(next(iter(item), None), Number)


def _plain(value: Any) -> NDArray[Any]:
    """An ndarray of no subclass, with fields turned into a last axis and NaN for what is masked."""
    array = np.asanyarray(value)
    if array.dtype.names:
        xy = [name for axis in "xy" for name in array.dtype.names if name.lower() == axis]
        array = structured_to_unstructured(array[xy] if len(xy) == 2 else array)
    if array.dtype.kind not in "iufO":
        raise TypeError(f"coordinates must be real numbers, not {array.dtype}")
    if isinstance(array, np.ma.MaskedArray):
        return np.where(np.ma.getmaskarray(array), _only(None) if array.dtype == object else np.nan, array.data)
    return np.asarray(array)


def _curve(items: list[Any]) -> Objects:
    try:
        coordinates = np.array(items or np.empty((0, 2)), dtype=float)
    except (TypeError, ValueError, OverflowError):
        return _only(InvalidShapeError("the vertices of a curve are not all (x, y), or all (x, y, z)"))
    return _curves(coordinates)


def _curves(coordinates: NDArray[Any]) -> Objects:
    if coordinates.ndim < 2 or coordinates.shape[-1] not in (2, 3):
        raise ValueError(f"a curve is an array of the shape (n, 2) or (n, 3), not {coordinates.shape}")
    curves = np.full(coordinates.shape[:-2], shapely.LineString(), object)
    if coordinates.size:
        # shapely refuses a line of one point and warns of NaN. Both are left to be named by the shape's check.
        with np.errstate(invalid="ignore", over="ignore"):
            plane = np.ascontiguousarray(coordinates[..., :2], dtype=float)
            curves[...] = shapely.linestrings(plane.repeat(2, axis=-2) if plane.shape[-2] == 1 else plane)
    return curves


def _from_mapping(value: Any, labels: Labels) -> shapely.Geometry | InvalidShapeError | None:
    try:
        with np.errstate(invalid="ignore"):
            return _shape(value, labels)
    except (AttributeError, LookupError, TypeError, ValueError, RecursionError, shapely.errors.ShapelyError) as error:
        reason = f"it has no {error}" if isinstance(error, KeyError) else str(error).strip()
        return InvalidShapeError(f"the mapping is not a GeoJSON geometry, feature or collection: {reason}")


def _shape(value: Any, labels: Labels) -> shapely.Geometry | None:
    mapping = getattr(value, "__geo_interface__", value)
    if mapping is None:
        return None
    if "crs" in mapping:
        labels.members.append(mapping["crs"])
    if mapping["type"] == "Feature":
        labels.has_features = True
        if mapping["geometry"] is not None:
            labels.properties.append(mapping.get("properties") or {})
        return _shape(mapping["geometry"], labels)
    if mapping["type"] == "FeatureCollection":
        parts = (_shape(feature, labels) for feature in mapping["features"])
        return shapely.GeometryCollection([part for part in parts if part is not None])
    return shapely.geometry.shape(mapping)
