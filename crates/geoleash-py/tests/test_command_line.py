"""Python gives the command line's numbers, to the bit."""

import json
import subprocess
import sysconfig
from pathlib import Path

import geopandas
import pandas as pd
import pytest
import shapely

import geoleash
from geoleash import _native
from shapes import CROSSING, FIXTURES, LEFT, RIGHT

PAIRS = sorted(FIXTURES.glob("pairs/*.json"))
LAKES = sorted(FIXTURES.glob("lakes/*.geojson"))
EXPECTED = json.loads((FIXTURES / "expected.json").read_text())
LINES = [
    ("match", {}),
    ("sections", {}),
    ("sections", {"count": 9}),
    ("sections", {"count": 5, "along": "banks"}),
    ("centerline", {}),
    ("morph", {}),
    ("morph", {"frames": 4}),
]

pytestmark = pytest.mark.filterwarnings("ignore::geoleash.ShapeWarning")


@pytest.fixture
def command(tmp_path):
    def run(name, path, *flags, **options):
        for key, value in options.items():
            text = ",".join(map(str, value)) if isinstance(value, tuple) else value
            flags += (f"--{key}" if value is True else f"--{key}={text}",)
        assert _native.run(["geoleash", name, str(path), "-q", "-o", str(tmp_path / "out.json"), *flags]) == 0
        return json.loads((tmp_path / "out.json").read_text())

    return run


def plain(value):
    return json.loads(json.dumps(value))


def write(path, value):
    path.write_text(json.dumps(value))
    return path


def assert_same_match(walk, report):
    own = {name: getattr(walk, name) for name in ("distance", "unit", "method", "a_reversed", "b_reversed")}
    own |= {"a": list(walk.a.coords), "b": list(walk.b.coords), "matching": walk.matching.tolist()}
    own["bottleneck"] = dict(zip("ab", walk.bottleneck.tolist(), strict=True))
    assert plain(own) == {name: report[name] for name in own}
    assert (walk.epsilon, walk.lower_bound, walk.stats) == tuple(map(report.get, ("epsilon", "lower_bound", "stats")))


def test_the_fixtures_are_there():
    assert [path.stem for path in PAIRS] == sorted(EXPECTED)
    assert LAKES


@pytest.mark.parametrize("path", PAIRS, ids=lambda path: path.stem)
def test_pairs(command, path):
    curves = json.loads(path.read_text())
    distance = geoleash.distance(**curves)
    assert distance == command("distance", path)["distance"] == pytest.approx(EXPECTED[path.stem]["distance"], rel=1e-9)
    assert geoleash.hausdorff(**curves) == command("hausdorff", path)["distance"]
    for delta, answer in ((distance, "yes"), (distance * 0.999, "no")):
        assert command("decide", path, delta=delta)["answer"] == answer
        assert geoleash.decide(**curves, delta=delta) == (answer == "yes")
    for options in ({}, {"reverse": True}, {"method": "quadratic"}, {"method": "approx", "epsilon": 0.3}):
        assert_same_match(geoleash.match(**curves, **options), command("match", path, **options))
    for name, options in LINES:
        found = getattr(geoleash, name)(**curves, **options).__geo_interface__
        assert plain(found["features"]) == command(name, path, format="geojson", **options)["features"]


@pytest.mark.parametrize("path", LAKES, ids=lambda path: path.stem)
@pytest.mark.parametrize("system", [None, "EPSG:3857", "EPSG:6933", "ESRI:54009"])
def test_lakes(command, path, system, tmp_path):
    lake = geopandas.read_file(path)
    if system:
        lake, path = lake.to_crs(system), tmp_path / "lake.gpkg"
        lake.to_file(path)
    assert_same_match(geoleash.Pair(lake).match(), command("match", path))
    assert geoleash.distance(lake, planar=True)["distance"].item() == command("distance", path, planar=True)["distance"]
    for name, options in [*LINES, ("sections", {"spacing": 25_000})]:
        features = command(name, path, format="geojson", **options)["features"]
        found = getattr(geoleash, name)(lake, **options)[[*features[0]["properties"], "geometry"]]
        assert plain(found.to_geo_dict(drop_id=True))["features"] == features


def test_a_file_of_many_shapes(tmp_path):
    lakes = pd.concat(map(geopandas.read_file, LAKES), ignore_index=True)
    lakes.loc[1, "geometry"] = shapely.MultiPolygon(list(lakes.geometry[:3]))
    lakes.to_file(tmp_path / "lakes.gpkg")
    assert _native.run(["geoleash", "distance", str(tmp_path / "lakes.gpkg"), "-o", str(tmp_path / "out.csv")]) == 0
    expected = pd.read_csv(
        tmp_path / "out.csv", converters=dict.fromkeys(["distance", "ax", "ay", "bx", "by"], float)
    ).drop(columns="id", errors="ignore")
    found = geoleash.distance(lakes).reset_index(names="feature")
    assert found[expected.columns].to_dict("list") == expected.to_dict("list")


@pytest.mark.parametrize(
    ("a", "options"),
    [
        ([(-30, 1), *LEFT], {"trim": True}),
        ([(0, 1), (4, 1), (4, 5), (4, 1), (10, 1)], {"repair": True}),
        ([(0, 1), (5, 3), (10, 1)], {"method": "convex"}),
        (LEFT, {"crs": 4326}),
        (LEFT, {"crs": "+proj=utm +zone=32 +datum=WGS84 +units=ft"}),
    ],
)
def test_options(command, tmp_path, a, options):
    path = write(tmp_path / "pair.json", {"a": a, "b": RIGHT})
    assert_same_match(geoleash.match(a, RIGHT, **options), command("match", path, **options))


def test_ends_points_and_an_enclosing_polygon(command, tmp_path):
    polygon = shapely.Polygon(LEFT + RIGHT[::-1])
    (ring := tmp_path / "ring.wkt").write_text(polygon.wkt)
    cut = {"start": (5, 3), "end": (10, 0.25)}
    assert_same_match(geoleash.match(polygon, **cut), command("match", ring, **cut))

    curves = {"a": LEFT[1:], "b": [(0, 0.01), (3, 0)]}
    walk = geoleash.match(**curves, within=polygon, tolerance=0.1)
    assert_same_match(walk, command("match", write(tmp_path / "pair.json", curves), within=ring, tolerance=0.1))

    gauges = shapely.MultiPoint([(7, 0.5), (20, 20), (5, 2)])
    (points := tmp_path / "points.wkt").write_text(gauges.wkt)
    found = geoleash.sections(polygon, at=gauges).__geo_interface__
    assert plain(found["features"]) == command("sections", ring, at=points)["features"]


@pytest.mark.parametrize(
    ("arguments", "a", "status", "output"),
    [
        (["distance", "-"], LEFT, 0, "3.0\n"),
        (["distance", "-"], CROSSING, 1, ""),
        (["distance"], LEFT, 2, ""),
        (["--version"], LEFT, 0, f"geoleash {geoleash.__version__}\n"),
    ],
)
def test_the_installed_command(arguments, a, status, output):
    script, text = Path(sysconfig.get_path("scripts"), "geoleash"), json.dumps({"a": a, "b": RIGHT})
    done = subprocess.run([script, *arguments], input=text, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stdout, done.stderr.startswith("error: ")) == (status, output, status != 0)
