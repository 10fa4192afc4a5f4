"""The arguments of one call, checked and brought into one coordinate system."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import shapely

from . import _native
from . import _questions as questions
from ._arguments import Argument
from ._batch import Batch
from ._errors import warn_of
from ._footprints import footprints_of
from ._inputs import Floats, collect, flatten
from ._options import Options, dissolves, settings
from ._questions import Question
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
    #: Those of the points of `at`.
    attributes: dict[Hashable, Any]

    @classmethod
    def of(cls, question: Question, arguments: dict[str, Any], options: Options, *, as_one: bool = False) -> Call:
        """`arguments` holds `a`, and any of `PER_SHAPE`, `at` and `floodplain`. `as_one` makes one shape of them."""
        crs, planar, names = options["crs"], bool(options["planar"]), [name for name in "ab" if name in arguments]
        if "b" in arguments and dissolves(options):
            raise ValueError("dissolve and gap join the polygons of a, and do not go with b")
        curves = {name: Argument.read(name, arguments[name], crs, planar, "b" in names) for name in names}
        system, given = System.of(curves, crs, planar)
        given |= {name: system.bring(name, arguments[name]) for name in ("within", "start", "end") if name in arguments}
        operands = {
            name: collect(own.values) if as_one and own.values.dtype == object and own.values.ndim else own.values
            for name, own in given.items()
        }
        delta = lengths(arguments["delta"]) if "delta" in arguments else np.zeros(())
        shared = settings(options, system.measured, system.crs)
        shared = replace(shared, sea=_sea(options["sea"], system), image=_image(options["image"], system))
        batch, shape = Batch.broadcast(operands, shared, delta.shape)
        footprints = None if batch.b else footprints_of(given["a"].values)
        if footprints is not None and not (as_one and len(set(footprints)) > 1):
            batch = replace(batch, footprints=footprints[batch.a.picks])
        if isinstance(question, questions.Decide):
            question = replace(question, delta=np.broadcast_to(delta, shape).flatten())
        return cls(batch, question, shape, system, {}).asking(
            question, arguments.get("at"), arguments.get("floodplain")
        )

    def asking(self, question: Question, at: Any = None, floodplain: Any = None) -> Call:
        """The call with this question, and with the points and the floodplain of its sections."""
        _check(question, self.batch)
        if isinstance(question, questions.Sections):
            question = replace(question, model=_model(question.model, floodplain, self.system))
        if at is None or not isinstance(question, questions.Sections):
            return replace(self, question=question)
        points = self.system.bring("at", at)
        coordinates = points.values.flatten()
        if not coordinates.size:
            raise ValueError("at has no points")
        if not np.isfinite(coordinates).all():
            raise ValueError(f"point {np.flatnonzero(~np.isfinite(coordinates))[0] // 2} of at is empty or not finite")
        return replace(self, question=replace(question, at=coordinates), attributes=points.attributes)

    def position(self, index: int) -> Hashable:
        """Where a shape is in the array: None without axes, a number with one, and a tuple with more."""
        place = tuple(map(int, np.unravel_index(index, self.shape))) if self.shape else (None,)
        return place[0] if len(place) == 1 else place


def _model(model: questions.Model, floodplain: Any, system: System) -> questions.Model:
    if model.dem:
        dem = replace(model.dem, crs=system.measured)
        warn_of(_native.dem_notes(dem))
        model = replace(model, dem=dem)
    if floodplain is None:
        return model
    whole = collect(system.bring("floodplain", floodplain).values).ravel()
    if isinstance(whole[0], Exception):
        raise whole[0]
    return replace(model, floodplain=flatten(whole, np.zeros(1, np.intp)))


def _sea(given: Any, system: System) -> Sequence[Sequence[float]]:
    points = np.empty((0, 2)) if given is None else system.bring("sea", given).values.reshape(-1, 2)
    if not np.isfinite(points).all():
        raise ValueError("a point of sea is empty or not finite")
    return list(points.tolist())


def _image(given: Any, system: System) -> Sequence[Sequence[float]] | None:
    if given is None:
        return None
    found = system.bring("image", given).values.ravel()
    if len(found) != 1 or not isinstance(found[0], shapely.Polygon) or found[0].is_empty or not found[0].is_valid:
        raise ValueError("image must be one valid polygon, such as shapely.box(*dataset.bounds)")
    return list(shapely.get_coordinates(found[0].exterior).tolist())


def _check(question: Question, batch: Batch) -> None:
    """Refuses what is wrong for any shape, so that `on_invalid` cannot hide it."""
    if batch.within and isinstance(question, questions.Sections | questions.Centerline | questions.Morph):
        raise ValueError(f"{type(question).__name__.lower()} does not go with within")
    if batch.b and (batch.start is not None or batch.end is not None):
        curves = batch.a.geometries[shapely.is_geometry(batch.a.geometries)]
        is_lap = shapely.is_closed(curves) | (shapely.get_dimensions(curves) == 2)
        # With heights, a start says which end is upstream.
        may_start = (
            batch.settings.lap or is_lap.any() or (isinstance(question, questions.Sections) and question.model.dem)
        )
        if batch.end is not None or (curves.size and not may_start):
            raise ValueError("start and end cut a polygon, but a and b are two curves already")


def lengths(delta: Any) -> Floats:
    given = np.asarray(delta)
    if given.dtype.kind not in "iufO" or delta is None:
        raise TypeError(f"delta must be a number or an array of numbers, not {delta!r}")
    deltas = given.astype(float)
    if not (deltas >= 0).all():
        raise ValueError("delta must be 0 or more")
    return deltas
