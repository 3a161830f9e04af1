//! The command line's expressions. A fault is short and lies within the text, the early bound on a size is a true one,
//! and the ways to evaluate one expression agree: exactly, under a modulus, and as a series.

use proth::BigInt;
use proth::num_integer::Integer;

use crate::expression::{Dialect, Expression, Scope};
use crate::memory::Memory;
use crate::reader::{MEMORY, values};

const TERMS: usize = 5;

pub fn check(choice: u8, text: &str) {
    let modulus =
        [BigInt::from(998_244_353), 7.into(), 12.into(), (BigInt::from(1) << 127) - 1][usize::from(choice % 4)].clone();
    let reduce = |terms: &[BigInt]| first_terms(terms.iter().map(|term| term.mod_floor(&modulus)).collect());
    let (exact, series) = (evaluate(text, None, None), evaluate(text, None, Some(TERMS)));
    let (modular, modular_series) = (evaluate(text, Some(&modulus), None), evaluate(text, Some(&modulus), Some(TERMS)));
    for (whole, cut) in [(&exact, &series), (&modular, &modular_series)] {
        if let (Some(whole), Some(cut)) = (whole, cut) {
            assert_eq!(first_terms(whole.clone()), *cut);
        }
    }
    // Roots, gcds and rounded quotients do not commute with reduction.
    if let (Some(exact), Some(modular)) = (exact, modular)
        && !["sqrt", "gcd", "//", "%"].iter().any(|operation| text.contains(operation))
    {
        assert_eq!(reduce(&exact), first_terms(modular));
    }
}

fn evaluate(text: &str, modulus: Option<&BigInt>, terms: Option<usize>) -> Option<Vec<BigInt>> {
    let memory = Memory::new(Some(MEMORY));
    let value =
        Expression::parse(text, Scope { modulus, ..Scope::new(Dialect::Operand, &memory) }).and_then(|expression| {
            let value = values(&expression.polynomial(terms)?);
            assert!(expression.least_bits <= value[0].bits());
            Ok(value)
        });
    let check_fault = |fault: &crate::expression::Fault| {
        assert!(fault.message.len() < 1000 && !fault.message.contains(char::is_control), "{fault:?}");
        let (inner, outer) = (fault.place.unwrap_or(text).as_bytes().as_ptr_range(), text.as_bytes().as_ptr_range());
        assert!(outer.start <= inner.start && inner.end <= outer.end);
    };
    value.inspect_err(check_fault).ok()
}

fn first_terms(mut terms: Vec<BigInt>) -> Vec<BigInt> {
    terms.resize(TERMS, BigInt::ZERO);
    terms
}
