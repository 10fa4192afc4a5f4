use fastrand::Rng;

use super::{Flow, Resistor, flows};

/// A connected graph with dead ends, loops and parallel resistors, whose conductances span so many powers of ten.
fn seeded(seed: u64, powers: f64) -> (usize, Vec<Resistor>, Vec<usize>) {
    let rng = &mut Rng::with_seed(seed);
    let nodes = rng.usize(2..40);
    let mut ends = Vec::from_iter((1..nodes).map(|node| [node, rng.usize(node.saturating_sub(4)..node)]));
    ends.extend((0..rng.usize(..nodes)).map(|_| [rng.usize(..nodes), rng.usize(..nodes)]));
    let resistors = ends.into_iter().map(|ends| (ends, 10f64.powf(-powers * rng.f64()))).collect();
    (nodes, resistors, (0..rng.usize(1..4)).map(|_| rng.usize(1..nodes)).collect())
}

/// The potentials by Gauss and Jordan, with the inlet at node 0.
fn dense(nodes: usize, resistors: &[Resistor], outlets: &[usize]) -> Vec<f64> {
    let mut rows = vec![vec![0.0; nodes + 1]; nodes];
    rows[0][nodes] = 1.0;
    for &([p, q], conductance) in resistors {
        for (row, column, sign) in [(p, p, 1.0), (p, q, -1.0), (q, q, 1.0), (q, p, -1.0)] {
            rows[row][column] += sign * conductance;
        }
    }
    outlets.iter().for_each(|&outlet| rows[outlet] = (0..=nodes).map(|k| f64::from(k == outlet)).collect());
    for k in 0..nodes {
        let pivot = rows[k].clone();
        for (_, row) in rows.iter_mut().enumerate().filter(|(other, _)| *other != k) {
            let factor = row[k] / pivot[k];
            row.iter_mut().zip(&pivot).for_each(|(value, own)| *value -= factor * own);
        }
    }
    (0..nodes).map(|k| rows[k][nodes] / rows[k][k]).collect()
}

fn directed(resistor: &Resistor, flow: &Flow) -> [usize; 2] {
    if flow.is_reversed { [resistor.0[1], resistor.0[0]] } else { resistor.0 }
}

/// What enters at node 0 is kept up to the outlets, and all water gets there without a cycle.
fn check(nodes: usize, resistors: &[Resistor], outlets: &[usize]) {
    let (mut gains, mut exits, mut sources) = (vec![0.0; nodes], vec![0; nodes], vec![Vec::new(); nodes]);
    gains[0] = 1.0;
    for (resistor, flow) in resistors.iter().zip(flows(nodes, resistors, 0, outlets)) {
        let [from, to] = directed(resistor, &flow);
        gains[from] -= flow.share;
        gains[to] += flow.share;
        if from != to {
            exits[from] += 1;
            sources[to].push(from);
        }
    }
    let kept = |node: usize| gains[node].abs() < 1e-8 && exits[node] > 0;
    assert_eq!((0..nodes).find(|node| !kept(*node) && !outlets.contains(node)), None, "{resistors:?}");
    let mut drained = Vec::from_iter((0..nodes).filter(|&node| exits[node] == 0));
    while let Some(node) = drained.pop() {
        for &source in &sources[node] {
            exits[source] -= 1;
            drained.extend((exits[source] == 0).then_some(source));
        }
    }
    assert!(exits.iter().all(|&left| left == 0), "a cycle in {resistors:?}");
}

#[test]
fn shares_are_those_of_a_dense_solve() {
    for seed in 0..500 {
        let (nodes, resistors, outlets) = seeded(seed, 3.0);
        let potentials = dense(nodes, &resistors, &outlets);
        for (resistor, flow) in resistors.iter().zip(flows(nodes, &resistors, 0, &outlets)) {
            let [from, to] = directed(resistor, &flow).map(|node| potentials[node]);
            assert!((resistor.1 * (from - to) - flow.share).abs() < 2e-9, "seed {seed}: {resistor:?}, {flow:?}");
        }
    }
}

#[test]
fn the_flow_is_kept_and_has_no_cycle_whatever_the_conductances() {
    for seed in 0..3000 {
        let (nodes, resistors, outlets) = seeded(seed, [0.0, 12.0, 36.0][seed as usize % 3]);
        check(nodes, &resistors, &outlets);
    }
}

#[test]
fn arms_share_the_flow_above_a_narrow_passage() {
    let resistors = [([0, 1], 3.0), ([1, 0], 1.0), ([1, 2], 1e-24)];
    let found = Vec::from_iter(flows(3, &resistors, 0, &[2]).iter().map(|flow| (flow.share, flow.is_reversed)));
    assert_eq!(found, [(0.75, false), (0.25, true), (1.0, false)]);
}

#[test]
fn a_still_loop_drains_both_ways_from_its_far_side() {
    let resistors = [[0, 1], [1, 2], [1, 3], [3, 4], [4, 5], [5, 1]].map(|ends| (ends, 1.0));
    let found = flows(6, &resistors, 0, &[2]);
    let found = Vec::from_iter(resistors.iter().zip(&found).map(|(own, flow)| (directed(own, flow), flow.share)));
    assert_eq!(found[2..], [([3, 1], 0.0), ([4, 3], 0.0), ([4, 5], 0.0), ([5, 1], 0.0)]);
}

/// A honeycomb is the worst that water can be: no few links part it. A dense solve would take hours.
#[test]
fn a_honeycomb_of_fifty_thousand_links() {
    let (side, rng) = (184, &mut Rng::with_seed(1));
    let along = (0..side * side).filter(|k| k % side > 0).map(|k| [k - 1, k]);
    let across = (side..side * side).filter(|k| (k / side + k % side) % 2 == 0).map(|k| [k - side, k]);
    let resistors = Vec::from_iter(along.chain(across).map(|ends| (ends, 0.01 + rng.f64())));
    assert!(resistors.len() > 50_000);
    check(side * side, &resistors, &Vec::from_iter(side * (side - 1)..side * side));
}
