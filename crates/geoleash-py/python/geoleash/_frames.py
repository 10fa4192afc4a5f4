"""GeoSeries and GeoDataFrames in, a GeoDataFrame out. Only a caller who has GeoPandas gets here."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

import numpy as np
import pandas as pd
from geopandas import GeoDataFrame, GeoSeries
from geopandas.array import GeometryArray, GeometryDtype, from_shapely
from numpy.typing import NDArray

from . import _questions as questions
from ._batch import MISSING, Answers
from ._call import PER_SHAPE, Call
from ._columns import Column, beside, geometries_of
from ._inputs import Indices, is_frame
from ._options import Options, dissolves
from ._parts import Parts
from ._questions import Question


def on_frame(question: Question, arguments: dict[str, Any], options: Options, is_whole: bool = True) -> GeoDataFrame:
    """Unless the frame `is_whole`, a point that is in none of its shapes may be in another partition's."""
    frame = max((arguments[name] for name in ("a", "b") if is_frame(arguments.get(name))), key=_rank)
    arguments = {
        name: _aligned(name, value, frame) if name in PER_SHAPE else value for name, value in arguments.items()
    }
    if isinstance(question, questions.Match):
        question = questions.Leashes(question.method)
    call = Call.of(question, arguments, options)
    if call.shape != (len(frame),):
        raise ValueError(f"the frame has {len(frame)} rows, but the arguments broadcast to the shape {call.shape}")
    parts = Parts.of(call)
    if dissolves(options):
        parts = parts.dissolved(options["gap"], call.batch.settings.crs, groups_of(frame, options["dissolve"]))
    call = parts.into(call)
    answers = call.batch.ask(call.question, options["on_invalid"] == "raise")

    def label(shape: int) -> Hashable:
        found: Hashable = frame.index[parts.sources[shape]]
        return found.item() if isinstance(found, np.number) else found

    answers.report(options["on_invalid"], label)
    if is_whole:
        answers.close(options["on_invalid"])
    keeps_a = is_frame(arguments["a"]) and len(arguments["a"]) == len(frame)
    return _result(answers, call.attributes, frame, parts, keeps_a)


def _rank(frame: GeoSeries | GeoDataFrame) -> bool:
    """A frame of one row is broadcast over another."""
    return len(frame) != 1


def _aligned(name: str, value: Any, frame: GeoSeries | GeoDataFrame) -> Any:
    """A column for its name, and pandas objects in the order of the frame's index."""
    if isinstance(value, str) and isinstance(frame, GeoDataFrame):
        if value not in frame.columns:
            raise ValueError(f"{name}={value!r} is not a column of the frame")
        column = frame[value]
        # Bare, it stays with the shapes if `crs` overrules the system that both declare.
        return column.to_numpy() if name != "b" and is_frame(column) and column.crs == frame.crs else column
    if not isinstance(value, pd.Series | pd.DataFrame) or value.index.equals(frame.index):
        return value
    if len(value) == 1 and is_frame(value):
        return value
    if not (value.index.is_unique and frame.index.isin(value.index).all()):
        raise ValueError(f"the index of {name} does not match the frame's; to go by position, use reset_index on both")
    return value.reindex(frame.index)


def groups_of(frame: GeoSeries | GeoDataFrame, key: Hashable) -> Indices | None:
    """A number for each value in the column of `dissolve`. The rows without a value are one group."""
    if isinstance(key, bool):
        return None
    if not isinstance(frame, GeoDataFrame) or key not in frame.columns:
        raise ValueError(f"dissolve={key!r} is not a column of the frame")
    return np.asarray(pd.factorize(dict(frame.items())[key])[0], np.intp)


def _result(
    answers: Answers, of_points: dict[Hashable, Any], frame: GeoSeries | GeoDataFrame, parts: Parts, keeps_a: bool
) -> GeoDataFrame:
    """The types of its columns do not depend on the rows, so that the partitions of a Dask frame agree."""
    table, batch, question = answers.table, answers.batch, answers.question
    has_lines = table.geometry is not None
    # A shape without an answer keeps one row, for its error.
    shapes = np.arange(len(batch)).repeat(np.where(answers.answered, table.row_counts, 1))
    answered = answers.answered[shapes]

    def text(by_shape: dict[int, str]) -> Any:
        column = np.full(len(batch), None)
        column[list(by_shape)] = np.array(list(by_shape.values()), object)
        return pd.array(column, "string").take(shapes)

    columns: dict[Hashable, Any] = {"part": parts.places[shapes]}
    columns |= {own[0]: _spread(answered, *own[1:]) for own in table.columns if own[0] != "unit"}
    if isinstance(question, questions.Decide):
        columns["answer"] = Column((columns["answer"] == "yes").to_numpy(bool, na_value=False), ~answered).to_pandas()
        columns["delta"] = question.delta[shapes]
    columns["unit"] = pd.array([None, table.unit], "string").take(answered.astype(np.intp))
    if "method" in columns:
        columns["method"] = columns.pop("method")
    notes: dict[int, list[str]] = {}
    for shape, note in table.warnings:
        notes.setdefault(shape, []).append(note)
    errors = dict.fromkeys(np.flatnonzero(~answers.answered).tolist(), MISSING)
    columns["left_out"] = text(answers.left_out)
    columns["warning"] = text({shape: "\n".join(own) for shape, own in notes.items()})
    columns["error"] = text(errors | {shape: str(error) for shape, error in answers.errors.items()})

    if has_lines:
        geometry = Column(geometries_of(table), ~answered[answered]).spread(answered).values
        columns["geometry"] = GeometryArray(geometry, crs=batch.settings.output_crs)
    else:
        kept = batch.a if keeps_a or not batch.b else batch.b
        columns["geometry"] = from_shapely(kept.geometries[kept.picks[shapes]], crs=batch.settings.output_crs)
    result = pd.DataFrame(columns, copy=False)
    if of_points and isinstance(question, questions.Sections) and question.form == "lines":
        points = columns["index"].to_numpy(np.intp, na_value=-1)
        taken = {name: _nullable(column).take(points, allow_fill=True) for name, column in of_points.items()}
        result = _with_attributes(result, pd.DataFrame(taken))
    if isinstance(frame, GeoDataFrame):
        result = _with_attributes(result, _attributes(frame, parts, has_lines).take(shapes).reset_index(drop=True))
    return GeoDataFrame(result.set_axis(frame.index.take(parts.sources[shapes])), geometry="geometry", copy=False)


def _spread(answered: NDArray[np.bool_], values: Any, missing: NDArray[np.bool_], runs: Indices | None) -> Any:
    """A column of the table, with a gap for each shape without an answer. pandas checks a run of texts only once."""
    if runs is None:
        return Column(values, missing).spread(answered).to_pandas()
    picks = Column(np.arange(1, len(runs) + 1).repeat(runs), missing).spread(answered).values
    return pd.array([None, *values], "string").take(picks)


def _nullable(column: Any) -> Any:
    """An array of pandas's that keeps its type when it gets a missing value."""
    series = pd.Series(column)
    return (series.convert_dtypes() if series.dtype.kind in "iub" else series).array


def _attributes(frame: GeoDataFrame, parts: Parts, has_lines: bool) -> pd.DataFrame:
    """Those of each shape, as far as its pieces agree. Other geometries would be too much to repeat for every line."""
    is_wanted = [
        name != frame.geometry.name and not (has_lines and isinstance(dtype, GeometryDtype))
        for name, dtype in frame.dtypes.items()
    ]
    wanted, (owners, rows) = pd.DataFrame(frame).loc[:, is_wanted], parts.joined
    attributes = wanted.take(parts.sources).reset_index(drop=True)
    if not owners.size:
        return attributes
    first, further = (wanted.take(own).reset_index(drop=True) for own in (parts.sources[owners], rows))
    for place in range(attributes.shape[1]):
        agrees = (first.iloc[:, place] == further.iloc[:, place]).to_numpy(bool, na_value=False)
        if not agrees.all():
            kept = np.arange(len(attributes))
            kept[owners[~agrees]] = -1
            attributes.isetitem(place, _nullable(attributes.iloc[:, place].array).take(kept, allow_fill=True))
    return attributes


def _with_attributes(result: pd.DataFrame, attributes: pd.DataFrame) -> pd.DataFrame:
    return pd.concat([attributes.set_axis(beside(result.columns, attributes.columns), axis=1), result], axis=1)
