"""Frames of dask-geopandas, partition by partition. Dask does the scheduling."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from geopandas import GeoDataFrame

from ._call import PER_SHAPE
from ._frames import on_frame
from ._inputs import Labels, geometries, is_frame, is_instance, points
from ._options import Options, dissolves
from ._questions import Question

_UNLIKE = "on Dask, lazy arguments need the index and the partitions of a; join them into one frame first"


def on_partitions(question: Question, arguments: dict[str, Any], options: Options) -> Any:
    lazy = {
        name: value for name, value in arguments.items() if is_instance(value, "dask.dataframe", "Series", "DataFrame")
    }
    if "a" not in lazy or lazy.keys() & {"at", "floodplain"}:
        raise TypeError("on Dask, a is the lazy frame, and at cannot be lazy, nor can floodplain")
    if dissolves(options):
        raise ValueError("on Dask, dissolve and gap would not join across partitions; compute the frame first")
    fixed = {name: value for name, value in arguments.items() if name not in lazy}
    for name in fixed.keys() & PER_SHAPE:
        if not _is_for_all(name, fixed[name]):
            raise ValueError(f"on Dask, {name} is the name of a column, a lazy column, or one value for all shapes")
    # The arguments travel in `fixed` and as partitions. Dask keeps the cores busy with one task on each.
    options = options | {"start": None, "end": None, "within": None, "threads": options["threads"] or 1}
    task = _Task(question, tuple(lazy), fixed, options)
    # This also refuses a wrong call now, and not on the workers.
    meta = task(*(value._meta for value in lazy.values()))
    frame, *others = lazy.values()
    others = [_partitioned_as(frame, other) for other in others]
    result = frame.map_partitions(task, *others, meta=meta, token=f"geoleash-{type(question).__name__.lower()}")
    # The results need not lie within the bounds of a.
    result.spatial_partitions = None
    return result


@dataclass(frozen=True)
class _Task:
    question: Question
    names: tuple[str, ...]
    fixed: dict[str, Any]
    options: Options

    def __call__(self, *partitions: Any) -> GeoDataFrame:
        if not all(other.index.equals(partitions[0].index) for other in partitions):
            raise ValueError(_UNLIKE)
        arguments = dict(zip(self.names, partitions, strict=True)) | self.fixed
        return on_frame(self.question, arguments, self.options, is_whole=False)


def _partitioned_as(frame: Any, other: Any) -> Any:
    if frame.known_divisions and other.known_divisions and frame.divisions != other.divisions:
        return other.repartition(divisions=frame.divisions, force=True)
    if frame.npartitions != other.npartitions:
        raise ValueError(_UNLIKE)
    return other


def _is_for_all(name: str, value: Any) -> bool:
    if isinstance(value, str) or (is_frame(value) and len(value) == 1):
        return True
    if name == "delta":
        return not getattr(value, "ndim", hasattr(value, "__len__"))
    if name in ("start", "end"):
        return points(value, name, Labels()).ndim == 1
    return geometries(value, Labels()).ndim == 0
