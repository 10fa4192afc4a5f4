"""How results look when they are loaded."""

from __future__ import annotations

from collections.abc import Callable

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsClassificationPrettyBreaks,
    QgsGradientColorRamp,
    QgsGradientStop,
    QgsGraduatedSymbolRenderer,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsProcessingLayerPostProcessorInterface,
    QgsRendererCategory,
    QgsRuleBasedRenderer,
    QgsSingleSymbolRenderer,
    QgsSymbol,
    QgsTextFormat,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtGui import QColor

from . import enums

Style = Callable[[QgsVectorLayer], None]

RISING = ("#440154", "#21918c", "#e5c700")
SIGNED = ("#b2182b", "#bdbdbd", "#2166ac")
ALERT = "#d7191c"
#: The colour and the size of each kind of node.
NODES = {"inlet": ("#1b7f5f", "4"), "outlet": ("#2166ac", "4"), "junction": ("#5c5c5c", "2"), "end": ("#ffffff", "2")}


def graduated(*fields: str, is_signed: bool = False) -> Style:
    """Colours by the first of these fields that the layer has."""

    def style(layer: QgsVectorLayer) -> None:
        symbol = QgsSymbol.defaultSymbol(layer.geometryType())
        if layer.geometryType() == enums.LINE_GEOMETRY:
            symbol.setWidth(0.6)
        low, middle, high = map(QColor, SIGNED if is_signed else RISING)
        method = QgsClassificationPrettyBreaks()
        method.setSymmetricMode(is_signed, 0.0, False)
        method.setLabelPrecision(2)
        method.setLabelTrimTrailingZeroes(True)
        field = next(name for name in fields if name in layer.fields().names())
        renderer = QgsGraduatedSymbolRenderer(field)
        renderer.setSourceSymbol(symbol.clone())
        renderer.setSourceColorRamp(QgsGradientColorRamp(low, high, False, [QgsGradientStop(0.5, middle)]))
        renderer.setClassificationMethod(method)
        renderer.updateClasses(layer, 6)
        values = layer.uniqueValues(layer.fields().indexOf(field))
        if not all(isinstance(value, float) and renderer.symbolForValue(value) for value in values):
            # QGIS makes no class for a null or for a field with one value, and would not draw those features.
            renderer = QgsRuleBasedRenderer.convertFromRenderer(renderer)
            symbol.setColor(middle)
            renderer.rootRule().appendChild(QgsRuleBasedRenderer.Rule(symbol, filterExp="ELSE"))
        layer.setRenderer(renderer)

    return style


def line(layer: QgsVectorLayer) -> None:
    symbol = QgsSymbol.defaultSymbol(layer.geometryType())
    symbol.setColor(QColor("#d9572b"))
    symbol.setWidth(0.7)
    layer.setRenderer(QgsSingleSymbolRenderer(symbol))


def kinds(layer: QgsVectorLayer) -> None:
    """Nodes by their kind."""
    categories = [
        QgsRendererCategory(kind, QgsMarkerSymbol.createSimple({"color": color, "size": size}), kind)
        for kind, (color, size) in NODES.items()
    ]
    layer.setRenderer(QgsCategorizedSymbolRenderer("kind", categories))


def marked(label: str) -> Style:
    """Points with the value of an expression beside them."""

    def style(layer: QgsVectorLayer) -> None:
        layer.setRenderer(QgsSingleSymbolRenderer(QgsMarkerSymbol.createSimple({"color": ALERT, "size": "3"})))
        labels, text = QgsPalLayerSettings(), QgsTextFormat()
        text.buffer().setEnabled(True)
        labels.setFormat(text)
        labels.fieldName, labels.isExpression, labels.dist, labels.autoWrapLength = label, True, 2, 40
        layer.setLabeling(QgsVectorLayerSimpleLabeling(labels))
        layer.setLabelsEnabled(True)

    return style


class Stylist(QgsProcessingLayerPostProcessorInterface):
    """Styles a layer once QGIS has loaded it."""

    def __init__(self, style: Style) -> None:
        super().__init__()
        self.style = style
        # QGIS owns only the C++ half of this object. The Python half must outlive the algorithm.
        _WAITING.append(self)

    def postProcessLayer(self, layer: QgsVectorLayer, _context: object, _feedback: object) -> None:
        self.style(layer)
        _WAITING.remove(self)


_WAITING: list[Stylist] = []
