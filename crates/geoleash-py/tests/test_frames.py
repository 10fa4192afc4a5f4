"""GeoSeries and GeoDataFrames."""

import gc

import geopandas
import numpy as np
import pandas as pd
import pytest
import shapely
from geopandas import GeoDataFrame, GeoSeries

import geoleash
from shapes import BOWTIE, FIXTURES, LEFT, RIGHT, pond

FEET = 2263
ALL = {
    "distance": {},
    "decide": {"delta": 100},
    "hausdorff": {},
    "match": {},
    "sections": {"count": 3},
    "centerline": {},
    "morph": {"frames": 3},
}


def lines(curves, index=None, crs=32632):
    return GeoSeries([shapely.LineString(curve) for curve in curves], index=index, crs=crs)


@pytest.fixture
def ponds():
    shapes = [pond(1), BOWTIE, shapely.MultiPolygon([pond(2), pond(3)]), None, shapely.MultiPolygon([pond(4)])]
    index = pd.Index(["e", "d", "c", "b", "a"], name="key")
    return GeoDataFrame({"depth": range(5), "unit": "fathom"}, geometry=shapes, index=index, crs=FEET)


def test_a_row_for_each_polygon(ponds):
    before = ponds.copy()
    result = geoleash.distance(ponds, on_invalid="ignore")
    assert ponds.equals(before)
    assert (result.crs, result.index.name, "".join(result.index)) == (ponds.crs, "key", "edccba")
    assert (result["part"].tolist(), result["depth"].tolist()) == ([0, 0, 0, 1, 0, 0], [0, 1, 2, 2, 3, 4])
    assert set(result["source_unit"]) == {"fathom"}
    good = result[result["error"].isna()]
    feet = geoleash.distance([pond(seed) for seed in (1, 2, 3, 4)])
    assert good["distance"].tolist() == pytest.approx(feet * 1200 / 3937, rel=1e-12)
    assert (set(good["unit"]), good.geometry.iloc[2]) == ({"m"}, pond(3))
    assert result.loc[["d", "b"], "distance"].isna().all()
    assert "crosses itself at (2, 1)" in result.loc["d", "error"]
    assert result.loc["b", "error"] == "the geometry is missing"


def test_a_row_for_each_section(ponds):
    result = geoleash.sections(ponds, count=3, on_invalid="ignore")
    assert "".join(result.index) == "eeedccccccbaaa"
    assert result.loc["c", "index"].tolist() == [0, 1, 2, 0, 1, 2]
    alone = geoleash.sections(pond(4), count=3, crs=FEET)
    assert result.loc["a", "width"].tolist() == alone.width.tolist()
    assert result.geometry["a"].tolist() == alone.geometry.tolist()
    assert result.geometry.isna().tolist() == result["error"].notna().tolist()


@pytest.mark.parametrize("name", ALL)
def test_the_columns_do_not_depend_on_the_rows(ponds, name, tmp_path):
    whole, *others = (
        getattr(geoleash, name)(rows, on_invalid="ignore", **ALL[name]) for rows in (ponds, ponds[:0], ponds[1:2])
    )
    for other in others:
        assert (other.dtypes.to_dict(), other.crs) == (whole.dtypes.to_dict(), whole.crs)
    whole.to_file(tmp_path / "result.gpkg")
    assert len(geopandas.read_file(tmp_path / "result.gpkg")) == len(whole)


def test_an_error_names_the_label(ponds):
    with pytest.raises(geoleash.InvalidShapeError, match=r"^shape 'd': ") as caught:
        geoleash.centerline(ponds)
    assert (caught.value.index, caught.value.place) == ("d", (2, 1))


def test_two_levels_and_repeated_labels():
    index = pd.MultiIndex.from_tuples([("x", 1), ("x", 1), ("w", 2)])
    result = geoleash.hausdorff(lines([LEFT] * 3, index), lines([RIGHT] * 3, index))
    assert result.index.equals(index)
    assert result["distance"].tolist() == [3, 3, 3]


def test_two_frames_are_aligned_by_label():
    left, right = lines([LEFT, LEFT], ["p", "q"]), lines([[(0, -1), (10, -1)], RIGHT], ["q", "p"])
    assert geoleash.distance(left, right)["distance"].to_dict() == {"p": 3, "q": 4}
    assert geoleash.distance(left[:1], right)["distance"].to_dict() == {"p": 3, "q": 4}
    assert geoleash.distance(LEFT, right)["distance"].to_dict() == {"p": 3, "q": 4}
    with pytest.raises(ValueError, match="the index of b does not match"):
        geoleash.distance(left, right.reset_index(drop=True))


def test_columns_as_arguments():
    banks = GeoDataFrame({"left": lines([LEFT] * 2), "right": lines([RIGHT] * 2), "limit": [2, 3]}, geometry="left")
    assert geoleash.decide(banks, "right", delta="limit")["answer"].tolist() == [False, True]
    with pytest.raises(ValueError, match="b='rigth' is not a column"):
        geoleash.distance(banks, "rigth")


def test_ends_in_columns():
    boxes = GeoDataFrame({"first": [(0, 1), (5, 0)]}, geometry=[shapely.box(0, 0, 10, 2)] * 2)
    boxes["last"] = GeoSeries.from_xy([10, 5], [1, 2])
    assert geoleash.distance(boxes, start="first", end="last")["distance"].tolist() == [2, pytest.approx(29**0.5)]


def test_the_parts_of_a_row_share_its_arguments(ponds):
    result = geoleash.decide(ponds, delta=[1e9, 0, 0, 0, 1e9], on_invalid="ignore")
    assert result["answer"].tolist() == [True, pd.NA, False, False, pd.NA, True]


def test_coordinate_systems():
    left, right = lines([LEFT], crs=FEET), lines([RIGHT], crs=FEET)
    metres = pytest.approx(3 * 1200 / 3937)
    assert geoleash.distance(left, right)["distance"].item() == metres
    assert geoleash.distance(left.values, right.values).tolist() == [metres]
    planar = geoleash.distance(left, right, planar=True)
    assert (planar["distance"].item(), planar["unit"].item(), planar.crs) == (3, "input", left.crs)
    with pytest.warns(geoleash.ShapeWarning, match="b was converted from WGS 84"):
        assert geoleash.distance(left, right.to_crs(4326))["distance"].item() == metres
    with pytest.warns(geoleash.ShapeWarning, match="but is read as WGS 84 / UTM zone 32N"):
        assert geoleash.distance(left, right, crs=32632)["distance"].item() == 3
    unknown = lines([RIGHT], crs=None)
    with pytest.raises(ValueError, match="the coordinate system of b is not known"):
        geoleash.distance(left, unknown)
    assert geoleash.distance(left, unknown, crs=FEET)["distance"].item() == metres
    with pytest.warns(geoleash.ShapeWarning, match="b was converted from WGS 84"):
        result = geoleash.distance(lines([LEFT], crs=None), right.to_crs(4326), crs=FEET)
    assert (result["distance"].item(), result.crs) == (metres, left.crs)


def test_points_in_another_system():
    lake = geopandas.read_file(FIXTURES / "lakes/ladoga.geojson")
    gauges = GeoSeries.from_xy([31.5, 31.0], [60.6, 61.2], crs=4326)
    with pytest.warns(geoleash.ShapeWarning, match="at was converted"):
        converted = geoleash.Pair(lake).sections(at=gauges.to_crs(32636))
    assert converted.width == pytest.approx(geoleash.sections(lake, at=gauges)["width"].to_numpy())


def test_warnings_have_a_column():
    with pytest.warns(geoleash.ShapeWarning, match="^shape 20: "):
        result = geoleash.distance(lines([LEFT] * 2, [10, 20]), np.array([RIGHT, RIGHT[::-1]]))
    assert result["warning"].str.contains("b was reversed").tolist() == [pd.NA, True]


def test_a_pair_takes_all_rows_for_one_shape():
    assert geoleash.Pair(lines([LEFT, RIGHT])).distance() == 3
    pair = geoleash.Pair(lines([LEFT[:3], LEFT[2:]]), lines([RIGHT]))
    assert (pair.distance(), pair.unit) == (3, "m")
    with pytest.raises(geoleash.InvalidShapeError, match=r"geoleash\.Pair"):
        geoleash.distance(lines([LEFT, RIGHT]))


@pytest.mark.filterwarnings("ignore::geoleash.ShapeWarning")
@pytest.mark.parametrize("seed", range(5))
def test_a_mixed_frame_against_one_call_a_shape(seed):
    random = np.random.default_rng(seed)

    def polygon():
        shape = pond(random.integers(1000), random.integers(5, 30))
        x = shape.centroid.x
        return shapely.Polygon(shape.exterior, [shapely.box(x + i, 0, x + i + 0.5, 1).exterior for i in range(x > 5e5)])

    def row():
        """A geometry, and the shapes in it."""
        parts = [polygon() for _ in range(random.integers(1, 4))]
        nested = shapely.GeometryCollection([shapely.Point(), shapely.MultiPolygon(parts[1:]), parts[0]])
        whole = [
            parts[0],
            None,
            BOWTIE,
            shapely.MultiPolygon(),
            shapely.Point(1, 1),
            shapely.MultiLineString([LEFT, RIGHT]),
        ]
        choices = [(shapely.MultiPolygon(parts), parts), (nested, [*parts[1:], parts[0]]), *((g, [g]) for g in whole)]
        return choices[random.integers(len(choices))]

    rows = [row() for _ in range(40)]
    found = geoleash.distance(GeoSeries([geometry for geometry, _ in rows]), on_invalid="ignore")
    expected = [
        (label, part, geoleash.distance(shape, on_invalid="ignore"), bool(shapely.get_num_interior_rings(shape)))
        for label, (_, shapes) in enumerate(rows)
        for part, shape in enumerate(shapes)
    ]
    has_island = found["warning"].notna()
    np.testing.assert_equal(list(zip(found.index, found["part"], found["distance"], has_island, strict=True)), expected)


@pytest.mark.parametrize("threads", [1, 4])
def test_the_rows_of_many_shapes_come_in_order_and_can_be_changed(threads):
    widths = 1 + np.arange(600) % 7
    boxes = shapely.box(0, 0, 100, widths)
    boxes[300] = None
    frame = GeoDataFrame({"own": widths}, geometry=boxes)
    found = geoleash.sections(frame, count=3, threads=threads)
    assert found.index.tolist() == np.arange(600).repeat(np.where(shapely.is_missing(boxes), 1, 3)).tolist()
    answered = found.drop(index=300)
    assert answered["width"].tolist() == answered.length.tolist() == pytest.approx(answered["own"].tolist())
    found = geoleash.sections(frame.dropna(), count=3, threads=threads)
    found.loc[0, ["own", "width", "wet_parts"]] = 0
    assert (found.loc[0, "width"].sum(), found.loc[0, "wet_width"].sum(), frame["own"][0]) == (0, 3, 1)


@pytest.mark.parametrize("switch", [gc.disable, gc.enable])
def test_the_garbage_collector_is_left_as_it_was(switch):
    switch()
    try:
        geoleash.sections(GeoSeries([shapely.box(0, 0, 9, 1)]))
        geoleash.sections([shapely.box(0, 0, 9, 1)])
        assert gc.isenabled() == (switch is gc.enable)
    finally:
        gc.enable()
