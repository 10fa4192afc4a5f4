//! Rows in batches are those that are made at once.

use geo_types::Polygon;
use geoleash_survey::questions::{Places, Sections, SectionsAs};
use geoleash_survey::{Along, Channels, Options, Shape, Smoothing, Spacing, Survey};

use crate::line;

#[test]
fn for_lines_and_cells_of_a_river_and_of_all_channels() {
    let tee =
        line(&[(0., 0.), (900., 0.), (900., 90.), (480., 100.), (480., 400.), (420., 400.), (420., 100.), (0., 80.)]);
    let water = Shape::Polygon(Polygon::new(tee, vec![line(&[(100., 30.), (300., 35.), (200., 50.)])]));
    for (channels, form, smoothing) in [
        (Channels::River, SectionsAs::Lines, Smoothing::None),
        (Channels::River, SectionsAs::Cells, Smoothing::None),
        (Channels::All, SectionsAs::Profile, Smoothing::Length(20.0)),
    ] {
        let mut options = Options::default();
        let mut question = Sections::new(Places::Along(Along::Centerline, Spacing::Every(0.1)));
        (options.channels, question.form, question.smoothing) = (Some(channels), form, smoothing);
        let (survey, mut notes) = (Survey::new(&water, &options).unwrap(), [Vec::new(), Vec::new()]);
        let batches = Vec::from_iter(survey.batches(&question, &mut notes[0]).unwrap().map(Result::unwrap));
        assert!(batches.len() > 3);
        assert!(batches.concat() == survey.rows(&question, &mut notes[1]).unwrap(), "{channels:?} {form:?}");
        assert_eq!(format!("{:?}", notes[0]), format!("{:?}", notes[1]));
    }
}
