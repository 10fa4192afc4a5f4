"""Times GEOS's discrete Fréchet distance, or the centerline of pygeoops.

The one argument is `geos` or `pygeoops`. The input and output are those of xtask/src/bench/child.rs.
"""

import sys
import time
from collections.abc import Callable
from importlib import import_module
from importlib.metadata import version

import numpy as np
import shapely


def read_curve() -> shapely.LineString:
    count = int(np.frombuffer(sys.stdin.buffer.read(8))[0])
    return shapely.LineString(np.frombuffer(sys.stdin.buffer.read(16 * count)).reshape(count, 2))


def prepare(peer: str, a: shapely.LineString, b: shapely.LineString) -> tuple[str, Callable[[], float]]:
    """The peer's version, and the call to time."""
    if peer == "geos":
        name = f"GEOS {shapely.geos_version_string} through shapely {version('shapely')}"
        return name, lambda: float(shapely.frechet_distance(a, b))
    pygeoops = import_module("pygeoops")
    polygon = shapely.Polygon([*a.coords, *b.reverse().coords])
    return f"pygeoops {version('pygeoops')}", lambda: float(pygeoops.centerline(polygon).length)


def main() -> None:
    name, work = prepare(sys.argv[1], read_curve(), read_curve())
    print("ready", name, flush=True)
    while True:
        start = time.perf_counter()
        answer = work()
        print(time.perf_counter() - start, answer, flush=True)


if __name__ == "__main__":
    main()
