use geoleash::geo_types::Coord;
use geoleash_plot::{Plot, View};

use crate::drawing::{Drawing, length};
use crate::{VIEWS, assert_near, channel, draw, metres, pair};

/// The length of one side of the channel's bay.
const BAYSIDE: f64 = 223.607;

#[test]
fn the_profile_reads_true_on_its_axes() {
    let (profile, pair) = (draw(&channel(), &metres(), View::Profile), pair(&channel()));
    assert!(profile.has("Station along the centerline (m)") && profile.has("Width (m)"));
    let (line, centerline) = (profile.keyed("Width").remove(0), pair.centerline().unwrap());
    assert_near(length(&[profile.read(line[0]), (0.0, 100.0).into()]), 0.0, 0.5);
    assert_near(length(&[profile.read(line[line.len() - 1]), (centerline.length, 100.0).into()]), 0.0, 0.5);
    assert_near(profile.read(profile.keyed("Mean width")[0][0]).y, centerline.mean_width, 0.5);
    let sections = pair.sections(Default::default()).unwrap();
    assert_eq!(profile.keyed("Sections").len(), sections.len());
    for (dot, section) in profile.keyed("Sections").iter().zip(sections) {
        assert_near(length(&[profile.read(dot[0]), (section.station, section.width).into()]), 0.0, 0.5);
    }
}

#[test]
fn the_free_space_ends_where_the_leash_is_the_distance() {
    let (diagram, pair) = (draw(&channel(), &metres(), View::FreeSpace), pair(&channel()));
    let [a, b] = [pair.leashes().outline().a(), pair.leashes().outline().b()];
    let leash = |p: Coord| pair.leashes().length(a.position_at(p.x), b.position_at(p.y));
    let outline: Vec<Coord> =
        diagram.keyed("Free: up to 300 m").concat().into_iter().map(|p| diagram.read(p)).collect();
    let inner = outline.iter().filter(|p| p.x.min(p.y).min(a.length() - p.x).min(b.length() - p.y) > 1.0);
    assert!(inner.inspect(|&&p| assert_near(leash(p), 300.0, 1.0)).count() > 10);
    assert!(diagram.keyed("Matching")[0].iter().all(|&p| leash(diagram.read(p)) < 301.0));
    let bottleneck = diagram.read(diagram.keyed("Bottleneck")[0][0]);
    assert_near(length(&[bottleneck, (700.0, 600.0 + BAYSIDE).into()]), 0.0, 0.5);
}

#[test]
fn the_free_space_of_a_very_long_canal_still_pinches_at_its_bottleneck() {
    let far = |p: Coord| Coord {
        x: if p.x == 0.0 {
            -1e7
        } else if p.x == 1000.0 {
            1e7
        } else {
            p.x
        },
        y: p.y,
    };
    let diagram = draw(&channel().map(far), &metres(), View::FreeSpace);
    let (bottleneck, outline) = (diagram.keyed("Bottleneck")[1][0], diagram.keyed("Free").concat());
    let is_free_at = |dx: f64| outline.iter().any(|&p| length(&[p, bottleneck + (dx, 0.0).into()]) < 3.0);
    assert!(is_free_at(0.0) && !is_free_at(100.0));
}

#[test]
fn the_bay_is_the_one_far_slab() {
    let slabs = draw(&channel(), &metres(), View::Slabs);
    assert!(slabs.has("2 near slabs · 1 far slab"));
    let [pocket, band] = slabs.keyed("Far slabs").try_into().unwrap();
    // From (700, 0) to the bay's mouth and round the bay.
    assert_near(length(&pocket) * slabs.scales()[0], 2.0 * (BAYSIDE + 100f64.hypot(100.0)), 1.0);
    assert_near(slabs.read(band[0]).y, 600.0, 1.0);
    assert_near(slabs.read(band[2]).y, 600.0 + 2.0 * BAYSIDE, 1.0);
}

#[test]
fn every_view_of_awkward_shapes_stays_on_a_sheet_of_sane_size() {
    let options = metres();
    for seed in 0..24 {
        let pair = pair(&geoleash_shapes::small(seed));
        for view in VIEWS {
            let drawing = Drawing::of(&Plot::new(&pair, &options).picture(view).unwrap());
            assert!(drawing.size.x < 1200.0 && drawing.size.y < 1800.0, "{seed} {view:?}");
            assert!(!drawing.has("NaN") && !drawing.has("inf"), "{seed} {view:?}");
        }
    }
}

/// The width on a button of a page.
fn button(page: &str, name: &str) -> f64 {
    let rest = &page[page.find(name).unwrap()..];
    let digits = rest[rest.find(|c: char| c.is_ascii_digit()).unwrap()..].split(' ').next().unwrap();
    digits.replace(',', "").parse().unwrap()
}

#[test]
fn the_widest_and_the_narrowest_do_not_depend_on_the_sections_shown() {
    // Both lie between the widths that trace the profile, too.
    let bank = [
        (0., 50.),
        (30_000., 50.),
        (30_433., 59.),
        (30_900., 50.),
        (70_000., 50.),
        (70_021., 41.),
        (70_050., 50.),
        (1e6, 50.),
    ];
    let shape = geoleash_shapes::Shape::new("canal", bank.map(|(x, y)| (x, -y)).to_vec(), bank.to_vec());
    let (pair, options) = (pair(&shape), metres());
    let sections = pair.sections(geoleash::Spacing::Count(5)).unwrap();
    let plot = Plot::new(&pair, &options).with_sections(&sections);
    let page = plot.to_html().unwrap();
    assert_eq!([button(&page, "Widest section"), button(&page, "Narrowest section")], [118.0, 82.0]);
    let profile = Drawing::of(&plot.picture(View::Profile).unwrap());
    let widths = Vec::from_iter(profile.keyed("Width")[0].iter().map(|&p| profile.read(p).y));
    assert_near(widths.iter().copied().fold(0.0, f64::max), 118.0, 0.3);
    assert_near(widths.iter().copied().fold(f64::INFINITY, f64::min), 82.0, 0.3);
}
