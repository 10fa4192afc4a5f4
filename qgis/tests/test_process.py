"""Each algorithm through qgis_process, against the command line."""

import json

import numpy as np
import pytest
from installation import Profile, command
from osgeo import gdal, ogr, osr

BANKS = {"INPUT": "river/left.shp", "INPUT_B": "river/right.shp"}
#: A strip with an island, in UTM.
BRAID = "POLYGON ((0 0,900 0,900 100,0 100,0 0),(300 55,450 45,600 55,450 75,300 55))"
TEE = "POLYGON ((0 0,2000 0,2000 100,1030 100,1030 600,970 600,970 100,0 100,0 0))"


@pytest.fixture(scope="module")
def profile(tmp_path_factory):
    home = tmp_path_factory.mktemp("home")
    profile = Profile(home)
    profile.call("plugins", "enable", "geoleash_processing").check_returncode()
    missing = profile.run("centerline", **BANKS, OUTPUT=home / "none.gpkg")
    assert missing.returncode != 0
    profile.install_package(missing.stdout + missing.stderr)
    return profile


def read(path):
    """The features of a layer, and its system's code."""
    file = ogr.Open(str(path))
    layer = file.GetLayer()
    exact = ["COORDINATE_PRECISION=17"]
    found = [(it.items(), json.loads(it.geometry().ExportToJson(exact))["coordinates"]) for it in layer]
    return found, layer.GetSpatialRef().GetAuthorityCode(None)


def write(path, *shapes):
    features = [
        {
            "type": "Feature",
            "properties": {"name": name},
            "geometry": json.loads(ogr.CreateGeometryFromWkt(wkt).ExportToJson()),
        }
        for name, wkt in shapes
    ]
    crs = {"type": "name", "properties": {"name": "EPSG:32632"}}
    path.write_text(json.dumps({"type": "FeatureCollection", "crs": crs, "features": features}))
    return path


def assert_same(profile, folder, algorithm, values, arguments, code="32632"):
    done = profile.run(algorithm, **values, OUTPUT=folder / "out.gpkg")
    assert done.returncode == 0, done
    found, found_code = read(folder / "out.gpkg")
    expected = command(algorithm, *arguments)["features"]
    assert (len(found), found_code) == (len(expected), code)
    assert found
    for (fields, points), feature in zip(found, expected, strict=True):
        assert fields == feature["properties"]
        assert flat(points) == pytest.approx(flat(feature["geometry"]["coordinates"]), rel=1e-14, abs=1e-12)
    return done.stdout + done.stderr


def flat(points):
    return [number for part in points for number in flat(part)] if isinstance(points, list) else [points]


@pytest.mark.parametrize(
    ("values", "options"),
    [
        ({"SPACING": 25}, "--spacing 25"),
        (
            {"COUNT": 9, "AS": "cells", "SMOOTH": "true", "EXTRA": "--along banks"},
            "--count 9 --as cells --smooth --along banks",
        ),
    ],
)
def test_sections(profile, tmp_path, values, options):
    assert_same(profile, tmp_path, "sections", BANKS | values, [*BANKS.values(), *options.split()])


def test_centerline_in_degrees_with_given_ends(profile, tmp_path):
    lake, start, end = "lakes/malawi.geojson", "34.0054,-9.4954", "35.2655,-14.4098"
    values = {"INPUT": lake, "START": start, "END": end}
    assert_same(profile, tmp_path, "centerline", values, [lake, "--start", start, "--end", end], "4326")


def test_the_river_is_the_default_and_notes_are_in_the_log(profile, tmp_path):
    water = write(tmp_path / "water.geojson", ("tee", TEE))
    log = assert_same(profile, tmp_path, "centerline", {"INPUT": water, "END": "0,50"}, [water, "--end=0,50"])
    assert "were left out; “Channels to measure” = all" in log
    assert_same(profile, tmp_path, "sections", {"INPUT": water, "CHANNELS": "none"}, [water, "--channels=none"])


@pytest.mark.parametrize(
    ("values", "lengths"),
    [
        ({"DISSOLVE": True}, [2000, 990]),
        ({"DISSOLVE": True, "DISSOLVE_KEY": "name"}, [1000, 1000, 990]),
        ({"GAP": 20}, [3000]),
    ],
)
def test_a_river_in_pieces(profile, tmp_path, values, lengths):
    reaches = [("Aa", 0, 1000), ("Bb", 1000, 2000), ("Bb", 2010, 3000)]
    pieces = [(name, f"POLYGON (({x} 0,{to} 0,{to} 100,{x} 100,{x} 0))") for name, x, to in reaches]
    profile.run("centerline", INPUT=write(tmp_path / "in.geojson", *pieces), **values, OUTPUT=tmp_path / "out.gpkg")
    assert [fields["length"] for fields, _ in read(tmp_path / "out.gpkg")[0]] == pytest.approx(lengths)


def test_channels(profile, tmp_path):
    water = write(tmp_path / "water.geojson", ("braid", BRAID))
    for form in ("links", "nodes"):
        assert_same(profile, tmp_path, "channels", {"INPUT": water, "AS": form}, [water, "--as", form])


def test_channels_of_a_mask(profile, tmp_path):
    pixels, path, system = np.zeros((40, 120), np.uint8), tmp_path / "mask.tif", osr.SpatialReference()
    pixels[10:30], pixels[21:24, 40:80] = 1, 0
    system.ImportFromEPSG(32632)
    mask = gdal.GetDriverByName("GTiff").Create(str(path), 120, 40)
    mask.SetGeoTransform([500_000, 10, 0, 5_000_000, 0, -10])
    mask.SetSpatialRef(system)
    mask.WriteRaster(0, 0, 120, 40, pixels.tobytes())
    del mask
    assert_same(profile, tmp_path, "channels", {"MASK": path}, [path])


def test_change(profile, tmp_path):
    old = write(tmp_path / "old.geojson", ("old", "LINESTRING (0 0,300 20,600 0)"))
    new = write(tmp_path / "new.geojson", ("new", "LINESTRING (0 10,300 -30,600 15)"))
    values = {"INPUT": old, "INPUT_B": new, "DATES": "2000,2020", "LAND": "300,-500", "COUNT": 7}
    arguments = [old, new, "--dates=2000,2020", "--land=300,-500", "--count=7"]
    assert_same(profile, tmp_path, "change", values, arguments)


def test_change_along_transects(profile, tmp_path):
    shore = write(tmp_path / "shore.geojson", *((str(2000 + y), f"LINESTRING (0 {y},600 {y * y})") for y in (0, 3, 5)))
    lines = write(tmp_path / "lines.geojson", ("pier", "LINESTRING (100 -50,120 90)"))
    values = {"INPUT": shore, "DATE": "name", "TRANSECTS": lines, "UNCERTAINTY": "2", "KEEP_OUTLIERS": "true"}
    arguments = [shore, "--date=name", f"--transects={lines}", "--uncertainty=2", "--keep-outliers"]
    assert_same(profile, tmp_path, "change", values, arguments)


def test_distance(profile, tmp_path):
    done = profile.run("distance", **BANKS, CERTIFY=True, OUTPUT=tmp_path / "out.gpkg")
    expected = command("distance", *BANKS.values(), "--json")
    [(fields, ends)], _ = read(tmp_path / "out.gpkg")
    assert (fields["distance"], fields["unit"], fields["certified"]) == (expected["distance"], "m", True)
    assert flat(ends) == pytest.approx(flat(list(expected["bottleneck"].values())), rel=1e-14)
    assert f"DISTANCE:\t{expected['distance']:.6f}"[:16] in done.stdout


@pytest.mark.parametrize("has_sound_shape", [False, True])
def test_an_error_becomes_a_point(profile, tmp_path, has_sound_shape):
    shapes = [("knot", "POLYGON ((0 0,100 40,100 0,0 40,0 0))")] + has_sound_shape * [("braid", BRAID)]
    water = write(tmp_path / "water.geojson", *shapes)
    done = profile.run("centerline", INPUT=water, OUTPUT=tmp_path / "out.gpkg", PROBLEMS=tmp_path / "problems.gpkg")
    [(fields, place)], code = read(tmp_path / "problems.gpkg")
    assert (place, code, done.returncode == 0) == ([50, 20], "32632", has_sound_shape)
    assert "crosses" in fields["message"]
    assert "--" not in fields["message"]
    if has_sound_shape:
        assert [fields["name"] for fields, _ in read(tmp_path / "out.gpkg")[0]] == ["braid"]
