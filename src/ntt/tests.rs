//! Plans on every back end, against direct evaluation.

use rand::prelude::*;

use super::*;
use crate::testing::{LANE_LIMIT_PRIMES, rng};

fn mul(a: u64, b: u64, p: u64) -> u64 {
    (u128::from(a) * u128::from(b) % u128::from(p)) as u64
}

fn pow(base: u64, exponent: u64, p: u64) -> u64 {
    (0..64).rev().fold(1, |x, bit| mul(mul(x, x, p), if exponent >> bit & 1 == 1 { base } else { 1 }, p))
}

fn evaluate<W: Word>(coefficients: &[W], x: u64, p: u64) -> u64 {
    coefficients
        .iter()
        .rfold(0, |sum, &c| ((u128::from(sum) * u128::from(x) + u128::from(c.into())) % u128::from(p)) as u64)
}

/// Random residues, the largest residue, and unreduced words.
fn inputs<W: Word>(p: u64, len: usize) -> [Vec<W>; 3] {
    let rng = &mut rng(len);
    let reduced = (0..len).map(|_| W::truncate(rng.random_range(0..p))).collect();
    let extreme = |rng: &mut StdRng| [0, p - 1, p, u64::MAX, rng.random()][rng.random_range(0..5)];
    [reduced, vec![W::truncate(p - 1); len], (0..len).map(|_| W::truncate(extreme(rng))).collect()]
}

fn check<W: Word>(p: u64, len: usize, wrap: Wrap) {
    let plans: Vec<_> = Cpu::all().map(|cpu| Plan::new(cpu, W::truncate(p), len, wrap, None).unwrap()).collect();
    let [reduced, largest, unreduced] = &inputs::<W>(p, len);
    for input in [reduced, largest, unreduced] {
        let mut expected = input.clone();
        plans[0].forward(&mut expected);
        for i in (0..len).rev().step_by((len / 6) | 1) {
            let exponent = if let Wrap::Cyclic = wrap { i } else { 2 * i + 1 };
            let point = pow(plans[0].root().into(), exponent as u64, p);
            assert_eq!(expected[i].into(), evaluate(input, point, p), "entry {i} of {:?}", plans[0]);
        }
        let residues = input.iter().map(|&x| W::truncate(x.into() % p));
        let products = input.iter().zip(unreduced.iter().rev()).map(|(&a, &b)| W::truncate(mul(a.into(), b.into(), p)));
        for (cpu, plan) in Cpu::all().zip(&plans) {
            // One word in, so that no vector is aligned.
            let mut buffer = [&[W::default()], &input[..]].concat();
            let values = &mut buffer[1..];
            plan.forward_bitrev(values);
            let place = |i: usize| i.reverse_bits().checked_shr(usize::BITS - len.ilog2()).unwrap_or(0);
            assert!((0..len).all(|i| values[place(i)] == expected[i]), "forward of {plan:?} on {cpu:?}");

            values.copy_from_slice(input);
            plan.inverse(values);
            assert!(values.iter().all(|&x| x.into() < p));
            plan.forward(values);
            assert!(values.iter().copied().eq(residues.clone()), "inverse of {plan:?} on {cpu:?}");

            values.copy_from_slice(input);
            plan.mul_assign(values, &unreduced.iter().rev().copied().collect::<Vec<_>>());
            assert!(values.iter().copied().eq(products.clone()), "products of {plan:?} on {cpu:?}");
        }
    }
}

fn check_both_words(p: u64, len: usize) {
    for wrap in [Wrap::Cyclic, Wrap::Negacyclic] {
        if (p - 1).is_multiple_of((len as u64) << wrap as u32) {
            check::<u64>(p, len, wrap);
            if p >> 32 == 0 {
                check::<u32>(p, len, wrap);
            }
        }
    }
}

#[test]
fn every_length_on_either_side_of_each_lane_limit() {
    let others = [2, 3, 17, 257, 3329, 12_289, 18_433, 786_433, 1_179_649, 2_145_390_593, 0xFFFF_FFFF_0000_0001];
    let top = [32, 50, 62, 64].map(|bits| crate::primes::search(bits, 256).unwrap().next().unwrap());
    for p in LANE_LIMIT_PRIMES.into_iter().chain(others).chain(top) {
        (0..=12).for_each(|log| check_both_words(p, 1 << log));
    }
}

#[test]
fn long_transforms() {
    check::<u32>(998_244_353, 1 << 18, Wrap::Negacyclic);
    check::<u64>(1_073_479_681, 1 << 17, Wrap::Cyclic);
}

#[test]
fn a_square_that_barrett_reduction_gets_wrong() {
    for cpu in Cpu::all() {
        let mut values = [1_852_004_666u32; 256];
        Plan::new(cpu, 2_145_390_593, 256, Wrap::Cyclic, None).unwrap().mul_assign(&mut values, &[1_852_004_666; 256]);
        assert_eq!(values, [364_272_609; 256]);
    }
}
