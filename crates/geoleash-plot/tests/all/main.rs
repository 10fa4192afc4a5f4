//! Pictures are read back as a viewer would read them, and measured with their own scale bars and axes.

mod change;
mod drawing;
mod formats;
mod maps;
mod model;
mod network;
mod views;

use geoleash::Pair;
use geoleash_plot::{Options, Plot, View};
use geoleash_shapes::Shape;

use drawing::Drawing;

const VIEWS: [View; 4] = [View::Map, View::Profile, View::FreeSpace, View::Slabs];

/// 1,000 by 100, with a bay in `b` whose tip at (700, 300) makes the distance 300.
fn channel() -> Shape {
    let b = vec![(0., 100.), (600., 100.), (700., 300.), (800., 100.), (1000., 100.)];
    Shape::new("channel", vec![(0., 0.), (1000., 0.)], b)
}

fn pair(shape: &Shape) -> Pair {
    Pair::new(&shape.a, &shape.b).unwrap()
}

fn metres() -> Options {
    let mut options = Options::default();
    options.unit = Some("m".into());
    options
}

fn draw(shape: &Shape, options: &Options, view: View) -> Drawing {
    Drawing::of(&Plot::new(&pair(shape), options).picture(view).unwrap())
}

#[track_caller]
fn assert_near(found: f64, expected: f64, slack: f64) {
    assert!((found - expected).abs() <= slack, "{found} is not {expected}");
}
