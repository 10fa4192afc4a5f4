//! Rivers that flow into open water.

use geo::{Area, BoundingRect, Coord, LineString, Polygon, Rect, wkt};
use geoleash::network::{End, Ends, NodeKind};
use geoleash::{Coast, Network};
use rayon::prelude::*;

use crate::judge::Judge;
use crate::shapes::seeded;

/// A river 200 wide forks into arms of 160 and 80, which reach a sea 2,000 wide. A creek reaches it too.
fn delta() -> Polygon {
    wkt!(POLYGON(
        (-100. 0., 100. 0., 100. 2000., 1600. 4000., 3000. 4000., 3000. 3000., 3050. 3000., 3050. 4000., 4000. 4000.,
         4000. 6000., -4000. 6000., -4000. 4000., -1600. 4000., -100. 2000.),
        (-1500. 4000., 1400. 4000., -50. 2067.)
    ))
}

fn image(low: (f64, f64), high: (f64, f64)) -> LineString {
    Rect::new(low, high).to_polygon().into_inner().0
}

fn kinds(network: &Network) -> [usize; 4] {
    let kinds = network.node_kinds().unwrap();
    [NodeKind::Inlet, NodeKind::Outlet, NodeKind::Junction, NodeKind::End]
        .map(|kind| kinds.iter().filter(|&&own| own == kind).count())
}

fn main_ends(network: &Network) -> [(f64, f64); 2] {
    let line = &network.centerlines().unwrap()[0].line;
    [line[0], line[line.0.len() - 1]].map(|p| (p.x.round() + 0.0, p.y.round() + 0.0))
}

#[test]
fn the_main_channel_runs_from_the_inlet_to_the_wider_mouth() {
    for sea in [(0.0, 5000.0), (3990.0, 4010.0)] {
        let coast = Coast::named(&delta(), &[sea.into()], None).unwrap().unwrap();
        let network = Network::of_coast(&coast, [None; 2]).unwrap();
        Judge::new("delta", coast.river(), &network).all(9);
        assert_eq!((kinds(&network), main_ends(&network)), ([1, 2, 1, 0], [(0.0, 0.0), (1500.0, 4000.0)]));
        assert_eq!(coast.left_out(), 50_000.0);
    }
}

#[test]
fn a_start_chooses_the_river_and_an_end_the_mouth() {
    let (sea, source) = ([Coord { x: 0.0, y: 5000.0 }], Coord { x: 3025.0, y: 3000.0 });
    let creek = Coast::named(&delta(), &sea, Some(source)).unwrap().unwrap();
    let network = Network::of_coast(&creek, [Some(End::Side(source)), None]).unwrap();
    assert_eq!(main_ends(&network), [(3025.0, 3000.0), (3025.0, 4000.0)]);

    let coast = Coast::named(&delta(), &sea, None).unwrap().unwrap();
    let network = Network::of_coast(&coast, [None, Some(End::At((-2000.0, 4500.0).into()))]).unwrap();
    assert_eq!((kinds(&network), main_ends(&network)), ([1, 2, 1, 0], [(0.0, 0.0), (-1550.0, 4000.0)]));
}

#[test]
fn only_wide_water_along_the_edge_of_an_image_is_open() {
    let is_found = |water: &Polygon, image: LineString| Coast::found(water, &image, None).unwrap().is_some();
    assert!(is_found(&delta(), image((-4000.0, 0.0), (4000.0, 6000.0))));
    assert!(is_found(&delta(), image((-4100.0, -100.0), (4100.0, 6100.0))), "a blank margin");
    assert!(!is_found(&delta(), image((-6000.0, 0.0), (6000.0, 8000.0))), "a lake");
    let river = wkt!(POLYGON((0. 0., 3000. 0., 3000. 500., 1520. 500., 1520. 2000., 1500. 2000., 1500. 500., 0. 500.)));
    assert!(!is_found(&river, image((0.0, -1000.0), (3000.0, 2000.0))), "a wide river with a creek");
}

#[test]
fn the_water_of_an_image_is_that_of_its_coast_or_else_all() {
    let mut coasts = 0;
    for water in (0..200).map(seeded).chain([delta()]) {
        let edge = water.bounding_rect().unwrap().to_polygon().into_inner().0;
        for start in [None, Some(water.exterior()[1])] {
            let ends = start.map_or(Ends::Found, |start| Ends::From(End::At(start)));
            let (found, coast) = Network::in_image(&water, &edge, ends).unwrap();
            let wanted = match Coast::found(&water, &edge, start).unwrap() {
                Some(coast) => Network::of_coast(&coast, ends.given()),
                None => Network::with_ends(&water, ends),
            };
            assert_eq!(format!("{found:?}"), format!("{:?}", wanted.unwrap()));
            coasts += usize::from(coast.is_some());
        }
    }
    assert!((2..300).contains(&coasts), "{coasts}");
}

#[test]
fn any_water_gives_a_sound_network_or_no_river() {
    let has_river = |&seed: &u64| {
        let water = seeded(seed);
        let Some(coast) = Coast::named(&water, &[water.exterior()[0]], None).unwrap() else { return false };
        let network = Network::of_coast(&coast, [None; 2]).unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        Judge::new(&format!("seed {seed}"), coast.river(), &network).all(3);
        assert!(coast.river().unsigned_area() + coast.left_out() < water.unsigned_area(), "seed {seed}");
        assert!(matches!(kinds(&network), [1, (1..), ..]), "seed {seed}: {:?}", kinds(&network));
        true
    };
    assert!((0..2000).into_par_iter().filter(has_river).count() > 300);
}
