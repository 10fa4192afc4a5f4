//! An SVG, parsed.

use geoleash::geo_types::Coord;
use geoleash_plot::Picture;

pub struct Drawing {
    pub size: Coord,
    pub bytes: usize,
    pub marks: Vec<Mark>,
    pub texts: Vec<(String, Coord)>,
}

pub struct Mark {
    /// Its colour and width.
    pub style: String,
    pub paths: Vec<Vec<Coord>>,
}

impl Drawing {
    /// Also checks that it is XML, and that all of it is on the sheet.
    pub fn of(picture: &Picture) -> Self {
        let svg = picture.to_svg();
        let document = roxmltree::Document::parse(&svg).unwrap();
        let point = |node: roxmltree::Node, names: [&str; 2]| -> Coord {
            names.map(|name| node.attribute(name).unwrap().parse::<f64>().unwrap()).into()
        };
        let size = point(document.root_element(), ["width", "height"]);
        let (mut marks, mut texts) = (Vec::new(), Vec::new());
        for node in document.root_element().children().filter(roxmltree::Node::is_element) {
            let style = format!("{:?}", ["fill", "stroke", "stroke-width"].map(|name| node.attribute(name)));
            match node.tag_name().name() {
                "text" => texts.push((node.text().unwrap().to_owned(), point(node, ["x", "y"]))),
                "path" => marks.push(Mark { style, paths: parse(node.attribute("d").unwrap()) }),
                "g" => marks
                    .push(Mark { style, paths: node.children().map(|dot| vec![point(dot, ["cx", "cy"])]).collect() }),
                other => assert!(["title", "rect"].contains(&other), "{other}"),
            }
        }
        for p in marks.iter().flat_map(|mark| mark.paths.iter().flatten()).chain(texts.iter().map(|text| &text.1)) {
            assert!((0.0..size.x).contains(&p.x) && (0.0..size.y).contains(&p.y), "{p:?} is off the sheet");
        }
        Self { size, bytes: svg.len(), marks, texts }
    }

    pub fn has(&self, text: &str) -> bool {
        self.texts.iter().any(|(other, _)| other.contains(text))
    }

    /// Where the last text that starts so stands.
    #[track_caller]
    pub fn place(&self, start: &str) -> Coord {
        self.texts.iter().rfind(|(text, _)| text.starts_with(start)).expect(start).1
    }

    /// The paths that look like the sample before an entry of the legend.
    #[track_caller]
    pub fn keyed(&self, key: &str) -> Vec<Vec<Coord>> {
        let (entry, top) = (self.place(key), self.place(key).y - 12.0);
        let is_sample =
            |mark: &&Mark| mark.paths[0][0].y > top && (1.0..30.0).contains(&(entry.x - mark.paths[0][0].x));
        let sample = self.marks.iter().find(is_sample).unwrap();
        let alike = self.marks.iter().filter(|mark| mark.style == sample.style && mark.paths[0][0].y < top);
        alike.flat_map(|mark| mark.paths.clone()).collect()
    }

    /// The colour that a colour scale gives a value.
    pub fn color_of(&self, value: f64) -> &str {
        let label = |(text, at): &(String, Coord)| {
            let number = text.starts_with(['−', '+']).then(|| text.replace('−', "-").parse::<f64>().ok())??;
            Some((number, *at))
        };
        let labels: Vec<_> = self.texts.iter().filter_map(label).collect();
        let below = labels.iter().rfind(|(number, _)| *number < value);
        let inside = below.map_or(labels[0].1 + (-5.0, -18.0).into(), |(_, at)| *at + (5.0, -18.0).into());
        let holds =
            |path: &[Coord]| (path[0].x..path[2].x).contains(&inside.x) && (path[0].y..path[2].y).contains(&inside.y);
        let chip = self.marks.iter().find(|mark| mark.paths[0].len() == 5 && holds(&mark.paths[0])).unwrap();
        &chip.style[chip.style.find('#').unwrap()..][..7]
    }

    /// For each scale bar, the length of a pixel: in metres, or in no unit.
    pub fn scales(&self) -> Vec<f64> {
        let bar = |(text, at): &(String, Coord)| {
            let (number, unit) = text.split_once(' ').unwrap_or((text, ""));
            let factor =
                [("", 1.0), ("m", 1.0), ("km", 1e3), ("mm", 1e-3)].into_iter().find(|known| known.0 == unit)?.1;
            let is_beside = |path: &&Vec<Coord>| path.len() == 5 && (*at - path[1]).x.hypot((*at - path[1]).y) < 12.0;
            let bar = self.marks.iter().flat_map(|mark| &mark.paths).find(is_beside)?;
            Some(number.replace(',', "").parse::<f64>().ok()? * factor / (bar[1].x - bar[0].x))
        };
        self.texts.iter().filter_map(bar).collect()
    }

    /// A point as the axes of the only chart give it.
    pub fn read(&self, p: Coord) -> Coord {
        let ticks = self
            .texts
            .iter()
            .filter(|(text, _)| !text.starts_with('+'))
            .filter_map(|(text, at)| Some((text.replace(',', "").parse::<f64>().ok()?, *at)));
        let ticks: Vec<_> = ticks.collect();
        let (x, y): (Vec<_>, Vec<_>) = ticks.iter().partition(|tick: &&(f64, Coord)| tick.1.y == ticks[0].1.y);
        let along = |ticks: Vec<&(f64, Coord)>, axis: fn(Coord) -> f64, at: f64| {
            let (first, last) = (ticks[0], ticks[ticks.len() - 1]);
            first.0 + (last.0 - first.0) * (at - axis(first.1)) / (axis(last.1) - axis(first.1))
        };
        // A label's baseline is 4 below its tick.
        Coord { x: along(x, |p| p.x, p.x), y: along(y, |p| p.y - 4.0, p.y) }
    }
}

fn parse(data: &str) -> Vec<Vec<Coord>> {
    let path = |text: &str| {
        let text = text.replace('-', " -").replace('l', " ");
        let numbers: Vec<f64> = text.split_whitespace().map(|number| number.parse().unwrap()).collect();
        let advance = |at: &mut Coord, step: &[f64]| {
            *at = *at + (step[0], step[1]).into();
            Some(*at)
        };
        numbers.chunks(2).scan(Coord::zero(), advance).collect()
    };
    data.split('M').skip(1).map(path).collect()
}

pub fn length(path: &[Coord]) -> f64 {
    path.windows(2).map(|edge| (edge[1] - edge[0]).x.hypot((edge[1] - edge[0]).y)).sum()
}
