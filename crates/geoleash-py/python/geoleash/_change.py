"""How a bank or a shore has moved between surveys."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from numbers import Real
from typing import TYPE_CHECKING, Any, Literal, TypeAlias

import numpy as np

from . import _native
from ._arguments import Argument
from ._columns import columns_of, geometries_of
from ._docs import public
from ._errors import InvalidShapeError, InvalidShapeWarning, warn, warn_of
from ._fields import Fields
from ._footprints import footprints_of
from ._inputs import Flat, flatten, is_frame
from ._options import Options, checked, one_of
from ._questions import Sections
from ._surveys import Input, Record, inputs, stations, text
from ._systems import System

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

Rows: TypeAlias = Literal["paths", "points", "areas", "dates"]


@dataclass(frozen=True, kw_only=True)
class Request:
    """What to measure. `change.rs` reads it."""

    inputs: list[Input]
    at: list[Record] | None = None
    transects: list[Record] | None = None
    crs: str | None
    spacing: float | None
    count: int | None
    date: str | None = None
    date_format: str | None
    by: str | None = None
    reference: str | None
    land: Sequence[Sequence[float]]
    #: A length, or the name of a column.
    uncertainty: float | str | None = None
    keep_outliers: bool = False
    threads: int | None
    #: For each record that of its mask or None, if any is from a mask.
    footprints: Sequence[_native.Footprint | None] = ()

    def picture(self, shapes: Flat) -> str | None:
        """Several sites have none."""
        return next(iter(_native.change(shapes, self, None)[0].pictures), None)


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Change(Fields):
    """The paths, points, areas or dates of a change.

    Each field of the command's table is an array with an element for each row: ``result.shift``, or ``result["from"]``.

    Attributes
    ----------
    geometry : ndarray of LineString, Point or Polygon
        In the input's coordinates. Dates have None.
    unit : str
        ``"m"`` if the coordinate system is known, else ``"input"``.
    unmeasured : dict
        For each survey, by its date or its name, the length of line that no other survey runs alongside. Among
        several sites, the name of its site comes first.
    """

    __module__ = "geoleash"

    unmeasured: dict[str, float]

    def to_geodataframe(self) -> GeoDataFrame:
        """A row for each geometry, with ``unmeasured`` in its ``attrs``. This needs GeoPandas."""
        frame = super().to_geodataframe()
        frame.attrs["unmeasured"] = self.unmeasured
        return frame


@public
def change(
    *surveys: Any,
    date: Hashable = None,
    dates: Iterable[Any] | None = None,
    date_format: str | None = None,
    by: Hashable = None,
    land: Any = None,
    reference: Any = None,
    spacing: float | None = None,
    count: int | None = None,
    at: Any = None,
    transects: Any = None,
    uncertainty: Hashable = None,
    keep_outliers: bool = False,
    as_: Rows = "paths",
    crs: Any = None,
    planar: bool = False,
    threads: int | None = None,
) -> Any:
    """How far a bank or a shore has moved between surveys, and how fast.

    The lines may cross, have gaps and run in any direction. What is left unmeasured or flagged is told in a
    `ShapeWarning`.

    Parameters
    ----------
    surveys : geometries, GeoSeries or GeoDataFrames
        The old survey and the new one, or any number with ``dates``, also as one list. Each is lines, polygons or
        points in their order: as shapely's geometries, (n, 2) arrays of coordinates, or a whole frame. With ``date``, a
        frame holds all dates. A plain DataFrame has its coordinates in columns such as ``lon`` and ``lat``.
    date : str, optional
        The column that holds each row's date.
    dates : list, optional
        A date for each survey: a year, text, or a date of Python, NumPy or pandas.
    date_format : str, optional
        For dates that are not clear: ``"dmy"``, ``"mdy"``, ``"epoch"`` (seconds), ``"epoch-ms"``, ``"excel"``, or a
        pattern such as ``"%d/%m/%y"``.
    by : str, optional
        The column whose values tell the sites apart. Each gets a series of its own, and one that fails is skipped
        with an `InvalidShapeWarning`.
    land : (x, y) or Point, optional
        A point on land: a shift away from the land is positive. By default positive is to the left, and outward for
        polygons. With ``by`` there may be many, and each site takes the nearest.
    reference : date, optional
        The date or year of the survey from which the baseline is made. By default the one nearest to the others.
    spacing : float, optional
        The length between stations. By default a round one.
    count : int, optional
        So many stations, spread over the stretch that is measured.
    at : points, optional
        A station at the place that is nearest to each. A frame's other columns are kept.
    transects : lines, optional
        Measure along these. A frame's other columns are kept.
    uncertainty : str or float, optional
        The column with each survey's uncertainty, or one length for all. It gives ``weighted_trend`` and
        ``weighted_ci``.
    keep_outliers : bool, default False
        Fit all positions, and flag none as an outlier.
    as_ : {"paths", "points", "areas", "dates"}, default "paths"
        A row for each station, for each station and date, for each lens of two consecutive dates, or for each survey.
    crs : int, str or pyproj.CRS, optional
        The system of the coordinates, x first. By default a frame's own. With one, all lengths are metres.
    planar : bool, default False
        Take a frame's coordinates as they stand, whatever its system.
    threads : int, optional
        By default all cores. Results do not depend on it.

    Returns
    -------
    Change, or GeoDataFrame if a survey is a frame
        Paths have ``index``, ``line``, ``station``, ``shift`` and ``flag``, and with dates also ``dates``, ``from``,
        ``to``, ``rate``, ``trend``, ``trend_ci``, ``r2`` and ``envelope``. The dates of a frame are a plain DataFrame.

    Examples
    --------
    >>> old, new = [(0, 0), (100, 0)], [(0, -20), (100, -20)]
    >>> moved = geoleash.change(old, new, dates=[2000, 2010], land=(50, -500), count=3)
    >>> moved.station.tolist(), moved.rate.round(6).tolist()
    ([0.0, 50.0, 100.0], [-2.0, -2.0, -2.0])
    """
    one_of("as_", as_, Rows)
    checked({"crs": crs, "planar": planar, "threads": threads}, Options.__optional_keys__)
    if sum(option is not None for option in (spacing, count, at, transects)) > 1:
        raise ValueError("give only one of spacing, count, at and transects")
    spaced = Sections.of(spacing, count, None, None, None, "lines")
    names = ["old", "new"] if len(surveys) == 2 else [f"survey {index}" for index in range(len(surveys))]
    named = dict(zip(names, surveys, strict=True))
    read = {name: Argument.read(name, survey, crs, bool(planar)) for name, survey in named.items()}
    system, read = System.of(read, crs, bool(planar))
    length = float(uncertainty) if isinstance(uncertainty, Real) else None
    keys = {"date": date, "by": by, "uncertainty": uncertainty if length is None else None}
    keys = {keyword: key for keyword, key in keys.items() if key is not None}
    given, shapes = inputs(named, read, keys, dates, as_ in ("points", "dates"))
    further: dict[str, Any] = {"uncertainty": length} | {keyword: str(key) for keyword, key in keys.items()}
    for name, value in {"at": at, "transects": transects}.items():
        if value is not None:
            further[name], lines = stations(name, system.bring(name, value))
            shapes += lines
    geometries = np.fromiter(shapes, object, len(shapes))
    footprints = footprints_of(geometries)
    request = Request(
        inputs=given,
        crs=system.measured,
        spacing=spaced.spacing,
        count=spaced.count,
        date_format=date_format,
        reference=None if reference is None else text(reference),
        land=[] if land is None else _land(system.bring("land", land)),
        keep_outliers=bool(keep_outliers),
        threads=threads,
        footprints=[] if footprints is None else footprints.tolist(),
        **further,
    )
    flat = flatten(geometries, np.arange(len(shapes)))
    result = _measure(flat, request, as_, system.crs)
    if not any(map(is_frame, surveys)):
        return result
    return result.to_geodataframe().drop(columns=["geometry"] if as_ == "dates" else [])


def _land(given: Argument) -> list[list[float]]:
    if not given.values.size or not np.isfinite(given.values).all():
        raise ValueError("land must be one point with finite coordinates, or one for each site")
    return list(given.values.reshape(-1, 2).tolist())


def _measure(shapes: Flat, request: Request, rows: Rows, crs: Any) -> Change:
    table, lengths = _native.change(shapes, request, rows)
    (notes, closing), failures = table.closing, [failure for _, failure in table.errors]
    if bug := next((cause for cause, _, _, is_bug in failures if is_bug), None):
        raise RuntimeError(bug)
    if fatal := failures[0] if len(failures) == len(table.row_counts) else closing:
        raise InvalidShapeError(*fatal[:3])
    for failure in failures:
        warn(InvalidShapeWarning(InvalidShapeError(*failure[:3])))
    warn_of([*(note for _, note in table.warnings), *notes])
    unmeasured: dict[str, float] = {}
    for name, length in lengths:
        unmeasured[name] = unmeasured.get(name, 0) + length
    return Change(
        geometry=geometries_of(table) if table.geometry else np.full(table.row_counts.sum(), None),
        unit=table.unit,
        unmeasured=unmeasured,
        _columns=columns_of(table),
        _crs=crs,
        _rows=rows,
        _origin=partial(request.picture, shapes),
    )
