"""Has GDAL write seeded DEMs, and says which bilinear heights it finds in each. `tests/all/gdal.rs` runs it.

    dems.py FOLDER COUNT

A line of JSON for each goes to standard output, with points in some system and their heights in metres.
"""

from pathlib import Path
from typing import Any

import numpy as np
from osgeo import gdal, gdal_array, osr
from rasters import Case, main

FOOT, US_FOOT = 0.3048, 1200 / 3937
# A DEM's system, the metres in its unit of heights, a place in it, a pixel's size, and another system on its datum.
PLACES = [
    ("EPSG:32632", 1, (5e5, 5e6), 2, "EPSG:4326"),
    ("EPSG:4326", 1, (9, 45), 2**-14, "EPSG:32632"),
    ("EPSG:2263", US_FOOT, (1e6, 2e5), 4, "EPSG:26918"),
    ("EPSG:2263+5703", 1, (1e6, 2e5), 4, "EPSG:4269"),
    ("EPSG:26918+6360", US_FOOT, (6e5, 45e5), 1, "EPSG:2263"),
    ("EPSG:4269+8228", FOOT, (-74, 41), 2**-14, "EPSG:26918"),
]
SIDE = 24


class Dem(Case):
    def __init__(self, seed: int, folder: Path) -> None:
        super().__init__(seed, folder)
        pick = self.dice.choice
        self.driver, self.path = pick(["GTiff"] * 3 + ["COG"]), folder / "dem.tif"
        self.type = np.dtype(pick(["uint16", "int16", "int32", "uint32", "float32", "float32", "float64"]))
        self.bands, self.band, self.bits = pick([1, 1, 1, 2]), 1, 8 * self.type.itemsize
        if self.driver == "GTiff" and self.type in ("uint16", "float32") and self.chance(0.2):
            self.bits = 12 if self.type == "uint16" else 16
        # Wide enough for several patches in a strip.
        self.shape = pick([self.shape, self.shape, (40, 5000)])
        self.system, self.metres, self.corner, self.step, self.other = pick(PLACES)

    def source(self) -> gdal.Dataset:
        kind = gdal_array.NumericTypeCodeToGDALTypeCode(self.type)
        source = gdal.GetDriverByName("MEM").Create("", *self.shape[::-1], self.bands, kind)
        is_single = self.type == "float32" and self.bits == 32
        no_data = self.dice.choice([None, 0, *([np.nan, -9999.9, -3.4e38] if is_single else [])])
        for i in range(self.bands):
            band, values = source.GetRasterBand(i + 1), 100 + 900 * self.waves()
            if no_data is not None:
                values[self.waves() < 0.3] = no_data
                band.SetNoDataValue(no_data)
            if self.chance(0.3):
                band.SetScale(0.25)
                band.SetOffset(-70)
            band.WriteArray(values.astype(self.type))
        if no_data is None and self.chance(0.5):
            gdal.SetConfigOption("GDAL_TIFF_INTERNAL_MASK", self.dice.choice(["YES", "NO"]))
            source.CreateMaskBand(gdal.GMF_PER_DATASET)
            source.GetRasterBand(1).GetMaskBand().WriteArray(np.uint8(255) * (self.waves() > 0.3))
        if "+" not in self.system and self.chance(0.4):
            name, self.metres = self.dice.choice([("m", 1), ("ft", FOOT), ("US survey foot", US_FOOT)])
            source.GetRasterBand(1).SetUnitType(name)
        source.SetSpatialRef(system_of(self.system))
        turn = self.dice.choice([0, 0, self.step / 2])
        source.SetGeoTransform([self.corner[0], self.step, turn, self.corner[1], turn, -self.step])
        source.SetMetadataItem("AREA_OR_POINT", self.dice.choice(["Area", "Point"]))
        return source

    def options(self) -> dict[str, Any]:
        options = super().options()
        # Debian's GDAL cannot read back what it writes with both.
        return options | {"ENDIANNESS": None} if options.get("PREDICTOR") == "3" else options

    def add_aux_xml(self, band: gdal.Band) -> None:
        # With a vertical system the tags have a scale, and versions of GDAL differ in which of two counts.
        # Another no-data would make values of the old one, which GDAL lets leak into the heights.
        if "+" not in self.system and band.GetNoDataValue() is None:
            super().add_aux_xml(band)

    def read(self) -> dict[str, Any]:
        found, plane = gdal.Open(str(self.path)), self.system.split("+")[0]
        band, asked = found.GetRasterBand(1), self.dice.choice([plane, self.other])
        way = osr.CoordinateTransformation(system_of(plane), system_of(asked))
        rows, columns = self.shape
        corners = [
            gdal.ApplyGeoTransform(found.GetGeoTransform(), x, y) for x in (-1.3, columns + 1) for y in (-1, rows + 1.7)
        ]
        xs, ys, _ = np.transpose(way.TransformPoints(corners))
        warped = gdal.Warp(
            "",
            gdal.Translate("", found, format="VRT", bandList=[1], outputSRS=plane),
            format="MEM",
            dstSRS=asked,
            outputBounds=[min(xs), min(ys), max(xs), max(ys)],
            width=SIDE,
            height=SIDE,
            resampleAlg="bilinear",
            errorThreshold=0,
            overviewLevel="NONE",
            # Otherwise it takes the mean over all pixels that one of the new ones covers.
            warpOptions=["XSCALE=1", "YSCALE=1"],
            outputType=gdal.GDT_Float64,
            dstNodata=np.nan,
        )
        heights = (warped.ReadAsArray() * (band.GetScale() or 1) + (band.GetOffset() or 0)) * self.metres
        points = [gdal.ApplyGeoTransform(warped.GetGeoTransform(), x + 0.5, y + 0.5) for y, x in np.ndindex(SIDE, SIDE)]
        known = [None if np.isnan(height) else height for height in heights.flat]
        return {"path": str(self.path), "system": asked, "points": points, "heights": known, "refusal": self.refusal}


def system_of(code: str) -> osr.SpatialReference:
    system = osr.SpatialReference()
    system.SetFromUserInput(code)
    system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
    return system


if __name__ == "__main__":
    main(Dem)
