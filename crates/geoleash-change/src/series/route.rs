//! The order in which one would walk the parts of a survey.

use std::collections::VecDeque;

use rstar::RTree;
use rstar::primitives::GeomWithData;

use crate::lines::Layer;

/// An end of a part as it was drawn: 0 for its start and 1 for its end.
type End = GeomWithData<[f64; 2], (usize, usize)>;

/// The given parts as a chain, each with whether it is walked against the way it was drawn. The chain grows from both
/// ends of the longest part, always across the shortest gap.
pub(crate) fn route(layer: &Layer, parts: &[usize]) -> VecDeque<(usize, bool)> {
    let line = |part: usize| &layer.parts[part].line;
    let end = |part: usize, end: usize| {
        let p = line(part).points[if (end == 1) != line(part).reversed { line(part).edges() } else { 0 }];
        End::new([p.x, p.y], (part, end))
    };
    let longer = |a: usize, b: usize| if line(b).length() > line(a).length() { b } else { a };
    let Some(longest) = parts.iter().copied().reduce(longer) else { return VecDeque::new() };
    let others = parts.iter().filter(|&&part| part != longest);
    let mut loose = RTree::bulk_load(others.flat_map(|&part| [end(part, 0), end(part, 1)]).collect());
    let (mut chain, mut tips) = (VecDeque::from([(longest, false)]), [end(longest, 0), end(longest, 1)]);
    loop {
        let nearest = |tip: usize| {
            let (next, gap) = loose.nearest_neighbor_iter_with_distance_2(*tips[tip].geom()).next()?;
            Some((gap, tip, next.data))
        };
        let best = [1, 0].into_iter().filter_map(nearest).min_by(|a, b| a.0.total_cmp(&b.0));
        let Some((_, tip, (part, near))) = best else { return chain };
        for own in [0, 1] {
            loose.remove(&end(part, own));
        }
        tips[tip] = end(part, 1 - near);
        let link = (part, near == tip && !line(part).is_ring());
        if tip == 0 { chain.push_front(link) } else { chain.push_back(link) }
    }
}
