"""Has GDAL write seeded rasters, and says what GDAL reads in each. `tests/all/gdal.rs` runs it.

    rasters.py FOLDER COUNT

Each raster gets a folder, in which `expected.tif` has 1 for water, 0 for land and NaN for what is not known, in the
plainest form. A line of JSON for each goes to standard output.
"""

import json
import os
import random
import sys
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from osgeo import gdal, gdal_array, osr

TYPES = ["uint8"] * 5 + ["uint16", "int16", "uint32", "int32", "uint64", "int64", "float32", "float32", "float64"]
# The methods that are not read, with the words that the refusal must have.
REFUSED = {"JPEG": "JPEG", "LZMA": "LZMA", "LERC": "LERC", "CCITTFAX3": "Group 3", "CCITTRLE": "RLE"}
# All but the codes are written as parameters.
SYSTEMS = [
    "EPSG:32632",
    "EPSG:2263",
    "EPSG:3857",
    "EPSG:4326",
    "ESRI:102003",
    "+proj=longlat +ellps=bessel +towgs84=598,73,418",
    "+proj=longlat +ellps=intl +pm=paris",
    "+proj=utm +zone=33 +south +ellps=GRS80",
    "+proj=utm +zone=17 +datum=NAD83 +units=us-ft",
    "+proj=tmerc +lat_0=4 +lon_0=10 +k=0.9999 +x_0=1000 +y_0=70 +datum=NAD83 +units=ft",
    "+proj=tmerc +lon_0=21 +axis=wsu +datum=WGS84",
    "+proj=sinu +lon_0=8 +R=6371007.181",
    "+proj=lcc +lat_1=40 +lat_2=50 +lat_0=45 +lon_0=3 +x_0=5000 +datum=WGS84 +units=km",
    "+proj=lcc +lat_1=40 +lat_0=40 +k_0=0.99 +lon_0=3 +y_0=900 +datum=WGS84 +to_meter=0.7",
    "+proj=laea +lat_0=52 +lon_0=11 +x_0=4321000 +ellps=GRS80 +towgs84=1,2,3,0.1,0.2,0.3,4",
    "+proj=aeqd +lat_0=53 +lon_0=24 +x_0=5837287 +y_0=2121415 +datum=WGS84",
    "+proj=eqdc +lat_0=30 +lat_1=40 +lat_2=50 +lon_0=7 +datum=WGS84",
    "+proj=stere +lat_0=-90 +lat_ts=-70 +lon_0=3 +datum=WGS84",
    "+proj=stere +lat_0=90 +k=0.99 +lon_0=3 +datum=WGS84",
    "+proj=stere +lat_0=40 +k=0.99 +lon_0=3 +datum=WGS84",
    "+proj=sterea +lat_0=52 +lon_0=5 +k=0.9999 +x_0=155000 +ellps=bessel",
    "+proj=merc +lat_ts=30 +lon_0=3 +datum=WGS84",
    "+proj=merc +k=0.9 +lon_0=3 +datum=WGS84",
    "+proj=omerc +lat_0=40 +lonc=3 +alpha=30 +gamma=20 +k=0.99 +x_0=700 +datum=WGS84",
    "+proj=omerc +no_uoff +lat_0=40 +lonc=3 +alpha=30 +gamma=20 +datum=WGS84",
    "+proj=cass +lat_0=10 +lon_0=-61 +datum=NAD27",
    "+proj=poly +lat_0=2 +lon_0=-54 +x_0=5000 +datum=WGS84",
    "+proj=eqc +lat_ts=30 +lon_0=9 +datum=WGS84",
    "+proj=cea +lat_ts=30 +lon_0=9 +datum=WGS84",
    "+proj=robin +lon_0=9 +datum=WGS84",
    "+proj=moll +lon_0=9 +datum=WGS84",
]


class Case:
    """One raster. Each step draws its choices from the seed."""

    def __init__(self, seed: int, folder: Path) -> None:
        self.dice, self.noise, self.folder = random.Random(seed), np.random.default_rng(seed), folder
        pick = self.dice.choice
        self.driver = pick(["GTiff"] * 5 + ["COG"] * 2 + ["PNG"])
        self.type = np.dtype(pick(["uint8", "uint8", "uint16"] if self.driver == "PNG" else TYPES))
        self.shape = tuple(self.dice.randint(4, pick([40, 150, 300, 600])) for _ in range(2))
        self.bands = pick([1, 1, 1, 2, 3, 4])
        self.band = self.dice.randint(1, self.bands)
        self.bits = 8 * self.type.itemsize
        if self.driver == "GTiff" and self.type.kind == "u" and self.bits < 64 and self.chance(0.3):
            self.bits = pick([1, 1, 2, 4, 7] if self.bits == 8 else [self.bits - 8 + more for more in (1, 4, 7)] + [24])
            self.bits = min(self.bits, 8 * self.type.itemsize)
        elif self.driver == "GTiff" and self.type == "float32" and self.chance(0.2):
            self.bits = 16
        self.has_alpha = self.bands in (2, 4) and self.type == "uint8" and self.bits == 8 and self.chance(0.5)
        self.has_alpha |= self.bands in (2, 4) and self.driver == "PNG"
        self.path = folder / ("river.png" if self.driver == "PNG" else pick(["river.tif", "river.v2.tiff"]))
        self.refusal: str | None = None

    def chance(self, share: float) -> bool:
        return self.dice.random() < share

    def waves(self) -> NDArray[np.float64]:
        """A field between 0 and 1, smooth or with specks."""
        y, x = np.indices(self.shape) / np.array(self.shape)[:, None, None]
        a, b, c = self.noise.uniform(3, 12, 3)
        field = (
            np.sin(a * x + np.sin(b * y)) + np.cos(c * y) + self.noise.normal(0, self.dice.choice([0, 0.05]), x.shape)
        )
        return (field - field.min()) / np.ptp(field)

    def source(self) -> gdal.Dataset:
        """The raster in memory."""
        kind = gdal_array.NumericTypeCodeToGDALTypeCode(self.type)
        source = gdal.GetDriverByName("MEM").Create("", *self.shape[::-1], self.bands, kind)
        top = 2 ** min(self.bits - (self.type.kind == "i"), 40) - 1
        low, high = {"u": (0, top), "i": (-top, top), "f": (-1, 1)}[self.type.kind]
        no_data = stored = self.dice.choice([low, high])
        if self.type.kind == "f":
            # A float's no-data has often lost digits.
            least = float(np.finfo(self.type).min)
            forms = [
                (np.nan, np.nan),
                (-9999, -9999),
                (least, least),
                (float(f"{least:.5e}"), least),
                (9.969e6, 9969001),
            ]
            no_data, stored = self.dice.choice(forms if self.bits > 16 else forms[:1])
        has_no_data, is_scaled, is_binary = self.bits > 1 and self.chance(0.5), self.chance(0.3), self.chance(0.4)
        for i in range(self.bands):
            band, field = source.GetRasterBand(i + 1), self.waves()
            values = low + (high - low) * (0.25 + 0.5 * (field > 0.5) if is_binary else field)
            values = (values if self.type.kind == "f" else values.round()).astype(self.type)
            if self.has_alpha and i == self.bands - 1:
                band.SetColorInterpretation(gdal.GCI_AlphaBand)
                values = np.where(field < 0.3, 0, values)
            elif has_no_data and not self.has_alpha:
                values[self.waves() < 0.3] = stored
                band.SetNoDataValue(no_data)
            if is_scaled:
                band.SetScale(self.dice.choice([1e-4, -2.5, 1]))
                band.SetOffset(self.dice.choice([0, -0.2, 1000]))
            band.WriteArray(values)
        if not has_no_data and not self.has_alpha and self.chance(0.5):
            each = self.driver == "GTiff" and self.chance(0.3)
            for i in range(self.bands if each else 1):
                source.GetRasterBand(i + 1).CreateMaskBand(0 if each else gdal.GMF_PER_DATASET)
                source.GetRasterBand(i + 1).GetMaskBand().WriteArray(np.uint8(255) * (self.waves() > 0.3))
            gdal.SetConfigOption("GDAL_TIFF_INTERNAL_MASK", "NO" if each else self.dice.choice(["YES", "NO"]))
        self.place(source)
        return source

    def place(self, source: gdal.Dataset) -> None:
        system = osr.SpatialReference()
        system.SetFromUserInput(self.dice.choice(SYSTEMS))
        system.SetAxisMappingStrategy(osr.OAMS_TRADITIONAL_GIS_ORDER)
        source.SetSpatialRef(system)
        # Powers of two, which a world file's few digits hold exactly.
        step = 2**-9 if system.IsGeographic() else 2.0
        turn = self.dice.choice([0, 0, 0, step / 2])
        source.SetGeoTransform([12, step, turn, 45, turn, self.dice.choice([-step, -step, -step, step])])
        source.SetMetadataItem("AREA_OR_POINT", self.dice.choice(["Area", "Area", "Point"]))

    def options(self) -> dict[str, Any]:
        pick = self.dice.choice
        if self.driver == "PNG":
            return {"WORLDFILE": pick(["YES", "NO"])}
        methods = [None, "NONE"] + ["LZW", "LZW", "DEFLATE", "ZSTD"] * 3 + ["LZMA"]
        if self.driver == "GTiff":
            methods += ["PACKBITS"]
            methods += ["CCITTFAX4"] * 8 + ["CCITTFAX3", "CCITTRLE"] if (self.bits, self.bands) == (1, 1) else []
        methods += ["JPEG", "LERC"] if (self.bits, self.bands) == (8, 1) else []
        options = {"COMPRESS": pick(methods), "BIGTIFF": pick([None, None, "YES"]), "SPARSE_OK": pick([None, "YES"])}
        self.refusal = REFUSED.get(options["COMPRESS"] or "")
        is_whole = self.bits == 8 * self.type.itemsize
        if options["COMPRESS"] in ("LZW", "DEFLATE", "ZSTD") and is_whole and self.chance(0.5):
            options["PREDICTOR"] = "YES" if self.driver == "COG" else pick("23" if self.type.kind == "f" else "2")
        if self.driver == "COG":
            return options | {"BLOCKSIZE": pick([None, 128, 256])}
        tiles = {"TILED": "YES", "BLOCKXSIZE": pick([16, 48, 256]), "BLOCKYSIZE": pick([16, 80, 256])}
        options |= pick([{}, {"BLOCKYSIZE": pick([8, 24, 1000])}, {"TILED": "YES"}, tiles])
        options |= pick([{}, {}, {"PROFILE": "GeoTIFF"}, {"PROFILE": "BASELINE", "TFW": pick(["YES", "NO"])}])
        return options | {
            "NBITS": None if is_whole else self.bits,
            "INTERLEAVE": pick(["PIXEL", "BAND"]),
            "ENDIANNESS": pick([None, "BIG"]),
            "GEOTIFF_VERSION": pick([None, "1.1"]),
            "GEOTIFF_KEYS_FLAVOR": pick([None, None, None, "ESRI_PE"]),
        }

    def write(self) -> list[str]:
        options = [f"{key}={value}" for key, value in self.options().items() if value]
        source = self.source()
        gdal.GetDriverByName(self.driver).CreateCopy(str(self.path), source, options=options)
        self.add_aux_xml(source.GetRasterBand(self.band))
        if self.chance(0.2):
            for path in list(self.folder.iterdir()):
                path.rename(path.with_name(path.name.replace(self.path.name, self.path.name.upper())))
            self.path = self.path.with_name(self.path.name.upper())
        return options

    def add_aux_xml(self, band: gdal.Band) -> None:
        """Says more of the band beside the file, as QGIS and ArcGIS do."""
        path, forms = Path(f"{self.path}.aux.xml"), []
        # Versions of GDAL differ in which of two scales counts.
        if band.GetScale() is None:
            forms.append("<Offset>3</Offset><Scale>0.5</Scale>")
        if band.GetMaskFlags() in (gdal.GMF_ALL_VALID, gdal.GMF_NODATA) and self.driver != "PNG":
            forms.append(f"<NoDataValue>{band.ReadAsArray()[0, 0]}</NoDataValue>")
        if forms and not path.exists() and self.chance(0.3):
            content = self.dice.choice(forms)
            path.write_text(f'<PAMDataset><PAMRasterBand band="{self.band}">{content}</PAMRasterBand></PAMDataset>')

    def read(self) -> dict[str, Any]:
        """Writes what GDAL finds, and returns what to ask for."""
        found = gdal.Open(str(self.path))
        band = found.GetRasterBand(self.band)
        values = band.ReadAsArray().astype(float)
        values[band.GetMaskBand().ReadAsArray() == 0] = np.nan
        values = values * (band.GetScale() or 1) + (band.GetOffset() or 0)
        levels = np.unique(values[np.isfinite(values)])
        # A value that a pixel has, so that the least error in reading it shows.
        threshold = levels[(len(levels) - 1) // 2] if len(levels) > 1 else levels.min(initial=0) - 1
        water = np.where(np.isnan(values), np.nan, values > threshold)
        gdal_array.SaveArray(water.astype("float32"), str(self.folder / "expected.tif"))
        transform = ",".join(map(repr, found.GetGeoTransform()))
        place = f"<PAMDataset><GeoTransform>{transform}</GeoTransform></PAMDataset>"
        (self.folder / "expected.tif.aux.xml").write_text(place)
        refusal = self.refusal or (None if len(levels) else "no water")
        system = found.GetSpatialRef().ExportToWkt(["FORMAT=WKT2"])
        return {"path": str(self.path), "band": self.band, "threshold": threshold, "system": system, "refusal": refusal}


def main(kind: type[Case]) -> None:
    gdal.UseExceptions()
    np.seterr(over="ignore", invalid="ignore")
    gdal.SetConfigOption("CPL_LOG", os.devnull)
    for seed in range(int(sys.argv[2])):
        folder = Path(sys.argv[1], str(seed))
        folder.mkdir()
        case = kind(seed, folder)
        form = f"{case.driver} {case.type} {case.bands} bands {case.write()}"
        print(json.dumps(case.read() | {"form": form}))


if __name__ == "__main__":
    main(Case)
