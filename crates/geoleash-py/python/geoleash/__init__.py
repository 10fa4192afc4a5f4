"""The geodesic Fréchet distance of two curves that bound a simple polygon, and what follows from it.

Two curves bound a shape: the banks of a river, the edges of a lane, the shores of a lake. Walk both from end to end,
joined by a leash that must stay inside. The shortest leash that allows it is the distance, and the walk is a matching.
"Geodesic" means inside the polygon, not on the ellipsoid.

>>> import geoleash
>>> geoleash.distance([(0, 1), (4, 1), (5, 3), (6, 1), (10, 1)], [(0, 0), (10, 0)])
3.0

The functions take one shape, an array of them, or a GeoDataFrame. A `Pair` answers many questions about one shape.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from ._errors import InvalidShapeError, InvalidShapeWarning, ShapeWarning
from ._native import VERSION

__version__ = VERSION
__all__ = [
    "Cells",
    "Centerline",
    "Change",
    "Channels",
    "Heights",
    "InvalidShapeError",
    "InvalidShapeWarning",
    "Links",
    "Match",
    "Measurement",
    "Morph",
    "Nodes",
    "Pair",
    "Paths",
    "Sections",
    "ShapeWarning",
    "centerline",
    "change",
    "channels",
    "decide",
    "distance",
    "from_mask",
    "hausdorff",
    "match",
    "morph",
    "paths",
    "sections",
    "write_sdf",
]

if TYPE_CHECKING:
    from ._change import Change, change
    from ._functions import centerline, channels, decide, distance, hausdorff, match, morph, sections
    from ._masks import from_mask
    from ._model import write_sdf
    from ._pair import Pair
    from ._paths import Paths, paths
    from ._results import Cells, Centerline, Channels, Heights, Links, Match, Measurement, Morph, Nodes, Sections
else:
    # The command line needs neither NumPy nor shapely, and importing them takes longer than most of its runs.
    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        homes = ("._functions", "._pair", "._change", "._masks", "._model", "._paths")
        modules = (import_module(home, __name__) for home in homes)
        globals()[name] = next(getattr(module, name) for module in modules if hasattr(module, name))
        return globals()[name]

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
