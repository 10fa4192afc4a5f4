"""`geoleash.change`."""

import datetime
import json
import pickle
import signal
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
@pytest.mark.parametrize("rows", ["paths", "points", "areas", "dates"])
def test_a_frame_gives_what_the_command_writes(rows):
    call = ["change", SHORE, "--date", "date", "--land", "498000,6003000", "--count", "40", "--as", rows, "--quiet"]
    written = json.loads(subprocess.check_output([sys.executable, "-m", "geoleash", *call, "--format=geojson"]))[
        "features"
    ]
    result = geoleash.change(gpd.read_file(SHORE), date="date", land=LAND, count=40, as_=rows)
    if rows == "dates":
        assert type(result) is pd.DataFrame
        assert result.to_dict("records") == [own["properties"] for own in written]
        return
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


def test_plain_frames_are_read_by_their_column_names():
    old, new = (pd.DataFrame({"lat": [60, 60.01], "lon": [lon, lon]}) for lon in (10, 10.0002))
    assert abs(geoleash.change(old, new, count=2, crs=4326).shift) == pytest.approx([11.16] * 2, abs=0.005)
    both = pd.concat([old.assign(year=2000, tide=0.5), new.assign(year=2010, tide=1.5)])
    points = geoleash.change(both, date="year", count=2, land=(9, 60), as_="points")
    assert points.position == pytest.approx([0, 11.16] * 2, abs=0.005)
    assert (points.tide.tolist(), points.unit) == ([0.5, 1.5] * 2, "m")


def test_points_in_their_order_are_lines():
    times = pd.to_datetime(["2017-01-01 10:30", "2018-01-01 10:30", "2019-01-01 10:30"], utc=True)
    shores = [shapely.MultiPoint([(x, 3 * k) for x in range(0, 101, 10)]) for k in range(3)]
    frame = gpd.GeoDataFrame({"date": times}, geometry=shores)
    for given in (frame, frame.explode(ignore_index=True)):
        paths = geoleash.change(given, date="date", count=2)
        assert (list(paths.trend), paths["from"][0]) == (pytest.approx([3, 3]), "2017-01-01T10:30:00Z")


def test_given_stations_and_uncertainties():
    shore = gpd.GeoDataFrame({"year": [2000, 2010, 2020], "error": [10, 5, 5]}, geometry=LINES, crs=32631)
    lines = [shapely.LineString([(x, -20), (x, 80)]) for x in (500, 40)]
    transects = gpd.GeoDataFrame({"name": ["far", "near"], "line": [7, 8]}, geometry=lines, crs=32631).to_crs(4326)
    with pytest.warns(geoleash.ShapeWarning, match=r"transects was converted|no path") as caught:
        [path] = geoleash.change(shore, date="year", transects=transects, uncertainty="error").to_dict("records")
    assert str(caught[-1].message).endswith("0 (far)")
    assert (path["index"], path["name"], path["line"], path["source_line"]) == (1, "near", 0, 8)
    assert (path["trend"], path["weighted_trend"]) == pytest.approx((1.5, 5 / 3))
    at = pd.DataFrame({"x": [70, 20], "y": [0, 0], "name": ["pier", "dune"]})
    paths = geoleash.change(shore, date="year", at=at, uncertainty=2)
    assert (list(paths.station), list(paths.name)) == (pytest.approx([70, 20]), ["pier", "dune"])
    assert list(paths.weighted_trend) == pytest.approx([1.5, 1.5])
    assert geoleash.change(*LINES[:2], transects=[(40, -20), (40, 80)]).shift == pytest.approx([10])
    with pytest.raises(geoleash.InvalidShapeError, match="row 1: the uncertainty is missing"):
        geoleash.change(shore.assign(error=[1, np.nan, 1]), date="year", uncertainty="error")


def test_outliers_can_be_kept():
    lines, years = [[(0, y), (900, y)] for y in (0, 1, 2, 3, 4, 5, 6, 7, 118, 9, 10)], range(2000, 2011)
    with pytest.warns(geoleash.ShapeWarning, match="keep_outliers=True"):
        assert geoleash.change(lines, dates=years, count=2).trend == pytest.approx([1, 1])
    assert geoleash.change(lines, dates=years, count=2, keep_outliers=True).trend == pytest.approx([4, 4])
    dates = geoleash.change(lines, dates=years, count=2, keep_outliers=True, as_="dates")
    assert (len(dates), dates.position[8], dates.__geo_interface__["features"][0]["geometry"]) == (11, 118, None)


def test_a_site_that_fails_does_not_stop_the_others():
    lines = [shapely.LineString([(0, y), (100, y)]) for y in (0, -10, 500, 9000, 9020)]
    frame = gpd.GeoDataFrame({"beach": [1, 1, 2, 3, 3], "year": [2000, 2010, 2000, 2000, 2010]}, geometry=lines)
    with pytest.warns(geoleash.InvalidShapeWarning, match='beach "2": all lines have the date 2000'):
        paths = geoleash.change(frame, date="year", by="beach", land=[(50, -90), (50, 9090)], count=2)
    assert (list(paths.beach), list(paths.rate)) == ([1, 1, 3, 3], [-1, -1, -2, -2])
    with pytest.raises(geoleash.InvalidShapeError, match="all lines have the date"):
        geoleash.change(frame[frame.year == 2000], date="year", by="beach")
    table = pd.DataFrame(frame[frame.beach != 2].get_coordinates().join(frame[["beach", "year"]]))
    stored = pickle.loads(pickle.dumps(geoleash.change(table, date="year", by="beach", count=2)))
    assert (stored.beach.tolist(), stored._repr_svg_()) == ([1, 1, 3, 3], None)


@pytest.mark.skipif(sys.platform == "win32", reason="it needs an alarm")
def test_an_interrupt_ends_a_long_run():
    before = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        signal.setitimer(signal.ITIMER_REAL, 0.2)
        with pytest.raises(KeyboardInterrupt):
            geoleash.change(OLD, NEW, count=10_000_000)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)
    assert len(geoleash.change(OLD, NEW, count=3)) == 3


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
