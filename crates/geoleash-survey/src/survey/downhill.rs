//! Which way a river flows, if there are heights to tell it.

use std::sync::Arc;

use geo_types::Coord;
use geoleash::Ends;
use geoleash_message::words::Place;
use geoleash_message::{Note, Piece, Result, Setting, hint};
use geoleash_plane::distance;
use geoleash_types::Shape;

use super::{Survey, guarded};
use crate::options::Options;
use crate::prepare::prepare_all;
use crate::prepared::Prepared;
use crate::question::Question;
use crate::questions::rises;

impl Survey {
    /// The [pairs](Self::pairs) for a question. If its [ground](Question::ground) rises along them, and the options give
    /// no direction, they are turned round. So that two banks can be given one, their start is then the end nearer to
    /// [`Options::start`].
    pub fn pairs_for(&self, question: &dyn Question, notes: &mut Vec<Note>) -> Result<Arc<[Prepared]>> {
        let (channels, Options { start, end, reverse, sea, .. }) = (question.channels(), &self.options);
        let Some(ground) = question.ground() else { return self.shared_pairs(channels, notes).cloned() };
        let upstream = start.filter(|_| !matches!(self.shape, Shape::Polygon(_)));
        let prepared = |reverse: bool| {
            let options = Options { start: start.filter(|_| upstream.is_none()), reverse, ..self.options.clone() };
            guarded(|| prepare_all(&self.shape, &options, channels)).map(Arc::<[Prepared]>::from)
        };
        let pairs = if let Some(upstream) = upstream {
            let pairs = prepared(false)?;
            notes.extend_from_slice(pairs[0].notes());
            let ([first, last], upstream) = (ends(&pairs[0]), pairs[0].frame().to_plane(upstream)?);
            if (distance(upstream, last) < distance(upstream, first)) == *reverse { pairs } else { prepared(true)? }
        } else {
            self.shared_pairs(channels, notes)?.clone()
        };
        if !guarded(|| rises(&pairs[0], ground))? {
            return Ok(pairs);
        }
        let [low, high] = ends(&pairs[0]).map(|p| pairs[0].frame().to_input(p));
        let rise = format!("the ground rises from {} to {}", Place(low), Place(high));
        if start.or(*end).is_some() || *reverse || !sea.is_empty() {
            notes.push(Note::warning(format_args!("{rise}, which was given as downstream")));
            return Ok(pairs);
        }
        let keep = hint![Piece::Points(vec![(Setting::Start, Some(low))]), " keeps its direction"];
        notes.push(Note::warning(format_args!("{rise}, so the river was turned round")).advise(keep));
        prepared(true)
    }
}

fn ends(shape: &Prepared) -> [Coord; 2] {
    let Ends { start, end, .. } = shape.pair().ends();
    [start, end]
}
