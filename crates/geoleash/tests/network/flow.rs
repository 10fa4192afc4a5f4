//! Which way the water runs, and how much of it.

use geo::{Coord, Polygon, wkt};
use geoleash::Network;
use geoleash::network::{End, Ends, Link, NodeKind};

use crate::judge::Judge;

fn judged(water: &Polygon, ends: Ends) -> (Network, Vec<Link>) {
    let network = Network::with_ends(water, ends).unwrap();
    Judge::new("flow", water, &network).all(3);
    let links = network.links().unwrap();
    (network, links)
}

fn from(x: f64, y: f64) -> Ends {
    Ends::From(End::Side(Coord { x, y }))
}

fn way(link: &Link) -> Coord {
    link.line[link.line.0.len() - 1] - link.line[0]
}

/// The link across the island leaves the main channel downstream of where it joins the arm.
#[test]
fn a_link_from_an_arm_back_to_the_river_runs_downstream() {
    let water = wkt!(POLYGON(
        (10000. -150., -4000. -150., -4000. 150., 520.86 150., 1462.53 1280., 4537.47 1280., 5479.14 150., 10000. 150.),
        (3502.89 150., 2047.89 1120., 1537.47 1120., 729.14 150.),
        (5270.86 150., 4462.53 1120., 2192.11 1120., 3647.11 150.)
    ));
    for ends in [Ends::Found, from(-4000.0, 0.0), from(10000.0, 0.0)] {
        let (network, links) = judged(&water, ends);
        let downstream = way(&links[0]).x.signum();
        assert_eq!((network.channels().len(), links.len()), (3, 7));
        assert!(ends.given()[0].is_none_or(|start| (start == End::Side((-4000.0, 0.0).into())) == (downstream > 0.0)));
        assert!(links.iter().all(|link| way(link).x * downstream > 0.0 && link.share > 0.0), "{links:?}");
    }
}

#[test]
fn arms_share_the_flow_by_the_squares_of_their_widths() {
    let water =
        wkt!(POLYGON((0. 0., 400000. 0., 400000. 200., 0. 200.), (5000. 100., 395000. 100., 395000. 150., 5000. 150.)));
    let shares = Vec::from_iter(judged(&water, Ends::Found).1.iter().map(|link| link.share));
    let [1.0, wide, 1.0, narrow] = shares[..] else { panic!("{shares:?}") };
    assert!((wide - 0.8).abs() < 0.005 && (narrow - 0.2).abs() < 0.005, "{shares:?}");
}

#[test]
fn a_harbour_with_an_island_drains_into_the_river() {
    let water = wkt!(POLYGON(
        (0. 0., 9000. 0., 9000. 200., 4030. 200., 4030. 700., 4400. 700., 4400. 1500., 3600. 1500., 3600. 700., 3970. 700.,
         3970. 200., 0. 200.),
        (3650. 750., 4350. 750., 4350. 1450., 3650. 1450.)
    ));
    let (network, links) = judged(&water, from(9000.0, 100.0));
    assert!(links.iter().all(|link| link.share == f64::from(link.channel == 0)), "{links:?}");
    let (nodes, kinds) = (network.nodes().unwrap(), network.node_kinds().unwrap());
    let of_kind = |kind| Vec::from_iter(nodes.iter().zip(&kinds).filter(|it| *it.1 == kind).map(|it| it.0.x));
    assert_eq!([NodeKind::Inlet, NodeKind::Outlet].map(of_kind), [[9000.0], [0.0]]);
}

#[test]
fn the_arm_of_a_lap_runs_its_way_round() {
    let water = wkt!(POLYGON(
        (0. 0., 1000. 0., 1000. -150., 3000. -150., 3000. 0., 4000. 0., 4000. 2400., 0. 2400.),
        (100. 100., 3900. 100., 3900. 2300., 100. 2300.),
        (1060. -90., 2940. -90., 2940. 0., 1060. 0.)
    ));
    for start in [(2000.0, 100.0), (0.0, 0.0)] {
        let (_, links) = judged(&water, Ends::Lap { start: Some(start.into()), is_a_inner: false });
        let [round, beside, arm] = [0, 1, 2].map(|rank| {
            let mut links = links.clone();
            links.sort_by(|p, q| q.share.total_cmp(&p.share));
            links.swap_remove(rank)
        });
        assert_eq!((links.len(), round.share, beside.channel, arm.channel), (3, 1.0, 0, 1));
        assert!(round.length > 9000.0 && arm.share > 0.2, "{links:?}");
        assert_eq!([beside.from_node, arm.from_node], [round.to_node; 2]);
    }
}
