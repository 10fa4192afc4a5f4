"""The arguments of one call, checked and brought into one coordinate system."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._batch import Batch
from ._inputs import Floats, collect, geometries, points
from ._options import Options, Question, settings
from ._systems import System

#: The arguments that may have a value for each shape.
PER_SHAPE = ("a", "b", "within", "start", "end", "delta")


@dataclass(frozen=True)
class Call:
    """A batch and its question. The answers go into an array of the given shape."""

    batch: Batch
    question: Question
    shape: tuple[int, ...]
    system: System

    @classmethod
    def of(cls, question: Question, arguments: dict[str, Any], options: Options, *, as_one: bool = False) -> Call:
        """`arguments` holds `a`, and any of the others of `PER_SHAPE` and `at`. `as_one` makes one shape of them."""
        curves: dict[str, Any] = {name: arguments[name] for name in ("a", "b") if name in arguments}
        system = System.of(curves, options["crs"], options["planar"])
        arguments = {name: system.bring(name, value) for name, value in arguments.items()}
        operands: dict[str, NDArray[Any]] = {}
        for name, value in arguments.items():
            if name in ("a", "b", "within"):
                operands[name] = geometries(value)
                if as_one and operands[name].ndim:
                    operands[name] = collect(operands[name])
            elif name in ("start", "end"):
                operands[name] = points(value, name)
        delta = lengths(arguments["delta"]) if "delta" in arguments else None
        batch, shape = Batch.broadcast(operands, settings(options, system.crs), () if delta is None else delta.shape)
        if delta is not None:
            question = replace(question, delta=np.broadcast_to(delta, shape).flatten())
        if "at" in arguments:
            question = with_points(question, arguments["at"])
        check(question, batch)
        return cls(batch, question, shape, system)

    def position(self, index: int) -> Hashable:
        """Where a shape is in the array: None without axes, a number with one, and a tuple with more."""
        place = tuple(map(int, np.unravel_index(index, self.shape))) if self.shape else (None,)
        return place[0] if len(place) == 1 else place


def check(question: Question, batch: Batch) -> None:
    """Refuses what is wrong for any shape, so that `on_invalid` cannot hide it."""
    if batch.within and question.name in ("sections", "centerline", "morph"):
        raise ValueError(f"{question.name} does not go with within")
    if batch.b and batch.ends is not None:
        raise ValueError("start and end cut a polygon, but a and b are two curves already")


def with_points(question: Question, at: Any) -> Question:
    coordinates = points(at, "at").flatten()
    if not coordinates.size:
        raise ValueError("at has no points")
    if not np.isfinite(coordinates).all():
        raise ValueError(f"point {np.flatnonzero(~np.isfinite(coordinates))[0] // 2} of at is empty or not finite")
    return replace(question, at=coordinates)


def lengths(delta: Any) -> Floats:
    given = np.asarray(delta)
    if given.dtype.kind not in "iufO" or delta is None:
        raise TypeError(f"delta must be a number or an array of numbers, not {delta!r}")
    deltas = given.astype(float)
    if not (deltas >= 0).all():
        raise ValueError("delta must be 0 or more")
    return deltas
