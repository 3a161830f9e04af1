//! Products of integers, with sizes in limbs.

use std::hint::black_box;

use proth::int::{self, Algorithm};

use crate::data::{biguint, limbs};
use crate::flint;
use crate::race::{Sizes, header, race, report};

/// The times of proth, FLINT and GMP, and of proth's square if `square`.
fn against_both(long: usize, short: usize, square: bool) -> Vec<f64> {
    let (a, b) = (limbs(long, 1), limbs(short, 2));
    let [mut ours, mut by_flint, mut by_gmp, mut squared] = [(); 4].map(|()| vec![0; long + short]);
    let times = race([
        &mut || int::mul_limbs(&mut ours, black_box(&a), black_box(&b)),
        &mut || flint::mul(&mut by_flint, black_box(&a), black_box(&b)),
        &mut || flint::gmp_mul(&mut by_gmp, black_box(&a), black_box(&b)),
        &mut || {
            if square {
                int::mul_limbs(&mut squared, &a, &a)
            }
        },
    ]);
    assert!(ours == by_flint && ours == by_gmp, "the products of {long} × {short} limbs differ");
    if square {
        flint::mul(&mut by_flint, &a, &a);
        assert!(squared == by_flint, "the squares of {long} limbs differ");
    }
    times[..3 + usize::from(square)].to_vec()
}

pub fn tiny(sizes: &Sizes) {
    header(&["limbs", "proth", "FLINT", "GMP"]);
    for n in
        sizes.or(&[2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 14, 16, 20, 24, 32, 48, 64, 100, 150, 200, 256, 300, 400, 513, 700])
    {
        report(n, &against_both(n, n, false));
    }
}

pub fn balanced(sizes: &Sizes) {
    header(&["limbs", "proth", "FLINT", "GMP", "square's speed"]);
    for n in sizes.or(&[
        1000, 1025, 4000, 4097, 10_000, 16_385, 25_000, 50_000, 100_000, 131_073, 200_000, 400_000, 524_289, 1_000_000,
    ]) {
        let mut times = against_both(n, n, true);
        times[3] = times[0] * times[0] / times[3];
        report(n, &times);
    }
}

pub fn skewed(sizes: &Sizes) {
    header(&["limbs", "proth", "FLINT", "GMP"]);
    for short in sizes.or(&[500, 1000, 3000, 20_000]) {
        for long in [2, 3, 10, 100, 1000].map(|times| times * short).into_iter().filter(|&long| long <= 3_000_000) {
            report(format!("{long} × {short}"), &against_both(long, short, false));
        }
    }
}

pub fn two_threads(sizes: &Sizes) {
    flint::set_threads(2);
    header(&["limbs", "proth", "FLINT"]);
    for n in sizes.or(&[50_000, 65_537, 100_000, 300_000, 1_000_000, 3_000_000]) {
        let (a, b, mut ours, mut theirs) = (limbs(n, 1), limbs(n, 2), vec![0; 2 * n], vec![0; 2 * n]);
        let times = race([&mut || int::mul_limbs(&mut ours, &a, &b), &mut || flint::mul(&mut theirs, &a, &b)]);
        assert!(ours == theirs, "the products of {n} limbs differ");
        report(n, &times);
    }
}

pub fn biguint_products(sizes: &Sizes) {
    header(&["limbs", "`int::mul`", "`mul_limbs`", "num-bigint"]);
    for n in sizes.or(&[1, 2, 3, 4, 6, 8, 12, 16, 32, 100, 1000, 3000, 10_000, 100_000, 1_000_000]) {
        let (a, b, mut out) = (limbs(n, 1), limbs(n, 2), vec![0; 2 * n]);
        // num-bigint takes seconds at the largest sizes, and is far behind.
        let (x, y, with_peer) = (biguint(&a), biguint(&b), n <= 100_000);
        let times = race([
            &mut || drop(black_box(int::mul(black_box(&x), &y))),
            &mut || int::mul_limbs(&mut out, black_box(&a), &b),
            &mut || {
                if with_peer {
                    drop(black_box(black_box(&x) * &y))
                }
            },
        ]);
        assert!(
            int::mul(&x, &y) == biguint(&out) && (!with_peer || &x * &y == biguint(&out)),
            "the products of {n} limbs differ"
        );
        report(n, &times[..2 + usize::from(with_peer)]);
    }
}

pub fn karatsuba(sizes: &Sizes) {
    header(&["limbs", "Karatsuba", "num-bigint"]);
    for n in sizes.or(&[64, 100, 170, 256, 1000]) {
        let (x, y) = (biguint(&limbs(n, 1)), biguint(&limbs(n, 2)));
        let ours = || int::mul_with(black_box(&x), &y, Algorithm::Karatsuba);
        assert!(ours() == &x * &y, "the products of {n} limbs differ");
        report(n, &race([&mut || drop(black_box(ours())), &mut || drop(black_box(black_box(&x) * &y))]));
    }
}
