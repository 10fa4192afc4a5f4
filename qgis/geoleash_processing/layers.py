"""From layers to the files that the command reads, and back."""

from __future__ import annotations

import json
from collections.abc import Iterable
from pathlib import Path

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFeatureRequest,
    QgsField,
    QgsFields,
    QgsGeometry,
    QgsPointXY,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsVectorFileWriter,
    QgsVectorLayer,
)

from . import enums
from .command import Message

#: The primary key of a saved layer, from which the results get the `id` that QGIS has for each feature.
KEY = "qgis_feature_id"
#: Its geometry's column, whose usual name an attribute may have.
GEOMETRY = "qgis_geometry"


def unique(names: list[str], reserved: Iterable[str]) -> list[str]:
    """As in the command's output, a name that is reserved or taken, in any letter case, gets the prefix `source_`."""
    taken, clashes, names = {name.lower() for name in reserved}, [], list(names)
    for index, name in enumerate(names):
        clashes += [index] if name.lower() in taken else []
        taken.add(name.lower())
    for index in clashes:
        while names[index].lower() in taken:
            names[index] = "source_" + names[index]
        taken.add(names[index].lower())
    return names


def storable(given: list[QgsField], reserved: Iterable[str]) -> QgsFields:
    """The fields under names that a GeoPackage can hold beside the reserved ones."""
    fields = QgsFields()
    for field, name in zip(map(QgsField, given), unique([field.name() for field in given], reserved), strict=True):
        field.setName(name)
        fields.append(field)
    return fields


def save(
    source: QgsProcessingFeatureSource, path: Path, crs: QgsCoordinateReferenceSystem, context: QgsProcessingContext
) -> dict[str, str]:
    """Writes the features as a GeoPackage. QGIS converts them, so they lie where it draws them.

    It returns the new name of each field that could not keep its own.
    """
    saved = storable(list(source.fields()), [KEY, GEOMETRY])
    fields = QgsFields()
    fields.extend(QgsVectorLayer(f"None?field={KEY}:long", "", "memory").fields())
    fields.extend(saved)
    options = QgsVectorFileWriter.SaveVectorOptions()
    options.driverName, options.layerOptions = "GPKG", [f"FID={KEY}", f"GEOMETRY_NAME={GEOMETRY}", "SPATIAL_INDEX=NO"]
    writer = QgsVectorFileWriter.create(str(path), fields, enums.ANY_GEOMETRY, crs, context.transformContext(), options)
    if writer.hasError() != QgsVectorFileWriter.WriterError.NoError:
        raise QgsProcessingException(f"cannot copy {source.sourceName()}: {writer.errorMessage()}")
    request = QgsFeatureRequest().setDestinationCrs(crs, context.transformContext())
    # geoleash gives the place of a fault, and may repair it.
    for feature in source.getFeatures(request, enums.UNCHECKED):
        geometry, copy = feature.geometry(), QgsFeature(fields)
        geometry.convertToStraightSegment()
        copy.setGeometry(geometry)
        copy.setAttributes([feature.id(), *feature.attributes()])
        if not writer.addFeature(copy):
            raise QgsProcessingException(f"cannot copy {source.sourceName()}: {writer.errorMessage()}")
    return {old: new for old, new in zip(source.fields().names(), saved.names(), strict=True) if old != new}


def distances_as_geojson(path: Path) -> Path:
    """Turns the JSON of `distance` into a feature for each shape: the two ends of its longest leash."""
    features = []
    for found in map(json.loads, path.read_text(encoding="utf-8").splitlines()):
        if ends := found.get("bottleneck"):
            own = {key: value for key, value in found.items() if not isinstance(value, (dict, list))}
            given = found.get("properties", {})
            given = dict(zip(unique(list(given), own), given.values(), strict=True))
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
