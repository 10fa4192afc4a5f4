"""The shortest ways by water between points."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
import shapely

from . import _native
from ._arguments import Argument
from ._columns import Column, columns_of, geometries_of
from ._docs import public
from ._errors import InvalidShapeError, warn_of
from ._fields import Fields
from ._footprints import footprints_of
from ._inputs import Flat, Objects, flatten, is_frame, is_instance, single_parts
from ._options import Options, boolean, checked, dissolves, one_of, real
from ._parts import Parts
from ._systems import System

Rows: TypeAlias = Literal["lines", "pairs", "matrix"]


class Points(NamedTuple):
    argument: str
    coordinates: list[list[float]]
    names: list[str] | None


@dataclass(frozen=True, kw_only=True)
class Request:
    """What to measure. `paths.rs` reads it."""

    waters: Flat
    #: For each water, what messages call it, and the footprint of its mask.
    names: list[str]
    footprints: list[_native.Footprint | None]
    points: Points
    to: Points | None
    crs: str | None
    tolerance: float | None
    repair: bool
    nearest: bool
    threads: int | None

    def picture(self) -> str | None:
        return next(iter(_native.paths(self, None).pictures), None)


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Paths(Fields):
    """The shortest paths between points.

    Each field of the command's table is an array with an element for each row: ``paths.length``, or ``paths["from"]``.

    Attributes
    ----------
    geometry : ndarray of LineString
        In the input's coordinates. It is None where there is no way, and with ``as_="pairs"``.
    unit : str
        ``"m"`` if the coordinate system is known, else ``"input"``.
    """

    __module__ = "geoleash"


@public
def paths(
    water: Any,
    points: Any,
    to: Any = None,
    *,
    nearest: bool = False,
    as_: Rows = "lines",
    name: Hashable = None,
    tolerance: float | None = None,
    repair: bool = False,
    dissolve: Hashable = False,
    gap: float | None = None,
    crs: Any = None,
    planar: bool = False,
    threads: int | None = None,
) -> Any:
    """The shortest way by water between points, round capes and islands.

    A point just ashore is taken to the nearest water, with a `ShapeWarning` that gives the distance. Points in separate
    waters, and one that is farther ashore or missing, have no path and the length NaN.

    Parameters
    ----------
    water : polygons, GeoSeries or GeoDataFrame
        Each polygon is a water of its own, and its holes are islands. `from_mask` gives those of a mask.
    points : (n, 2) array, Points, GeoSeries or a frame
        Each two of them get a path. A plain DataFrame has its coordinates in columns such as ``lon`` and ``lat``.
    to : the same, optional
        Paths then lead from each of ``points`` to each of these.
    nearest : bool, default False
        Keep only the shortest path from each point.
    as_ : {"lines", "pairs", "matrix"}, default "lines"
        A row for each pair with its line, the same without the line, or the lengths as a matrix.
    name : str, optional
        The column that names the points in a matrix, a picture and warnings. By default a frame's index does.
    tolerance : float, optional
        How far ashore a point may be. By default a tenth of the square root of the water's area.
    repair : bool, default False
        Remove spikes and small loops from the shore.
    dissolve : bool or str, default False
        Polygons that adjoin or overlap are one water; with the name of a column, only those that share its value.
    gap : float, optional
        Dissolve, and also close gaps up to this length, such as bridges.
    crs : int, str or pyproj.CRS, optional
        The system of the coordinates, x first. By default a frame's own. With one, all lengths are metres.
    planar : bool, default False
        Take a frame's coordinates as they stand, whatever its system.
    threads : int, optional
        By default all cores. Results do not depend on it.

    Returns
    -------
    Paths, or a frame if an argument is one
        ``from`` and ``to`` are the points' positions, and their columns follow ``length`` and ``unit`` with the
        prefixes ``from_`` and ``to_``. A matrix is an ndarray, or a DataFrame if an argument is a frame.

    Examples
    --------
    >>> import shapely
    >>> lake = shapely.box(0, 0, 10, 10) - shapely.box(4, 1, 6, 9)
    >>> geoleash.paths(lake, [(1, 5), (9, 5), (1, 2)], as_="matrix")[0].tolist()
    [0.0, 12.0, 3.0]
    """
    one_of("as_", as_, Rows)
    shared: Any = {"crs": crs, "planar": planar, "threads": threads, "repair": repair, "dissolve": dissolve, "gap": gap}
    options = checked(shared, frozenset(shared))
    if boolean("nearest", nearest) and as_ == "matrix":
        raise ValueError("nearest does not go with a matrix")
    if tolerance is not None and not real("tolerance", tolerance) >= 0:
        raise ValueError(f"tolerance must be 0 or more, not {tolerance}")
    system, read = System.of({"water": Argument.read("water", water, crs, bool(planar))}, crs, bool(planar))
    given = {"points": points} | ({} if to is None else {"to": to})
    sets = [system.bring(argument, value) for argument, value in given.items()]
    labels = [_labels(own, value, name) for own, value in zip(sets, given.values(), strict=True)]
    first, *second = (
        Points(own.claim.name, own.values.reshape(-1, 2).tolist(), None if names is None else [*map(str, names)])
        for own, names in zip(sets, labels, strict=True)
    )
    polygons, names, footprints = _waters(water, read["water"].values.ravel(), options, system.measured)
    request = Request(
        waters=flatten(polygons, np.arange(len(polygons))),
        names=names,
        footprints=footprints,
        points=first,
        to=next(iter(second), None),
        crs=system.measured,
        tolerance=tolerance,
        repair=bool(repair),
        nearest=bool(nearest),
        threads=threads,
    )
    columns, geometry = _measure(request, "lines" if as_ == "lines" else "pairs")
    has_frame = any(is_instance(value, "pandas", "Series", "DataFrame") for value in (water, points, to))
    if as_ == "matrix":
        return _matrix(columns, request, labels if has_frame else None)
    attributes = {
        f"{end}_{key}": _taken(column, columns[end])
        for end, own in (("from", sets[0]), ("to", sets[-1]))
        for key, column in own.attributes.items()
    }
    if has_frame:
        import pandas as pd

        table = pd.DataFrame({key: column.to_pandas() for key, column in columns.items()} | attributes)
        if as_ == "pairs":
            return table
        from geopandas import GeoDataFrame

        return GeoDataFrame(table, geometry=geometry, crs=system.crs)
    columns |= {key: Column(values, np.equal(values, np.array(None))) for key, values in attributes.items()}
    unit = "input" if system.measured is None else "m"
    return Paths(geometry=geometry, unit=unit, _columns=columns, _crs=system.crs, _rows=as_, _origin=request.picture)


def _labels(read: Argument, given: Any, key: Hashable) -> Any:
    """What the points are called, or None if they go by their positions."""
    if key is not None:
        if key not in read.attributes:
            raise ValueError(f"name={key!r} is not a column of {read.claim.name}")
        return read.attributes[key]
    has_index = is_instance(given, "pandas", "Series", "DataFrame") and list(given.index) != list(range(len(given)))
    return given.index if has_index else None


def _waters(water: Any, given: Objects, options: Options, crs: str | None) -> tuple[Objects, list[str], list[Any]]:
    """Each polygon, what it is called, and the footprint of its mask."""
    if fault := next((shape for shape in given if isinstance(shape, InvalidShapeError)), None):
        raise InvalidShapeError(f"water: {fault.cause}")
    shapes, sources = single_parts(given)
    parts = Parts(shapes, sources, np.arange(len(sources)) - np.searchsorted(sources, sources), (sources[:0],) * 2)
    if dissolves(options):
        key, groups = options["dissolve"], None
        if not isinstance(key, bool):
            if not is_frame(water):
                raise TypeError(f"dissolve={key!r} names a column, which only the rows of a GeoDataFrame have")
            from ._frames import groups_of

            groups = groups_of(water, key)
        parts = parts.dissolved(options["gap"], crs, groups)
    rows = water.index if is_frame(water) else range(len(given))
    names = [
        "the water" if len(parts.shapes) == 1 else f"water {rows[source]}" + (f", part {part}" if part else "")
        for source, part in zip(parts.sources, parts.places, strict=True)
    ]
    footprints = footprints_of(given)
    return parts.shapes, names, [None] * len(names) if footprints is None else footprints[parts.sources].tolist()


def _measure(request: Request, rows: Literal["lines", "pairs"]) -> tuple[dict[str, Column], Objects]:
    table = _native.paths(request, rows)
    notes, failure = table.closing
    if failure:
        raise RuntimeError(failure[0]) if failure[3] else InvalidShapeError(*failure[:3])
    warn_of([*(note for _, note in table.warnings), *notes])
    # shapely fails on lines that are all empty.
    if not table.points.size:
        return columns_of(table), np.full(table.row_counts.sum(), None)
    lines = geometries_of(table)
    lines[shapely.is_empty(lines)] = None
    return columns_of(table), lines


def _taken(values: Any, at: Column) -> Any:
    """An attribute for each row. That of a frame keeps its type, unless a row has no point."""
    if isinstance(values, np.ndarray):
        return np.where(at.missing, np.array(None), values[at.values])
    return values.take(np.where(at.missing, -1, at.values), allow_fill=True)


def _matrix(columns: dict[str, Column], request: Request, labels: list[Any] | None) -> Any:
    matrix = np.zeros((len(request.points.coordinates), len((request.to or request.points).coordinates)))
    matrix[columns["from"].values, columns["to"].values] = columns["length"].values
    if request.to is None:
        matrix += matrix.T
    if labels is None:
        return matrix
    import pandas as pd

    return pd.DataFrame(matrix, index=labels[0], columns=labels[-1])
