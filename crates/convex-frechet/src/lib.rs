#![doc = include_str!("../README.md")]

mod arrow;
mod calipers;
mod error;
mod fan;
mod parallel;
mod ring;

use geodesic_poly::{Matching, Outline, Position};

use arrow::Arrow;
use calipers::Contact;
pub use error::{Error, ErrorKind};
use fan::Fan;
use ring::Ring;

/// The Fréchet distance, and where it is needed.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Distance {
    /// The distance.
    pub value: f64,
    /// The ends, on `a` and on `b`, of a longest leash of the matching that [`solve`] gives.
    pub bottleneck: (Position, Position),
}

/// The Fréchet distance with a matching that attains it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// The distance.
    pub distance: f64,
    /// The ends, on `a` and on `b`, of a longest leash of the matching.
    pub bottleneck: (Position, Position),
    /// A maximally-parallel matching: a fan, a run of parallel leashes, and another fan. Any of them may be empty.
    pub matching: Matching,
}

/// The exact Fréchet distance of an outline's curves, in O(n + m) time and memory.
///
/// # Errors
/// If the outline's ring is not convex.
pub fn distance(outline: &Outline) -> Result<Distance, Error> {
    with_best_contact(outline, |best| match best {
        Some((ring, contact)) => longest_leash(ring, contact),
        None => longer_end_leash(outline),
    })
}

/// The exact Fréchet distance of an outline's curves and a matching that attains it, in O(n + m) time and memory.
///
/// # Errors
/// If the outline's ring is not convex.
pub fn solve(outline: &Outline) -> Result<Solution, Error> {
    let (Distance { value, bottleneck }, matching) = with_best_contact(outline, |best| match best {
        Some((ring, contact)) => (longest_leash(ring, contact), parallel::matching(ring, contact)),
        None => {
            let ends = [Default::default(), (outline.a().end(), outline.b().end())];
            (longer_end_leash(outline), Matching::new(ends))
        }
    })?;
    Ok(Solution { distance: value, bottleneck, matching })
}

/// Calls `finish` with the polygon between the curves and its cheapest contact.
///
/// There is neither if both curves lie on one side of a bigger polygon. They then only part or only approach.
fn with_best_contact<T>(outline: &Outline, finish: impl FnOnce(Option<(&Ring, Contact)>) -> T) -> Result<T, Error> {
    let mut ring = Ring::convex(outline)?;
    let capped;
    if outline.is_within() {
        // In a convex polygon no leash leaves the hull of the curves, so straight caps can replace the rest.
        capped = Outline::new(&outline.a().to_line_string(), &outline.b().to_line_string());
        let Ok(capped) = &capped else { return Ok(finish(None)) };
        ring = Ring::convex(capped)?;
    }
    Ok(finish(Some((&ring, cheapest_contact(&ring)))))
}

fn cheapest_contact(ring: &Ring) -> Contact {
    let mut candidates = calipers::candidates(ring);
    let mut scratch = Vec::new();
    for fan in Fan::all(ring) {
        fan.charge(&mut candidates, &mut scratch);
    }
    let cheapest = candidates.iter().min_by(|p, q| p.squared_cost.total_cmp(&q.squared_cost));
    cheapest.expect("the calipers touch both curves at some time").contact
}

/// The longest leash of the maximally-parallel matching through `contact`.
fn longest_leash(ring: &Ring, contact: Contact) -> Distance {
    let parallel = (contact.squared_length(ring), contact.places(ring));
    let fans = Fan::all(ring).map(|fan| fan.longest_leash(contact));
    let (squared, (right, left)) = fans.into_iter().fold(parallel, |most, fan| if fan.0 > most.0 { fan } else { most });
    Distance { value: squared.sqrt(), bottleneck: ring.right_side.order(right, left) }
}

fn longer_end_leash(outline: &Outline) -> Distance {
    let (a, b) = (outline.a(), outline.b());
    let [first, last] = [Default::default(), (a.end(), b.end())].map(|bottleneck: (Position, Position)| {
        let leash = Arrow::new(a.point_at(bottleneck.0), b.point_at(bottleneck.1));
        Distance { value: leash.squared_length().sqrt(), bottleneck }
    });
    if last.value > first.value { last } else { first }
}
