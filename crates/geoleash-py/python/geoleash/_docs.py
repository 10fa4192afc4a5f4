"""The shared parts of the docstrings, and signatures that name every keyword."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from typing import Any, TypeVar

from ._options import DEFAULTS

F = TypeVar("F", bound=Callable[..., Any])

_SHAPES = """\
a, b : geometry, array of them, GeoSeries or GeoDataFrame
    Two curves, or in ``a`` alone a polygon or two lines. A geometry is shapely's, an (n, 2) array or list of
    coordinates, or anything with ``__geo_interface__``. Arrays are broadcast. If ``a`` is a GeoDataFrame, ``b`` may
    name one of its columns. A frame of dask-geopandas gives a lazy one."""

_OPTIONS = """\
start, end : (x, y) or Point, or one for each shape, optional
    Where a polygon starts and ends, snapped to its boundary. Either may stand alone, and the other is found. ``a`` is
    the left bank. The start is upstream, and a lap takes only that.
sea : (x, y) or Point, or several, optional
    Points in open water, toward which the river flows. They are for all shapes.
image : Polygon, optional
    The extent of the mask that the polygons are from. Open water along its edge is then found.
caps : bool, default False
    Take a blunt side on which ``start`` or ``end`` lies for a cap, as sections and centerlines always do.
lap, open : bool, optional
    The shape is a lap, or is none, whatever its ends suggest.
channels : {"river", "none", "main", "all"}, optional
    The water to measure: the main channel with its arms and without branches, the whole outline, the main channel
    alone, or each channel. Sections and centerlines take ``"river"``, and tell in ``left_out`` what that leaves out.
    The others take ``"none"``. The last two add ``channel`` and ``order``, and with ``"all"`` a shape that is not in a
    frame gives an array with a result for each.
dissolve : bool or str, default False
    Polygons that adjoin or overlap are one shape; with the name of a column, only those that share its value. A shape
    has the index of its first piece, and the attributes on which all agree. An array gives a result for each shape.
gap : float, optional
    Dissolve, and also close gaps up to this length, such as bridges.
within : polygon, or one for each shape, optional
    A polygon on whose boundary both curves lie. Leashes may use all of it.
tolerance : float, optional
    How far from that boundary the curves may be. By default a millionth of the polygon's size.
reverse : bool, default False
    Walk from the other end.
trim : bool, default False
    Shorten banks whose ends are staggered, until a cap joins them squarely.
repair : bool, default False
    Remove spikes and small self-crossings, and report each in a `ShapeWarning`.
crs : int, str or pyproj.CRS, optional
    The system of the coordinates, x first. By default a frame's own. With one, all lengths are metres, also for
    longitude and latitude. Without one they are in the unit of the coordinates.
planar : bool, default False
    Take a frame's coordinates as they stand, whatever its system.
threads : int, optional
    By default all cores, or one for each task on Dask. Results do not depend on it."""

_ON_INVALID = """
on_invalid : {"raise", "warn", "ignore"}, default "raise"
    For a shape that cannot be measured: raise `InvalidShapeError`, or skip it with or without an
    `InvalidShapeWarning`. A skipped shape gives NaN, False or None, and in a frame a row that has ``error``."""

_METHOD = """\
method : {"exact", "approx", "convex", "quadratic"}, default "exact"
    ``"approx"`` is within a factor of ``1 + epsilon``. ``"convex"`` takes only convex shapes. ``"quadratic"`` is slow,
    and there to check the others.
epsilon : float, default 0.1
    For ``method="approx"``."""

_SMOOTH = """\
smooth : bool or float, optional
    Smooth the centerline and the sections over this length, or with True over one from the local width."""


def documented(keywords: Any) -> Callable[[F], F]:
    """Fills in a docstring, and spells out in the signature the `**options` that this TypedDict describes."""

    def decorate(function: F) -> F:
        options = _OPTIONS + _ON_INVALID * ("on_invalid" in keywords.__optional_keys__)
        # There is none under `python -OO`.
        function.__doc__ = inspect.cleandoc(function.__doc__ or "").format(
            shapes=_SHAPES, method=_METHOD, smooth=_SMOOTH, options=options
        )
        own = [p.replace(annotation=p.empty) for p in inspect.signature(function).parameters.values()][:-1]
        shared = [
            inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default)
            for name, default in DEFAULTS.items()
            if name in keywords.__optional_keys__
        ]
        vars(function)["__signature__"] = inspect.Signature([*own, *shared])
        function.__module__ = "geoleash"
        return function

    return decorate


def public(function: F) -> F:
    """Gives a function that shares no keywords its public name, and a docstring laid out as the others are."""
    function.__doc__, function.__module__ = inspect.cleandoc(function.__doc__ or ""), "geoleash"
    return function
