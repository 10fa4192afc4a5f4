"""Times GEOS's discrete Fréchet distance of pairs, or the centerline of polygons by pygeoops.

The one argument is `shapely` or `pygeoops`. The input and output are those of xtask/src/bench/child.rs.
"""

import sys
import time
from collections.abc import Callable, Iterator
from importlib import import_module
from importlib.metadata import version

import numpy as np
import shapely


def read_curve() -> shapely.LineString:
    count = int(np.frombuffer(sys.stdin.buffer.read(8))[0])
    return shapely.LineString(np.frombuffer(sys.stdin.buffer.read(16 * count)).reshape(count, 2))


def read_shapes() -> Iterator[list[shapely.LineString]]:
    while count := sys.stdin.buffer.read(8):
        yield [read_curve() for _ in range(int(np.frombuffer(count)[0]))]


def prepare(peer: str) -> tuple[str, Callable[[], float]]:
    """The peer's version, and the call to time."""
    shapes = list(read_shapes())
    if peer == "shapely":
        name = f"GEOS {shapely.geos_version_string} through shapely {version('shapely')}"
        return name, lambda: sum(float(shapely.frechet_distance(a, b)) for a, b in shapes)
    pygeoops = import_module("pygeoops")
    polygons = [shapely.Polygon(outline.coords, [hole.coords for hole in holes]) for outline, *holes in shapes]
    return f"pygeoops {version('pygeoops')}", lambda: float(shapely.length(pygeoops.centerline(polygons)).sum())


def main() -> None:
    name, work = prepare(sys.argv[1])
    print("ready", name, flush=True)
    while True:
        start = time.perf_counter()
        answer = work()
        print(time.perf_counter() - start, answer, flush=True)


if __name__ == "__main__":
    main()
