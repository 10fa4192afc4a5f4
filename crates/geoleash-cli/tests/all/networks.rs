//! Networks whose channels and flow a hydrologist would draw at once.

use crate::scratch::*;

#[test]
fn the_trunk_of_a_confluence_is_in_the_main_channel() {
    let water = "POLYGON ((6964.57 -3048.42, 3000 -147.52, 3000 -150, 0 -150, 0 150, 3000 150, 3000 135.13, 6970.47 \
        3040.35, 7029.53 2959.65, 3000 11.22, 3000 1.18, 7035.43 -2951.58, 6964.57 -3048.42))";
    let scratch = Scratch::with(&[("y.wkt", water), ("gauge.csv", "name,x,y\nG1,600,20\n")]);
    let channels = features(scratch.run("channels y.wkt"));
    assert_eq!((channels.len(), line(&channels[0])[0]), (2, [0.0, 0.0]));
    assert!(line(&channels[0]).last().unwrap()[1] < -2900.0, "the wider tributary");
    assert_eq!(column(&features(scratch.run("sections y.wkt --at gauge.csv")), "width"), [300.0]);
}

#[test]
fn a_reach_round_one_large_island_is_no_ring() {
    let water = "POLYGON ((6000 -150, 0 -150, 0 150, 520.86 150, 1462.53 1280, 4537.47 1280, 5479.14 150, 6000 150, \
        6000 -150), (5270.86 150, 4462.53 1120, 1537.47 1120, 729.14 150, 5270.86 150))";
    let channels = features(Scratch::with(&[("reach.wkt", water)]).run("channels reach.wkt"));
    assert_eq!((channels.len(), column(&channels, "length")[0]), (2, 6000.0));
    assert_eq!(["leaves", "joins"].map(|name| column(&channels[1..], name)[0]), [0.0; 2]);
}

#[test]
fn a_delta_has_one_inlet_and_an_outlet_at_each_mouth() {
    let water = "POLYGON ((-98.31 2034.41, -1502.31 4000, -4000 4000, -4000 5500, 4000 5500, 4000 4000, 1551.46 4000, \
        100 1967.95, 100 0, -100 0, -100 2032.05, -98.31 2034.41), (1305.68 4000, -1354.84 4000, -24.58 \
        2137.64, 1305.68 4000))";
    let scratch = Scratch::with(&[("delta.wkt", water), ("strip.wkt", "POLYGON ((0 0, 900 0, 900 90, 0 90, 0 0))")]);
    let nodes = features(scratch.run("channels delta.wkt --sea 0,5000 --as nodes"));
    let heights = |kind: &str| {
        let own = nodes.iter().filter(|node| node["properties"]["kind"] == kind);
        Vec::from_iter(own.map(|node| real(&node["geometry"]["coordinates"][1])))
    };
    assert_eq!((heights("inlet"), heights("outlet"), nodes.len()), (vec![0.0], vec![4000.0; 2], 4));
    assert_near(column(&features(scratch.run("centerline delta.wkt --sea 0,5000")), "length")[0], 4450.0, 0.01);

    scratch.run("centerline delta.wkt --sea 0,9000").ok().says(&["the sea is outside this shape"]);
    scratch.run("centerline strip.wkt --sea 50,50").refused(&["no narrower channel", "--sea"]);
    scratch.run("centerline delta.wkt --sea 0,5000 --lap").wrong_call(&["--sea"]);
}

#[test]
fn rings_that_touch_have_the_same_channels_far_from_the_origin() {
    let near = "POLYGON ((1.5 0, 0 1.25, 0 0, 1.5 0), (0.5 0.25, 0.25 0.25, 0.5 0, 0.5 0.25), (0.25 0.5, 0.25 0.25, \
        0.75 0.5, 0.25 0.5))";
    let far = "POLYGON ((10000001.5 10000000, 10000000 10000001.25, 10000000 10000000, 10000001.5 10000000), \
        (10000000.5 10000000.25, 10000000.25 10000000.25, 10000000.5 10000000, 10000000.5 10000000.25), \
        (10000000.25 10000000.5, 10000000.25 10000000.25, 10000000.75 10000000.5, 10000000.25 10000000.5))";
    let turned = "POLYGON ((4.0285316903666715 -0.2710282751894274, -0.7960877919481568 1.0416205167073973, \
        0.2540312415693027 4.90131610255926, 1.2189551380322685 4.638786344179895, 2.9714683096333294 \
        7.271028275189428, 7.533558033568793 4.993455586829636, 6.568634137105827 5.255985345209002, \
        2.62374341419947 2.183879034495234, 6.2209092416719685 0.1688361045148085, 4.0285316903666715 \
        -0.2710282751894274), (4.638786344179896 5.781044861967732, 2.7089385512539645 6.306104378726461, \
        2.1838790344952344 4.37625658580053, 3.1488029309582 4.113726827421166, 4.638786344179896 \
        5.781044861967732))";
    let turned_far = "POLYGON ((10000004.028531691 9999999.728971725, 9999999.203912208 10000001.041620517, \
        10000000.254031241 10000004.901316103, 10000001.218955139 10000004.638786344, 10000002.971468309 \
        10000007.271028275, 10000007.533558033 10000004.993455587, 10000006.568634138 10000005.255985346, \
        10000002.623743415 10000002.183879035, 10000006.220909242 10000000.168836104, 10000004.028531691 \
        9999999.728971725), (10000004.638786344 10000005.781044861, 10000002.708938552 10000006.306104379, \
        10000002.183879035 10000004.376256585, 10000003.14880293 10000004.113726828, 10000004.638786344 \
        10000005.781044861))";
    let scratch = Scratch::new();
    let [near, far, turned, turned_far] = [near, far, turned, turned_far].map(|water| {
        scratch.write("water.wkt", water);
        column(&features(scratch.run("channels water.wkt")), "max_width")
    });
    assert_eq!((near, turned), (far, turned_far));
}
