//! The heaviest chain of links that goes forward on both lines.

/// The indices of the heaviest sequence of `items`, each a pair of stations and a weight, in which neither station goes
/// back. It takes O(n log n).
pub(super) fn heaviest(items: &[([f64; 2], f64)]) -> Vec<usize> {
    let sorted_by = |first: usize| {
        let mut order: Vec<usize> = (0..items.len()).collect();
        // Adding zero makes −0 equal to 0.
        let by = |side: usize, i: usize, j: usize| (items[i].0[side] + 0.0).total_cmp(&(items[j].0[side] + 0.0));
        order.sort_by(|&i, &j| by(first, i, j).then_with(|| by(1 - first, i, j)));
        order
    };
    let mut rank = vec![0; items.len()];
    for (place, item) in sorted_by(1).into_iter().enumerate() {
        rank[item] = place + 1;
    }
    // A Fenwick tree over the ranks, of the heaviest chain so far and its last item.
    let mut tree: Vec<(f64, Option<usize>)> = vec![(0.0, None); items.len() + 1];
    let best_up_to = |tree: &[(f64, Option<usize>)], rank: usize| {
        let nodes = std::iter::successors(Some(rank), |&k| (k > 0).then(|| k & (k - 1)));
        nodes.map(|k| tree[k]).fold((0.0, None), |best, node| if node.0 > best.0 { node } else { best })
    };
    let mut before = vec![None; items.len()];
    for item in sorted_by(0) {
        let (weight, last) = best_up_to(&tree, rank[item]);
        before[item] = last;
        let (weight, mut k) = (weight + items[item].1, rank[item]);
        while k < tree.len() {
            if weight > tree[k].0 {
                tree[k] = (weight, Some(item));
            }
            k += k & k.wrapping_neg();
        }
    }
    let mut chain: Vec<usize> = std::iter::successors(best_up_to(&tree, items.len()).1, |&item| before[item]).collect();
    chain.reverse();
    chain
}

#[cfg(test)]
mod tests {
    use super::heaviest;

    #[test]
    fn is_as_heavy_as_the_best_of_all_subsets() {
        for seed in 0..300 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let mut whole = |most| f64::from(rng.u8(1..most));
            let items: Vec<_> = (0..seed % 11).map(|_| ([whole(6), whole(6)], whole(4))).collect();
            let precedes = |i: usize, j: usize| (0..2).all(|side| items[i].0[side] <= items[j].0[side]);
            let weight = |chain: &[usize]| chain.iter().map(|&i| items[i].1).sum::<f64>();
            let best = (0..1 << items.len())
                .map(|bits| (0..items.len()).filter(|i| bits >> i & 1 == 1).collect::<Vec<_>>())
                .filter(|set| set.iter().all(|&i| set.iter().all(|&j| precedes(i, j) || precedes(j, i))))
                .fold(0.0, |best: f64, set| best.max(weight(&set)));
            let chain = heaviest(&items);
            assert!(chain.windows(2).all(|pair| pair[0] != pair[1] && precedes(pair[0], pair[1])), "seed {seed}");
            assert_eq!(weight(&chain), best, "seed {seed}");
        }
    }
}
