"""The two curves that a result of the formats 1 and 2 was measured between.

Most results do not hold them, and the rules for ends and sides have changed. So the polygon is cut again, at the ends
that the result's own values point to.
"""

from __future__ import annotations

import math
from dataclasses import replace
from itertools import combinations, product
from typing import Any, NamedTuple

import numpy as np
import shapely
from shapely import LineString

from .._batch import Batch, Operand
from .._inputs import Floats
from .._questions import Curves, Distance, Method, Question, Sections
from ._ring import Ring, Span

#: A distance is tried between the ends of so many channels, which come largest first.
TRIED_ENDS = 6
#: Values count as the same within this share of the largest. Methods have changed by less, and other ends give more.
SAME_VALUE = 0.01


class Banks(NamedTuple):
    a: LineString
    b: LineString
    #: Where a lap of closed curves starts, unless that is where the two are closest.
    start: Floats | None = None
    #: Whether open curves are a lap, which starts exactly between their first vertices.
    is_lap: bool = False

    @classmethod
    def as_walked(cls, a: LineString, b: LineString) -> Banks:
        if a.is_closed and b.is_closed and a.length and b.length:
            return cls(LineString(a.coords[:-1]), LineString(b.coords[:-1]), is_lap=True)
        return cls(a, b)

    def like(self, batch: Batch) -> Batch:
        """Their batch, with the system and the islands of the one that they were cut from."""
        polygons = shapely.get_parts(batch.a.geometries[: 0 if batch.b else None])
        holes = [ring for polygon in polygons for ring in shapely.get_rings(polygon)[1:]]
        a, b = ([*curve.coords, *curve.coords[: int(self.is_lap)]] for curve in (self.a, self.b))
        water = shapely.Polygon(a + b[::-1]) if holes else None
        islands = [ring for ring in holes if shapely.contains(water, shapely.Polygon(ring).representative_point())]
        settings = replace(batch.settings, reverse=False, trim=False, repair=False, channels="none")
        settings = replace(settings, lap=self.is_lap or None)
        first, second, between = map(Operand.of, (self.a, self.b, shapely.MultiLineString(islands)))
        return Batch(first, second, None, self.start, None, settings, batch.keep, between)


def banks_of(kind: str, values: dict[str, Any], count: int | None, batch: Batch, question: Question) -> Banks:
    """`count` is the number of sections that was asked for, and `question` gives cells again."""
    if kind in ("Match", "Morph"):
        return Banks.as_walked(*((values["a"], values["b"]) if kind == "Match" else values["geometry"][[0, -1]]))
    given, settings = shapely.get_parts(batch.a.geometries), batch.settings
    if batch.b or len(given) != 1:
        return Banks.as_walked(*map(LineString, _today(batch)[values.get("channel") or 0]))
    forward = replace(batch, settings=replace(settings, reverse=False))
    if (kind == "Centerline" and not values["geometry"].is_closed) or forward.ask(Curves(), False).errors:
        # More polygons are taken for laps today.
        forward = replace(forward, settings=replace(forward.settings, lap=False))
    a, b = _today(forward)[values.get("channel") or 0]
    outline = shapely.get_coordinates(given[0].exterior if isinstance(given[0], shapely.Polygon) else given[0])
    # `a` followed the input's ring, or ran against it if the walk was reversed.
    is_ccw = shapely.LinearRing(outline).is_ccw != settings.reverse
    if (a[0] == a[-1]).all():
        return Banks(_lap_edge(a, given[0], is_ccw), _lap_edge(b, given[0], is_ccw), batch.start)
    is_whole = settings.channels == "none" and not settings.repair
    ring = Ring(outline if is_whole else np.concatenate([a, b[::-1]]), is_ccw)
    ends = [ring.span(a[end], b[end]) for end in ((-1, 0) if settings.reverse else (0, -1))]
    if is_whole and batch.end is None:
        ends += _tips(forward, ring)

    def kindred(end: Span) -> list[Span]:
        return ring.kindred(end) if batch.start is None and batch.end is None else [end]

    def between(starts: list[Span], ends: list[Span]) -> list[Banks]:
        return [Banks(*ring.cut(*pair)) for pair in product(starts, ends)]

    def best(tried: list[Banks]) -> Banks:
        fitting = (own for own in tried if len(tried) == 1 or _gives(own.like(batch), question, values))
        return next(fitting, tried[0])

    if kind == "Measurement":
        tried = [banks for pair in combinations(ends[:TRIED_ENDS], 2) for banks in between(*map(kindred, pair))]
        return next((banks for banks in tried if has_distance(banks.like(batch), values)), tried[0])
    if kind == "Sections":
        start, end = _of_sections(values, count, ring, ends + [kindred(end)[0] for end in ends])
        return best(
            between([start] if values["station"].min() == 0 else kindred(start), [end] if count else kindred(end))
        )
    first, last = _extremes(kind, values)
    if kind == "Centerline" and is_whole:
        return Banks(*ring.cut(ring.end_at(first, ends), ring.end_at(last, ends)))
    ends.remove(start := min(ends, key=lambda end: first.distance(ring.chord(end))))
    return best(between(kindred(start), kindred(min(ends, key=lambda end: last.distance(ring.chord(end))))))


def _gives(batch: Batch, question: Question, values: dict[str, Any]) -> bool:
    """Whether two curves give the stored cells, or the stored stations along them."""
    names = ["area"]
    if "station_a" in values:
        middles = shapely.get_coordinates(shapely.line_interpolate_point(values["geometry"], 0.5, normalized=True))
        question, names = Sections.of(None, None, middles, None, None, "lines"), ["station_a", "station_b"]
        question = replace(question, at=middles.flatten())
    elif "area" not in values:
        return False
    found = batch.ask(question, False).columns
    slack = SAME_VALUE * max(values[name].max() for name in names)
    return all(len(found[it]) == len(values[it]) and np.allclose(found[it], values[it], 0, slack) for it in names)


def _extremes(kind: str, values: dict[str, Any]) -> Any:
    """The first and the last cell, or the two ends of a centerline."""
    if kind == "Cells":
        return values["geometry"][np.argsort(values["station"])[[0, -1]]]
    return shapely.get_point(values["geometry"], [0, -1])


def _today(batch: Batch) -> list[tuple[Floats, Floats]]:
    return [(curves["a"], curves["b"]) for curves in batch.ask_one(Curves()).table.reports[0]]


def _lap_edge(curve: Floats, polygon: shapely.Polygon, is_ccw: bool) -> LineString:
    """The polygon's ring that a curve follows, without the vertex at which it was cut today."""
    ring = min(shapely.get_rings(polygon), key=shapely.Point(curve[len(curve) // 2]).distance)
    return LineString(ring if ring.is_ccw == is_ccw else ring.reverse())


def _tips(batch: Batch, ring: Ring) -> list[Span]:
    """The far ends of the branches. A polygon ran between the two ends that were furthest apart, wherever those lay."""
    branches = _today(replace(batch, settings=replace(batch.settings, channels="all")))[1:]
    return [ring.span(a[-1], b[-1]) for a, b in branches if ring.is_closed_off(a[-1], b[-1])]


def has_distance(batch: Batch, values: dict[str, Any]) -> bool:
    """Whether the stored method gives the stored distance, so that a picture shows that figure."""
    answers = batch.ask(Distance(Method.of(values["method"], values["epsilon"])), False)
    return any(math.isclose(found, values["distance"]) for found in answers.columns["distance"])


def _of_sections(values: dict[str, Any], count: int | None, ring: Ring, ends: list[Span]) -> tuple[Span, Span]:
    order = np.argsort(values["station"])
    first, last = (shapely.get_coordinates(values["geometry"][order[end]]) for end in (0, -1))
    start, end = (ring.place(first[-1]), ring.place(first[0])), (ring.place(last[0]), ring.place(last[-1]))
    return (
        start if values["station"][order[0]] == 0 else ring.end_behind(start, ends),
        end if count else ring.end_behind(end, ends),
    )
