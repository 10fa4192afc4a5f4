//! The free-space diagram: every place on `a` against every place on `b`.

use geo_types::Coord;

use crate::figure::{Color, Figure, Focus, Ink, Kind, Layer, Window, rectangle};
use crate::walk::Walk;
use crate::{Options, contour};

/// The places that a leash as long as the distance can join, and the matching through them.
pub(crate) fn figure(walk: &Walk, options: &Options) -> Figure {
    let (end, distance) = (walk.end(), walk.distance);
    // On a long river the free space is a thin band, which should still be some cells across.
    let finest = (32.0 * end.x.max(end.y) / distance).clamp(1024.0, 32_768.0);
    // The rounding of a leash that is exactly the distance, as all along a straight channel, must not block it.
    let within = |level: f64| contour::below(level * (1.0 + 1e-9), |place| walk.length(place), end, finest);
    let [once, twice] = [distance, 2.0 * distance].map(|length| options.length(length));
    let mut layers = vec![
        Layer::new(Ink::Area(Color::BLOCKED[1]), [rectangle(Coord::zero(), end)]).keyed(format!("Leash over {twice}")),
        Layer::new(Ink::Area(Color::BLOCKED[0]), within(2.0 * distance)).keyed(format!("Up to {twice}")),
        Layer::new(Ink::Area(Color::PAPER), within(distance)).keyed(format!("Free: up to {once}")),
        Layer::new(Ink::Line(Color::CENTERLINE, 1.4), [walk.steps.clone()]).keyed("Matching"),
    ];
    layers.push(Layer::new(Ink::Dots(Color::BOTTLENECK, 8.0), [vec![walk.bottleneck]]).keyed("Bottleneck"));
    diagram(walk, layers)
}

/// The diagram's frame round some layers.
pub(super) fn diagram(walk: &Walk, layers: Vec<Layer>) -> Figure {
    let end = walk.end();
    Figure {
        kind: Kind::Chart { names: ["Along curve a", "Along curve b"], aspect: (end.x / end.y).clamp(0.7, 1.6) },
        window: Window::from_origin(end),
        layers,
        labels: Vec::new(),
        focus: Some(Focus { center: walk.bottleneck, grain: walk.distance / 2.0, span: 0.0 }),
    }
}
