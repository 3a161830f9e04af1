//! `proth mul`.

use std::collections::VecDeque;

use proth::{BigInt, Report, int};

use super::Job;
use crate::args::Mul;
use crate::failure::Result;
use crate::{input, memory};

pub fn run(args: Mul, job: &Job) -> Result<()> {
    let factors = input::integers(&args.operands, &args.input, args.join, &job.context)?;
    let printer = job.printer(args.style);

    // The last product is the largest. With more than two factors it is at worst balanced.
    let bits: u64 = factors.iter().map(BigInt::bits).sum();
    let first = if factors.len() == 2 { factors[0].bits() } else { bits / 2 };
    let results = bits / 8 * 2;
    job.context
        .memory
        .require(memory::total([Report::for_mul(first, bits - first)?.bytes(), results]), "the product")?;
    printer.require_room(bits)?;

    let product = job.context.console.compute("multiplying", || match args.algorithm {
        Some(algorithm) => product_with(factors, algorithm.into()),
        None => int::try_product(&factors),
    })?;
    printer.integer(&product)
}

/// Multiplies in rounds of pairs, so that the factors of each product are of like size.
fn product_with(factors: Vec<BigInt>, algorithm: int::Algorithm) -> proth::Result<BigInt> {
    let mut queue = VecDeque::from(factors);
    loop {
        match (queue.pop_front(), queue.pop_front()) {
            (Some(a), Some(b)) => queue.push_back(int::try_mul_with(&a, &b, algorithm)?),
            (last, _) => return Ok(last.unwrap_or_else(|| 1.into())),
        }
    }
}
