//! Which lines belong together.

use std::collections::HashMap;

use geo_types::LineString;
use geoleash_crs::Crs;
use geoleash_message::words::{count, listed, quoted};
use geoleash_message::{Error, Result, Setting, bail, ensure, hint};
use geoleash_survey::join::{join, join_into_one, too_many};
use geoleash_survey::planar::{are_nested, is_closed};
use geoleash_survey::{Frame, Shape};

use super::item::{Item, split, stands_alone};
use super::scan::Scan;
use super::selection::attribute;
use crate::read::{Declared, Feature};
use crate::value::{Properties, Value, lookup};

/// The lines of one feature.
struct Piece {
    feature: usize,
    properties: Properties,
    lines: Vec<LineString>,
}

/// The items of a whole file, and a warning about what was left out.
pub(super) fn assemble(features: Vec<(usize, Feature)>, declared: &Declared) -> Result<(Vec<Item>, Option<String>)> {
    let only_lines =
        features.iter().all(|(_, feature)| feature.geometry.as_ref().is_ok_and(|parts| parts.shapes.is_empty()));
    let lines =
        || features.iter().filter_map(|(_, feature)| feature.geometry.as_ref().ok()).flat_map(|parts| &parts.lines);
    let closed: Vec<&LineString> = lines().filter(|line| is_closed(&line.0)).collect();
    let open_pieces = || -> Vec<Piece> {
        let piece = |(index, feature): &(usize, Feature)| {
            let lines: Vec<_> =
                feature.geometry.as_ref().ok()?.lines.iter().filter(|line| !is_closed(&line.0)).cloned().collect();
            (!lines.is_empty()).then(|| Piece { feature: *index, properties: feature.properties.clone(), lines })
        };
        features.iter().filter_map(piece).collect()
    };
    let mut unpaired = None;
    if only_lines {
        let pieces = open_pieces();
        let first =
            features.iter().find(|(_, feature)| feature.geometry.as_ref().is_ok_and(|parts| !parts.lines.is_empty()));
        if let ([a, b], [], Some((index, _))) = (&closed[..], &pieces[..], first)
            && is_lap(a, b, declared)
        {
            let shape = Ok(Shape::Curves((*a).clone(), (*b).clone()));
            return Ok((
                vec![Item { feature: *index, part: 0, id: None, properties: Vec::new(), shape, islands: Vec::new() }],
                None,
            ));
        }
        if pieces.len() == 1 || !pieces.iter().all(|piece| stands_alone(&piece.lines)) {
            let item = Item { islands: closed.iter().copied().cloned().collect(), ..item_of(pieces) };
            match &item.shape {
                Ok(_) => {
                    let warning = (!closed.is_empty())
                        .then(|| format!("ignored {} as islands", count(closed.len(), "closed line")));
                    return Ok((vec![item], warning));
                }
                Err(error) => unpaired = Some(error.clone()),
            }
        }
    }

    let splits: Vec<_> = features.into_iter().map(|(index, feature)| split(index, feature)).collect();
    let own = splits.iter().filter(|split| !split.is_filler).map(|split| split.items.len()).sum::<usize>();
    let fillers = splits.iter().filter(|split| split.is_filler && !split.items.is_empty()).count();
    match (own, unpaired) {
        (0, Some(error)) => Err(error),
        // Lines that do not pair up are not passed over for the sake of one that happens to be closed.
        (1, Some(error)) if fillers > 0 => Err(error),
        (0, _) => bail!("there is no line and no polygon"),
        (1, _) => {
            let warning = (fillers > 0).then(|| format!("ignored {} without a shape", count(fillers, "feature")));
            let has_others = splits.len() > 1;
            let items: Vec<Item> =
                splits.into_iter().filter(|split| !split.is_filler).flat_map(|split| split.items).collect();
            match &items[0] {
                // A damaged bank is not the file's one shape, and its intact partner is no feature to ignore.
                Item { shape: Err(error), feature, .. } if has_others => {
                    Err(error.clone().context(format_args!("feature {feature}")))
                }
                _ => Ok((items, warning)),
            }
        }
        _ => Ok((splits.into_iter().flat_map(|split| split.items).collect(), None)),
    }
}

fn is_lap(a: &LineString, b: &LineString, declared: &Declared) -> bool {
    // On the ground, not in degrees: a lap may lie across the antimeridian.
    let crs = match declared {
        Declared::Known(crs) => Some(crs.clone()),
        Declared::Implied => Some(Crs::wgs84()),
        Declared::Unknown | Declared::Planar => None,
    };
    Frame::fit(crs.as_ref(), &[a, b])
        .map_or_else(|_| are_nested(&a.0, &b.0), |(_, plane)| are_nested(&plane[0].0, &plane[1].0))
}

/// The one shape that some features' lines make together.
fn item_of(pieces: Vec<Piece>) -> Item {
    let (feature, properties) = (pieces[0].feature, shared(&pieces));
    Item { feature, part: 0, id: None, properties, shape: shape_of(pieces), islands: Vec::new() }
}

fn shape_of(pieces: Vec<Piece>) -> Result<Shape> {
    // Curves that share an end would be joined into one, so first see whether the features tell them apart.
    let label = |piece: &Piece| {
        ["bank", "side"]
            .iter()
            .find_map(|key| lookup(&piece.properties, key))
            .map(|value| value.to_string().to_lowercase())
    };
    let labels: Vec<Option<String>> = pieces.iter().map(label).collect();
    let second = labels.iter().find(|label| **label != labels[0]);
    let is_labelled = second.is_some()
        && labels.iter().all(|label| label.is_some() && (*label == labels[0] || Some(label) == second));
    let mut curves = [Vec::new(), Vec::new()];
    let in_two = is_labelled || pieces.len() == 2;
    for (i, piece) in pieces.into_iter().enumerate() {
        curves[usize::from(if is_labelled { labels[i] != labels[0] } else { in_two && i == 1 })].extend(piece.lines);
    }
    let [a, b] = curves;
    let hint = || hint!["pair the lines with ", Setting::PairBy, ", or choose with ", Setting::Where];
    let join = |parts| join(parts).map_err(|error| if labels.len() > 2 { error.advise(hint()) } else { error });
    let lines = match (in_two, a.len()) {
        (true, _) => [join(a)?, join(b)?].concat(),
        (false, ..=2) => a,
        (false, _) => join(a)?,
    };
    if lines.len() > 2 && (is_labelled || !in_two) {
        return Err(too_many(&lines, "two are").advise(hint()));
    }
    Shape::from_lines(lines)
}

/// The attributes on which all the pieces agree.
fn shared(pieces: &[Piece]) -> Properties {
    let is_shared = |name: &str, value| pieces[1..].iter().all(|piece| lookup(&piece.properties, name) == Some(value));
    pieces[0].properties.iter().filter(|(name, value)| is_shared(name, value)).cloned().collect()
}

/// A file's features as pieces, each with its value of `key`. A polygon counts as its outer ring.
fn pieces(scan: Scan, key: Option<&str>) -> Result<Vec<(String, Piece)>> {
    let name = &scan.source.name;
    let mut pieces = Vec::new();
    for (index, feature) in scan.features {
        let value =
            key.map(|key| attribute(&feature, index, key).filter(|value| *value != Value::Null).ok_or(key)).transpose();
        let Feature { properties, geometry, .. } = feature;
        let parts = geometry.map_err(|error| error.context(format_args!("{name}: feature {index}")))?;
        let mut lines = parts.lines;
        for shape in parts.shapes {
            match shape {
                Shape::Polygon(polygon) => lines.push(polygon.into_inner().0),
                Shape::Curves(a, b) | Shape::Lane(a, b) => lines.extend([a, b]),
                _ => bail!("{name}: a centre line with widths is a pair already"),
            }
        }
        if lines.is_empty() {
            continue;
        }
        let value = value.map_err(|key| {
            let error = Error::input(format_args!("{name}: feature {index} has no value for {}", quoted(key)));
            if properties.is_empty() {
                error
            } else {
                error.with_hint(format_args!("its attributes are {}", listed(properties.iter().map(|pair| &pair.0))))
            }
        })?;
        // 2018 in one file is 2018.0 in another.
        let value =
            value.map(|value| if let Value::Real(number) = value { number.to_string() } else { value.to_string() });
        pieces.push((value.unwrap_or_default(), Piece { feature: index, properties, lines }));
    }
    ensure!(!pieces.is_empty(), "{name}: there is no line and no polygon");
    Ok(pieces)
}

/// One item for each value of `key`, or just one without a key. With two files, the first holds `a` and the second `b`.
pub(super) fn pair(scans: Vec<Scan>, key: Option<&str>) -> Result<Vec<Item>> {
    let names: Vec<String> = scans.iter().map(|scan| scan.source.name.clone()).collect();
    let (mut groups, mut index) = (Vec::<[Vec<Piece>; 2]>::new(), HashMap::new());
    for (file, scan) in scans.into_iter().enumerate() {
        for (value, piece) in pieces(scan, key)? {
            let at = *index.entry(value).or_insert(groups.len());
            groups.resize_with(groups.len().max(at + 1), Default::default);
            groups[at][file].push(piece);
        }
    }
    let item = |[mut all, second]: [Vec<Piece>; 2]| {
        if names.len() == 1 {
            return item_of(all);
        }
        let in_first = all.len();
        all.extend(second);
        let (feature, properties) = (all[0].feature, shared(&all));
        let second = all.split_off(in_first);
        let curve = |pieces: Vec<Piece>, name: &String| {
            join_into_one(pieces.into_iter().flat_map(|piece| piece.lines).collect())
                .map_err(|error| error.context(name))
        };
        let shape = curve(all, &names[0]).and_then(|a| Ok(Shape::Curves(a, curve(second, &names[1])?)));
        Item { feature, part: 0, id: None, properties, shape, islands: Vec::new() }
    };
    Ok(groups.into_iter().map(item).collect())
}

/// All the shapes of a file, which must be sound.
pub(super) fn shapes_of(scan: Scan) -> Result<Vec<Shape>> {
    let items = assemble(scan.features, &scan.declared).map(|(items, _)| items);
    items
        .and_then(|items| items.into_iter().map(|item| item.shape).collect())
        .map_err(|error| error.context(&scan.source.name))
}
