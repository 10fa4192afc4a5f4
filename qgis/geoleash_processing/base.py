"""What every algorithm does: save its layers, run its command, and load the result."""

from __future__ import annotations

import re
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsFeature,
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeedback,
    QgsProcessingParameterFeatureSink,
    QgsVectorLayer,
)

from . import command, enums, layers, masks, options, styles
from .command import Message
from .options import Parameter, Values


def file_name(layer_name: str, extension: str) -> str:
    """Messages name the file, so it is called after its layer."""
    return re.sub(r"\W", "_", layer_name)[:60] + extension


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

    def further_outputs(self, _values: Values, _context: QgsProcessingContext) -> dict[str, tuple[str, str]]:
        """The format and the path of each file that the command is to write as well."""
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
                "PROBLEMS", "Problems", enums.POINT, optional=True, createByDefault=False
            ),
        ]:
            self.addParameter(parameter)

    def processAlgorithm(
        self, values: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> Values:
        command.package_folder()
        with TemporaryDirectory() as folder, TemporaryDirectory() as results:
            path = Path(results, self.result)
            crs, arguments = self.arguments(values, context, feedback, Path(folder))
            errors, told = [], set()
            for message in command.run([self.name(), *arguments, f"--output={path}"], folder, feedback, self.word):
                errors += [message] if message.level == "error" else []
                told.add(message.text)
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
                for name, (kind, file) in self.further_outputs(values, context).items():
                    plain = [argument for argument in arguments if not argument.startswith("--as=")]
                    words = [self.name(), *plain, f"--format={kind}", f"--output={Path(file).absolute()}"]
                    for message in command.run(words, folder, feedback, self.word):
                        if message.level == "error" and message.text not in told:
                            raise QgsProcessingException(message.text)
                        if message.text not in told:
                            feedback.pushWarning(message.text)
                    outputs[name] = file
                return outputs | self.fill("OUTPUT", layer, self.style, values, context, crs) | self.figures(layer)
            finally:
                # Windows cannot remove a file that is open.
                del layer

    def arguments(
        self, values: Values, context: QgsProcessingContext, feedback: QgsProcessingFeedback, folder: Path
    ) -> tuple[QgsCoordinateReferenceSystem, list[str]]:
        """The system of the first input, and the command's arguments, for which the layers are saved in `folder`."""
        crs, arguments, renamed = None, [], {}
        for parameter in self.parameterDefinitions():
            name = parameter.name()
            if parameter.isDestination() or not options.is_given(values.get(name)):
                continue
            if name == "DEM":
                dem = self.parameterAsRasterLayer(values, name, context)
                copy = folder / file_name(f"DEM {dem.name()}", ".tif")
                arguments.append(f"--dem={masks.file_of(dem, copy, feedback)}")
            elif parameter.type() == "raster":
                mask = self.parameterAsRasterLayer(values, name, context)
                crs = crs or mask.crs()
                arguments.append(str(masks.file_of(mask, folder / file_name(mask.name(), ".tif"), feedback)))
                # The user may have told QGIS what the file does not say.
                arguments += [f"--crs={crs.toWkt(enums.WKT2)}"] if crs.isValid() else []
            elif parameter.type() == "source":
                source = self.parameterAsSource(values, name, context)
                crs = crs or source.sourceCrs()
                path = folder / file_name(source.sourceName(), ".gpkg")
                path = path.with_name(f"{name}_{path.name}") if path.exists() or path.name == ".gpkg" else path
                changes = layers.save(source, path, crs if crs.isValid() else source.sourceCrs(), context)
                for old, new in changes.items():
                    feedback.pushInfo(f"{source.sourceName()}: the name “{old}” is taken, so that field is “{new}”")
                renamed = changes if name == "INPUT" else renamed
                arguments.append(path.name if name.startswith("INPUT") else f"{options.flag(name)}={path.name}")
            elif crs is None:
                break
            elif name == "EXTRA":
                arguments += options.split(self.parameterAsString(values, name, context))
            else:
                arguments += options.arguments(parameter, values, context, crs, renamed)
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
        # The output may be a GeoPackage, which would take these for its primary key and its geometry.
        fields = layers.storable([layer.fields().at(index) for index in kept], ["fid", "geom"])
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
