//! From a figure's layers to the marks in a panel: projected, thinned and clipped.

use geo_types::Coord;

use crate::clip;
use crate::figure::{Layer, Path, Window};
use crate::ink::Ink;
use crate::thin::thin;

/// Paths of so few points are left alone: thinning a slab's rectangle would only flatten it.
const SHORT: usize = 5;

/// A tolerance of so many pixels is not doubled again, since that would show.
const COARSEST: f64 = 0.75;

/// A window shown in a panel of pixels, whose y runs down.
#[derive(Clone, Copy)]
pub(crate) struct Viewport {
    pub window: Window,
    pub size: Coord,
}

/// How finely to draw.
pub(crate) struct Detail {
    /// In pixels. It is doubled while there are too many vertices, up to about one pixel.
    pub tolerance: f64,
    pub vertices: usize,
}

impl Viewport {
    /// A panel round `center` with `scale` pixels to a unit.
    pub fn at(center: Coord, scale: f64, size: Coord) -> Self {
        Self { window: Window { center, size: size / scale }, size }
    }

    /// The pixels to a unit of x.
    pub fn scale(&self) -> f64 {
        self.size.x / self.window.size.x
    }

    pub fn project(&self, p: Coord) -> Coord {
        let (v, size) = (p - self.window.center, self.window.size);
        Coord { x: (0.5 + v.x / size.x) * self.size.x, y: (0.5 - v.y / size.y) * self.size.y }
    }

    /// Each layer's paths in pixels, and the tolerance that they were thinned to.
    pub fn marks(&self, layers: &[&Layer], detail: Detail) -> (Vec<Vec<Path>>, f64) {
        let project = |path: &Path| -> Path {
            path.iter().map(|&p| self.project(p)).filter(|p| p.x.is_finite() && p.y.is_finite()).collect()
        };
        let mut all: Vec<Vec<Path>> = layers.iter().map(|layer| layer.paths.iter().map(project).collect()).collect();
        let mut tolerance = detail.tolerance;
        loop {
            for (paths, _) in all.iter_mut().zip(layers).filter(|(_, layer)| !matches!(layer.ink, Ink::Dots(..))) {
                paths.iter_mut().filter(|path| path.len() > SHORT).for_each(|path| *path = thin(path, tolerance));
            }
            let marks: Vec<_> = all.iter().zip(layers).map(|(paths, layer)| self.clip(layer.ink, paths)).collect();
            let spare: usize = marks.iter().flatten().map(|path| path.len().saturating_sub(SHORT)).sum();
            if spare <= detail.vertices || tolerance >= COARSEST {
                return (marks, tolerance);
            }
            tolerance *= 2.0;
        }
    }

    fn clip(&self, ink: Ink, paths: &[Path]) -> Vec<Path> {
        let mut kept: Vec<Path> = match (ink, paths) {
            (Ink::Between(_), [a, b]) => vec![clip::ring(a.iter().chain(b.iter().rev()).copied().collect(), self.size)],
            (Ink::Area(_) | Ink::Between(_) | Ink::Arrows(_), _) => {
                paths.iter().filter(|ring| ring.len() > 2).map(|ring| clip::ring(ring.clone(), self.size)).collect()
            }
            (Ink::Line(..) | Ink::Dashes(..), _) => paths.iter().flat_map(|path| clip::line(path, self.size)).collect(),
            (Ink::Dots(..), _) => {
                paths.iter().flatten().filter(|&&p| clip::holds(p, self.size)).map(|&p| vec![p]).collect()
            }
        };
        kept.retain(|path| !path.is_empty());
        kept
    }
}
