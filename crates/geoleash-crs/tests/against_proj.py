"""Every system of the catalogue against PROJ. .ci/proj runs this, with examples/convert.rs as the argument.

A point is converted to within 10 m of PROJ's place, or to within the error that a warning states, or is refused.
A length is within 1% of the ground's, or comes with a warning. A code that we find for a definition is right.
"""

import json
import math
import random
import re
import subprocess
import sys
import warnings
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

from pyproj import CRS, Geod, Transformer, database
from pyproj.exceptions import ProjError

Point = tuple[float, float]
Answer = dict[str, Any]

METRES = 10
#: The second decimal allows for the finite steps with which both sides measure.
SCALE = 0.0101
#: Austria, Greece, Ireland, Britain, the Netherlands, Germany and Switzerland. These may not be refused.
NATIONAL = {31287, 31254, 31255, 31256, 2100, 29902, 29903, 2157, 27700, 28992, 25832, 31467, 31468, 3398, 2056, 21781}
#: Nor may more than this share of the systems in any form, since refusing all would pass the rest.
REFUSED = {"PROJ string": 0.5} | dict.fromkeys(["code", ".prj", "WKT 1", "WKT 2", "PROJJSON"], 0.25)
#: Forms other than the code and the .prj are tried for one system in so many.
SAMPLE = 5
EARTH = Geod(ellps="WGS84")


@cache
def datum_shift(geodetic: str) -> Transformer:
    return Transformer.from_crs(geodetic, 4326, always_xy=True)


class Referee:
    """PROJ's view of a system. With `whole` it takes the one step that a user would, which is fifty times slower."""

    def __init__(self, crs: CRS, whole: bool = False) -> None:
        self.crs, self.whole = crs, whole
        assert crs.geodetic_crs
        self.base = crs.geodetic_crs
        self.unit, self.geod = math.degrees(self.base.axis_info[0].unit_conversion_factor), self.base.get_geod()
        self.projection = Transformer.from_crs(crs, self.base, always_xy=True)

    @cached_property
    def steps(self) -> list[Transformer]:
        if self.whole:
            return [Transformer.from_crs(self.crs, 4326, always_xy=True)]
        return [self.projection, datum_shift(self.base.to_wkt())]

    def to_wgs84(self, p: Point) -> Point:
        for step in self.steps:
            p = step.transform(*p)
        return p

    def from_wgs84(self, p: Point) -> Point:
        for step in reversed(self.steps):
            p = step.transform(*p, direction="INVERSE")
        return p

    def project(self, degrees: Point) -> Point:
        """A place on the system's own datum, with its longitude from Greenwich."""
        meridian = self.base.prime_meridian
        lon = math.remainder(degrees[0] - math.degrees(meridian.longitude * meridian.unit_conversion_factor), 360)
        return self.projection.transform(lon / self.unit, degrees[1] / self.unit, direction="INVERSE")

    def ground(self, p: Point, q: Point) -> float:
        return float(
            self.geod.inv(*(self.unit * each for point in (p, q) for each in self.projection.transform(*point)))[2]
        )


@dataclass
class Case:
    code: int
    form: str
    text: str
    referee: Referee
    own: Point
    degrees: Point


def without_code(crs: CRS) -> CRS:
    return CRS.from_json_dict({key: value for key, value in crs.to_json_dict().items() if key != "id"})


def forms(name: str, crs: CRS, all_forms: bool) -> Iterator[tuple[str, str]]:
    writers: dict[str, Callable[[], str]] = {"code": lambda: name, ".prj": lambda: crs.to_wkt("WKT1_ESRI")}
    if all_forms:
        bare = without_code(crs)
        writers |= {"WKT 1": lambda: bare.to_wkt("WKT1_GDAL"), "WKT 2": bare.to_wkt, "PROJJSON": bare.to_json}
        writers["PROJ string"] = crs.to_proj4
    for form, write in writers.items():
        with suppress(ProjError):
            yield form, write().replace("\n", " ")


def systems() -> list[database.CRSInfo]:
    kinds = ["GEOGRAPHIC_2D_CRS", "GEOGRAPHIC_3D_CRS", "PROJECTED_CRS", "COMPOUND_CRS"]
    every = (it for auth in ("EPSG", "ESRI") for it in database.query_crs_info(auth, kinds, allow_deprecated=True))
    # Those without an area are on other planets.
    return [info for info in every if info.area_of_use]


def cases(info: database.CRSInfo) -> Iterator[Case]:
    """A system in the middle of its area, and at a random place in it."""
    name, code = f"{info.auth_name}:{info.code}", int(info.code)
    crs, rng = CRS(name), random.Random(code)
    west, south, east, north = info.area_of_use.bounds
    width = east - west + 360 * (east < west)
    shares = [(0.5, 0.5), (rng.random(), rng.random())]
    places = [((west + x * width + 180) % 360 - 180, south + y * (north - south)) for x, y in shares]
    try:
        referee = Referee(crs.sub_crs_list[0] if crs.is_compound else crs)
        owns = [referee.project(place) for place in places]
    except ProjError:
        return  # PROJ has no formulas for it.
    points = [(own, place) for own, place in zip(owns, places, strict=True) if math.isfinite(referee.ground(own, own))]
    for form, text in forms(name, crs, code % SAMPLE == 0 or code in NATIONAL):
        yield from (Case(code, form, text, referee, own, place) for own, place in points)


def stated(pattern: str, note: str | None) -> float:
    found = re.search(pattern, note or "")
    return float(found[1]) if found else 0.0


def faults(case: Case, answer: Answer, referee: Referee) -> Iterator[str]:
    misses: dict[str, Callable[[Point], float]] = {
        "out": lambda p: EARTH.inv(*p, *referee.to_wgs84(case.own))[2],
        "in": lambda p: referee.ground(p, referee.from_wgs84(case.degrees)),
    }
    for way, miss in misses.items():
        if "point" in answer[way]:
            metres = miss(answer[way]["point"])
            if not metres <= max(METRES, stated(r"up to (\d+) m", answer[way]["note"])):
                yield f"converted {way}, it is {metres:.0f} m off, with the note {answer[way]['note']}"

    if "cannot be checked" not in (answer["scale"] or ""):
        error = max(abs(length / referee.ground(case.own, (x, y)) - 1) for x, y, length in answer["steps"])
        warned = stated(r"by ([\d.e]+)%", answer["scale"]) / 100
        # A warning has two digits, and is for the worst of all directions. Our four miss that where the shear is wild.
        most = 2 * error + 0.01 if error < 1 else math.inf
        if not (0.9 * error <= warned <= most if warned else error <= SCALE):
            yield f"lengths are {error:.2%} off, with the note {answer['scale']}"

    if answer.get("epsg") not in (None, case.code):
        with suppress(ProjError):
            metres = EARTH.inv(*listed(answer["epsg"]).to_wgs84(case.own), *referee.to_wgs84(case.own))[2]
            if not metres <= max(METRES, stated(r"up to (\d+) m", answer["out"].get("note"))):
                yield f"it is taken for EPSG:{answer['epsg']}, which is {metres:.0f} m off"


@cache
def listed(code: int) -> Referee:
    return Referee(CRS(code))


def judge(case: Case, answer: Answer) -> list[str]:
    if is_refused(answer) and case.code in NATIONAL and case.form != "PROJ string":
        return [f"a national grid is refused: {answer}"]
    found = [] if "refusal" in answer else list(faults(case, answer, case.referee))
    # A form may say less than the code does, so the last word has PROJ's reading of the very text.
    with suppress(ProjError):
        found = found and list(faults(case, answer, Referee(CRS(case.text), whole=True)))
    return found


def is_refused(answer: Answer) -> bool:
    return "refusal" in answer or "refusal" in answer["out"] or "refusal" in answer["in"]


def main(binary: str) -> int:
    warnings.filterwarnings("ignore", "You will likely lose important projection information")
    every = [case for info in systems() for case in cases(info)]
    lines = "".join("{}\t{} {}\t{} {}\n".format(case.text, *case.own, *case.degrees) for case in every)
    output = subprocess.run([binary], input=lines, stdout=subprocess.PIPE, encoding="utf-8", check=True).stdout
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for case, answer in zip(every, map(json.loads, output.splitlines()), strict=True):
        found = judge(case, answer)
        for fault in found:
            print(f"{case.code} as {case.form} at {case.degrees}: {fault}")
        outcome = "refused" if is_refused(answer) else "with a warning" if answer["out"]["note"] else "converted"
        counts[case.form]["wrong" if found else outcome] += 1
    print(len({case.code for case in every}), "systems")
    for form, count in counts.items():
        print(
            f"{form}: {count.total()} points,",
            ", ".join(f"{n / count.total():.1%} {word}" for word, n in count.most_common()),
        )
    complete = counts.keys() == REFUSED.keys() and {case.code for case in every} >= NATIONAL
    return not complete or any(it["wrong"] or it["refused"] > REFUSED[form] * it.total() for form, it in counts.items())


if __name__ == "__main__":
    sys.exit(main(sys.argv[1]))
