"""A hydraulic model as a file for HEC-RAS."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any, NamedTuple

from . import _questions as questions
from ._call import Call
from ._dispatch import arguments_of
from ._docs import documented
from ._errors import warn_of
from ._options import Along, DemUnit, File, Options, checked
from ._parts import dissolved

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Sdf(NamedTuple):
    """The file, as `model.rs` reads it."""

    path: str
    river: str
    crs: str | None
    inputs: list[str]


@documented(Options)
def write_sdf(
    path: File,
    a: Any,
    b: Any = None,
    *,
    river: str = "River",
    spacing: float | None = None,
    count: int | None = None,
    at: Any = None,
    along: Along | None = None,
    smooth: bool | float | None = None,
    floodplain: Any = None,
    extend: float | None = None,
    dem: File | None = None,
    dem_unit: DemUnit | None = None,
    **options: Unpack[Options],
) -> None:
    """Writes the `sections` of a hydraulic model as HEC-RAS's GIS import file, with a reach for each shape.

    If a shape fails, nothing is written, whatever ``on_invalid`` says.

    Parameters
    ----------
    path : path
        The file, whose name should end in ``.sdf``.
    {shapes}
    river : str, default "River"
        The name of the river.
    spacing, count, at, along, smooth, floodplain, extend, dem, dem_unit : optional
        As for `sections`.
    {options}

    Examples
    --------
    >>> import pathlib, tempfile, warnings
    >>> with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
    ...     warnings.simplefilter("ignore")  # that it has no heights and no unit
    ...     path = pathlib.Path(folder, "model.sdf")
    ...     geoleash.write_sdf(path, [(0, 2), (10, 2)], [(0, 0), (10, 0)], count=3, extend=5)
    ...     path.read_text().count("CUT LINE:")
    3
    """
    question = questions.Sections.of(spacing, count, at, along, smooth, "lines")
    question = question.of_model(floodplain, extend, dem, dem_unit)
    options = checked(options, Options.__optional_keys__)
    call = dissolved(Call.of(question, arguments_of(a, b, options, at=at, floodplain=floodplain), options), options)
    assert isinstance(call.question, questions.Sections)
    file = Sdf(os.fspath(path), river, call.system.measured, [] if dem is None else [os.fspath(dem)])
    warn_of(call.batch.whole().write_sdf(call.question, file))
