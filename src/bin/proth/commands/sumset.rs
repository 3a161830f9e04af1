//! `proth sumset`.

use proth::num_integer::gcd;
use proth::{BigInt, Report, sums};

use super::Job;
use crate::args::Sumset;
use crate::failure::{Failure, Result, quote};
use crate::memory;
use crate::output::Format;
use crate::sequence::{Sequence, Value};

pub fn run(args: Sumset, job: &Job) -> Result<()> {
    if args.io.style.format == Format::Poly {
        return Err(Failure::Usage("a set is not a polynomial: choose another --format".to_owned()));
    }
    let [a, b] = job.read_pair(args.operands.a, args.operands.b, &args.io)?;
    let (a, b) = (members(a)?, members(b)?);
    let (console, printer) = (&job.context.console, job.printer(args.io.style));
    job.context.memory.require(bytes(&a, &b)?, "the sumset")?;
    if args.counts {
        printer.counts(&console.compute("adding", || sums::sumset_counts(&a, &b))?)
    } else {
        printer.sequence(&Sequence::Wide(console.compute("adding", || sums::sumset(&a, &b))?))
    }
}

/// The members in ascending order.
fn members(values: Sequence) -> Result<Vec<i64>> {
    let mut set = words(values)?;
    set.sort_unstable();
    Ok(set)
}

fn words(set: Sequence) -> Result<Vec<i64>> {
    if let Sequence::Words(words) = set {
        return Ok(words);
    }
    let word = |index: usize| {
        let member = BigInt::from(set.get(index));
        i64::try_from(&member).map_err(|_| {
            let shown = match Value::from(member) {
                Value::Small(member) => quote(&member.to_string()),
                Value::Big(member) => format!("of {} bits", member.bits()),
            };
            Failure::Data(format!(
                "member {}, {shown}, is too large: the limit for sumset is -2^63 to 2^63 - 1",
                index + 1
            ))
        })
    };
    (0..set.len()).map(word).collect()
}

/// The memory of a sumset, from a bound on the number of sums. Both sets are sorted.
fn bytes(a: &[i64], b: &[i64]) -> Result<u64> {
    /// The library tallies sums with their counts, in a list that doubles.
    const TALLY_BYTES: u64 = 3 * size_of::<(i128, u64)>() as u64;
    let gaps = |set: &[i64]| {
        set.windows(2)
            .map(|pair| pair[1].abs_diff(pair[0]))
            .fold(0, |all, gap| if all == 1 { 1 } else { gcd(all, gap) })
    };
    let stride = gcd(gaps(a), gaps(b)).max(1);
    // How many runs a set has if gaps longer than `cut` strides part them, and the strides that they cover.
    let runs = |set: &[i64], cut: u64| {
        let runs = set.chunk_by(|x, y| y.abs_diff(*x) <= cut.saturating_mul(stride));
        let width = |run: &[i64]| u128::from(run[run.len() - 1].abs_diff(run[0]) / stride) + 1;
        runs.fold((0u128, 0), |(count, total), run| (count + 1, total + width(run)))
    };
    // The sums of two runs lie in a range as wide as both together.
    let bound = |cut: u64| {
        let ((a_runs, a_width), (b_runs, b_width)) = (runs(a, cut), runs(b, cut));
        (a_runs * b_width + b_runs * a_width - a_runs * b_runs, a_width / a_runs, b_width / b_runs)
    };
    let (sums, a_width, b_width) = (0..64).step_by(3).map(|log| bound(1 << log)).min().unwrap_or_default();
    let size = |count: u128| usize::try_from(count).unwrap_or(usize::MAX);
    let working = Report::for_convolution(size(a_width), 32, size(b_width), 32)?.bytes();
    let entries = size(sums).min(a.len().saturating_mul(b.len())).saturating_add(a.len() + b.len());
    Ok(memory::total([working, (entries as u64).saturating_mul(TALLY_BYTES)]))
}
