"""A QGIS profile with the plug-in in it. .ci/qgis sets PLUGIN, WHEEL and GEOLEASH."""

import json
import os
import re
import shlex
import subprocess
import zipfile
from pathlib import Path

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
