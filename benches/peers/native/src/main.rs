//! Prints the times of malachite and dashu as multiples of GMP's, for a product of as many limbs as the argument says.

#[path = "../../src/gmp_cpu.rs"]
mod gmp_cpu;
#[allow(dead_code)]
#[path = "../../src/race.rs"]
mod race;

use std::hint::black_box;

use dashu_int::UBig;
use gmp_mpfr_sys::gmp;
use malachite_nz::natural::Natural;
use rand::prelude::*;

fn main() {
    let n: usize = std::env::args().nth(1).and_then(|n| n.parse().ok()).filter(|&n| n > 0).expect("a count of limbs");
    let mut rng = StdRng::seed_from_u64(1);
    let [a, b] = [(); 2].map(|()| (0..n).map(|_| rng.random::<u64>() | 1 << 63).collect::<Vec<_>>());
    let (naturals, ubigs) = ([&a, &b].map(|x| Natural::from_limbs_asc(x)), [&a, &b].map(|x| UBig::from_words(x)));
    let (by_malachite, by_dashu) = (|| black_box(&naturals[0]) * &naturals[1], || black_box(&ubigs[0]) * &ubigs[1]);
    let mut product = vec![0; 2 * n];
    let [gmp, malachite, dashu] = race::race([
        // SAFETY: both operands have n limbs, and the product has 2n.
        &mut || _ = unsafe { gmp::mpn_mul(product.as_mut_ptr(), a.as_ptr(), n as i64, b.as_ptr(), n as i64) },
        &mut || drop(black_box(by_malachite())),
        &mut || drop(black_box(by_dashu())),
    ]);
    assert!(by_malachite() == Natural::from_limbs_asc(&product) && by_dashu() == UBig::from_words(&product));
    println!("{} {}", malachite / gmp, dashu / gmp);
}
