"""From the formats 1 and 2 to today's attributes."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from functools import cache, partial
from typing import Any, NamedTuple, cast

import numpy as np
import shapely

from .. import _columns, _native, _options
from .. import _questions as questions
from .._batch import Batch
from .._inputs import Floats
from .._options import Settings
from .._origin import Origin
from .._surveys import Input, Record
from .._systems import System
from ._curves import Banks, banks_of, has_distance

#: Two results count as the same if their lengths differ by no more than this share, which a picture does not show.
SAME_LENGTH = 1e-3


class Question:
    """It had the attributes of all questions."""


class Column(NamedTuple):
    name: str
    kind: str
    is_addition: bool
    #: NaN where there is no value. A text is an index into `texts`.
    numbers: Floats
    texts: list[str]


# Pickle looks for the two where they were then. It has imported their result's class by that time, and with it this.
vars(_options)["Question"] = Question
sys.modules["geoleash._rows"] = sys.modules[__name__]

#: The fields that a format may lack. They were never measured.
_ADDED: dict[str, dict[str, Any]] = {
    "Sections": dict.fromkeys(
        ["cx", "cy", "width_a", "width_b", "heading", "curvature", "wet_width", "wet_parts"], math.nan
    ),
    "Centerline": {"a_side": None, "mean_wet_width": math.nan, "dry_length": math.nan, "median_width": math.nan},
    "Channels": {"median_width": math.nan},
}


def upgraded(kind: str, state: dict[str, Any]) -> dict[str, Any]:
    if kind in ("Pair", "Change"):
        return _pair(state) if kind == "Pair" else _change(state)
    values = {name: value for name, value in state.items() if name not in ("_shape", "_question")}
    for name, blank in _ADDED.get(kind, {}).items():
        values.setdefault(name, blank if kind == "Centerline" else np.full(len(state["geometry"]), blank))
    if kind == "Sections":
        values["attributes"] = {}
    batch, asked = _batch(state["_shape"]), vars(state["_question"])
    if kind in ("Channels", "Links"):
        origin = Origin(lambda: batch, questions.Channels("lines"))
    else:
        question = _question(kind, values, asked)
        banks = partial(banks_of, kind, values, asked["count"], batch, question)
        origin = Origin(cache(partial(_between, batch, banks)), question)
    if kind in ("Channels", "Links", "Measurement"):
        origin = _Checked(origin.shape, origin.question, kind=kind, values=values, water=batch)
    return values | {"_crs": batch.settings.output_crs, "_origin": origin}


@dataclass(frozen=True, kw_only=True)
class _Checked(Origin):
    """For a result whose picture is measured anew. If that would show other figures, its own lines are drawn."""

    kind: str
    values: dict[str, Any]
    water: Batch

    def picture(self, subject: Callable[[], questions.Subject]) -> str | None:
        values = self.values
        if self.kind == "Measurement":
            is_same, lines = has_distance(self.shape(), values), [shapely.LineString(values["bottleneck"])]
        else:
            today = self.water.ask(questions.Channels("lines"), False).columns["length"]
            is_same, lines = math.isclose(today.sum(), values["length"].sum(), rel_tol=SAME_LENGTH), values["geometry"]
        if is_same:
            # No flow was stored, and today's might run against the stored links.
            return super().picture(subject if self.kind == "Measurement" else partial(questions.Network, False))
        whole = replace(self.water, settings=replace(self.water.settings, channels="none"))
        return Origin(lambda: whole, questions.Curves()).picture(lambda: questions.Lines.of("lines", lines))


def _question(kind: str, values: dict[str, Any], asked: dict[str, Any]) -> questions.Question:
    """The one from which a result gets what it does not hold."""
    if kind == "Match":
        return questions.LeashesAt(values["matching"].flatten())
    if kind == "Cells":
        smooth = asked["smooth"] == math.inf or asked["smooth"] or False
        return questions.Sections(asked["spacing"], asked["count"], asked["along"], smooth, "cells", asked["at"])
    return questions.Curves()


def _batch(stored: Batch) -> Batch:
    """Without `channels`, all questions were about the whole outline. In format 1, no polygon was a lap."""
    old, is_ring = vars(stored), not stored.b and shapely.get_num_geometries(stored.a.geometries[0]) == 1
    settings: dict[str, Any] = {"caps": False, "lap": False if is_ring else None, "has_end": True}
    settings |= vars(stored.settings)
    settings["channels"] = settings.get("channels") or "none"
    start, end = (None, None) if old["ends"] is None else (old["ends"][:, :2], old["ends"][:, 2:])
    kept = Settings(**{own.name: settings[own.name] for own in fields(Settings) if own.name in settings})
    return Batch(stored.a, stored.b, stored.within, start, end if settings["has_end"] else None, kept, stored.keep)


def _between(batch: Batch, banks: Callable[[], Banks]) -> Batch:
    """The batch of the curves that were measured. From its input, today's rules for ends would give others."""
    return batch if batch.within else banks().like(batch)


def _pair(state: dict[str, Any]) -> dict[str, Any]:
    batch, facts, system = _batch(state["_batch"]), state["_facts"], state["_system"]
    ends = tuple((facts[f"{end}_x"], facts[f"{end}_y"]) for end in ("start", "end"))
    warnings = [text for _, text in state["_notes"]]
    return {name: state[name] for name in ("_a", "_b", "_unit")} | {
        "_batch": _between(batch, partial(Banks.as_walked, state["_a"], state["_b"])),
        "_system": System(system.crs, _options.crs_text(system.crs), system.planar, system.planar),
        "_reversed": (bool(facts["a_reversed"]), bool(facts["b_reversed"])),
        "_found_ends": None if np.isnan(ends).any() else ends,
        "_warnings": warnings,
        "_told": set(warnings),
    }


def _change(state: dict[str, Any]) -> dict[str, Any]:
    stored = state["_request"]
    old = vars(stored)
    inputs = [Input(name, date, [Record(name, [], [])]) for name, date in zip(old["names"], old["dates"], strict=True)]
    kept = {name: old[name] for name in ("crs", "spacing", "count", "reference", "date_format", "threads")}
    request = type(stored)(inputs=inputs, land=[old["land"]] if old["land"] else [], **kept)
    columns = {name: _column(column) for name, column in state["_columns"].items()}

    def picture() -> str | None:
        """Measured anew, unless that fails or would show other figures. Then the stored geometries are drawn."""
        table, _ = _native.change(state["_shapes"], request, old["rows"])
        field = {"paths": "shift", "points": "position", "areas": "area"}[old["rows"]]
        then, now = columns[field].values, _columns.columns_of(table)[field].values
        if len(now) == len(then) and np.allclose(now, then, 0, SAME_LENGTH * abs(then).max(initial=0)):
            return cast("str | None", request.picture(state["_shapes"]))
        return str(shapely.GeometryCollection(list(state["geometry"]))._repr_svg_())

    return {name: state[name] for name in ("geometry", "unit", "unmeasured", "_crs")} | {
        "_columns": columns,
        "_rows": old["rows"],
        "_origin": picture,
    }


def _column(old: Column) -> _columns.Column:
    missing = np.isnan(old.numbers)
    if old.kind == "float":
        return _columns.Column(old.numbers, missing)
    if old.kind == "str":
        texts = np.array([*old.texts, None], object)
        return _columns.Column(texts[np.where(missing, -1, old.numbers).astype(np.intp)], missing)
    return _columns.Column(np.nan_to_num(old.numbers).astype(bool if old.kind == "bool" else np.int64), missing)
