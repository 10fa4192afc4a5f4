"""Constants that QGIS has moved into its class `Qgis`. From version 3.36 on, they are all there."""

from qgis import core
from qgis.core import Qgis

if Qgis.versionInt() >= 33600:
    POINT = Qgis.ProcessingSourceType.VectorPoint
    LINE = Qgis.ProcessingSourceType.VectorLine
    POLYGON = Qgis.ProcessingSourceType.VectorPolygon
    DOUBLE = Qgis.ProcessingNumberParameterType.Double
    ADVANCED = Qgis.ProcessingParameterFlag.Advanced
    UNCHECKED = Qgis.ProcessingFeatureSourceFlag.SkipGeometryValidityChecks
    ANY_GEOMETRY = Qgis.WkbType.Unknown
    LINE_GEOMETRY = Qgis.GeometryType.Line
    WKT2 = Qgis.CrsWktVariant.Wkt2_2019
else:
    POINT = core.QgsProcessing.SourceType.TypeVectorPoint
    LINE = core.QgsProcessing.SourceType.TypeVectorLine
    POLYGON = core.QgsProcessing.SourceType.TypeVectorPolygon
    DOUBLE = core.QgsProcessingParameterNumber.Type.Double
    ADVANCED = core.QgsProcessingParameterDefinition.Flag.FlagAdvanced
    UNCHECKED = core.QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
    ANY_GEOMETRY = core.QgsWkbTypes.Type.Unknown
    LINE_GEOMETRY = core.QgsWkbTypes.GeometryType.LineGeometry
    WKT2 = core.QgsCoordinateReferenceSystem.WktVariant.WKT2_2019
