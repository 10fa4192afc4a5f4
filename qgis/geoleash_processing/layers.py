"""From layers to the files that the command reads, and back."""

from __future__ import annotations

import json
from pathlib import Path

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFeatureRequest,
    QgsFields,
    QgsGeometry,
    QgsPointXY,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsVectorFileWriter,
    QgsVectorLayer,
    QgsWkbTypes,
)

from .command import Message

#: The primary key of a saved layer, from which the results get the `id` that QGIS has for each feature.
KEY = "qgis_feature_id"


def save(
    source: QgsProcessingFeatureSource, path: Path, crs: QgsCoordinateReferenceSystem, context: QgsProcessingContext
) -> None:
    """Writes the features as a GeoPackage. QGIS converts them, so they lie where it draws them."""
    fields = QgsFields()
    fields.extend(QgsVectorLayer(f"None?field={KEY}:long", "", "memory").fields())
    fields.extend(source.fields())
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName, options.layerOptions = "GPKG", [f"FID={KEY}", "SPATIAL_INDEX=NO"]
    writer = QgsVectorFileWriter.create(
        str(path), fields, QgsWkbTypes.Type.Unknown, crs, context.transformContext(), options
    )
    request = QgsFeatureRequest().setDestinationCrs(crs, context.transformContext())
    # geoleash gives the place of a fault, and may repair it.
    for feature in source.getFeatures(request, QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks):
        geometry, copy = feature.geometry(), QgsFeature(fields)
        geometry.convertToStraightSegment()
        copy.setGeometry(geometry)
        copy.setAttributes([feature.id(), *feature.attributes()])
        if not writer.addFeature(copy):
            raise QgsProcessingException(f"cannot copy {source.sourceName()}: {writer.errorMessage()}")


def distances_as_geojson(path: Path) -> Path:
    """Turns the JSON of `distance` into a feature for each shape: the two ends of its longest leash."""
    features = []
    for found in map(json.loads, path.read_text(encoding="utf-8").splitlines()):
        if ends := found.get("bottleneck"):
            own = {key: value for key, value in found.items() if not isinstance(value, (dict, list))}
            given = {("source_" + key if key in own else key): it for key, it in found.get("properties", {}).items()}
            geometry = {"type": "MultiPoint", "coordinates": [ends["a"], ends["b"]]}
            features.append({"type": "Feature", "properties": given | own, "geometry": geometry})
    path = path.with_suffix(".geojson")
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}), encoding="utf-8")
    return path


def of_problems(errors: list[Message], crs: QgsCoordinateReferenceSystem) -> QgsVectorLayer:
    """A point for each error that has a place."""
    layer = QgsVectorLayer("Point?field=message:string(0)", "geoleash problems", "memory")
    layer.setCrs(crs)
    for error in errors:
        if error.place:
            feature = QgsFeature(layer.fields())
            feature.setGeometry(QgsGeometry.fromPointXY(QgsPointXY(*error.place)))
            feature.setAttributes([error.text])
            layer.dataProvider().addFeature(feature)
    layer.updateExtents()
    return layer
