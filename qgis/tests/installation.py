"""A QGIS profile with the plug-in in it. .ci/qgis sets PLUGIN, WHEEL and GEOLEASH."""

import json
import os
import re
import shlex
import subprocess
import zipfile
from pathlib import Path

from osgeo import gdal, osr

FIXTURES = Path(__file__).parents[2] / "fixtures"
QGIS_PROCESS = os.environ.get("QGIS_PROCESS", "qgis_process")


class Profile:
    def __init__(self, home):
        self.env = {**os.environ, "QT_QPA_PLATFORM": "offscreen", "QGIS_CUSTOM_CONFIG_PATH": str(home)}
        self.env |= {"XDG_RUNTIME_DIR": str(home), "HOME": str(home)}
        self.python = home / "profiles/default/python"
        zipfile.ZipFile(os.environ["PLUGIN"]).extractall(self.python / "plugins")

    def install_package(self, message):
        """Installs the package by the very command that the plug-in gives while it is missing."""
        advice = re.search(r'"[^"\n]+" -m pip install .* PACKAGE', message)
        assert advice, message
        subprocess.run([*shlex.split(advice[0])[:-1], "--quiet", os.environ["WHEEL"]], check=True)

    def call(self, *arguments):
        return subprocess.run(
            [QGIS_PROCESS, *arguments], env=self.env, cwd=FIXTURES, capture_output=True, text=True, check=False
        )

    def run(self, algorithm, **values):
        return self.call("run", f"geoleash:{algorithm}", "--", *(f"{key}={value}" for key, value in values.items()))


def command(*arguments):
    """The command line's JSON."""
    output = subprocess.run(
        [os.environ["GEOLEASH"], *map(str, arguments)], cwd=FIXTURES, stdout=subprocess.PIPE, check=True
    )
    return json.loads(output.stdout)


def write_mask(path, pixels, no_data=None, scale=1):
    """A GeoTIFF of bytes, with pixels of 10 m in UTM."""
    (height, width), system = pixels.shape, osr.SpatialReference()
    system.ImportFromEPSG(32632)
    mask = gdal.GetDriverByName("GTiff").Create(str(path), width, height)
    mask.SetGeoTransform([500_000, 10, 0, 5_000_000, 0, -10])
    mask.SetSpatialRef(system)
    mask.WriteRaster(0, 0, width, height, pixels.tobytes())
    mask.GetRasterBand(1).SetScale(scale)
    if no_data is not None:
        mask.GetRasterBand(1).SetNoDataValue(no_data)
    return path
