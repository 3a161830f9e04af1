//! Polynomials over the integers against their definitions, and their text.

use proth::num_integer::Integer;
use proth::poly::{IntPoly, IntRoots, IntSamples};
use proth::{BigInt, Error};
use rand::prelude::*;

fn numbers(len: usize, bytes: usize, seed: u64) -> Vec<BigInt> {
    let mut rng = StdRng::seed_from_u64(seed);
    (0..len).map(|_| BigInt::from_signed_bytes_le(&Vec::from_iter((0..bytes).map(|_| rng.random())))).collect()
}

fn big(values: &[i64]) -> Vec<BigInt> {
    values.iter().map(|&x| x.into()).collect()
}

fn poly(coeffs: &[i64]) -> IntPoly {
    coeffs.iter().copied().collect()
}

fn value(f: &IntPoly, x: &BigInt) -> BigInt {
    f.coeffs().iter().rfold(BigInt::ZERO, |value, coeff| value * x + coeff)
}

fn product(f: &IntPoly, g: &IntPoly) -> IntPoly {
    let mut out = vec![BigInt::ZERO; f.coeffs().len() + g.coeffs().len()];
    for (i, a) in f.coeffs().iter().enumerate() {
        out[i..].iter_mut().zip(g.coeffs()).for_each(|(out, b)| *out += a * b);
    }
    IntPoly::new(out)
}

#[test]
fn arithmetic_matches_the_definitions() {
    for (len, bytes) in [(0, 1), (1, 30), (16, 1), (17, 8), (150, 20)] {
        let (f, g) = (IntPoly::new(numbers(len, bytes, 1)), IntPoly::new(numbers(40, 9, 2)));
        let points = [big(&[0, -1, 10]), numbers(2, 40, 3)].concat();
        assert_eq!(f.eval_many(&points), Vec::from_iter(points.iter().map(|x| value(&f, x))));
        assert_eq!(value(&(&f + &g), &points[3]), value(&f, &points[3]) + value(&g, &points[3]));
        assert_eq!(f.clone() - &g + g.clone(), f);
        assert_eq!(-&f + &f, IntPoly::default());
        assert_eq!(&f * &g, product(&f, &g));
        assert_eq!(f.pow(3), Ok(product(&product(&f, &f), &f)));
        assert_eq!((&f * &g).derivative(), f.derivative() * &g + &f * g.derivative());
        for m in [1, 97, u64::MAX] {
            assert_eq!(BigInt::from(f.reduce(m).unwrap().eval(10)), value(&f, &10.into()).mod_floor(&m.into()));
        }
        assert_eq!(f.to_string().parse(), Ok(f));
    }
    let mut f = poly(&[1, 2, 3]);
    f *= poly(&[0, 1]);
    f += &poly(&[7]);
    f -= poly(&[0, 0, 0, 3]);
    assert_eq!((f.degree(), f.derivative()), (Some(2), poly(&[1, 4])));
}

#[test]
fn huge_powers_are_refused_at_once() {
    assert_eq!(poly(&[]).pow(0), Ok(poly(&[1])));
    assert_eq!(poly(&[-1]).pow(u64::MAX), Ok(poly(&[-1])));
    for (f, exponent) in [(poly(&[0, 1]), u64::MAX), (poly(&[3]), u64::MAX), (poly(&[1, 1]), 100_000_000)] {
        assert!(matches!(f.pow(exponent), Err(Error::TooLarge { .. } | Error::OutOfMemory { .. })));
    }
}

#[test]
fn text_is_printed_and_read() {
    let printed: [(&[i64], _); 5] = [
        (&[], "0"),
        (&[-1], "-1"),
        (&[1, 2, 3], "3x^2 + 2x + 1"),
        (&[-1, 1, 0, -1], "-x^3 + x - 1"),
        (&[0, -11, 1], "x^2 - 11x"),
    ];
    for (coeffs, text) in printed {
        assert_eq!((poly(coeffs).to_string(), text.parse()), (text.to_owned(), Ok(poly(coeffs))));
    }
    assert_eq!(format!("[{:>7}]", poly(&[1, 1])), "[  x + 1]");
    for text in ["3*x**2+2*x+1", " +1 + 2 X\n+ 003 * x ^ 2 ", "4x^2 − x^2 + 3x^1 + -x + x^0 + 0x^9"] {
        assert_eq!(text.parse(), Ok(poly(&[1, 2, 3])), "{text}");
    }
}

#[test]
fn bad_text_is_placed() {
    let cases =
        [("", 0), ("x +", 3), ("3 4", 2), ("3.5x", 1), ("x^-1", 2), ("2*3", 2), ("2**3", 2), ("x2", 1), ("−é", 3)];
    for (text, expected) in cases {
        let result = text.parse::<IntPoly>();
        assert!(matches!(result, Err(Error::InvalidPolynomial { position, .. }) if position == expected), "{text}");
    }
    let message = |text: &str| text.parse::<IntPoly>().unwrap_err().to_string();
    assert_eq!(message("x^"), "expected an exponent at position 2 of a polynomial, but found the end");
    assert_eq!(message("3y"), "expected + or - at position 1 of a polynomial, but found 'y'");
    assert_eq!(message("x^999999999999"), "too large: 999999999999 as an exponent, where the limit is 67108864");
    assert!(message(&format!("x^{}", "9".repeat(60))).starts_with("too large"));
}

#[test]
fn interpolation_is_in_lowest_terms() {
    assert_eq!(IntPoly::interpolate(&big(&[0, -1, 1]), &big(&[1, 1, 2])), Ok((poly(&[2, 1, 1]), 2.into())));
    for len in [0, 1, 2, 5, 16, 21] {
        let evenly = Vec::from_iter((0..len).map(|i| BigInt::from(6 * i) - 20));
        for points in [evenly, numbers(len, 3, 1)] {
            let values: Vec<_> = numbers(len, 10, 2).into_iter().map(|y| y * 12).collect();
            let (f, denominator) = IntPoly::interpolate(&points, &values).unwrap();
            assert!(f.coeffs().len() <= len && denominator > BigInt::ZERO);
            assert!(points.iter().zip(&values).all(|(x, y)| value(&f, x) == y * &denominator));
            assert_eq!(f.coeffs().iter().fold(denominator, |gcd, coeff| gcd.gcd(coeff)), 1.into());

            for f in [IntPoly::new(values), IntPoly::default()] {
                assert_eq!(IntPoly::interpolate(&points, &f.eval_many(&points)), Ok((f, 1.into())));
            }
        }
    }
    let repeated = Error::RepeatedPoint { point: (-4).into(), first: 0, second: 2 };
    assert_eq!(IntPoly::interpolate(&big(&[-4, 1, -4]), &big(&[1, 2, 1])), Err(repeated));
    assert_eq!(IntPoly::interpolate(&[], &big(&[1])), Err(Error::UnpairedSamples { points: 0, values: 1 }));
}

#[test]
fn roots_expand_to_their_product() {
    for len in [0, 1, 2, 7, 70] {
        let (roots, x) = (numbers(len, 9, 1), BigInt::from(-77));
        let expected = roots.iter().fold(poly(&[-6]), |f, root| product(&f, &IntPoly::new(vec![-root, 1.into()])));
        let (low, high) = roots.split_at(len / 2);
        let f = IntRoots::new(2.into(), high.to_vec()) * IntRoots::new((-3).into(), low.to_vec());
        assert_eq!(f, IntRoots::new((-6).into(), roots));
        assert_eq!((f.eval(&x), f.expand()), (value(&expected, &x), Ok(expected)));
    }
    assert_eq!(IntRoots::new(0.into(), big(&[1])).expand(), Ok(poly(&[])));
}

#[test]
fn samples_follow_their_polynomials() {
    let (f, g, points) = (IntPoly::new(numbers(5, 9, 1)), IntPoly::new(numbers(6, 2, 2)), numbers(10, 2, 3));
    let (a, b) = (f.sample(&points).unwrap(), IntSamples::new(&points, &g.eval_many(&points)).unwrap());
    for (samples, expected) in [(a.try_add(&b), &f + &g), (a.try_sub(&b), &f - &g), (a.try_mul(&b), &f * &g)] {
        let samples = samples.unwrap();
        assert_eq!(samples.eval(&5.into()), Ok((value(&expected, &5.into()), 1.into())));
        assert_eq!(samples.interpolate(), Ok((expected, 1.into())));
    }
    assert_eq!(b.try_mul(&b), Err(Error::TooFewSamples { degree: 10, samples: 10 }));
    assert_eq!(a.try_add(&f.sample(&points[..7]).unwrap()), Err(Error::DifferentPoints { index: 7 }));

    let quarter = IntSamples::new(&big(&[0, 4]), &big(&[0, -1])).unwrap();
    assert_eq!(quarter.eval(&6.into()), Ok(((-3).into(), 2.into())));
}
