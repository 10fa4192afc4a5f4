//! The network of channels.

use geo_types::Point;
use geoleash::network::{Link, Network};
use geoleash_message::{Error, Note, Result, Setting, hint};
use geoleash_types::FieldKind::{Integer, Real, Text};
use geoleash_types::{GeometryKind, Row, Table};

use super::Centerline;
use crate::frame::Frame;
use crate::options::Channels;
use crate::prepared::Prepared;
use crate::question::{Question, for_each};

/// The channels of a shape.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ChannelsAs {
    /// Each channel's centerline, carried on to meet those that it leaves and joins.
    #[default]
    Lines,
    /// Each channel's water, with its islets as holes.
    Areas,
    /// The pieces of the lines from one junction or end to the next. They run downstream, with their share of the flow.
    Links,
    /// The points at which links start and end.
    Nodes,
}

impl Question for ChannelsAs {
    fn table(&self) -> Table {
        if *self == Self::Links {
            let table =
                Table::new("links", Some(GeometryKind::Line)).with(Integer, &["channel", "from_node", "to_node"]);
            return table.with(Real, &["length", "mean_width", "share"]).with(Text, &["unit"]);
        }
        if *self == Self::Nodes {
            return Table::new("nodes", Some(GeometryKind::Point)).with(Integer, &["node"]).with(Text, &["kind"]);
        }
        let geometry = if *self == Self::Areas { GeometryKind::Polygon } else { GeometryKind::Line };
        let table = Table::new("channels", Some(geometry)).with(Integer, &["channel", "order", "leaves", "joins"]);
        let columns = Centerline::default().table().columns;
        columns.iter().fold(table.with(Real, &["area"]), |table, column| table.with(column.kind, &[&column.name]))
    }

    fn channels(&self) -> Channels {
        Channels::All
    }

    fn rows(&self, shape: &Prepared, notes: &mut Vec<Note>) -> Result<Vec<Row>> {
        Ok(self.rows_of_each(std::slice::from_ref(shape), notes)?.swap_remove(0))
    }

    fn rows_of_each(&self, shapes: &[Prepared], notes: &mut Vec<Note>) -> Result<Vec<Vec<Row>>> {
        let Some(first) = shapes.first() else { return Ok(Vec::new()) };
        let (network, _) = channel_of(first)?;
        if matches!(self, Self::Lines | Self::Areas) {
            return for_each(shapes, notes, |shape, notes| self.channel_rows(shape, notes));
        }
        notes.extend(first.assumed_flow());
        let (frame, mut rows) = (first.frame(), vec![Vec::new(); network.channels().len()]);
        let found = if *self == Self::Links { links(network, frame) } else { nodes(network, frame) };
        found.map_err(|error| frame.error(error))?.into_iter().for_each(|(channel, row)| rows[channel].push(row));
        shapes.iter().map(|shape| Ok(std::mem::take(&mut rows[channel_of(shape)?.1]))).collect()
    }
}

impl ChannelsAs {
    fn channel_rows(self, shape: &Prepared, notes: &mut Vec<Note>) -> Result<Vec<Row>> {
        let ((network, index), frame) = (channel_of(shape)?, shape.frame());
        let (channel, mut rows) = (&network.channels()[index], Centerline::default().rows(shape, notes)?);
        let own = [index.into(), channel.order().into(), channel.leaves().into(), channel.joins().into()];
        rows[0].values.splice(..0, own.into_iter().chain([frame.area(channel.area()).into()]));
        if self == Self::Areas {
            rows[0].geometry = Some(frame.polygon_to_input(channel.polygon().clone()).into());
        }
        Ok(rows)
    }
}

/// The row of each link, with its channel.
fn links(network: &Network, frame: &Frame) -> Result<Vec<(usize, Row)>, geoleash::Error> {
    let row = |Link { channel, from_node, to_node, line, length, mean_width, is_known, share, .. }| {
        let mut values = vec![channel.into(), from_node.into(), to_node.into()];
        values.extend([frame.length(length).into(), is_known.then(|| frame.length(mean_width)).into(), share.into()]);
        values.push(frame.unit().into());
        (channel, Row::new(frame.line_to_input(line), values))
    };
    Ok(network.links()?.into_iter().map(row).collect())
}

/// The row of each node, with the first channel that it is on.
fn nodes(network: &Network, frame: &Frame) -> Result<Vec<(usize, Row)>, geoleash::Error> {
    let (points, kinds) = (network.nodes()?, network.node_kinds()?);
    let mut channels = vec![0; points.len()];
    for link in network.links()?.iter().rev() {
        (channels[link.from_node], channels[link.to_node]) = (link.channel, link.channel);
    }
    let row = |node: usize| Row::new(Point(frame.to_input(points[node])), vec![node.into(), kinds[node].name().into()]);
    Ok(channels.into_iter().zip((0..).map(row)).collect())
}

fn channel_of(shape: &Prepared) -> Result<(&Network, usize)> {
    let uncut =
        || Error::wrong_call("the shape was not cut into channels").advise(hint!["leave out ", Setting::Channels]);
    shape.channel().ok_or_else(uncut)
}
