//! Fixed limits, far above real use. They turn a slip of the finger into a refusal before any work is done.

/// The largest power of ten in a number such as `1e30`.
pub const EXPONENT: u64 = 100_000_000;
/// The largest degree in a written polynomial, and the largest `--len`.
pub const DEGREE: u64 = 1_000_000_000;
/// The deepest nesting of brackets and powers in an expression.
pub const EXPRESSION_DEPTH: usize = 100;
/// How many terms past `--terms` a series is followed, to make up for those that divisions and roots lose.
pub const LOST_TERMS: usize = 100_000;
/// The deepest nesting of brackets in a list.
pub const NESTING: usize = 32;
/// The most bits in an integer given to an option.
pub const OPTION_BITS: u64 = 1 << 24;
/// The largest `--threads`.
pub const THREADS: u64 = 1024;
/// The largest `--count` of primes.
pub const PRIMES: u64 = 1_000_000;
/// The longest operands of `compare`, in digits.
pub const COMPARE_DIGITS: u64 = 10_000_000_000;
