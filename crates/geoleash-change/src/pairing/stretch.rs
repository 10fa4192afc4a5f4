//! A stretch on which two lines run alongside each other, and its two ends.

use super::chain::heaviest;
use super::claims::Free;
use crate::lines::{Budget, Line, Link, Part, Run, contacts};

/// Beyond the last link, a stretch goes on to a line's end if neither line needs more than this many times the length
/// of the other to get there. It is the same angle as that at which lines stop facing each other.
const TAIL_RATIO: f64 = 2.0;
/// Lines that never meet are not alongside if one side is this many times as long as the other: it only faces a point.
const FAN_RATIO: f64 = 8.0;
/// Nor are they if the gap between them is this many times their length: one is a stray piece.
const GAP_RATIO: f64 = 20.0;
/// A link that meets a line within this many slacks of its end meets it at that end.
const AT_END: f64 = 8.0;

/// A link that speaks for a stretch, and its weight: the length that it stands for.
pub(super) type Vote = (Link, f64);

#[derive(Clone)]
pub(super) struct Stretch<'a> {
    pub parts: [&'a Part; 2],
    /// The first line is always walked forward.
    pub runs: [Run<'a>; 2],
    /// Links in order along both runs, in their stations. The first and the last are its ends.
    pub links: Vec<Link>,
    pub weight: f64,
    /// How far each run is free, or None if the stretch goes all the way round two rings.
    limits: Option<[[f64; 2]; 2]>,
}

impl<'a> Stretch<'a> {
    /// The heaviest chain of the votes, in either direction. It has no ends yet.
    pub fn best(parts: [&'a Part; 2], free: [Free; 2], votes: &[Vote]) -> Self {
        if parts.iter().all(|part| part.line.is_ring()) {
            // Both rings are held counter-clockwise, and an island that joins the shore is the only one to turn round.
            return Self::directed(
                parts,
                if parts[0].outward() == parts[1].outward() { 1.0 } else { -1.0 },
                free,
                votes,
            );
        }
        let [forward, backward] = [1.0, -1.0].map(|sign| Self::directed(parts, sign, free, votes));
        if backward.weight > forward.weight { backward } else { forward }
    }

    fn directed(parts: [&'a Part; 2], sign: f64, free: [Free; 2], votes: &[Vote]) -> Self {
        let runs = [Run { line: &parts[0].line, sign: 1.0 }, Run { line: &parts[1].line, sign }];
        let chain = |from: [f64; 2]| {
            let at = |link: &Link| [0, 1].map(|side| runs[side].station(link.at[side], from[side]));
            let items: Vec<_> = votes.iter().map(|(link, weight)| (at(link), *weight)).collect();
            let chain = heaviest(&items);
            let links = chain.iter().map(|&k| Link { at: items[k].0, ..votes[k].0 }).collect();
            Self { parts, runs, links, weight: chain.iter().map(|&k| items[k].1).sum(), limits: None }
        };
        let lap = |side: usize, from: f64| [from, from + runs[side].line.length()];
        // A ring opposite a line with ends is cut midway between the places that those ends face.
        let cut = |side: usize, ends: [f64; 2]| {
            let other = 1 - side;
            let key = |vote: &&Vote| runs[other].station(vote.0.at[other], ends[0]);
            let order = |a: &&Vote, b: &&Vote| key(a).total_cmp(&key(b));
            let [first, last] = [votes.iter().min_by(order), votes.iter().max_by(order)]
                .map(|vote| vote.map_or(0.0, |vote| vote.0.at[side]));
            let last = runs[side].sign * last;
            lap(side, last.midpoint(runs[side].station(first, last)))
        };
        let ends = [0, 1].map(|side| match free[side] {
            Free::Between([from, to]) => Some(runs[side].stretch(from, to)),
            Free::Lap => None,
        });
        let limits = match ends {
            [Some(a), Some(b)] => [a, b],
            [None, Some(b)] => [cut(0, b), b],
            [Some(a), None] => [a, cut(1, a)],
            [None, None] => {
                // Cut anywhere, the rings still give a long chain. Cut at a link of that they give the whole one, and
                // its shortest link, a contact if there is any, makes the seam.
                let seam = chain(chain([0.0; 2]).seam().at).seam();
                let limits = [0, 1].map(|side| lap(side, seam.at[side]));
                let mut stretch = chain(seam.at);
                if sign > 0.0 {
                    stretch.links.insert(0, seam);
                    stretch.links.push(Link { at: limits.map(|lap| lap[1]), ..seam });
                    return stretch;
                }
                // An island and the shore that it has joined are cut at their backs.
                limits.map(|[from, to]| [from - (to - from) / 2.0, from.midpoint(to)])
            }
        };
        Self { limits: Some(limits), ..chain(limits.map(|limit| limit[0])) }
    }

    /// The shortest link, and among equals the one nearest to the middle of the chain.
    fn seam(&self) -> Link {
        let key = |k: usize| (self.links[k].length(), k.abs_diff(self.links.len() / 2));
        let best = (0..self.links.len()).reduce(|best, k| if key(k) < key(best) { k } else { best });
        self.links[best.expect("a stretch is made of at least one vote")]
    }

    pub fn slack(&self) -> f64 {
        self.runs[0].line.slack.max(self.runs[1].line.slack)
    }

    pub fn ends(&self) -> [Link; 2] {
        [self.links[0], self.links[self.links.len() - 1]]
    }

    /// The same stretch from cap to cap, unless it turns out that the lines do not run alongside. It does not bridge
    /// a gap that is `contested`, which is asked with a side and the gap's stations on that line.
    pub fn capped(mut self, contested: impl Fn(usize, [f64; 2]) -> bool) -> Option<Self> {
        let runs = self.runs;
        let holds = |from: &Link, to: &Link| !(0..2).any(|k| contested(k, runs[k].stretch(from.at[k], to.at[k])));
        if let Some(limits) = self.limits {
            let [first, last] = self.ends();
            let caps = [(first, 0), (last, 1)].map(|(link, end)| self.cap(link, limits.map(|limit| limit[end])));
            self.links.splice(..0, caps[0]);
            self.links.extend(caps[1]);
        } else {
            let Some(gap) = self.links.windows(2).position(|ends| !holds(&ends[0], &ends[1])) else {
                return Some(self);
            };
            // The lap is opened at the gap instead of the seam.
            let later = |link: &Link| Link { at: [0, 1].map(|k| link.at[k] + runs[k].line.length()), ..*link };
            self.links = self.links[gap + 1..].iter().copied().chain(self.links[1..=gap].iter().map(later)).collect();
        }
        let length = |links: &&[Link]| lengths(&links[0], &links[links.len() - 1])[0];
        self.links = self.links.chunk_by(holds).max_by(|a, b| length(a).total_cmp(&length(b)))?.to_vec();
        let first = self.links.iter().position(|link| self.is_clear(link))?;
        let last = self.links.iter().rposition(|link| self.is_clear(link))?;
        self.links.truncate(last + 1);
        self.links.drain(..first);

        let [start, end] = self.ends();
        let [short, long] = lengths(&start, &end);
        let gap = self.links.iter().map(Link::length).fold(f64::INFINITY, f64::min);
        let alongside = gap == 0.0 || (long <= FAN_RATIO * short && gap <= GAP_RATIO * short);
        (alongside && short > self.slack()).then_some(self)
    }

    /// The link from the limit that is reached first, square to the other line.
    fn cap(&self, last: Link, limits: [f64; 2]) -> Option<Link> {
        let from = |side: usize| {
            let (point, other) = (self.runs[side].point_at(limits[side]), 1 - side);
            let (at, foot) = self.runs[other].nearest_between(point, last.at[other], limits[other])?;
            Some(Link::new([limits[side], at], [point, foot], self.slack()).seen_from(side))
        };
        let cap = [0, 1].into_iter().filter_map(from).min_by(|a, b| a.length().total_cmp(&b.length()))?;
        let [short, long] = lengths(&last, &cap);
        (long <= TAIL_RATIO * short + cap.length().min(last.length())).then_some(cap)
    }

    /// Whether a link meets the two lines only at its ends, so that it can close a lens.
    pub fn is_clear(&self, link: &Link) -> bool {
        let Some(segment) = Line::new(link.points.to_vec()) else { return true };
        self.runs.iter().all(|run| is_clear(&segment, run.line, self.slack()))
    }
}

/// Whether a way meets a line at most at its own ends.
pub(super) fn is_clear(way: &Line, line: &Line, slack: f64) -> bool {
    let at_end = |contact: &Link| contact.at[0].min(way.length() - contact.at[0]) <= AT_END * slack;
    contacts([way, line], slack, &mut Budget::new(0)).is_ok_and(|all| all.iter().all(at_end))
}

/// The lengths along the two lines between two links, the shorter first.
pub(super) fn lengths(from: &Link, to: &Link) -> [f64; 2] {
    let [a, b] = [0, 1].map(|side| (to.at[side] - from.at[side]).abs());
    [a.min(b), a.max(b)]
}
