"""The command's options as parameters of an algorithm. A parameter's name is its option's, in capitals."""

from __future__ import annotations

import re
from typing import Any

from qgis.core import (
    QgsCoordinateReferenceSystem,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingParameterBoolean,
    QgsProcessingParameterDefinition,
    QgsProcessingParameterEnum,
    QgsProcessingParameterFeatureSource,
    QgsProcessingParameterField,
    QgsProcessingParameterNumber,
    QgsProcessingParameterPoint,
    QgsProcessingParameters,
    QgsProcessingParameterString,
)

from . import enums

Parameter = QgsProcessingParameterDefinition
Values = dict[str, Any]

SHAPES = [enums.LINE, enums.POLYGON]
LINES = [enums.LINE]
POINTS = [enums.POINT]
#: `--dissolve` may have a value or none, so it takes two parameters.
DISSOLVE_KEY = "DISSOLVE_KEY"
#: Text in quotes. An apostrophe is a quote only before a word or a value, and if another ends a word.
QUOTED = r""""([^"]*)"|(?<![^\s=])'(.*?)'(?!\S)"""


def layer(name: str, label: str, kinds: list[Any] = SHAPES, optional: bool = True) -> Parameter:
    return QgsProcessingParameterFeatureSource(name, label, kinds, optional=optional)


def number(name: str, label: str) -> Parameter:
    return QgsProcessingParameterNumber(name, label, enums.DOUBLE, optional=True)


def count(name: str, label: str) -> Parameter:
    return QgsProcessingParameterNumber(name, label, optional=True, minValue=1)


def switch(name: str, label: str) -> Parameter:
    return QgsProcessingParameterBoolean(name, label, defaultValue=False)


def choice(name: str, label: str, words: list[str]) -> Parameter:
    """The first word is the command's default."""
    return QgsProcessingParameterEnum(name, label, words, defaultValue=words[0], optional=True, usesStaticStrings=True)


def point(name: str, label: str) -> Parameter:
    return QgsProcessingParameterPoint(name, label, optional=True)


def field(name: str, label: str) -> Parameter:
    return QgsProcessingParameterField(name, label, parentLayerParameterName="INPUT", optional=True)


def text(name: str, label: str) -> Parameter:
    return QgsProcessingParameterString(name, label, optional=True)


def advanced(parameter: Parameter) -> Parameter:
    parameter.setFlags(parameter.flags() | enums.ADVANCED)
    return parameter


def flag(name: str) -> str:
    return "--" + name.lower().replace("_", "-")


def is_given(value: object) -> bool:
    """The dialog leaves a parameter out as None, as a null of Qt's, or as empty text."""
    return value == 0 or bool(value)


def split(line: str) -> list[str]:
    """The words of “Further options”. Unlike a shell, it keeps backslashes and apostrophes, as in paths and names."""
    words = [found[0] for found in re.finditer(rf"(?:{QUOTED}|\S)+", line)]
    if any('"' in re.sub(QUOTED, "", word) for word in words):
        raise QgsProcessingException("A quotation mark under “Further options” is not closed.")
    return [re.sub(QUOTED, r"\1\2", word) for word in words]


def arguments(
    parameter: Parameter,
    values: Values,
    context: QgsProcessingContext,
    crs: QgsCoordinateReferenceSystem,
    renamed: dict[str, str],
) -> list[str]:
    """The option that a parameter other than a layer stands for, if it is set. `renamed` has fields' names as saved."""
    name, read = parameter.name(), QgsProcessingParameters
    if not is_given(values.get(name)) or (name == "DISSOLVE" and is_given(values.get(DISSOLVE_KEY))):
        return []
    option = flag("DISSOLVE" if name == DISSOLVE_KEY else name)
    if parameter.type() == "boolean":
        return [option] if read.parameterAsBoolean(parameter, values, context) else []
    if parameter.type() == "point":
        place = read.parameterAsPoint(parameter, values, context, crs)
        return [f"{option}={place.x()!r},{place.y()!r}"]
    if parameter.type() == "number":
        return [f"{option}={read.parameterAsDouble(parameter, values, context):.17g}"]
    value = read.parameterAsString(parameter, values, context)
    # People put blanks after commas.
    value = ",".join(value.replace(",", " ").split()) if name == "WATER" else value
    is_field = parameter.type() == "field" or name == "UNCERTAINTY"
    return [f"{option}={renamed.get(value, value) if is_field else value}"]
