//! The paper's partition of `b` into near and far points, on the map and in the diagram.

use geoleash::frechet::approx::{Slab, SlabKind, slabs};
use geoleash::poly::Side;

use super::freespace::diagram;
use crate::figure::{Color, Figure, Ink, Layer, Path, rectangle};
use crate::ruler::fixed;
use crate::walk::Walk;

/// Only the tallest of more far slabs than this are drawn.
const MOST: usize = 4000;
pub(crate) const FAR: &str = "Far slabs";

pub(crate) struct Slabs<'a> {
    walk: &'a Walk<'a>,
    /// How many are near, and how many far.
    counts: [usize; 2],
    far: Vec<Slab>,
}

impl<'a> Slabs<'a> {
    pub fn new(walk: &'a Walk<'a>) -> Self {
        let (mut far, near): (Vec<Slab>, Vec<Slab>) =
            slabs(walk.leashes).into_iter().partition(|slab| slab.kind == SlabKind::Far);
        let (counts, [_, b]) = ([near.len(), far.len()], walk.curves());
        let height = |slab: &Slab| b.station(*slab.b.end()) - b.station(*slab.b.start());
        far.sort_by(|p, q| height(q).total_cmp(&height(p)));
        far.truncate(MOST);
        Self { walk, counts, far }
    }

    pub fn facts(&self) -> Vec<String> {
        let count =
            |count: usize, kind| format!("{} {kind} slab{}", fixed(count as f64, 0), if count == 1 { "" } else { "s" });
        let mut facts = vec![count(self.counts[0], "near"), count(self.counts[1], "far")];
        if self.far.len() < self.counts[1] {
            facts.push(format!("the {} tallest are drawn", fixed(MOST as f64, 0)));
        }
        facts
    }

    /// For each far slab, the part of the polygon that its leashes sweep: from one point of `a` to a stretch of `b`.
    pub fn pockets(&self) -> Layer {
        let (leashes, [_, b]) = (self.walk.leashes, self.walk.curves());
        let pocket = |slab: &Slab| -> Path {
            let [from, to] =
                [slab.b.start(), slab.b.end()].map(|&end| leashes.leash(*slab.a.start(), end).to_line_string());
            let shore = &b.points()[slab.b.start().index() + 1..=slab.b.end().index()];
            from.coords().chain(shore).chain(to.coords().rev()).copied().collect()
        };
        Layer::new(Ink::Area(Color::FAR), self.far.iter().map(pocket)).keyed(FAR)
    }

    pub fn diagram(&self) -> Figure {
        let (walk, end) = (self.walk, self.walk.end());
        let band = |slab: &Slab| {
            let [low, high] = [slab.b.start(), slab.b.end()].map(|&at| walk.curves()[1].station(at));
            rectangle((0.0, low).into(), (end.x, high).into())
        };
        let trace = walk.leashes.voronoi_trace(Side::A);
        let nearest = trace.iter().map(|(place, nearest)| walk.place((*place, nearest.position))).collect();
        let layers = vec![
            Layer::new(Ink::Area(Color::WATER), [rectangle((0.0, 0.0).into(), end)]).keyed("Near slabs"),
            Layer::new(Ink::Area(Color::FAR), self.far.iter().map(band)).keyed(FAR),
            Layer::new(Ink::Line(Color::CENTERLINE, 1.4), [nearest]).keyed("Nearest point of b to each point of a"),
        ];
        diagram(walk, layers)
    }
}
