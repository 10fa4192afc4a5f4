"""The surveys and the stations of a change, from the ways in which a caller may give them."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import Any, NamedTuple, TypeAlias

import numpy as np
import shapely

from ._arguments import Argument, attributes_of
from ._errors import InvalidShapeError
from ._inputs import Objects, is_frame, is_instance, single_parts

Cell: TypeAlias = bool | int | float | str | None


class Record(NamedTuple):
    """A feature but for its lines and polygons, which are laid out with those of all others."""

    name: str
    attributes: list[tuple[str, Cell]]
    points: list[list[float]]


class Input(NamedTuple):
    """One survey, unless a column holds the dates. A date that is missing is empty."""

    name: str
    date: str | None
    records: list[Record]


def inputs(
    surveys: dict[str, Any],
    read: dict[str, Argument],
    keys: dict[str, Hashable],
    dates: Iterable[Any] | None,
    keeps_attributes: bool,
) -> tuple[list[Input], list[Any]]:
    """Each argument, or each element of the only one, and the geometries of all their records.

    `keys` has the keywords that name a column.
    """
    if "date" in keys and dates is not None:
        raise ValueError("give only one of date and dates")
    if isinstance(dates, str):
        raise TypeError("dates is a list with a date for each survey; to name a column, use date")
    groups: list[tuple[str, list[Record]]] = []
    shapes: list[Any] = []
    for name, survey in surveys.items():
        geometries, columns = _rows(survey, read[name], keys)
        columns = {key: own for key, own in columns.items() if keeps_attributes or key in keys.values()}
        has_labels = is_instance(survey, "pandas", "Series", "DataFrame") and len(survey) == len(geometries)
        names = [f"row {label}" for label in (survey.index if has_labels else range(len(geometries)))]
        if len(surveys) > 1:
            names = [f"{name}, {row}" for row in names] if has_labels or len(names) > 1 else [name] * len(names)
        own = records(names, geometries, columns)
        groups += [(name, own)] if len(surveys) > 1 or "date" in keys else [(record.name, [record]) for record in own]
        shapes += list(geometries)
    texts: list[str | None] = [None] * len(groups) if dates is None else [text(own) for own in dates]
    if len(texts) != len(groups):
        raise ValueError(f"dates needs one date for each survey: {len(groups)}, not {len(texts)}")
    return [Input(name, date, own) for (name, own), date in zip(groups, texts, strict=True)], shapes


def stations(name: str, given: Argument) -> tuple[list[Record], list[Any]]:
    """A record for each point of `at`, or for each line of `transects`, and their geometries."""
    geometries = given.values.ravel()
    if name == "at":
        points = given.values.reshape(-1, 2)
        geometries = np.array([None if np.isnan(point).all() else shapely.Point(point) for point in points], object)
    elif given.values.ndim == 0 and shapely.is_geometry(geometries[0]):
        geometries = shapely.get_parts(geometries[0])
    names = [f"{name}, row {index}" for index in range(len(geometries))]
    return records(names, geometries, given.attributes), list(geometries)


def records(names: list[str], geometries: Objects, columns: Mapping[Hashable, Any]) -> list[Record]:
    for name, shape in zip(names, geometries, strict=True):
        if isinstance(shape, InvalidShapeError):
            raise InvalidShapeError(f"{name}: {shape.cause}")
    found = [Record(name, [], []) for name in names]
    for key, column in columns.items():
        for record, value in zip(found, column, strict=True):
            record.attributes.append((str(key), _cell(value)))
    points, owners = single_parts(geometries, are_points=True)
    for owner, point in zip(owners, shapely.get_coordinates(points).tolist(), strict=True):
        found[owner].points.append(point)
    return found


def text(value: object) -> str:
    """Years, dates and timestamps of Python, NumPy and pandas all print in a form that the native module reads."""
    written = str(value)
    return "" if written in ("None", "nan", "NaT", "<NA>") else written.removesuffix(" 00:00:00")


def _cell(value: Any) -> Cell:
    if isinstance(value, str):
        return value
    if isinstance(value, np.generic) and value.dtype.kind in "biuf":
        value = value.item()
    return value if isinstance(value, bool | int | float) and text(value) else text(value) or None


def _rows(survey: Any, read: Argument, keys: dict[str, Hashable]) -> tuple[Objects, dict[Hashable, Any]]:
    """The geometries of an argument, and their columns. A frame of coordinates with a key has a point in each row."""
    geometries = read.values.ravel()
    if not keys:
        return geometries, attributes_of(survey, [], 0) if is_frame(survey) else {}
    is_table = bool(read.attributes) and isinstance(geometries[0], shapely.LineString)
    if not is_table and not is_instance(survey, "geopandas", "GeoDataFrame"):
        keyword = next(iter(keys))
        other = "; for other surveys, list their dates in dates" if keyword == "date" else ""
        raise TypeError(f"{keyword} names a column of a GeoDataFrame, or of a DataFrame of coordinates{other}")
    columns = read.attributes if is_table else attributes_of(survey, [], 0)
    for keyword, key in keys.items():
        if key not in columns:
            raise ValueError(f"{keyword}={key!r} is not a column of the frame")
    if is_table:
        geometries = np.asarray(shapely.points(shapely.get_coordinates(geometries[0])[: len(survey)]))
    return geometries, columns
