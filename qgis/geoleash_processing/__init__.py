"""geoleash in the Processing toolbox of QGIS."""

from qgis.core import QgsApplication

from .provider import Provider


class Plugin:
    """What QGIS loads, with or without its window."""

    def initProcessing(self) -> None:
        self.provider = Provider()
        QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        self.initProcessing()

    def unload(self) -> None:
        QgsApplication.processingRegistry().removeProvider(self.provider)


def classFactory(_interface: object) -> Plugin:
    return Plugin()
