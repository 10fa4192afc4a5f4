"""From the geometries that were given to the shapes that are measured: multipolygons apart, and pieces joined."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import shapely

from . import _native
from . import _questions as questions
from ._batch import Operand
from ._call import Call
from ._columns import geometries_of
from ._inputs import Indices, Objects, flatten, single_parts, starts
from ._options import Options, dissolves


@dataclass(frozen=True)
class Parts:
    shapes: Objects
    #: The geometry that each shape, or its first piece, is from.
    sources: Indices
    #: Which polygon of that geometry it is.
    places: Indices
    #: For each further piece, its shape and the geometry that it is from.
    joined: tuple[Indices, Indices]

    @classmethod
    def of(cls, call: Call) -> Parts:
        """A shape for each polygon of a multipolygon. Lines stay together, since two of them are one shape."""
        given: Objects = call.batch.a.geometries[call.batch.a.picks]
        kinds = shapely.get_type_id(np.where(shapely.is_geometry(given), given, np.array(None)))
        multiple = np.flatnonzero((kinds >= shapely.GeometryType.MULTIPOLYGON) & (call.batch.b is None))
        parts, owners = single_parts(given[multiple])
        is_split = ~np.isin(owners, owners[shapely.get_type_id(parts) != shapely.GeometryType.POLYGON])
        counts = np.bincount(multiple[owners[is_split]], minlength=len(given))
        sources = np.arange(len(given)).repeat(np.maximum(counts, 1))
        shapes = given[sources]
        shapes[counts[sources] > 1] = parts[is_split][counts[multiple[owners[is_split]]] > 1]
        places = np.arange(len(sources)) - starts(np.maximum(counts, 1))[sources]
        return cls(shapes, sources, places, (sources[:0], sources[:0]))

    def dissolved(self, gap: float | None, crs: str | None, groups: Indices | None = None) -> Parts:
        """With the polygons that adjoin as one shape, if their geometries have the same number in `groups`."""
        usable = np.where(shapely.is_geometry(self.shapes), self.shapes, np.array(None))
        polygons = np.flatnonzero((shapely.get_dimensions(usable) == 2) & ~shapely.is_empty(usable))
        own = np.zeros(len(polygons), np.intp) if groups is None else groups[self.sources[polygons]]
        table, found = _native.dissolve(flatten(usable, polygons), own.tolist(), gap or 0.0, crs)
        pieces = [polygons[indices] for indices in found]
        alone = np.setdiff1d(np.arange(len(usable)), np.concatenate([polygons[:0], *pieces]))
        firsts = np.array([*(indices[0] for indices in pieces), *alone], np.intp)
        order = np.argsort(firsts, kind="stable")
        shapes = np.concatenate([geometries_of(table), self.shapes[alone]])[order]
        owners = np.argsort(order)[: len(pieces)].repeat([len(indices) - 1 for indices in pieces])
        further = np.concatenate([polygons[:0], *(indices[1:] for indices in pieces)])
        return Parts(shapes, self.sources[firsts[order]], self.places[firsts[order]], (owners, self.sources[further]))

    def into(self, call: Call) -> Call:
        """The call for these shapes. Each has the other arguments of its geometry."""
        if call.batch.b:
            return call
        batch = replace(call.batch.take(self.sources), a=Operand(self.shapes, np.arange(len(self.shapes))))
        if batch.footprints is not None and call.batch.footprints is not None:
            # Pieces of different masks may each have seen what the other has not.
            owners, rows = self.joined
            batch.footprints[owners[batch.footprints[owners] != call.batch.footprints[rows]]] = None
        question = call.question
        if isinstance(question, questions.Decide):
            question = replace(question, delta=question.delta[self.sources])
        return replace(call, batch=batch, question=question, shape=self.sources.shape)


def dissolved(call: Call, options: Options) -> Call:
    """For arguments that are no frames. An array gives a row of shapes, and one geometry stays one."""
    dissolve = options["dissolve"]
    if not dissolves(options):
        return call
    if not isinstance(dissolve, bool):
        raise TypeError(f"dissolve={dissolve!r} names a column, which only the rows of a GeoDataFrame have")
    if call.batch.a.geometries.size != len(call.batch):
        raise ValueError("with dissolve, the other arguments have one value, or one for each geometry of a")
    parts = Parts.of(call).dissolved(options["gap"], call.batch.settings.crs)
    if call.shape:
        return parts.into(call)
    whole = parts.shapes[0] if len(parts.shapes) == 1 else shapely.GeometryCollection(list(parts.shapes))
    return replace(call, batch=replace(call.batch, a=Operand.of(whole)))
