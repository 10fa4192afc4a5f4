use geoleash::geo_types::{Coord, Polygon};
use geoleash::network::{End, Ends};
use geoleash::{Network, Spacing};
use geoleash_plot::{NetworkPlot, Picture};
use tiny_skia::Pixmap;

use crate::drawing::{Drawing, length};
use crate::{assert_near, metres};

/// A river of 1,000 by 100 with an islet, a branch that is 40 wide, and a branch of that one that is 20 wide.
fn river() -> Network {
    let branches = [(520., 100.), (520., 240.), (660., 240.), (660., 260.), (520., 260.), (520., 450.), (480., 450.)];
    let ring = [(0., 100.), (0., 0.), (1000., 0.), (1000., 100.)].into_iter().chain(branches).chain([(480., 100.)]);
    let islet = vec![(200., 70.), (230., 70.), (230., 85.), (200., 85.)];
    Network::new(&Polygon::new(ring.collect(), vec![islet.into()])).unwrap()
}

/// The colours of the PNG at some points of the river.
fn colors<const N: usize>(picture: &Picture, points: [(f64, f64); N]) -> [[u8; 3]; N] {
    let (map, png) = (Drawing::of(picture), Pixmap::decode_png(&picture.to_png()).unwrap());
    let main = map.keyed("Main channel").concat();
    let origin = main.iter().fold(main[0], |corner, p| Coord { x: corner.x.min(p.x), y: corner.y.max(p.y) });
    points.map(|(x, y)| {
        let at = (origin + Coord { x, y: -y } / map.scales()[0]) * 2.0;
        let pixel = png.pixel(at.x as u32, at.y as u32).unwrap();
        [pixel.red(), pixel.green(), pixel.blue()]
    })
}

#[test]
fn channels_have_the_colours_of_their_orders_and_islets_are_land() {
    let (network, options) = (river(), metres());
    let picture = NetworkPlot::new(&network, &options).without_sections().map().unwrap();
    let [main, also_main, first, second, islet] =
        colors(&picture, [(100., 20.), (900., 80.), (490., 350.), (600., 245.), (215., 78.)]);
    assert!(main == also_main && main != first && first != second && second != main && islet == [255; 3]);
    let map = Drawing::of(&picture);
    assert!(map.has("3 channels") && map.has("Order 2") && !map.has("Order 3") && !map.has("Sections"));
    let drawn: f64 = map.keyed("Centerlines").iter().map(|line| length(line)).sum();
    assert_near(drawn * map.scales()[0], network.centerlines().unwrap().iter().map(|line| line.length).sum(), 2.0);
}

#[test]
fn arrows_point_downstream_and_keep_apart() {
    let (water, options) = (river().whole_water().polygon().clone(), metres());
    for (start, east) in [(0.0, 1.0), (1000.0, -1.0)] {
        let network = Network::with_ends(&water, Ends::From(End::Side((start, 50.0).into()))).unwrap();
        let plot = NetworkPlot::new(&network, &options).without_sections();
        let map = Drawing::of(&plot.map().unwrap());
        let (heads, bank) =
            (map.keyed("Flow"), map.keyed("Main channel").concat().iter().fold(f64::MAX, |y, p| y.min(p.y)));
        let mut counts = [0; 2];
        for (k, head) in heads.iter().enumerate() {
            // The branches run south and west, and y is down.
            let (way, is_main) = (head[0] - (head[1] + head[2]) / 2.0, head[0].y > bank + 10.0);
            assert!(if is_main { way.x * east > 4.0 } else { way.y > 4.0 || way.x < -4.0 }, "{head:?}");
            assert!(heads[..k].iter().all(|other| length(&[head[0], other[0]]) > 15.0) && length(head) < 25.0);
            counts[usize::from(is_main)] += 1;
        }
        assert!(counts[0] >= 3 && counts[1] >= 4, "{counts:?}");
        assert!(!Drawing::of(&plot.without_flow().map().unwrap()).has("Flow"));
    }
}

#[test]
fn given_sections_are_drawn_and_can_be_read() {
    let (network, options) = (river(), metres());
    let of = |channel: usize| network.channels()[channel].pair().unwrap().sections(Spacing::Count(6)).unwrap();
    let sections = [of(0), of(1)];
    let plot = NetworkPlot::new(&network, &options).with_sections(&sections);
    let map = Drawing::of(&plot.map().unwrap());
    assert_eq!(map.keyed("Sections").len(), 6, "the main channel's have the legend's ink");
    let html = plot.to_html().unwrap();
    assert_eq!([0, 1, 2].map(|k| html.matches(&format!(" of channel {k}, order {k}")).count()), [6, 6, 0]);
    assert!(Drawing::of(&plot.profile().unwrap()).has("Width (m)"));
    assert!(plot.with_sections(&[]).to_html().unwrap().contains("Width 100 m, wet 85 m"));
}
