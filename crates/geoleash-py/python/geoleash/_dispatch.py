"""From a function's arguments to its result: arrays here, frames and Dask's frames in their own modules."""

from __future__ import annotations

from typing import Any

import numpy as np

from . import _questions as questions
from ._assemble import results_of
from ._call import PER_SHAPE, Call
from ._columns import collector_paused
from ._inputs import is_frame, is_instance
from ._options import Options, checked
from ._parts import dissolved
from ._questions import Question


def dispatch(question: Question, a: Any, b: Any, options: Options, **own: Any) -> Any:
    options = checked(options, Options.__optional_keys__)
    arguments = arguments_of(a, b, options, **own)
    if any(is_instance(value, "dask_geopandas", "GeoSeries", "GeoDataFrame") for value in arguments.values()):
        from ._dask import on_partitions

        return on_partitions(question, arguments, options)
    if is_frame(a) or is_frame(b):
        from ._frames import on_frame

        return on_frame(question, arguments, options)
    return _on_arrays(dissolved(Call.of(question, arguments, options), options), options)


def arguments_of(a: Any, b: Any, options: Options, **own: Any) -> dict[str, Any]:
    """Those that hold geometries or have a value for each shape, as far as they are given."""
    given = {"b": b} | {name: value for name, value in options.items() if name in PER_SHAPE} | own
    return {"a": a} | {name: value for name, value in given.items() if value is not None or name == "delta"}


def _on_arrays(call: Call, options: Options) -> Any:
    answers = call.batch.ask(call.question, options["on_invalid"] == "raise")
    answers.report(options["on_invalid"], call.position)
    answers.close(options["on_invalid"])
    is_each = options["channels"] == "all" and not isinstance(call.question, questions.Channels)
    is_decision = isinstance(call.question, questions.Decide)
    if is_decision or isinstance(call.question, questions.Distance | questions.Hausdorff):
        values = answers.columns["answer"] == "yes" if is_decision else answers.columns["distance"]
        results = np.full(len(call.batch), None if is_each else False if is_decision else np.nan)
        if not is_each:
            results[answers.answered] = values
        for index in np.flatnonzero(answers.answered & is_each).tolist():
            results[index] = values[answers.span_of(index)]
    else:
        results = np.full(len(call.batch), None, object)
        with collector_paused():
            for index in np.flatnonzero(answers.answered).tolist():
                own = results_of(answers, index, call.attributes)
                results[index] = np.fromiter(own, object, len(own)) if is_each else own[0]
    return results.reshape(call.shape) if call.shape else results.item()
