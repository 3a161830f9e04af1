//! Evaluation, interpolation, division and series against FLINT, with sizes in coefficients.
//!
//! FLINT overwrites a result that it has already allocated, and proth returns a new one.

use std::collections::HashSet;
use std::hint::black_box;

use flint3_sys as sys;
use proth::poly::ModPoly;

use crate::data::residues;
use crate::flint::nmod;
use crate::race::{Sizes, header, race, ratio, row, time};

const LENGTHS: [usize; 4] = [10_000, (1 << 15) + 1, 100_000, 500_000];
const FRIENDLY: u64 = 998_244_353;
const MERSENNE: u64 = (1 << 61) - 1;

pub fn friendly_prime(sizes: &Sizes) {
    table(sizes, FRIENDLY);
}

pub fn mersenne_prime(sizes: &Sizes) {
    table(sizes, MERSENNE);
}

fn table(sizes: &Sizes, p: u64) {
    header(&[&format!("length, mod {p}"), "`eval_many`", "`interpolate`", "`div_rem`, 2n by n", "`exp_series`"]);
    for n in sizes.or(&LENGTHS) {
        row([n.to_string(), eval_many(n, p), interpolate(n, p), div_rem(n, p), exp_series(n, p)]);
    }
}

pub fn gcd(sizes: &Sizes) {
    header(&["length", "998244353", "2^61 − 1"]);
    for n in sizes.or(&[100, 1000, 10_000]) {
        row([n.to_string(), gcd_of_multiples(n, FRIENDLY), gcd_of_multiples(n, MERSENNE)]);
    }
}

/// proth's answer, and a cell with its speed as a multiple of FLINT's and its time.
fn against<T>(ours: impl Fn() -> T, mut theirs: impl FnMut()) -> (T, String) {
    let mut answer = None;
    let [our_time, their_time] = race([&mut || answer = Some(black_box(ours())), &mut theirs]);
    (answer.unwrap(), format!("{} ({})", ratio(our_time, their_time), time(our_time)))
}

fn poly(coeffs: Vec<u64>, p: u64) -> ModPoly {
    ModPoly::new(coeffs, p).unwrap()
}

/// It has exactly `len` coefficients.
fn random_poly(len: usize, p: u64, seed: u64) -> ModPoly {
    poly(residues(len, p - 1, seed).into_iter().map(|x| x + 1).collect(), p)
}

fn distinct_points(n: usize, p: u64) -> Vec<u64> {
    let mut seen = HashSet::new();
    residues(2 * n, p, 2).into_iter().filter(|&x| seen.insert(x)).take(n).collect()
}

fn eval_many(n: usize, p: u64) -> String {
    let (f, points, mut theirs) = (random_poly(n, p, 1), distinct_points(n, p), vec![0; n]);
    let (out, coeffs, len) = (theirs.as_mut_ptr(), f.coeffs().as_ptr(), n as i64);
    // SAFETY: each buffer has n words.
    let flint = || unsafe { sys::_nmod_poly_evaluate_nmod_vec_fast(out, coeffs, len, points.as_ptr(), len, nmod(p)) };
    let (ours, cell) = against(|| f.eval_many(&points), flint);
    assert!(ours == theirs, "the values at {n} points mod {p} differ");
    cell
}

fn interpolate(n: usize, p: u64) -> String {
    let (points, values, mut theirs) = (distinct_points(n, p), residues(n, p, 1), vec![0; n]);
    let (out, xs, ys) = (theirs.as_mut_ptr(), points.as_ptr(), values.as_ptr());
    // SAFETY: each buffer has n words, and the points are distinct.
    let flint = || unsafe { sys::_nmod_poly_interpolate_nmod_vec_fast(out, xs, ys, n as i64, nmod(p)) };
    let (ours, cell) = against(|| ModPoly::interpolate(&points, &values, p).unwrap(), flint);
    assert!(ours == poly(theirs, p), "the polynomials through {n} points mod {p} differ");
    cell
}

fn div_rem(n: usize, p: u64) -> String {
    let (a, b) = (random_poly(2 * n, p, 1), random_poly(n, p, 2));
    let (mut quotient, mut remainder) = (vec![0; n + 1], vec![0; n]);
    let (q, r, x, y) = (quotient.as_mut_ptr(), remainder.as_mut_ptr(), a.coeffs().as_ptr(), b.coeffs().as_ptr());
    // SAFETY: the lengths are as FLINT needs them, and the leading coefficient is not 0.
    let flint = || unsafe { sys::_nmod_poly_divrem(q, r, x, 2 * n as i64, y, n as i64, nmod(p)) };
    let (ours, cell) = against(|| a.div_rem(&b).unwrap(), flint);
    remainder.pop();
    assert!(ours == (poly(quotient, p), poly(remainder, p)), "the divisions by {n} coefficients mod {p} differ");
    cell
}

fn exp_series(n: usize, p: u64) -> String {
    let (mut terms, mut theirs) = (residues(n, p, 1), vec![0; n]);
    terms[0] = 0;
    let (f, out) = (poly(terms.clone(), p), theirs.as_mut_ptr());
    // SAFETY: each buffer has n words, and the constant term is 0.
    let flint = || unsafe { sys::_nmod_poly_exp_series(out, terms.as_ptr(), n as i64, n as i64, nmod(p)) };
    let (ours, cell) = against(|| f.exp_series(n).unwrap(), flint);
    assert!(ours == poly(theirs, p), "the exponentials to {n} terms mod {p} differ");
    cell
}

fn gcd_of_multiples(n: usize, p: u64) -> String {
    let common = random_poly(n / 10 + 1, p, 3);
    let [a, b] = [1, 2].map(|seed| random_poly(n - n / 10, p, seed) * &common);
    let (mut theirs, mut len) = (vec![0; n], 0);
    let (out, x, y) = (theirs.as_mut_ptr(), a.coeffs().as_ptr(), b.coeffs().as_ptr());
    // SAFETY: each buffer has n words, and the leading coefficients are not 0.
    let flint = || len = unsafe { sys::_nmod_poly_gcd(out, x, n as i64, y, n as i64, nmod(p)) } as usize;
    let (ours, cell) = against(|| a.gcd(&b).unwrap(), flint);
    // FLINT's is not monic.
    let leading = poly(vec![theirs[len - 1]], p);
    assert!(ours * leading == poly(theirs[..len].to_vec(), p), "the gcds of length {n} mod {p} differ");
    cell
}
