//! Products of polynomials against FLINT, with sizes in coefficients.
//!
//! FLINT overwrites a product that it has already allocated, and proth returns a new one.

use std::hint::black_box;

use proth::{BigInt, convolve};
use rug::Integer;

use crate::data::{biguint, gmp, limbs, residues};
use crate::flint::{self, FmpzVec};
use crate::ladder::sequences::Lengths;
use crate::race::{Sizes, header, race, ratio, row};

const LENGTHS: [usize; 9] = [1000, 1025, 4097, 1 << 14, 25_000, 100_000, 1 << 19, (1 << 19) + 1, 1_000_000];

/// Times two contestants in turns.
type Timer = fn([&mut dyn FnMut(); 2]) -> [f64; 2];

/// The times of proth and FLINT for a product of random residues.
pub fn modular_times<W: proth::Word + TryFrom<u64> + Into<u64>>(lengths: Lengths, modulus: W, time: Timer) -> [f64; 2] {
    let m = modulus.into();
    let words = |len, seed| residues(len, m, seed).into_iter().filter_map(|x| W::try_from(x).ok()).collect::<Vec<_>>();
    let ((a, b), (x, y)) = (lengths.operands(|len, seed| residues(len, m, seed)), lengths.operands(words));
    let (b, y) = (b.as_ref().unwrap_or(&a), y.as_ref().unwrap_or(&x));
    let mut theirs = vec![0; a.len() + b.len() - 1];
    let ours = || convolve::modular(black_box(&x), y, modulus).unwrap();
    let times = time([&mut || drop(black_box(ours())), &mut || flint::nmod_poly_mul(&mut theirs, &a, b, m)]);
    assert!(ours().into_iter().map(Into::into).eq(theirs), "the products of {} × {} mod {m} differ", a.len(), b.len());
    times
}

/// Random integers of `bits` bits, the sign included.
pub fn signed(len: usize, bits: u32, seed: u64) -> Vec<i64> {
    limbs(len, seed).into_iter().map(|x| x as i64 >> (64 - bits)).collect()
}

/// The times of proth and FLINT for a product of random [`signed`] words.
pub fn exact_times(lengths: Lengths, bits: u32, time: Timer) -> [f64; 2] {
    let (a, b) = lengths.operands(|len, seed| signed(len, bits, seed));
    let (x, y) = lengths.operands(|len, seed| FmpzVec::new(signed(len, bits, seed).into_iter().map(Into::into)));
    let (b, y) = (b.as_ref().unwrap_or(&a), y.as_ref().unwrap_or(&x));
    let mut theirs = FmpzVec::zeros(a.len() + b.len() - 1);
    let ours = || convolve::exact(black_box(&a), b).unwrap();
    let times = time([&mut || drop(black_box(ours())), &mut || theirs.set_product(&x, y)]);
    assert!(theirs.values().eq(ours()), "the products of {} × {} entries of {bits} bits differ", a.len(), b.len());
    times
}

fn to_gmp(x: &BigInt) -> Integer {
    let magnitude = gmp(&x.magnitude().to_u64_digits());
    if *x < BigInt::ZERO { -magnitude } else { magnitude }
}

/// The times of proth and FLINT for a product of random integers of `bits` bits and either sign.
pub fn bigint_times(lengths: Lengths, bits: usize, time: Timer) -> [f64; 2] {
    let width = bits.div_ceil(64);
    let entry =
        |limbs: &[u64]| BigInt::from(biguint(limbs) >> (64 * width - bits)) * if limbs[0] % 2 == 0 { 1 } else { -1 };
    let entries = |len, seed| limbs(len * width, seed).chunks(width).map(entry).collect::<Vec<_>>();
    let (a, b) = lengths.operands(entries);
    let (x, y) = lengths.operands(|len, seed| FmpzVec::new(entries(len, seed).iter().map(to_gmp)));
    let (b, y) = (b.as_ref().unwrap_or(&a), y.as_ref().unwrap_or(&x));
    let mut theirs = FmpzVec::zeros(a.len() + b.len() - 1);
    let ours = || convolve::bigint(black_box(&a), b).unwrap();
    let times = time([&mut || drop(black_box(ours())), &mut || theirs.set_product(&x, y)]);
    let agree = theirs.values().eq(ours().iter().map(to_gmp));
    assert!(agree, "the products of {} × {} entries of {bits} bits differ", a.len(), b.len());
    times
}

fn cell([ours, theirs]: [f64; 2]) -> String {
    ratio(ours, theirs)
}

pub fn modular(sizes: &Sizes) {
    header(&["length", "998244353, `u32`", "10^9 + 7, `u32`", "10^9 + 7, `u64`", "2^64 − 59"]);
    for n in sizes.or(&LENGTHS) {
        let narrow = [998_244_353u32, 1_000_000_007].map(|m| cell(modular_times(Lengths::Product(n, n), m, race)));
        let wide = [1_000_000_007, u64::MAX - 58].map(|m| cell(modular_times(Lengths::Product(n, n), m, race)));
        row([n.to_string()].into_iter().chain(narrow).chain(wide));
    }
}

pub fn exact(sizes: &Sizes) {
    header(&["length", "32 bits", "40 bits", "44 bits", "52 bits"]);
    for n in sizes.or(&LENGTHS) {
        let cells = [32, 40, 44, 52].map(|bits| cell(exact_times(Lengths::Product(n, n), bits, race)));
        row([n.to_string()].into_iter().chain(cells));
    }
}

pub fn bigint(sizes: &Sizes) {
    header(&["length", "4 limbs", "5 limbs", "8 limbs", "16 limbs", "32 limbs", "64 limbs"]);
    for n in sizes.or(&[1000, 1025, 2000, 4097, 10_000]) {
        let cells = [4, 5, 8, 16, 32, 64].map(|width| cell(bigint_times(Lengths::Product(n, n), 64 * width, race)));
        row([n.to_string()].into_iter().chain(cells));
    }
}
