"""From an array of pixels to polygons."""

from __future__ import annotations

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _native
from ._columns import geometries_of
from ._docs import public
from ._errors import warn_of
from ._inputs import Objects, flatten
from ._options import check_gap, real


@public
def from_mask(
    array: ArrayLike, transform: Any = None, threshold: float | None = None, gap: float | None = None
) -> Objects:
    """The bodies of water in a mask, as polygons that the other functions take.

    The outlines run between the pixels, so that a slanted strip has its true width. Pixels that meet at a corner belong
    together. A polygon cannot tell where its image ended, so to have open water found, give those functions ``image``.

    Parameters
    ----------
    array : array of shape (rows, columns)
        Water is every pixel that is not zero, NaN or masked.
    transform : affine.Affine or six numbers, optional
        ``(a, b, c, d, e, f)`` in rasterio's order: the corner of a pixel is at ``x = a * column + b * row + c`` and
        ``y = d * column + e * row + f``. By default x is the column and y the row.
    threshold : float, optional
        Water is every pixel above this. An image that is no mask needs it.
    gap : float, optional
        Close gaps up to this length, such as bridges. It is in the unit of x and y.

    Returns
    -------
    ndarray of Polygon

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
    rows = (np.ascontiguousarray(np.ma.filled(row.astype(float), np.nan)) for row in pixels)
    water = _native.trace(rows, pixels.shape[1], _coefficients(transform), threshold)
    warn_of(text for _, text in water.warnings)
    polygons = geometries_of(water)
    if gap is None:
        return polygons
    return geometries_of(
        _native.dissolve(flatten(polygons, np.arange(len(polygons))), [0] * len(polygons), gap, None)[0]
    )


def _coefficients(transform: Any) -> list[float]:
    numbers = (
        [1.0, 0.0, 0.0, 0.0, 1.0, 0.0] if transform is None else np.array(tuple(transform), float).ravel().tolist()
    )
    # An Affine has the last row of its matrix too.
    if (
        len(numbers) not in (6, 9)
        or not all(map(math.isfinite, numbers))
        or numbers[0] * numbers[4] == numbers[1] * numbers[3]
    ):
        raise ValueError("transform must be six finite numbers (a, b, c, d, e, f) that give a pixel an area")
    return numbers[:6]
