"""A result whose fields are known only once it is measured."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from numpy.typing import NDArray

from . import _pickles
from ._columns import Column
from ._geojson import collection
from ._inputs import Objects

if TYPE_CHECKING:
    from geopandas import GeoDataFrame


@dataclass(frozen=True, eq=False, kw_only=True, repr=False)
class Fields:
    geometry: Objects
    unit: str
    _columns: dict[str, Column]
    _crs: Any
    _rows: str
    #: What draws this result. One from a pickle has its picture instead.
    _origin: Callable[[], str | None]

    def __len__(self) -> int:
        return len(self.geometry)

    def __getitem__(self, name: str) -> NDArray[Any]:
        return self._columns[name].to_numpy()

    def __getattr__(self, name: str) -> NDArray[Any]:
        # Pickle asks for attributes before there are any.
        if name not in vars(self).get("_columns", ()):
            raise AttributeError(f"{type(self).__name__} has no field {name!r}")
        return self[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._columns]

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {len(self)} {self._rows} with {', '.join(self._columns)}>"

    def _repr_svg_(self) -> str | None:
        return self._picture

    @cached_property
    def _picture(self) -> str | None:
        return self._origin()

    def __getstate__(self) -> dict[str, Any]:
        return _pickles.of_result(vars(self) | {"_picture": self._picture})

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(_pickles.opened(type(self).__name__, state))

    @property
    def __geo_interface__(self) -> dict[str, Any]:
        """A FeatureCollection, as the command line writes it."""
        return collection({name: self[name] for name in self._columns}, self.geometry, self.unit, self._crs)

    def to_geodataframe(self) -> GeoDataFrame:
        """A row for each geometry. This needs GeoPandas."""
        from geopandas import GeoDataFrame

        columns = {name: column.to_pandas() for name, column in self._columns.items()}
        return GeoDataFrame(columns, geometry=list(self.geometry), crs=self._crs)
