"""A polygon's outline, to be cut into two curves at known places."""

from __future__ import annotations

from typing import TypeAlias

import numpy as np
import shapely
from shapely import LineString

from .._inputs import Floats

#: Two places are the same within this share of the ring's length. It allows for a projection's way there and back.
SAME_PLACE = 1e-6
#: The ring behind an end is at most so many times as long as the chord. Behind a branch's mouth it is far longer.
BLUNT = 2
#: A corner is sharp if the cosine of its angle is above this, which is that of 60°.
SHARP = 0.5

#: The two places between which a shape is closed off at one end, in the ring's order.
Span: TypeAlias = tuple[float, float]


class Ring:
    """A place on it is the length from its first vertex."""

    def __init__(self, points: Floats, is_ccw: bool) -> None:
        line = shapely.remove_repeated_points(shapely.LinearRing(points))
        self._line = line if line.is_ccw == is_ccw else line.reverse()
        self._points = shapely.get_coordinates(self._line)
        self._places = np.concatenate([[0], np.hypot(*np.diff(self._points, axis=0).T).cumsum()])
        self._length = float(self._places[-1])
        self._slack = SAME_PLACE * self._length

    def place(self, point: Floats | shapely.Point) -> float:
        place = self._line.project(shapely.Point(point))
        vertex = self._places[abs(self._places - place).argmin()]
        return float(vertex if abs(vertex - place) <= self._slack else place) % self._length

    def span(self, p: Floats, q: Floats) -> Span:
        """The shorter way between two of its points."""
        return min((self.place(p), self.place(q)), (self.place(q), self.place(p)), key=self._size)

    def chord(self, span: Span) -> LineString:
        return LineString(self._at([*span]))

    def is_closed_off(self, p: Floats, q: Floats) -> bool:
        """Whether the chord between two points is an end of the shape."""
        is_on_ring = max(self._line.distance(shapely.Point(point)) for point in (p, q)) <= self._slack
        return is_on_ring and self._size(self.span(p, q)) <= BLUNT * float(np.hypot(*(p - q))) + self._slack

    def kindred(self, end: Span) -> list[Span]:
        """An end and what other rules may have made of it: a tip, or one of its sides. The tip comes first."""
        places, count = self._places[:-1], len(self._places) - 1
        for vertex in np.flatnonzero(np.isin(places, end)):
            before, after = (vertex - 1) % count, (vertex + 1) % count
            u, v = self._points[[before, after]] - self._points[vertex]
            if end[0] == end[1] or u @ v > SHARP * np.hypot(*u) * np.hypot(*v):
                tip = places[vertex]
                return [*dict.fromkeys([(tip, tip), end, (places[before], tip), (tip, places[after])])]
        return [end]

    def end_at(self, point: shapely.Point, known: list[Span]) -> Span:
        """The end at which a centerline stops: a known one, an edge with this middle, or a tip."""
        place = self.place(point)
        for chord, span in zip(map(self.chord, known), known, strict=True):
            if chord.distance(point) <= self._slack and (span[0] == span[1] or place not in span):
                return span
        edge = max(int(np.searchsorted(self._places, place)), 1)
        first, last = self._places[edge - 1 : edge + 1]
        return (first, last % self._length) if abs(first + last - 2 * place) <= self._slack else (place, place)

    def end_behind(self, section: Span, known: list[Span]) -> Span:
        """The known end that is furthest behind a section, or else the middle of the ring there."""
        size = self._size(section)

        def depth(span: Span) -> float:
            return min(self._size((section[0], span[0])), self._size((span[1], section[1])))

        behind = [span for span in known if all(self._size((section[0], place)) <= size for place in span)]
        middle = (section[0] + size / 2) % self._length
        return max(behind, key=depth, default=(middle, middle))

    def cut(self, start: Span, end: Span) -> tuple[LineString, LineString]:
        """The curve that follows the ring, and the other."""
        return self._arc(start[1], end[0]), self._arc(end[1], start[0]).reverse()

    def _arc(self, first: float, last: float) -> LineString:
        places = self._places[:-1]
        after, before = places > first, places < last
        between = places[after & before] if first <= last else np.concatenate([places[after], places[before]])
        return LineString(self._at([first, *between, last]))

    def _at(self, places: list[float]) -> Floats:
        return np.column_stack([np.interp(places, self._places, axis) for axis in self._points.T])

    def _size(self, span: Span) -> float:
        return (span[1] - span[0]) % self._length
