//! HEC-RAS's GIS import file, read back by a parser that shares nothing with its writer.

use std::collections::BTreeMap;
use std::path::Path;

use geoleash_io::{CrossSection, Crs, Destination, Reach, Result, SdfWriter};

use crate::scratch::Scratch;

/// The header, a reach or a section: each keyword's text, and the rows of numbers below it. `NULL` is NaN.
#[derive(Debug, Default)]
pub struct Object(BTreeMap<String, (String, Vec<Vec<f64>>)>);

impl Object {
    pub fn text(&self, key: &str) -> &str {
        &self.0[key].0
    }

    pub fn numbers(&self, key: &str) -> Vec<f64> {
        numbers(self.text(key))
    }

    pub fn rows(&self, key: &str) -> &[Vec<f64>] {
        &self.0[key].1
    }

    fn names(&self) -> [&str; 2] {
        [self.text("STREAM ID"), self.text("REACH ID")]
    }
}

#[derive(Debug, Default)]
pub struct Sdf {
    pub header: Object,
    /// The x, y, z and number of each.
    pub ends: Vec<Vec<f64>>,
    pub reaches: Vec<Object>,
    pub sections: Vec<Object>,
}

fn numbers(text: &str) -> Vec<f64> {
    let number =
        |word: &str| if word == "NULL" { Some(f64::NAN) } else { word.parse().ok().filter(|n: &f64| n.is_finite()) };
    text.split(',').map(|word| number(word.trim()).unwrap_or_else(|| panic!("{text:?} is no row of numbers"))).collect()
}

impl Sdf {
    /// Panics on a file that breaks the rules of the format.
    pub fn parse(text: &str) -> Self {
        let (mut file, mut parts, mut object, mut last) = (Self::default(), Vec::new(), None::<Object>, String::new());
        for line in text.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with('#')) {
            let Some((key, value)) = line.split_once(':') else {
                object.as_mut().unwrap().0.get_mut(&last).unwrap().1.push(numbers(line));
                continue;
            };
            match (parts.last().copied(), key) {
                _ if key.starts_with("BEGIN ") => parts.push(&key[6..]),
                _ if key.starts_with("END ") => assert!(parts.pop() == Some(&key[4..]) && object.is_none(), "{line}"),
                (Some("STREAM NETWORK"), "ENDPOINT") => file.ends.push(numbers(value)),
                (Some("STREAM NETWORK"), "REACH") | (Some("CROSS-SECTIONS"), "CROSS-SECTION") => {
                    assert!(object.replace(Object::default()).is_none(), "an object has no end");
                }
                (Some("STREAM NETWORK"), "END") => file.reaches.push(object.take().unwrap()),
                (Some("CROSS-SECTIONS"), "END") => file.sections.push(object.take().unwrap()),
                _ => {
                    let owner = if parts[0] == "HEADER" { &mut file.header } else { object.as_mut().unwrap() };
                    assert!(
                        owner.0.insert(key.into(), (value.trim().into(), Vec::new())).is_none(),
                        "{key} comes twice"
                    );
                    last = key.into();
                }
            }
        }
        assert!(parts.is_empty(), "{parts:?} has no end");
        file.check();
        file
    }

    fn check(&self) {
        assert_eq!(self.header.numbers("NUMBER OF REACHES"), [self.reaches.len() as f64]);
        assert_eq!(self.header.numbers("NUMBER OF CROSS-SECTIONS"), [self.sections.len() as f64]);
        for reach in &self.reaches {
            assert_eq!(self.reaches.iter().filter(|other| other.names() == reach.names()).count(), 1);
            let line = reach.rows("CENTERLINE");
            for (key, point) in [("FROM POINT", &line[0]), ("TO POINT", &line[line.len() - 1])] {
                let end = self.ends.iter().find(|end| end[3..] == reach.numbers(key)).unwrap();
                assert!((end[0] - point[0]).hypot(end[1] - point[1]) < 1e-3, "{end:?} is not {point:?}");
            }
        }
        let mut stations = std::collections::HashSet::new();
        for section in &self.sections {
            assert!(self.reaches.iter().any(|reach| reach.names() == section.names()));
            assert!(stations.insert((section.names(), section.text("STATION"))));
            assert!(
                matches!(section.numbers("BANK POSITIONS")[..], [left, right] if [0.0, left, right, 1.0].is_sorted())
            );
            assert!(section.rows("CUT LINE").len() > 1 && section.rows("CUT LINE").iter().all(|p| p.len() == 2));
            assert!(section.rows("SURFACE LINE").iter().all(|p| p.len() == 3 && !p[2].is_nan()));
        }
    }
}

fn reach(river: &str, name: &str, [from, to]: [f64; 2]) -> Reach {
    Reach { river: river.into(), name: name.into(), line: vec![(from, 0.0), (to, 0.0)].into() }
}

/// One of length 100 with a bend, and with these heights at the lengths 0, 20, 50, 80 and 100.
fn section(station: f64, heights: &[f64]) -> CrossSection {
    let places = [(30.0, 40.0), (18.0, 24.0), (0.0, 0.0), (0.0, -30.0), (0.0, -50.0)];
    CrossSection {
        station,
        cut_line: vec![places[0], places[2], places[4]].into(),
        banks: [40.0, 60.0],
        reach_lengths: [3.0, 6.0, f64::NAN],
        surface: places.iter().zip(heights).map(|(&(x, y), &z)| [x, y, z]).collect(),
    }
}

/// The file and the notes.
fn written(code: Option<u32>, model: &[(Reach, Vec<CrossSection>)]) -> Result<(Sdf, String)> {
    let (scratch, crs) = (Scratch::new(), code.map(|code| Crs::from_epsg(code).unwrap()));
    let write = || {
        let mut writer = SdfWriter::new(Destination::file(&scratch.path("out.sdf"), &[])?, crs.as_ref())?;
        for (reach, sections) in model {
            writer.reach(reach)?;
            sections.iter().try_for_each(|section| writer.section(section))?;
        }
        writer.commit()
    };
    let notes = write().inspect_err(|_| assert!(scratch.names().is_empty()))?;
    let text = scratch.read("out.sdf");
    assert!(text.is_ascii() && text.matches('\n').count() == text.matches("\r\n").count());
    Ok((Sdf::parse(&text), notes.iter().map(|note| format!("{note}\n")).collect()))
}

const GROUND: [f64; 5] = [9.0, 7.5, -1.25, 7.0, 8.0];

#[test]
fn a_model_reads_back_with_its_junction() {
    let upper = (reach("Odra", "upper", [-90.0, 10.0]), vec![section(123_456.789, &GROUND), section(0.5, &GROUND)]);
    let lower = (reach("Odra", "lower", [10.0, 70.0]), vec![section(0.5, &GROUND)]);
    let (file, notes) = written(Some(2180), &[upper, lower]).unwrap();
    assert_eq!((file.header.text("UNITS"), &*notes), ("METRIC", ""));
    assert_eq!(["XMIN", "YMIN", "XMAX", "YMAX"].map(|key| file.header.numbers(key)[0]), [-90.0, -50.0, 70.0, 40.0]);
    assert_eq!((file.ends.len(), file.reaches[0].text("TO POINT")), (3, file.reaches[1].text("FROM POINT")));
    let places = Vec::from_iter(file.sections.iter().map(|it| (it.text("REACH ID"), it.text("STATION"))));
    assert_eq!(places, [("upper", "123456.8"), ("upper", "0.5"), ("lower", "0.5")]);
    let first = &file.sections[0];
    assert_eq!(
        [first.numbers("BANK POSITIONS"), first.numbers("REACH LENGTHS")],
        [vec![0.4, 0.6], vec![3.0, 6.0, 0.0]]
    );
    assert_eq!(first.rows("CUT LINE"), [[30.0, 40.0], [0.0, 0.0], [0.0, -50.0]]);
    assert_eq!(first.rows("SURFACE LINE"), section(0.0, &GROUND).surface);
}

#[test]
fn a_model_in_feet_is_in_feet_throughout() {
    let metres = |feet: f64| feet * 1200.0 / 3937.0;
    let mut own = section(metres(5000.0), &GROUND.map(metres));
    (own.banks, own.reach_lengths) = (own.banks.map(metres), own.reach_lengths.map(metres));
    let model = [(reach("a", "b", [0.0, 9.0]), vec![own])];
    let file = written(Some(2263), &model).unwrap().0;
    let first = &file.sections[0];
    assert_eq!([file.header.text("UNITS"), first.text("STATION")], ["US CUSTOMARY", "5000"]);
    assert_eq!(
        [first.numbers("BANK POSITIONS"), first.numbers("REACH LENGTHS")],
        [vec![0.4, 0.6], vec![3.0, 6.0, 0.0]]
    );
    assert_eq!(first.rows("SURFACE LINE"), section(0.0, &GROUND).surface);

    assert!(written(None, &model).unwrap().1.contains("does not name its units"));
    for code in [4326, 3857] {
        assert!(written(Some(code), &model).unwrap_err().to_string().contains("metres or feet"));
    }
}

#[test]
fn a_section_ends_with_its_heights_and_keeps_its_banks_in_place() {
    const NONE: f64 = f64::NAN;
    let grounds = [[NONE, 7.0, 1.0, NONE, 8.0], [NONE, NONE, 1.0, 7.0, NONE], [9.0, 7.0, NONE, NONE, NONE]];
    let mut sections = Vec::from_iter(grounds.iter().zip([9.0, 8.0, 7.0]).map(|(ground, at)| section(at, ground)));
    sections.push(CrossSection {
        surface: (0..=500).map(|k| [0.0, 50.0 - f64::from(k) / 5.0, 0.0]).collect(),
        ..section(6.0, &[])
    });
    let (file, notes) = written(Some(2180), &[(reach("a", "b", [0.0, 9.0]), sections)]).unwrap();
    let [cut, half, bare, crowded] = &file.sections[..] else { panic!() };
    assert_eq!(cut.rows("CUT LINE"), [[18.0, 24.0], [0.0, 0.0], [0.0, -50.0]]);
    assert_eq!((cut.numbers("BANK POSITIONS"), cut.rows("SURFACE LINE").len()), (vec![0.25, 0.5], 3));
    assert_eq!(half.rows("CUT LINE"), [[0.0, 0.0], [0.0, -30.0]]);
    assert_eq!(half.numbers("BANK POSITIONS"), [0.0, 0.333_333_33]);
    assert_eq!((bare.rows("CUT LINE").len(), bare.rows("SURFACE LINE").len()), (3, 0));
    assert_eq!(crowded.rows("SURFACE LINE").len(), 501);
    for words in ["1 section without heights", "2 sections with no-data", "1 section with over 500 points"] {
        assert!(notes.contains(words), "{notes}");
    }
}

#[test]
fn names_and_stations_stay_distinct_within_the_limits() {
    let names = [
        (["Łódź, górny", "a\r\nEND:\n# b"], ["Lodz gorny", "a END b"]),
        (["Łódź, górny", "A END B"], ["Lodz gorny", "A END B 2"]),
        (["North Fork of the Snake", ""], ["North Fork of th", "Reach"]),
        (["North Fork of the Platte", ":"], ["North Fork of 2", "Reach"]),
    ];
    let model = names.map(|([river, name], _)| (reach(river, name, [0.0, 9.0]), vec![section(1.0, &GROUND)]));
    let (file, notes) = written(Some(2180), &model).unwrap();
    assert_eq!(Vec::from_iter(file.sections.iter().map(Object::names)), names.map(|it| it.1));
    assert!(notes.contains("changed 7 names"), "{notes}");

    for stations in [[5.0, 6.0], [1_000_000.4, 1_000_000.1]] {
        let model = [(reach("a", "b", [0.0, 9.0]), stations.map(|at| section(at, &GROUND)).into())];
        assert!(written(Some(2180), &model).unwrap_err().to_string().contains("fall downstream"));
    }
}

/// It is a model by RiverGIS, in a folder beside those of `raw.rs`.
mod raw {
    use super::*;

    #[test]
    #[ignore = "needs GEOLEASH_RAW"]
    fn the_parser_reads_a_published_model() {
        let folder = std::env::var_os("GEOLEASH_RAW").expect("GEOLEASH_RAW names the folder");
        let file = Sdf::parse(&std::fs::read_to_string(Path::new(&folder).join("../judged/odra.sdf")).unwrap());
        assert_eq!((file.ends.len(), file.reaches.len(), file.sections.len()), (6, 5, 11));
        assert_eq!((file.sections[0].names(), file.sections[0].rows("CUT LINE").len()), (["Odra", "gorny"], 4));
        assert!(file.sections.iter().any(|section| section.rows("SURFACE LINE").len() > 100));
    }
}
