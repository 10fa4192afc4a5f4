"""Writes the tables in this folder from the database of the installed pyproj. README.md describes them."""

import re
import sqlite3
import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyproj
from pyproj import CRS, Transformer
from pyproj.aoi import AreaOfUse
from pyproj.exceptions import CRSError
from pyproj.transformer import TransformerGroup

DATABASE = sqlite3.connect(Path(pyproj.datadir.get_data_dir(), "proj.db"))
OURS = "auth_name IN ('EPSG', 'ESRI')"
ARCSECOND = np.radians(1 / 3600)
WGS84, ETRS89 = CRS(4326), CRS(4258)
#: What EPSG gives as the accuracy of a shift, in metres, where it has no figure.
UNKNOWN_ACCURACY = 999.0
#: Realisations of ITRF, ETRS89 or NAD83 for which PROJ finds no shift, with their metres from WGS 84.
REALISATIONS = {
    "China 2000": 2.0,
    "ETRS89/DREF91 Realization 2016": 1.0,
    "Latvian coordinate system 2020": 1.0,
    "NAD83 (Continuously Operating Reference Station 1996)": 2.0,
    "NAD83 (National Spatial Reference System MA11)": 5.0,
    "NAD83 (National Spatial Reference System PA11)": 5.0,
    **{f"North American Datum of 1983 (CSRS) version {version}": 2.0 for version in (2, 3, 4)},
}
#: PROJ shifts some of this datum's systems by 200 m and others not at all, so we convert none.
DISPUTED = "Voirol_Unifie_1960"


def write(name: str, rows: Iterable[Iterable[object]]) -> None:
    """Each row follows a line break, so that one search finds a code."""
    text = "".join("\n" + "|".join(map(str, row)) for row in rows)
    Path(__file__).with_name(name).write_text(text + "\n", encoding="utf-8")


def number(value: float, decimals: int = 4) -> str:
    return np.format_float_positional(round(value, decimals) + 0.0, trim="-")


# Systems.


def wkt(crs: CRS) -> str:
    """WKT 1 where it can say all, since every program reads it."""
    # It has no word for a projection that takes an ellipsoid for a sphere.
    loses_sphere = re.search(r'METHOD\["(Lambert|Ortho)[^"]*Spherical', crs.to_wkt()) and crs.get_geod().f
    with suppress(CRSError):
        if not loses_sphere:
            return crs.to_wkt("WKT1_GDAL", output_axis_rule=crs.is_projected)
    if not loses_sphere and crs.is_projected and sorted(axis.direction for axis in crs.axis_info) == ["east", "north"]:
        with suppress(CRSError):
            named = crs.to_json_dict()["id"]
            rest = crs.to_wkt("WKT1_ESRI").split('"', 2)[2][:-1]
            return f'PROJCS["{crs.name}"{rest},AUTHORITY["{named["authority"]}","{named["code"]}"]]'
    return re.sub(r',USAGE\[.*?BBOX\[.*?\]\]|,REMARK\["(?:[^"]|"")*"\]', "", crs.to_wkt("WKT2_2019"))


def write_systems() -> None:
    rows = DATABASE.execute(f"""
        SELECT auth_name, code, NULL FROM geodetic_crs WHERE {OURS} AND type LIKE 'geographic%'
        UNION SELECT auth_name, code, geodetic_crs_code FROM projected_crs WHERE {OURS}
        UNION SELECT auth_name, code, horiz_crs_code FROM compound_crs WHERE {OURS} ORDER BY 2""").fetchall()
    rows = [row for row in rows if row[:2] != ("ESRI", 4812)]  # EPSG has another use for this number.
    texts = {code: wkt(CRS.from_authority(authority, code)) for authority, code, _ in rows}
    assert len(texts) == len(rows), "EPSG and ESRI share a number"
    assert not any(re.search(r"[|^$~\n]", text) for text in texts.values())

    # Systems share a form if they differ only in their numbers and in the names of things on the earth.
    value = re.compile(
        r'(?:(?<=CS\[")|(?<=CRS\[")|(?<=DATUM\[")|(?<=OID\[")|(?<=CONVERSION\["))[^"]*|(?<=[,"])-?\d[\d.e-]*(?=[\],"])'
    )
    groups: dict[str, dict[int, list[str]]] = defaultdict(dict)
    for _, code, base in rows:
        text = texts[code].replace(texts.get(base, "^"), "^")
        text = re.sub(rf'(?<=[,"]){code}(?="?\]\]$)', "$", text)
        groups[value.sub("~", text)][code] = value.findall(text)
    forms: list[str] = []
    filled = {}
    for form, members in sorted(groups.items(), key=lambda group: -len(group[1])):
        columns = list(zip(*members.values(), strict=True))
        varies = [index == 0 or len(set(column)) > 1 for index, column in enumerate(columns)]
        for code, values in members.items():
            filled[code] = [len(forms), *(each for each, free in zip(values, varies, strict=True) if free)]
        gaps = ["~" if free else column[0] for column, free in zip(columns, varies, strict=True)]
        forms.append("".join(text + gap for text, gap in zip(form.split("~"), [*gaps, ""], strict=True)))
    write("forms.txt", enumerate(forms))
    write("systems.txt", ([code, base or "", *filled[code]] for _, code, base in rows))
    geocentric = DATABASE.execute(f"SELECT code FROM geodetic_crs WHERE {OURS} AND type = 'geocentric' ORDER BY 1")
    write("geocentric.txt", [[code for (code,) in geocentric]])


def write_heights() -> None:
    rows = DATABASE.execute(f"""
        SELECT auth_name, code FROM vertical_crs WHERE {OURS}
        UNION SELECT auth_name, code FROM compound_crs WHERE {OURS} ORDER BY 2""")
    units: dict[str, list[int]] = defaultdict(list)
    for authority, code in rows.fetchall():
        units[number(CRS.from_authority(authority, code).axis_info[-1].unit_conversion_factor, 15)].append(code)
    write("heights.txt", ([metres, *codes] for metres, codes in sorted(units.items())))


# Datums.


class Shift(NamedTuple):
    is_offshore: bool
    accuracy: float
    #: West, south, east and north. East is past 180 for an area across the antimeridian.
    box: tuple[float, float, float, float]
    #: As in TOWGS84: metres, arcseconds and parts per million.
    helmert: tuple[str, ...]

    def rank(self) -> tuple[bool, float, float]:
        """PROJ's order of preference among the shifts that cover a place."""
        west, south, east, north = self.box
        return self.is_offshore, self.accuracy, (east - west) * (np.sin(np.radians(north)) - np.sin(np.radians(south)))

    def hides(self, other: "Shift") -> bool:
        signs = np.array([1, 1, -1, -1])
        covers = bool(all(signs * self.box <= signs * other.box))
        return covers and (self.accuracy < other.accuracy or self.helmert == other.helmert)


def meridian(crs: CRS) -> float:
    assert crs.prime_meridian
    return float(np.degrees(crs.prime_meridian.longitude * crs.prime_meridian.unit_conversion_factor))


def box(area: AreaOfUse) -> tuple[float, float, float, float]:
    return area.west, area.south, area.east + 360 * (area.east < area.west), area.north


def in_space(crs: CRS, lon: float, lat: float) -> np.ndarray:
    assert crs.ellipsoid
    major, minor = crs.ellipsoid.semi_major_metre, crs.ellipsoid.semi_minor_metre
    lon, lat = np.radians([lon, lat])
    across = major**2 / np.hypot(major * np.cos(lat), minor * np.sin(lat))
    return across * np.array([np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat) * (minor / major) ** 2])


def moved(helmert: np.ndarray, point: np.ndarray) -> np.ndarray:
    return helmert[:3] + (1 + helmert[6] / 1e6) * (point + np.cross(helmert[3:6] * ARCSECOND, point))


def helmert_of(pipeline: str) -> np.ndarray:
    """The sum of a pipeline's steps, which are small enough to commute."""
    total = np.zeros(7)
    for step in pipeline.split(" step "):
        if re.search("proj=(helmert|molobadekas)", step):
            given = dict(re.findall(r"(\w+)=(\S+)", step))
            helmert = np.array([float(given.get(key, 0)) for key in ("x", "y", "z", "rx", "ry", "rz", "s")])
            helmert[3:6] *= -1 if given.get("convention") == "coordinate_frame" else 1
            pivot = np.array([float(given.get(key, 0)) for key in ("px", "py", "pz")])
            helmert[:3] = pivot + moved(helmert, -pivot)
            total += -helmert if step.startswith("inv") else helmert
    return total


def miss(crs: CRS, operation: Transformer, helmert: np.ndarray, lon: float, lat: float) -> np.ndarray:
    """The level way from where `helmert` puts a place to where PROJ does."""
    unit = np.degrees(crs.axis_info[0].unit_conversion_factor)
    target = in_space(WGS84, *operation.transform((lon - meridian(crs)) / unit, lat / unit))
    way = target - moved(helmert, in_space(crs, lon, lat))
    up = target / [1, 1, (1 - 1 / 298.257223563) ** 2]
    return way - up * (way @ up) / (up @ up)


def shifts(crs: CRS, goal: CRS = WGS84) -> Iterator[Shift]:
    """PROJ's ways that need no grid, to WGS 84 or to ETRS89, which is within a metre of it."""
    try:
        operations = TransformerGroup(crs, goal, always_xy=True, allow_ballpark=False).transformers
    except IndexError:  # pyproj fails where PROJ has no formulas for the best way.
        print("no shifts for", crs.name)
        return
    for operation in operations:
        if not operation.area_of_use or "grids=" in operation.definition:
            continue
        west, south, east, north = box(operation.area_of_use)
        helmert = helmert_of(operation.definition)
        if "geogoffset" in operation.definition:
            helmert[:3] += miss(crs, operation, helmert, (west + east) / 2, (south + north) / 2)
        worst = max(np.linalg.norm(miss(crs, operation, helmert, x, y)) for x in (west, east) for y in (south, north))
        accuracy = operation.accuracy if operation.accuracy >= 0 else UNKNOWN_ACCURACY
        is_offshore = "- offshore" in operation.area_of_use.name
        yield Shift(
            is_offshore,
            accuracy + round(worst) + (goal is ETRS89),
            (west, south, east, north),
            tuple(map(number, helmert)),
        )


def folded(name: str) -> str:
    """As `folded` in src/catalog.rs."""
    return re.sub("[^a-z0-9]", "", name.removeprefix("D_").lower()).removesuffix("ensemble")


def write_datums() -> None:
    aliases = "SELECT code, alt_name FROM alias_name WHERE table_name = 'geodetic_datum' AND"
    names: dict[object, set[str]] = defaultdict(set)
    official = {folded(name) for (name,) in DATABASE.execute(f"SELECT name FROM geodetic_datum WHERE {OURS}")}
    for code, name in DATABASE.execute(f"{aliases} source != 'EPSG'"):
        names[code].add(folded(name))
    # EPSG's aliases are loose, so one that could mean another datum is left out.
    for code, name in DATABASE.execute(
        f"{aliases} source = 'EPSG' GROUP BY 2 HAVING count(DISTINCT code) = 1"
    ).fetchall():
        if folded(name) not in official and not any(folded(name) in each for each in names.values()):
            names[code].add(folded(name))

    datum_rows, shift_rows = [], []
    # Of datums with one name, the first is taken.
    datums = f"SELECT code, name FROM geodetic_datum WHERE {OURS} ORDER BY deprecated, auth_name, code"
    on_datum = f"SELECT auth_name, code FROM geodetic_crs WHERE {OURS} AND datum_code = ? AND type = 'geographic 2D'"
    for code, name in DATABASE.execute(datums).fetchall():
        systems = DATABASE.execute(on_datum + " ORDER BY deprecated, 1, 2", [code]).fetchall()
        if not systems:
            continue
        crs = CRS.from_authority(*systems[0])
        assert crs.ellipsoid
        figure = map(number, (crs.ellipsoid.semi_major_metre, crs.ellipsoid.semi_minor_metre, meridian(crs)))
        lists = [code], [system for _, system in systems], sorted(names[code] | {folded(name)})
        datum_rows.append([*figure, *(f" {' '.join(map(str, each))} " for each in lists)])

        found = [] if DISPUTED in name else list(shifts(crs))
        to_etrs89 = "SELECT 1 FROM helmert_transformation_table WHERE source_crs_code = ? AND target_crs_code = 4258"
        if not found and DATABASE.execute(to_etrs89, [systems[0][1]]).fetchone():
            found = list(shifts(crs, ETRS89))
        if name in REALISATIONS:
            found.append(Shift(False, REALISATIONS[name], box(crs.area_of_use), ("0",) * 7))
        kept: list[Shift] = []
        for shift in sorted(found, key=Shift.rank):
            kept += [] if any(better.hides(shift) for better in kept) else [shift]
        shift_rows += [[code, number(it.accuracy), *map(number, it.box), *it.helmert] for it in kept]
    write("datums.txt", datum_rows)
    write("shifts.txt", shift_rows)


if __name__ == "__main__":
    warnings.filterwarnings("ignore", "Best transformation is not available")
    write_systems()
    write_heights()
    write_datums()
