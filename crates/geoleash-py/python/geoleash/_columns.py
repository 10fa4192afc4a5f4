"""The columns that the native module gives, as NumPy, pandas and shapely have them."""

from __future__ import annotations

import gc
from collections.abc import Container, Hashable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from . import _native
from ._inputs import Objects


class Column(NamedTuple):
    #: Bools, integers, floats or texts. Where one is missing it is False, 0, NaN or None.
    values: NDArray[Any]
    missing: NDArray[np.bool_]

    def to_numpy(self) -> NDArray[Any]:
        """A missing bool or integer is None, in an array of objects."""
        if self.values.dtype.kind in "fO" or not self.missing.any():
            return self.values
        return np.where(self.missing, np.array(None), self.values)

    def to_pandas(self) -> Any:
        """Its type does not depend on its values, so that the partitions of a Dask frame agree."""
        import pandas as pd

        if self.values.dtype == bool:
            return pd.arrays.BooleanArray(self.values, self.missing)
        if self.values.dtype == np.int64:
            return pd.arrays.IntegerArray(self.values, self.missing)
        return pd.array(self.values, "string") if self.values.dtype == object else self.values

    def spread(self, places: NDArray[np.bool_]) -> Column:
        """A longer column, with these values in those places and none in the others."""
        if places.all():
            return self
        blank = {"f": np.nan, "O": None}.get(self.values.dtype.kind, 0)
        values, missing = np.full(len(places), blank, self.values.dtype), ~places
        values[places], missing[places] = self.values, self.missing
        return Column(values, missing)


def columns_of(table: _native.Table) -> dict[str, Column]:
    return {
        name: Column(values if runs is None else np.array(values, object).repeat(runs), missing)
        for name, values, missing, runs in table.columns
    }


def geometries_of(table: _native.Table) -> Objects:
    """A geometry for each row of a table that has them."""
    if table.geometry is None or not table.row_counts.any():
        return np.empty(0, object)
    offsets = tuple(np.concatenate([[0], ends]).astype(np.int64) for ends in table.ends)
    kind, points = shapely.GeometryType[table.geometry], table.points.reshape(-1, 2)
    if table.heights.size:
        points = np.column_stack([points, table.heights])
    with collector_paused():
        return shapely.from_ragged_array(kind, points, offsets or None)


@contextmanager
def collector_paused() -> Iterator[None]:
    """It would walk new objects again and again as they grow in number, for longer than it takes to make them."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def beside(ours: Container[Hashable], theirs: Iterable[Hashable]) -> list[Hashable]:
    """The names of a user's attributes, with the prefix `source_` on those that are taken."""
    names = list(theirs)
    for place, name in enumerate(names):
        if name in ours:
            while name in ours or name in names:
                name = f"source_{name}"
            names[place] = name
    return names
