"""The results for one shape."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import shapely
from numpy.typing import NDArray

from . import _pickles
from . import _questions as questions
from ._columns import beside
from ._geojson import collection
from ._inputs import Floats, Objects
from ._options import MethodName
from ._origin import Origin
from ._questions import Lines, Method, Subject

if TYPE_CHECKING:
    from geopandas import GeoDataFrame


@dataclass(frozen=True, eq=False, kw_only=True)
class _Result:
    unit: str
    #: The note on the branches that are not part of the river, if there are any.
    left_out: str | None = field(default=None, repr=False)
    _crs: Any = field(repr=False)
    #: A result from a pickle has its picture and its leashes instead.
    _origin: Origin = field(repr=False)

    def _repr_svg_(self) -> str | None:
        return self._picture

    @cached_property
    def _picture(self) -> str | None:
        return self._origin.picture(self._subject)

    def _subject(self) -> Subject:
        raise NotImplementedError

    def __getstate__(self) -> dict[str, Any]:
        return _pickles.of_result(vars(self) | {"_picture": self._picture})

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(_pickles.opened(type(self).__name__, state))


@dataclass(frozen=True, eq=False, kw_only=True)
class _OfPair(_Result):
    #: With `channels`, which one the result is for, and its order.
    channel: int | None = field(default=None, repr=False)
    order: int | None = field(default=None, repr=False)


@dataclass(frozen=True, eq=False, kw_only=True)
class _Features(_Result):
    @property
    def __geo_interface__(self) -> dict[str, Any]:
        """A FeatureCollection, as the command line writes it."""
        return collection(*self._table(), self.unit, self._crs)

    def to_geodataframe(self) -> GeoDataFrame:
        """A row for each line, in the input's coordinate system. This needs GeoPandas."""
        from geopandas import GeoDataFrame

        columns, lines = self._table()
        return GeoDataFrame(columns, geometry=list(lines), crs=self._crs)

    def _table(self) -> tuple[dict[Any, NDArray[Any]], Objects]:
        """The columns and the geometries. The attributes of the class itself come first, and then the shared ones."""
        names = [own.name for own in fields(self) if own.name in type(self).__annotations__]
        geometry = np.array(vars(self)["geometry"], object, ndmin=1)
        values = {name: getattr(self, name) for name in [*names, "unit"] if name not in ("geometry", "attributes")}
        columns = {name: np.full(len(geometry), np.nan if value is None else value) for name, value in values.items()}
        return columns | self._channel_columns(len(geometry)), geometry

    def _channel_columns(self, rows: int) -> dict[str, NDArray[Any]]:
        is_of_channel = isinstance(self, _OfPair) and self.channel is not None
        return {name: np.full(rows, getattr(self, name)) for name in ("channel", "order") if is_of_channel}


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class _Rows(_Features):
    geometry: Objects

    def __len__(self) -> int:
        return len(self.geometry)

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {len(self)}, unit={self.unit!r}>"


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class _OfNetwork(_Rows):
    def _subject(self) -> Subject:
        return questions.Network()


@dataclass(frozen=True, eq=False, kw_only=True)
class Measurement(_OfPair):
    """The distance, and where it is needed.

    Attributes
    ----------
    distance : float
        The geodesic Fréchet distance.
    unit : str
        ``"m"`` if the coordinate system is known, else ``"input"``.
    method : str
        The method that found it.
    bottleneck : ndarray of shape (2, 2)
        The ends on ``a`` and on ``b`` of a longest leash.
    epsilon, lower_bound : float or None
        With ``method="approx"``: the true distance is from ``lower_bound`` to ``distance``, which is at most
        ``1 + epsilon`` times that.
    stats : dict or None
        With ``method="approx"``: the ``near_slabs``, ``far_slabs`` and ``anchors`` of the last accepted decision.
    certified : bool
        Whether ``certify=True`` has proved the distance.
    """

    distance: float
    method: MethodName
    bottleneck: Floats = field(repr=False)
    epsilon: float | None = field(repr=False)
    lower_bound: float | None = field(repr=False)
    stats: dict[str, int] | None = field(repr=False)
    certified: bool = field(default=False, repr=False)

    def _subject(self) -> Subject:
        return Method.of(self.method, self.epsilon)


@dataclass(frozen=True, eq=False, kw_only=True)
class Match(Measurement, _Features):
    """A walk along both curves whose longest leash is the distance. It has the attributes of a `Measurement` too.

    Attributes
    ----------
    a, b : LineString
        The curves as they are walked, after any cut, trim, repair or reversal.
    a_reversed, b_reversed : bool
        Whether each runs against the input's direction.
    matching : ndarray of shape (k, 2)
        The steps of the walk. Each is a position on ``a`` and one on ``b``: a vertex index plus a fraction of the next
        edge. The walk never goes back, and is linear between steps.
    """

    a: shapely.LineString = field(repr=False)
    b: shapely.LineString = field(repr=False)
    a_reversed: bool = field(repr=False)
    b_reversed: bool = field(repr=False)
    matching: Floats = field(repr=False)

    @property
    def leashes(self) -> Objects:
        """A LineString for each step: the shortest path inside the shape. They are computed on first use."""
        return self._leashes[1]

    @cached_property
    def _leashes(self) -> tuple[dict[str, NDArray[Any]], Objects]:
        question = self._origin.question
        rows = self._origin.rows(
            questions.Leashes(question.method) if isinstance(question, questions.Match) else question
        )
        return {name: rows[name] for name in ("s", "t", "length")}, rows["geometry"]

    def __getstate__(self) -> dict[str, Any]:
        return super().__getstate__() | {"_leashes": self._leashes}

    def _table(self) -> tuple[dict[str, NDArray[Any]], Objects]:
        steps = len(self.matching)
        return {"index": np.arange(steps), **self._leashes[0], **self._channel_columns(steps)}, self.leashes


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Sections(_OfPair, _Rows):
    """Cross-sections that never cross. Each attribute but ``unit`` is an array with an element for each.

    Attributes
    ----------
    geometry : ndarray of LineString
        From ``a`` to ``b``, inside the shape.
    index : ndarray of int
        0, 1, 2 and so on. With ``at`` it is that of the section's point.
    station : ndarray of float
        How far along the centerline each is.
    width : ndarray of float
        Its length.
    station_a, station_b : ndarray of float
        How far along each curve its ends are.
    bent : ndarray of bool
        Whether it bends round a corner.
    cx, cy : ndarray of float
        Its point of the centerline.
    width_a, width_b : ndarray of float
        Its length from there to each end.
    heading, curvature : ndarray of float
        The centerline's direction there, in degrees clockwise from north, and how fast it turns to the left.
    wet_width : ndarray of float
        Its length off islands.
    wet_parts : ndarray of int
        The number of stretches of water that it crosses.
    flag : ndarray of str or None
        ``"nodata"`` if it ends at no-data or at the edge of a mask, and so on no real bank.
    offset : ndarray of float, or None
        With ``at``: how far along it its point is from the centerline, positive to the left.
    attributes : dict of ndarray
        With ``at``: the columns or the properties of its point.
    left_bank, right_bank, channel_width : ndarray of float, or None
        With a floodplain or a DEM: how far along it each bank is, and its length between them. It then runs from left
        to right.
    reach_left, reach_channel, reach_right : ndarray of float, or None
        Likewise: how far it is to the next section downstream. They are NaN for the last.
    z_min : ndarray of float, or None
        With a DEM: its lowest height.
    unit : str
        ``"m"`` if the coordinate system is known, else ``"input"``.
    """

    index: NDArray[np.int64]
    station: Floats
    width: Floats
    station_a: Floats
    station_b: Floats
    bent: NDArray[np.bool_]
    cx: Floats
    cy: Floats
    width_a: Floats
    width_b: Floats
    heading: Floats
    curvature: Floats
    wet_width: Floats
    wet_parts: NDArray[np.int64]
    flag: Objects
    left_bank: Floats | None = None
    right_bank: Floats | None = None
    channel_width: Floats | None = None
    reach_left: Floats | None = None
    reach_channel: Floats | None = None
    reach_right: Floats | None = None
    z_min: Floats | None = None
    offset: Floats | None = None
    attributes: dict[Hashable, NDArray[Any]]

    def _table(self) -> tuple[dict[Any, NDArray[Any]], Objects]:
        columns, lines = super()._table()
        columns = {name: column for name, column in columns.items() if getattr(self, name) is not None}
        names = beside({*columns, "geometry"}, self.attributes)
        return columns | dict(zip(names, self.attributes.values(), strict=True)), lines

    def _subject(self) -> Subject:
        return Lines.of("sections", self.geometry, self.station)

    def __repr__(self) -> str:
        return f"<Sections: {len(self)}, up to {self.width.max(initial=0):.6g} wide, unit={self.unit!r}>"


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Heights(_OfPair, _Rows):
    """The ground under sections, at least every pixel. Each attribute but ``unit`` has an element for each point.

    Attributes
    ----------
    geometry : ndarray of Point
        Those of each section run from left to right.
    index, station : ndarray
        Those of its section.
    offset : ndarray of float
        How far along the section it is from the centerline, positive to the left.
    z : ndarray of float
        Its height, or NaN where the DEM has none.
    from_left : ndarray of float
        How far along the section it is from the left end.
    """

    index: NDArray[np.int64]
    station: Floats
    offset: Floats
    z: Floats
    from_left: Floats

    def _subject(self) -> Subject:
        _, firsts, sections = np.unique(self.index, return_index=True, return_inverse=True)
        lines: Any = shapely.linestrings(shapely.get_coordinates(self.geometry), indices=sections) if len(self) else []
        return Lines.of("sections", lines, self.station[firsts])


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Cells(_OfPair, _Rows):
    """The water between neighbouring sections. Each attribute but ``unit`` is an array with an element for each.

    Attributes
    ----------
    geometry : ndarray of MultiPolygon
        It has several parts where the two sections touch.
    index, station : ndarray
        Those of the first of its two sections.
    area : ndarray of float
        In the square of ``unit``.
    """

    index: NDArray[np.int64]
    station: Floats
    area: Floats

    def _subject(self) -> Subject:
        assert isinstance(self._origin.question, questions.Sections)
        sections = self._origin.rows(replace(self._origin.question, form="lines"))
        return Lines.of("sections", sections["geometry"], sections["station"])


@dataclass(frozen=True, eq=False, kw_only=True)
class Centerline(_OfPair, _Features):
    """The line of points that are equally far from both curves.

    Attributes
    ----------
    geometry : LineString
        From the start to the end.
    length : float
        Its length in ``unit``. That of ``geometry`` is in the unit of the coordinates.
    sinuosity : float
        Its length over the straight distance between its ends.
    mean_width, median_width, max_width : float
        Of the sections along it that have no flag. They are NaN if all have one.
    min_width : float or None
        It leaves out the taper toward an end that the curves share, and is None if nothing else is left.
    a_side : {"left", "right"}
        Where curve ``a`` is, looking from the start to the end.
    mean_wet_width, dry_length : float
        The mean width off islands, and the line's length on them.
    unit : str
        ``"m"`` if the coordinate system is known, else ``"input"``.
    """

    geometry: shapely.LineString = field(repr=False)
    length: float
    sinuosity: float
    mean_width: float
    min_width: float | None
    max_width: float
    a_side: str | None = field(repr=False)
    mean_wet_width: float = field(repr=False)
    dry_length: float = field(repr=False)
    median_width: float = field(repr=False)

    def _subject(self) -> Subject:
        return Lines.of("centerline", self.geometry)


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Morph(_OfPair, _Rows):
    """Curves that lead from ``a`` to ``b`` inside the shape.

    Attributes
    ----------
    geometry : ndarray of LineString
        The frames, of which the first is ``a`` and the last ``b``.
    t : ndarray of float
        How far each is along the leashes, from 0 to 1.
    unit : str
        ``"m"`` if the coordinate system is known, else ``"input"``.
    """

    t: Floats

    def __repr__(self) -> str:
        return f"<Morph: {len(self)} frames>"

    def _subject(self) -> Subject:
        return Lines.of("frames", self.geometry)

    def _table(self) -> tuple[dict[str, NDArray[Any]], Objects]:
        return {"index": np.arange(len(self)), "t": self.t, **self._channel_columns(len(self))}, self.geometry


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Channels(_OfNetwork):
    """The channels of a network. Each attribute but ``unit`` is an array with an element for each.

    Attributes
    ----------
    geometry : ndarray of LineString or of Polygon
        Its centerline, or with ``as_="areas"`` its water.
    channel, order : ndarray of int
        Both are 0 for the main channel. A channel's order is that of its parent plus 1.
    leaves, joins : ndarray of int or None
        The channels at its start and at its end.
    area : ndarray of float
        In the square of ``unit``.
    length, sinuosity, mean_width, median_width, min_width, max_width, a_side, mean_wet_width, dry_length : ndarray
        As in `Centerline`.
    """

    channel: NDArray[np.int64]
    order: NDArray[np.int64]
    leaves: NDArray[Any]
    joins: NDArray[Any]
    area: Floats
    length: Floats
    sinuosity: Floats
    mean_width: Floats
    min_width: Floats
    max_width: Floats
    a_side: Objects
    mean_wet_width: Floats
    dry_length: Floats
    median_width: Floats


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Links(_OfNetwork):
    """The pieces of a network's centerlines from one junction or end to the next, as a graph library takes them.

    Attributes
    ----------
    geometry : ndarray of LineString
        Downstream, from ``from_node`` to ``to_node``.
    channel, from_node, to_node : ndarray of int
        The channel that it is part of, and the numbers of its two ends.
    length, mean_width : ndarray of float
        In ``unit``.
    share : ndarray of float
        Its part of the flow: 1 in the trunk, and 0 in a dead end.
    """

    channel: NDArray[np.int64]
    from_node: NDArray[np.int64]
    to_node: NDArray[np.int64]
    length: Floats
    mean_width: Floats
    share: Floats


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Nodes(_OfNetwork):
    """The points at which the `Links` of a network start and end.

    Attributes
    ----------
    geometry : ndarray of Point
    node : ndarray of int
        The number that links have in ``from_node`` and ``to_node``.
    kind : ndarray of str
        ``"inlet"``, ``"outlet"``, ``"junction"`` or ``"end"``.
    """

    node: NDArray[np.int64]
    kind: Objects


# Pickles and documentation name the public place, which stays when files move.
for _public in (Measurement, Match, Sections, Cells, Centerline, Morph, Channels, Links, Nodes):
    _public.__module__ = "geoleash"
