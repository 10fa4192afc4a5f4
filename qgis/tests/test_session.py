"""What only a session has: selections, styles, progress, cancelling and the map."""

import math
import os
import sys
import threading

import numpy as np
import pytest
from installation import FIXTURES, Profile, write_mask
from osgeo import gdal
from qgis.core import (
    QgsApplication,
    QgsFeature,
    QgsGeometry,
    QgsProcessingAlgRunnerTask,
    QgsProcessingContext,
    QgsProcessingFeatureSourceDefinition,
    QgsProcessingFeedback,
    QgsProcessingOutputLayerDefinition,
    QgsProject,
    QgsRasterLayer,
    QgsRasterRange,
    QgsRenderContext,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QEventLoop, Qt

DIRECT = Qt.ConnectionType.DirectConnection


@pytest.fixture(scope="module")
def application(tmp_path_factory):
    profile = Profile(tmp_path_factory.mktemp("home"))
    os.environ.update(profile.env)
    sys.path[:0] = [str(profile.python), str(profile.python / "plugins")]
    application = QgsApplication([], False)
    application.initQgis()
    plugin = __import__("geoleash_processing").classFactory(None)
    plugin.initGui()
    feedback = QgsProcessingFeedback()
    assert run(QgsProject.instance(), "centerline", {"INPUT": str(FIXTURES / "lakes/malawi.geojson")}, feedback) is None
    profile.install_package(feedback.textLog())
    yield application
    plugin.unload()
    assert not application.processingRegistry().providerById("geoleash")


@pytest.fixture
def project(application):
    yield QgsProject.instance()
    QgsProject.instance().clear()


def layer_of(project, kind, shapes, crs="EPSG:32632"):
    layer = QgsVectorLayer(f"{kind}?crs={crs}&field=name:string&field=fid:string", "Müritz / water", "memory")
    for name, wkt in shapes.items():
        feature = QgsFeature(layer.fields())
        feature.setGeometry(QgsGeometry.fromWkt(wkt))
        feature.setAttributes([name, "same"])
        layer.dataProvider().addFeature(feature)
    return project.addMapLayer(layer)


def strip(width):
    return f"POLYGON ((0 0,900 0,900 {width},0 {width},0 0))"


def run(project, name, values, feedback=None):
    """Runs in the background and loads the output, as the dialog does. The result is None for a failure."""
    context, feedback, loop, results = QgsProcessingContext(), feedback or QgsProcessingFeedback(), QEventLoop(), {}
    context.setProject(project)
    algorithm = QgsApplication.processingRegistry().algorithmById(f"geoleash:{name}")
    output = QgsProcessingOutputLayerDefinition("TEMPORARY_OUTPUT", project)
    task = QgsProcessingAlgRunnerTask(algorithm, values | {"OUTPUT": output}, context, feedback)
    task.executed.connect(lambda _, outputs: (results.update(outputs), loop.quit()))
    QgsApplication.taskManager().addTask(task)
    loop.exec()
    if "OUTPUT" not in results:
        return None
    layer = project.addMapLayer(context.takeResultLayer(results["OUTPUT"]))
    details = context.layerToLoadOnCompletionDetails(results["OUTPUT"])
    details.postProcessor().postProcessLayer(layer, context, feedback)
    return layer


def colours(layer):
    """The colour in which each feature is drawn, or None."""
    context, renderer, found = QgsRenderContext(), layer.renderer(), []
    renderer.startRender(context, layer.fields())
    for feature in layer.getFeatures():
        context.expressionContext().setFeature(feature)
        found.append(next((it.color().name() for it in renderer.symbolsForFeature(feature, context)), None))
    renderer.stopRender(context)
    return found


def test_a_selection_gives_a_styled_layer_with_progress(project):
    water = layer_of(project, "Polygon", {"a": strip(10), "b": strip(40), "c": strip(90)})
    water.selectByIds([2, 3])
    feedback, steps = QgsProcessingFeedback(), []
    feedback.progressChanged.connect(steps.append, DIRECT)
    source = QgsProcessingFeatureSourceDefinition(water.id(), selectedFeaturesOnly=True)
    found = run(project, "sections", {"INPUT": source, "COUNT": 3}, feedback)
    rows = [(it["name"], it["id"], round(it["width"]), it["source_fid"]) for it in found.getFeatures()]
    assert rows == 3 * [("b", "2", 40, "same")] + 3 * [("c", "3", 90, "same")]
    assert 50 in steps
    assert len(set(colours(found)) - {None}) == 2


def test_points_in_another_system(project):
    water = layer_of(project, "Polygon", {"a": "POLYGON ((499000 0,501000 0,501000 100,499000 100,499000 0))"})
    gauges = layer_of(project, "Point", {"gauge": "POINT (9 0.0005)"}, "EPSG:4326")
    [section] = run(project, "sections", {"INPUT": water, "AT": gauges}).getFeatures()
    assert (section["station"], section["width"], abs(section["offset"])) == pytest.approx((1000, 100, 5.26), abs=0.01)
    assert section["name"] == "gauge"


@pytest.mark.parametrize(
    ("name", "form"),
    [("sections", "cells"), ("centerline", None), ("distance", None)]
    + [("channels", form) for form in ("lines", "areas", "links", "nodes")]
    + [("change", form) for form in ("paths", "points", "areas")],
)
def test_every_result_is_drawn(project, name, form):
    values = {"INPUT": str(FIXTURES / "river/left.shp"), "INPUT_B": str(FIXTURES / "river/right.shp"), "AS": form}
    found = run(project, name, values)
    assert found.featureCount() > 0
    assert None not in colours(found)


def test_the_dates_of_shores_stored_as_points_are_a_table(project):
    shores = {str(2000 + y): f"MULTIPOINT (0 {y},50 {y},100 {y})" for y in (0, 4, 10)}
    gauges = layer_of(project, "Point", {"pier": "POINT (30 0)", "dune": "POINT (70 0)"})
    values = {
        "INPUT": layer_of(project, "MultiPoint", shores),
        "DATE": "name",
        "BY": "fid",
        "AT": gauges,
        "AS": "dates",
    }
    found = run(project, "change", values)
    assert not found.isSpatial()
    rows = [(it["date"], it["position"], it["stations"], it["source_fid"]) for it in found.getFeatures()]
    assert rows == [(str(2000 + y), pytest.approx(y), 2, "same") for y in (0, 4, 10)]


def test_a_failure_leaves_a_point_on_the_map(project):
    water = layer_of(project, "Polygon", {"spike": "POLYGON ((0 0,900 0,900 90,400 90,400 150,400 90,0 90,0 0))"})
    assert run(project, "centerline", {"INPUT": water}) is None
    [problem] = project.mapLayersByName("geoleash problems")[0].getFeatures()
    assert problem.geometry().asPoint().x() == 400
    assert "“Remove spikes and small loops”" in problem["message"]
    assert run(project, "centerline", {"INPUT": water, "REPAIR": True}).featureCount() == 1


def test_cancelling_stops_the_command(project):
    """The quadratic method takes minutes for the large rings, and the small one tells when it has begun."""
    turns = [2 * math.pi * i / 4000 for i in [*range(4000), 0]]
    ring = ",".join(f"{900 * math.cos(t)} {(200 + 20 * math.sin(90 * t)) * math.sin(t)}" for t in turns)
    water = layer_of(project, "Polygon", {"small": strip(10)} | {str(i): f"POLYGON (({ring}))" for i in range(60)})
    feedback, steps = QgsProcessingFeedback(), []
    feedback.progressChanged.connect(steps.append, DIRECT)
    feedback.progressChanged.connect(lambda _: threading.Thread(target=feedback.cancel).start(), DIRECT)
    assert run(project, "distance", {"INPUT": water, "EXTRA": "--method quadratic --threads 1"}, feedback) is None
    assert 0 < min(steps) < 10
    assert len(steps) < 10
    with pytest.raises(ChildProcessError):
        os.waitpid(-1, os.WNOHANG)


def widths(layer):
    return [round(it["median_width"]) for it in layer.getFeatures()]


def test_a_layers_own_no_data(project, tmp_path):
    """Three strips, 100, 60 and 30 m wide. QGIS shows their values as 0.1, 0.7 and 0.9, and the last is no-data."""
    pixels = np.zeros((40, 120), np.uint8)
    pixels[2:12, 5:115], pixels[16:22, 5:115], pixels[30:33, 5:115] = 1, 7, 9
    mask = project.addMapLayer(QgsRasterLayer(str(write_mask(tmp_path / "mask.tif", pixels, 9, 0.1)), "mask"))

    def measured():
        return sorted(widths(run(project, "centerline", {"MASK": mask, "THRESHOLD": 0.05})))

    assert measured() == [60, 100]
    mask.dataProvider().setUserNoDataValue(1, [QgsRasterRange(0.7, 0.7)])
    assert measured() == [100]
    mask.dataProvider().setUseSourceNoDataValue(1, False)
    assert measured() == [30, 100]
    mask.dataProvider().setUserNoDataValue(1, [QgsRasterRange(0.5, math.nan)])
    assert measured() == [100]


def test_one_of_the_rasters_in_a_geopackage(project, tmp_path):
    for width in (4, 9):
        pixels = np.zeros((20, 120), np.uint8)
        pixels[5 : 5 + width, 5:115] = 1
        options = f"-ot Int16 -co RASTER_TABLE=w{width} -co APPEND_SUBDATASET=YES"
        gdal.Translate(str(tmp_path / "all.gpkg"), str(write_mask(tmp_path / "mask.tif", pixels)), options=options)
    mask = project.addMapLayer(QgsRasterLayer(f"GPKG:{tmp_path / 'all.gpkg'}:w9", "mask"))
    assert widths(run(project, "centerline", {"MASK": mask})) == [90]


@pytest.mark.parametrize(
    ("program", "home", "python"),
    [
        ("Contents/MacOS/QGIS", "Contents/Frameworks", "Contents/MacOS/python"),
        ("Contents/MacOS/qgis_process.app/Contents/MacOS/qgis_process", "Contents/Frameworks", "Contents/MacOS/python"),
        ("Contents/MacOS/QGIS", "Contents/Resources", "Contents/MacOS/bin/python3"),
        ("bin/qgis-bin.exe", "apps/Python312", "apps/Python312/python.exe"),
    ],
)
def test_the_python_of_other_systems(application, tmp_path, monkeypatch, program, home, python):
    command = sys.modules["geoleash_processing.command"]
    monkeypatch.setattr(sys, "executable", str(tmp_path / program))
    monkeypatch.setattr(sys, "exec_prefix", str(tmp_path / home))
    (tmp_path / program).parent.mkdir(parents=True)
    (tmp_path / program).touch()
    with pytest.raises(command.QgsProcessingException, match="not found"):
        command.python()
    (tmp_path / python).parent.mkdir(parents=True, exist_ok=True)
    (tmp_path / python).touch()
    assert command.python() == str(tmp_path / python)


@pytest.mark.parametrize("is_in_file", [True, False])
def test_a_shore_under_a_cloud_is_unknown(project, tmp_path, is_in_file):
    """The river is 100 m wide, and a cloud hides 40 m of that for a stretch."""
    pixels = np.zeros((30, 200), np.uint8)
    pixels[10:20], pixels[:14, 80:120] = 1, 9
    gdal.Translate(
        str(tmp_path / "mask.vrt"), str(write_mask(tmp_path / "mask.tif", pixels, 9 if is_in_file else None))
    )
    mask = project.addMapLayer(QgsRasterLayer(str(tmp_path / "mask.vrt"), "mask"))
    mask.dataProvider().setUserNoDataValue(1, [] if is_in_file else [QgsRasterRange(9, 9)])
    [line] = run(project, "centerline", {"MASK": mask}).getFeatures()
    assert (line["min_width"], line["mean_width"]) == pytest.approx((100, 100), abs=1)
    sections = list(run(project, "sections", {"MASK": mask, "SPACING": 50}).getFeatures())
    assert {bool(it["flag"]) for it in sections if it["width"] < 90} == {True}
    assert not sections[5]["flag"]
