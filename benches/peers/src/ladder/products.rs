//! Products of integers whose shorter operand has up to 400 limbs, against the faster of GMP and FLINT.

use std::hint::black_box;

use proth::int;

use super::Ladder;
use crate::data::limbs;
use crate::flint;
use crate::race::{Sizes, sprint};

const BAR: f64 = 0.95;

fn product(long: usize, short: usize) -> [f64; 3] {
    let (a, b) = (limbs(long, 1), limbs(short, 2));
    let [mut ours, mut by_flint, mut by_gmp] = [(); 3].map(|()| vec![1; long + short]);
    let times = sprint([
        &mut || int::mul_limbs(&mut ours, black_box(&a), &b),
        &mut || flint::mul(&mut by_flint, black_box(&a), &b),
        &mut || flint::gmp_mul(&mut by_gmp, black_box(&a), &b),
    ]);
    assert!(ours == by_flint && ours == by_gmp, "the products of {long} × {short} limbs differ");
    times
}

fn square(len: usize) -> [f64; 3] {
    let a = limbs(len, 1);
    let [mut ours, mut by_flint, mut by_gmp] = [(); 3].map(|()| vec![1; 2 * len]);
    let times = sprint([
        &mut || int::mul_limbs(&mut ours, black_box(&a), &a),
        &mut || flint::square(&mut by_flint, black_box(&a)),
        &mut || flint::gmp_square(&mut by_gmp, black_box(&a)),
    ]);
    assert!(ours == by_flint && ours == by_gmp, "the squares of {len} limbs differ");
    times
}

pub fn run(sizes: &Sizes) {
    // Below 17 limbs, FLINT has code of its own for each shape.
    let lengths = |per_doubling| [sizes.ladder(1, 16, 16), sizes.ladder(17, 400, per_doubling)].concat();
    let mut ladder = Ladder::new("short balanced products", BAR);
    for n in lengths(10) {
        ladder.row(n, || product(n, n));
    }
    ladder = Ladder::new("short squares", BAR);
    for n in lengths(10) {
        ladder.row(n, || square(n));
    }
    ladder = Ladder::new("shapes up to 16 limbs", BAR);
    for (long, short) in sizes.ladder(1, 16, 16).into_iter().flat_map(|long| (1..long).map(move |short| (long, short)))
    {
        ladder.row(format!("{long} × {short}"), || product(long, short));
    }
    ladder = Ladder::new("shapes up to 400 limbs", BAR);
    for short in lengths(3) {
        let skews = [9, 11, 13, 16, 19, 24, 36, 64, 160].map(|eighths| eighths * short / 8);
        for long in skews.into_iter().filter(|long| (17..=1000).contains(long)) {
            ladder.row(format!("{long} × {short}"), || product(long, short));
        }
    }
    ladder = Ladder::new("long by short", BAR);
    for short in lengths(3) {
        for long in [1000, 10_000, 200_000] {
            ladder.row(format!("{long} × {short}"), || product(long, short));
        }
    }
}
