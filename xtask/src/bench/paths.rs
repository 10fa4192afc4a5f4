//! Shortest paths among islands: our work, and the lines of the table that hold it against `polyanya`.

use std::hint::black_box;

use anyhow::Result;
use geo_types::{Coord, LineString, Polygon};
use geoleash::poly::Water;
use geoleash::poly::plane::{bounds, length};

use super::child::{Curves, Input, Run};
use super::job::Job::{Matrix, Paths, Prepare};
use super::report::{Sample, Table};
use super::subject::Subject::{Ours, Polyanya};
use super::timer::{TURNS, Timer};

const SITES: usize = 300;

pub fn beside_polyanya(waters: Vec<(String, Curves)>, timer: &mut Timer, table: &mut Table) -> Result<()> {
    let [prepare, paths, matrix] = [Prepare, Paths, Matrix].map(|job| Ours(job, 1));
    let [peer_prepare, triangles, merged] = ["prepare", "triangles", "merged"].map(Polyanya);
    let (mut rows, mut matrices) = (Vec::new(), Vec::new());
    for (name, rings) in waters {
        let subjects = [prepare, peer_prepare, paths, triangles, merged, matrix];
        let row = timer.time(&name, &input(rings)?, &subjects, TURNS)?;
        let peers = [triangles, merged].into_iter().filter_map(|peer| Some((peer, row.run(peer)?)));
        for (peer, Run { answer: missed, .. }) in peers.clone().filter(|(_, run)| run.answer > 0.0) {
            let pairs = SITES - 1;
            timer.notes.insert(format!("On `{name}`, {peer} missed {missed} of the {pairs} shortest paths."));
        }
        // The peer would take minutes for all pairs, which are so many times those that it was timed on.
        let all_pairs = peers.map(|(_, run)| run.seconds * SITES as f64 / 2.0).reduce(f64::min);
        matrices.extend(all_pairs.map(|peer| Sample::new(&name, row.run(matrix).map(|run| peer / run.seconds))));
        rows.push(row);
    }
    table.speed_up("Among islands: speed-up of a path over polyanya", &rows, paths, &[triangles, merged]);
    table.speed_up("Among islands: speed-up of the preparation over polyanya", &rows, prepare, &[peer_prepare]);
    table.gain("Among islands: speed-up of a matrix of 300 sites over its pairs in polyanya", matrices);
    Ok(())
}

/// The rings, a line through sites that are spread evenly over the water, and the lengths for the peer to check.
fn input(rings: Curves) -> Result<Input> {
    let (water, (low, high)) = (prepare(&rings)?, bounds(rings[0].coords().copied()));
    let mut rng = fastrand::Rng::with_seed(1);
    let anywhere = || low + Coord { x: (high.x - low.x) * rng.f64(), y: (high.y - low.y) * rng.f64() };
    let sites: LineString = std::iter::repeat_with(anywhere).filter(|&p| water.contains(p)).take(SITES).collect();
    let lengths = sites.lines().map(|pair| Ok((water.distance(pair.start, pair.end)?, 0.0))).collect::<Result<_>>()?;
    Input::of(&[rings, vec![sites, lengths]])
}

/// With the index that the first query would build.
pub fn prepare(rings: &[LineString]) -> Result<Water> {
    let water = Water::new(&Polygon::new(rings[0].clone(), rings[1..].to_vec()))?;
    black_box(water.contains(rings[0][0]));
    Ok(water)
}

/// The summed lengths of the paths from each site to the next.
pub fn one_by_one(water: &Water, sites: &[Coord]) -> Result<f64> {
    sites.windows(2).map(|pair| Ok(length(&water.shortest_path(pair[0], pair[1])?.0))).sum()
}

/// The summed lengths of the paths between all pairs of sites.
pub fn matrix(water: &Water, sites: &[Coord]) -> Result<f64> {
    (0..sites.len()).map(|k| Ok(water.paths(&sites[k..=k], &sites[..k])?.lengths().iter().sum::<f64>())).sum()
}
