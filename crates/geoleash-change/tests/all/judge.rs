//! What must hold for any change between two lines, checked by plain, slow means.

use geo::Validation;
use geo_types::{Coord, Line, LineString};
use geodesic_frechet::quadratic;
use geodesic_poly::plane::{cross, dot, magnitude, norm, orient, project, rounding};
use geodesic_poly::{Leashes, Outline};
use geoleash_change::{Change, Flag, Path};

pub struct Judge<'a> {
    lines: &'a [LineString; 2],
    change: &'a Change,
    /// How far apart two points may be that stand for the same place: a few times what counts as a sliver.
    tolerance: f64,
}

pub fn length(line: &LineString) -> f64 {
    line.lines().map(|edge| norm(edge.delta())).sum()
}

pub fn distance_to(line: &LineString, p: Coord) -> f64 {
    line.lines().map(|edge| project(p, edge.start, edge.end).distance).fold(f64::INFINITY, f64::min)
}

fn area(ring: &[Coord]) -> f64 {
    ring.windows(2).map(|edge| cross(edge[0] - ring[0], edge[1] - ring[0])).sum::<f64>() / 2.0
}

fn ensure(holds: bool, fault: impl FnOnce() -> String) -> Result<(), String> {
    if holds { Ok(()) } else { Err(fault()) }
}

impl<'a> Judge<'a> {
    pub fn new(lines: &'a [LineString; 2], change: &'a Change) -> Self {
        Self { lines, change, tolerance: 1e-12 * magnitude(&lines[0].0).max(length(&lines[0])) }
    }

    /// Each path runs from the old line to the new, is as long as its shift, and is no longer than some lens allows.
    pub fn paths_join_the_lines(&self) -> Result<(), String> {
        let longest = self.change.lenses().iter().filter_map(|lens| lens.distance).fold(0.0, f64::max);
        self.change.paths().iter().try_for_each(|path| {
            let ends = [path.geometry[0], path.geometry[path.geometry.0.len() - 1]];
            let off = (0..2).map(|k| distance_to(&self.lines[k], ends[k])).fold(0.0, f64::max);
            let error = off.max((length(&path.geometry) - path.shift.abs()).abs());
            let bounded =
                path.flag == Some(Flag::Tangle) || path.shift.abs() <= longest * (1.0 + 1e-9) + self.tolerance;
            ensure(error <= self.tolerance && bounded, || format!("off by {error}, or over {longest}: {path:?}"))
        })
    }

    pub fn paths_do_not_cross(&self) -> Result<(), String> {
        let plain = self.change.paths().iter().filter(|path| path.flag != Some(Flag::Tangle));
        let segments: Vec<(&Path, Line)> =
            plain.flat_map(|path| path.geometry.lines().map(move |s| (path, s))).collect();
        let straddles = |s: Line, t: Line| {
            let [p, q] = [t.start, t.end].map(|end| orient(s.start, s.end, end) / norm(s.delta()));
            p.min(q) < -self.tolerance && p.max(q) > self.tolerance
        };
        for (k, &(path, s)) in segments.iter().enumerate() {
            if let Some((other, _)) = segments[..k].iter().find(|&&(_, t)| straddles(s, t) && straddles(t, s)) {
                return Err(format!("the paths at {} and {} cross", other.station, path.station));
            }
        }
        Ok(())
    }

    /// The signed areas add up to that between the lines, which are cut where the first and the last path meet them.
    pub fn areas_add_up(&self) -> Result<(), String> {
        let expected = if self.lines[0].is_closed() {
            area(&self.lines[1].0).abs() - area(&self.lines[0].0).abs()
        } else {
            let paths = self.change.paths();
            let [old, new] = [0, 1].map(|k| {
                between(&self.lines[k], [&paths[0], &paths[paths.len() - 1]].map(|path| path.visits[k].point))
            });
            area(&old.into_iter().chain(new.into_iter().rev()).collect::<Vec<_>>())
        };
        let sum: f64 = self.change.lenses().iter().map(|lens| lens.area).sum();
        ensure((sum - expected).abs() <= self.tolerance * length(&self.lines[0]), || {
            format!("area {sum}, not {expected}")
        })
    }

    pub fn distances_are_quadratics(&self) -> Result<(), String> {
        self.change.lenses().iter().try_for_each(|lens| {
            ensure(lens.polygon.is_valid(), || format!("a lens is not valid: {lens:?}"))?;
            let (Some(sides), Some(distance)) = (&lens.sides, lens.distance) else {
                return ensure(lens.flag == Some(Flag::Tangle), || "no flag".into());
            };
            let on_line = |k: usize| sides[k].coords().all(|&p| distance_to(&self.lines[k], p) <= self.tolerance);
            ensure(on_line(0) && on_line(1), || format!("a lens leaves its lines: {lens:?}"))?;
            let [a, b] = opened(sides, 16.0 * self.tolerance);
            let leashes = Outline::new(&a, &b).and_then(Leashes::new).map_err(|error| format!("{error}: {lens:?}"))?;
            let expected = quadratic::solve(&leashes).map_err(|error| error.to_string())?.0.value;
            let allowed =
                1e-9 * expected + rounding(length(&a)) + if a == sides[0] { 0.0 } else { 32.0 * self.tolerance };
            ensure((distance - expected).abs() <= allowed, || format!("distance {distance}, not {expected}"))
        })
    }

    /// `swapped` has the same dates the other way round, and stations on the same line.
    pub fn mirrors(&self, swapped: &Change) -> Result<(), String> {
        // Positive is to the left of whichever line is the earlier.
        let [old, new] = self.lines.each_ref().map(|line| line[line.0.len() - 1] - line[0]);
        let turn = if dot(old, new) < 0.0 { 1.0 } else { -1.0 };
        let paths = |change: &Change, sign: f64| -> Vec<_> {
            change.paths().iter().map(|path| (path.station, sign * path.shift, path.flag)).collect()
        };
        let lenses = |change: &Change, sign: f64| {
            let mut all: Vec<_> =
                change.lenses().iter().map(|lens| (sign * lens.area, lens.distance, lens.flag)).collect();
            all.sort_by(|a, b| a.partial_cmp(b).unwrap());
            all
        };
        ensure(paths(self.change, 1.0) == paths(swapped, turn), || "swapping changes the paths".into())?;
        ensure(lenses(self.change, 1.0) == lenses(swapped, turn), || "swapping changes the lenses".into())
    }
}

/// The part of a line from one of its points to another, in that direction.
fn between(line: &LineString, [from, to]: [Coord; 2]) -> Vec<Coord> {
    let edge = |p: Coord| {
        let distances = line.lines().map(|edge| project(p, edge.start, edge.end).distance).enumerate();
        distances.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap().0
    };
    let (i, j) = (edge(from), edge(to));
    let mut inner = line.0[i.min(j) + 1..=i.max(j)].to_vec();
    if i > j {
        inner.reverse();
    }
    [vec![from], inner, vec![to]].concat()
}

/// The sides of a lens, stopped short of their ends if they are whole rings.
fn opened(sides: &[LineString; 2], gap: f64) -> [LineString; 2] {
    sides.clone().map(|mut side| {
        if let (true, [.., before, last]) = (sides.iter().any(LineString::is_closed), side.0.as_mut_slice()) {
            *last = *last + (*before - *last) * (gap / norm(*before - *last)).min(0.5);
        }
        side
    })
}
