"""From raster layers to the images that the command reads."""

from __future__ import annotations

import math
from pathlib import Path

from osgeo import gdal
from qgis.core import (
    Qgis,
    QgsFeedback,
    QgsProcessingException,
    QgsProviderRegistry,
    QgsRasterDataProvider,
    QgsRasterLayer,
)

#: The compressions of a TIFF that is handed over as it is.
COMPRESSIONS = (None, "LZW", "DEFLATE", "ZSTD", "PACKBITS")
#: The types whose every value a float of 32 bits holds.
SINGLE = (gdal.GDT_Byte, gdal.GDT_Int16, gdal.GDT_UInt16, gdal.GDT_Float32)


def file_of(layer: QgsRasterLayer, copy: Path, feedback: QgsFeedback) -> Path:
    """The layer's own file if the command sees in it what QGIS does, and else a GeoTIFF at `copy`."""
    if layer.providerType() != "gdal":
        raise QgsProcessingException(f"{layer.name()} is not a file. Export it as a GeoTIFF first.")
    try:
        registry, provider = QgsProviderRegistry.instance(), layer.dataProvider()
        parts = registry.decodeUri("gdal", layer.source())
        options = parts.pop("openOptions", [])
        source = registry.encodeUri("gdal", parts)
        image = checked(gdal.OpenEx(source, gdal.OF_RASTER, open_options=options))
        bands = [image.GetRasterBand(i + 1) for i in range(image.RasterCount)]
        is_changed = any(has_own_no_data(provider, band.GetBand()) for band in bands)
        if not is_changed and not options and Path(source).is_file() and is_readable(image):
            return Path(source).absolute()
        # A GeoTIFF has one no-data value for all its bands. NaN can stand for any number of them.
        needs_nan = is_changed or len({repr(band.GetNoDataValue()) for band in bands}) > 1
        floats = gdal.GDT_Float32 if all(band.DataType in SINGLE for band in bands) else gdal.GDT_Float64
        written = gdal.Translate(
            str(copy),
            image,
            format="GTiff",
            creationOptions=["COMPRESS=DEFLATE", "INTERLEAVE=BAND", "BIGTIFF=IF_SAFER"],
            callback=lambda *_: not feedback.isCanceled(),
            **({"outputType": floats, "noData": "nan"} if needs_nan else {}),
        )
        checked(written)
        for band in bands if needs_nan else []:
            blank(band, provider, written.GetRasterBand(band.GetBand()), feedback)
    except RuntimeError as error:
        if not feedback.isCanceled():
            raise QgsProcessingException(f"cannot copy {layer.name()}: {error}") from error
    return copy


def checked(image: gdal.Dataset | None) -> gdal.Dataset:
    """GDAL raises its errors only from QGIS 3.38 on."""
    if image is None:
        raise RuntimeError(gdal.GetLastErrorMsg())
    return image


def is_readable(image: gdal.Dataset) -> bool:
    driver = image.GetDriver().ShortName
    return driver in ("GTiff", "PNG") and image.GetMetadataItem("COMPRESSION", "IMAGE_STRUCTURE") in COMPRESSIONS


def has_own_no_data(provider: QgsRasterDataProvider, band: int) -> bool:
    """Whether the user has added no-data to the layer, or switched the file's off."""
    return bool(provider.userNoDataValues(band)) or is_switched_off(provider, band)


def is_switched_off(provider: QgsRasterDataProvider, band: int) -> bool:
    return provider.sourceHasNoDataValue(band) and not provider.useSourceNoDataValue(band)


def blank(band: gdal.Band, provider: QgsRasterDataProvider, copy: gdal.Band, feedback: QgsFeedback) -> None:
    """Puts NaN where the layer has no data, a row at a time."""
    # Only this needs NumPy.
    import numpy as np

    number = band.GetBand()
    kind = np.float32 if provider.dataType(number) == Qgis.DataType.Float32 else np.float64
    is_masked = not (band.GetMaskFlags() & gdal.GMF_NODATA and is_switched_off(provider, number))
    for y in range(band.YSize):
        if feedback.isCanceled():
            return
        row = (0, y, band.XSize, 1)
        stored = np.frombuffer(band.ReadRaster(*row, buf_type=gdal.GDT_Float64))
        is_unknown = (np.frombuffer(band.GetMaskBand().ReadRaster(*row), np.uint8) == 0) & is_masked
        # The user gives values as QGIS shows them: scaled, and in its precision.
        shown = (stored * provider.bandScale(number) + provider.bandOffset(number)).astype(kind)
        for span in provider.userNoDataValues(number):
            # An open end is NaN.
            is_unknown |= ~((shown < kind(span.min())) | (shown > kind(span.max())))
        copy.WriteRaster(*row, np.where(is_unknown, math.nan, stored).tobytes(), buf_type=gdal.GDT_Float64)
