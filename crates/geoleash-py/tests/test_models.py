"""Sections over a floodplain and with heights."""

import json
import pickle
import subprocess
import sys

import geopandas as gpd
import numpy as np
import pytest
import shapely

import geoleash
from shapes import ROOT

VALLEY = ROOT / "fixtures/valley"
DEM = VALLEY / "dem.tif"
LEFT, RIGHT = [(0, 10), (1000, 10)], [(0, -10), (1000, -10)]


@pytest.fixture(scope="module")
def banks():
    return gpd.read_file(VALLEY / "banks.geojson")


@pytest.fixture(scope="module")
def flood():
    return gpd.read_file(VALLEY / "flood.geojson")


def command(*options):
    files = [VALLEY / "banks.geojson", "--floodplain", VALLEY / "flood.geojson", "--dem", DEM, "--spacing", "300"]
    return subprocess.check_output([sys.executable, "-m", "geoleash", "sections", *files, *options], text=True)


@pytest.mark.parametrize("beyond", [{"extend": 90}, {"floodplain": shapely.box(0, -100, 1000, 100)}])
def test_sections_go_on_from_left_to_right(beyond):
    found = geoleash.sections(RIGHT, LEFT, count=3, **beyond)
    assert shapely.get_coordinates(found.geometry[1])[:, 1] == pytest.approx([100, 10, -10, -100])
    assert (found.left_bank, found.right_bank) == (pytest.approx([90] * 3, abs=0.3), pytest.approx([110] * 3, abs=0.3))
    assert found.reach_channel == pytest.approx([500, 500, np.nan], nan_ok=True)
    assert found.z_min is None
    assert "z_min" not in found.to_geodataframe()


@pytest.mark.parametrize("form", ["lines", "points"])
def test_they_are_the_command_lines(banks, flood, form):
    found = geoleash.Pair(banks).sections(floodplain=flood, dem=DEM, spacing=300, as_=form)
    expected = json.loads(command("--as", form))["features"]
    found = pickle.loads(pickle.dumps(found))
    assert [own["properties"] for own in found.__geo_interface__["features"]] == [it["properties"] for it in expected]
    points = np.vstack([own["geometry"]["coordinates"] for own in expected])
    assert (shapely.get_coordinates(found.geometry, include_z=True) == points).all()
    assert found._repr_svg_().startswith("<svg")


def test_a_frame_takes_a_floodplain_and_a_dem_of_another_system(banks, flood):
    rivers = gpd.GeoDataFrame(geometry=[shapely.MultiLineString(list(banks.geometry))], crs=banks.crs)
    own = geoleash.sections(rivers, floodplain=flood, dem=DEM, count=9)
    with pytest.warns(geoleash.ShapeWarning, match="floodplain was converted"):
        other = geoleash.sections(rivers.to_crs(4326), floodplain=flood, dem=DEM, count=9)
    assert other.has_z.all()
    assert other["z_min"].to_numpy() == pytest.approx(own["z_min"].to_numpy(), abs=0.1)
    assert other["width"].to_numpy() == pytest.approx(own["width"].to_numpy(), rel=0.02)


def test_feet_and_gaps_in_the_heights(banks):
    metres = geoleash.Pair(banks).sections(dem=DEM, count=3).z_min
    with pytest.warns(geoleash.ShapeWarning, match="read as feet"):
        feet = geoleash.Pair(banks).sections(dem=DEM, dem_unit="ft", count=3).z_min
    assert feet == pytest.approx(0.3048 * metres)
    with pytest.warns(geoleash.ShapeWarning, match="lacks heights under 3 sections"):
        found = geoleash.Pair(banks).sections(dem=DEM, extend=2000, count=3, as_="points")
    assert 0 < np.isnan(found.z).sum() < len(found)


def test_the_file_for_hec_ras_is_the_command_lines(banks, flood, tmp_path):
    a, b = banks.geometry
    geoleash.write_sdf(tmp_path / "m.sdf", a, b, crs=32632, river="banks", floodplain=flood, dem=DEM, spacing=300)
    assert (tmp_path / "m.sdf").read_text() == command("--format", "sdf")
    with pytest.raises(ValueError, match="does not reach"):
        geoleash.write_sdf(tmp_path / "none.sdf", LEFT, RIGHT, floodplain=shapely.box(0, 900, 9, 909))
    assert [path.name for path in tmp_path.iterdir()] == ["m.sdf"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"extend": 0}, "positive"),
        ({"extend": 1, "floodplain": shapely.box(0, 0, 1, 1)}, "only one"),
        ({"as_": "points"}, "dem"),
        ({"dem": "nowhere.tif"}, "nowhere.tif"),
    ],
)
def test_wrong_calls(options, cause):
    with pytest.raises(ValueError, match=cause):
        geoleash.sections(LEFT, RIGHT, on_invalid="ignore", **options)
