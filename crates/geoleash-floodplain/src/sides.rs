//! The land between the river and its envelope, cut into a strip on either side.

use std::collections::HashMap;

use geo_types::Coord;
use geodesic_poly::plane::{distance, key, lerp};
use geodesic_poly::region::Mesh;

use crate::envelope::{SLIT, land, search, way_back};
use crate::error::Error;
use crate::ruler::Ruler;
use crate::strip::Strip;

/// A side valley has an edge over this many times as long as its mouth is wide, and so is deeper than wide.
const SIDE_VALLEY: f64 = 3.0;

/// The land on the left of a bank.
#[derive(Debug)]
pub(crate) struct Side {
    /// Its ring starts with the bank.
    pub strip: Strip,
    /// The envelope, in the direction of the bank, with side valleys cut off.
    pub edge: Ruler,
    /// For each vertex of the edge, the length to it without the narrow mouths of side valleys.
    pub shore: Vec<f64>,
    /// The station in the ring at which the edge starts. The ring runs along it backward.
    pub edge_start: f64,
}

/// The land on the left of each bank. The banks run clockwise round the `river`, which is closed. The mouth of a side
/// valley is under `widest`. Wings pass it by if it is `narrow`, and else they end on it, since they would have to swerve.
pub(crate) fn sides(
    envelope: Vec<Coord>,
    river: &[Coord],
    banks: &[Ruler; 2],
    [narrow, widest]: [f64; 2],
) -> Result<[Side; 2], Error> {
    let envelope = Ruler::new(envelope);
    let mesh = land(std::slice::from_ref(&envelope.points), river)?.mesh();
    let count = envelope.points.len() - 1;
    let numbers: HashMap<_, _> = envelope.points.iter().map(|&p| key(p)).zip(0..count).collect();
    let numbers: Vec<_> = mesh.points().iter().map(|&p| numbers.get(&key(p)).copied()).collect();
    let number = |side: u32| numbers[mesh.vertex(side) as usize];
    let next = past_side_valleys(&mesh, number, &envelope, widest);

    // From the cap before each bank there is a way out to the nearest vertex of the envelope, and to its two neighbours.
    let ways = [0, 1].map(|k| {
        let (from, to) = (banks[1 - k].points[banks[1 - k].points.len() - 1], banks[k].points[0]);
        let (order, entries) =
            search(&mesh, mesh.sides().filter(|&it| mesh.twin(it).is_none() && mesh.ends(it)[0] == from), |_| true);
        let ends = order.iter().filter_map(|&side| Some((number(Mesh::previous(side))?, side / 3)));
        let way = |(end, triangle)| {
            let mut gates: Vec<_> = way_back(&mesh, &entries, triangle).map(|side| mesh.ends(side)).collect();
            gates.splice(gates.len() - 1.., [[from, to]]);
            (end, gates)
        };
        let nearest = ends.clone().next().map_or(0, |(end, _)| end);
        let before = next.iter().position(|&next| next == Some(nearest));
        let reached = |end: usize| ends.clone().find(|found| found.0 == end);
        [Some(nearest), next[nearest], before].into_iter().filter_map(|end| reached(end?)).map(way).collect::<Vec<_>>()
    });
    let side = |k: usize, ends: [usize; 2], slits: &[Vec<Coord>; 2]| {
        let mut vertices = vec![ends[1 - k]];
        while let Some(&last) = vertices.last().filter(|&&last| last != ends[k]) {
            vertices.push(next[last].ok_or(Error::NoRoom(Some(envelope.points[last])))?);
        }
        let mut ring = banks[k].points.clone();
        ring.extend(slits[1 - k].iter().rev().chain(vertices.iter().map(|&v| &envelope.points[v])));
        let edge_start = Ruler::new(ring.clone()).length();
        ring.extend(&slits[k]);
        vertices.reverse();
        let edge = Ruler::new(vertices.iter().map(|&v| envelope.points[v]).collect());
        let mut shore = vec![0.0];
        for (i, &[v, w]) in vertices.array_windows().enumerate() {
            let length = edge.stations[i + 1] - edge.stations[i];
            shore.push(shore[i] + if (w + 1) % count == v || length > narrow { length } else { 0.0 });
        }
        Ok(Side { strip: Strip::new(ring)?, edge, shore, edge_start })
    };
    // Where both ends of the river lie in one bend, their ways must end apart, and pass each other on the right sides.
    let mut outcome = Err(Error::NoRoom(Some(river[0])));
    for pair in ways[0].iter().flat_map(|first| ways[1].iter().map(move |second| [first, second])) {
        for turn in (0..2).filter(|_| pair[0].0 != pair[1].0) {
            let slits = [0, 1].map(|k| pair[k].1.iter().map(|&[p, q]| lerp(p, q, SLIT[k ^ turn])).collect());
            let ends = pair.map(|way| way.0);
            let (left, right) = rayon::join(|| side(0, ends, &slits), || side(1, ends, &slits));
            outcome = left.and_then(|left| Ok([left, right?]));
            if outcome.is_ok() {
                return outcome;
            }
        }
    }
    outcome
}

/// For each vertex of the envelope that is in no side valley, the next such. `number` gives the one at which a side starts.
///
/// The mouths are those chords that cut off the most edge, less [`SIDE_VALLEY`] times their own length.
fn past_side_valleys(
    mesh: &Mesh,
    number: impl Fn(u32) -> Option<usize>,
    envelope: &Ruler,
    mouth: f64,
) -> Vec<Option<usize>> {
    let count = envelope.points.len() - 1;
    let (mut sees_river, mut chords) = (vec![false; count], vec![Vec::new(); count]);
    for side in mesh.sides() {
        match (number(side), number(Mesh::next(side))) {
            (Some(from), Some(to)) if distance(envelope.points[from], envelope.points[to]) < mouth => {
                chords[to].push(from)
            }
            (Some(from), None) => sees_river[from] = true,
            _ => {}
        }
    }
    let first = sees_river.iter().position(|&sees| sees).unwrap_or(0);
    let vertex = |k: usize| (first + k) % count;
    // The greatest gain up to each vertex from the first, and the vertex before it on that way.
    let (mut best, mut last_seen) = (vec![(0.0, 0)], 0);
    for k in 1..=count {
        let gain = |from: usize| {
            let [v, w] = [vertex(from), vertex(k)];
            let edge = (envelope.stations[w] - envelope.stations[v]).rem_euclid(envelope.length());
            (best[from].0 + edge - SIDE_VALLEY * distance(envelope.points[v], envelope.points[w]), from)
        };
        let mouths =
            chords[vertex(k)].iter().map(|v| (v + count - first) % count).filter(|from| (last_seen..k).contains(from));
        best.push(
            mouths.map(gain).fold((best[k - 1].0, k - 1), |best, other| if other.0 > best.0 { other } else { best }),
        );
        last_seen = if sees_river[vertex(k)] { k } else { last_seen };
    }
    let (mut next, mut k) = (vec![None; count], count);
    while k > 0 {
        next[vertex(best[k].1)] = Some(vertex(k));
        k = best[k].1;
    }
    next
}
