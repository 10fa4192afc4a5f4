from collections.abc import Iterable, Sequence
from typing import Any, Final, Literal, TypeAlias, final

import numpy as np
from numpy.typing import NDArray
from typing_extensions import Self

from ._arguments import Claim
from ._batch import Operands
from ._change import Request, Rows
from ._inputs import Flat
from ._model import Sdf
from ._options import Settings
from ._paths import Request as PathsRequest
from ._questions import Dem, Question, Sections

__all__ = [
    "VERSION",
    "Footprint",
    "Shapes",
    "Table",
    "change",
    "columns_named",
    "common_system",
    "convert",
    "dem_notes",
    "dissolve",
    "geojson_name",
    "paths",
    "pieces_warning",
    "run",
    "source_system",
    "trace",
]

VERSION: Final[str]

#: An error's cause, place and hint, and whether it is a bug of ours.
_Failure: TypeAlias = tuple[str, tuple[float, float] | None, str | None, bool]

def change(shapes: Flat, request: Request, rows: Rows | None) -> tuple[Table, list[tuple[str, float]]]:
    """Gives the rows of each site of a change or else a picture, and each survey's name with its unmeasured length."""

def paths(request: PathsRequest, rows: Literal["lines", "pairs"] | None) -> Table:
    """Gives the rows of the paths, or else their picture."""

def columns_named(
    names: Sequence[str], crs: str | None, planar: bool, points: bool, one_curve: bool
) -> tuple[list[list[int]], bool, bool] | None:
    """The x and y columns of each curve, whether they are degrees, and whether others hold widths or banks."""

def common_system(
    curves: Sequence[Claim], crs: str | None, planar: bool
) -> tuple[str | None, int | None, list[str | None], list[str]]:
    """The system, the first curve that declares it, the system from which to convert each curve, and the warnings."""

def source_system(claim: Claim, crs: str | None, is_stated: bool) -> tuple[str | None, list[str]]:
    """The system from which to convert a further argument, and the warnings."""

def convert(numbers: NDArray[np.float64], source: str, target: str) -> tuple[NDArray[np.float64], list[str]]:
    """The x and y of points in another system, and the warnings."""

def dem_notes(dem: Dem) -> list[str]:
    """Checks a DEM, and gives what is assumed of it."""

def dissolve(polygons: Flat, groups: Sequence[int], gap: float, crs: str | None) -> tuple[Table, list[list[int]]]:
    """Joins the polygons of each group. Gives the bodies, and the indices of each one's pieces."""

def geojson_name(crs: str) -> str | None:
    """The name of a system in the member `crs` of GeoJSON, which has none for WGS 84."""

@final
class Footprint:
    """The ground that a mask shows: for each row, the columns at which data starts and ends in turn."""

    def __new__(cls, transform: Sequence[float], rows: Sequence[Sequence[int]]) -> Self: ...
    def __getnewargs__(self) -> tuple[list[float], list[list[int]]]: ...

def trace(
    rows: Iterable[NDArray[np.float64]],
    width: int,
    transform: Sequence[float],
    threshold: float | None,
    water: Sequence[float],
    labels: bool,
) -> tuple[Table, list[int], Footprint]:
    """The polygons of the water in rows of pixels, the label of each, and the ground that they show."""

def pieces_warning(labels: Sequence[int]) -> str | None:
    """The warning for labels in several pieces, given the label of each polygon in order."""

def run(args: Sequence[str]) -> int:
    """Runs the command line, whose first item is the program's name, and returns the exit status."""

@final
class Shapes:
    """Shapes that are prepared when they are asked about. With `keep`, a lone shape is prepared only once."""

    def __new__(cls, operands: Operands, settings: Settings, keep: bool) -> Self: ...
    def ask(self, question: Question, stop_at_error: bool) -> Table:
        """Answers a question about each shape, or about those up to the first that fails."""
    def write_sdf(self, question: Sections, file: Sdf) -> list[str]:
        """Writes the sections of all shapes for HEC-RAS, and gives the warnings."""

@final
class Table:
    """The answers for a batch, as rows, reports or pictures. A shape without an answer has none."""

    @property
    def columns(self) -> list[tuple[str, Any, NDArray[np.bool_], NDArray[np.intp] | None]]:
        """The name of each, and what `_columns.Column` holds. Texts are a list, with the number of rows of each."""
    @property
    def row_counts(self) -> NDArray[np.intp]:
        """The number of rows of each shape."""
    @property
    def geometry(self) -> str | None:
        """The name in `shapely.GeometryType` of the rows' geometry, if they have one."""
    @property
    def points(self) -> NDArray[np.float64]:
        """The x and y of all geometries, one after the other."""
    @property
    def heights(self) -> NDArray[np.float64]:
        """The z of each of those points, if they have one."""
    @property
    def ends(self) -> list[NDArray[np.intp]]:
        """Where each line or ring ends among the points, each polygon among the rings, and so on."""
    @property
    def reports(self) -> list[list[dict[str, Any]]]:
        """Those of each shape."""
    @property
    def unit(self) -> str:
        """The unit of the lengths. It is empty if no shape has an answer."""
    @property
    def pictures(self) -> list[str]: ...
    @property
    def warnings(self) -> list[tuple[int, str]]:
        """A shape's index, and what was changed or ignored in it."""
    @property
    def left_out(self) -> list[tuple[int, str]]:
        """A shape's index, and which of its water was not measured."""
    @property
    def errors(self) -> list[tuple[int, _Failure]]:
        """A shape's index, and why it has no answer."""
    @property
    def closing(self) -> tuple[list[str], _Failure | None]:
        """The warnings or the error on the batch as a whole, as for points that are in none of its shapes."""
