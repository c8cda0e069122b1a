//! Splits work between shards, the same way on every machine.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::results::Shard;

/// For each scenario, of the given weight, the entries that `shard` runs on it.
///
/// A scenario's entries stay together, so that they are compared on one machine, unless there are
/// fewer scenarios than shards.
pub(crate) fn share(weights: &[u64], entries: usize, shard: Shard) -> Vec<Vec<usize>> {
    let parts = if weights.len() < shard.count { entries } else { 1 };
    let pieces: Vec<u64> = weights.iter().flat_map(|&weight| vec![weight; parts]).collect();
    let owners = deal(&pieces, shard.count);
    let of_scenario = |owners: &[usize]| {
        (0..entries).filter(|entry| owners[entry % parts] + 1 == shard.index).collect()
    };
    owners.chunks(parts).map(of_scenario).collect()
}

/// Gives each piece, heaviest first, to the shard with the least so far (Graham's LPT rule).
fn deal(weights: &[u64], shards: usize) -> Vec<usize> {
    let mut order: Vec<usize> = (0..weights.len()).collect();
    order.sort_by_key(|&piece| Reverse(weights[piece]));
    let mut loads: BinaryHeap<_> =
        (0..shards.min(weights.len())).map(|shard| Reverse((0u128, shard))).collect();
    let mut owners = vec![0; weights.len()];
    for piece in order {
        if let Some(Reverse((load, shard))) = loads.pop() {
            owners[piece] = shard;
            loads.push(Reverse((load + u128::from(weights[piece]), shard)));
        }
    }
    owners
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig {
            rng_seed: proptest::test_runner::RngSeed::Fixed(1),
            ..ProptestConfig::default()
        })]

        #[test]
        fn shards_are_disjoint_complete_and_balanced(
            weights in prop::collection::vec(1..1000u64, 1..30),
            entries in 1..4usize,
            count in 1..12usize,
        ) {
            let shares: Vec<_> =
                (1..=count).map(|index| share(&weights, entries, Shard { index, count })).collect();
            for scenario in 0..weights.len() {
                let mut run: Vec<_> = shares.iter().flat_map(|all| all[scenario].clone()).collect();
                run.sort_unstable();
                prop_assert_eq!(run, (0..entries).collect::<Vec<_>>());
            }
            let load = |share: &Vec<Vec<usize>>| -> u64 {
                share.iter().zip(&weights).map(|(run, weight)| run.len() as u64 * weight).sum()
            };
            let loads: Vec<u64> = shares.iter().map(load).collect();
            let heaviest = weights.iter().max().unwrap() * entries as u64;
            prop_assert!(loads.iter().max().unwrap() - loads.iter().min().unwrap() <= heaviest);
        }
    }
}
