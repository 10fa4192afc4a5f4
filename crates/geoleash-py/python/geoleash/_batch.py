"""Shapes broadcast against each other, asked one question, and their faults reported."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from . import _native
from ._columns import columns_of, geometries_of
from ._errors import Bug, InvalidShapeError, InvalidShapeWarning, ShapeWarning, warn, warn_of
from ._inputs import Flat, Floats, Indices, Objects, flatten, starts
from ._options import OnInvalid, Settings
from ._questions import Question


@dataclass(frozen=True)
class Operand:
    """A row of geometries, and which of them each shape uses."""

    geometries: Objects
    picks: Indices

    @classmethod
    def of(cls, geometry: shapely.Geometry) -> Operand:
        return cls(np.array([geometry], object), np.zeros(1, np.intp))

    def take(self, index: Indices) -> Operand:
        return Operand(self.geometries, self.picks[index])

    def only(self, index: int) -> Operand:
        return Operand(self.geometries[self.picks[index : index + 1]], np.zeros(1, np.intp))

    def flat(self) -> Flat:
        usable = self.geometries.copy()
        usable[~shapely.is_geometry(usable)] = None
        return flatten(usable, self.picks)


class Operands(NamedTuple):
    """Those of a batch, as `shapes.rs` reads them."""

    a: Flat
    b: Flat | None
    within: Flat | None
    islands: Flat | None
    start: Floats | None
    end: Floats | None
    footprints: list[_native.Footprint | None] | None
    #: The shapes that get no answer and no error.
    missing: NDArray[np.bool_]


@dataclass(frozen=True)
class Batch:
    """A row of shapes, each with its own operands."""

    a: Operand
    b: Operand | None
    within: Operand | None
    #: A row of x and y for each shape.
    start: Floats | None
    end: Floats | None
    settings: Settings
    #: Whether its one shape stays prepared.
    keep: bool = False
    #: Rings between the two curves of its one shape.
    islands: Operand | None = None
    #: For each shape that of its mask or None, if any is from a mask.
    footprints: Objects | None = None

    @classmethod
    def broadcast(
        cls, operands: dict[str, NDArray[Any]], settings: Settings, shape: tuple[int, ...] = ()
    ) -> tuple[Batch, tuple[int, ...]]:
        """The batch of `a` and any of `b`, `within`, `start` and `end`, and the shape to which they broadcast."""
        shapes = {name: array.shape[: -1 if name in ("start", "end") else None] for name, array in operands.items()}
        try:
            shape = np.broadcast_shapes(shape, *shapes.values())
        except ValueError:
            listed = ", ".join(f"{name} {own}" for name, own in (shapes | {"delta": shape}).items() if own)
            raise ValueError(f"the arrays do not broadcast together: {listed}") from None

        def operand(array: Objects) -> Operand:
            return Operand(array.ravel(), np.broadcast_to(np.arange(array.size).reshape(array.shape), shape).ravel())

        b, within = (operand(operands[name]) if name in operands else None for name in ("b", "within"))
        start, end = (
            np.broadcast_to(operands[name], (*shape, 2)).reshape(-1, 2) if name in operands else None
            for name in ("start", "end")
        )
        return cls(operand(operands["a"]), b, within, start, end, settings), shape

    def __len__(self) -> int:
        return len(self.a.picks)

    def __getstate__(self) -> dict[str, object]:
        # A shape is smaller than its preparation, and is prepared again when it is asked.
        return {name: value for name, value in vars(self).items() if name != "_prepared"}

    def only(self, index: int) -> Batch:
        """One shape, holding on to none of the others."""
        if len(self) == 1 and self.keep:
            return self
        b, within = self.b and self.b.only(index), self.within and self.within.only(index)
        start, end = (None if points is None else points[[index]] for points in (self.start, self.end))
        footprints = None if self.footprints is None else self.footprints[[index]]
        return Batch(self.a.only(index), b, within, start, end, self.settings, footprints=footprints)

    def take(self, index: Indices) -> Batch:
        b, within = (operand and operand.take(index) for operand in (self.b, self.within))
        start, end = (None if points is None else points[index] for points in (self.start, self.end))
        footprints = None if self.footprints is None else self.footprints[index]
        return Batch(self.a.take(index), b, within, start, end, self.settings, footprints=footprints)

    def ask(self, question: Question, stop_at_error: bool) -> Answers:
        shapes, absent, errors = self._prepared if self.keep else self._prepare()
        table = shapes.ask(question, stop_at_error)
        errors = errors | {
            index: (Bug if is_bug else InvalidShapeError)(cause, place, hint)
            for index, (cause, place, hint, is_bug) in table.errors
        }
        answered = ~absent
        answered[list(errors)] = False
        return Answers(self, question, table, answered, dict(sorted(errors.items())))

    def ask_one(self, question: Question) -> Answers:
        """The answer for a lone shape. It is an error if there is none."""
        answers = self.ask(question, True)
        if not answers.answered[0]:
            error = answers.errors.get(0, InvalidShapeError(MISSING))
            raise RuntimeError(str(error)) if isinstance(error, Bug) else error
        return answers

    def whole(self) -> _native.Shapes:
        """The native shapes. It is an error if one is missing."""
        shapes, absent, errors = self._prepare()
        if absent.any():
            raise next(iter(errors.values()), InvalidShapeError(MISSING))
        return shapes

    @cached_property
    def _prepared(self) -> tuple[_native.Shapes, NDArray[np.bool_], dict[int, InvalidShapeError]]:
        return self._prepare()

    def _prepare(self) -> tuple[_native.Shapes, NDArray[np.bool_], dict[int, InvalidShapeError]]:
        """The native shapes, which of them lack a geometry, and the errors of those whose input made none."""
        absent, errors = np.zeros(len(self), bool), dict[int, InvalidShapeError]()
        for operand in filter(None, (self.within, self.b, self.a)):
            absent |= ~shapely.is_geometry(operand.geometries)[operand.picks]
            faulty = np.flatnonzero(~shapely.is_valid_input(operand.geometries)[operand.picks])
            errors.update(zip(faulty.tolist(), operand.geometries[operand.picks[faulty]], strict=True))
        b, within, islands = (other.flat() if other else None for other in (self.b, self.within, self.islands))
        start, end = (None if points is None else points.flatten() for points in (self.start, self.end))
        footprints = None if self.footprints is None else self.footprints.tolist()
        operands = Operands(self.a.flat(), b, within, islands, start, end, footprints, absent)
        return _native.Shapes(operands, self.settings, self.keep), absent, errors


MISSING = "the geometry is missing"


@dataclass(frozen=True)
class Answers:
    """What a batch answered."""

    batch: Batch
    question: Question
    table: _native.Table
    answered: NDArray[np.bool_]
    errors: dict[int, InvalidShapeError]

    @cached_property
    def columns(self) -> dict[str, NDArray[Any]]:
        """The rows of all shapes, one after the other, with their geometries under `geometry` if they have any."""
        columns = {name: column.to_numpy() for name, column in columns_of(self.table).items()}
        return columns | {"geometry": geometries_of(self.table)} if self.table.geometry else columns

    def rows_of(self, index: int) -> dict[str, NDArray[Any]]:
        rows = self.span_of(index)
        return {name: column[rows].copy() for name, column in self.columns.items()}

    def span_of(self, index: int) -> slice:
        """Where a shape's rows are in the columns."""
        return slice(*self._starts[index : index + 2])

    def report(self, on_invalid: OnInvalid, label: Callable[[int], Hashable]) -> None:
        """Raises or warns of what went wrong, and warns of what was changed. `label` names a shape for the caller."""
        for index, unnamed in self.errors.items():
            is_bug = isinstance(unnamed, Bug)
            if is_bug or on_invalid != "ignore":
                error = InvalidShapeError(unnamed.cause, unnamed.place, unnamed.hint, label(index))
                if on_invalid == "raise":
                    raise RuntimeError(str(error)) if is_bug else error
                warn(RuntimeWarning(str(error)) if is_bug else InvalidShapeWarning(error))
        if self.table.warnings:
            warn(ShapeWarning([(label(index), text) for index, text in self.table.warnings]))

    def close(self, on_invalid: OnInvalid) -> None:
        """Raises or warns of what concerns all shapes together."""
        notes, failure = self.table.closing
        warn_of(notes)
        if failure and on_invalid != "ignore" and self.answered.any():
            error = InvalidShapeError(*failure[:3])
            if on_invalid == "raise":
                raise error
            warn(InvalidShapeWarning(error))

    @cached_property
    def left_out(self) -> dict[int, str]:
        return dict(self.table.left_out)

    @cached_property
    def _starts(self) -> list[int]:
        return list(starts(self.table.row_counts).tolist())
