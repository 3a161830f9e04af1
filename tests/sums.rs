//! Sumsets, 2SUM and 3SUM against enumeration.

use std::collections::BTreeMap;

use proth::sums::{sumset, sumset_counts, three_sum, two_sum};
use rand::prelude::*;

const HUGE: i64 = 10i64.pow(18);

/// Empty, dense, repeating, sparse, strided, clustered and extreme.
fn sets(len: usize, seed: u64) -> Vec<Vec<i64>> {
    let mut rng = StdRng::seed_from_u64(seed);
    let mut draw = |width: i64, place: fn(usize, i64) -> i64| -> Vec<i64> {
        (0..len).map(|i| place(i, rng.random_range(-width..=width))).collect()
    };
    vec![
        Vec::new(),
        draw(len as i64, |_, x| x),
        draw(2, |_, x| x),
        draw(HUGE, |_, x| x),
        draw(40, |_, x| x * 10i64.pow(15) + 7),
        draw(20, |i, x| x + [0, HUGE, 1000][i % 3]),
        draw(9, |i, x| if i % 2 == 0 { i64::MIN + 9 + x } else { i64::MAX - 9 + x }),
    ]
}

#[test]
fn known_answers() {
    assert_eq!(sumset(&[-3, 0, 4], &[1, 4, 8]).unwrap(), [-2, 1, 4, 5, 8, 12]);
    let (wide, unit) = ([-HUGE, 0, HUGE], i128::from(HUGE));
    assert_eq!(sumset_counts(&wide, &wide).unwrap(), [(-2 * unit, 1), (-unit, 2), (0, 3), (unit, 2), (2 * unit, 1)]);
    assert_eq!(three_sum(&[-2, 1, 5], 0), Ok(None));
    assert_eq!(three_sum(&[-3, 1, 2], 0), Ok(Some([-3, 1, 2])));
    assert_eq!(three_sum(&[1, -2, 1], 0), Ok(Some([-2, 1, 1])));
}

#[test]
fn counts_match_enumeration() {
    for (a_len, b_len) in [(1, 1), (2, 5), (1, 100), (150, 90)] {
        for (a, b) in sets(a_len, 1).iter().flat_map(|a| sets(b_len, 2).into_iter().map(move |b| (a, b))) {
            let mut counts = BTreeMap::new();
            for sum in a.iter().flat_map(|&x| b.iter().map(move |&y| i128::from(x) + i128::from(y))) {
                *counts.entry(sum).or_insert(0) += 1;
            }
            assert_eq!(sumset(a, &b), Ok(counts.keys().copied().collect()));
            assert_eq!(sumset_counts(a, &b), Ok(counts.into_iter().collect()));
        }
    }
}

#[test]
fn witnesses_match_enumeration() {
    for mut set in [1, 2, 3, 12, 130].into_iter().flat_map(|len| sets(len, 3)).chain([Vec::from_iter(0..130)]) {
        let given = set.clone();
        set.sort_unstable();
        let (mut pairs, mut triples) = (BTreeMap::new(), BTreeMap::new());
        for (i, &x) in set.iter().enumerate() {
            for (j, &y) in set.iter().enumerate().skip(i + 1) {
                let sum = i128::from(x) + i128::from(y);
                pairs.entry(sum).or_insert([x, y]);
                for &z in &set[j + 1..] {
                    triples.entry(sum + i128::from(z)).or_insert([x, y, z]);
                }
            }
        }
        // Near the ends, a member that served twice would show.
        let ends = pairs.keys().take(3).chain(triples.keys().take(3)).chain(triples.keys().rev().take(3));
        let spread = triples.keys().step_by(triples.len() / 5 + 1);
        for target in ends.chain(spread).flat_map(|&sum| sum - 2..=sum + 2).chain([0, i128::MIN, i128::MAX]) {
            assert_eq!(two_sum(&given, target), Ok(pairs.get(&target).copied()));
            assert_eq!(three_sum(&given, target), Ok(triples.get(&target).copied()), "{target} in {set:?}");
        }
    }
}

/// Listing the pairs of any of these would take many minutes.
#[test]
fn large_sets_are_convolved() {
    let n = 100_000;
    let with_outlier: Vec<i64> = (0..n).chain([HUGE]).collect();
    let counts = sumset_counts(&with_outlier, &with_outlier).unwrap();
    assert_eq!((counts.len(), counts[99_999]), (300_000, (99_999, 100_000)));

    let strided: Vec<i64> = (0..n).map(|i| i * 10i64.pow(12) + 1).collect();
    assert_eq!(sumset(&strided, &strided).unwrap().len(), 199_999);
    let odd: Vec<i64> = (-n..n).filter(|x| x % 2 != 0).collect();
    assert_eq!(three_sum(&odd, 0), Ok(None));
}
