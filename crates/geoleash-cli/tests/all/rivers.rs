//! The river, which is what sections and centerlines measure by default.

use crate::scratch::*;

/// A river 200 wide, with an arm 150 wide round an island at x = 3000, and a tributary at x = 5000.
const RIVER: &str = "POLYGON ((4970 -2500, 4970 -100, 0 -100, 0 100, 1994 100, 2469 575, 3531 575, 4006 100, 6000 100, \
    6000 -100, 5030 -100, 5030 -2500, 4970 -2500), (3469 425, 2531 425, 2206 100, 3794 100, 3469 425))";
const STRIP: &str = "POLYGON ((0 0, 3000 0, 3000 200, 0 200, 0 0))";

#[test]
fn sections_cross_arms_and_leave_branches_out() {
    let scratch = Scratch::with(&[("river.wkt", RIVER), ("at.csv", "x,y\n3000,0\n5000,-50\n3000,500\n")]);
    let wet =
        |more: &str| column(&features(scratch.run(&format!("sections river.wkt --at at.csv {more}"))), "wet_width");
    assert_eq!(
        (wet(""), wet("--reverse"), wet("--channels main")),
        (vec![350., 200., 350.], wet("--channels river"), vec![200.; 2])
    );
    assert!(wet("--channels none")[1] > 200.0);

    // A section through the arm has its station and its centre on the main channel.
    let found = features(scratch.run("sections river.wkt --at at.csv"));
    assert_eq!(["station", "cy", "offset"].map(|name| column(&found, name)[2]), [3000., 0., 500.]);

    let run =
        scratch.run("centerline river.wkt --planar").says(&["note: branches with 8.7% of the water", "--channels all"]);
    assert!(!run.err.contains("warning"), "{}", run.err);
    let found = features(run);
    assert_eq!(["length", "dry_length", "median_width"].map(|name| column(&found, name)[0]), [6000., 0., 200.]);
    assert!(line(&found[0]).iter().all(|p| p[1].abs() < 1e-6));
}

#[test]
fn stations_count_along_the_main_channel_whatever_the_spacing_follows() {
    let scratch = Scratch::with(&[("river.wkt", RIVER)]);
    for options in ["--spacing 100", "--along banks --count 40", "--smooth --spacing 100", "--reverse --spacing 100"] {
        let found = features(scratch.run(&format!("sections river.wkt {options}")));
        let [stations, xs, ys] = ["station", "cx", "cy"].map(|name| column(&found, name));
        for ((station, x), y) in stations.into_iter().zip(xs).zip(ys) {
            let along = if options.contains("reverse") { 6000.0 - x } else { x };
            assert!((station - along).abs() < 1e-3 && y.abs() < 1e-3, "{options}: {station} at {x}, {y}");
        }
    }
}

#[test]
fn two_banks_lose_their_branches_too_but_the_distance_never_does() {
    let banks =
        "LINESTRING (0 100, 6000 100)\nLINESTRING (0 -100, 4970 -100, 4970 -2500, 5030 -2500, 5030 -100, 6000 -100)";
    let scratch = Scratch::with(&[("banks.wkt", banks), ("river.wkt", RIVER)]);
    let found = features(scratch.run("sections banks.wkt --spacing 10").says(&["left out"]));
    assert_eq!(column(&found, "width"), [200.0; 601]);
    for file in ["banks.wkt", "river.wkt"] {
        assert_eq!(scratch.run(&format!("distance {file}")).number(), 2600.0);
    }
    assert_eq!(scratch.run("distance banks.wkt --channels river").number(), 200.0);
}

#[test]
fn a_tributary_behind_an_island_is_a_branch() {
    let water = "POLYGON ((0 -100, 6000 -100, 6000 100, 4006 100, 3531 575, 3070 575, 3070 3000, 2930 3000, 2930 575, \
        2469 575, 1994 100, 0 100, 0 -100), (3469 425, 2531 425, 2206 100, 3794 100, 3469 425))";
    let found = features(Scratch::with(&[("river.wkt", water)]).run("centerline river.wkt"));
    assert_eq!(column(&found, "length"), [6000.0]);
    assert!(column(&found, "max_width")[0] < 750.0, "{}", found[0]["properties"]);
}

#[test]
fn many_shapes_share_one_note_on_their_branches() {
    let scratch = Scratch::with(&[("many.wkt", &[STRIP, RIVER, RIVER].join("\n"))]);
    let run = scratch.run("centerline many.wkt --planar").ok().says(&["feature 1: branches with 8.7%", "1 more shape"]);
    assert_eq!(run.err.lines().count(), 1, "{}", run.err);
}

#[test]
fn a_ring_may_touch_itself() {
    let ring = "POLYGON ((0 0, 50 0, 48 2, 50 4, 52 2, 50 0, 100 0, 100 20, 0 20, 0 0))";
    let scratch = Scratch::with(&[("ring.wkt", ring)]);
    let found = features(scratch.run("centerline ring.wkt"));
    assert_eq!(["length", "mean_width"].map(|name| column(&found, name)[0]), [100.0, 20.0]);
    assert_near(scratch.run("distance ring.wkt").number(), 20.0, 1e-6);
}

#[test]
fn an_island_that_crosses_the_bank_is_land() {
    let water = "POLYGON ((0 0, 3000 0, 3000 200, 0 200, 0 0), (1400 -10, 1600 -10, 1600 50, 1400 50, 1400 -10))";
    let scratch = Scratch::with(&[("water.wkt", water), ("at.csv", "x,y\n1500,100\n")]);
    let found = features(scratch.run("sections water.wkt --at at.csv").says(&["warning: island 1 crosses"]));
    assert_eq!((column(&found, "wet_width"), line(&found[0])[0][1]), (vec![150.0], 200.0));
}

#[test]
fn either_end_may_be_given_alone() {
    let glacier =
        "POLYGON ((5000 3000, 5000 0, -5000 0, -5000 3000, -300 3000, -300 20000, 300 20000, 300 3000, 5000 3000))";
    let scratch = Scratch::with(&[("glacier.wkt", glacier)]);
    for end in ["start", "end"] {
        let found = features(scratch.run(&format!("centerline glacier.wkt --{end} 0,20000")));
        let (line, length) = (line(&found[0]), column(&found, "length")[0]);
        assert_eq!(line[if end == "start" { 0 } else { line.len() - 1 }], [0.0, 20000.0]);
        assert!((20_000.0..23_500.0).contains(&length), "{length}");
    }
    // The end takes its side as a cap for sections, and for the distance only on request.
    assert_eq!(column(&features(scratch.run("sections glacier.wkt --start 100,20000")), "width")[0], 600.0);
    let first =
        |more: &str| scratch.run(&format!("match glacier.wkt --start 100,20000 {more}")).json()["a"][0][0].clone();
    assert_eq!([first(""), first("--caps")], [100.0, 300.0]);
}

#[test]
fn sections_run_from_left_to_right_whichever_way_the_ring_does() {
    let scratch = Scratch::with(&[("ccw.wkt", STRIP), ("cw.wkt", "POLYGON ((0 0, 0 200, 3000 200, 3000 0, 0 0))")]);
    for file in ["ccw.wkt", "cw.wkt"] {
        for more in
            ["", "--channels none", "--channels main", "--reverse", "--start 3000,100", "--channels all --reverse"]
        {
            let [from, to] = line(&features(scratch.run(&format!("sections {file} {more}")))[0])[..] else { panic!() };
            assert_eq!([from[1], to[1]], if from[0] == 0.0 { [200.0, 0.0] } else { [0.0, 200.0] }, "{file} {more}");
            assert_eq!(features(scratch.run(&format!("centerline {file} {more}")))[0]["properties"]["a_side"], "left");
        }
    }
}

#[test]
fn points_may_miss_most_shapes_and_keep_their_attributes() {
    let water = format!("{STRIP}\nPOLYGON ((600 600, 600 640, 500 640, 500 600, 600 600))");
    let soundings = "id,x,y,z,width\nP1,1000,30,-2.5,7\nP2,2000,150,-4.1,8\n";
    let more = format!("{soundings}quay,2500,215,0,9\nfield,2500,260,0,9\nfar,9000,9000,0,9\n");
    let scratch = Scratch::with(&[("water.wkt", &water), ("in.csv", soundings), ("more.csv", &more)]);
    let run = scratch.run("sections water.wkt --at in.csv --planar");
    assert_eq!(run.err, "");
    let found = features(run);
    assert_eq!(
        ["offset", "z", "width", "source_width"].map(|name| column(&found, name)),
        [[-70., 50.], [-2.5, -4.1], [200.; 2], [7., 8.]]
    );
    assert_eq!(found[1]["properties"]["id"], "P2");

    let run = scratch
        .run("sections water.wkt --at more.csv --planar")
        .says(&["2 points are outside", "point 2 is just outside"]);
    assert_eq!(run.err.matches("warning").count(), 1, "{}", run.err);
    let found = features(run);
    assert_eq!((column(&found, "station"), column(&found, "offset")[2]), (vec![1000., 2000., 2500.], 100.0));
}

#[test]
fn the_advice_on_lines_that_cross_works() {
    let scratch = Scratch::with(&[("lines.wkt", "LINESTRING (0 0, 10 0)\nLINESTRING (0 1, 4 -2, 10 1)")]);
    scratch.run("distance lines.wkt").refused(&["`geoleash change`"]);
    let shifts = column(&features(scratch.run("change lines.wkt --spacing 1").says(&["the first line"])), "shift");
    assert!(shifts.iter().any(|&shift| shift < -1.5) && shifts.iter().any(|&shift| shift > 0.0), "{shifts:?}");
}

#[test]
fn cells_are_water_alone() {
    let water = "POLYGON ((0 0, 3000 0, 3000 200, 0 200, 0 0), (900 120, 2100 120, 2100 170, 900 170, 900 120), \
        (2500 150, 2520 150, 2520 160, 2500 160, 2500 150))";
    let cells = features(Scratch::with(&[("water.wkt", water)]).run("sections water.wkt --count 6 --as cells"));
    assert_near(column(&cells, "area").iter().sum(), 600_000.0 - 60_000.0 - 200.0, 1e-9);
    let parts = |cell: usize| cells[cell]["geometry"]["coordinates"].as_array().unwrap();
    assert_eq!((parts(2).len(), parts(4)[0].as_array().unwrap().len()), (2, 2));
}
