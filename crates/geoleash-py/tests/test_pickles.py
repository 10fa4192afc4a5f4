"""Pickles of every release open with the values and the pictures that they had."""

import lzma
import pickle
import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

import geoleash
from geoleash import _native, _pickles
from pickles.make import SHAPES, results
from shapes import LEFT, RIGHT

FOLDER = Path(__file__).parent / "pickles"
# For each shape, the pickle of its pair and results, and what they held then.
FIRST = pickle.loads((FOLDER / "first_release.pickle").read_bytes())
# As `make.py` stores them.
SECOND = pickle.loads(lzma.decompress((FOLDER / "second_release.pickle.xz").read_bytes()))
LAND, SHORE, SECTION, CENTERLINE, BANKS = "#faf3dc", "#6b7c8c", "#5f89ad", "#16283a", ("#1a5fa6", "#b0700f")

pytestmark = pytest.mark.filterwarnings("ignore::geoleash.ShapeWarning")


def assert_same_features(found, held):
    for now, then in zip(found.__geo_interface__["features"], held["features"], strict=True):
        properties = {key: now["properties"][key] for key in then["properties"]}
        assert properties == pytest.approx(then["properties"], abs=1e-6)
        np.testing.assert_allclose(*(numbers(it["geometry"]["coordinates"]) for it in (now, then)), 0, 1e-9)
    assert len(found.to_geodataframe()) == len(held["features"])


def numbers(nest):
    return [number for part in nest for number in numbers(part)] if isinstance(nest, list | tuple) else [nest]


def shown(picture, but=()):
    """The marks of a picture, but for those in some colours. A ring is the same in either direction."""
    marks = []
    for mark in ElementTree.fromstring(picture):
        style, path = dict(mark.attrib), mark.get("d", "")
        if style.get("stroke") in but:
            continue
        if style.get("fill") == LAND or style.get("stroke") == SHORE:
            rings = [np.array(re.findall(r"-?[\d.]+", ring), float).reshape(-1, 2) for ring in path.split("M")[1:]]
            style["d"] = [sorted(ring.cumsum(axis=0).round(2).tolist()) for ring in rings]
        marks.append((style, mark.text))
    return marks


def around_the_widths(picture):
    """The water, its curves and the bottleneck, and the distance in the heading."""
    paths = [style for style, _ in shown(picture, but=(SECTION, CENTERLINE)) if "d" in style]
    return paths, re.findall(r"distance [\d.,]+", picture)


def figures(picture):
    return re.findall(r"[\d.]+", " ".join(text or "" for _, text in shown(picture)))


def banks(picture):
    drawn = [(style.get("stroke"), style.get("d")) for style, _ in shown(picture)]
    return [next(path for stroke, path in drawn if stroke == colour) for colour in BANKS]


def assert_shows_its_own_lines(found):
    """That release ended this river's main channel beside an island. Only some results hold the banks that it had."""
    picture = found._repr_svg_()
    if isinstance(found, geoleash.Measurement | geoleash.Channels | geoleash.Links):
        assert re.search(r">\d+ lines?<", picture)
        assert not re.search("distance|in all", picture)
    drawn = "".join(style.get("d", "") for style, _ in shown(picture) if style.get("stroke") == SECTION)
    if isinstance(found, geoleash.Sections):
        assert drawn.count("M") == len(found) + 1  # with the one in the legend
    assert len(banks(picture)) == 2


@pytest.mark.parametrize("shape", FIRST)
def test_the_first_format(shape):
    pickled, held = FIRST[shape]
    found = pickle.loads(pickled)
    assert found["pair"].distance() == pytest.approx(held["distance"], rel=1e-9)
    assert found["measure"].distance == held["distance"]
    for name in ("match", "sections", "centerline", "morph"):
        assert_same_features(found[name], held[name])
    # The style of pictures has changed since, so they are held to a morph's, which has its own curves.
    for name in ("sections", "centerline"):
        assert banks(found[name]._repr_svg_()) == banks(found["morph"]._repr_svg_())
    assert banks(found["match"]._repr_svg_()) == banks(found["pair"]._repr_svg_())
    # A measurement holds nothing else by which to find its ends.
    assert around_the_widths(found["measure"]._repr_svg_())[1] == around_the_widths(found["pair"]._repr_svg_())[1] != []


@pytest.mark.parametrize("case", SECOND)
def test_the_second_format(case):
    pickled, values, features, picture = SECOND[case]
    opened = pickle.loads(pickled)
    if case == "degrees: measure":
        # That release took a flank of the tip for a cap. No stored value tells the two apart, so the tip is drawn.
        ring = np.array(SHAPES["degrees"][0][0].exterior.coords)
        today = geoleash.Pair(ring[:5], ring[:3:-1], crs=4326).measure()
        assert today.distance == pytest.approx(opened.distance, rel=1e-9)
        np.testing.assert_allclose(today.bottleneck, opened.bottleneck, 0, 1e-9)
        picture = today._repr_svg_()
    for found in (opened, pickle.loads(pickle.dumps(opened))):
        np.testing.assert_equal(
            {name: getattr(found, name) for name in values if name != "leashes"},
            {name: value for name, value in values.items() if name != "leashes"},
        )
        if features:
            assert_same_features(found, features)
        if case.startswith(("main channel", "network")) and not isinstance(
            found, geoleash.Pair | geoleash.Match | geoleash.Morph
        ):
            assert_shows_its_own_lines(found)
            continue
        if isinstance(found, geoleash.Change):
            # Its legend has changed since, but not its figures or its scales.
            assert figures(found._repr_svg_()) == figures(picture) != []
            continue
        # These show sections that were never among their values, and so are today's.
        is_computed = isinstance(found, geoleash.Pair | geoleash.Measurement | geoleash.Cells)
        view = around_the_widths if is_computed else shown
        assert view(found._repr_svg_()) == view(picture)


def test_an_earlier_change_that_would_be_refused_today_shows_its_own_paths():
    pickled, *_ = SECOND["change: paths"]
    relative = pickle.loads(pickled.replace(b"2000", b"0000").replace(b"2020", b"0020"))
    for found in (relative, pickle.loads(pickle.dumps(relative))):
        assert found.rate.tolist() == pickle.loads(pickled).rate.tolist()
        assert found._repr_svg_().count("<polyline") == len(found) == 5


def test_earlier_links_keep_their_directions_and_have_no_share():
    pickled, values, *_ = SECOND["network: links"]
    links = pickle.loads(pickled)
    assert (links.from_node.tolist(), links.to_node.tolist()) == (list(values["from_node"]), list(values["to_node"]))
    assert np.isnan(links.to_geodataframe()["share"]).tolist() == [True] * len(values["length"])


def test_a_result_of_today_needs_no_method_to_open(monkeypatch):
    made = [result for own in results().values() for name, result in own.items() if name != "pair"]
    pickled = pickle.dumps(made)
    held = [(getattr(result, "__geo_interface__", None), result._repr_svg_()) for result in made]
    for name in ("Shapes", "change"):
        monkeypatch.delattr(_native, name)
    assert [(getattr(it, "__geo_interface__", None), it._repr_svg_()) for it in pickle.loads(pickled)] == held


@pytest.mark.parametrize("make", [geoleash.Pair, geoleash.centerline, geoleash.change])
def test_a_later_format_is_refused(make, monkeypatch):
    with monkeypatch.context() as later:
        later.setattr(_pickles, "VERSION", _pickles.VERSION + 1)
        pickled = pickle.dumps(make([(x, y + 1) for x, y in LEFT], RIGHT))
    with pytest.raises(pickle.UnpicklingError, match="a later version"):
        pickle.loads(pickled)
