"""From the rows or the reports of one shape to its result objects."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from ._batch import Answers
from ._results import Cells, Centerline, Channels, Links, Match, Measurement, Morph, Sections


def results_of(answers: Answers, index: int) -> list[Any]:
    """A shape's one result, or one for each of its channels."""
    question = answers.question
    origin: dict[str, Any] = {"unit": answers.table.unit, "_shape": answers.batch.only(index), "_question": question}
    if question.name in ("measure", "match"):
        return [_from_report(_of_channel(origin | report)) for report in answers.table.reports[index]]
    rows: dict[str, Any] = answers.rows_of(index)
    if question.name == "channels":
        return [(Links if question.form == "links" else Channels)(**rows | origin)]
    return [_from_rows(_of_channel(own | origin)) for own in _by_channel(rows)]


def _by_channel(rows: dict[str, NDArray[Any]]) -> list[dict[str, Any]]:
    if "channel" not in rows:
        return [rows]
    firsts = np.flatnonzero(np.diff(rows["channel"], prepend=-1)).tolist()
    return [
        {name: column[first:end] for name, column in rows.items()}
        | {name: int(rows[name][first]) for name in ("channel", "order")}
        for first, end in zip(firsts, [*firsts[1:], None], strict=True)
    ]


def _of_channel(found: dict[str, Any]) -> dict[str, Any]:
    return found | {"_question": replace(found["_question"], channel=found["channel"])} if "channel" in found else found


def _from_report(found: dict[str, Any]) -> Measurement:
    found = dict.fromkeys(("epsilon", "lower_bound", "stats")) | _without(found, "start", "end")
    found["bottleneck"] = np.array([found["bottleneck"][curve] for curve in "ab"])
    if "matching" not in found:
        return Measurement(**found)
    return Match(**found | {curve: shapely.linestrings(found[curve]) for curve in "ab"})


def _from_rows(found: dict[str, Any]) -> Sections | Cells | Centerline | Morph:
    question = found["_question"]
    if question.name == "morph":
        return Morph(**_without(found, "index"))
    if question.name == "sections":
        return Cells(**found) if question.form == "cells" else Sections(**found)
    row = {name: value.item() if isinstance(value, np.ndarray) else value for name, value in found.items()}
    row["min_width"] = None if np.isnan(row["min_width"]) else row["min_width"]
    return Centerline(**row)


def _without(found: dict[str, Any], *names: str) -> dict[str, Any]:
    return {name: value for name, value in found.items() if name not in names}
