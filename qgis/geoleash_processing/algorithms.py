"""The algorithms, each with its parameters and its style. Layers come first, since points are put in their system."""

from __future__ import annotations

from pathlib import Path

from qgis.core import (
    QgsProcessingContext,
    QgsProcessingOutputNumber,
    QgsProcessingParameterFileDestination,
    QgsProcessingParameterRasterLayer,
    QgsVectorLayer,
)

from . import layers, styles
from .base import Algorithm
from .options import (
    DISSOLVE_KEY,
    LINES,
    POINTS,
    SHAPES,
    Parameter,
    Values,
    advanced,
    choice,
    count,
    field,
    is_given,
    layer,
    number,
    point,
    switch,
    text,
)


def water(optional: bool = False) -> list[Parameter]:
    return [layer("INPUT", "Water, both banks, or the first bank", optional=optional), layer("INPUT_B", "Second bank")]


def water_or_mask() -> list[Parameter]:
    return [*water(optional=True), QgsProcessingParameterRasterLayer("MASK", "Or a mask", optional=True)]


def pixels() -> list[Parameter]:
    return [
        text("WATER", "Values of the mask that are water"),
        switch("LABELS", "Each value of the mask is an object"),
        advanced(number("THRESHOLD", "Threshold of the mask")),
        advanced(number("MIN_AREA", "Least area")),
    ]


def shape() -> list[Parameter]:
    return [
        point("START", "Start"),
        point("END", "End"),
        point("SEA", "Point in open water"),
        switch("DISSOLVE", "Join polygons that adjoin"),
        advanced(field(DISSOLVE_KEY, "Join only polygons that agree in")),
        advanced(number("GAP", "Close gaps up to")),
        switch("REPAIR", "Remove spikes and small loops"),
        advanced(switch("TRIM", "Trim the longer bank")),
        advanced(switch("CAPS", "Take the sides at the start and the end for caps")),
        advanced(field("PAIR_BY", "Pair lines by")),
        advanced(switch("PLANAR", "Take the coordinates as they stand")),
    ]


def channel(default: str) -> list[Parameter]:
    others = [word for word in ("river", "none", "main", "all") if word != default]
    return [choice("CHANNELS", "Channels to measure", [default, *others])]


def course() -> list[Parameter]:
    return [switch("SMOOTH", "Smooth"), advanced(switch("REVERSE", "Count from the other end"))]


class Sections(Algorithm):
    """Cross-sections from bank to bank that never cross, each with its station and its width.

    Give the water as polygons or a mask, or the two banks as lines. Lengths are metres, in any coordinate system. Set
    one of the spacing, the number and the points, or none for a round spacing. An end that you do not give is found.

    They cross the river: the main channel with its arms, without branches.

    For a hydraulic model, give a floodplain or a distance to extend them by, and a DEM for their heights. They then run
    from left to right, and none touches another. The file for HEC-RAS has them with their banks and reach lengths.
    """

    def own_parameters(self) -> list[Parameter]:
        placing = [number("SPACING", "Spacing"), count("COUNT", "Number"), layer("AT", "Through points", POINTS)]
        result = choice("AS", "Result", ["lines", "cells", "points"])
        model = [
            layer("FLOODPLAIN", "Floodplain"),
            number("EXTEND", "Or extend by"),
            QgsProcessingParameterRasterLayer("DEM", "Heights", optional=True),
        ]
        file = QgsProcessingParameterFileDestination(
            "SDF", "File for HEC-RAS", "GIS import files (*.sdf)", optional=True, createByDefault=False
        )
        return [*water_or_mask(), *placing, *model, result, *channel("river"), *course(), *shape(), *pixels(), file]

    def further_outputs(self, values: Values, context: QgsProcessingContext) -> dict[str, tuple[str, str]]:
        return (
            {"SDF": ("sdf", self.parameterAsFileOutput(values, "SDF", context))} if is_given(values.get("SDF")) else {}
        )

    def style(self, layer: QgsVectorLayer) -> None:
        styles.graduated("width", "area", "z")(layer)


class Centerline(Algorithm):
    """The line midway between the banks, with its length, sinuosity and widths.

    Give the water as polygons or a mask, or the two banks as lines. It follows the main channel, and so stays off
    islands. An end that you do not give is found.
    """

    def own_parameters(self) -> list[Parameter]:
        return [*water_or_mask(), *channel("river"), *course(), *shape(), *pixels()]

    def style(self, layer: QgsVectorLayer) -> None:
        styles.line(layer)


class Channels(Algorithm):
    """Water with islands and branches as a network: each channel's centerline or water, or its links or nodes.

    Give the water as polygons, or as a mask: a raster with one value for water beside zero. If it has more, list
    those of water, as in 1,2, or set a threshold.

    Links run downstream: from the start, or toward open water, which is found in a mask.
    """

    def own_parameters(self) -> list[Parameter]:
        result = choice("AS", "Result", ["lines", "areas", "links", "nodes"])
        return [*water_or_mask(), result, *shape(), *pixels()]

    def style(self, layer: QgsVectorLayer) -> None:
        (styles.kinds if "node" in layer.fields().names() else styles.graduated("mean_width"))(layer)


class Change(Algorithm):
    """How far a bank or a shore has moved between surveys, and how fast.

    Give the old line and the new one, or one layer with a date for each line. A shift away from the point on land is
    positive; without that point, a shift to the left, or outward for polygons.

    Set one of the spacing, the number, the points and your own transects, or none for a round spacing. The result
    “dates” is a table with the mean position of each survey.
    """

    def own_parameters(self) -> list[Parameter]:
        return [
            layer("INPUT", "Old survey, or all surveys", SHAPES + POINTS, optional=False),
            layer("INPUT_B", "New survey", SHAPES + POINTS),
            field("DATE", "Date field"),
            text("DATES", "Dates of the two layers"),
            field("BY", "One series for each value of"),
            point("LAND", "Point on land"),
            number("SPACING", "Spacing"),
            count("COUNT", "Number"),
            layer("AT", "Stations at points", POINTS),
            layer("TRANSECTS", "Along transects", LINES),
            text("UNCERTAINTY", "Uncertainty: a field or a length"),
            choice("AS", "Result", ["paths", "points", "areas", "dates"]),
            advanced(switch("KEEP_OUTLIERS", "Keep outliers")),
            advanced(text("REFERENCE", "Date of the survey for the baseline")),
            advanced(text("DATE_FORMAT", "Date format")),
            advanced(switch("PLANAR", "Take the coordinates as they stand")),
        ]

    def style(self, layer: QgsVectorLayer) -> None:
        # The user's own attributes come after these, and may have the name of another result's field.
        names = [name for name in layer.fields().names() if name in ("shift", "position", "area")]
        if layer.isSpatial():
            styles.graduated(*names, is_signed=True)(layer)


class Distance(Algorithm):
    """The geodesic Fréchet distance of two banks: the shortest leash, inside the water, with which both can be walked.

    No cross-section is longer. The result has the two ends of that leash for each shape.
    """

    result = "result.json"

    def own_parameters(self) -> list[Parameter]:
        return [*water(), *channel("none"), *shape(), advanced(switch("CERTIFY", "Prove the distance"))]

    def initAlgorithm(self, _configuration: object = None) -> None:
        super().initAlgorithm()
        self.addOutput(QgsProcessingOutputNumber("DISTANCE", "The largest distance"))

    def open_result(self, path: Path) -> QgsVectorLayer:
        return super().open_result(layers.distances_as_geojson(path))

    def figures(self, layer: QgsVectorLayer) -> Values:
        return {"DISTANCE": max(feature["distance"] for feature in layer.getFeatures())}

    def style(self, layer: QgsVectorLayer) -> None:
        styles.marked("format_number(distance, 1) || if(unit = 'm', ' m', '')")(layer)


ALGORITHMS = [Sections, Centerline, Channels, Change, Distance]
