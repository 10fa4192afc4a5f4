"""`geoleash.change`."""

import datetime
import json
import pickle
import subprocess
import sys

import numpy as np
import pytest
import shapely

import geoleash
from shapes import ROOT

gpd = pytest.importorskip("geopandas")
pd = pytest.importorskip("pandas")

SHORE = ROOT / "fixtures/shore/shorelines.geojson"
LAND = (498_000, 6_003_000)
LINES = [shapely.LineString([(0, y), (100, y)]) for y in (0, 10, 30)]
OLD, NEW = [(0, 0), (80, 0)], [(0, 0), (20, 5), (60, -5), (80, 0)]


def test_two_curves_give_arrays():
    areas = geoleash.change(OLD, NEW, as_="areas")
    assert (areas.area.tolist(), areas["distance"].tolist(), areas.flag.tolist()) == ([100, -100], [5, 5], [None, None])
    assert shapely.area(areas.geometry).tolist() == [100, 100]
    assert (len(areas), areas.unit, areas.unmeasured) == (2, "input", {"old": 0, "new": 0})
    assert areas.__geo_interface__["features"][0]["properties"] == {
        "area": 100,
        "distance": 5,
        "flag": None,
        "unit": "input",
    }
    assert pickle.loads(pickle.dumps(areas)).area.tolist() == [100, -100]
    assert "<svg" in areas._repr_svg_()
    assert not hasattr(areas, "rate")


@pytest.mark.parametrize(
    "dates",
    [
        [2000, 2010, 2020],
        np.array([2000.0, 2010.0, 2020.0]),
        ["2000-01-01", "2010-01-01", "2020-01-01"],
        [datetime.date(year, 1, 1) for year in (2000, 2010, 2020)],
        np.array(["2000", "2010", "2020"], "datetime64[ns]"),
        pd.to_datetime(["2000", "2010", "2020"], utc=True),
    ],
)
def test_every_kind_of_date(dates):
    frame = gpd.GeoDataFrame({"when": dates}, geometry=LINES)
    for result in (
        geoleash.change(*LINES, dates=dates, count=2),
        geoleash.change(LINES, dates=dates, count=2),
        geoleash.change(frame, date="when", count=2, reference=dates[1]),
    ):
        assert list(result["trend"]) == pytest.approx([1.5, 1.5])
        assert list(result["dates"]) == [3, 3]


@pytest.mark.filterwarnings("ignore::geoleash.ShapeWarning")
@pytest.mark.parametrize("rows", ["paths", "points", "areas"])
def test_a_frame_gives_what_the_command_writes(rows):
    call = ["change", SHORE, "--date", "date", "--land", "498000,6003000", "--count", "40", "--as", rows, "--quiet"]
    written = json.loads(subprocess.check_output([sys.executable, "-m", "geoleash", *call]))["features"]
    result = geoleash.change(gpd.read_file(SHORE), date="date", land=LAND, count=40, as_=rows)
    assert result.crs.to_epsg() == 32632
    features = json.loads(result.to_json(drop_id=True))["features"]
    assert [(own["properties"], own["geometry"]) for own in features] == [
        (own["properties"], own["geometry"]) for own in written
    ]


def test_frames_are_brought_into_one_system_and_what_is_left_out_is_told():
    shore = gpd.read_file(SHORE)
    old, new = shore[shore.date < "1980"], shore[shore.date > "2020"]
    with pytest.warns(geoleash.ShapeWarning, match="is unmeasured"):
        plain = geoleash.change(old, new, land=LAND, count=20)
    land = gpd.GeoSeries([shapely.Point(LAND)], crs=shore.crs)
    with pytest.warns(geoleash.ShapeWarning) as caught:
        degrees = geoleash.change(old.to_crs(4326), new, land=land, count=20)
    assert any("new was converted" in str(warning.message) for warning in caught)
    assert degrees.crs.to_epsg() == 4326
    assert degrees["shift"].to_numpy() == pytest.approx(plain["shift"].to_numpy(), rel=0.01, abs=0.05)
    # The new line has 14 more edges of about 30 m.
    assert plain.attrs["unmeasured"] == {"old": 0, "new": pytest.approx(420, rel=0.05)}


def test_polygons_grow_outward():
    grown = geoleash.change(shapely.box(0, 0, 10, 10), shapely.box(-1, -1, 11, 11), as_="areas")
    assert grown.area == pytest.approx([44])
    assert len(grown.geometry[0].interiors) == 1


@pytest.mark.parametrize(
    ("surveys", "options", "error", "words"),
    [
        (LINES, {}, ValueError, "or list the dates with dates"),
        ([], {}, ValueError, "not 0"),
        (LINES, {"dates": [1, 2]}, ValueError, "one date for each survey"),
        (LINES, {"dates": "when"}, TypeError, "use date"),
        (LINES, {"date": "when"}, TypeError, "GeoDataFrame"),
        (LINES, {"dates": [2000, None, 2002]}, geoleash.InvalidShapeError, "survey 1: the date is missing"),
        (LINES[:2], {"dates": ["1/2/2000", "1/3/2000"]}, geoleash.InvalidShapeError, 'date_format="dmy"'),
        (LINES[:2], {"as_": "lines"}, ValueError, "as_ must be one of"),
        (LINES[:2], {"land": [(0, 1), (2, 3)]}, ValueError, "one point"),
        (LINES[:2], {"spacing": 1, "count": 2}, ValueError, "only one of"),
        ([OLD, shapely.Point(0, 0)], {}, geoleash.InvalidShapeError, "new: there is no line"),
        ([OLD, [(0, 1), (np.nan, 1)]], {}, geoleash.InvalidShapeError, "new: a coordinate"),
        ([OLD, [(900, 0), (990, 0)]], {}, geoleash.InvalidShapeError, "no other survey runs alongside old"),
    ],
)
def test_refusals(surveys, options, error, words):
    with pytest.raises(error, match=words):
        geoleash.change(*surveys, **options)
