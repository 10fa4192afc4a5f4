//! The free-space diagram: every place on `a` against every place on `b`.

use geo_types::Coord;

use crate::contour;
use crate::figure::{Axis, Figure, Focus, Kind, Layer, Role, Window, rectangle};
use crate::ink::{Color, Ink};
use crate::options::Options;
use crate::walk::{TIE, Walk};

/// On a long river the free space is a thin band, which should still be this many cells across.
const BAND_CELLS: f64 = 32.0;
/// The cells along a side of the diagram: at least one for each pixel, and at most what a zoom can use.
const COARSEST_GRID: f64 = 1024.0;
const FINEST_GRID: f64 = 32_768.0;
/// The outline is traced on a grid as fine as this before its budget of cells runs out.
const SURE_GRID: f64 = 8192.0;
/// How many distances the patch round the bottleneck reaches each way, which fills a magnified panel.
const PATCH: f64 = 16.0;
/// The patch is drawn where the distance is at least so many pixels.
const PATCH_FROM: f64 = 4.0;

/// The places that a leash as long as the distance can join, and the matching through them.
pub(crate) fn figure(walk: &Walk, options: &Options) -> Figure {
    let (end, distance) = (walk.end(), walk.distance);
    let finest = (BAND_CELLS * end.x.max(end.y) / distance).clamp(COARSEST_GRID, FINEST_GRID);
    let mut layers = Vec::from(shades(walk, Coord::zero(), end, finest, options));
    if finest > SURE_GRID {
        // So fine a grid may not be reached, so what can be magnified gets one of its own.
        let (at, reach) = (walk.bottleneck, PATCH * distance);
        let low = Coord { x: (at.x - reach).max(0.0), y: (at.y - reach).max(0.0) };
        let high = Coord { x: (at.x + reach).min(end.x), y: (at.y + reach).min(end.y) };
        let near = shades(walk, low, high, COARSEST_GRID, options);
        layers.extend(near.map(|layer| Layer { from_scale: PATCH_FROM / distance, role: Role::Trim, ..layer }));
    }
    layers.push(Layer::new(Ink::Line(Color::CENTERLINE, 1.4), [walk.steps.clone()]).keyed("Matching"));
    layers.push(Layer::new(Ink::Dots(Color::BOTTLENECK, 8.0), [vec![walk.bottleneck]]).keyed("Bottleneck"));
    diagram(walk, layers, walk.bottleneck)
}

/// A rectangle of the diagram, lighter where the leash is within twice the distance, and white where it is within that.
fn shades(walk: &Walk, low: Coord, high: Coord, finest: f64, options: &Options) -> [Layer; 3] {
    let within = |level: f64| {
        // The rounding of a leash that is exactly the distance, as all along a straight channel, must not block it.
        let rings = contour::below(level * (1.0 + TIE), |place| walk.length(low + place), high - low, finest);
        rings.into_iter().map(|ring| ring.into_iter().map(|place| low + place).collect())
    };
    let [once, twice] = [walk.distance, 2.0 * walk.distance].map(|length| options.length(length));
    [
        Layer::new(Ink::Area(Color::BLOCKED[1]), [rectangle(low, high)]).keyed(format!("Leash over {twice}")),
        Layer::new(Ink::Area(Color::BLOCKED[0]), within(2.0 * walk.distance)).keyed(format!("Up to {twice}")),
        Layer::new(Ink::Area(Color::PAPER), within(walk.distance)).keyed(format!("Free: up to {once}")),
    ]
}

/// The diagram's frame round some layers.
pub(super) fn diagram(walk: &Walk, layers: Vec<Layer>, focus: Coord) -> Figure {
    let end = walk.end();
    let axes = ["Along curve a", "Along curve b"].map(Axis::of_length);
    let kind = Kind::Chart { axes, aspect: (end.x / end.y).clamp(0.7, 1.6) };
    let focus = Some(Focus { center: focus, grain: walk.distance / 2.0, span: 0.0 });
    Figure { focus, ..Figure::new(kind, Window::from_origin(end), layers) }
}
