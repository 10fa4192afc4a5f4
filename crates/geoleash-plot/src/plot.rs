//! The views of a pair.

use geo_types::{LineString, Polygon};
use geoleash::{Centerline, Error, Method, Pair, Section};

use crate::draw::picture::Picture;
use crate::model::ModelSection;
use crate::options::Options;
use crate::scene::Scene;
use crate::views::freespace;
use crate::views::map::Map;
use crate::views::slabs::Slabs;
use crate::walk::Walk;
use crate::widths::{PROFILE_POINTS, Widths};
use crate::{page, sheet};

/// What a [`Picture`] shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum View {
    /// The shape to scale, with its sections, centerline and bottleneck.
    #[default]
    Map,
    /// The width along the centerline.
    Profile,
    /// The free-space diagram at the distance, with the matching.
    FreeSpace,
    /// The near and far slabs of the (1+ε) method, on the map and in the diagram.
    Slabs,
}

/// A pair to be drawn.
///
/// Sections and the centerline need the exact method, and a pair that is not [`within`](Pair::within) a larger polygon.
/// Otherwise the map and the profile show the matching's leashes, and say so.
#[derive(Clone, Copy, Debug)]
pub struct Plot<'a> {
    pair: &'a Pair,
    options: &'a Options,
    method: Method,
    sections: Option<&'a [Section]>,
    model: &'a [ModelSection],
    floodplain: &'a [LineString],
    centerline: Option<&'a Centerline>,
    islands: &'a [LineString],
    whole: Option<&'a Polygon>,
}

impl<'a> Plot<'a> {
    /// By the exact method, with sections at a round spacing.
    pub fn new(pair: &'a Pair, options: &'a Options) -> Self {
        Self {
            pair,
            options,
            method: Method::Exact,
            sections: None,
            model: &[],
            floodplain: &[],
            centerline: None,
            islands: &[],
            whole: None,
        }
    }

    /// Draws this method's distance and matching.
    #[must_use]
    pub fn with_method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Draws these sections of the pair, in its coordinates, if it is drawn with sections at all.
    #[must_use]
    pub fn with_sections(self, sections: &'a [Section]) -> Self {
        Self { sections: Some(sections), ..self }
    }

    /// Draws the [given sections](Self::with_sections) as these, in the same order, and the edges of their floodplain.
    /// If they have ground, the page shows it under the one that is picked. One whose line is empty stays as it was.
    #[must_use]
    pub fn with_model(self, model: &'a [ModelSection], floodplain: &'a [LineString]) -> Self {
        Self { model, floodplain, ..self }
    }

    /// Draws this centerline and gives its figures in place of the pair's, such as a network's, which passes islets.
    /// A pair that is smoothed needs none.
    #[must_use]
    pub fn with_centerline(self, centerline: &'a Centerline) -> Self {
        Self { centerline: Some(centerline), ..self }
    }

    /// Draws these rings as land.
    #[must_use]
    pub fn with_islands(self, islands: &'a [LineString]) -> Self {
        Self { islands, ..self }
    }

    /// Draws all the water in grey under the pair, which is only a part of it.
    #[must_use]
    pub fn with_whole(self, whole: &'a Polygon) -> Self {
        Self { whole: Some(whole), ..self }
    }

    /// One view, with a magnified part beside it if the shape is too thin to read as a whole.
    ///
    /// # Errors
    /// If the method does not apply to the pair.
    pub fn picture(&self, view: View) -> Result<Picture, Error> {
        let (walk, options) = (Walk::new(self.pair, self.method)?, self.options);
        let (figures, facts) = match view {
            View::Map | View::Profile => {
                let scene = self.scene(&walk)?;
                (vec![if view == View::Map { scene.map().figure() } else { scene.profile() }], scene.facts())
            }
            View::FreeSpace => (vec![freespace::figure(&walk, options)], vec![walk.fact(options)]),
            View::Slabs => {
                let slabs = Slabs::new(&walk);
                (
                    vec![
                        Map { tints: slabs.pockets(), islands: self.islands, ..Map::of(&walk) }.figure(),
                        slabs.diagram(),
                    ],
                    slabs.facts(),
                )
            }
        };
        Ok(sheet::compose(&figures, &facts, options))
    }

    /// A page that needs no other file: all views, each with zoom and pan, in which sections and leashes can be picked
    /// and read.
    ///
    /// # Errors
    /// As [`picture`](Self::picture).
    pub fn to_html(&self) -> Result<String, Error> {
        let walk = Walk::new(self.pair, self.method)?;
        Ok(page::html(&self.scene(&walk)?.page(), self.options))
    }

    fn scene<'b>(&'b self, walk: &'b Walk<'b>) -> Result<Scene<'b>, Error> {
        let has_sections = self.method == Method::Exact && !walk.leashes.outline().is_within();
        let widths = has_sections.then(|| Widths::new(self.pair, self.sections, PROFILE_POINTS, self.options));
        let mut widths = widths.transpose()?;
        if let (Some(widths), Some(centerline)) = (&mut widths, self.centerline) {
            widths.centerline = centerline.clone();
        }
        if let (Some(widths), Some(_)) = (&mut widths, self.sections) {
            widths.model = self.model;
        }
        let mut scene = Scene::new(walk, widths, self.islands, self.options);
        (scene.whole, scene.floodplain) = (self.whole, self.floodplain);
        Ok(scene)
    }
}
