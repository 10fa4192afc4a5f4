//! An outline's ring, checked to be convex.

use geo_types::Coord;
use geodesic_poly::{Outline, Side};

use crate::arrow::{Arrow, Point};
use crate::{Error, ErrorKind};

/// A convex counter-clockwise ring: the right curve forwards from vertex 0, then the left curve backwards.
pub(crate) struct Ring<'a> {
    points: &'a [Coord],
    pub right: CutCurve<'a>,
    pub left: CutCurve<'a>,
    pub right_side: Side,
    /// The ring's index of the left curve's last vertex.
    pub left_end: usize,
    /// The ring's indices of the vertices that were cut into an edge.
    cuts: [Option<usize>; 2],
}

impl<'a> Ring<'a> {
    pub fn convex(outline: &'a Outline) -> Result<Self, Error> {
        let side = outline.right();
        let (right, left) = (outline.curve(side), outline.curve(side.other()));
        let mut ring = Self {
            points: outline.ring(),
            right: CutCurve::new(right.points()),
            left: CutCurve::new(left.points()),
            right_side: side,
            left_end: outline.ring_index(side.other(), left.edges()),
            cuts: [0, right.edges()].map(|end| right.is_cut(end).then(|| outline.ring_index(side, end))),
        };
        ring.check()?;
        for (end, cut) in ring.cuts.into_iter().enumerate() {
            if let Some(index) = cut {
                let point = Point::onto(ring.points[index], ring.edge(index));
                (ring.right.ends[end], ring.left.ends[end]) = (point, point);
            }
        }
        Ok(ring)
    }

    /// The number of vertices, and of edges.
    pub fn len(&self) -> usize {
        self.points.len()
    }

    /// The direction of the edge after vertex `index`.
    ///
    /// A piece of an edge that was cut gets the direction of the whole edge, which is exact.
    #[inline]
    pub fn edge(&self, index: usize) -> Arrow {
        let after = |i: usize| if i + 1 == self.len() { 0 } else { i + 1 };
        let (mut from, mut to) = (index, after(index));
        while self.cuts.contains(&Some(from)) {
            from = from.checked_sub(1).unwrap_or(self.len() - 1);
        }
        while self.cuts.contains(&Some(to)) {
            to = after(to);
        }
        Arrow::new(self.points[from], self.points[to])
    }

    /// The direction of the left curve's edge `index`, along that curve.
    #[inline]
    pub fn left_edge(&self, index: usize) -> Arrow {
        self.edge(self.left_end + (self.left.len() - 2 - index)).reversed()
    }

    /// A ring is convex if it never turns right or back, and changes between ascending and descending only twice.
    fn check(&self) -> Result<(), Error> {
        let mut before = self.edge(self.len() - 1);
        let (mut reversals, mut second_lap) = (0, None);
        for (index, &place) in self.points.iter().enumerate() {
            let after = self.edge(index);
            let (turn, reverses) = (before.cross(after), before.ascends() != after.ascends());
            if turn < 0.0 {
                return Err(Error { kind: ErrorKind::Reflex, place });
            }
            if reverses {
                if turn == 0.0 {
                    return Err(Error { kind: ErrorKind::Spike, place });
                }
                reversals += 1;
                if reversals == 3 {
                    second_lap = Some(Error { kind: ErrorKind::WindsTwice, place });
                }
            }
            before = after;
        }
        second_lap.map_or(Ok(()), Err)
    }
}

/// A curve whose ends, if they are cuts, lie on their edges.
#[derive(Clone, Copy)]
pub(crate) struct CutCurve<'a> {
    points: &'a [Coord],
    ends: [Point; 2],
}

impl<'a> CutCurve<'a> {
    fn new(points: &'a [Coord]) -> Self {
        Self { points, ends: [points[0].into(), points[points.len() - 1].into()] }
    }

    /// The number of vertices.
    pub fn len(&self) -> usize {
        self.points.len()
    }

    #[inline]
    pub fn at(&self, index: usize) -> Point {
        match index {
            0 => self.ends[0],
            _ if index + 1 == self.len() => self.ends[1],
            _ => self.points[index].into(),
        }
    }
}
