use geoleash::geo_types::{Coord, LineString};
use geoleash::{Section, Spacing};
use geoleash_plot::{ModelSection, Plot, View};

use crate::drawing::{Drawing, length};
use crate::{assert_near, channel, metres, pair};

/// Each section goes on to y = -400 and y = 700, leaning to the east, over rough ground of so many points.
fn model(sections: &[Section], points: usize) -> Vec<ModelSection> {
    let mut rng = fastrand::Rng::with_seed(1);
    let extend = |section: &Section| {
        let [a, b] = [section.line[0], section.line[section.line.0.len() - 1]];
        let line = vec![(a.x + 300.0, -400.0).into(), a, b, (b.x + 300.0, 700.0).into()];
        let step = length(&line) / points as f64;
        let ground = (0..points).map(|i| Coord { x: i as f64 * step, y: 100.0 + rng.f64() }).collect();
        ModelSection { line: line.into(), banks: [500.0, 500.0 + section.width], ground }
    };
    sections.iter().map(extend).collect()
}

#[test]
fn the_map_holds_whole_lines_and_the_edges_of_the_floodplain() {
    let (pair, options) = (pair(&channel()), metres());
    let sections = pair.sections(Spacing::Count(9)).unwrap();
    let (model, edges) =
        (model(&sections, 0), [-400.0, 700.0].map(|y| LineString::from(vec![(-200.0, y), (1500.0, y)])));
    let plot = Plot::new(&pair, &options).with_sections(&sections).with_model(&model, &edges);
    let map = Drawing::of(&plot.picture(View::Map).unwrap());
    let (pixel, origin) = (map.scales()[0], map.keyed("Curve a")[0][0]);
    let read = |p: &Coord| Coord { x: p.x - origin.x, y: origin.y - p.y } * pixel;
    let lines = Vec::from_iter(model.iter().map(|section| section.line.clone()));
    for (key, given) in [("Sections", &lines[..]), ("Floodplain", &edges)] {
        let drawn = map.keyed(key);
        assert_eq!(drawn.iter().map(Vec::len).sum::<usize>(), given.iter().map(|line| line.0.len()).sum::<usize>());
        for p in given.iter().flatten() {
            let gaps = drawn.iter().flatten().map(|q| length(&[read(q), *p]));
            assert_near(gaps.fold(f64::INFINITY, f64::min), 0.0, 0.5);
        }
    }
    assert!(!plot.to_html().unwrap().contains(r#"<section id="ground">"#));
}

#[test]
fn the_ground_of_thousands_of_sections_keeps_the_page_small() {
    let (pair, options) = (pair(&channel()), metres());
    let sections = pair.sections(Spacing::Count(3000)).unwrap();
    let model = model(&sections, 400);
    let plot = Plot::new(&pair, &options).with_sections(&sections);
    let [plain, html] = [plot, plot.with_model(&model, &[])].map(|plot| plot.to_html().unwrap());
    assert!(html.contains(r#"<section id="ground">"#));
    assert!(html.len() - plain.len() < 2_000_000, "{}", html.len() - plain.len());
}
