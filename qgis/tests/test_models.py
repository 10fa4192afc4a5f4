"""Sections for a hydraulic model, through qgis_process."""

import shutil

from installation import FIXTURES, command
from test_process import profile, read

__all__ = ["profile"]


def test_sections_with_heights_and_the_file_for_hec_ras(profile, tmp_path):
    # QGIS writes its statistics beside a raster.
    dem = shutil.copy(FIXTURES / "valley/dem.tif", tmp_path)
    layers = {"INPUT": "valley/banks.geojson", "FLOODPLAIN": "valley/flood.geojson", "DEM": dem}
    done = profile.run("sections", **layers, SPACING=300, OUTPUT=tmp_path / "out.gpkg", SDF=tmp_path / "model.sdf")
    assert done.returncode == 0, done
    files = ["valley/banks.geojson", "--floodplain=valley/flood.geojson", "--dem=valley/dem.tif"]
    expected = command("sections", *files, "--spacing=300")["features"]
    found, _ = read(tmp_path / "out.gpkg")
    assert [fields for fields, _ in found] == [feature["properties"] for feature in expected]
    assert {len(point) for _, points in found for point in points} == {3}
    assert (tmp_path / "model.sdf").read_text().count("SURFACE LINE:") == len(expected)
