"""The functions, which take one shape, an array of them, or a frame."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray
from shapely import Geometry

from . import _questions as questions
from ._dispatch import dispatch
from ._docs import documented
from ._inputs import Floats, Objects
from ._options import (
    Along,
    ChannelsAs,
    DemUnit,
    DistanceOptions,
    File,
    MethodName,
    MethodOptions,
    Options,
    SectionOptions,
    SectionsAs,
    SmoothOptions,
)
from ._questions import Method
from ._results import Cells, Centerline, Channels, Heights, Links, Match, Morph, Nodes, Sections

if TYPE_CHECKING:
    from geopandas import GeoDataFrame, GeoSeries
    from typing_extensions import Unpack

    One: TypeAlias = (
        Geometry | Mapping[str, Any] | Sequence[Sequence[float]] | np.ndarray[tuple[int, int], np.dtype[np.number[Any]]]
    )
    Frame: TypeAlias = GeoSeries | GeoDataFrame
    Many: TypeAlias = Objects | Sequence[Geometry | None]


@overload
def distance(a: One, b: One | None = None, **options: Unpack[DistanceOptions]) -> float: ...
@overload
def distance(a: Frame, b: Any = None, **options: Unpack[DistanceOptions]) -> GeoDataFrame: ...
@overload
def distance(a: Many, b: One | Many | None = None, **options: Unpack[DistanceOptions]) -> Floats: ...
@overload
def distance(a: Any, b: Any = None, **options: Unpack[DistanceOptions]) -> Any: ...
@documented(Options)
def distance(
    a: Any,
    b: Any = None,
    *,
    method: MethodName = "exact",
    epsilon: float | None = None,
    certify: bool = False,
    **options: Unpack[Options],
) -> Any:
    """The geodesic Fréchet distance: the shortest leash, inside the shape, with which both curves can be walked.

    Parameters
    ----------
    {shapes}
    {method}
    certify : bool, default False
        Prove each exact distance by an independent check. A failure is a bug in geoleash, and raises `RuntimeError`.
    {options}

    Returns
    -------
    float, ndarray of float, or GeoDataFrame
        A frame keeps its geometry, and gets ``distance`` and the ends of a longest leash in ``ax``, ``ay``, ``bx``
        and ``by``. With `certify` it gets ``certified`` too.

    Examples
    --------
    >>> left, right = [(0, 1), (4, 1), (5, 3), (6, 1), (10, 1)], [(0, 0), (10, 0)]
    >>> geoleash.distance(left, right)
    3.0
    >>> geoleash.distance(left, [right, [(0, -1), (10, -1)]])
    array([3., 4.])
    """
    return dispatch(questions.Distance(Method.of(method, epsilon), certify), a, b, options)


@overload
def decide(a: One, b: One | None = None, *, delta: float, **options: Unpack[MethodOptions]) -> bool: ...
@overload
def decide(a: Frame, b: Any = None, *, delta: ArrayLike, **options: Unpack[MethodOptions]) -> GeoDataFrame: ...
@overload
def decide(
    a: Many, b: One | Many | None = None, *, delta: ArrayLike, **options: Unpack[MethodOptions]
) -> NDArray[np.bool_]: ...
@overload
def decide(a: Any, b: Any = None, *, delta: ArrayLike, **options: Unpack[MethodOptions]) -> Any: ...
@documented(Options)
def decide(
    a: Any,
    b: Any = None,
    *,
    delta: ArrayLike,
    method: MethodName = "exact",
    epsilon: float | None = None,
    **options: Unpack[Options],
) -> Any:
    """Whether the distance is at most `delta`.

    Parameters
    ----------
    {shapes}
    delta : float, or one for each shape
        The length of the leash. For a distance between it and ``1 + epsilon`` times it, ``"approx"`` may say either.
    {method}
    {options}

    Returns
    -------
    bool, ndarray of bool, or GeoDataFrame
        A frame keeps its geometry, and gets ``answer``.

    Examples
    --------
    >>> left, right = [(0, 1), (4, 1), (5, 3), (6, 1), (10, 1)], [(0, 0), (10, 0)]
    >>> geoleash.decide(left, right, delta=[2.5, 3])
    array([False,  True])
    """
    return dispatch(questions.Decide(Method.of(method, epsilon)), a, b, options, delta=delta)


@overload
def hausdorff(a: One, b: One | None = None, **options: Unpack[Options]) -> float: ...
@overload
def hausdorff(a: Frame, b: Any = None, **options: Unpack[Options]) -> GeoDataFrame: ...
@overload
def hausdorff(a: Many, b: One | Many | None = None, **options: Unpack[Options]) -> Floats: ...
@overload
def hausdorff(a: Any, b: Any = None, **options: Unpack[Options]) -> Any: ...
@documented(Options)
def hausdorff(a: Any, b: Any = None, **options: Unpack[Options]) -> Any:
    """The geodesic Hausdorff distance: how far a point of one curve can be from the other, inside the shape.

    Parameters
    ----------
    {shapes}
    {options}

    Returns
    -------
    float, ndarray of float, or GeoDataFrame
        A frame keeps its geometry, and gets ``distance``.

    Examples
    --------
    >>> left, right = [(0, 1), (4, 1), (5, 3), (6, 1), (10, 1)], [(0, 0), (10, 0)]
    >>> geoleash.hausdorff(left, right)
    3.0
    """
    return dispatch(questions.Hausdorff(), a, b, options)


@overload
def match(a: One, b: One | None = None, **options: Unpack[MethodOptions]) -> Match: ...
@overload
def match(a: Frame, b: Any = None, **options: Unpack[MethodOptions]) -> GeoDataFrame: ...
@overload
def match(a: Many, b: One | Many | None = None, **options: Unpack[MethodOptions]) -> Objects: ...
@overload
def match(a: Any, b: Any = None, **options: Unpack[MethodOptions]) -> Any: ...
@documented(Options)
def match(
    a: Any, b: Any = None, *, method: MethodName = "exact", epsilon: float | None = None, **options: Unpack[Options]
) -> Any:
    """A walk along both curves whose longest leash is the distance.

    That of the exact method is tight: its other leashes are about as short as they can be.

    Parameters
    ----------
    {shapes}
    {method}
    {options}

    Returns
    -------
    Match, ndarray of them, or GeoDataFrame
        A frame has a row for each step, with its leash, ``index``, ``s``, ``t`` and ``length``.

    Examples
    --------
    >>> left, right = [(0, 1), (4, 1), (5, 3), (6, 1), (10, 1)], [(0, 0), (10, 0)]
    >>> walk = geoleash.match(left, right)
    >>> walk.distance, walk.bottleneck.tolist(), walk.matching[-1].tolist()
    (3.0, [[5.0, 3.0], [5.0, 0.0]], [4.0, 1.0])
    """
    return dispatch(questions.Match(Method.of(method, epsilon)), a, b, options)


@overload
def sections(
    a: One, b: One | None = None, *, as_: Literal["lines"] = "lines", **options: Unpack[SectionOptions]
) -> Sections: ...
@overload
def sections(a: One, b: One | None = None, *, as_: Literal["cells"], **options: Unpack[SectionOptions]) -> Cells: ...
@overload
def sections(a: One, b: One | None = None, *, as_: Literal["points"], **options: Unpack[SectionOptions]) -> Heights: ...
@overload
def sections(
    a: Frame, b: Any = None, *, as_: SectionsAs = "lines", **options: Unpack[SectionOptions]
) -> GeoDataFrame: ...
@overload
def sections(
    a: Many, b: One | Many | None = None, *, as_: SectionsAs = "lines", **options: Unpack[SectionOptions]
) -> Objects: ...
@overload
def sections(a: Any, b: Any = None, *, as_: SectionsAs = "lines", **options: Unpack[SectionOptions]) -> Any: ...
@documented(Options)
def sections(
    a: Any,
    b: Any = None,
    *,
    spacing: float | None = None,
    count: int | None = None,
    at: Any = None,
    along: Along | None = None,
    smooth: bool | float | None = None,
    floodplain: Any = None,
    extend: float | None = None,
    dem: File | None = None,
    dem_unit: DemUnit | None = None,
    as_: SectionsAs = "lines",
    **options: Unpack[Options],
) -> Any:
    """Cross-sections from one curve to the other that stay inside the shape and never cross.

    Parameters
    ----------
    {shapes}
    spacing : float, optional
        A section at the stations 0, ``spacing``, twice that, and so on. By default a round spacing is chosen.
    count : int, optional
        So many sections, the first and the last at the two ends.
    at : points, optional
        The section through each of these. Points that are in no shape get one warning, and it is an error if all are.
    along : {{"centerline", "banks"}}, default "centerline"
        What ``spacing`` and ``count`` divide evenly.
    {smooth}
    floodplain : geometries, optional
        Polygons or two lines, out to which the sections go on. They then run from left to right, and none touches
        another, as a hydraulic model needs them.
    extend : float, optional
        The same, out to this distance from the banks.
    dem : path, optional
        A GeoTIFF of heights. The lines get z at least every pixel, which is NaN at no-data. If the ground rises along
        the river and no direction is given, the river is turned round.
    dem_unit : {{"m", "ft", "us-ft"}}, optional
        The unit of those heights, if the file does not say or is wrong.
    as_ : {{"lines", "cells", "points"}}, default "lines"
        The sections, the water between each two neighbouring ones, or the points at which heights are taken.
    {options}

    Returns
    -------
    Sections, Cells or Heights, ndarray of them, or GeoDataFrame
        A frame has a row for each section, with ``index`` and the attributes of `Sections`.

    Examples
    --------
    >>> left, right = [(0, 2), (10, 2)], [(0, 0), (10, 0)]
    >>> found = geoleash.sections(left, right, count=3)
    >>> found.station.round(9), found.width.round(9)
    (array([ 0.,  5., 10.]), array([2., 2., 2.]))
    """
    question = questions.Sections.of(spacing, count, at, along, smooth, as_)
    question = question.of_model(floodplain, extend, dem, dem_unit)
    return dispatch(question, a, b, options, at=at, floodplain=floodplain)


@overload
def centerline(a: One, b: One | None = None, **options: Unpack[SmoothOptions]) -> Centerline: ...
@overload
def centerline(a: Frame, b: Any = None, **options: Unpack[SmoothOptions]) -> GeoDataFrame: ...
@overload
def centerline(a: Many, b: One | Many | None = None, **options: Unpack[SmoothOptions]) -> Objects: ...
@overload
def centerline(a: Any, b: Any = None, **options: Unpack[SmoothOptions]) -> Any: ...
@documented(Options)
def centerline(a: Any, b: Any = None, *, smooth: bool | float | None = None, **options: Unpack[Options]) -> Any:
    """The line of points that are equally far from both curves, with the shape's length and widths.

    Parameters
    ----------
    {shapes}
    {smooth}
    {options}

    Returns
    -------
    Centerline, ndarray of them, or GeoDataFrame
        A frame has a row for each shape, with the attributes of `Centerline`.

    Examples
    --------
    >>> left, right = [(0, 2), (10, 2)], [(0, 0), (10, 0)]
    >>> line = geoleash.centerline(left, right)
    >>> round(line.length, 9), round(line.mean_width, 9)
    (10.0, 2.0)
    """
    return dispatch(questions.Centerline(questions.smoothing(smooth)), a, b, options)


@overload
def morph(a: One, b: One | None = None, *, frames: int = 11, **options: Unpack[Options]) -> Morph: ...
@overload
def morph(a: Frame, b: Any = None, *, frames: int = 11, **options: Unpack[Options]) -> GeoDataFrame: ...
@overload
def morph(a: Many, b: One | Many | None = None, *, frames: int = 11, **options: Unpack[Options]) -> Objects: ...
@overload
def morph(a: Any, b: Any = None, *, frames: int = 11, **options: Unpack[Options]) -> Any: ...
@documented(Options)
def morph(a: Any, b: Any = None, *, frames: int = 11, **options: Unpack[Options]) -> Any:
    """Curves that lead from `a` to `b` inside the shape, each point along its leash.

    Parameters
    ----------
    {shapes}
    frames : int, default 11
        The number of curves, counting ``a`` and ``b``.
    {options}

    Returns
    -------
    Morph, ndarray of them, or GeoDataFrame
        A frame has a row for each curve, with ``index`` and ``t``.

    Examples
    --------
    >>> left, right = [(0, 2), (10, 2)], [(0, 0), (10, 0)]
    >>> geoleash.morph(left, right, frames=3).geometry[1].bounds
    (0.0, 1.0, 10.0, 1.0)
    """
    return dispatch(questions.Morph(frames), a, b, options)


@overload
def channels(
    a: One, b: One | None = None, *, as_: Literal["lines", "areas"] = "lines", **options: Unpack[Options]
) -> Channels: ...
@overload
def channels(a: One, b: One | None = None, *, as_: Literal["links"], **options: Unpack[Options]) -> Links: ...
@overload
def channels(a: One, b: One | None = None, *, as_: Literal["nodes"], **options: Unpack[Options]) -> Nodes: ...
@overload
def channels(a: Frame, b: Any = None, *, as_: ChannelsAs = "lines", **options: Unpack[Options]) -> GeoDataFrame: ...
@overload
def channels(
    a: Many, b: One | Many | None = None, *, as_: ChannelsAs = "lines", **options: Unpack[Options]
) -> Objects: ...
@overload
def channels(a: Any, b: Any = None, *, as_: ChannelsAs = "lines", **options: Unpack[Options]) -> Any: ...
@documented(Options)
def channels(a: Any, b: Any = None, *, as_: ChannelsAs = "lines", **options: Unpack[Options]) -> Any:
    """Water with islands and branches as a network of channels, which tile it.

    Parameters
    ----------
    {shapes}
    as_ : {{"lines", "areas", "links", "nodes"}}, default "lines"
        Each channel's centerline, its water, the pieces of the lines between junctions, or the ends of those pieces.
        Links run downstream. If nothing tells which way that is, a `ShapeWarning` says what was assumed.
    {options}

    Returns
    -------
    Channels, Links or Nodes, ndarray of them, or GeoDataFrame
        A frame has a row for each channel, link or node, with the attributes of that class.

    Examples
    --------
    >>> import shapely
    >>> river = shapely.box(0, 0, 2000, 100) | shapely.box(970, 0, 1030, 600)
    >>> found = geoleash.channels(river)
    >>> found.order.tolist(), found.mean_width.round().tolist()
    ([0, 1], [100.0, 60.0])
    """
    if options.get("reverse"):
        raise ValueError("channels does not go with reverse=True; give start and end")
    if options.get("channels") in ("river", "none"):
        raise ValueError('channels gives every channel, or with channels="main" the main one')
    return dispatch(questions.Channels(as_), a, b, options)
