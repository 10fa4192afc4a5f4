"""What only a session has: selections, styles, progress, cancelling and the map."""

import math
import os
import sys
import threading

import pytest
from installation import FIXTURES, Profile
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
    QgsRenderContext,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QEventLoop, Qt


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
    feedback.progressChanged.connect(steps.append, Qt.DirectConnection)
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
    feedback.progressChanged.connect(steps.append, Qt.DirectConnection)
    feedback.progressChanged.connect(lambda _: threading.Thread(target=feedback.cancel).start(), Qt.DirectConnection)
    assert run(project, "distance", {"INPUT": water, "EXTRA": "--method quadratic --threads 1"}, feedback) is None
    assert 0 < min(steps) < 10
    assert len(steps) < 10
    with pytest.raises(ChildProcessError):
        os.waitpid(-1, os.WNOHANG)
