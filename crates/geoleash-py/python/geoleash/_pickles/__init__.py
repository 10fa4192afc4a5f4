"""What a pickle holds. All that is known of older formats is in this package.

| format | a result holds |
|---|---|
| 1, 2 | its values, and the input and the question from which its picture was computed again. They have no version. |
| 3 | its values and its picture |
| 4 | the same. Links have a share, and run downstream. |
| 5 | the same. Sections have a flag, and a pair the footprint of its mask. |
"""

from __future__ import annotations

import pickle
from typing import Any

import numpy as np

from ._unversioned import upgraded

VERSION = 5


def stamped(state: dict[str, Any]) -> dict[str, Any]:
    return state | {"_version": VERSION}


def of_result(state: dict[str, Any]) -> dict[str, Any]:
    """The state has the picture, which a later version would draw by its own methods and defaults."""
    return stamped({name: value for name, value in state.items() if name != "_origin"})


def opened(kind: str, state: dict[str, Any]) -> dict[str, Any]:
    """The attributes that an object of the class with this name has today."""
    version = state.get("_version")
    if version is not None and version > VERSION:
        raise pickle.UnpicklingError(f"this {kind} was stored by a later version of geoleash; upgrade to open it")
    values = upgraded(kind, state) if version is None else {name: state[name] for name in state if name != "_version"}
    if kind == "Links":
        # Earlier links stay as they were stored: the way of their channels, with no flow measured.
        values.setdefault("share", np.full(len(values["geometry"]), np.nan))
    if kind == "Sections":
        values.setdefault("flag", np.full(len(values["geometry"]), None))
    return values
