"""Islands, branches, laps, masks and tables."""

import pickle

import dask_geopandas
import geopandas
import numpy as np
import pandas as pd
import pytest
import shapely

import geoleash
from shapes import LEFT, RIGHT

BASIN = shapely.box(0, 0, 2000, 100) | shapely.box(970, 0, 1030, 600)
ISLAND = shapely.box(0, 0, 1000, 100) - shapely.box(300, 20, 700, 80)


def test_a_network_as_lines_areas_links_and_nodes():
    lines, areas = (geoleash.channels(BASIN, as_=form) for form in ("lines", "areas"))
    links, nodes = (geoleash.channels(BASIN, as_=form, start=(0, 50)) for form in ("links", "nodes"))
    assert (lines.order.tolist(), lines.leaves.tolist(), lines.joins.tolist()) == ([0, 1], [None, 0], [None, None])
    assert shapely.union_all(areas.geometry).equals(BASIN)
    assert areas.area == pytest.approx(shapely.area(areas.geometry))
    assert (links.channel.tolist(), links.to_node[0]) == ([0, 0, 1], links.to_node[2])
    for result in (lines, areas, links, nodes):
        assert pickle.loads(pickle.dumps(result)).__geo_interface__ == result.__geo_interface__
        assert len(result.to_geodataframe()) == len(result)
    assert lines._repr_svg_().startswith("<svg")


def test_each_channel_is_a_result_of_its_own():
    assert geoleash.distance(BASIN, channels="main") == pytest.approx(100)
    assert geoleash.distance(BASIN, channels="all") == pytest.approx([100, 60])
    assert [len(each) for each in geoleash.decide([BASIN, ISLAND], delta=1, channels="all")] == [2, 2]
    for name in ("match", "sections", "centerline", "morph"):
        main, branch = getattr(geoleash, name)(BASIN, channels="all")
        assert (main.channel, branch.channel, branch.order) == (0, 1, 1)
        assert set(branch.to_geodataframe()["channel"]) == {1}
        assert branch.to_geodataframe().total_bounds[0] >= 970
        assert branch._repr_svg_() != main._repr_svg_()
    assert geoleash.Pair(BASIN, channels="main").sections(count=21).width == pytest.approx(100)
    with pytest.raises(ValueError, match="a pair is one channel"):
        geoleash.Pair(BASIN, channels="all")


@pytest.mark.parametrize(
    ("name", "options"), [("channels", {}), ("channels", {"as_": "areas"}), ("distance", {"channels": "all"})]
)
def test_channels_of_frames_and_on_dask(name, options):
    rivers = geopandas.GeoDataFrame(
        {"name": pd.array(["basin", "none", "island"], "string")}, geometry=[BASIN, None, ISLAND], crs=32632
    )
    found = getattr(geoleash, name)(rivers, **options)
    assert (found.index.tolist(), found["channel"].tolist()) == ([0, 0, 1, 2, 2], [0, 1, pd.NA, 0, 1])
    lazy = getattr(geoleash, name)(dask_geopandas.from_geopandas(rivers, npartitions=3), **options)
    pd.testing.assert_frame_equal(lazy.compute(), found, check_dtype=False)


def test_a_column_of_the_frame_gives_way_to_ours():
    found = geoleash.sections(
        geopandas.GeoDataFrame({"heading": ["mine"]}, geometry=[shapely.box(0, 0, 9, 2)]), count=2
    )
    assert (found["source_heading"].tolist(), found["heading"].tolist()) == (["mine"] * 2, [90, 90])


def test_caps_cells_and_smoothing():
    box = shapely.box(0, 0, 1000, 100)
    assert geoleash.sections(box, start=(0, 50), end=(1000, 50), caps=True).width[0] == 100
    cells = geoleash.Pair(LEFT, RIGHT).sections(count=6, as_="cells")
    assert cells.area == pytest.approx(shapely.area(cells.geometry))
    assert cells.area.sum() == pytest.approx(12)
    plain, smooth = (geoleash.centerline(LEFT, RIGHT, smooth=smooth).length for smooth in (False, True))
    assert 10 <= smooth < plain
    with pytest.raises(ValueError, match="smooth must be"):
        geoleash.centerline(box, smooth=0)


def test_a_lap_takes_a_start_alone():
    outer, inner = (shapely.Point(0, 0).buffer(radius).exterior for radius in (54, 46))
    line = geoleash.centerline(outer, inner, start=(0, 50)).geometry
    assert line.is_closed
    assert line.coords[0] == pytest.approx((0, 50), abs=0.1)
    assert geoleash.centerline(outer.coords[:-5], inner.coords[:-5], lap=True).geometry.is_closed
    assert not geoleash.centerline(outer, inner, open=True).geometry.is_closed


def test_a_pandas_frame_is_read_by_its_column_names():
    left, right = np.array([(8, 60.001), (8.01, 60.001)]), np.array([(8, 60), (8.01, 60)])
    expected = geoleash.distance(left, right, crs=4326)
    turned = [pd.DataFrame({"lat": bank[:, 1], "lon": bank[:, 0]}) for bank in (left, right)]
    assert geoleash.distance(*turned) == geoleash.distance(*turned, crs=4326) == expected
    assert geoleash.distance(*turned, planar=True) == pytest.approx(0.001)
    numbered = [pd.DataFrame(bank, columns=["x", "y"]).reset_index() for bank in (LEFT, RIGHT)]
    assert geoleash.distance(*numbered) == 3
    beside = pd.concat(
        [numbered[1][["x", "y"]].add_prefix("right_"), numbered[0][["x", "y"]].add_prefix("left_")], axis=1
    )
    assert geoleash.match(beside).a == shapely.LineString(LEFT)
    gauges = pd.DataFrame({"name": ["first"], "y": [0.5], "x": [7]})
    assert geoleash.sections(LEFT, RIGHT, at=gauges).geometry[0].distance(shapely.Point(7, 0.5)) < 1e-9
    with pytest.raises(ValueError, match="more than one line"):
        geoleash.distance(pd.DataFrame({"x": [0, 9, 0, 9], "y": [0, 0, 1, 1], "bank": [0, 0, 1, 1]}))


def test_a_mask_gives_its_bodies_of_water():
    rows, columns = np.mgrid[:200, :300]
    strip = abs(rows - 0.4 * columns - 30) < 6 * np.hypot(1, 0.4)
    (river,) = geoleash.from_mask(strip, transform=(30, 0, 5e5, 0, -30, 4e6))
    assert geoleash.centerline(river).mean_width == pytest.approx(360, rel=0.01)
    assert river.bounds[0] == 5e5
    gray = np.where(strip, 0.9, 0.1) + np.random.default_rng(0).random(strip.shape) / 20
    assert geoleash.from_mask(gray[None], threshold=0.5)[0] == geoleash.from_mask(strip)[0]
    assert len(geoleash.from_mask(np.ma.masked_where(columns == 150, strip))) == 2
    with pytest.raises(ValueError, match="threshold"):
        geoleash.from_mask(gray)
