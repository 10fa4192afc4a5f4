"""Shortest paths by water."""

import io
import pickle
import subprocess
import sys

import geopandas
import numpy as np
import pandas as pd
import pytest
import shapely

import geoleash
from geoleash import InvalidShapeError, ShapeWarning
from shapes import ROOT

#: The way from the first site to the second is 30 + 40 + 30 long.
LAKE = shapely.box(0, 0, 100, 100) - shapely.box(30, 10, 70, 90)
SITES = [(12, 34), (88, 34), (12, 74)]
PONDS = [shapely.box(0, 0, 100, 100), shapely.box(100, 0, 200, 100)]


def test_arrays_give_fields_lines_and_a_picture() -> None:
    found = geoleash.paths(LAKE, SITES)
    assert (found["from"].tolist(), found.to.tolist(), found.length[:2].tolist()) == ([0, 0, 1], [1, 2, 2], [100, 40])
    assert found.geometry[0] == shapely.LineString([(12, 34), (30, 10), (70, 10), (88, 34)])
    again = pickle.loads(pickle.dumps(found))
    assert again.__geo_interface__ == found.__geo_interface__
    assert "3 points · 3 paths" in again._repr_svg_()
    assert again.unit == "input"
    assert geoleash.paths(LAKE, SITES, SITES[:1], as_="matrix").tolist() == [[0], [100], [40]]
    assert geoleash.paths(LAKE, shapely.MultiPoint(SITES), nearest=True, as_="pairs").to.tolist() == [2, 0, 0]


def test_a_frame_equals_the_command() -> None:
    files = [ROOT / "fixtures/sites" / name for name in ("lake.geojson", "sites.csv")]
    with pytest.warns(ShapeWarning) as caught:
        matrix = geoleash.paths(geopandas.read_file(files[0]), pd.read_csv(files[1]), as_="matrix", name="name")
    assert any("Jetty" in str(warning.message) and " m ashore" in str(warning.message) for warning in caught)
    text = subprocess.check_output([sys.executable, "-m", "geoleash", "paths", *files, "--as=matrix", "-q"], text=True)
    expected = pd.read_csv(io.StringIO(text), index_col="from", dtype=object)
    assert list(matrix.index) == list(matrix.columns) == list(expected.index)
    assert matrix.to_numpy().tolist() == expected.to_numpy(float).tolist()


def test_attributes_keep_their_types_and_points_their_system() -> None:
    water = geopandas.GeoDataFrame({"river": ["a", "b"]}, geometry=PONDS, crs=32632).translate(500_000, 0)
    places = shapely.points([(500_050, 50), (500_150, 50), (500_020, 10)])
    seen = pd.to_datetime(["2020-05-01", "2020-05-02", "2020-05-03"])
    fish = geopandas.GeoDataFrame({"seen": seen, "tag": [7, 8, 9]}, geometry=places, crs=32632, index=list("xyz"))
    with pytest.warns(ShapeWarning) as caught:
        found = geoleash.paths(water, fish.to_crs(4326), nearest=True)
    assert any("no way by water leads from 1 point" in str(warning.message) for warning in caught)
    assert found.crs == water.crs
    assert found["length"].tolist() == pytest.approx([50, np.nan, 50], nan_ok=True)
    assert (found.to.tolist(), found.from_tag.tolist()) == ([2, pd.NA, 0], [7, 8, 9])
    assert found.to_seen.tolist() == [seen[2], pd.NaT, seen[0]]
    assert found.geometry.isna().tolist() == [False, True, False]
    assert geoleash.paths(water, fish, as_="matrix", dissolve=True).loc["x", "y"] == 100


def test_only_polygons_that_agree_are_joined() -> None:
    water, sites = geopandas.GeoDataFrame({"river": ["a", "b"]}, geometry=PONDS), [(50, 50), (150, 50)]
    with pytest.warns(ShapeWarning, match="no way by water joins 1 pair.*dissolve"):
        assert geoleash.paths(water, sites, dissolve="river")["length"].isna().all()
    assert geoleash.paths(water.assign(river="a"), sites, dissolve="river")["length"].tolist() == [100]
    assert geoleash.paths(shapely.MultiPolygon(PONDS), sites, gap=1).length.tolist() == [100]


def test_a_missing_point_keeps_its_place() -> None:
    with pytest.warns(ShapeWarning, match="points: point 1 has no coordinates"):
        matrix = geoleash.paths(LAKE, [shapely.Point(SITES[0]), None, shapely.Point(SITES[1])], as_="matrix")
    np.testing.assert_array_equal(matrix, [[0, np.nan, 100], [np.nan, 0, np.nan], [100, np.nan, 0]])


def test_features_bring_their_properties() -> None:
    features = [
        {"type": "Feature", "properties": {"tag": tag}, "geometry": shapely.Point(site).__geo_interface__}
        for tag, site in zip("ab", SITES, strict=False)
    ]
    found = geoleash.paths(LAKE, {"type": "FeatureCollection", "features": features}, planar=True)
    assert (found.from_tag.tolist(), found.to_geodataframe().to_tag.tolist()) == (["a"], ["b"])


def test_no_data_within_a_mask_is_no_island() -> None:
    mask = np.pad(np.ones((20, 40)), 5)
    mask[10:20, 20:25] = np.nan
    assert geoleash.paths(geoleash.from_mask(mask), [(10, 15), (40, 15)]).length.tolist() == [30]


@pytest.mark.parametrize(
    ("water", "points", "options", "error", "text"),
    [
        (LAKE, SITES[:1], {}, InvalidShapeError, "only one point"),
        (LAKE, [], {}, InvalidShapeError, "there is no point"),
        ([], SITES, {}, InvalidShapeError, "no polygon"),
        (shapely.LineString(SITES), SITES, {}, InvalidShapeError, "as a polygon"),
        (shapely.Polygon([(0, 0), (99, 99), (99, 0), (0, 99)]), SITES, {}, InvalidShapeError, "crosses itself"),
        (LAKE, [(900, 0), (990, 0)], {}, InvalidShapeError, "is 800 from the water"),
        (LAKE, [(1, 1), (np.inf, 0)], {}, InvalidShapeError, "point 1 .* out of range"),
        (LAKE, SITES, {"nearest": True, "as_": "matrix"}, ValueError, "nearest"),
        (LAKE, SITES, {"tolerance": -1}, ValueError, "tolerance"),
        (LAKE, SITES, {"name": "tag"}, ValueError, "not a column of points"),
    ],
)
def test_refusals(water: object, points: object, options: dict[str, object], error: type[Exception], text: str) -> None:
    with pytest.raises(error, match=text):
        geoleash.paths(water, points, **options)
