//! Products of integers from 400 limbs, against the faster of GMP and FLINT.

use std::hint::black_box;

use proth::int;

use super::Ladder;
use crate::data::limbs;
use crate::flint;
use crate::race::{Sizes, sprint};

/// GMP takes twice FLINT's time or more once both operands are this long, so it is left out to save minutes.
const GMP_UP_TO: usize = 20_000;

fn product(long: &[u64], short: &[u64]) -> [f64; 3] {
    let [mut ours, mut by_flint] = [(); 2].map(|()| vec![1; long.len() + short.len()]);
    let mut by_gmp = (short.len() <= GMP_UP_TO).then(|| ours.clone());
    let mut proth = || int::mul_limbs(&mut ours, black_box(long), short);
    let mut flint = || flint::mul(&mut by_flint, black_box(long), short);
    let times = match &mut by_gmp {
        Some(by_gmp) => sprint([&mut proth, &mut flint, &mut || flint::gmp_mul(by_gmp, black_box(long), short)]),
        None => {
            let [proth, flint] = sprint([&mut proth, &mut flint]);
            [proth, flint, f64::INFINITY]
        }
    };
    let agree = ours == by_flint && by_gmp.is_none_or(|by_gmp| by_gmp == ours);
    assert!(agree, "the products of {} × {} limbs differ", long.len(), short.len());
    times
}

pub fn run(sizes: &Sizes) {
    let all = || [sizes.ladder(400, 200_000, 5), sizes.ladder(230_000, 20_000_000, 2)].concat();
    let mut ladder = Ladder::new("balanced products", 1.25);
    for n in all() {
        ladder.row(n, || product(&limbs(n, 1), &limbs(n, 2)));
    }
    ladder = Ladder::new("squares", 1.25);
    for n in all() {
        ladder.row(n, || {
            let a = limbs(n, 1);
            product(&a, &a)
        });
    }
    ladder = Ladder::new("skewed products", 1.25);
    for short in sizes.ladder(400, 1_000_000, 1) {
        for long in [3, 6, 20, 200, 2000].map(|halves| halves * short / 2).into_iter().filter(|&long| long <= 4_000_000)
        {
            ladder.row(format!("{long} × {short}"), || product(&limbs(long, 1), &limbs(short, 2)));
        }
    }
}
