"""Links that run downstream, their nodes, and open water."""

import geopandas
import networkx
import numpy as np
import pytest
import shapely

import geoleash

# A river with an island, whose arms are 100 and 50 wide, and a tributary below it.
RIVER = (shapely.box(0, 0, 9000, 200) | shapely.box(7970, 0, 8030, 900)) - shapely.box(1000, 100, 7000, 150)
# A trunk that forks, and meets the sea at y = 4,000.
ARMS = shapely.MultiLineString([[(0, 0), (0, 2000), (1500, 4100)], [(0, 2000), (-1500, 4100)]])
DELTA = ARMS.buffer(80, cap_style="flat") | shapely.box(-4000, 4000, 4000, 6000)


def test_links_and_nodes_make_a_graph_of_networkx():
    river = geopandas.GeoSeries([RIVER])

    links = geoleash.channels(river, as_="links", start=(0, 100))
    nodes = geoleash.channels(river, as_="nodes", start=(0, 100)).set_index("node")
    graph = networkx.from_pandas_edgelist(links, "from_node", "to_node", True, networkx.MultiDiGraph)
    networkx.set_node_attributes(graph, nodes.to_dict("index"))

    assert networkx.is_directed_acyclic_graph(graph)
    kinds = [graph.nodes[node]["kind"] for node in networkx.dag_longest_path(graph)]
    assert kinds == ["inlet", "junction", "junction", "junction", "outlet"]
    shares = sorted(share for *_, share in graph.edges(data="share"))
    assert shares == pytest.approx([0, 0.2, 0.8, 1, 1, 1], abs=0.02)
    for upper, lower, line in graph.edges(data="geometry"):
        assert [line.coords[0], line.coords[-1]] == [graph.nodes[end]["geometry"].coords[0] for end in (upper, lower)]


@pytest.mark.parametrize("form", ["links", "nodes"])
def test_an_assumed_flow_is_a_warning(form):
    with pytest.warns(geoleash.ShapeWarning, match=r"the flow was assumed .* give start=\("):
        geoleash.channels(RIVER, as_=form)


def assert_runs_to_the_sea(nodes):
    kinds, heights = np.array(nodes.kind), shapely.get_y(np.array(nodes.geometry))
    assert heights[kinds == "inlet"] == pytest.approx([0], abs=100)
    assert heights[kinds == "outlet"] == pytest.approx([4000, 4000], abs=200)


@pytest.mark.parametrize("sea", [(0, 5000), shapely.Point(0, 5000), [(-2000, 5000), (2000, 5000)]])
def test_the_flow_is_toward_the_sea(sea):
    assert_runs_to_the_sea(geoleash.channels(DELTA, as_="nodes", sea=sea))


def test_the_sea_of_a_frame_may_be_in_another_system():
    sea = geopandas.GeoSeries([shapely.Point(0, 5000)], crs=32632).to_crs(4326)
    with pytest.warns(geoleash.ShapeWarning, match="sea was converted"):
        nodes = geoleash.channels(geopandas.GeoSeries([DELTA], crs=32632), as_="nodes", sea=sea)
    assert_runs_to_the_sea(nodes)


def test_open_water_is_found_along_the_edge_of_an_image():
    mask = shapely.contains_xy(DELTA, *np.meshgrid(np.arange(-3990, 4000, 20), np.arange(10, 6000, 20)))
    (water,) = geoleash.from_mask(mask, transform=(20, 0, -4000, 0, 20, 0))
    assert_runs_to_the_sea(geoleash.channels(water, as_="nodes", image=shapely.box(-4000, 0, 4000, 6000)))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"sea": (0, np.nan)}, "a point of sea"),
        ({"sea": RIVER}, "sea must hold only points"),
        ({"sea": (0, 0), "within": RIVER}, "within does not go with"),
        ({"image": shapely.Point(0, 0)}, "image must be one valid polygon"),
    ],
)
def test_wrong_open_water_is_refused(options, words):
    with pytest.raises(ValueError, match=words):
        geoleash.channels(RIVER, **options)
