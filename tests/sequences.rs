//! Convolutions and transforms through the public API, against direct sums and the values of SymPy, NumPy and FIPS 204.

use std::panic::{AssertUnwindSafe, catch_unwind};

use proth::convolve::{self, Window};
use proth::ntt::Plan;
use proth::{BigInt, Error};
use rand::prelude::*;

fn bigs<T: Into<BigInt> + Copy>(values: &[T]) -> Vec<BigInt> {
    values.iter().map(|&x| x.into()).collect()
}

#[test]
fn entries_that_words_and_floats_get_wrong() {
    assert_eq!(convolve::exact(&[1, 2, 3], &[4, 5, 6]).unwrap(), [4, 13, 28, 27, 18]);
    assert_eq!(convolve::exact(&[2], &[1 << 62]).unwrap(), [1 << 63]);
    assert_eq!(convolve::exact(&[i64::MIN], &[i64::MIN]).unwrap(), [1 << 126]);
    let past_floats = convolve::exact(&[(1 << 53) + 1, 1], &[1, 1]).unwrap();
    assert_eq!(past_floats, [9_007_199_254_740_993, 9_007_199_254_740_994, 1]);

    let least = [i64::MIN; 2];
    assert_eq!(convolve::exact(&least, &least), Err(Error::Overflow { index: 1 }));
    assert_eq!(convolve::bigint(&bigs(&least), &bigs(&least)).unwrap(), bigs(&[1u128 << 126, 1 << 127, 1 << 126]));
}

#[test]
fn two_runs_of_65_536_values_of_20_bits() {
    let mut rng = StdRng::seed_from_u64(1);
    let [a, b] = [(); 2].map(|()| (0..1 << 16).map(|_| rng.random_range(0..1 << 20)).collect::<Vec<i64>>());
    let product = convolve::exact(&a, &b).unwrap();
    for k in (0..product.len()).step_by(1021).chain([65_535, 131_070]) {
        let sum: i64 = (k.saturating_sub(65_535)..=k.min(65_535)).map(|i| a[i] * b[k - i]).sum();
        assert_eq!(product[k], sum.into());
    }
    // Any other wrong entry would change the value at a point.
    fn value<T: Into<i128> + Copy>(f: &[T]) -> i128 {
        f.iter().rfold(0, |sum, &c| (sum * 123_456_789 + c.into()) % ((1 << 61) - 1))
    }
    assert_eq!(value(&product), value(&a) * value(&b) % ((1 << 61) - 1));
}

#[test]
fn empty_operands_and_zero_moduli() {
    assert_eq!(convolve::exact(&[], &[1, 2]), Ok(vec![]));
    assert_eq!(convolve::bigint(&bigs(&[1]), &[]), Ok(vec![]));
    assert_eq!(convolve::wrapping::<u64>(&[], &[]), Ok(vec![]));
    assert_eq!(convolve::cyclic(&[], &[1u32], 2, 7), Ok(vec![0, 0]));
    assert_eq!(convolve::modular(&[1u32], &[1], 0), Err(Error::ZeroModulus));
    assert_eq!(convolve::modular::<u64>(&[], &[], 0), Err(Error::ZeroModulus));
    assert_eq!(convolve::negacyclic(&[1u64], &[1], 0, 7), Err(Error::ZeroLength));
    assert!(matches!(convolve::cyclic(&[1u64], &[1], usize::MAX, 7), Err(Error::OutOfMemory { .. })));
}

#[test]
fn the_ring_of_ml_kem() {
    let monomial = |degree: usize, c: u32| (0..256).map(|i| if i == degree { c } else { 0 }).collect::<Vec<_>>();
    assert_eq!(convolve::negacyclic(&monomial(255, 1), &monomial(1, 1), 256, 3329), Ok(monomial(0, 3328)));
}

/// Each row is what `numpy.convolve` and `numpy.correlate` give.
#[test]
fn windows_and_correlations_are_numpys() {
    type Row = (&'static [i64], &'static [i64], Window, &'static [i128], &'static [i128]);
    let rows: [Row; 15] = [
        (&[3, 7, 9, 15], &[1, 2], Window::Full, &[3, 13, 23, 33, 30], &[6, 17, 25, 39, 15]),
        (&[3, 7, 9, 15], &[1, 2], Window::Same, &[3, 13, 23, 33], &[6, 17, 25, 39]),
        (&[3, 7, 9, 15], &[1, 2], Window::Valid, &[13, 23, 33], &[17, 25, 39]),
        (&[1, 2], &[3, 7, 9, 15], Window::Full, &[3, 13, 23, 33, 30], &[15, 39, 25, 17, 6]),
        (&[1, 2], &[3, 7, 9, 15], Window::Same, &[3, 13, 23, 33], &[39, 25, 17, 6]),
        (&[1, 2], &[3, 7, 9, 15], Window::Valid, &[13, 23, 33], &[39, 25, 17]),
        (&[1, 2, 3, 4, 5], &[6, 7, 9], Window::Full, &[6, 19, 41, 63, 85, 71, 45], &[9, 25, 47, 69, 91, 59, 30]),
        (&[1, 2, 3, 4, 5], &[6, 7, 9], Window::Same, &[19, 41, 63, 85, 71], &[25, 47, 69, 91, 59]),
        (&[1, 2, 3, 4, 5], &[6, 7, 9], Window::Valid, &[41, 63, 85], &[47, 69, 91]),
        (
            &[6, 7, 9, 2],
            &[1, 2, 3, 4, 5],
            Window::Full,
            &[6, 19, 41, 65, 89, 77, 53, 10],
            &[30, 59, 91, 79, 55, 31, 13, 2],
        ),
        (&[6, 7, 9, 2], &[1, 2, 3, 4, 5], Window::Same, &[19, 41, 65, 89, 77], &[91, 79, 55, 31, 13]),
        (&[6, 7, 9, 2], &[1, 2, 3, 4, 5], Window::Valid, &[65, 89], &[79, 55]),
        (&[1, 2, 3, 4], &[5, 7, 6, 9], Window::Full, &[5, 17, 35, 62, 64, 51, 36], &[9, 24, 46, 73, 55, 43, 20]),
        (&[1, 2, 3, 4], &[5, 7, 6, 9], Window::Same, &[17, 35, 62, 64], &[24, 46, 73, 55]),
        (&[1, 2, 3, 4], &[5, 7, 6, 9], Window::Valid, &[62], &[73]),
    ];
    for (a, b, window, convolution, correlation) in rows {
        assert_eq!(convolve::windowed(a, b, window).unwrap(), convolution);
        assert_eq!(convolve::correlate(a, b, window).unwrap(), correlation);
        assert_eq!(convolve::windowed_bigint(&bigs(a), &bigs(b), window).unwrap(), bigs(convolution));
        assert_eq!(convolve::correlate_bigint(&bigs(a), &bigs(b), window).unwrap(), bigs(correlation));

        let [a, b] = [a, b].map(|x| x.iter().map(|&x| x as u32).collect::<Vec<_>>());
        let reduced = |x: &[i128]| x.iter().map(|&x| (x % 11) as u32).collect::<Vec<_>>();
        assert_eq!(convolve::windowed_modular(&a, &b, window, 11).unwrap(), reduced(convolution));
        assert_eq!(convolve::correlate_modular(&a, &b, window, 11).unwrap(), reduced(correlation));
    }
}

#[test]
fn transforms_match_sympy_and_fips_204() {
    let mut values = [1, 2, 3, 4];
    Plan::<u32>::cyclic(998_244_353, 4).unwrap().forward(&mut values);
    assert_eq!(values, [10, 173_167_434, 998_244_351, 825_076_915]);

    let mut values = [1, 2, 3, 4, 5, 6, 7, 8];
    Plan::<u64>::cyclic(17, 8).unwrap().forward(&mut values);
    assert_eq!(values, [2, 1, 12, 3, 13, 6, 14, 8]);

    let mut x = [0u32; 256];
    x[1] = 1;
    Plan::negacyclic_with_root(8_380_417, 256, 1753).unwrap().forward_bitrev(&mut x);
    assert_eq!(x[..4], [1753, 8_378_664, 6_444_997, 1_935_420]);
}

#[test]
fn a_plan_that_cannot_be_says_why() {
    let unsupported = |prime, len, longest| Some(Error::UnsupportedLength { prime, len, longest });
    assert_eq!(Plan::<u32>::cyclic(3329, 512).err(), unsupported(3329, 512, 256));
    assert_eq!(Plan::<u32>::negacyclic(3329, 256).err(), unsupported(3329, 256, 128));
    assert_eq!(Plan::<u64>::cyclic(13, 3).err(), unsupported(13, 3, 4));
    assert_eq!(Plan::<u64>::cyclic(13, 0).err(), unsupported(13, 0, 4));
    assert_eq!(Plan::<u32>::negacyclic(2, 1).err(), unsupported(2, 1, 0));
    assert!(Plan::<u32>::cyclic(3329, 512).unwrap_err().to_string().ends_with("the longest that works is 256"));
    for value in [0, 1, 65, (1 << 32) + 1] {
        assert_eq!(Plan::cyclic(value, 4).err(), Some(Error::NotPrime { value }));
    }
    for root in [0, 1, 4, 3] {
        let error = Error::WrongRoot { root, order: 8, prime: 17 };
        assert_eq!(Plan::cyclic_with_root(17, 8, root).err(), Some(error));
    }
}

#[test]
fn a_buffer_of_another_length_panics_with_both_and_is_left_alone() {
    let plan = Plan::<u32>::cyclic(998_244_353, 64).unwrap();
    type Call = fn(&Plan<u32>, &mut [u32]);
    let calls: [Call; 6] = [
        Plan::forward,
        Plan::inverse,
        Plan::forward_bitrev,
        Plan::inverse_bitrev,
        |plan, values| plan.mul_assign(values, &[2; 64]),
        |plan, other| plan.mul_assign(&mut [2; 64], other),
    ];
    for (call, len) in calls.into_iter().flat_map(|call| [0, 32, 63, 65, 128].map(|len| (call, len))) {
        let mut values: Vec<_> = (0..len).collect();
        let panic = catch_unwind(AssertUnwindSafe(|| call(&plan, &mut values))).unwrap_err();
        assert_eq!(panic.downcast_ref(), Some(&format!("the buffer has length {len}, and the plan has length 64")));
        assert!(values.into_iter().eq(0..len));
    }
}

/// The twiddles of a transform this long are derived as it goes.
#[test]
fn a_transform_longer_than_its_tables() {
    let (p, len) = (998_244_353, 1 << 22);
    let (plan, mut x) = (Plan::<u32>::negacyclic(p as u32, len).unwrap(), vec![0; len]);
    x[1] = 1;
    plan.forward(&mut x);
    let s = u64::from(plan.root());
    assert!(std::iter::successors(Some(s), |point| Some(point * (s * s % p) % p)).zip(&x).all(|(a, &b)| a == b.into()));
    plan.inverse(&mut x);
    assert!(x.iter().enumerate().all(|(i, &c)| c == u32::from(i == 1)));
}
