//! The paper's partition of `b` into near and far points, on the map and in the diagram.

use std::collections::BTreeMap;

use geoleash::frechet::approx::{Slab, SlabKind, slabs};
use geoleash::poly::Side;
use geoleash::poly::plane::norm;

use super::freespace::diagram;
use crate::figure::{APART, Figure, Layer, Path, Role, rectangle};
use crate::ink::{Color, Ink};
use crate::ruler::{counted, fixed};
use crate::walk::Walk;

/// Only the tallest of more far slabs than this are drawn.
const MOST: usize = 4000;
/// Only so many of those get lines along their sides.
const OUTLINED: usize = 500;
const FAR: &str = "Far slabs";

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
        let mut facts = vec![counted(self.counts[0], "near slab"), counted(self.counts[1], "far slab")];
        if self.far.len() < self.counts[1] {
            facts.push(format!("the {} tallest far ones are drawn", fixed(MOST as f64, 0)));
        }
        facts
    }

    /// For each far slab, the part of the polygon that its leashes sweep: from one point of `a` to a stretch of `b`.
    pub fn pockets(&self) -> Vec<Layer> {
        let (leashes, [_, b]) = (self.walk.leashes, self.walk.curves());
        let sides = |slab: &Slab| {
            [slab.b.start(), slab.b.end()].map(|&end| leashes.leash(*slab.a.start(), end).to_line_string().0)
        };
        let pocket = |slab: &Slab| -> Path {
            let [from, to] = sides(slab);
            let shore = &b.points()[slab.b.start().index() + 1..=slab.b.end().index()];
            from.iter().chain(shore).chain(to.iter().rev()).copied().collect()
        };
        let mouth = |slab: &Slab| norm(b.point_at(*slab.b.end()) - b.point_at(*slab.b.start()));
        self.layers(pocket, sides, mouth)
    }

    /// The far slabs' areas, and their sides from the scale at which a slab of that `size` has room for them. A near
    /// slab that is one point of `b` shows only as such a line.
    fn layers(
        &self,
        area: impl Fn(&Slab) -> Path,
        sides: impl Fn(&Slab) -> [Path; 2],
        size: impl Fn(&Slab) -> f64,
    ) -> Vec<Layer> {
        let mut by_size = BTreeMap::<i32, Vec<Path>>::new();
        for slab in self.far.iter().take(OUTLINED) {
            by_size.entry(size(slab).log2().floor() as i32).or_default().extend(sides(slab));
        }
        let lines = by_size.into_iter().map(|(power, paths)| Layer {
            from_scale: APART / 2f64.powi(power),
            role: Role::Trim,
            ..Layer::new(Ink::Line(Color::SECTION, 0.5), paths).keyed(FAR)
        });
        let areas = Layer::new(Ink::Area(Color::FAR), self.far.iter().map(area)).keyed(FAR);
        [Layer { omitted: self.counts[1] - self.far.len(), ..areas }].into_iter().chain(lines).collect()
    }

    pub fn diagram(&self) -> Figure {
        let (walk, end) = (self.walk, self.walk.end());
        let span = |slab: &Slab| [slab.b.start(), slab.b.end()].map(|&at| walk.curves()[1].station(at));
        let band = |slab: &Slab| rectangle((0.0, span(slab)[0]).into(), (end.x, span(slab)[1]).into());
        let sides = |slab: &Slab| span(slab).map(|y| vec![(0.0, y).into(), (end.x, y).into()]);
        let trace = walk.leashes.voronoi_trace(Side::A);
        let nearest = trace.iter().map(|(place, nearest)| walk.place((*place, nearest.position))).collect();
        let mut layers =
            vec![Layer::new(Ink::Area(Color::WATER), [rectangle((0.0, 0.0).into(), end)]).keyed("Near slabs")];
        layers.extend(self.layers(band, sides, |slab| (span(slab)[1] - span(slab)[0]) * end.x / end.y));
        layers.push(Layer::new(Ink::Line(Color::CENTERLINE, 1.4), [nearest]).keyed("Nearest point on b"));
        diagram(walk, layers, walk.focus())
    }
}
