"""Arrays with classes, labels and no-data."""

import pickle

import geopandas
import numpy as np
import pytest
import shapely

import geoleash


def river(value=1, dtype="u1"):
    """It is 10 pixels wide, and crosses the image."""
    pixels = np.zeros((60, 100), dtype)
    pixels[25:35] = value
    return pixels


def test_several_values_need_a_word_on_which_are_water():
    pixels = river()
    pixels[:5] = 253
    with pytest.raises(
        ValueError, match=r"0 \(4500 pixels\), 1 \(1000 pixels\), 253 \(500 pixels\).*water.*labels=True"
    ):
        geoleash.from_mask(pixels)
    areas = [[body.area for body in geoleash.from_mask(pixels, water=water)] for water in (1, [1, 253], 0, 7)]
    assert areas == [[1000], [500, 1000], [2000, 2500], []]
    for wrong in ({"water": []}, {"water": np.nan}, {"water": 1, "threshold": 0}, {"water": 1, "labels": True}):
        with pytest.raises(ValueError, match="water"):
            geoleash.from_mask(pixels, **wrong)


@pytest.mark.parametrize("dtype", ["f2", "f4", "f8"])
def test_a_value_is_compared_as_numpy_does(dtype):
    pixels = np.maximum(river(0.7, dtype), np.array(0.1, dtype))
    for rule in ({"threshold": 0.1}, {"water": 0.7}):
        assert [body.area for body in geoleash.from_mask(pixels, **rule)] == [1000]
    assert len(geoleash.from_mask(pixels, threshold=1e300)) == 0


@pytest.mark.parametrize(
    "gdal",
    [(500000, 10, 0, 5000000, 0, -10), (8.4, 1e-4, 0, 49, 0, -1e-4), (0, 1, 0, 60, 0, -1), (7e5, 8, 6, 4e6, 6, -8)],
)
def test_a_transform_in_the_order_of_gdal_is_refused(gdal):
    with pytest.raises(ValueError, match="GDAL's order"):
        geoleash.from_mask(river(), gdal)
    c, a, b, f, d, e = gdal
    (body,) = geoleash.from_mask(river(), (a, b, c, d, e, f))
    assert body.centroid.coords[0] == pytest.approx((50 * a + 30 * b + c, 50 * d + 30 * e + f))


def test_labels_that_touch_have_their_own_results():
    pixels = np.zeros((40, 60), "i4")
    pixels[5:15, 10:50], pixels[15:21, 10:50] = 70000, 3
    found = geoleash.centerline(geoleash.from_mask(pixels, labels=True))
    assert found["label"].tolist() == [3, 70000]
    assert found["median_width"].tolist() == pytest.approx([6, 10], abs=0.01)
    pixels[15:21, 30] = 0
    with pytest.warns(geoleash.ShapeWarning, match="2 pieces of label 3"):
        assert geoleash.from_mask(pixels, labels=True)["label"].tolist() == [3, 3, 70000]
    assert geoleash.from_mask(pixels, labels=True, gap=2)["label"].tolist() == [3, 70000]
    with pytest.raises(ValueError, match="whole number"):
        geoleash.from_mask(pixels / 7, labels=True)


def clouded(pixels):
    """With no-data over the northern half of the river, from column 40 to 60."""
    rows, columns = np.indices(pixels.shape)
    return np.ma.masked_where((abs(columns - 49.5) < 10) & (abs(rows - 19.5) < 10), pixels)


def test_a_shore_along_no_data_is_no_bank():
    bodies = geoleash.from_mask(clouded(river()))
    pair = pickle.loads(pickle.dumps(geoleash.Pair(bodies)))
    frame = geoleash.centerline(geopandas.GeoSeries(bodies, crs=32632), dissolve=True).iloc[0]
    for line in (geoleash.centerline(bodies[0]), geoleash.centerline(bodies, gap=1)[0], pair.centerline(), frame):
        assert [line.min_width, line.mean_width, line.max_width] == pytest.approx([10, 10, 10], rel=0.01)
    found = geoleash.sections(bodies[0], at=[(0, 30), (20, 30), (50, 32)])
    assert found.flag.tolist() == [None, None, "nodata"]
    assert geoleash.centerline(shapely.box(0, 0, 100, 10)).mean_width == 10


def test_a_width_may_be_unknown_but_not_where_no_data_is_the_only_land():
    (body,) = geoleash.from_mask(np.ma.masked_equal(river(), 0))
    assert geoleash.centerline(body).mean_width == pytest.approx(10)
    (body,) = geoleash.from_mask(river()[25:])
    with pytest.warns(geoleash.ShapeWarning, match="the width is unknown"):
        assert np.isnan(geoleash.centerline(body).mean_width)


@pytest.mark.filterwarnings("ignore::geoleash.ShapeWarning")
def test_change_leaves_out_what_a_mask_does_not_show():
    wider = river()
    wider[23:37] = 1
    old, new = geoleash.from_mask(river()), geoleash.from_mask(clouded(wider))
    assert geoleash.change(old, new).shift == pytest.approx(2)
    assert geoleash.change(old, new, as_="areas").area.sum() == pytest.approx(360, abs=0.5)
