"""The results for one shape."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import shapely
from numpy.typing import NDArray

from ._batch import Answers, Batch
from ._inputs import Floats, Objects
from ._options import Question

if TYPE_CHECKING:
    from geopandas import GeoDataFrame


@dataclass(frozen=True, eq=False, kw_only=True)
class _Result:
    unit: str
    # What gave this result, from which its picture is made.
    _shape: Batch = field(repr=False)
    _question: Question = field(repr=False)

    def _repr_svg_(self) -> str:
        return self._shape.ask_one(replace(self._question, draws=True)).table.pictures[0]


@dataclass(frozen=True, eq=False, kw_only=True)
class _Lines(_Result):
    @property
    def __geo_interface__(self) -> dict[str, Any]:
        """A FeatureCollection, as the command line writes it."""
        columns, lines = self._table()
        rows = zip(*(column.tolist() for column in columns.values()), strict=True)
        properties = ({name: _known(value) for name, value in zip(columns, row, strict=True)} for row in rows)
        features = [
            {"type": "Feature", "properties": own, "geometry": line.__geo_interface__}
            for own, line in zip(properties, lines, strict=True)
        ]
        return {"type": "FeatureCollection", "features": features}

    def to_geodataframe(self) -> GeoDataFrame:
        """A row for each line, in the input's coordinate system. This needs GeoPandas."""
        from geopandas import GeoDataFrame

        columns, lines = self._table()
        return GeoDataFrame(columns, geometry=list(lines), crs=self._shape.settings.output_crs)

    def _table(self) -> tuple[dict[str, NDArray[Any]], Objects]:
        raise NotImplementedError


@dataclass(frozen=True, eq=False, kw_only=True)
class Measurement(_Result):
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
    """

    distance: float
    method: str
    bottleneck: Floats = field(repr=False)
    epsilon: float | None = field(repr=False)
    lower_bound: float | None = field(repr=False)
    stats: dict[str, int] | None = field(repr=False)


@dataclass(frozen=True, eq=False, kw_only=True)
class Match(Measurement, _Lines):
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
        rows = self._shape.ask_one(replace(self._question, name="leashes")).rows_of(0)
        return {name: rows[name] for name in ("s", "t", "length")}, rows["geometry"]

    def _table(self) -> tuple[dict[str, NDArray[Any]], Objects]:
        return {"index": np.arange(len(self.matching)), **self._leashes[0]}, self.leashes


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Sections(_Lines):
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
    unit : str
        ``"m"`` if the coordinate system is known, else ``"input"``.
    """

    geometry: Objects
    index: NDArray[np.int64]
    station: Floats
    width: Floats
    station_a: Floats
    station_b: Floats
    bent: NDArray[np.bool_]

    def __len__(self) -> int:
        return len(self.geometry)

    def __repr__(self) -> str:
        return f"<Sections: {len(self)}, up to {self.width.max(initial=0):.6g} wide, unit={self.unit!r}>"

    def _table(self) -> tuple[dict[str, NDArray[Any]], Objects]:
        names = ("index", "station", "width", "station_a", "station_b", "bent")
        return {name: getattr(self, name) for name in names} | {"unit": np.full(len(self), self.unit)}, self.geometry


@dataclass(frozen=True, eq=False, kw_only=True)
class Centerline(_Lines):
    """The line of points that are equally far from both curves.

    Attributes
    ----------
    geometry : LineString
        From the start to the end.
    length : float
        Its length in ``unit``. That of ``geometry`` is in the unit of the coordinates.
    sinuosity : float
        Its length over the straight distance between its ends.
    mean_width, max_width : float
        Of the sections along it.
    min_width : float or None
        It leaves out the taper toward an end that the curves share, and is None if nothing else is left.
    unit : str
        ``"m"`` if the coordinate system is known, else ``"input"``.
    """

    geometry: shapely.LineString = field(repr=False)
    length: float
    sinuosity: float
    mean_width: float
    min_width: float | None
    max_width: float

    def _table(self) -> tuple[dict[str, NDArray[Any]], Objects]:
        names = ("length", "sinuosity", "mean_width", "min_width", "max_width")
        columns = {name: np.array([getattr(self, name)], float) for name in names}
        return columns | {"unit": np.array([self.unit])}, np.array([self.geometry], object)


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Morph(_Lines):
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

    geometry: Objects
    t: Floats

    def __len__(self) -> int:
        return len(self.geometry)

    def __repr__(self) -> str:
        return f"<Morph: {len(self)} frames>"

    def _table(self) -> tuple[dict[str, NDArray[Any]], Objects]:
        return {"index": np.arange(len(self)), "t": self.t}, self.geometry


# Pickles and documentation name the public place, which stays when files move.
for _public in (Measurement, Match, Sections, Centerline, Morph):
    _public.__module__ = "geoleash"


def measurement(answers: Answers, index: int) -> Measurement:
    return Measurement(**_measured(answers, index))


def match(answers: Answers, index: int) -> Match:
    found = _measured(answers, index)
    return Match(**found | {name: shapely.linestrings(found[name]) for name in "ab"})


def sections(answers: Answers, index: int) -> Sections:
    rows: dict[str, Any] = answers.rows_of(index) | _origin(answers, index)
    return Sections(**rows)


def centerline(answers: Answers, index: int) -> Centerline:
    row = {name: column.item() for name, column in answers.rows_of(index).items()}
    row["min_width"] = _known(row["min_width"])
    return Centerline(**row | _origin(answers, index))


def morph(answers: Answers, index: int) -> Morph:
    rows = answers.rows_of(index)
    return Morph(geometry=rows["geometry"], t=rows["t"], **_origin(answers, index))


def _origin(answers: Answers, index: int) -> dict[str, Any]:
    return {"unit": answers.table.unit, "_shape": answers.batch.only(index), "_question": answers.question}


def _measured(answers: Answers, index: int) -> dict[str, Any]:
    (report,) = answers.table.reports[index]
    found = dict.fromkeys(("epsilon", "lower_bound", "stats")) | report | _origin(answers, index)
    found["bottleneck"] = np.array([report["bottleneck"][curve] for curve in "ab"])
    return {name: value for name, value in found.items() if name not in ("start", "end")}


def _known(number: float) -> float | None:
    return None if isinstance(number, float) and not math.isfinite(number) else number
