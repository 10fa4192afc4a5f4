"""Frames of dask-geopandas give the rows of a plain run."""

import os
import pickle
import time

import dask_geopandas
import geopandas
import pandas as pd
import pytest
import shapely
from distributed import Client, LocalCluster
from geopandas.testing import assert_geodataframe_equal

import geoleash
from shapes import BOWTIE, LEFT, RIGHT, pond

INVALID = 37


@pytest.fixture
def ponds():
    shapes = [pond(seed) for seed in range(120)]
    shapes[INVALID], shapes[80] = BOWTIE, shapely.MultiPolygon([pond(200), pond(201)])
    columns = {"name": pd.array([f"pond {i}" for i in range(120)], "string"), "limit": range(60, 180)}
    return geopandas.GeoDataFrame(columns, geometry=shapes, crs=32632).rename_axis("key")


def assert_same_rows(found, expected):
    assert_geodataframe_equal(found, expected)
    assert found.geometry.to_wkb().equals(expected.geometry.to_wkb())
    assert found.to_wkb().equals(expected.to_wkb())


def wait_until(condition):
    deadline = time.monotonic() + 300
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def cluster():
    return LocalCluster(n_workers=2, threads_per_worker=1, processes=True, host="127.0.0.1", dashboard_address=None)


def test_two_workers_of_which_one_is_restarted(ponds, tmp_path):
    def held(rows, partition_info=None):
        """Notes who computed these rows, and keeps the later partitions from being written until told to."""
        number = partition_info["number"]
        (tmp_path / f"computed.{number}.{os.getpid()}").touch()
        while number >= 2 and not (tmp_path / "go").exists():
            time.sleep(0.05)
        return rows

    def computed():
        return [tuple(map(int, path.name.split(".")[1:])) for path in tmp_path.glob("computed.*")]

    dask_geopandas.from_geopandas(ponds, npartitions=8).to_parquet(tmp_path / "ponds")
    with cluster() as local, Client(local) as client:
        before = client.run(os.getpid)
        lazy = dask_geopandas.read_parquet(tmp_path / "ponds")
        rows = geoleash.sections(lazy, count=5, on_invalid="ignore")
        rows = rows.map_partitions(held, meta=rows._meta)
        written = client.compute(rows.to_parquet(tmp_path / "sections", compute=False))

        # Each worker now holds a finished partition that is not on disk. That of one of them is lost.
        wait_until(lambda: {pid for number, pid in computed() if number >= 2} == set(before.values()))
        victim, victim_pid = min(before.items())
        (lost,) = (number for number, pid in computed() if number >= 2 and pid == victim_pid)
        client.restart_workers([victim], timeout=300)
        after = client.run(os.getpid)
        (tmp_path / "go").touch()
        written.result(timeout=300)

        assert len(after) == 2
        assert set(before.values()) - set(after.values()) == {victim_pid}
        assert [number for number, _ in computed()].count(lost) == 2

        with pytest.raises(geoleash.InvalidShapeError) as caught:
            geoleash.distance(lazy).compute()
        assert (caught.value.index, caught.value.place) == (INVALID, (2, 1))

    found = dask_geopandas.read_parquet(tmp_path / "sections").compute(scheduler="sync")
    assert_same_rows(found, geoleash.sections(ponds, count=5, on_invalid="ignore"))
    assert (len(found), found["error"].dropna().index.tolist()) == (120 * 5 + 1, [INVALID])


@pytest.mark.parametrize("name", ["distance", "decide", "hausdorff", "match", "sections", "centerline", "morph"])
def test_every_function(ponds, name):
    options = {"on_invalid": "ignore"} | ({"delta": "limit"} if name == "decide" else {})
    lazy = getattr(geoleash, name)(dask_geopandas.from_geopandas(ponds, npartitions=5), **options)
    assert isinstance(lazy, dask_geopandas.GeoDataFrame)
    expected = getattr(geoleash, name)(ponds, **options)
    assert_same_rows(pickle.loads(pickle.dumps(lazy)).compute(), expected)
    assert lazy["part"].sum().compute() == expected["part"].sum()


def test_lazy_series_and_empty_partitions(ponds):
    lazy = dask_geopandas.from_geopandas(ponds, npartitions=5)
    lazy, plain = lazy[lazy["limit"] > 150], ponds[ponds["limit"] > 150]
    found = geoleash.decide(lazy.geometry, delta=lazy["limit"] - 40).compute()
    assert_same_rows(found, geoleash.decide(plain.geometry, delta=plain["limit"] - 40))
    assert set(found["answer"]) == {True, False}


def test_two_banks():
    left, right = (geopandas.GeoSeries([shapely.LineString(curve)] * 6) for curve in (LEFT, RIGHT))
    lazy = dask_geopandas.from_geopandas(geopandas.GeoDataFrame({"geometry": left, "right": right}), npartitions=3)
    for b in ("right", lazy["right"], dask_geopandas.from_geopandas(right, npartitions=2), RIGHT, right[:1]):
        assert geoleash.distance(lazy, b)["distance"].compute().tolist() == [3] * 6
    with pytest.raises(ValueError, match="on Dask, b is"):
        geoleash.distance(lazy, right)
    backward = dask_geopandas.from_geopandas(right[::-1], npartitions=3, sort=False)
    with pytest.raises(ValueError, match="the index and the partitions of a"):
        geoleash.distance(lazy, backward).compute()
    with pytest.raises(ValueError, match="not a column"):
        geoleash.distance(lazy, "rigth")
