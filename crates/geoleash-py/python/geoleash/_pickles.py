"""What the pickles of the first release need, which kept a shape's input and prepared it again when asked."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import shapely

from ._batch import Batch, Operand


def is_from_first_release(batch: Batch) -> bool:
    return "lap" not in vars(batch.settings)


def with_curves(batch: Batch, a: shapely.LineString, b: shapely.LineString) -> Batch:
    """The batch of the stored curves. Ends are found and trimmed differently now, so the input would give others."""
    if batch.within or a.is_closed or (batch.b and not batch.settings.trim):
        return batch
    first, second = (Operand(np.array([curve], object), np.zeros(1, np.intp)) for curve in (a, b))
    settings = replace(batch.settings, reverse=False, trim=False, repair=False)
    return Batch(first, second, None, None, settings, batch.keep)
