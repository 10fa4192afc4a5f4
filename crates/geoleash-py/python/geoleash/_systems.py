"""One coordinate system for all the arguments, by the command line's rules."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

from ._errors import ShapeWarning, warn
from ._inputs import is_frame, is_instance


@dataclass(frozen=True)
class System:
    """The system of the curves. Those of frames are pyproj's."""

    crs: Any
    planar: bool
    #: What the curves declare, if `crs` overrules them.
    overruled: tuple[Any, ...] = ()

    @classmethod
    def of(cls, curves: dict[str, Any], crs: Any, planar: bool) -> System:
        """`crs` is for the curves that declare none. If all declare one, it replaces theirs."""
        declared = {name: _declared(curve) for name, curve in curves.items()}
        known = [own for own in declared.values() if own is not None]
        if crs is not None:
            return cls(crs, planar, tuple(known) if len(known) == len(declared) else ())
        for name, own in declared.items():
            if known and own is None and is_frame(curves[name]) and not planar:
                raise ValueError(f"{name} has no coordinate system, but the other is in {known[0].name}; give crs")
        return cls(known[0] if known else None, planar)

    def bring(self, name: str, value: Any) -> Any:
        """An argument in this system. One that declares none is taken to be in it already."""
        own = _declared(value)
        if own is None or (self.crs is None and self.planar):
            return value
        if self.crs is None:
            raise ValueError(f"{name} is in {own.name}, but the system of the shapes is not known; give crs or planar")
        if own.equals(self.crs, ignore_axis_order=True):
            return value
        if own in self.overruled:
            warn(ShapeWarning([(None, f"{name} says that it is in {own.name}, but is read as crs says")]))
            return value
        if self.planar and name == "b":
            raise ValueError(f"a is in {self.crs.name} and b in {own.name}; leave out planar=True")
        warn(ShapeWarning([(None, f"{name} was converted from {own.name} to the system of the shapes")]))
        return _column(value).to_crs(self.crs)


def _column(value: Any) -> Any:
    """The GeoSeries or GeometryArray that this is or holds, or None."""
    if is_frame(value):
        return value.geometry
    return value if is_instance(value, "geopandas.array", "GeometryArray") else None


def _declared(value: Any) -> Any:
    crs = getattr(_column(value), "crs", None)
    # A GeoPackage has no other way to name no system.
    return None if crs is None or crs.name.lower().startswith("undefined") else crs
