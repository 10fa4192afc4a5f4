use geoleash_plot::{Plot, View};
use tiny_skia::Pixmap;

use crate::drawing::Drawing;
use crate::{channel, draw, metres, pair};

#[test]
fn titles_and_units_stay_text() {
    let mut options = metres();
    (options.title, options.unit) = ("<b>&\"</title>]]>\u{0}\u{ffff}é".into(), Some("</script><i>".into()));
    let profile = draw(&channel(), &options, View::Profile);
    assert!(profile.has("<b>&\"</title>]]>  é") && profile.has("Width (</script><i>)"));

    let html = Plot::new(&pair(&channel()), &options).to_html().unwrap();
    assert!(!html.contains("<b>&") && !html.contains("<i>") && html.contains("<h1>&lt;b&gt;&amp;&quot;"));
    assert_eq!((html.matches("</script>").count(), html.matches("</title>").count()), (2, 1));
}

#[test]
fn a_long_title_is_cut_short() {
    let mut options = metres();
    options.title = "Lake ".repeat(100);
    let (title, _) = draw(&channel(), &options, View::Map).texts.remove(0);
    assert!(title.ends_with('…') && (60..110).contains(&title.len()), "{title}");
}

#[test]
fn the_png_is_the_svg_at_twice_the_size_with_its_text() {
    let mut options = metres();
    options.title = "Байкал Λίμνη Hồ 湖".into();
    let picture = Plot::new(&pair(&channel()), &options).picture(View::Map).unwrap();
    assert_eq!(picture.missing_in_png(), "湖");
    let (svg, png) = (Drawing::of(&picture), Pixmap::decode_png(&picture.to_png()).unwrap());
    assert_eq!([png.width(), png.height()].map(f64::from), [2.0 * svg.size.x, 2.0 * svg.size.y]);

    let color = |x: f64, y: f64| {
        let pixel = png.pixel((2.0 * x) as u32, (2.0 * y) as u32).unwrap();
        [pixel.red(), pixel.green(), pixel.blue()]
    };
    let middle = svg.keyed("Bottleneck")[0].iter().fold((0.0, 0.0), |sum, p| (sum.0 + p.x / 2.0, sum.1 + p.y / 2.0));
    assert_eq!((color(middle.0, middle.1), color(2.0, 2.0)), ([0xd4, 0x1c, 0x4b], [255; 3]));
    for (text, at) in &svg.texts {
        let square = (-8..8).flat_map(|dx| (0..9).map(move |dy| (at.x + f64::from(dx), at.y - f64::from(dy))));
        assert!(square.filter(|&(x, y)| color(x, y)[0] < 160).count() > 5, "{text}");
    }
}
