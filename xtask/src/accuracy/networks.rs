//! The channels, main channel and directions of made networks.

use std::ops::Range;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use fastrand::Rng;
use geo::{AffineOps, AffineTransform, BoundingRect, Centroid};
use geo_types::{Coord, LineString, Polygon};
use geoleash::poly::plane::{distance, nearest_on};
use geoleash_survey::questions::ChannelsAs;
use geoleash_survey::{Options, Shape, Value};
use rayon::prelude::*;
use serde_json::json;

use super::families::{FAMILIES, Family};
use super::graph::{Graph, Kind, Link, NARROWEST};
use super::made::{Edges, between, in_pixels, scale_and_origin};
use super::{Answer, Score, write_failure};

const TEST: &str = "the channels, the main channel and the directions are the graph's";
/// A quick run has 75 of a family, so its floor leaves room for two failures.
const FAMILY_FLOOR: f64 = 0.97;
const FLOOR: f64 = 0.99;
const EDGES: [(Edges, &str); 3] = [(Edges::Smooth, "smooth"), (Edges::Mask, "mask"), (Edges::Stairs, "stairs")];
/// The least and the most pixels across the narrowest channel.
const PIXELS: [f64; 2] = [4.0, 10.0];
/// How many of its widths a line may end from the true end. A slanting mouth can be cut at either corner.
const NEAR: f64 = 1.5;

/// The families take turns by seed, and so do the kinds of edges within each.
pub fn scores(seeds: Range<u64>, keep: Option<&Path>, wants: impl Fn(&str) -> bool) -> Result<Vec<Score>> {
    let (mut scores, mut all, count) = (Vec::new(), Vec::new(), FAMILIES.len() as u64);
    for (turn, (name, family)) in (0..).zip(FAMILIES).filter(|(_, (name, _))| wants("networks") || wants(name)) {
        let attempt = |seed: u64| {
            let (edges, drawn) = EDGES[(seed / count) as usize % EDGES.len()];
            let made = Made::new(seed, family, edges)?;
            let fault = made.judge().err();
            if let (Some(fault), Some(folder)) = (&fault, keep) {
                let Options { sea, image, .. } = &made.options;
                let properties = json!({
                    "fault": format!("{fault:#}"),
                    "start": fault.downcast_ref::<Start>().map(|start| start.0.x_y()),
                    "sea": sea.iter().map(Coord::x_y).collect::<Vec<_>>(),
                    "image": image.as_ref().map(|ring| ring.coords().map(Coord::x_y).collect::<Vec<_>>()),
                });
                write_failure(&folder.join(format!("{name}_{seed}_{drawn}.geojson")), &made.water, properties)?;
            }
            Ok(fault.is_none())
        };
        let own = seeds.clone().into_par_iter().filter(|seed| seed % count == turn);
        let outcomes = own.map(attempt).collect::<Result<Vec<_>>>()?;
        all.extend(&outcomes);
        scores.push(Score::new(format!("made networks: {name}"), TEST, FAMILY_FLOOR, outcomes));
    }
    scores.extend(wants("networks").then(|| Score::new("all made networks", TEST, FLOOR, all)));
    Ok(scores)
}

/// The start that was given to a run that went wrong.
#[derive(Debug)]
struct Start(Coord);

impl std::fmt::Display for Start {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("with a start")
    }
}

/// An input and its answer.
struct Made {
    water: Polygon,
    options: Options,
    graph: Graph,
}

impl Made {
    fn new(seed: u64, family: Family, edges: Edges) -> Result<Self> {
        let rng = &mut Rng::with_seed(seed);
        let (mut graph, mut water) = loop {
            if let Some(drawn) = family(rng).and_then(|graph| graph.water().map(|water| (graph, water))) {
                break drawn;
            }
        };
        let has_image = graph.sea.is_some() && edges == Edges::Mask && rng.bool();
        let mirror = AffineTransform::scale(1.0, if rng.bool() { 1.0 } else { -1.0 }, Coord::zero());
        let turn = mirror.compose(&AffineTransform::rotate(between(rng, 0.0, 360.0), Coord::zero()));
        // A sea lies along the edge of its image, so there the pixels are turned with it.
        let [before, after] = if has_image { [Default::default(), turn] } else { [turn, Default::default()] };
        water.affine_transform_mut(&before);
        if edges != Edges::Smooth {
            let narrowest = graph.links.iter().map(|link| link.width).fold(1.0, f64::min);
            let pixel = (narrowest / between(rng, PIXELS[0], PIXELS[1])).max(NARROWEST / PIXELS[0]);
            water = in_pixels(&water, pixel, edges, has_image)?;
        }

        let (scale, origin) = scale_and_origin(rng);
        let place = |turn: &AffineTransform, p: Coord| origin + turn.apply(p) * scale;
        let mut options = Options::default();
        if has_image {
            let image = water.bounding_rect().context("there is no water")?.to_polygon();
            options.image = Some(image.exterior().coords().map(|&p| place(&after, p)).collect());
        } else {
            options.sea.extend(graph.sea.as_ref().and_then(Polygon::centroid).map(|p| place(&turn, p.0)));
        }
        for link in &mut graph.links {
            link.line.iter_mut().for_each(|p| *p = place(&turn, *p));
            link.width *= scale;
        }
        Ok(Self { water: geo::MapCoords::map_coords(&water, |p| place(&after, p)), options, graph })
    }

    /// Fails with what is wrong with the product's answers.
    fn judge(&self) -> Result<()> {
        let shape = Shape::Polygon(self.water.clone());
        let lines = Answer::of(&ChannelsAs::Lines, &shape, &self.options)?.lines()?;
        let (found, truth) = (lines.len(), self.graph.channels());
        ensure!(found == truth, "there are {found} channels for {truth}");
        let inlet = self.inlet_of(&lines[0])?;
        if self.graph.sea.is_none() {
            self.follows_links(&shape, &self.options, false)?;
            let mut options = self.options.clone();
            options.start = Some(inlet);
            return self.follows_links(&shape, &options, true).context(Start(inlet));
        }
        ensure!(
            distance(lines[0][0], inlet) < distance(lines[0][lines[0].0.len() - 1], inlet),
            "the main channel starts at the sea"
        );
        self.follows_links(&shape, &self.options, true)?;
        let nodes = Answer::of(&ChannelsAs::Nodes, &shape, &self.options)?;
        for (kind, truth) in [("inlet", 1), ("outlet", self.graph.last_links().count())] {
            let found = nodes.values("kind")?.filter(|own| matches!(own, Value::Text(own) if own == kind)).count();
            ensure!(found == truth, "there are {found} {kind}s for {truth}");
        }
        Ok(())
    }

    /// The true upstream end of the main channel, if its line takes a right route in either direction.
    fn inlet_of(&self, main: &LineString) -> Result<Coord> {
        let reaches = |link: &Link, end: usize| {
            [main[0], main[main.0.len() - 1]].iter().any(|&p| distance(p, link.ends()[end]) <= NEAR * link.width)
        };
        let mut routes = self.graph.main_routes();
        routes.retain(|route| reaches(route[0], 0) && reaches(route[route.len() - 1], 1));
        ensure!(!routes.is_empty(), "the main channel has the wrong ends");
        routes.retain(|route| route.iter().all(|link| self.runs_down(main, link).is_some()));
        Ok(routes.first().context("the main channel takes a narrower arm")?[0].line[0])
    }

    fn follows_links(&self, shape: &Shape, options: &Options, is_directed: bool) -> Result<()> {
        let ours = Answer::of(&ChannelsAs::Links, shape, options)?.lines()?;
        for link in &self.graph.links {
            let (x, y) = link.line[link.line.len() / 2].x_y();
            match ours.iter().find_map(|line| self.runs_down(line, link)) {
                None => bail!("no link follows the one at {x:.1},{y:.1}"),
                Some(false) if is_directed && link.kind != Kind::Slack => {
                    bail!("the link at {x:.1},{y:.1} runs upstream")
                }
                Some(_) => {}
            }
        }
        Ok(())
    }

    /// Whether a line runs downstream along a link, or nothing if it is not in the middle half of that link's own reach.
    fn runs_down(&self, line: &LineString, link: &Link) -> Option<bool> {
        let station = |p: Coord| {
            let feet = line.lines().map(|edge| nearest_on(p, edge)).enumerate();
            let feet = feet.map(|(k, (foot, share))| (distance(foot, p), k as f64 + share));
            feet.min_by(|s, t| s.0.total_cmp(&t.0)).filter(|own| own.0 <= link.width / 2.0).map(|own| own.1)
        };
        let reach = self.graph.own_reach(link);
        let [first, middle, last] = [1, 2, 3].map(|quarters| station(reach[quarters * reach.len() / 4]));
        middle.and(Some(first? < last?))
    }
}
