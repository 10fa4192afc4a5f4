//! Seeded graphs of four families, each with one right answer. Lengths are in widths of the trunk.

use std::f64::consts::{PI, TAU};

use fastrand::Rng;
use geo_types::{Coord, Polygon};
use geoleash::poly::plane::{bounds, distance, dot, left, length, lerp, unit};

use super::graph::{ALIKE, Graph, Kind, Link, NARROWEST};
use super::made::between;

/// Vertices of a line to each width of its length.
const DENSITY: f64 = 4.0;
/// Draws of one feature, after which the graph is taken to have no room for it.
const DRAWS: usize = 30;
/// Further than any coast, along a channel that runs toward it.
const TO_THE_SEA: f64 = 70.0;

/// Draws a graph, or nothing if it has to be drawn again.
pub type Family = fn(&mut Rng) -> Option<Graph>;

pub const FAMILIES: [(&str, Family); 4] =
    [("confluences", confluences), ("arms", arms), ("deltas", deltas), ("harbours", harbours)];

/// One to four confluences. The tree grows upstream from the outlet.
fn confluences(rng: &mut Rng) -> Option<Graph> {
    let reach = 5.0 + 25.0 * rng.f64().powi(3);
    let mut graph = river(rng, reach);
    for count in 0..rng.usize(1..=4) {
        add(rng, &mut graph, |rng, graph| {
            let link = rng.choice(graph.last_links().collect::<Vec<_>>())?;
            if count > 0 {
                shorten(rng, &mut graph.links[link]);
            }
            let trunk = graph.links[link].width;
            fork(rng, graph, link, 150.0, |rng, width| between(rng, 8.0, 45.0) * (width * trunk).sqrt())
        })?;
    }
    graph.links.iter_mut().for_each(|link| link.line.reverse());
    Some(graph)
}

/// One to three arms, side by side or nested, and at times a cross-connection.
fn arms(rng: &mut Rng) -> Option<Graph> {
    let reach = between(rng, 25.0, 60.0);
    let (mut graph, is_near_ends) = (river(rng, reach), rng.u8(..3) == 0);
    add(rng, &mut graph, |rng, graph| {
        let tails = [(); 2].map(|()| if is_near_ends { between(rng, 4.0, 6.0) / reach } else { rng.f64() / 2.0 });
        // Only here does the parent narrow, or a later arm could change which way round this island is the wider.
        let narrowing = between(rng, 0.6, 1.2).min(1.0);
        arm(rng, graph, 0, tails, narrowing)
    })?;
    for _ in 0..rng.usize(..3) {
        add(rng, &mut graph, |rng, graph| {
            let (link, tails) = (rng.usize(..graph.links.len()), [(); 2].map(|()| between(rng, 0.1, 0.4)));
            arm(rng, graph, link, tails, 1.0)
        })?;
    }
    if rng.u8(..3) == 0 {
        add(rng, &mut graph, cross_connection)?;
    }
    Some(graph)
}

/// One to four bifurcations, on the way to a straight or bulging coast.
fn deltas(rng: &mut Rng) -> Option<Graph> {
    let [far, bulge, ripple, phase] =
        [(20.0, 40.0), (0.0, 8.0), (0.0, 0.4), (0.0, TAU)].map(|(low, high)| between(rng, low, high));
    let coast = |y: f64| far - bulge * (y / 20.0).tanh().powi(2) + ripple * (y / 2.0 + phase).sin();
    let end_at_coast = |link: &mut Link| {
        let mouth = link.line.iter().position(|p| p.x >= coast(p.y)).filter(|&k| k > 0)?;
        link.line.truncate(mouth + 1);
        // A channel that grazes the coast has no clear mouth.
        let y = link.line[mouth].y;
        let seaward = unit(Coord { x: 1.0, y: coast(y - 0.5) - coast(y + 0.5) });
        (dot(link.ahead(mouth), seaward) >= (PI / 4.0).cos()).then_some(())
    };
    let mut graph = river(rng, TO_THE_SEA);
    end_at_coast(&mut graph.links[0])?;
    for _ in 0..rng.usize(1..=4) {
        add(rng, &mut graph, |rng, graph| {
            let link = rng.choice(graph.last_links().collect::<Vec<_>>())?;
            shorten(rng, &mut graph.links[link]);
            fork(rng, graph, link, 100.0, |_, _| TO_THE_SEA)?;
            graph.links.iter_mut().rev().take(2).try_for_each(end_at_coast)
        })?;
    }
    let (low, high) = bounds(graph.links.iter().flat_map(|link| link.line.iter().copied()));
    let [south, north, east] =
        [(low.y, -1.0), (high.y, 1.0), (far, 1.0)].map(|(own, out)| own + out * between(rng, 10.0, 20.0));
    let steps = ((north - south) * DENSITY) as u32;
    let shore = (0..=steps).map(|k| north + (south - north) * f64::from(k) / f64::from(steps)).map(|y| (coast(y), y));
    graph.sea = Some(Polygon::new(shore.chain([(east, south), (east, north)]).collect(), Vec::new()));

    // The wider way must lead to the largest mouth, or there would be two right answers.
    let largest = graph.last_links().map(|k| graph.links[k].width).fold(0.0, f64::max);
    graph.main_routes().iter().any(|route| route[route.len() - 1].width == largest).then_some(graph)
}

/// One to four straight basins, on the river or on each other.
fn harbours(rng: &mut Rng) -> Option<Graph> {
    let reach = between(rng, 30.0, 60.0);
    let mut graph = river(rng, reach);
    let ends = graph.links[0].ends();
    for _ in 0..rng.usize(1..=4) {
        // These are kept from draw to draw, or the basins that fit most easily would crowd out the others.
        let (share, is_on_latest) = (rng.f64(), rng.bool());
        add(rng, &mut graph, |rng, graph| {
            let link = if is_on_latest { graph.links.len() - 1 } else { rng.usize(..graph.links.len()) };
            let parent = &graph.links[link];
            let k = rng.usize(1..parent.line.len() - 1);
            let width = parent.width * (0.2 + share * if parent.kind == Kind::Basin { 0.5 } else { 1.05 });
            let slant = if rng.bool() { 0.0 } else { between(rng, -PI / 4.0, PI / 4.0) };
            let depth = (parent.width / 2.0 + width * between(rng, 3.5, 10.0)) / slant.cos();
            // The river has twice the water either way, so a wide basin cannot be taken for its end.
            if ends.iter().any(|&end| distance(end, parent.line[k]) < 2.0 * depth * width) {
                return None;
            }
            let heading = heading(parent.ahead(k)) + either(rng) * PI / 2.0 + slant;
            let mut line = winding(rng, parent.line[k], heading, width, depth, 0.0);
            line.reverse();
            graph.split(link, k);
            graph.links.push(Link { line, width, kind: Kind::Basin });
            Some(())
        })?;
    }
    Some(graph)
}

/// Draws a feature again until the graph is clear with it.
fn add(rng: &mut Rng, graph: &mut Graph, feature: impl Fn(&mut Rng, &mut Graph) -> Option<()>) -> Option<()> {
    *graph = (0..DRAWS).find_map(|_| {
        let mut grown = graph.clone();
        feature(rng, &mut grown)?;
        grown.is_clear().then_some(grown)
    })?;
    Some(())
}

fn river(rng: &mut Rng, reach: f64) -> Graph {
    Graph { links: vec![stream(rng, Coord::zero(), 0.0, 1.0, reach)], sea: None }
}

fn stream(rng: &mut Rng, from: Coord, heading: f64, width: f64, reach: f64) -> Link {
    Link { line: winding(rng, from, heading, width, reach, 0.6), width, kind: Kind::Stream }
}

/// A line whose heading swings like a sine, by up to `swing`.
fn winding(rng: &mut Rng, from: Coord, heading: f64, width: f64, reach: f64, swing: f64) -> Vec<Coord> {
    let (swing, bend, mut point) = (between(rng, -swing, swing), between(rng, 12.0, 28.0) * DENSITY, from);
    let step = |k: usize| {
        let (y, x) = (heading + swing * (TAU * k as f64 / bend).sin()).sin_cos();
        point = point + Coord { x, y } * width / DENSITY;
        point
    };
    [from].into_iter().chain((0..(reach / width * DENSITY).ceil() as usize).map(step)).collect()
}

fn shorten(rng: &mut Rng, link: &mut Link) {
    link.line.truncate(2 + (link.line.len() as f64 * between(rng, 0.15, 0.7)) as usize);
}

/// Two links go on from the end of one, at 20° to `widest` degrees to each other. `reach` gives the length for a width.
fn fork(
    rng: &mut Rng,
    graph: &mut Graph,
    link: usize,
    widest: f64,
    reach: impl Fn(&mut Rng, f64) -> f64,
) -> Option<()> {
    let (trunk, ratio) = (graph.links[link].clone(), between(rng, 0.15, 1.1).min(1.0));
    let wider = trunk.width / [ratio.hypot(1.0), 1.0 + ratio, between(rng, 1.02, 1.15)][rng.usize(..3)];
    let angle = between(rng, 20.0, widest);
    let turn = angle * if rng.u8(..3) == 0 { 0.5 } else { between(rng, 0.0, 0.8) };
    // Where all three are alike, only a plain Y says which is the trunk.
    let [most, most_turns @ ..] =
        if wider * ratio > ALIKE * trunk.width { [90.0, 60.0, 60.0] } else { [widest, 90.0, 120.0] };
    if angle > most || turn > most_turns[0] || angle - turn > most_turns[1] || wider * ratio < NARROWEST {
        return None;
    }
    let (ahead, side) = (heading(trunk.ahead(trunk.line.len() - 1)), either(rng));
    for (width, turn) in [(wider, turn), (wider * ratio, turn - angle)] {
        let reach = reach(rng, width);
        graph.links.push(stream(rng, trunk.ends()[1], ahead + side * turn.to_radians(), width, reach));
    }
    Some(())
}

/// A side channel along a link, but for the shares `tails` of it. The island is a lens, or nearly round.
fn arm(rng: &mut Rng, graph: &mut Graph, link: usize, tails: [f64; 2], narrowing: f64) -> Option<()> {
    let (line, width) = (&graph.links[link].line, graph.links[link].width * narrowing);
    let [first, last] = [tails[0], 1.0 - tails[1]].map(|share| (share * (line.len() - 1) as f64) as usize);
    if first == 0 || last < first + 2 {
        return None;
    }
    let aside = left(line[last] - line[first]) * either(rng) * between(rng, 0.1, 0.45);
    let line = bowed(&line[first..=last], aside);
    graph.split(link, last);
    graph.split(link, first);
    graph.links.last_mut()?.width = width;
    graph.links.push(Link { line, width: width * between(rng, 0.15, 1.0), kind: Kind::Stream });
    Some(())
}

/// A clearly narrower channel through an island that has one link on each side.
fn cross_connection(rng: &mut Rng, graph: &mut Graph) -> Option<()> {
    let (links, a) = (&graph.links, rng.usize(..graph.links.len()));
    let b = (0..links.len()).find(|&b| b != a && links[b].ends() == links[a].ends())?;
    let mut shares = [(); 2].map(|()| between(rng, 0.2, 0.8));
    shares.sort_by(f64::total_cmp);
    let [i, j] = [(a, shares[0]), (b, shares[1])].map(|(link, share)| (share * links[link].line.len() as f64) as usize);
    let (from, to, [head, tail]) = (links[a].line[i], links[b].line[j], links[a].ends());
    let width = links[a].width.min(links[b].width) * between(rng, 0.3, 0.7);
    // It clearly flows if it gains a quarter of the island's length, and points downstream more than across.
    let flows = shares[1] - shares[0] >= 0.25 && dot(unit(to - from), unit(tail - head)) >= (PI / 4.0).cos();
    let line = bowed(&[from, to], left(to - from) * between(rng, -0.08, 0.08));
    graph.split(a, i);
    graph.split(b, j);
    graph.links.push(Link { line, width, kind: if flows { Kind::Stream } else { Kind::Slack } });
    Some(())
}

/// A line with the same ends as one of even steps, and its middle moved aside.
fn bowed(line: &[Coord], aside: Coord) -> Vec<Coord> {
    let (edges, steps) = (line.len() - 1, (length(line) * 2.0 * DENSITY) as usize + 2);
    let step = |k: usize| {
        let share = k as f64 / steps as f64;
        let along = share * edges as f64;
        lerp(line[along as usize], line[along as usize + 1], along.fract()) + aside * (PI * share).sin()
    };
    [line[0]].into_iter().chain((1..steps).map(step)).chain([line[edges]]).collect()
}

fn heading(ahead: Coord) -> f64 {
    ahead.y.atan2(ahead.x)
}

fn either(rng: &mut Rng) -> f64 {
    if rng.bool() { 1.0 } else { -1.0 }
}
