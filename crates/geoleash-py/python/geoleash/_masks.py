"""From an array of pixels to polygons."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any, Literal, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._columns import geometries_of
from ._docs import public
from ._errors import warn_of
from ._footprints import remember
from ._inputs import Objects, flatten
from ._options import boolean, check_gap, real

if TYPE_CHECKING:
    from geopandas import GeoDataFrame

#: A pixel that is this many times nearer to a square in GDAL's order than in rasterio's shows that GDAL's was meant.
_SQUARER = 1.5


@overload
def from_mask(
    array: ArrayLike,
    transform: Any = None,
    threshold: float | None = None,
    gap: float | None = None,
    *,
    water: ArrayLike | None = None,
    labels: Literal[False] = False,
) -> Objects: ...
@overload
def from_mask(
    array: ArrayLike, transform: Any = None, *, gap: float | None = None, labels: Literal[True]
) -> GeoDataFrame: ...
@public
def from_mask(
    array: ArrayLike,
    transform: Any = None,
    threshold: float | None = None,
    gap: float | None = None,
    *,
    water: ArrayLike | None = None,
    labels: bool = False,
) -> Objects | GeoDataFrame:
    """The bodies of water in a mask, as polygons that the other functions take.

    The outlines run between the pixels, so that a slanted strip has its true width. Pixels that meet at a corner belong
    together. To have open water found, give those functions ``image``.

    A shore along no-data or the image's edge is no real bank. The functions know that of these very polygons, also in a
    frame, but not of new ones that are made from them, as by ``to_crs`` or ``simplify``.

    Parameters
    ----------
    array : array of shape (rows, columns)
        A pixel that is NaN or masked is no-data. Without ``threshold``, ``water`` or ``labels``, there may be one value
        other than zero, which is water.
    transform : affine.Affine or six numbers, optional
        ``(a, b, c, d, e, f)`` in rasterio's order: the corner of a pixel is at ``x = a * column + b * row + c`` and
        ``y = d * column + e * row + f``. By default x is the column and y the row.
    threshold : float, optional
        Water is every pixel above this.
    gap : float, optional
        Close gaps up to this length, such as bridges. It is in the unit of x and y.
    water : number or list of numbers, optional
        The values that are water.
    labels : bool, default False
        Each value other than zero is an object of its own, though objects touch. This needs geopandas.

    Returns
    -------
    ndarray of Polygon, or GeoDataFrame
        With ``labels``, a frame with a row for each piece of an object, and the column ``label``.

    Examples
    --------
    >>> import numpy as np
    >>> mask = np.zeros((20, 100), bool)
    >>> mask[5:15] = True
    >>> (river,) = geoleash.from_mask(mask)
    >>> round(geoleash.centerline(river).mean_width, 6)
    10.0
    """
    pixels = np.asanyarray(array)
    # rasterio reads one band with an axis for it.
    pixels = pixels[0] if pixels.ndim == 3 and len(pixels) == 1 else pixels
    if pixels.ndim != 2:
        raise ValueError(f"a mask is an array of the shape (rows, columns), not {pixels.shape}; take one band")
    if pixels.dtype.kind not in "biuf":
        raise TypeError(f"a mask holds real numbers or bools, not {pixels.dtype}")
    if threshold is not None and math.isnan(real("threshold", threshold)):
        raise ValueError("threshold must be a number, not NaN")
    check_gap(gap)
    values = [] if water is None else [real("water", value) for value in np.ravel(water).tolist()]
    if water is not None and not values:
        raise ValueError("water has no values")

    def stored(value: float) -> float:
        """As NumPy compares it: a pixel that shows as 0.1 equals the 0.1 that is typed."""
        fits = pixels.dtype.kind == "f" and abs(value) <= float(np.finfo(pixels.dtype).max)
        return float(pixels.dtype.type(value)) if fits else value

    rows = (np.ascontiguousarray(np.ma.filled(row.astype(float), np.nan)) for row in pixels)
    rule = None if threshold is None else stored(threshold), [*map(stored, values)], boolean("labels", labels)
    table, numbers, footprint = _native.trace(rows, pixels.shape[1], _coefficients(transform), *rule)
    polygons = geometries_of(table)
    if gap is not None:
        table, pieces = _native.dissolve(flatten(polygons, np.arange(len(polygons))), numbers, gap, None)
        polygons, numbers = geometries_of(table), [numbers[own[0]] for own in pieces]
    remember(polygons, footprint)
    if not labels:
        return polygons
    import geopandas

    warn_of(filter(None, [_native.pieces_warning(numbers)]))
    return geopandas.GeoDataFrame({"label": np.array(numbers, np.int64)}, geometry=polygons)


def _squareness(a: float, b: float, d: float, e: float) -> float:
    """1 for a square pixel, and 0 for a flat one."""
    return 2 * abs(a * e - b * d) / (a * a + b * b + d * d + e * e or 1)


def _coefficients(transform: Any) -> list[float]:
    numbers = (
        [1.0, 0.0, 0.0, 0.0, 1.0, 0.0] if transform is None else np.array(tuple(transform), float).ravel().tolist()
    )
    if len(numbers) == 6:
        a, b, c, d, e, f = numbers
        if (b or d) and _squareness(b, c, e, f) > _SQUARER * _squareness(a, b, d, e):
            raise ValueError(f"transform seems to be in GDAL's order; in rasterio's it is {(b, c, a, e, f, d)}")
    # An Affine has the last row of its matrix too.
    if (
        len(numbers) not in (6, 9)
        or not all(map(math.isfinite, numbers))
        or numbers[0] * numbers[4] == numbers[1] * numbers[3]
    ):
        raise ValueError("transform must be six finite numbers (a, b, c, d, e, f) that give a pixel an area")
    return numbers[:6]
