"""What to compute for each shape. `question.rs` reads these classes. Each checks what it can without a shape."""

from __future__ import annotations

import math
import os
from dataclasses import dataclass, field, replace
from typing import Any, Literal, TypeAlias

import numpy as np

from ._inputs import Flat, Floats, flatten
from ._options import Along, ChannelsAs, DemUnit, File, MethodName, SectionsAs, boolean, integer, one_of, real

#: That of the command line.
EPSILON = 0.1


@dataclass(frozen=True)
class Method:
    name: MethodName = "exact"
    #: Only the approximation has one.
    epsilon: float | None = None

    @classmethod
    def of(cls, name: MethodName, epsilon: float | None) -> Method:
        one_of("method", name, MethodName)
        if name == "approx":
            return cls(name, EPSILON if epsilon is None else real("epsilon", epsilon))
        if epsilon is not None:
            raise ValueError('epsilon goes with method="approx"')
        return cls(name)


@dataclass(frozen=True)
class Curves:
    """A report of the two curves as they are walked."""


@dataclass(frozen=True)
class Distance:
    method: Method
    certify: bool = False

    def __post_init__(self) -> None:
        if boolean("certify", self.certify) and self.method.name != "exact":
            raise ValueError('certify goes with method="exact"')


@dataclass(frozen=True)
class Measure(Distance):
    """The distance as a report."""


@dataclass(frozen=True)
class Decide:
    method: Method
    #: A length for each shape.
    delta: Floats = field(default_factory=lambda: np.empty(0))


@dataclass(frozen=True)
class Hausdorff:
    pass


@dataclass(frozen=True)
class Match:
    """The matching as a report."""

    method: Method


@dataclass(frozen=True)
class Leashes:
    """The matching as rows."""

    method: Method


@dataclass(frozen=True)
class LeashesAt:
    #: The positions on `a` and on `b` of a stored matching, one after the other.
    steps: Floats


@dataclass(frozen=True)
class Dem:
    path: str
    unit: DemUnit | None
    #: The system of the shapes, once that is known.
    crs: str | None = None


@dataclass(frozen=True)
class Model:
    """What sections have beyond the banks. The floodplain comes last, like the points."""

    extend: float | None = None
    dem: Dem | None = None
    floodplain: Flat | None = None


@dataclass(frozen=True)
class Sections:
    spacing: float | None
    count: int | None
    along: Along
    smooth: bool | float
    form: SectionsAs
    #: The x and y of the points, one after the other.
    at: Floats | None = None
    model: Model = Model()

    @classmethod
    def of(
        cls,
        spacing: float | None,
        count: int | None,
        at: Any,
        along: Along | None,
        smooth: bool | float | None,
        as_: SectionsAs,
    ) -> Sections:
        """The question without its points, which may have to change their coordinate system first."""
        if sum(option is not None for option in (spacing, count, at)) > 1:
            raise ValueError("give only one of spacing, count and at")
        if along is not None and at is not None:
            raise ValueError("along does not go with at")
        if spacing is not None and not 0 < real("spacing", spacing) < math.inf:
            raise ValueError(f"spacing must be finite and more than 0, not {spacing}")
        along = "centerline" if along is None else along
        one_of("along", along, Along)
        one_of("as_", as_, SectionsAs)
        return cls(spacing, None if count is None else integer("count", count), along, smoothing(smooth), as_)

    def of_model(self, floodplain: Any, extend: float | None, dem: File | None, unit: DemUnit | None) -> Sections:
        if floodplain is not None and extend is not None:
            raise ValueError("give only one of floodplain and extend")
        if unit is not None and dem is None:
            raise ValueError("dem_unit goes with dem")
        file = None if dem is None else Dem(os.fspath(dem), unit)
        return replace(self, model=Model(None if extend is None else real("extend", extend), file))


@dataclass(frozen=True)
class Centerline:
    smooth: bool | float


@dataclass(frozen=True)
class Channels:
    form: ChannelsAs

    def __post_init__(self) -> None:
        one_of("as_", self.form, ChannelsAs)


@dataclass(frozen=True)
class Morph:
    frames: int

    def __post_init__(self) -> None:
        integer("frames", self.frames)


@dataclass(frozen=True)
class Network:
    """All channels, as the subject of a picture."""

    has_flow: bool = True


@dataclass(frozen=True)
class Lines:
    """The lines of a result, as the subject of a picture."""

    sections: Flat
    stations: list[float]
    centerline: Flat
    frames: Flat
    lines: Flat

    @classmethod
    def of(cls, kind: Literal["sections", "centerline", "frames", "lines"], lines: Any, stations: Any = ()) -> Lines:
        given = np.array(lines, object, ndmin=1)
        flat, none = (flatten(own, np.arange(len(own))) for own in (given, given[:0]))
        drawn = {"sections": none, "centerline": none, "frames": none, "lines": none, kind: flat}
        return cls(stations=[*map(float, stations)], **drawn)


#: A method stands for its matching.
Subject: TypeAlias = Method | Network | Lines


@dataclass(frozen=True)
class Picture:
    """A subject, drawn on one of the pairs that answer a question."""

    subject: Subject
    question: Question
    channel: int


Question: TypeAlias = (
    Curves
    | Distance
    | Decide
    | Hausdorff
    | Match
    | Leashes
    | LeashesAt
    | Sections
    | Centerline
    | Channels
    | Morph
    | Picture
)


def smoothing(smooth: bool | float | None) -> bool | float:
    if smooth is None or isinstance(smooth, bool | np.bool_):
        return bool(smooth)
    if not 0 < real("smooth", smooth) < math.inf:
        raise ValueError(f"smooth must be True, or a finite length over 0, not {smooth}")
    return float(smooth)
