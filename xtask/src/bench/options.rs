//! What to measure, and on which files.

use std::path::PathBuf;

/// Generated shapes stand in for any file that is not given. Only a whole run on real files rewrites
/// docs/performance.md; any other just prints its table.
#[derive(clap::Args)]
pub struct Options {
    /// Generate shapes of a tenth of the size
    #[arg(long)]
    quick: bool,
    /// A folder of pairs
    #[arg(long, value_name = "DIR")]
    pub(super) data: Option<PathBuf>,
    /// Files of many small polygons
    #[arg(long, num_args = 1.., value_name = "FILE")]
    pub(super) small: Vec<PathBuf>,
    /// A file or a mask whose largest polygon is a river with islands
    #[arg(long, value_name = "FILE")]
    pub(super) water: Option<PathBuf>,
    /// Files of one line each: a bank, the same bank at a later date, and the opposite bank at that date
    #[arg(long, num_args = 3, value_names = ["OLD", "NEW", "OPPOSITE"])]
    pub(super) surveys: Vec<PathBuf>,
    /// A file of many shorelines, with the attribute `date`
    #[arg(long, value_name = "FILE")]
    pub(super) series: Option<PathBuf>,
    /// Files or masks whose largest polygons have islands, for shortest paths
    #[arg(long, num_args = 1.., value_name = "FILE")]
    pub(super) paths: Vec<PathBuf>,
    /// Run only the cases whose names contain one of these, such as rake, small, water, surveys, series, paths or mask
    #[arg(long, value_name = "NAME", value_delimiter = ',')]
    only: Vec<String>,
}

impl Options {
    pub(super) fn size(&self, whole: usize) -> usize {
        if self.quick { whole / 10 } else { whole }
    }

    pub(super) fn wants(&self, name: &str) -> bool {
        self.only.is_empty() || self.only.iter().any(|only| name.contains(only))
    }

    pub(super) fn is_whole(&self) -> bool {
        let is_real = self.data.is_some() && !self.small.is_empty() && self.water.is_some() && !self.surveys.is_empty();
        is_real && self.series.is_some() && !self.paths.is_empty() && !self.quick && self.only.is_empty()
    }
}
