"""Times GEOS's discrete Fréchet distance, pygeoops' centerline, trends along transects by shapely, or our package.

The one argument is `frechet`, `pygeoops`, `trends`, or our `centerline` or `sections`. The input and output are those
of xtask/src/bench/child.rs.
"""

import sys
import time
from collections.abc import Callable, Iterator
from importlib import import_module
from importlib.metadata import version
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

#: A system in metres that is true to scale round its origin, as the plane of each shape is.
METRES = "+proj=tmerc +datum=WGS84"


def read_curve() -> shapely.LineString:
    count = int(np.frombuffer(sys.stdin.buffer.read(8))[0])
    return shapely.LineString(np.frombuffer(sys.stdin.buffer.read(16 * count)).reshape(count, 2))


def read_shapes() -> Iterator[list[shapely.LineString]]:
    while count := sys.stdin.buffer.read(8):
        yield [read_curve() for _ in range(int(np.frombuffer(count)[0]))]


def mean_trend(
    transects: list[shapely.LineString], years: NDArray[np.float64], surveys: list[shapely.MultiLineString]
) -> float:
    """Of the least-squares lines through each survey's farthest crossing with each transect."""
    trends, lines = [], np.array(surveys)
    for transect in transects:
        points, survey = shapely.get_coordinates(shapely.intersection(lines, transect), return_index=True)
        positions = np.full(len(lines), np.nan)
        np.fmax.at(positions, survey, np.hypot(*(points - transect.coords[0]).T))
        seen = ~np.isnan(positions)
        if len(set(years[seen])) > 1:
            trends.append(np.polyfit(years[seen], positions[seen], 1)[0])
    return float(np.mean(trends))


def prepare(task: str) -> tuple[str, Callable[[], Any]]:
    """The peer's version, and the call to time, which gives a number or a GeoDataFrame."""
    shapes = list(read_shapes())
    name = f"GEOS {shapely.geos_version_string} through shapely {version('shapely')}"
    if task == "trends":
        transects, (dates,), *surveys = shapes
        years, lines = shapely.get_coordinates(dates)[:, 0], [shapely.MultiLineString(parts) for parts in surveys]
        return name, lambda: mean_trend(transects, years, lines)
    if task == "frechet":
        return name, lambda: sum(float(shapely.frechet_distance(a, b)) for a, b in shapes)
    polygons = [shapely.Polygon(outline.coords, [hole.coords for hole in holes]) for outline, *holes in shapes]
    frame = import_module("geopandas").GeoDataFrame({"id": range(len(polygons))}, geometry=polygons, crs=METRES)
    if task == "pygeoops":
        centerline = import_module("pygeoops").centerline
        return f"pygeoops {version('pygeoops')}", lambda: frame.set_geometry(centerline(frame.geometry))
    ours = getattr(import_module("geoleash"), task)
    return f"GeoPandas {version('geopandas')}", lambda: ours(frame, threads=1)


def main() -> None:
    name, work = prepare(sys.argv[1])
    print("ready", name, flush=True)
    while True:
        start = time.perf_counter()
        result = work()
        seconds = time.perf_counter() - start
        print(seconds, result if isinstance(result, float) else result.length.sum(), flush=True)
        # To free it is no part of the next run.
        del result


if __name__ == "__main__":
    main()
