//! The waters, the points and the paths in one plane, to be drawn.

use std::collections::HashSet;

use geo_types::{Coord, Line, LineString, Polygon};
use geoleash_message::{Note, Result};
use geoleash_plane::key;

use super::Paths;
use crate::frame::Frame;

/// No more different stretches than these are kept, which bounds the size of a picture.
const STRETCHES: usize = 20_000;
/// Nor the lines of more paths than these, which bounds the memory. All pairs of a hundred points are fewer.
const LINES: usize = 5000;

/// What a picture of paths shows. Coordinates are in the plane of its frame, and so is the length.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Map {
    /// The plane.
    pub frame: Frame,
    /// The waters that hold a point.
    pub waters: Vec<Polygon>,
    /// The points that paths start at, and those of a second set, each with its name.
    pub points: [Vec<(Coord, String)>; 2],
    /// The points that are in no water.
    pub lost: Vec<(Coord, String)>,
    /// The straight stretches of the paths, each once.
    pub stretches: Vec<Line>,
    /// The number of paths, and of those whose stretches are there. Of very many, that is an even sample.
    pub counts: [usize; 2],
    /// The number of pairs, or of points that seek their nearest, without a path.
    pub without_path: usize,
    /// The longest path, and its length.
    pub longest: Option<(LineString, f64)>,
}

impl Paths {
    /// Finds the paths, as [`rows`](Self::rows) does, and gives their map and the notes on them.
    pub fn map(&self, progress: &(dyn Fn(f64) + Sync)) -> Result<(Map, Vec<Note>)> {
        let waters = Vec::from_iter(self.basins.iter().map(|basin| basin.polygon()));
        let (frame, _) = Frame::fit(self.options.crs.as_ref(), &Vec::from_iter(waters.iter().map(Polygon::exterior)))?;
        let in_plane = |line: &LineString| line.coords().map(|&p| frame.to_plane(p)).collect::<Result<LineString>>();

        let (mut sample, mut longest, mut without_path) = (Sample::default(), None::<(LineString, f64)>, 0);
        let notes = self.ways(true, progress, |_, ways| {
            for way in ways {
                let Some((line, length)) = way.line.zip(way.length) else {
                    without_path += 1;
                    continue;
                };
                if longest.as_ref().is_none_or(|(_, most)| length > *most) {
                    longest = Some((line.clone(), length));
                }
                sample.add(line);
            }
            Ok(())
        })?;

        let (mut points, mut lost, mut homes) = ([Vec::new(), Vec::new()], Vec::new(), self.homes.iter());
        for (set, own) in [Some(&self.from), self.to.as_ref()].into_iter().flatten().zip(&mut points) {
            for ((index, &p), home) in set.sites.points.iter().enumerate().zip(&mut homes) {
                let p = frame.to_plane(p).ok().filter(|p| p.x.is_finite() && p.y.is_finite());
                if home.is_empty() { &mut lost } else { &mut *own }.extend(p.map(|p| (p, set.name(index))));
            }
        }
        let polygon = |water: &Polygon| {
            Ok(Polygon::new(
                in_plane(water.exterior())?,
                water.interiors().iter().map(in_plane).collect::<Result<_>>()?,
            ))
        };
        let stretch = |own: &Line| Ok(Line::new(frame.to_plane(own.start)?, frame.to_plane(own.end)?));
        let map = Map {
            waters: waters.iter().map(polygon).collect::<Result<_>>()?,
            points,
            lost,
            stretches: sample.stretches.iter().map(stretch).collect::<Result<_>>()?,
            counts: [sample.offered, sample.lines.len()],
            without_path,
            longest: longest
                .map(|(line, length)| in_plane(&line).map(|line| (line, frame.plane_length(length))))
                .transpose()?,
            frame,
        };
        Ok((map, notes))
    }
}

/// All lines, or every second one, or every fourth, and so on: as many as there is room for.
#[derive(Default)]
struct Sample {
    offered: usize,
    halvings: u32,
    lines: Vec<LineString>,
    stretches: Vec<Line>,
    seen: HashSet<[[u64; 2]; 2]>,
}

impl Sample {
    fn add(&mut self, line: LineString) {
        self.offered += 1;
        if (self.offered - 1).trailing_zeros() >= self.halvings {
            self.keep(line);
        }
        while (self.stretches.len() > STRETCHES || self.lines.len() > LINES) && self.lines.len() > 1 {
            let all =
                std::mem::replace(self, Self { offered: self.offered, halvings: self.halvings + 1, ..Self::default() });
            all.lines.into_iter().step_by(2).for_each(|line| self.keep(line));
        }
    }

    fn keep(&mut self, line: LineString) {
        let ends =
            |stretch: &Line| [key(stretch.start).min(key(stretch.end)), key(stretch.start).max(key(stretch.end))];
        self.stretches.extend(line.lines().filter(|stretch| self.seen.insert(ends(stretch))));
        self.lines.push(line);
    }
}
