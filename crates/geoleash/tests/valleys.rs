//! Sections over a floodplain, judged by `geo` on made valleys whose true sections are known.

use std::f64::consts::FRAC_1_SQRT_2;

use geo::{Contains, Distance, Euclidean, Intersects, Line, LineString, Point, Polygon, Rect};
use geoleash::floodplain::{Cut, Error, Floodplain, Valley};
use geoleash::poly::plane::{area, bounds, diagonal, distance, dot, meeting, norm, ring_of, unit};
use geoleash::{Pair, Spacing};
use geoleash_shapes::Valley as Made;
use rayon::prelude::*;

#[derive(Debug, Default)]
struct Tally {
    sections: usize,
    left_out: usize,
    askew: usize,
    vertices: usize,
    wings: usize,
    off_the_edge: usize,
    /// The wings, of two widths or more, that lead up or down the valley rather than across it.
    lengthwise: usize,
}

fn cuts(
    left: &LineString,
    right: &LineString,
    floodplain: &Floodplain,
    spacing: Spacing,
) -> Result<Vec<Option<Cut>>, Error> {
    let sections = Pair::new(left, right).unwrap().sections(spacing).unwrap();
    let places: Vec<_> = sections.iter().map(|section| [section.station_a, section.station_b]).collect();
    Ok(Valley::new(&left.0, &right.0, floodplain)?.cuts(&places))
}

/// No two cuts meet, and each meets the river in its channel alone.
fn judge(left: &LineString, right: &LineString, cuts: &[Option<Cut>]) -> Result<(), String> {
    let river = Polygon::new(ring_of(&left.0, &right.0).into(), Vec::new());
    let lines: Vec<LineString> = cuts.iter().flatten().map(|cut| cut.line().to_vec().into()).collect();
    for (k, (cut, line)) in cuts.iter().flatten().zip(&lines).enumerate() {
        let (channel, fault) = (cut.channel(), |what: &str| Err(format!("section {k} {what}: {line:?}")));
        let feet = [channel[0], channel[channel.len() - 1]];
        if lines[..k].iter().any(|other| other.intersects(line)) {
            return fault("meets another");
        }
        if [left, right].iter().zip(feet).any(|(bank, foot)| Euclidean.distance(&Point(foot), *bank) > 1e-6) {
            return fault("is not on its banks");
        }
        let banks = || left.lines().chain(right.lines());
        let places = |edge: Line| banks().filter_map(move |it| meeting([edge.start, edge.end], [it.start, it.end]));
        if line.lines().flat_map(places).any(|(place, _)| feet.iter().all(|&foot| distance(place, foot) > 1e-6)) {
            return fault("meets a bank twice");
        }
        let mut wings = line.coords().filter(|p| !channel.contains(p));
        if wings.any(|p| river.contains(p)) || !channel[1..channel.len() - 1].iter().all(|p| river.contains(p)) {
            return fault("is on the wrong side of a bank");
        }
    }
    Ok(())
}

fn tally(seeds: std::ops::Range<u64>, floodplain: impl Fn(&Made, u64) -> Floodplain + Sync) -> Tally {
    let one = |seed: u64| {
        let made = Made::new(seed);
        let (floodplain, spacing) = (floodplain(&made, seed), made.width * [0.5, 1.0, 2.0, 5.0][seed as usize % 4]);
        let found = cuts(&made.left, &made.right, &floodplain, Spacing::Every(spacing));
        let found = found.unwrap_or_else(|error| panic!("seed {seed}: {error:?}"));
        judge(&made.left, &made.right, &found).unwrap_or_else(|fault| panic!("seed {seed}: {fault}"));
        let mut tally = Tally { sections: found.len(), left_out: found.len(), ..Tally::default() };
        for cut in found.iter().flatten() {
            let (line, channel) = (cut.line(), cut.channel());
            let (from, to) = (channel[0], channel[channel.len() - 1]);
            let miss = |k: &usize| distance(made.left[*k] + made.right[*k], from + to);
            let k = (0..made.headings.len()).min_by(|i, j| miss(i).total_cmp(&miss(j))).unwrap();
            tally.askew +=
                usize::from(dot(unit(made.right[k] - made.left[k]), unit(to - from)) < 20_f64.to_radians().cos());
            tally.left_out -= 1;
            tally.vertices += line.len();
            for end in [line[0], line[line.len() - 1]].into_iter().filter(|end| !channel.contains(end)).map(Point) {
                tally.wings += 1;
                let wing = end.0 - (from + to) / 2.0;
                tally.lengthwise += usize::from(
                    norm(wing) > 2.0 * made.width && dot(unit(wing), made.headings[k]).abs() > FRAC_1_SQRT_2,
                );
                tally.off_the_edge += usize::from(match floodplain {
                    Floodplain::Extend(length) => {
                        let [left, right] = [&made.left, &made.right].map(|bank| Euclidean.distance(&end, bank));
                        (left.min(right) / length - 1.0).abs() > 0.01
                    }
                    _ => Euclidean.distance(&end, &made.floodplain) > 1e-6,
                });
            }
        }
        tally
    };
    seeds.into_par_iter().map(one).reduce(Tally::default, |s, t| Tally {
        sections: s.sections + t.sections,
        left_out: s.left_out + t.left_out,
        askew: s.askew + t.askew,
        vertices: s.vertices + t.vertices,
        wings: s.wings + t.wings,
        lengthwise: s.lengthwise + t.lengthwise,
        off_the_edge: s.off_the_edge + t.off_the_edge,
    })
}

#[test]
fn sections_over_a_ragged_floodplain_are_square_and_apart() {
    let tally = tally(0..1000, |made, _| Floodplain::Within(vec![made.floodplain.clone()]));
    assert!(tally.askew * 100 < 3 * tally.sections && tally.left_out * 100 < 2 * tally.sections, "{tally:?}");
    assert!(tally.lengthwise * 100 < 2 * tally.wings, "{tally:?}");
    // Wings end on the mouth of a side valley that is wider than the floodplain.
    assert!(tally.vertices < 5 * tally.sections && tally.off_the_edge * 200 < tally.wings, "{tally:?}");
}

#[test]
fn extended_sections_are_square_and_apart() {
    let tally =
        tally(0..300, |made, seed| Floodplain::Extend(made.width * [0.3, 2.0, 3.5, 6.0, 30.0][seed as usize % 5]));
    assert!(tally.askew * 100 < 3 * tally.sections && tally.left_out * 100 < 2 * tally.sections, "{tally:?}");
    assert_eq!(tally.wings, 2 * (tally.sections - tally.left_out));
    // In the neck of a loop that is wide inside, wings end midway between the banks.
    assert!(tally.off_the_edge * 20 < tally.wings, "{tally:?}");
}

/// They have ties, pixel outlines, spirals, shared ends and ends that face each other.
#[test]
fn sections_of_any_shape_keep_apart() {
    let one = |seed: u64| {
        let shape = if seed.is_multiple_of(5) { geoleash_shapes::winding(seed) } else { geoleash_shapes::small(seed) };
        let is_a_left = area(&shape.ring().0) < 0.0;
        let (left, right) = if is_a_left { (&shape.a, &shape.b) } else { (&shape.b, &shape.a) };
        let ((low, high), size) = (bounds(shape.ring()), diagonal(&shape.ring().0));
        let floodplain = match seed % 7 {
            0 => Floodplain::None,
            1 => Floodplain::Within(vec![Rect::new(low, high).to_polygon().into_inner().0]),
            2 => Floodplain::Within(vec![shape.ring()]),
            k => Floodplain::Extend(size * [0.003, 0.05, 0.3, 3.0][k as usize - 3]),
        };
        let found = match cuts(left, right, &floodplain, Spacing::Count(30)) {
            // Their land can be as thin as the last digit.
            Err(Error::NoRoom(_)) if shape.name.starts_with("needles") => vec![None; 30],
            found => found.unwrap_or_else(|error| panic!("{}: {error:?}", shape.name)),
        };
        judge(left, right, &found).unwrap_or_else(|fault| panic!("{}: {fault}", shape.name));
        // At the ends, the banks may meet.
        found[1..29].iter().filter(|cut| cut.is_none()).count()
    };
    let left_out: usize = (0..2000).into_par_iter().map(one).sum();
    assert!(left_out * 100 < 2 * 28 * 2000, "{left_out}");
}
