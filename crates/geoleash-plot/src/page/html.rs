//! A page as one document.

use serde_json::{Value, json};

use super::content::{Jump, Page, Stop, Track};
use super::packing::DIGITS;
use super::pane::Gridded;
use super::timeline;
use crate::draw::svg::escape;
use crate::options::Options;

const SCRIPT: &str = concat!(
    include_str!("script/basics.js"),
    include_str!("script/ticks.js"),
    include_str!("script/furniture.js"),
    include_str!("script/pane.js"),
    include_str!("script/gestures.js"),
    include_str!("script/packing.js"),
    include_str!("script/charts.js"),
    include_str!("script/timeline.js"),
    include_str!("script/ground.js"),
    include_str!("script/picking.js"),
);

pub(crate) fn html(page: &Page, options: &Options) -> String {
    let map = Gridded::new("Map", &page.map, options);
    let profiles = Vec::from_iter(page.profiles.iter().map(|view| Gridded::new(&view.heading, &view.figure, options)));
    let diagrams = Vec::from_iter(
        page.diagrams.iter().map(|(id, view)| (*id, Gridded::new(&view.heading, &view.figure, options))),
    );
    let track = |track: &Track| {
        let stop = |stop: &Stop| {
            let place = stop.place.zip(diagrams.first()).map(|(place, (_, diagram))| diagram.point(place));
            json!([map.path(&stop.line), stop.words, profiles[track.profile].point(stop.reading), place])
        };
        let views = [track.is_on_map.then_some("map"), track.is_on_diagrams.then_some("diagrams")];
        let stops: Value = track.stops.iter().map(stop).collect();
        json!({ "name": track.name, "profile": track.profile, "views": views, "leadsMap": track.leads_map, "stops": stops })
    };
    let mut panes = vec![("map", std::slice::from_ref(&map)), ("profile", &profiles)];
    panes.extend(diagrams.iter().map(|(id, diagram)| (*id, std::slice::from_ref(diagram))));
    let figures = |figures: &[Gridded]| figures.iter().map(|figure| figure.data.clone()).collect::<Value>();
    let ground = page.tracks.first().and_then(|track| track.ground.as_ref());
    let data = json!({
        "digits": String::from_utf8_lossy(DIGITS),
        "ground": ground,
        "unit": options.unit,
        "north": options.north_arrow,
        "tracks": page.tracks.iter().map(track).collect::<Value>(),
        "panes": panes.iter().map(|(id, all)| json!({ "id": id, "figures": figures(all) })).collect::<Value>(),
        "timeline": page.timeline.as_ref().map(|timeline| timeline::data(timeline, &map, options)),
    });

    let mut ids = Vec::from_iter(panes.iter().map(|pane| pane.0).chain(page.timeline.as_ref().map(|_| "time")));
    // On a phone it comes right under the map.
    ids.splice(1..1, ground.map(|_| "ground"));
    let pane = |id| format!(include_str!("pane.html"), id = id, heading = id);
    let word = |(word, meaning): &(&str, &str)| format!("\n<div><dt>{word}:</dt> <dd>{meaning}</dd></div>");
    let layout = match (page.diagrams.is_empty(), page.map.is_flat()) {
        _ if ground.is_some() => "grounded",
        (false, _) => "diagrams",
        (true, true) => "flat",
        (true, false) => "tall",
    };
    // A line may break between two facts, but inside one only if that is too long for a line.
    let facts = Vec::from_iter(page.facts.iter().map(|fact| fact.replace(' ', "\u{a0}")));
    format!(
        include_str!("page.html"),
        title = escape(if options.title.is_empty() { "geoleash" } else { &options.title }),
        facts = escape(&facts.join(" · ")),
        jumps = page.jumps.iter().map(button).collect::<String>(),
        layout = format_args!("{layout}{}", if page.timeline.is_some() { " timed" } else { "" }),
        panes = ids.into_iter().map(pane).collect::<String>(),
        words = page.words.iter().map(word).collect::<String>(),
        // No text can end the element that holds it.
        data = data.to_string().replace('<', "\\u003c"),
        style = include_str!("page.css"),
        script = SCRIPT,
    )
}

fn button(Jump { id, name, value, track, stops }: &Jump) -> String {
    let (name, value) = (escape(name), escape(value));
    format!(
        r#"<button id="{id}" type="button" data-track="{track}" data-stops="{stops:?}">{name} <b>{value}</b></button>"#
    )
}
