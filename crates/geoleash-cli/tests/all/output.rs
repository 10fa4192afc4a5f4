//! Where results go.

use std::io::Read;

use crate::scratch::{BOX, Run, Scratch};

#[test]
fn the_format_follows_the_extension_unless_it_is_named() {
    let scratch = Scratch::with(&[("box.json", BOX)]);
    let cases = [
        ("distance", "d.txt", "3.0\n"),
        ("distance", "d.JSON", "{\"distance\":3.0"),
        ("match", "m.geojson", "{\"type\":\"FeatureCollection\""),
        ("match", "m.wkt", "LINESTRING (0.0 0.0,0.0 2.0)\n"),
        ("match --crs 2263 --format ewkt", "m.geojson", "SRID=2263;LINESTRING"),
    ];
    for (call, name, start) in cases {
        assert_eq!(scratch.run(&format!("{call} box.json -o {name}")).ok().out, "");
        assert!(scratch.read(name).starts_with(start), "{call}: {}", scratch.read(name));
    }
}

#[test]
fn a_failure_leaves_the_old_output() {
    let scratch = Scratch::with(&[("bad.json", r#"{"a": [[0, 0]], "b": []}"#), ("out.geojson", "old")]);
    scratch.run("match bad.json -o out.geojson").refused(&["bad.json"]);
    assert_eq!((scratch.read("out.geojson"), scratch.names().len()), ("old".into(), 2));
    scratch.run("match bad.json -o missing/out.geojson").refused(&["missing/out.geojson", "cannot write"]);
}

#[test]
fn a_run_that_is_killed_leaves_no_file() {
    let ring = "POLYGON ((0 0,9 0,9 4,0 0),(7 1,8 1,8 2,7 1))\n";
    let scratch = Scratch::with(&[("many.wkt", &ring.repeat(20_000))]);
    let mut child = scratch.command("match many.wkt --planar --start 0,0 --end 9,4 -o out.csv").spawn().unwrap();
    // Each shape has a warning. Once we stop reading them, the run stalls halfway.
    child.stderr.as_mut().unwrap().read_exact(&mut [0; 100_000]).unwrap();
    child.kill().and_then(|()| child.wait()).unwrap();
    assert_eq!(scratch.names(), ["many.wkt"]);
}

#[test]
fn no_input_is_overwritten() {
    let scratch = Scratch::of("formats");
    for call in [
        "distance banks.csv -o ./banks.csv",
        "match banks.wkt banks.gpkg -o banks.gpkg",
        "distance banks.shp -o banks.prj",
        "match banks.csv --within banks.wkt -o banks.wkt",
    ] {
        scratch.run(call).wrong_call(&["is an input"]);
    }
}

#[test]
fn a_closed_pipe_is_no_error() {
    let scratch = Scratch::with(&[("many.wkt", &"MULTILINESTRING ((0 0,9 0),(0 1,9 1))\n".repeat(3000))]);
    for call in ["distance", "match --format csv", "match --format gpkg", "match --format fgb"] {
        let mut child = scratch.command(&format!("{call} many.wkt --planar")).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        assert_eq!(Run::new(call, child.wait_with_output().unwrap()).ok().err, "");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    Scratch::with(&[("box.json", BOX)]).run("distance box.json -o /dev/full").refused(&["cannot write"]);
}

/// Held at once, these sections would take 170 MB.
#[cfg(target_os = "linux")]
#[test]
fn many_sections_need_little_memory() {
    use std::io::{BufRead, BufReader};
    for (shapes, count) in [(1, 200_000), (200, 1000)] {
        let scratch = Scratch::with(&[("in.wkt", &"POLYGON ((0 0,900 0,900 60,0 50,0 0))\n".repeat(shapes))]);
        let call = format!("sections in.wkt --planar --count {count} --format wkt --threads 2 -q");
        let mut child = scratch.command(&call).spawn().unwrap();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
        // The rest is more than a pipe holds, so the program is still there.
        assert_eq!(lines.by_ref().take(190_000).count(), 190_000);
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap();
        let peak = status.split_whitespace().skip_while(|word| *word != "VmHWM:").nth(1).unwrap();
        assert!(peak.parse::<usize>().unwrap() < 50_000, "{peak} kB for {shapes} shapes");
        assert_eq!((lines.count(), child.wait().unwrap().code()), (10_000, Some(0)));
    }
}
