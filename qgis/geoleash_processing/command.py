"""Runs the command of the Python package.

It has a process of its own, which can be stopped at any moment. It then also needs neither NumPy nor shapely, of which
QGIS often has versions that are too old for the package's functions.
"""

from __future__ import annotations

import importlib.util
import json
import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from qgis.core import QgsApplication, QgsFeedback, QgsProcessingException
from qgis.PyQt.QtCore import Qt


class Message(NamedTuple):
    #: "error", "warning" or "note".
    level: str
    text: str
    place: list[float] | None = None


def python() -> str:
    """The interpreter that QGIS is built on. On Windows and macOS, `sys.executable` is QGIS itself."""
    own, home = Path(sys.executable), Path(sys.exec_prefix)
    version = f"python{sys.version_info.major}.{sys.version_info.minor}"
    # In a macOS bundle, `home` is Contents/Frameworks, and MacOS/python is a script that tells the interpreter so.
    places = [home / "python.exe", home.parent / "MacOS" / "python"]
    folders = [home / "bin", own.parent / "bin", own.parent]
    places += [folder / name for folder in folders for name in (version, "python3")]
    places += [own] if own.name.lower().startswith("python") else []
    if found := next((place for place in places if place.is_file()), None):
        return str(found)
    raise QgsProcessingException(f"The Python of QGIS was not found. It is none of {', '.join(map(str, places))}.")


def package_folder() -> str:
    """The folder from which `geoleash` is imported."""
    importlib.invalidate_caches()
    spec = importlib.util.find_spec("geoleash")
    if spec and spec.origin:
        return str(Path(spec.origin).parents[1])
    target = Path(QgsApplication.qgisSettingsDirPath(), "python")
    raise QgsProcessingException(
        "The Python package geoleash is not installed for QGIS. Run this in a terminal (on Windows, the OSGeo4W "
        "Shell), with the path of its wheel or of its source folder in place of PACKAGE:\n"
        f'"{python()}" -m pip install --no-deps --upgrade --target "{target}" PACKAGE'
    )


def run(
    arguments: list[str], folder: str, feedback: QgsFeedback, word: Callable[[dict[str, Any]], str]
) -> Iterator[Message]:
    """The command's messages as they come. A failure always gives an error. `word` names the settings in a hint."""
    with subprocess.Popen(
        [python(), "-m", "geoleash", "--messages=json", *arguments],
        cwd=folder,
        env={**os.environ, "PYTHONPATH": package_folder()},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        errors="replace",
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    ) as process:
        assert process.stderr
        # This thread is busy reading, so the one that cancels has to stop the process.
        feedback.canceled.connect(process.kill, Qt.ConnectionType.DirectConnection)
        other_lines, has_error = [], False
        try:
            for line in () if feedback.isCanceled() else process.stderr:
                if not line.startswith("{") or not line.endswith("}\n"):
                    other_lines.append(line)
                elif (said := json.loads(line))["level"] == "progress":
                    feedback.setProgress(100 * said["done"] / said["total"])
                else:
                    hint = "".join(piece if isinstance(piece, str) else word(piece) for piece in said["hint"] or [])
                    has_error |= said["level"] == "error"
                    yield Message(said["level"], said["text"] + (hint and f"; {hint}"), said["place"])
            if not feedback.isCanceled() and process.wait() != 0 and not has_error:
                yield Message(
                    "error", "".join(other_lines).strip() or f"geoleash ended with status {process.returncode}"
                )
        finally:
            feedback.canceled.disconnect(process.kill)
            process.kill()
