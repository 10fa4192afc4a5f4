//! A line without its detail.

use geo_types::Coord;
use geodesic_poly::plane::{cross, dot, left, lerp, project, unit};

use super::Line;

/// The half-width of a triangular kernel whose standard deviation is 1.
const REACH: f64 = 2.449_489_742_783_178;
/// A line is smoothed over at most this share of its length. A circle then loses 7% of its radius.
const MOST: f64 = 1.0 / 16.0;
/// The length between the new vertices, in standard deviations.
const STEP: f64 = 0.7;
/// Every other vertex is left out if it is within this many of them of its neighbours' chord. Matching then has fewer
/// vertices, and no edge turns by over 2.5°.
const FLAT: f64 = 0.03;
/// Below this many slacks, smoothing only adds rounding.
const LEAST: f64 = 1024.0;

/// The way back from a smoothed line to the line as drawn. For each smoothed vertex it has the direction there, and the
/// edge that it was made from.
pub(crate) struct Detail(Vec<(Coord, usize)>);

impl Detail {
    /// The point of the drawn line that lies square to the smoothed one from `p`, which is at `station` on that, and
    /// how far to the left it is. Where there is none within `reach`, as beyond an end, the nearest point stands in.
    pub fn restore(&self, [smooth, drawn]: [&Line; 2], station: f64, p: Coord, reach: f64) -> (Coord, f64) {
        let own = smooth.edge_at(station);
        let share = (station - smooth.stations[own]) / (smooth.stations[own + 1] - smooth.stations[own]);
        let [(from, first), (to, last)] = [self.0[own], self.0[own + 1]];
        // Where a line turns straight back, only its edges have a direction.
        let ahead = Some(lerp(from, to, share)).filter(|&ahead| ahead != Coord::zero());
        let (ahead, edges) = (unit(ahead.unwrap_or(smooth.points[own + 1] - smooth.points[own])), drawn.edges());
        let mut edge = first + (share * (last - first) as f64) as usize;
        for _ in 0..edges {
            let [from, to] = [edge, edge + 1].map(|vertex| drawn.points[vertex] - p);
            let (before, after) = (dot(from, ahead), dot(to, ahead));
            edge = match (before > 0.0, after <= 0.0) {
                (false, false) => match cross(ahead, lerp(from, to, before / (before - after))) {
                    further if further.abs() <= reach => return (p + left(ahead) * further, further),
                    _ => break,
                },
                (true, _) if edge > 0 || drawn.is_ring() => edge.checked_sub(1).unwrap_or(edges - 1),
                (false, true) if edge + 1 < edges || drawn.is_ring() => (edge + 1) % edges,
                _ => break,
            };
        }
        drawn.nearest(p, f64::INFINITY).map_or((p, 0.0), |nearest| (nearest.point, cross(ahead, nearest.point - p)))
    }
}

impl Line {
    /// The line averaged along itself, with a kernel whose standard deviation is `scale`. Its ends stay where they are.
    ///
    /// Averaging moves nothing but the surroundings of corners, each by its own turn. So the result is exact, and long
    /// edges get no vertices, however small the scale. None if there is nothing to smooth.
    pub fn smoothed(&self, scale: f64) -> Option<(Self, Detail)> {
        let (length, scale) = (self.length(), scale.min(MOST * self.length()));
        if scale < LEAST * self.slack {
            return None;
        }
        let (reach, count) = (REACH * scale, (length / (STEP * scale)).ceil());
        let step = length / count;
        let corners = self.corners(reach);
        let (mut next, mut first) = (1.0, 0);
        let mut at = |station: f64| {
            first += corners[first..].iter().take_while(|corner| corner.0 <= station - reach).count();
            let near = corners[first..].iter().take_while(|corner| corner.0 < station + reach);
            let pull =
                |&(at, turn): &(f64, Coord)| turn * ((reach - (at - station).abs()).powi(3) / (6.0 * reach * reach));
            self.point_at(station) + near.map(pull).fold(Coord::zero(), |sum, pull| sum + pull)
        };
        let mut points = vec![(if self.is_ring() { at(0.0) } else { self.points[0] }, 0)];
        for &(station, _) in &corners {
            next = f64::max(next, ((station - reach) / step).floor());
            while next <= ((station + reach) / step).ceil().min(count - 1.0) {
                points.push((at(next * step), self.edge_at(next * step)));
                next += 1.0;
            }
        }
        points.push((if self.is_ring() { points[0].0 } else { self.points[self.edges()] }, self.edges() - 1));
        let is_flat = |k: usize| project(points[k].0, points[k - 1].0, points[k + 1].0).distance <= FLAT * scale;
        let kept = (0..points.len()).filter(|&k| k % 2 == 0 || k + 1 == points.len() || !is_flat(k));
        let mut points = Vec::from_iter(kept.map(|k| points[k]));
        points.dedup_by_key(|point| point.0);
        // Only a ring that crosses itself can turn round.
        let line = Self::new(points.iter().map(|point| point.0).collect()).filter(|line| !line.reversed)?;
        let (edges, is_ring) = (line.edges(), line.is_ring());
        let heading = |edge: usize| unit(line.points[edge % edges + 1] - line.points[edge % edges]);
        let tangent = |vertex: usize| match vertex {
            0 if !is_ring => heading(0),
            _ if !is_ring && vertex == edges => heading(edges - 1),
            _ => (heading(vertex) + heading(vertex + edges - 1)) / 2.0,
        };
        let detail = Detail(points.iter().enumerate().map(|(vertex, point)| (tangent(vertex), point.1)).collect());
        Some((Self { reversed: self.reversed, ..line }, detail))
    }

    /// The station of each corner and the change of direction there, for as far as `reach` beyond the ends. There a ring
    /// goes round again, and an open line goes on as its own image through the end.
    fn corners(&self, reach: f64) -> Vec<(f64, Coord)> {
        let (edges, length, is_ring) = (self.edges(), self.length(), self.is_ring());
        let heading = |edge: usize| unit(self.points[edge % edges + 1] - self.points[edge % edges]);
        let corner = |vertex: usize| (self.stations[vertex], heading(vertex) - heading(vertex + edges - 1));
        let mut corners = Vec::from_iter((usize::from(!is_ring)..edges).map(corner));
        let images = corners.iter().flat_map(|&(at, turn)| {
            if is_ring {
                [(at - length, turn), (at + length, turn)]
            } else {
                [(-at, -turn), (2.0 * length - at, -turn)]
            }
        });
        corners.extend(Vec::from_iter(images.filter(|image| (-reach..length + reach).contains(&image.0))));
        corners.sort_by(|a, b| a.0.total_cmp(&b.0));
        corners
    }
}

#[cfg(test)]
mod tests {
    use geodesic_poly::plane::norm;

    use super::*;

    #[test]
    fn it_is_the_weighted_mean_of_the_points_around() {
        for seed in 0..60 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let offset = if seed % 3 == 0 { 4e6 } else { 0.0 };
            let mut step = || if seed % 2 == 0 { f64::from(rng.i8(-1..=3)) } else { 30.0 * rng.f64() - 8.0 };
            let walk = std::iter::successors(Some(Coord::from([offset; 2])), |&p| Some(p + (step(), step()).into()));
            let mut points: Vec<Coord> = walk.take(20).collect();
            points.extend((seed % 5 == 0).then_some(points[0]));
            let line = Line::new(points).unwrap();
            let (length, scale) = (line.length(), line.length() * MOST * (0.02 + 0.98 * rng.f64()));
            let beyond = |station: f64| match line.wrap(station) {
                end if !line.is_ring() && end != station => {
                    line.point_at(end) * 2.0 - line.point_at(2.0 * end - station)
                }
                _ => line.point_at(station),
            };
            let ((smooth, detail), count) = (line.smoothed(scale).unwrap(), (length / (STEP * scale)).ceil());
            let mean = |station: f64| {
                let term = |u: f64| (beyond(station + u * REACH * scale) - line.points[0]) * ((1.0 - u.abs()) / 500.0);
                (-500..500).map(|k| term(f64::from(k) / 500.0)).fold(line.points[0], |sum, term| sum + term)
            };
            let means = Vec::from_iter((0..=count as u32).map(|k| mean(length * f64::from(k) / count)));
            for &vertex in &smooth.points {
                assert!(means.iter().any(|&mean| norm(mean - vertex) < 1e-4 * scale), "seed {seed}");
            }
            for mean in means {
                let place = smooth.nearest(mean, (FLAT + 1e-4) * scale).unwrap();
                let (point, left) = detail.restore([&smooth, &line], place.station, place.point, 4.0 * scale);
                assert!(
                    line.nearest(point, 1e-6).is_some() && left.abs() <= norm(point - place.point) + 1e-6,
                    "seed {seed}"
                );
            }
        }
    }
}
