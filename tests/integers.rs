//! Products of integers through the public API, against num-bigint and published values.

use proth::int::{self, Algorithm};
use proth::{BigInt, BigUint, Error, Report};

const ALGORITHMS: [Algorithm; 4] =
    [Algorithm::Schoolbook, Algorithm::Karatsuba, Algorithm::SchonhageStrassen, Algorithm::Ntt];

fn big(limbs: &[u64]) -> BigUint {
    limbs.iter().rfold(BigUint::ZERO, |high, &limb| (high << 64u8) + limb)
}

#[test]
fn a_product_of_179_935_digits() {
    let (a, b) = (BigUint::from(3u8).pow(200_000), BigUint::from(7u8).pow(100_000));
    let product = int::mul(&a, &b);
    let digits = product.to_string();
    assert_eq!(digits.len(), 179_935);
    assert_eq!((&digits[..20], &digits[179_915..]), ("11348680204754078148", "45534218859104000001"));
    assert!(ALGORITHMS.iter().all(|&how| int::mul_with(&a, &b, how) == product));
}

#[test]
fn all_signs_in_either_order() {
    let magnitudes = [0, 1, 40, 300, 5000, 40_000].map(|exponent| BigInt::from(3).pow(exponent));
    let values: Vec<_> = magnitudes.into_iter().flat_map(|x| [-&x, x]).chain([BigInt::ZERO]).collect();
    for a in &values {
        assert_eq!(int::square(a), a * a);
        for b in &values {
            let expected = a * b;
            assert!(int::mul(a, b) == expected && int::try_mul(a, b).unwrap() == expected);
            assert!(ALGORITHMS.iter().all(|&how| int::mul_with(a, b, how) == expected));
        }
    }
}

#[test]
fn squares_of_all_ones_at_bit_lengths_around_every_threshold() {
    let one = BigUint::from(1u8);
    let limbs = (1..=33).chain([38, 120, 130, 200, 360, 400, 416, 417, 600]).chain((10..16).map(|log| 1 << log));
    for k in limbs.flat_map(|limbs: usize| [64 * limbs - 1, 64 * limbs, 64 * limbs + 1]) {
        assert!(int::square(&((&one << k) - 1u8)) == (&one << (2 * k)) - (&one << (k + 1)) + 1u8, "k = {k}");
    }
}

#[test]
fn limbs_may_be_empty_or_have_high_zeros() {
    for (a_len, b_len) in [(0, 0), (0, 3), (3, 0), (2, 2), (7, 7), (8, 1), (1000, 900)] {
        let padded = |len: usize, low: u64| (0..len).map(|i| if i == 0 { low } else { 0 }).collect::<Vec<_>>();
        let mut out = vec![u64::MAX; a_len + b_len];
        int::mul_limbs(&mut out, &padded(a_len, 6), &padded(b_len, 7));
        assert_eq!(out, padded(a_len + b_len, if a_len * b_len == 0 { 0 } else { 42 }));
    }
}

#[test]
fn limbs_need_no_alignment() {
    let (a, mut expected) =
        ((0..1300u64).map(|i| i.wrapping_mul(0x9E37_79B9_7F4A_7C15)).collect::<Vec<_>>(), [0; 1400]);
    for (offset, len) in (1..8).flat_map(|offset| [(offset, 31), (offset, 601)]) {
        let (a, b, out) = (&a[offset..][..len], &a[2 * offset..][..len], &mut expected[offset..][..2 * len]);
        int::mul_limbs(out, a, b);
        assert!(big(out) == big(a) * big(b));
    }
}

/// Under QEMU, as `scripts/emulate` runs this, even a masked load that reaches the next page is a fault.
#[test]
#[cfg(all(target_os = "linux", target_arch = "x86_64"))]
#[allow(unsafe_code)]
fn operands_may_end_where_readable_memory_does() {
    const PAGE_BYTES: usize = 4096;
    unsafe extern "C" {
        fn mprotect(start: *mut u64, bytes: usize, access: i32) -> i32;
    }
    // It is never freed, so its last whole page can stay unreadable.
    let memory = Vec::from_iter((1..=1536u64).map(|i| i.wrapping_mul(0x9E37_79B9_7F4A_7C15))).leak();
    let (limbs, guard) = memory.split_at_mut(1024 - memory.as_ptr().addr() % PAGE_BYTES / 8);
    // SAFETY: the page lies within `guard`, which is not used again.
    assert_eq!(unsafe { mprotect(guard.as_mut_ptr(), PAGE_BYTES, 0) }, 0);
    for (a_len, b_len) in (1..70).chain(500..=512).flat_map(|len| [(len, len), (len, len / 2 + 1)]) {
        let (a, b) = (&limbs[limbs.len() - a_len..], &limbs[limbs.len() - b_len..]);
        let mut out = vec![0; a_len + b_len];
        int::mul_limbs(&mut out, a, b);
        assert!(big(&out) == big(a) * big(b), "{a_len} × {b_len} limbs");
    }
}

#[test]
#[should_panic(expected = "the product has 3 limbs, and its buffer has 4")]
fn a_buffer_of_the_wrong_length_panics() {
    int::mul_limbs(&mut [0; 4], &[1, 2], &[3]);
}

#[test]
fn reports_name_the_transform_or_refuse_the_size() {
    let a = BigUint::from(3u8).pow(200_000);
    let (square, report) = Report::record(|| int::square(&a));
    assert!(square == &a * &a && report.bytes() > 0);
    assert!(report.bytes() <= Report::for_mul(a.bits(), a.bits()).unwrap().bytes());
    assert!(["back end", "threads", "primes", "transform length"].iter().all(|key| report.to_string().contains(key)));
    assert_eq!(Report::record(|| int::square(&BigInt::from(5))).1.bytes(), 0);

    assert!(Report::for_mul(64 << 32, 64 << 32).unwrap().bytes() > 16 << 32);
    assert!(matches!(Report::for_mul(u64::MAX, 64), Err(Error::TooLarge { .. })));
    assert!(matches!(Report::for_convolution(usize::MAX, 1, 2, 1), Err(Error::TooLarge { .. })));
    assert!(matches!(Report::for_convolution(2, u64::MAX, 2, u64::MAX), Err(Error::TooLarge { .. })));
}

#[cfg(feature = "num-bigint-04")]
#[test]
fn the_types_of_num_bigint_0_4() {
    let (a, b) = (num_bigint_04::BigInt::from(-3).pow(90_001), num_bigint_04::BigInt::from(7).pow(30_000));
    assert!(int::mul(&a, &b) == &a * &b);
    assert!(int::square(b.magnitude()) == b.magnitude() * b.magnitude());
}
