//! Polynomials under a modulus of any size, against their quadratic definitions.

use proth::num_integer::Integer;
use proth::poly::{BigModPoly, IntPoly};
use proth::{BigUint, Error};
use rand::prelude::*;

fn power_of_two(bits: u32) -> BigUint {
    BigUint::from(1u8) << bits
}

fn primes() -> [BigUint; 5] {
    [(61, 1), (127, 1), (192, 237), (255, 19), (521, 1)].map(|(bits, less): (_, u8)| power_of_two(bits) - less)
}

fn moduli() -> impl Iterator<Item = BigUint> {
    let others = [1u8.into(), 6u8.into(), power_of_two(64), power_of_two(128) - 1u8, BigUint::from(10u8).pow(700)];
    primes().into_iter().chain(others)
}

/// Unreduced numbers, with runs of the largest residue.
fn numbers(len: usize, m: &BigUint, seed: u64) -> Vec<BigUint> {
    let mut rng = StdRng::seed_from_u64(seed);
    let mut random = || BigUint::new((0..m.bits() / 32 + 2).map(|_| rng.random()).collect());
    (0..len).map(|i| if i / 20 % 2 == 1 { m - 1u8 } else { random() }).collect()
}

fn poly(coeffs: Vec<BigUint>, m: &BigUint) -> BigModPoly {
    BigModPoly::new(coeffs, m).unwrap()
}

fn unit(m: &BigUint) -> BigUint {
    (0u8..).map(|i| m / 3u8 + i).find(|x| x.gcd(m) == 1u8.into()).unwrap()
}

fn value(f: &BigModPoly, x: &BigUint) -> BigUint {
    f.coeffs().iter().rfold(BigUint::ZERO, |value, coeff| (value * x + coeff) % f.modulus())
}

fn product(f: &BigModPoly, g: &BigModPoly) -> BigModPoly {
    let mut out = vec![BigUint::ZERO; f.coeffs().len() + g.coeffs().len()];
    for (i, a) in f.coeffs().iter().enumerate() {
        out[i..].iter_mut().zip(g.coeffs()).for_each(|(out, b)| *out += a * b);
    }
    poly(out.into_iter().map(|coeff| coeff % f.modulus()).collect(), f.modulus())
}

fn truncated(f: &BigModPoly, len: usize) -> BigModPoly {
    poly(f.coeffs().iter().take(len).cloned().collect(), f.modulus())
}

#[test]
fn arithmetic_matches_the_definitions() {
    for (m, len) in moduli().flat_map(|m| [0, 1, 4, 5, 150].map(|len| (m.clone(), len))) {
        let (f, g, x) = (poly(numbers(len, &m, 1), &m), poly(numbers(70, &m, 2), &m), &numbers(1, &m, 3)[0]);
        assert!(f.coeffs().iter().zip(numbers(len, &m, 1)).all(|(coeff, given)| *coeff == given % &m));
        assert_eq!((&f + &g).eval(x), (value(&f, x) + value(&g, x)) % &m);
        assert_eq!(&f - &g + &g, f);
        assert!((-&f + &f).is_zero());
        assert_eq!(&f * &g, product(&f, &g));
        assert_eq!((&f * &g).derivative(), f.derivative() * &g + &f * g.derivative());
        assert_eq!(f.pow(2), Ok(product(&f, &f)));
        assert_eq!(f.pow_series(5, 30), Ok(truncated(&f.pow(5).unwrap(), 30)));
        assert_eq!(BigModPoly::product(&[f.clone(), g.clone(), f.clone()], &m), Ok(&f * &g * &f));
        assert_eq!(f.taylor_shift(x).unwrap().eval(&(x * x)), value(&f, &(x * x + x)));
        assert_eq!(BigModPoly::parse(&f.to_string(), &m).as_ref(), Ok(&f));
        assert_eq!((-f.to_string().parse::<IntPoly>().unwrap()).reduce_big(&m), Ok(-f));
    }
}

#[test]
fn products_at_every_size_of_modulus() {
    for bits in (1..12).flat_map(|limbs| [64 * limbs - 33, 64 * limbs - 1, 64 * limbs]) {
        for m in [power_of_two(bits) - 1u8, power_of_two(bits - 1), power_of_two(bits - 1) + 1u8] {
            let (f, g) = (poly(numbers(90, &m, 1), &m), poly(vec![&m - 1u8; 64], &m));
            assert!(&f * &g == product(&f, &g) && &g * &g == product(&g, &g), "modulo {m}");
        }
    }
}

#[test]
fn division_undoes_a_product() {
    for m in moduli().filter(|m| m.bits() > 1) {
        for (len, degree) in [(0, 3), (1, 0), (40, 1), (3, 60), (26, 25), (130, 90)] {
            let divisor = poly([numbers(degree, &m, 1), vec![unit(&m)]].concat(), &m);
            let (q, r) = (poly(numbers(len, &m, 2), &m), poly(numbers(degree, &m, 3), &m));
            assert_eq!((&q * &divisor + &r).div_rem(&divisor), Ok((q, r)));

            let f = poly(divisor.into_coeffs().into_iter().rev().collect(), &m);
            let inverse = f.inv_series(len).unwrap();
            assert!(inverse.coeffs().len() <= len);
            assert_eq!(truncated(&(f * inverse), len), truncated(&poly(vec![1u8.into()], &m), len));
        }
    }
}

#[test]
fn interpolation_undoes_evaluation() {
    for (m, len) in primes().into_iter().flat_map(|m| [0, 1, 2, 49, 200].map(|len| (m.clone(), len))) {
        let f = poly(numbers(len, &m, 1), &m);
        let points = Vec::from_iter(numbers(len, &m, 2).into_iter().zip(0u32..).map(|(x, i)| x + i));
        let values = Vec::from_iter(points.iter().map(|x| value(&f, x)));
        assert_eq!(f.eval_many(&points), values);
        assert_eq!(f.eval_many(&points[..len / 3]), values[..len / 3]);
        assert_eq!(BigModPoly::interpolate(&points, &values, &m), Ok(f));
    }
}

#[test]
fn errors_name_the_cause() {
    let m = power_of_two(200);
    let (f, points) = (BigModPoly::parse("6x + 4", &m).unwrap(), [0u8, 1, 7].map(BigUint::from));
    let shared = |what, factor: u8| Error::SharedFactor { what, factor: factor.into() };
    assert_eq!(f.div_rem(&f), Err(shared("the leading coefficient", 2)));
    assert_eq!(f.inv_series(3), Err(shared("the constant term", 4)));
    assert_eq!(BigModPoly::interpolate(&points, &points, &m), Err(shared("the difference of points", 2)));
    assert_eq!(f.div_rem(&poly(Vec::new(), &m)), Err(Error::DivisionByZero));
    assert_eq!(BigModPoly::new(Vec::new(), &BigUint::ZERO), Err(Error::ZeroModulus));
    let repeated = BigModPoly::interpolate(&points, &points, &7u8.into());
    assert_eq!(repeated, Err(Error::RepeatedPoint { point: 0.into(), first: 0, second: 2 }));
    let other = poly(Vec::new(), &power_of_two(600));
    let error = poly(Vec::new(), &7u8.into()).try_mul(&other).unwrap_err();
    assert_eq!(error.to_string(), "the moduli 7 and (a number of 601 bits) differ");
}
