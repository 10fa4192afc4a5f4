"""What every algorithm does: save its layers, run its command, and load the result."""

from __future__ import annotations

import re
import shlex
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsFields,
    QgsProcessing,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingParameterFeatureSink,
    QgsVectorLayer,
)

from . import command, layers, options, styles
from .command import Message
from .options import Parameter, Values


class Algorithm(QgsProcessingAlgorithm):
    """A subclass has the name of its command, and its docstring is its help."""

    #: The file that the command writes. Its folder is apart from the inputs', which have the names of their layers.
    result = "result.gpkg"

    def own_parameters(self) -> list[Parameter]:
        raise NotImplementedError

    def style(self, layer: QgsVectorLayer) -> None:
        raise NotImplementedError

    def open_result(self, path: Path) -> QgsVectorLayer:
        return QgsVectorLayer(str(path), "", "ogr")

    def figures(self, _layer: QgsVectorLayer) -> Values:
        """The outputs other than layers."""
        return {}

    def createInstance(self) -> Algorithm:
        return type(self)()

    def name(self) -> str:
        return self.displayName().lower()

    def displayName(self) -> str:
        return type(self).__name__

    def shortHelpString(self) -> str:
        return "\n".join(" ".join(paragraph.split()) for paragraph in (self.__doc__ or "").split("\n\n"))

    def initAlgorithm(self, _configuration: object = None) -> None:
        for parameter in [
            *self.own_parameters(),
            options.advanced(options.text("EXTRA", "Further options")),
            QgsProcessingParameterFeatureSink("OUTPUT", self.displayName()),
            QgsProcessingParameterFeatureSink(
                "PROBLEMS", "Problems", QgsProcessing.SourceType.TypeVectorPoint, optional=True, createByDefault=False
            ),
        ]:
            self.addParameter(parameter)

    def processAlgorithm(
        self, values: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Values:
        command.package_folder()
        with TemporaryDirectory() as folder, TemporaryDirectory() as results:
            path = Path(results, self.result)
            crs, arguments = self.arguments(values, context, Path(folder))
            errors = []
            for message in command.run([self.name(), *arguments, f"--output={path}"], folder, feedback, self.word):
                errors += [message] if message.level == "error" else []
                log = {"error": feedback.reportError, "warning": feedback.pushWarning}
                log.get(message.level, feedback.pushInfo)(message.text)
            if feedback.isCanceled():
                return {}
            # Among many shapes, one that fails does not stop the others.
            layer = self.open_result(path) if path.exists() else None
            try:
                has_failed = layer is None or bool(errors and not layer.featureCount())
                outputs = self.report(errors, has_failed, values, context, crs)
                if has_failed:
                    raise QgsProcessingException(errors[0].text if errors else "geoleash wrote no result")
                return outputs | self.fill("OUTPUT", layer, self.style, values, context, crs) | self.figures(layer)
            finally:
                # Windows cannot remove a file that is open.
                del layer

    def arguments(
        self, values: Values, context: QgsProcessingContext, folder: Path
    ) -> tuple[QgsCoordinateReferenceSystem, list[str]]:
        """The system of the first input, and the command's arguments, for which the layers are saved in `folder`."""
        crs, arguments = None, []
        for parameter in self.parameterDefinitions():
            name = parameter.name()
            if parameter.isDestination() or not options.is_given(values.get(name)):
                continue
            if parameter.type() == "raster":
                mask = self.parameterAsRasterLayer(values, name, context)
                crs = crs or mask.crs()
                arguments.append(str(Path(mask.source()).absolute()))
                # The user may have told QGIS what the file does not say.
                arguments += [f"--crs={crs.toWkt(crs.WktVariant.WKT2_2019)}"] if crs.isValid() else []
            elif parameter.type() == "source":
                source = self.parameterAsSource(values, name, context)
                crs = crs or source.sourceCrs()
                # Messages name the file.
                path = folder / (re.sub(r"\W", "_", source.sourceName())[:60] + ".gpkg")
                path = path.with_name(f"{name}_{path.name}") if path.exists() or path.name == ".gpkg" else path
                layers.save(source, path, crs if crs.isValid() else source.sourceCrs(), context)
                arguments.append(path.name if name.startswith("INPUT") else f"{options.flag(name)}={path.name}")
            elif crs is None:
                break
            elif name == "EXTRA":
                arguments += shlex.split(self.parameterAsString(values, name, context))
            else:
                arguments += options.arguments(parameter, values, context, crs)
        if crs is None:
            raise QgsProcessingException("Choose a layer to measure.")
        return crs, arguments

    def word(self, piece: dict[str, Any]) -> str:
        """A setting in a hint, as the dialog calls it."""
        if "question" in piece:
            return f"the algorithm {piece['question'].capitalize()}"
        name, value = piece["setting"], piece.get("value")
        if name == "crs":
            return "the layer's “Set Layer CRS”"
        if parameter := self.parameterDefinition(name.upper()):
            return f"“{parameter.description()}”" + (f" = {value} " if value else "")
        return f"{options.flag(name)}{f'={value}' if value else ''} under “Further options”"

    def report(
        self,
        errors: list[Message],
        has_failed: bool,
        values: Values,
        context: QgsProcessingContext,
        crs: QgsCoordinateReferenceSystem,
    ) -> Values:
        """Puts the places of errors in the output for them, or else on the map."""
        outputs = self.fill("PROBLEMS", layers.of_problems(errors, crs), styles.marked("message"), values, context, crs)
        if any(error.place for error in errors) and (has_failed or not outputs):
            self.provider().problems_found.emit(errors, crs)
        return outputs

    def fill(
        self,
        name: str,
        layer: QgsVectorLayer,
        style: styles.Style,
        values: Values,
        context: QgsProcessingContext,
        crs: QgsCoordinateReferenceSystem,
    ) -> Values:
        """Copies a layer to an output, if that is asked for."""
        kept = [index for index in layer.attributeList() if index not in layer.primaryKeyAttributes()]
        fields = QgsFields()
        for index in kept:
            field = layer.fields().at(index)
            # A GeoPackage would take it for its primary key, but it is the same on all sections of a shape.
            field.setName("source_fid" if field.name().lower() == "fid" else field.name())
            fields.append(field)
        sink, destination = self.parameterAsSink(values, name, context, fields, layer.wkbType(), crs)
        if sink is None:
            return {}
        for feature in layer.getFeatures():
            copy = QgsFeature(fields)
            copy.setGeometry(feature.geometry())
            copy.setAttributes([feature.attribute(index) for index in kept])
            if not sink.addFeature(copy):
                raise QgsProcessingException(f"cannot write {destination}: {sink.lastError()}")
        if context.willLoadLayerOnCompletion(destination):
            context.layerToLoadOnCompletionDetails(destination).setPostProcessor(styles.Stylist(style))
        return {name: destination}
