from collections.abc import Sequence
from typing import Final, final

import numpy as np
from numpy.typing import NDArray
from typing_extensions import Self

from ._inputs import Flat
from ._options import Question, Settings

__all__ = ["VERSION", "Shapes", "Table", "run"]

VERSION: Final[str]

def run(args: Sequence[str]) -> int:
    """Runs the command line, whose first item is the program's name, and returns the exit status."""

@final
class Shapes:
    """Shapes that are prepared when they are asked about. With `keep`, a lone shape is prepared only once."""

    def __new__(
        cls,
        a: Flat,
        b: Flat | None,
        within: Flat | None,
        ends: NDArray[np.float64] | None,
        missing: NDArray[np.bool_],
        settings: Settings,
        keep: bool,
    ) -> Self: ...
    def ask(self, question: Question, stop_at_error: bool) -> Table:
        """Answers a question about each shape, or about those up to the first that fails."""

@final
class Table:
    """The answers for a batch. A shape without an answer has NaN for its facts, and no rows or lines."""

    @property
    def facts(self) -> dict[str, NDArray[np.float64]]:
        """Columns with one value a shape."""
    @property
    def rows(self) -> dict[str, NDArray[np.float64]]:
        """Columns with `row_counts` values a shape."""
    @property
    def row_counts(self) -> NDArray[np.intp]: ...
    @property
    def line_counts(self) -> NDArray[np.intp]:
        """The number of lines of each shape."""
    @property
    def point_counts(self) -> NDArray[np.intp]:
        """The number of points of each line."""
    @property
    def points(self) -> NDArray[np.float64]:
        """The x and y of all lines, one after the other."""
    @property
    def unit(self) -> str:
        """The unit of the lengths. It is empty if no shape has an answer."""
    @property
    def pictures(self) -> list[str]: ...
    @property
    def warnings(self) -> list[tuple[int, str]]:
        """A shape's index, and what was changed or ignored in it."""
    @property
    def errors(self) -> list[tuple[int, str, tuple[float, float] | None, str | None]]:
        """A shape's index, and its error's cause, place and hint."""
