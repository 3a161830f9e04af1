//! Products on rayon's pools, and beside each other.

#![cfg(feature = "parallel")]

use std::panic::catch_unwind;

use proth::ntt::Plan;
use proth::{BigUint, Report, convolve, int};
use rayon::ThreadPoolBuilder;
use rayon::prelude::*;

/// (2^k − 1)(2^k + 1), for a size in limbs.
fn check_product(limbs: usize) {
    let power = BigUint::from(1u8) << (64 * limbs);
    assert!(int::mul(&(&power - 1u8), &(&power + 1u8)) == (power << (64 * limbs)) - 1u8, "{limbs} limbs");
}

/// The only test here that touches the global pool.
#[test]
fn small_products_leave_the_pool_unstarted_and_many_callers_share_it() {
    [1, 30, 300, 2000].into_iter().for_each(check_product);
    assert_eq!(convolve::modular(&[2u32; 2000], &[3; 2000], 1_000_000_007).unwrap()[9], 60);
    ThreadPoolBuilder::new().num_threads(3).build_global().expect("nothing has started the pool");

    std::thread::scope(|scope| {
        for caller in 0..8 {
            scope.spawn(move || [20_000, 700, 33_000].map(|limbs| check_product(limbs + caller)));
        }
    });
}

#[test]
fn any_number_of_threads_gives_the_same_bits() {
    let entries: Vec<u64> = (0..270_000u64).map(|i| i.wrapping_mul(0x9E37_79B9_7F4A_7C15)).collect();
    let plan = Plan::negacyclic(0xFFFF_FFFF_0000_0001, 1 << 18).unwrap();
    let results = |threads: usize| {
        ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| {
            let (mut samples, mut product) = (entries[..1 << 18].to_vec(), vec![0; 539_999]);
            plan.forward(&mut samples);
            let ((), report) = Report::record(|| int::mul_limbs(&mut product, &entries, &entries[1..]));
            assert!(report.to_string().contains(&format!("threads: {threads}\n")));
            let skewed = convolve::wrapping(&entries, &entries[..900]).unwrap();
            [samples, product, skewed, convolve::modular(&entries[..40_000], &entries[1..50_000], 3329).unwrap()]
        })
    };
    let expected = results(1);
    assert!([2, 7].into_iter().all(|threads| results(threads) == expected));
}

#[test]
fn calls_from_inside_tasks_finish_and_outlive_a_panic() {
    for threads in [1, 4] {
        let pool = ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| {
            // One task panics inside the library while the others are in the middle of their products.
            let slip = |task| if task == 5 { int::mul_limbs(&mut [], &[1], &[1]) } else { check_product(15_000) };
            assert!(catch_unwind(|| (0..12).into_par_iter().for_each(slip)).is_err());
            (0..12).into_par_iter().for_each(|task| check_product(12_000 + 1000 * task));
        });
    }
}
