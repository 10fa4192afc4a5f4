//! The centerline with its figures: length, sinuosity and widths.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use geo_types::{Coord, LineString};
use geodesic_poly::Side;
use geodesic_poly::plane::{dot, foot, meeting, norm};

use crate::Sweep;
use crate::lengths::{Gauge, Length, Lengths, Sample};
use crate::straight::{Chord, Cursor};

/// Sections along the whole centerline, at the least, from which the mean width is taken.
const SAMPLES: f64 = 32.0;

/// The way between two of them is halved while the leashes between them could move the mean by this part.
const JUMP: f64 = 5e-4;

/// Between straight leashes the width has no jump, and the same change moves the mean this many times less.
const GRADUAL: f64 = 4.0;

/// The part of the centerline below which no wider section is looked for between two, and the roundings.
const FINEST: f64 = 1e-8;
const ROUNDINGS: f64 = 16.0;

/// A leash of more segments is not followed to where it meets the centerline.
const SEGMENTS: usize = 64;

/// A leash that is longer by this part is really longer.
const LONGER: f64 = 1e-9;

/// A side of the centerline, looking from its start to its end, with +y to the left of +x.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "their names say it")]
pub enum Hand {
    Left,
    Right,
}

impl Hand {
    /// `left` or `right`.
    pub fn name(self) -> &'static str {
        if self == Self::Left { "left" } else { "right" }
    }
}

/// The line midway between the two curves, and the widths of the sections along it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Centerline {
    /// From the start to the end.
    pub line: LineString,
    /// Its length.
    pub length: f64,
    /// Its length over the straight distance between its ends; infinite for a lap, whose ends meet.
    pub sinuosity: f64,
    /// The mean width over its length.
    pub mean_width: f64,
    /// The width that half of its length does not exceed.
    pub median_width: f64,
    /// The least width, without the taper toward an end that the curves share, and never above the mean. `None` if the
    /// shape is all taper.
    pub min_width: Option<f64>,
    /// The greatest width. Leashes into a bay that no section follows do not count.
    pub max_width: f64,
    /// The share of its length along which the width is known. That is 1 unless a part of the shore was not seen, and
    /// then the widths are those of this share alone. If it is 0, they are only those of the outline.
    pub known: f64,
    /// The side on which curve `a` lies.
    pub a_side: Hand,
}

impl Sweep<'_> {
    /// The centerline, with the widths of the sections through all its points.
    pub fn centerline(&self) -> Centerline {
        let (line, length, nodes) = (self.axis.to_line_string(), self.axis.length(), &self.axis.nodes);
        let mut stations = Vec::with_capacity(nodes.len() + SAMPLES as usize);
        for pair in nodes.windows(2).filter(|pair| pair[0].station < pair[1].station) {
            let (from, span) = (pair[0].station, pair[1].station - pair[0].station);
            let parts = 1 + (SAMPLES * span / length) as u32;
            stations.extend((0..parts).map(|k| from + span * (f64::from(k) / f64::from(parts))));
        }
        stations.push(length);
        let samples = self.series(&stations, |found| {
            let width = found.leash.map_or_else(|| norm(self.walk.across(found.chord.step)), |leash| leash.length());
            self.sample(found.spot.station, found.chord, width, found.follows_straight)
        });
        let mut lengths = Lengths::new(self.walk);
        let samples = self.refine(&mut lengths, samples);
        let (min_width, max_width) = (self.min_width(&samples), self.max_width(&mut lengths, &samples));
        let mean_width = (area(&samples) / length).min(max_width);
        let span = norm(line[line.0.len() - 1] - line[0]);
        Centerline {
            sinuosity: if self.axis.is_lap() { f64::INFINITY } else { (length / span).max(1.0) },
            mean_width,
            median_width: median(&samples),
            min_width: min_width.map(|least| least.min(mean_width)),
            max_width,
            known: 1.0,
            a_side: if self.walk.leashes.outline().right() == Side::A { Hand::Right } else { Hand::Left },
            length,
            line,
        }
    }

    /// The points of the centerline between which it is clear of tapers, unless it is all taper.
    pub fn body(&self) -> Option<[Coord; 2]> {
        Some(self.axis.body(&self.banks)?.map(|node| self.axis.point_at(node.station)))
    }

    #[inline(always)]
    fn sample(&self, station: f64, chord: Chord, length: f64, follows_straight: bool) -> Sample {
        let leash = Gauge { travel: self.walk.travel(chord.step), length };
        Sample { station, leash, next: chord.next as u32, follows_straight }
    }

    /// The sample at a station between two others.
    fn sample_between(&self, p: &Sample, q: &Sample, station: f64) -> Sample {
        let next = p.next.min(q.next) as usize;
        if q.follows_straight
            && let Some((chord, _)) =
                Cursor::before(&self.walk, next).chord_through(&self.walk, &self.banks[0], self.axis.point_at(station))
            && (p.leash.travel..=q.leash.travel).contains(&self.walk.travel(chord.step))
        {
            return self.sample(station, chord, norm(self.walk.across(chord.step)), true);
        }
        let (step, leash) = self.leash_at(station, next);
        self.sample(station, Chord { step, next: self.walk.next(step) }, leash.length(), false)
    }

    /// Adds samples where the width changes quickly.
    fn refine(&self, lengths: &mut Lengths<'_>, given: Vec<Sample>) -> Vec<Sample> {
        let allowed = JUMP * area(&given) + self.banks[0].rounding * self.walk.total();
        let mut is_uneven = |p: &Sample, q: &Sample| {
            let (way, allowed) = (q.station - p.station, if q.follows_straight { GRADUAL * allowed } else { allowed });
            if way * (q.leash.travel - p.leash.travel).abs() <= allowed {
                return false;
            }
            let (low, high) = (p.leash.length.min(q.leash.length), p.leash.length.max(q.leash.length));
            let mut is_uneven = way * (high - low) > allowed;
            if !is_uneven {
                lengths.outside([p, q], [high - allowed / way, low + allowed / way], |_, band| {
                    (is_uneven, *band) = (true, [f64::NEG_INFINITY, f64::INFINITY]);
                });
            }
            is_uneven
        };
        let Some(first) = (1..given.len()).find(|&k| is_uneven(&given[k - 1], &given[k])) else { return given };
        let mut samples = Vec::with_capacity(given.len() + SAMPLES as usize);
        samples.extend(&given[..first]);
        let mut ahead = Vec::new();
        for &sample in &given[first..] {
            let mut next = Some(sample);
            while let Some(q) = next {
                let p: &Sample = &samples[samples.len() - 1];
                if is_uneven(p, &q) {
                    let middle = self.sample_between(p, &q, p.station.midpoint(q.station));
                    ahead.push(Sample { follows_straight: middle.follows_straight, ..q });
                    next = Some(middle);
                } else {
                    samples.push(q);
                    next = ahead.pop();
                }
            }
        }
        samples
    }

    /// A straight leash is the section where it meets the centerline, but a bent one may share that point with a
    /// shorter one. So the way between two samples is split for as long as a longer leash lies between theirs.
    fn max_width(&self, lengths: &mut Lengths<'_>, samples: &[Sample]) -> f64 {
        let mut widest = samples.iter().map(|sample| sample.leash.length).fold(0.0, f64::max);
        let finest = FINEST * self.axis.length() + ROUNDINGS * self.banks[0].rounding;
        let bound = |[p, q]: &[Sample; 2]| if p.next == q.next { 0.0 } else { p.leash.bounds(q.leash)[1] };
        let mut gaps: Vec<[Sample; 2]> = samples.array_windows().filter(|gap| bound(gap) > widest).copied().collect();
        // By their bounds, whose bits are in the same order as the numbers.
        let mut open: BinaryHeap<_> = gaps.iter().map(|gap| bound(gap).to_bits()).zip(0..).collect();
        while let Some((most, gap)) = open.pop()
            && f64::from_bits(most) > widest * (1.0 + LONGER)
        {
            let ([mut p, q], mut longest) = (gaps[gap], None::<Length>);
            if q.station - p.station <= finest {
                continue;
            }
            lengths.outside([&p, &q], [f64::NEG_INFINITY, widest], |leash, band| {
                (longest, band[1]) = (Some(leash), leash.value);
            });
            let Some(longest) = longest else { continue };
            if longest.is_straight || longest.value <= widest * (1.0 + LONGER) {
                widest = longest.value;
                continue;
            }
            // A longer leash elsewhere may make this one idle.
            if open.peek().is_some_and(|other| other.0 > longest.value.to_bits()) {
                open.push((longest.value.to_bits(), gap));
                continue;
            }
            let station = self.meeting_between(longest.index, &p, &q);
            let around = station.into_iter().flat_map(|station| [station - 0.4 * finest, station + 0.4 * finest]);
            let mut cuts: Vec<f64> = around.filter(|&cut| p.station < cut && cut < q.station).collect();
            if cuts.len() < 2 {
                cuts = vec![p.station.midpoint(q.station)];
            }
            for cut in cuts.into_iter().map(Some).chain([None]) {
                let next = cut.map_or(q, |cut| self.sample_between(&p, &q, cut));
                widest = widest.max(next.leash.length);
                open.push((bound(&[p, next]).min(longest.value).to_bits(), gaps.len()));
                gaps.push([std::mem::replace(&mut p, next), next]);
            }
        }
        widest
    }

    /// The station at which the leash of a step crosses the centerline between two samples, where that is straight.
    fn meeting_between(&self, index: usize, p: &Sample, q: &Sample) -> Option<f64> {
        let leash = Some(self.walk.leash(self.walk.steps[index])).filter(|leash| leash.segments() <= SEGMENTS)?;
        let way = [p, q].map(|sample| self.axis.point_at(sample.station));
        let (point, _) = (0..leash.segments()).find_map(|k| meeting(way, [leash.point(k), leash.point(k + 1)]))?;
        Some(p.station + norm(point - way[0]))
    }

    fn min_width(&self, samples: &[Sample]) -> Option<f64> {
        let (walk, body) = (&self.walk, self.axis.body(&self.banks)?);
        let [first, last] = body.map(|node| samples.partition_point(|sample| sample.station < node.station));
        let ends = [first, last].map(|k| self.leash_at(samples[k].station, samples[k].next as usize).0);
        let (from, to) = (ends[0].min(ends[1]), ends[0].max(ends[1]));
        let mut least = samples[first..=last].iter().map(|sample| sample.leash.length).fold(f64::INFINITY, f64::min);
        // The straight distance is a lower bound, and a shortest leash is straight, so the nearest are tried first.
        let (steps, mut nearer) = (walk.next(from)..walk.next(to) + 1, Vec::new());
        let mut before = walk.across(walk.steps[steps.start - 1]);
        for next in steps {
            let across = walk.across(walk.steps[next]);
            let nearest = foot(-before, across - before);
            if dot(nearest.way, nearest.way) < least * least {
                nearer.push(Reverse((norm(nearest.way).to_bits(), next, nearest.fraction.to_bits())));
            }
            before = across;
        }
        let mut open = BinaryHeap::from(nearer);
        while let Some(Reverse((bound, next, fraction))) = open.pop()
            && f64::from_bits(bound) < least
        {
            least = least.min(walk.leash(walk.before(next, f64::from_bits(fraction)).clamp(from, to)).length());
        }
        Some(least)
    }
}

/// The integral of the width along the centerline.
fn area(samples: &[Sample]) -> f64 {
    samples.array_windows().map(|[p, q]| 0.5 * (p.leash.length + q.leash.length) * (q.station - p.station)).sum()
}

/// The least width that half of the centerline does not exceed. The width is linear between samples.
fn median(samples: &[Sample]) -> f64 {
    let stretch = |[p, q]: &[Sample; 2]| {
        (q.station - p.station, p.leash.length.min(q.leash.length), p.leash.length.max(q.leash.length))
    };
    let mut open: Vec<_> = samples.array_windows().map(stretch).collect();
    let wanted = 0.5 * samples[samples.len() - 1].station;
    // It lies between these. A stretch drops out once it is wholly on one side of them.
    let (mut low, mut high, mut below) = (-1.0, f64::INFINITY, 0.0);
    let within = |open: &[(f64, f64, f64)], width: f64| {
        let part = |&(way, least, most): &(f64, f64, f64)| match width {
            _ if most <= width => way,
            _ if least >= width => 0.0,
            _ => way * (width - least) / (most - least),
        };
        open.iter().map(part).sum::<f64>()
    };
    let mut ends: Vec<f64> = samples.iter().map(|sample| sample.leash.length).collect();
    let mut ends = &mut ends[..];
    while !ends.is_empty() {
        let (less, &mut width, more) = ends.select_nth_unstable_by(ends.len() / 2, f64::total_cmp);
        let length = below + within(&open, width);
        if length >= wanted {
            (high, ends) = (width, less);
            open.retain(|&(_, least, _)| least < width);
        } else {
            (low, ends) = (width, more);
            below += open.extract_if(.., |&mut (_, _, most)| most <= width).map(|(way, ..)| way).sum::<f64>();
        }
    }
    // No stretch starts or ends between them, so those that are left grow evenly there.
    let [from, to] = [low, high].map(|width| below + within(&open, width));
    if to > wanted && to > from { low + (high - low) * (wanted - from) / (to - from) } else { high }
}
