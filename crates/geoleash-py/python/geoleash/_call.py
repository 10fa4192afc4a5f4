"""The arguments of one call, checked and brought into one coordinate system."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from ._batch import Batch
from ._inputs import Floats, collect, geometries, points
from ._options import Options, Question, settings
from ._systems import System
from ._tables import by_column_names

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
        arguments, says_degrees = by_column_names(arguments, options)
        crs = 4326 if says_degrees and options["crs"] is None and not options["planar"] else options["crs"]
        curves: dict[str, Any] = {name: arguments[name] for name in ("a", "b") if name in arguments}
        system = System.of(curves, crs, options["planar"])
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
        shared = settings(options, system.crs, "end" in arguments)
        batch, shape = Batch.broadcast(operands, shared, () if delta is None else delta.shape)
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
        if batch.settings.has_end:
            raise ValueError("start and end cut a polygon, but a and b are two curves already")
        curves = batch.a.geometries[shapely.is_geometry(batch.a.geometries)]
        is_lap = shapely.is_closed(curves) | (shapely.get_dimensions(curves) == 2)
        if curves.size and not (batch.settings.lap or is_lap.any()):
            raise ValueError("start and end go together, but for a lap")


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
