//! Splitting the joined lines at their junctions.

use std::ops::Range;

use geo_types::{Coord, LineString};

use super::Lines;
use super::junction::Host;
use crate::Channel;

/// A piece of a channel's line from one node to the next.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reach {
    /// The number of its channel.
    pub channel: usize,
    /// The numbers of the [nodes](Lines::nodes) at its start and its end.
    pub nodes: [usize; 2],
    /// In its channel's direction, unless it was turned [downstream](Lines::downstream).
    pub line: LineString,
    /// The vertices of `line` that are in its own channel, and not beyond a mouth.
    pub own: Range<usize>,
}

/// The node at which an end of a channel arrives, and its way there.
type Arrival<'a> = (usize, &'a [Coord]);

pub(super) fn split(channels: &[&Channel], hosts: &[Host]) -> Lines {
    let mut found = Lines::default();
    // Parents come first, and fill these in for their children.
    let mut beyond: Vec<[Option<Arrival<'_>>; 2]> = vec![[None; 2]; channels.len()];
    for (number, host) in hosts.iter().enumerate() {
        let (line, own) = carried_on(&host.line, beyond[number].map(|end| Some((found.nodes[end?.0], end?.1))));
        let (last, is_lap) = (line.len() - 1, channels[number].is_lap());
        let mut node_at = |vertex: usize| {
            found.nodes.push(line[vertex]);
            found.nodes.len() - 1
        };
        // The vertices that are nodes. A lap with a junction needs none at its start.
        let [start, end] = beyond[number].map(|end| end.map(|(node, _)| node));
        let vertex_of = |at: usize| if is_lap { (own.start + at) % last } else { own.start + at };
        let mut stops: Vec<usize> = host.arrivals.iter().map(|arrival| vertex_of(arrival.1)).collect();
        if !is_lap || stops.is_empty() {
            stops.extend([0, if is_lap { 0 } else { last }]);
        }
        // A loop gets a node on its far side, from which its still water can drain both ways.
        if start.is_some() && start == end && stops.iter().all(|&stop| stop % last == 0) {
            stops.push((last / 2).clamp(own.start, own.end - 1));
        }
        stops.sort_unstable();
        stops.dedup();
        let given = |vertex: usize| if vertex == 0 { start } else { end.filter(|_| vertex == last) };
        let mut stops: Vec<(usize, usize)> =
            stops.into_iter().map(|vertex| (vertex, given(vertex).unwrap_or_else(|| node_at(vertex)))).collect();
        for (guest, at, way) in &host.arrivals {
            let node = stops[stops.partition_point(|stop| stop.0 < vertex_of(*at))].1;
            beyond[guest.channel][guest.end] = Some((node, way));
        }
        if is_lap {
            stops.push((stops[0].0 + last, stops[0].1));
        } else if number == 0 || channels[number].is_outlet() {
            found.inlet = found.inlet.or((number == 0).then_some(stops[0].1));
            found.outlets.push(stops[stops.len() - 1].1);
        }
        for pair in stops.windows(2) {
            let [(from, from_node), (to, to_node)] = [pair[0], pair[1]];
            let points = (from..=to).map(|k| line[if k > last { k - last } else { k }]).collect();
            let own = if is_lap { 0..to + 1 - from } else { own.start.max(from) - from..own.end.min(to + 1) - from };
            found.reaches.push(Reach { channel: number, nodes: [from_node, to_node], line: points, own });
        }
        found.lines.push(LineString(line));
    }
    found
}

/// A line with the ways from its two mouths, each to its node, and the vertices of the line itself in that.
fn carried_on(own: &[Coord], [before, after]: [Option<(Coord, &[Coord])>; 2]) -> (Vec<Coord>, Range<usize>) {
    // A way starts with the end of the line, and its node may be that very point.
    let extra = |end: Option<(Coord, &[Coord])>| match end {
        Some((node, way)) if way != [node] => [&way[1..], &[node]].concat(),
        _ => Vec::new(),
    };
    let mut line = extra(before);
    line.reverse();
    let start = line.len();
    line.extend(own);
    if own.len() == 1 {
        line.extend(own);
    }
    let end = line.len();
    line.extend(extra(after));
    (line, start..end)
}
