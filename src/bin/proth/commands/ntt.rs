//! `proth ntt`.

use proth::ntt::Plan;

use super::Job;
use crate::args::Ntt;
use crate::failure::{Failure, Result};
use crate::input;
use crate::memory::bytes_of;
use crate::sequence::Sequence;

/// A plan's tables and scratch, with the values themselves, in words for each value.
const WORDS_PER_VALUE: u64 = 4;

pub fn run(args: Ntt, job: &Job) -> Result<()> {
    if let Some(len) = args.len.filter(|len| !len.is_power_of_two()) {
        return Err(Failure::Usage(format!("--len must be a power of two, such as {}", len.next_power_of_two())));
    }
    let (console, memory) = (&job.context.console, &job.context.memory);
    let [values] = input::sequences(std::slice::from_ref(&args.values), &args.io.input, args.io.flatten, &job.context)?;
    let (found, len) = (values.len(), args.len.unwrap_or(values.len()));
    if found > len || !len.is_power_of_two() {
        let cause = if found > len { format!("more than --len {len}") } else { "not a power of two".to_owned() };
        let (name, fit) = (args.values.name(), found.next_power_of_two());
        return Err(Failure::Data(format!(
            "{name} has {found} values, {cause}; --len {fit} makes room and pads with zeros"
        )));
    }

    let mut values = values.into_residues(args.prime, memory)?;
    memory.require(bytes_of::<u64>(len).saturating_mul(WORDS_PER_VALUE), "the transform")?;
    console.detail(format_args!("prime: {}\ntransform length: {len}", args.prime));
    let plan = console.stage("planning", || match (args.negacyclic, args.root) {
        (false, None) => Plan::cyclic(args.prime, len),
        (true, None) => Plan::negacyclic(args.prime, len),
        (false, Some(root)) => Plan::cyclic_with_root(args.prime, len, root),
        (true, Some(root)) => Plan::negacyclic_with_root(args.prime, len, root),
    })?;
    values.resize(len, 0);
    console.stage("transforming", || -> Result<()> {
        match (args.inverse, args.bit_reversed) {
            (false, false) => plan.forward(&mut values),
            (false, true) => plan.forward_bitrev(&mut values),
            (true, false) => plan.inverse(&mut values),
            (true, true) => plan.inverse_bitrev(&mut values),
        }
        Ok(())
    })?;
    drop(plan);
    job.printer(args.io.style).sequence(&Sequence::from_residues(values, memory)?)
}
