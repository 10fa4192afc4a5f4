"""The algorithm Paths, whose layers of points are arguments of the command and not options."""

from __future__ import annotations

from pathlib import Path

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingParameterField,
    QgsProcessingParameterRasterLayer,
    QgsVectorLayer,
)

from . import enums, styles
from .algorithms import pixels
from .base import Algorithm
from .options import DISSOLVE_KEY, POINTS, Parameter, Values, advanced, choice, field, is_given, layer, number, switch


class Paths(Algorithm):
    """The shortest way by water between points, round capes and islands.

    Give the water as polygons or a mask. Each two of the points get a path, or each of them gets one to each point of
    the second layer. Lengths are metres, in any coordinate system.

    A point just ashore is taken to the nearest water, and the log gives the distance. Points in separate waters have no
    length, so join the polygons of a river that is in pieces.
    """

    def own_parameters(self) -> list[Parameter]:
        name = QgsProcessingParameterField(
            "NAME", "Names in a matrix", parentLayerParameterName="POINTS", optional=True
        )
        return [
            layer("INPUT", "Water", [enums.POLYGON]),
            QgsProcessingParameterRasterLayer("MASK", "Or a mask", optional=True),
            layer("POINTS", "Points", POINTS, optional=False),
            layer("TO", "To these points", POINTS),
            switch("NEAREST", "Only to the nearest"),
            choice("AS", "Result", ["lines", "pairs", "matrix"]),
            name,
            number("TOLERANCE", "Take points ashore by up to"),
            switch("DISSOLVE", "Join polygons that adjoin"),
            advanced(field(DISSOLVE_KEY, "Join only polygons that agree in")),
            advanced(number("GAP", "Close gaps up to")),
            switch("REPAIR", "Remove spikes and small loops"),
            advanced(switch("PLANAR", "Take the coordinates as they stand")),
            *pixels(),
        ]

    def arguments(
        self, values: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback, folder: Path
    ) -> tuple[QgsCoordinateReferenceSystem, list[str]]:
        if is_given(values.get("INPUT")) == is_given(values.get("MASK")):
            raise QgsProcessingException("Choose either a layer of water or a mask.")
        crs, arguments = super().arguments(values, context, feedback, folder)
        return crs, [word.removeprefix("--points=").removeprefix("--to=") for word in arguments]

    def style(self, layer: QgsVectorLayer) -> None:
        if layer.isSpatial():
            styles.graduated("length")(layer)
