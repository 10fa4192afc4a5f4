"""The group of algorithms in the toolbox."""

from __future__ import annotations

from pathlib import Path

from qgis.core import QgsCoordinateReferenceSystem, QgsProcessingProvider, QgsProject
from qgis.PyQt.QtCore import pyqtSignal
from qgis.PyQt.QtGui import QIcon

from . import layers, styles
from .algorithms import ALGORITHMS
from .command import Message
from .paths import Paths


class Provider(QgsProcessingProvider):
    #: QGIS loads no output of a run that failed, and only its main thread may add a layer. This signal leads there.
    problems_found = pyqtSignal(list, QgsCoordinateReferenceSystem)

    def __init__(self) -> None:
        super().__init__()
        self.problems_found.connect(self.show_problems)

    def id(self) -> str:
        return "geoleash"

    def name(self) -> str:
        return "geoleash"

    def icon(self) -> QIcon:
        return QIcon(str(Path(__file__).with_name("icon.svg")))

    def loadAlgorithms(self) -> None:
        for algorithm in [*ALGORITHMS, Paths]:
            self.addAlgorithm(algorithm())

    def show_problems(self, errors: list[Message], crs: QgsCoordinateReferenceSystem) -> None:
        layer = layers.of_problems(errors, crs)
        styles.marked("message")(layer)
        QgsProject.instance().addMapLayer(layer)
