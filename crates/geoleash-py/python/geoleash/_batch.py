"""Shapes broadcast against each other, asked one question, and their faults reported."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from . import _native
from ._errors import Bug, InvalidShapeError, InvalidShapeWarning, ShapeWarning, warn
from ._inputs import Flat, Floats, Indices, Objects, flatten, starts
from ._options import OnInvalid, Question, Settings
from ._rows import columns_of, geometries_of


@dataclass(frozen=True)
class Operand:
    """A row of geometries, and which of them each shape uses."""

    geometries: Objects
    picks: Indices

    def take(self, index: Indices) -> Operand:
        return Operand(self.geometries, self.picks[index])

    def only(self, index: int) -> Operand:
        return Operand(self.geometries[self.picks[index : index + 1]], np.zeros(1, np.intp))

    def flat(self) -> Flat:
        usable = self.geometries.copy()
        usable[~shapely.is_geometry(usable)] = None
        return flatten(usable, self.picks)


@dataclass(frozen=True)
class Batch:
    """A row of shapes, each with its own operands."""

    a: Operand
    b: Operand | None
    within: Operand | None
    #: The x and y of the start and of the end, a row for each shape. A lap has its start twice.
    ends: Floats | None
    settings: Settings
    #: Whether its one shape stays prepared.
    keep: bool = False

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
        ends = [np.broadcast_to(operands[name], (*shape, 2)) for name in ("start", "end") if name in operands]
        cuts = np.concatenate([ends[0], ends[-1]], axis=-1).reshape(-1, 4) if ends else None
        return cls(operand(operands["a"]), b, within, cuts, settings), shape

    def __len__(self) -> int:
        return len(self.a.picks)

    def __getstate__(self) -> dict[str, object]:
        # A shape is smaller than its preparation, and is prepared again when it is asked.
        return {name: value for name, value in vars(self).items() if name != "_prepared"}

    def only(self, index: int) -> Batch:
        """One shape, holding on to none of the others."""
        if len(self) == 1 and self.keep:
            return self
        b, within = (operand and operand.only(index) for operand in (self.b, self.within))
        ends = None if self.ends is None else self.ends[index : index + 1].copy()
        return Batch(self.a.only(index), b, within, ends, self.settings)

    def take(self, index: Indices) -> Batch:
        b, within = (operand and operand.take(index) for operand in (self.b, self.within))
        return Batch(self.a.take(index), b, within, None if self.ends is None else self.ends[index], self.settings)

    def ask(self, question: Question, stop_at_error: bool) -> Answers:
        shapes, absent, errors = self._prepared if self.keep else self._prepare()
        table = shapes.ask(question, stop_at_error)
        errors = errors | {
            index: (Bug if is_bug else InvalidShapeError)(cause, place, hint)
            for index, cause, place, hint, is_bug in table.errors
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
        b, within = (other.flat() if other else None for other in (self.b, self.within))
        ends = None if self.ends is None else self.ends.ravel()
        return _native.Shapes(self.a.flat(), b, within, ends, absent, self.settings, self.keep), absent, errors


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
        columns = {column.name: column.to_numpy() for column in columns_of(self.table)}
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

    @cached_property
    def _starts(self) -> Indices:
        return starts(self.table.row_counts)
