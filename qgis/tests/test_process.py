"""Each algorithm through qgis_process, against the command line."""

import json

import numpy as np
import pytest
from installation import Profile, command, write_mask
from osgeo import gdal, ogr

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
    """Each shape is a name or all its attributes, and its WKT."""
    features = [
        {
            "type": "Feature",
            "properties": {"name": name} if isinstance(name, str) else name,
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


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("copy.tif", ""),
        ("lerc.tif", "-co COMPRESS=LERC"),
        ("mask.vrt", ""),
        ("bytes.gpkg", ""),
        ("words.gpkg", "-ot Int16"),
        ("mask.img", ""),
    ],
)
def test_channels_of_a_mask(profile, tmp_path, name, options):
    pixels = np.zeros((40, 120), np.uint8)
    pixels[10:30], pixels[21:24, 40:80] = 1, 0
    path = write_mask(tmp_path / "mask.tif", pixels)
    gdal.Translate(str(tmp_path / name), str(path), options=options)
    assert_same(profile, tmp_path, "channels", {"MASK": tmp_path / name}, [path])


@pytest.mark.parametrize("algorithm", ["centerline", "distance"])
@pytest.mark.parametrize(
    ("given", "kept"),
    [
        ("geom river", "source_geom river"),
        ("name NAME source_name river", "name source_source_NAME source_name river"),
        ("FID qgis_feature_id Feature river", "source_FID source_qgis_feature_id source_Feature river"),
    ],
)
def test_every_attribute_is_kept(profile, tmp_path, algorithm, given, kept):
    rows = [{name: f"{name} {row}" for name in given.split()} for row in (1, 2)]
    water = write(tmp_path / "water.geojson", *((row, TEE) for row in rows))
    profile.run(algorithm, INPUT=water, OUTPUT=tmp_path / "out.gpkg").check_returncode()
    found = [[fields.get(name) for name in kept.split()] for fields, _ in read(tmp_path / "out.gpkg")[0]]
    assert found == [list(row.values()) for row in rows]


def test_a_field_is_told_from_one_in_another_case(profile, tmp_path):
    pieces = [
        ({"name": str(x), "NAME": "Aa"}, f"POLYGON (({x} 0,{x + 900} 0,{x + 900} 90,{x} 90,{x} 0))") for x in (0, 900)
    ]
    profile.run(
        "centerline", INPUT=write(tmp_path / "in.geojson", *pieces), DISSOLVE_KEY="NAME", OUTPUT=tmp_path / "out.gpkg"
    )
    assert [fields["length"] for fields, _ in read(tmp_path / "out.gpkg")[0]] == pytest.approx([1800])


@pytest.mark.parametrize(
    ("name", "extra"),
    [
        ("L'Isle", "--where name=L'Isle"),
        ("'t_Diep", "--where name='t_Diep"),
        (r"C:\new\rivers", r"--where name=C:\new\rivers"),
        (r"O'Neill's \ Creek", r"""--where "name=O'Neill's \ Creek" --smooth"""),
        ("Old Rhine", "--where 'name=Old Rhine'"),
        ("L'Eau d'Heure", "--where name='L'Eau d'Heure'"),
    ],
)
def test_further_options_keep_their_characters(profile, tmp_path, name, extra):
    water = write(tmp_path / "water.geojson", ("other", BRAID), (name, "POLYGON ((0 0,900 0,900 70,0 70,0 0))"))
    profile.run("centerline", INPUT=water, EXTRA=extra, OUTPUT=tmp_path / "out.gpkg").check_returncode()
    assert [fields["max_width"] for fields, _ in read(tmp_path / "out.gpkg")[0]] == pytest.approx([70], rel=0.01)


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


def test_classes_and_labels(profile, tmp_path):
    pixels = np.zeros((40, 120), np.uint8)
    pixels[5:15, 5:115], pixels[15:21, 5:115], pixels[21:25, 5:115] = 1, 2, 3
    path = write_mask(tmp_path / "mask.tif", pixels)
    refusal = profile.run("centerline", MASK=path, OUTPUT=tmp_path / "out.gpkg")
    assert refusal.returncode != 0
    assert "“Values of the mask that are water”" in refusal.stdout + refusal.stderr
    assert_same(profile, tmp_path, "sections", {"MASK": path, "WATER": "1, 2"}, [path, "--water=1,2"])
    profile.run("centerline", MASK=path, LABELS=True, OUTPUT=tmp_path / "labels.gpkg").check_returncode()
    found = [(fields["label"], round(fields["median_width"])) for fields, _ in read(tmp_path / "labels.gpkg")[0]]
    assert found == [(1, 100), (2, 60), (3, 40)]
