"""One shape, prepared once."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal, TypeVar, overload

import numpy as np
import shapely

from . import _pickles
from . import _questions as questions
from ._assemble import results_of
from ._batch import Answers
from ._call import Call, lengths
from ._docs import documented
from ._errors import warn_of
from ._inputs import Floats
from ._options import Along, DemUnit, File, MethodName, PairOptions, Placing, SectionsAs, checked
from ._origin import Origin
from ._parts import dissolved
from ._questions import Method, Question
from ._results import Cells, Centerline, Heights, Match, Measurement, Morph, Sections

if TYPE_CHECKING:
    from typing_extensions import Unpack

T = TypeVar("T")


class Pair:
    """Two curves that bound a simple polygon, checked and prepared once for any number of questions.

    A pair draws itself in a notebook, can be pickled, and can be asked from several threads at once.
    """

    __module__ = "geoleash"

    @documented(PairOptions)
    def __init__(self, a: Any, b: Any = None, **options: Unpack[PairOptions]) -> None:
        """Prepares one shape.

        Parameters
        ----------
        a, b : geometry
            Two curves, or in ``a`` alone a polygon or two lines. Here an array or a frame is one shape too: its rows
            are the two lines, or the pieces of one curve.
        {options}

        Raises
        ------
        InvalidShapeError
            If the curves do not bound a simple polygon.
        """
        known = checked(options, PairOptions.__optional_keys__)
        if known["channels"] == "all":
            raise ValueError('a pair is one channel: give channels="main", or use the functions')
        given = {"b": b, **{name: options.get(name) for name in ("within", "start", "end")}}
        arguments = {"a": a} | {name: value for name, value in given.items() if value is not None}
        call = dissolved(Call.of(questions.Curves(), arguments, known, as_one=True), known)
        if len(call.batch) != 1:
            raise ValueError("a pair has one start and one end")
        self._batch, self._system = replace(call.batch, keep=True), call.system
        curves = self._batch.ask_one(call.question)
        (found,), self._unit = curves.table.reports[0], curves.table.unit
        self._warnings = [text for _, text in curves.table.warnings]
        self._told: set[str] = set()
        self._a, self._b = (shapely.LineString(found[name]) for name in "ab")
        self._reversed: tuple[bool, bool] = found["a_reversed"], found["b_reversed"]
        self._found_ends = (found["start"], found["end"]) if "start" in found else None

    @property
    def a(self) -> shapely.LineString:
        """The first curve as it is walked, after any cut, trim, repair or reversal."""
        return self._a

    @property
    def b(self) -> shapely.LineString:
        """The second curve as it is walked."""
        return self._b

    @property
    def a_reversed(self) -> bool:
        """Whether `a` runs against the input's direction."""
        return self._reversed[0]

    @property
    def b_reversed(self) -> bool:
        """Whether `b` runs against the input's direction."""
        return self._reversed[1]

    @property
    def found_ends(self) -> Floats | None:
        """The start and the end, as an array of shape (2, 2), if they were found for a polygon and not given."""
        return None if self._found_ends is None else np.array(self._found_ends)

    @property
    def unit(self) -> str:
        """The unit of lengths: ``"m"`` if the coordinate system is known, else ``"input"``."""
        return self._unit

    @property
    def warnings(self) -> list[str]:
        """What was changed or ignored to make `a` and `b`, and what limits the accuracy: one sentence each."""
        return self._warnings.copy()

    def distance(self, *, method: MethodName = "exact", epsilon: float | None = None, certify: bool = False) -> float:
        """The geodesic Fréchet distance. See `geoleash.distance`."""
        return self.measure(method=method, epsilon=epsilon, certify=certify).distance

    def measure(
        self, *, method: MethodName = "exact", epsilon: float | None = None, certify: bool = False
    ) -> Measurement:
        """The distance with its bottleneck, and with its bounds if it is approximate."""
        return self._result(Measurement, questions.Measure(Method.of(method, epsilon), certify))

    def decide(self, delta: float, *, method: MethodName = "exact", epsilon: float | None = None) -> bool:
        """Whether the distance is at most `delta`. See `geoleash.decide`."""
        deltas = lengths(delta).ravel()
        if len(deltas) != 1:
            raise TypeError("delta must be one number; geoleash.decide takes many")
        return bool(self._ask(questions.Decide(Method.of(method, epsilon), deltas)).columns["answer"] == "yes")

    def hausdorff(self) -> float:
        """The geodesic Hausdorff distance. See `geoleash.hausdorff`."""
        return float(self._ask(questions.Hausdorff()).columns["distance"][0])

    def match(self, *, method: MethodName = "exact", epsilon: float | None = None) -> Match:
        """A walk along both curves whose longest leash is the distance. See `geoleash.match`."""
        return self._result(Match, questions.Match(Method.of(method, epsilon)))

    @overload
    def sections(self, *, as_: Literal["lines"] = "lines", **options: Unpack[Placing]) -> Sections: ...
    @overload
    def sections(self, *, as_: Literal["cells"], **options: Unpack[Placing]) -> Cells: ...
    @overload
    def sections(self, *, as_: Literal["points"], **options: Unpack[Placing]) -> Heights: ...
    def sections(
        self,
        *,
        spacing: float | None = None,
        count: int | None = None,
        at: Any = None,
        along: Along | None = None,
        smooth: bool | float | None = None,
        floodplain: Any = None,
        extend: float | None = None,
        dem: File | None = None,
        dem_unit: DemUnit | None = None,
        as_: SectionsAs = "lines",
    ) -> Sections | Cells | Heights:
        """Cross-sections that never cross. See `geoleash.sections`."""
        question = questions.Sections.of(spacing, count, at, along, smooth, as_)
        kind: type[Sections | Cells | Heights] = Cells if as_ == "cells" else Heights if as_ == "points" else Sections
        return self._result(kind, question.of_model(floodplain, extend, dem, dem_unit), at, floodplain)

    def centerline(self, *, smooth: bool | float | None = None) -> Centerline:
        """The line of points that are equally far from both curves. See `geoleash.centerline`."""
        return self._result(Centerline, questions.Centerline(questions.smoothing(smooth)))

    def morph(self, *, frames: int = 11) -> Morph:
        """Curves that lead from `a` to `b` inside the shape. See `geoleash.morph`."""
        return self._result(Morph, questions.Morph(frames))

    def __getstate__(self) -> dict[str, Any]:
        return _pickles.stamped(vars(self))

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(_pickles.opened("Pair", state))

    def __repr__(self) -> str:
        a, b = shapely.get_num_coordinates([self.a, self.b])
        return f"<Pair: {a} and {b} vertices, unit={self.unit!r}>"

    def _repr_svg_(self) -> str | None:
        return Origin(lambda: self._batch, questions.Curves()).picture(Method)

    def _result(self, kind: type[T], question: Question, at: Any = None, floodplain: Any = None) -> T:
        call = Call(self._batch, question, (), self._system, {}).asking(question, at, floodplain)
        answers = self._ask(call.question)
        (result,) = results_of(answers, 0, call.attributes)
        assert isinstance(result, kind)
        return result

    def _ask(self, question: Question) -> Answers:
        """Each warning comes once, with the first question that it concerns: sections do not ignore islands."""
        answers = self._batch.ask_one(question)
        new = [text for _, text in answers.table.warnings if text not in self._told]
        self._told.update(new)
        warn_of(new)
        answers.close("raise")
        return answers
