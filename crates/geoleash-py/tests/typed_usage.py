"""What a type checker makes of the package. Mypy reads this; nothing runs it."""

import numpy as np
import shapely
from geopandas import GeoDataFrame
from numpy.typing import NDArray
from typing_extensions import assert_type

import geoleash


def usage(line: shapely.LineString, lines: list[shapely.LineString], frame: GeoDataFrame) -> None:
    assert_type(geoleash.distance(line, [(0, 0), (1, 1)], method="approx", crs=4326), float)
    assert_type(geoleash.distance(np.zeros((5, 2)), line), float)
    assert_type(geoleash.distance(lines, line), NDArray[np.float64])
    assert_type(geoleash.decide(line, line, delta=1), bool)
    assert_type(geoleash.sections(line, line, count=3), geoleash.Sections)
    assert_type(geoleash.sections(frame, spacing=50, on_invalid="ignore"), GeoDataFrame)
    assert_type(geoleash.Pair(frame, trim=True).centerline().geometry, shapely.LineString)
    geoleash.distance(line, line, method="fast")  # type: ignore[call-overload]
    geoleash.hausdorff(line, line, spacing=1)  # type: ignore[call-overload]
