//! Cutting a stretch into spans: at its contacts, and on either side of each place where a line meets itself.

use super::chain::heaviest;
use super::stretch::{Stretch, lengths};
use crate::lines::Link;

/// Between contacts that are this many slacks apart there is nothing but rounding.
const SLIVER: f64 = 16.0;

/// What lies between two links.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    /// The lines coincide.
    Shared,
    Lens,
    /// A line meets itself.
    Knotted,
}

/// The spans of a stretch in order, given all `contacts` of its two parts in order along the first.
pub(super) fn spans(stretch: &Stretch, contacts: &[Link]) -> Vec<([Link; 2], Kind)> {
    let knots = [0, 1].map(|side| knots(stretch, side));
    let mut spans: Vec<([Link; 2], Kind)> = Vec::new();
    for ends in tips(stretch, contacts).windows(2) {
        let ends = [ends[0], ends[1]];
        match (is_shared(stretch, &ends), spans.last_mut()) {
            (true, Some((last, Kind::Shared))) => last[1] = ends[1],
            (true, _) => spans.push((ends, Kind::Shared)),
            (false, _) => untangle(stretch, ends, &knots, &mut spans),
        }
    }
    spans
}

/// The ends of the stretch, and between them as many contacts as come in the same order on both lines.
fn tips(stretch: &Stretch, contacts: &[Link]) -> Vec<Link> {
    let ([start, end], slack) = (stretch.ends(), stretch.slack());
    let inside = |link: &Link| {
        let at = [0, 1].map(|side| stretch.runs[side].station(link.at[side], start.at[side]));
        let within = (0..2).all(|side| (start.at[side] - slack..=end.at[side] + slack).contains(&at[side]));
        within.then(|| Link { at: [0, 1].map(|side| at[side].clamp(start.at[side], end.at[side])), ..*link })
    };
    let before = |station: f64| contacts.partition_point(|link| link.at[0] < station);
    let pieces = stretch.runs[0].line.pieces(start.at[0], end.at[0]);
    let near = pieces.flat_map(|[from, to]| &contacts[before(from - slack)..before(to + slack)]);
    let links: Vec<Link> = near.filter_map(inside).collect();
    let chain = heaviest(&links.iter().map(|link| (link.at, 1.0)).collect::<Vec<_>>());
    std::iter::once(start).chain(chain.into_iter().map(|k| links[k])).chain([end]).collect()
}

fn is_shared(stretch: &Stretch, [from, to]: &[Link; 2]) -> bool {
    let slack = stretch.slack();
    let straight = |side: usize| stretch.runs[side].vertices(from.at[side], to.at[side], slack).is_empty();
    lengths(from, to)[1] <= SLIVER * slack || (from.is_contact() && to.is_contact() && straight(0) && straight(1))
}

/// The loops of one line that start within the stretch, as pairs of the run's stations, in order.
fn knots(stretch: &Stretch, side: usize) -> Vec<[f64; 2]> {
    let (run, [start, end]) = (stretch.runs[side], stretch.ends());
    let loops = stretch.parts[side].knots.iter().map(|knot| knot.map(|own| run.station(own, start.at[side])));
    let within = start.at[side] - stretch.slack()..=end.at[side];
    let mut loops: Vec<_> = loops.map(|[s, t]| [s.min(t), s.max(t)]).filter(|knot| within.contains(&knot[0])).collect();
    loops.sort_by(|a, b| a[0].total_cmp(&b[0]));
    loops
}

/// Adds a lens. If a line meets itself in it, clear links fence that loop off, so that the rest is measured as usual.
fn untangle(stretch: &Stretch, [from, to]: [Link; 2], knots: &[Vec<[f64; 2]>; 2], spans: &mut Vec<([Link; 2], Kind)>) {
    let slack = stretch.slack();
    let between = |link: &&Link| (0..2).all(|k| from.at[k] + slack < link.at[k] && link.at[k] < to.at[k] - slack);
    let loops = [0, 1].into_iter().flat_map(|side| {
        let first = knots[side].partition_point(|knot| knot[0] < from.at[side] - slack);
        let starting = knots[side][first..].iter().take_while(move |knot| knot[0] <= to.at[side]);
        starting.filter(move |knot| knot[1] <= to.at[side] + slack).map(move |knot| (side, knot))
    });
    let mut loops = loops.peekable();
    if loops.peek().is_none() {
        return spans.push(([from, to], Kind::Lens));
    }
    let [first, end] = [from, to].map(|end| stretch.links.partition_point(|link| link.at[0] < end.at[0]));
    let clear = stretch.links[first..end].iter().filter(between).filter(|link| stretch.is_clear(link));
    let fences: Vec<Link> = std::iter::once(from).chain(clear.copied()).chain([to]).collect();
    // For each gap between two fences, the number of loops that start there less the number that ended before it.
    let mut opened = vec![0_isize; fences.len()];
    for (side, knot) in loops {
        opened[fences.partition_point(|link| link.at[side] < knot[0] - slack).clamp(1, fences.len() - 1) - 1] += 1;
        opened[fences.partition_point(|link| link.at[side] <= knot[1] + slack).clamp(1, fences.len() - 1)] -= 1;
    }
    let (mut open, start) = (0, spans.len());
    for (ends, opened) in fences.windows(2).zip(opened) {
        open += opened;
        let kind = if open > 0 { Kind::Knotted } else { Kind::Lens };
        match spans[start..].last_mut() {
            Some((last, same)) if *same == kind => last[1] = ends[1],
            _ => spans.push(([ends[0], ends[1]], kind)),
        }
    }
}
