//! `proth eval` and `proth interpolate`: from coefficients to samples, and back.

use proth::poly::{IntPoly, ModPoly};
use proth::{BigInt, Report, int};

use super::{Job, pair};
use crate::args::{Eval, Interpolate};
use crate::context::Context;
use crate::failure::{Failure, Result, count};
use crate::input;
use crate::memory::{self, bytes_of};
use crate::sequence::{self, Sequence};

const EVALUATION: &str = "the evaluation";
const INTERPOLATION: &str = "the interpolation";

pub fn eval(args: Eval, job: &Job) -> Result<()> {
    let (context, printer, operands) = (&job.context, job.printer(args.io.style), pair(args.polynomial, args.points));
    let ([coefficients, points], denominator) =
        input::fractions_and_sequence(&operands, &args.io.input, args.io.flatten, context)?;
    let values = match &args.modulus.value {
        None => eval_exactly(coefficients, points, context)?,
        Some(modulus) => match u64::try_from(modulus) {
            Ok(modulus) => eval_mod_word(coefficients, points, modulus, context)?,
            Err(_) => eval_mod_big(coefficients, points, modulus, context)?,
        },
    };
    if denominator == BigInt::from(1) {
        return printer.sequence(&values);
    }
    let numerators = values.into_big(&context.memory)?;
    match divide(&numerators, &denominator, args.modulus.value.as_ref(), context)? {
        Some(quotients) => printer.sequence(&quotients),
        None => printer.fractions(&numerators, &denominator),
    }
}

/// The quotients, unless one is no integer.
fn divide(
    numerators: &[BigInt],
    denominator: &BigInt,
    modulus: Option<&BigInt>,
    context: &Context,
) -> Result<Option<Sequence>> {
    let memory = &context.memory;
    let bits = |value: &BigInt| value.bits() + modulus.map_or(0, BigInt::bits);
    let largest = numerators.iter().chain([denominator]).map(bits).max().unwrap_or(0);
    let results = memory::big_integers(numerators.len(), numerators.iter().map(bits).sum());
    memory.require(memory::total([results, memory::conversion(largest)?]), EVALUATION)?;

    let Some(modulus) = modulus else {
        let quotient =
            |value| int::div_rem(value, denominator).map(|(whole, rest)| (rest == BigInt::ZERO).then_some(whole));
        return Ok(numerators.iter().map(quotient).collect::<proth::Result<Option<_>>>()?.map(Sequence::Big));
    };
    let no_inverse =
        || Failure::Data("the denominator shares a factor with the modulus, so it has no inverse".to_owned());
    let inverse = denominator.modinv(modulus).ok_or_else(no_inverse)?;
    let products = numerators.iter().map(|value| int::try_mul(value, &inverse));
    let mut quotients = Sequence::Big(products.collect::<proth::Result<_>>()?);
    quotients.reduce(modulus, memory)?;
    Ok(Some(quotients))
}

fn eval_exactly(
    coefficients: Sequence,
    points: Sequence,
    Context { memory, console, .. }: &Context,
) -> Result<Sequence> {
    let (degree, base) = (coefficients.len() as u64 - 1, coefficients.bits() + 64);
    let (polynomial, points) = (IntPoly::new(coefficients.into_big(memory)?), points.into_big(memory)?);
    let growth = |point: &BigInt| if point.bits() > 1 { point.bits() } else { 0 };
    let sizes = || points.iter().map(|point| growth(point).saturating_mul(degree).saturating_add(base));
    let results = memory::big_integers(points.len(), sizes().fold(0, u64::saturating_add));
    // In two steps, so that an absurd size is refused before the library is asked to plan for it.
    memory.require(results, EVALUATION)?;
    memory.require(memory::total([results, memory::conversion(sizes().max().unwrap_or(0))?]), EVALUATION)?;
    console.compute("evaluating", || Ok(Sequence::Big(polynomial.eval_many(&points))))
}

fn eval_mod_word(coefficients: Sequence, points: Sequence, modulus: u64, context: &Context) -> Result<Sequence> {
    let Context { memory, console, .. } = context;
    let (coefficients, points) = (coefficients.into_residues(modulus, memory)?, points.into_residues(modulus, memory)?);
    memory.require(tree_bytes(coefficients.len(), points.len(), modulus)?, EVALUATION)?;
    let values = console.compute("evaluating", || ModPoly::new(coefficients, modulus)?.try_eval_many(&points))?;
    Sequence::from_residues(values, memory)
}

/// `ModPoly` stops at one word, so a larger modulus gets Horner's rule.
fn eval_mod_big(coefficients: Sequence, points: Sequence, modulus: &BigInt, context: &Context) -> Result<Sequence> {
    let Context { memory, console, .. } = context;
    let (mut coefficients, mut points) = (coefficients.into_big(memory)?, points.into_big(memory)?);
    sequence::shrink(&mut coefficients, modulus, memory)?;
    sequence::shrink(&mut points, modulus, memory)?;
    let results = memory::big_integers(points.len(), modulus.bits().saturating_mul(2 * points.len() as u64));
    memory.require(memory::total([results, memory::conversion(2 * modulus.bits())?]), EVALUATION)?;
    let horner = |point| {
        let step = |sum, coefficient| Ok(int::div_rem(&(int::try_mul(&sum, point)? + coefficient), modulus)?.1);
        coefficients.iter().rev().try_fold(BigInt::ZERO, step)
    };
    let mut values = Sequence::Big(console.compute("evaluating", || points.iter().map(horner).collect::<Result<_>>())?);
    values.reduce(modulus, memory)?;
    Ok(values)
}

pub fn interpolate(args: Interpolate, job: &Job) -> Result<()> {
    let [points, values] = job.read_pair(args.points, args.values, &args.io)?;
    let (Context { memory, console, .. }, printer, len) = (&job.context, job.printer(args.io.style), points.len());
    if values.len() != len {
        let (points, values) = (count(len, "point"), count(values.len(), "value"));
        return Err(Failure::Data(format!("{points} and {values}: each point needs one value")));
    }

    if let Some(modulus) = args.modulus {
        let (points, values) = (points.into_residues(modulus, memory)?, values.into_residues(modulus, memory)?);
        memory.require(tree_bytes(len, len, modulus)?, INTERPOLATION)?;
        let polynomial = console.compute("interpolating", || ModPoly::interpolate(&points, &values, modulus))?;
        let coefficients = if polynomial.coeffs().is_empty() { &[0] } else { polynomial.coeffs() };
        return printer.sequence(&Sequence::from_residues(coefficients.to_vec(), memory)?);
    }

    // Each coefficient is as long as a product of `len` points and the common denominator. Several sets are held.
    const SETS: u64 = 12;
    let require = |denominator_bits: u64| {
        let bits = memory::total([(len as u64).saturating_mul(points.bits() + 1), values.bits(), denominator_bits]);
        let bytes = memory::big_integers(len, bits.saturating_mul(len as u64)).saturating_mul(SETS);
        memory.require(bytes, "interpolation over the integers (--mod needs far less)")
    };
    // The first request covers the list of differences that the second needs.
    require(0)?;
    require(denominator_bits(&points))?;
    let (points, values) = (points.into_big(memory)?, values.into_big(memory)?);
    let (numerator, denominator) = console.compute("interpolating", || IntPoly::interpolate(&points, &values))?;
    let zero = [BigInt::ZERO];
    printer.fractions(if numerator.coeffs().is_empty() { &zero } else { numerator.coeffs() }, &denominator)
}

/// A bound on the common denominator of an interpolation. It divides the product of the differences of the points,
/// in which no difference need count more than twice. Evenly spaced points keep it far shorter than scattered ones.
fn denominator_bits(points: &Sequence) -> u64 {
    let Sequence::Words(words) = points else {
        return ((points.len() as u64).saturating_pow(2) / 2).saturating_mul(points.bits() + 1);
    };
    let mut differences = Vec::with_capacity(words.len() * words.len() / 2);
    for (index, point) in words.iter().enumerate() {
        differences.extend(words[..index].iter().map(|other| point.abs_diff(*other)));
    }
    differences.sort_unstable();
    let bits = |equal: &[u64]| equal.len().min(2) as u64 * u64::from(u64::BITS - equal[0].leading_zeros());
    differences.chunk_by(|a, b| a == b).map(bits).sum()
}

/// The memory of a product tree over `points` points, which keeps a transform at each level, and of the division of
/// a polynomial by its root.
fn tree_bytes(coefficients: usize, points: usize, modulus: u64) -> Result<u64> {
    const WORDS_PER_LEVEL: u64 = 4;
    const COPIES: u64 = 8;
    let (len, bits) = (coefficients.max(points), u64::from(modulus.ilog2() + 1));
    let tree = bytes_of::<u64>(points).saturating_mul(WORDS_PER_LEVEL * u64::from(points.ilog2() + 1));
    let product = Report::for_convolution(len, bits, len, bits)?.bytes();
    Ok(memory::total([tree, product, bytes_of::<u64>(len).saturating_mul(COPIES)]))
}
