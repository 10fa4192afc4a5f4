"""A plain pandas frame of coordinates, read by its column names as the command line reads a table."""

from __future__ import annotations

from typing import Any

import numpy as np
import shapely

from . import _native
from ._inputs import Floats, is_frame, is_instance
from ._options import Options, crs_text

_POINTS = ("start", "end", "at")


def by_column_names(arguments: dict[str, Any], options: Options) -> tuple[dict[str, Any], bool]:
    """The arguments with coordinates in place of such frames, and whether the curves' say longitude and latitude."""
    read, says_degrees = dict(arguments), False
    for name, value in arguments.items():
        if not is_instance(value, "pandas", "DataFrame") or is_frame(value):
            continue
        names = [str(column) for column in value.columns]
        is_one_curve = name != "a" or "b" in arguments
        found = _native.columns_named(names, crs_text(options["crs"]), options["planar"], name in _POINTS, is_one_curve)
        if found is None:
            continue
        columns, is_geographic, has_more = found
        if has_more or (len(columns) > 1 and name in _POINTS):
            raise ValueError(f"the columns of {name} hold more than one line: {', '.join(names)}; give each by itself")
        curves = [value.iloc[:, pair].to_numpy(float, na_value=np.nan) for pair in columns]
        read[name] = curves[0] if len(curves) == 1 else shapely.MultiLineString([*map(_unpadded, curves)])
        says_degrees |= is_geographic and name in ("a", "b")
    return read, says_degrees


def _unpadded(curve: Floats) -> Floats:
    """The shorter of two curves side by side ends in empty rows."""
    filled = np.flatnonzero(~np.isnan(curve).all(axis=1))
    return curve[: filled[-1] + 1 if filled.size else 0]
