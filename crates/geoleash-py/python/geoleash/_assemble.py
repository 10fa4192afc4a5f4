"""From the rows or the reports of one shape to its result objects."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import numpy as np
import shapely
from numpy.typing import NDArray

from . import _questions as questions
from ._batch import Answers
from ._origin import Origin
from ._results import Cells, Centerline, Channels, Heights, Links, Match, Measurement, Morph, Nodes, Sections, _OfPair


def results_of(answers: Answers, index: int, attributes: dict[Hashable, Any]) -> list[Any]:
    """A shape's one result, or one for each of its channels. The attributes are those of the points of `at`."""
    question, shape = answers.question, answers.batch.only(index)
    origin = Origin(lambda: shape, question)
    shared: dict[str, Any] = {"unit": answers.table.unit, "_crs": shape.settings.output_crs, "_origin": origin}
    shared["left_out"] = answers.left_out.get(index)
    if isinstance(question, questions.Measure | questions.Match):
        return [_from_report(_of_channel(shared | report)) for report in answers.table.reports[index]]
    rows: dict[str, Any] = answers.rows_of(index)
    if isinstance(question, questions.Channels):
        return [{"links": Links, "nodes": Nodes}.get(question.form, Channels)(**rows | shared)]
    return [_from_rows(_of_channel(own | shared), attributes) for own in _by_channel(rows)]


def _by_channel(rows: dict[str, NDArray[Any]]) -> list[dict[str, Any]]:
    if not len(rows.get("channel", ())):
        return [_without(rows, "channel", "order")]
    firsts = np.flatnonzero(np.diff(rows["channel"], prepend=-1)).tolist()
    return [
        {name: column[first:end] for name, column in rows.items()}
        | {name: int(rows[name][first]) for name in ("channel", "order")}
        for first, end in zip(firsts, [*firsts[1:], None], strict=True)
    ]


def _of_channel(found: dict[str, Any]) -> dict[str, Any]:
    return found | {"_origin": replace(found["_origin"], channel=found["channel"])} if "channel" in found else found


def _from_report(found: dict[str, Any]) -> Measurement:
    found = dict.fromkeys(("epsilon", "lower_bound", "stats")) | _without(found, "start", "end")
    found["bottleneck"] = np.array([found["bottleneck"][curve] for curve in "ab"])
    if "matching" not in found:
        return Measurement(**found)
    return Match(**found | {curve: shapely.linestrings(found[curve]) for curve in "ab"})


def _from_rows(found: dict[str, Any], attributes: dict[Hashable, Any]) -> _OfPair:
    match found["_origin"].question:
        case questions.Morph():
            return Morph(**_without(found, "index"))
        case questions.Sections(form="cells"):
            return Cells(**found)
        case questions.Sections(form="points"):
            return Heights(**found)
        case questions.Sections():
            own = {name: np.asarray(column.take(found["index"])) for name, column in attributes.items()}
            return Sections(**found, attributes=own)
    row = {name: value.item() if isinstance(value, np.ndarray) else value for name, value in found.items()}
    row["min_width"] = None if np.isnan(row["min_width"]) else row["min_width"]
    return Centerline(**row)


def _without(found: dict[str, Any], *names: str) -> dict[str, Any]:
    return {name: value for name, value in found.items() if name not in names}
