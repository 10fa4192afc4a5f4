"""The options: their types, and the checks that need no shape."""

from __future__ import annotations

import math
import operator
import os
from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any, Literal, TypeAlias, TypedDict, get_args

import numpy as np

MethodName: TypeAlias = Literal["exact", "approx", "convex", "quadratic"]
Along: TypeAlias = Literal["centerline", "banks"]
Which: TypeAlias = Literal["river", "none", "main", "all"]
SectionsAs: TypeAlias = Literal["lines", "cells", "points"]
DemUnit: TypeAlias = Literal["m", "ft", "us-ft"]
File: TypeAlias = str | os.PathLike[str]
ChannelsAs: TypeAlias = Literal["lines", "areas", "links", "nodes"]
OnInvalid: TypeAlias = Literal["raise", "warn", "ignore"]


class PairOptions(TypedDict, total=False):
    """The keywords that say how to make two curves of a shape."""

    start: Any
    end: Any
    sea: Any
    image: Any
    within: Any
    tolerance: float | None
    reverse: bool
    trim: bool
    repair: bool
    crs: Any
    planar: bool
    threads: int | None
    caps: bool
    lap: bool | None
    open: bool
    channels: Which | None
    dissolve: bool | Hashable
    gap: float | None


class Options(PairOptions, total=False):
    """The keywords that all functions take."""

    on_invalid: OnInvalid


class MethodOptions(Options, total=False):
    """The keywords of `decide` and `match`."""

    method: MethodName
    epsilon: float | None


class DistanceOptions(MethodOptions, total=False):
    """The keywords of `distance`."""

    certify: bool


class SmoothOptions(Options, total=False):
    """The keywords of `centerline`."""

    smooth: bool | float | None


class Placing(TypedDict, total=False):
    """The keywords that say where sections go."""

    spacing: float | None
    count: int | None
    at: Any
    along: Along | None
    smooth: bool | float | None
    floodplain: Any
    extend: float | None
    dem: File | None
    dem_unit: DemUnit | None


class SectionOptions(Options, Placing, total=False):
    """The keywords of `sections`."""


DEFAULTS: Options = {
    "start": None,
    "end": None,
    "sea": None,
    "image": None,
    "within": None,
    "tolerance": None,
    "reverse": False,
    "trim": False,
    "repair": False,
    "crs": None,
    "planar": False,
    "threads": None,
    "caps": False,
    "lap": None,
    "open": False,
    "channels": None,
    "dissolve": False,
    "gap": None,
    "on_invalid": "raise",
}


@dataclass(frozen=True)
class Settings:
    """What all shapes of a batch share. `shapes.rs` reads it."""

    #: The system to measure in, as text.
    crs: str | None
    #: The system of the results, as it was given.
    output_crs: Any
    tolerance: float | None
    reverse: bool
    trim: bool
    repair: bool
    threads: int | None
    caps: bool
    lap: bool | None
    channels: Which | None
    #: Points in open water, and the closed edge of a mask. A pair in an older pickle has neither.
    sea: Sequence[Sequence[float]] = ()
    image: Sequence[Sequence[float]] | None = None


def checked(given: PairOptions, allowed: frozenset[str]) -> Options:
    """The options with their defaults."""
    for name in given.keys() - allowed:
        raise TypeError(f"got an unexpected keyword argument {name!r}")
    options: Options = {**DEFAULTS, **given}
    has = {name: value is not None for name, value in options.items()}
    one_of("on_invalid", options["on_invalid"], OnInvalid)
    for name, value in options.items():
        if isinstance(DEFAULTS.get(name), bool) and name != "dissolve":
            boolean(name, value)
    if options["dissolve"] is None or isinstance(options["dissolve"], np.bool_):
        options["dissolve"] = bool(options["dissolve"])
    if not isinstance(options["dissolve"], Hashable):
        raise TypeError(f"dissolve must be True, False or the name of a column, not {options['dissolve']!r}")
    check_gap(options["gap"])
    if has["lap"] and not isinstance(options["lap"], bool | np.bool_):
        raise TypeError(f"lap must be True, False or None, not {options['lap']!r}")
    if has["channels"]:
        one_of("channels", options["channels"], Which)
    if options["caps"] and not (has["start"] or has["end"]):
        raise ValueError("caps goes with start or end")
    if options["lap"] and (has["end"] or options["open"]):
        raise ValueError("lap=True does not go with end or open=True")
    if has["crs"] and options["planar"]:
        raise ValueError("crs does not go with planar=True")
    is_cut = has["start"] or has["end"] or has["sea"] or options["trim"] or options["channels"] not in (None, "none")
    if has["within"] and (is_cut or options["lap"]):
        raise ValueError("within does not go with start, end, sea, trim, lap or channels")
    if has["tolerance"] and not has["within"]:
        raise ValueError("tolerance goes with within")
    if has["tolerance"] and not real("tolerance", options["tolerance"]) >= 0:
        raise ValueError(f"tolerance must be 0 or more, not {options['tolerance']}")
    if has["threads"]:
        integer("threads", options["threads"], 1, 1024)
    return options


def check_gap(gap: float | None) -> None:
    if gap is not None and not 0 <= real("gap", gap) < math.inf:
        raise ValueError(f"gap must be finite and 0 or more, not {gap}")


def dissolves(options: Options) -> bool:
    return options["dissolve"] is not False or options["gap"] is not None


def settings(options: Options, crs: str | None, output_crs: Any) -> Settings:
    return Settings(
        crs=crs,
        output_crs=output_crs,
        tolerance=options["tolerance"],
        reverse=bool(options["reverse"]),
        trim=bool(options["trim"]),
        repair=bool(options["repair"]),
        threads=options["threads"],
        caps=bool(options["caps"]),
        lap=False if options["open"] else None if options["lap"] is None else bool(options["lap"]),
        channels=options["channels"],
    )


def one_of(name: str, value: object, choices: object) -> None:
    if not isinstance(value, str) or value not in get_args(choices):
        raise ValueError(f"{name} must be one of {', '.join(map(repr, get_args(choices)))}, not {value!r}")


def boolean(name: str, value: object) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def real(name: str, value: object) -> float:
    if not isinstance(value, Real):
        raise TypeError(f"{name} must be a number, not {type(value).__name__}")
    return float(value)


def integer(name: str, value: Any, least: int = 2, most: int = 2**31) -> int:
    if not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}")
    if not least <= operator.index(value) <= most:
        raise ValueError(f"{name} must be {f'at least {least}' if value < least else f'at most {most}'}, not {value}")
    return operator.index(value)


def crs_text(crs: Any) -> str | None:
    if crs is None:
        return None
    if hasattr(crs, "to_wkt"):
        return str(crs.to_wkt())
    if isinstance(crs, str) or hasattr(crs, "__index__"):
        return str(crs)
    raise TypeError(f"crs must be an EPSG code, WKT, a PROJ string or a pyproj.CRS, not {type(crs).__name__}")
