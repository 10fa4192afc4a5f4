//! GeoTIFF's projections and their parameters.

pub(super) const MERCATOR: u16 = 7;

/// A parameter's name in WKT, and the keys that programs put it in.
pub(super) type Parameter = (&'static str, &'static [u16]);
const LATITUDE: Parameter = ("latitude_of_origin", &[3081, 3085, 3089]);
pub(super) const LONGITUDE: Parameter = ("central_meridian", &[3095, 3080, 3084, 3088]);
const CENTRE_LATITUDE: Parameter = ("latitude_of_center", LATITUDE.1);
const CENTRE_LONGITUDE: Parameter = ("longitude_of_center", LONGITUDE.1);
pub(super) const FIRST: Parameter = ("standard_parallel_1", &[3078]);
const SECOND: Parameter = ("standard_parallel_2", &[3079]);
pub(super) const SCALE: Parameter = ("scale_factor", &[3092, 3093]);
const AZIMUTH: Parameter = ("azimuth", &[3094]);
pub(super) const GRID_ANGLE: Parameter = ("rectified_grid_angle", &[3096]);
pub(super) const ORIGIN: [Parameter; 2] =
    [("false_easting", &[3082, 3090, 3086]), ("false_northing", &[3083, 3091, 3087])];

pub(super) const SCALED: &[Parameter] = &[LATITUDE, LONGITUDE, SCALE];
const CENTRED: &[Parameter] = &[CENTRE_LATITUDE, CENTRE_LONGITUDE];
const CONIC: &[Parameter] = &[CENTRE_LATITUDE, CENTRE_LONGITUDE, FIRST, SECOND];
const OBLIQUE: &[Parameter] = &[CENTRE_LATITUDE, CENTRE_LONGITUDE, AZIMUTH, GRID_ANGLE, SCALE];

/// Each projection's code, its name in WKT, and its parameters beside the false origin.
pub(super) const METHODS: &[(u16, &str, &[Parameter])] = &[
    (1, "Transverse_Mercator", SCALED),
    (3, "Hotine_Oblique_Mercator", OBLIQUE),
    (4, "Laborde_Oblique_Mercator", &[CENTRE_LATITUDE, CENTRE_LONGITUDE, AZIMUTH, SCALE]),
    (MERCATOR, "Mercator_1SP", SCALED),
    (8, "Lambert_Conformal_Conic_2SP", &[LATITUDE, LONGITUDE, FIRST, SECOND]),
    (9, "Lambert_Conformal_Conic_1SP", SCALED),
    (10, "Lambert_Azimuthal_Equal_Area", CENTRED),
    (11, "Albers_Conic_Equal_Area", CONIC),
    (12, "Azimuthal_Equidistant", CENTRED),
    (13, "Equidistant_Conic", CONIC),
    (14, "Stereographic", SCALED),
    (15, "Polar_Stereographic", SCALED),
    (16, "Oblique_Stereographic", SCALED),
    (17, "Equirectangular", &[LATITUDE, LONGITUDE, FIRST]),
    (18, "Cassini_Soldner", &[LATITUDE, LONGITUDE]),
    (19, "Gnomonic", &[LATITUDE, LONGITUDE]),
    (20, "Miller_Cylindrical", CENTRED),
    (21, "Orthographic", &[LATITUDE, LONGITUDE]),
    (22, "Polyconic", &[LATITUDE, LONGITUDE]),
    (23, "Robinson", &[CENTRE_LONGITUDE]),
    (24, "Sinusoidal", &[CENTRE_LONGITUDE]),
    (25, "VanDerGrinten", &[LONGITUDE]),
    (26, "New_Zealand_Map_Grid", &[LATITUDE, LONGITUDE]),
    (27, "Transverse_Mercator_South_Orientated", SCALED),
    (28, "Cylindrical_Equal_Area", &[LONGITUDE, FIRST]),
    (9815, "Hotine_Oblique_Mercator_Azimuth_Center", OBLIQUE),
];
