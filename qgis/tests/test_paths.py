"""Paths through qgis_process, against the command line."""

from pathlib import Path

import numpy as np
import pytest
from installation import Profile, write_mask
from osgeo import ogr
from test_process import BRAID, assert_same, profile, write

__all__ = ["profile"]


@pytest.fixture
def sites(tmp_path: Path) -> Path:
    return write(
        tmp_path / "sites.geojson", ("up", "POINT (100 60)"), ("down", "POINT (800 60)"), ("quay", "POINT (9 -4)")
    )


def test_lines(profile: Profile, tmp_path: Path, sites: Path) -> None:
    water = write(tmp_path / "water.geojson", ("braid", BRAID))
    log = assert_same(profile, tmp_path, "paths", {"INPUT": water, "POINTS": sites}, [water, sites])
    assert "is 4 m ashore" in log
    to = write(tmp_path / "to.geojson", ("a", "POINT (450 90)"), ("b", "POINT (890 10)"))
    values = {"INPUT": water, "POINTS": sites, "TO": to, "NEAREST": "true"}
    assert_same(profile, tmp_path, "paths", values, [water, sites, to, "--nearest"])


def test_a_matrix_from_a_mask(profile: Profile, tmp_path: Path) -> None:
    pixels = np.pad(np.ones((10, 40), np.uint8), 5)
    pixels[:, 30] = 0
    places = [(name, f"POINT ({500_000 + x} 4999900)") for name, x in {"a": 100, "b": 250, "c": 400}.items()]
    values = {"MASK": write_mask(tmp_path / "mask.tif", pixels), "POINTS": write(tmp_path / "sites.geojson", *places)}
    done = profile.run("paths", **values, AS="matrix", NAME="name", OUTPUT=tmp_path / "out.gpkg")
    assert done.returncode == 0, done
    file = ogr.Open(str(tmp_path / "out.gpkg"))
    assert file.GetLayer().GetNextFeature().items() == {"from": "a", "a": 0, "b": 150, "c": None}


def test_the_water_is_needed(profile: Profile, tmp_path: Path, sites: Path) -> None:
    done = profile.run("paths", POINTS=sites, OUTPUT=tmp_path / "out.gpkg")
    assert done.returncode != 0
    assert "Choose either a layer of water or a mask" in done.stdout + done.stderr
