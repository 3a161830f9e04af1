//! Products of polynomials against FLINT, with sizes in coefficients.
//!
//! FLINT overwrites a product that it has already allocated, and proth returns a new one.

use std::hint::black_box;

use proth::{BigInt, convolve};
use rug::Integer;

use crate::data::{biguint, gmp, limbs, residues};
use crate::flint::{self, FmpzVec};
use crate::race::{Sizes, header, race, ratio, row};

const LENGTHS: [usize; 9] = [1000, 1025, 4097, 1 << 14, 25_000, 100_000, 1 << 19, (1 << 19) + 1, 1_000_000];

fn modular_ratio<W: proth::Word + TryFrom<u64> + Into<u64>>(n: usize, modulus: W) -> String {
    let m = modulus.into();
    let (a, b, mut theirs) = (residues(n, m, 1), residues(n, m, 2), vec![0; 2 * n - 1]);
    let [x, y] = [&a, &b].map(|values| values.iter().filter_map(|&x| W::try_from(x).ok()).collect::<Vec<_>>());
    let ours = || convolve::modular(black_box(&x), &y, modulus).unwrap();
    let [our_time, their_time] =
        race([&mut || drop(black_box(ours())), &mut || flint::nmod_poly_mul(&mut theirs, &a, &b, m)]);
    assert!(ours().into_iter().map(Into::into).eq(theirs), "the products of length {n} mod {m} differ");
    ratio(our_time, their_time)
}

pub fn modular(sizes: &Sizes) {
    header(&["length", "998244353, `u32`", "10^9 + 7, `u32`", "10^9 + 7, `u64`", "2^64 − 59"]);
    for n in sizes.or(&LENGTHS) {
        let narrow = [998_244_353u32, 1_000_000_007].map(|m| modular_ratio(n, m));
        row([n.to_string()]
            .into_iter()
            .chain(narrow)
            .chain([1_000_000_007, u64::MAX - 58].map(|m| modular_ratio(n, m))));
    }
}

pub fn exact(sizes: &Sizes) {
    header(&["length", "32 bits", "40 bits", "44 bits", "52 bits"]);
    for n in sizes.or(&LENGTHS) {
        let cell = |bits: u32| {
            let [a, b] =
                [1, 2].map(|seed| limbs(n, seed).into_iter().map(|x| x as i64 >> (64 - bits)).collect::<Vec<_>>());
            let ([x, y], mut theirs) =
                ([&a, &b].map(|v| FmpzVec::new(v.iter().map(|&x| x.into()))), FmpzVec::zeros(2 * n - 1));
            let ours = || convolve::exact(black_box(&a), &b).unwrap();
            let [our_time, their_time] = race([&mut || drop(black_box(ours())), &mut || theirs.set_product(&x, &y)]);
            assert!(theirs.values().eq(ours()), "the products of length {n} and {bits} bits differ");
            ratio(our_time, their_time)
        };
        row([n.to_string()].into_iter().chain([32, 40, 44, 52].map(cell)));
    }
}

fn to_gmp(x: &BigInt) -> Integer {
    let magnitude = gmp(&x.magnitude().to_u64_digits());
    if *x < BigInt::ZERO { -magnitude } else { magnitude }
}

pub fn bigint(sizes: &Sizes) {
    header(&["length", "4 limbs", "5 limbs", "8 limbs", "16 limbs", "32 limbs", "64 limbs"]);
    for n in sizes.or(&[1000, 1025, 2000, 4097, 10_000]) {
        let cell = |width: usize| {
            let entry = |limbs: &[u64]| BigInt::from(biguint(limbs)) * if limbs[0] % 2 == 0 { 1 } else { -1 };
            let [a, b] = [1, 2].map(|seed| limbs(n * width, seed).chunks(width).map(entry).collect::<Vec<_>>());
            let ([x, y], mut theirs) =
                ([&a, &b].map(|v| FmpzVec::new(v.iter().map(to_gmp))), FmpzVec::zeros(2 * n - 1));
            let ours = || convolve::bigint(black_box(&a), &b).unwrap();
            let [our_time, their_time] = race([&mut || drop(black_box(ours())), &mut || theirs.set_product(&x, &y)]);
            assert!(
                theirs.values().eq(ours().iter().map(to_gmp)),
                "the products of length {n} and {width} limbs differ"
            );
            ratio(our_time, their_time)
        };
        row([n.to_string()].into_iter().chain([4, 5, 8, 16, 32, 64].map(cell)));
    }
}
