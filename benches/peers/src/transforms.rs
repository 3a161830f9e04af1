//! Negacyclic products from the public transforms.

use std::hint::black_box;

use proth::ntt::{BlockPlan, Plan};

use crate::data::residues;
use crate::flint;
use crate::race::{Sizes, header, race, ratio, report, row};

pub const GOLDILOCKS: u64 = 0xFFFF_FFFF_0000_0001;

type Timer = fn([&mut dyn FnMut(); 2]) -> [f64; 2];

/// Both sides work in place on the same buffers, and each call starts from the residues that the last one left.
macro_rules! product {
    ($word:ty, $module:ident, $prime:expr, $len:expr, $timer:expr) => {{
        let (prime, len): (u64, usize) = ($prime, $len);
        let ours = Plan::negacyclic(prime as $word, len).unwrap();
        let theirs = tfhe_ntt::$module::Plan::try_new(len, prime as $word).unwrap();
        let by_us = |[a, b]: &mut [Vec<$word>; 2]| {
            ours.forward_bitrev(a);
            ours.forward_bitrev(b);
            ours.mul_assign(a, b);
            ours.inverse_bitrev(a);
        };
        let by_them = |[a, b]: &mut [Vec<$word>; 2]| {
            theirs.fwd(a);
            theirs.fwd(b);
            theirs.mul_assign_normalize(a, b);
            theirs.inv(a);
        };
        let mut x = [1, 2].map(|seed| residues(len, prime, seed).into_iter().map(|x| x as $word).collect::<Vec<_>>());
        let mut y = x.clone();
        by_us(&mut x);
        by_them(&mut y);
        assert!(x[0] == y[0], "the products of length {len} mod {prime} differ");
        let shared = std::cell::RefCell::new(x);
        $timer([&mut || by_us(&mut shared.borrow_mut()), &mut || by_them(&mut shared.borrow_mut())])
    }};
}

pub fn narrow_product(prime: u64, len: usize, timer: Timer) -> [f64; 2] {
    product!(u32, prime32, prime, len, timer)
}

pub fn wide_product(prime: u64, len: usize, timer: Timer) -> [f64; 2] {
    product!(u64, prime64, prime, len, timer)
}

pub fn prime_of(bits: u32) -> u64 {
    proth::primes::search(bits, 1 << 23).unwrap().next().unwrap()
}

/// Races `Plan` against tfhe-ntt. Sizes are logarithms.
pub fn plans(sizes: &Sizes) {
    header(&["length", "30 bits", "31 bits", "50 bits", "62 bits", "2^64 − 2^32 + 1"]);
    for log in sizes.or(&[10, 11, 12, 13, 14, 16, 18, 20, 22]) {
        let narrow = [prime_of(30), prime_of(31)].map(|p| narrow_product(p, 1 << log, race));
        let wide = [prime_of(50), prime_of(62), GOLDILOCKS].map(|p| wide_product(p, 1 << log, race));
        let ratios = narrow.into_iter().chain(wide).map(|[ours, theirs]| ratio(ours, theirs));
        row([format!("2^{log}")].into_iter().chain(ratios));
    }
}

/// A product modulo x^len + 1 and 3329 from 128 blocks, against FLINT's whole product and a fold. Length 256 is ML-KEM.
pub fn blocks(sizes: &Sizes) {
    const PRIME: u64 = 3329;
    header(&["length", "proth", "against FLINT"]);
    for len in sizes.or(&[256, 512, 1024, 4096, 65_536]) {
        let plan = BlockPlan::negacyclic_with_root(PRIME as u32, len, len / 128, 17).unwrap();
        let [a, b] = [1, 2].map(|seed| residues(len, PRIME, seed));
        let narrow = [&a, &b].map(|x| x.iter().map(|&x| x as u32).collect::<Vec<_>>());
        let ([mut x, mut y], mut theirs) = (narrow.clone(), vec![0; 2 * len - 1]);
        let mut proth = || {
            for (buffer, operand) in [&mut x, &mut y].into_iter().zip(black_box(&narrow)) {
                buffer.copy_from_slice(operand);
                plan.forward_bitrev(buffer).unwrap();
            }
            plan.mul_assign_bitrev(&mut x, &y).unwrap();
            plan.inverse_bitrev(&mut x).unwrap();
        };
        let mut flint = || {
            flint::nmod_poly_mul(&mut theirs, black_box(&a), &b, PRIME);
            let (low, high) = theirs.split_at_mut(len);
            low.iter_mut().zip(high).for_each(|(low, high)| *low = (*low + PRIME - *high) % PRIME);
        };
        let times = race([&mut proth, &mut flint]);
        assert!(x.iter().zip(&theirs).all(|(&x, &y)| u64::from(x) == y), "the products of length {len} differ");
        report(len, &times);
    }
}
