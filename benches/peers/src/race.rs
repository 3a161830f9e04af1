//! Timing in turns, and the tables of results.

use std::time::Instant;

/// The sizes on the command line.
pub struct Sizes(pub Vec<usize>);

impl Sizes {
    pub fn or(&self, default: &[usize]) -> Vec<usize> {
        if self.0.is_empty() { default.to_vec() } else { self.0.clone() }
    }
}

/// The median time of one call of each contestant, in seconds.
///
/// They take turns, in batches of at least 2 ms, so that a change in the machine's speed reaches all alike.
pub fn race<const N: usize>(contestants: [&mut dyn FnMut(); N]) -> [f64; N] {
    in_turns(contestants, 0.002, 0.7)
}

/// A [`race`] in batches of 0.2 ms, for the thousands of rows of the ladders.
pub fn sprint<const N: usize>(contestants: [&mut dyn FnMut(); N]) -> [f64; N] {
    in_turns(contestants, 0.0002, 0.1)
}

/// A [`sprint`] in batches of 0.05 ms, for a ladder with several thousand rows.
pub fn dash<const N: usize>(contestants: [&mut dyn FnMut(); N]) -> [f64; N] {
    in_turns(contestants, 0.00005, 0.003)
}

/// Takes at least three turns, and up to fifteen while the budget lasts.
fn in_turns<const N: usize>(mut contestants: [&mut dyn FnMut(); N], batch_seconds: f64, budget: f64) -> [f64; N] {
    let batch = |run: &mut dyn FnMut(), calls: usize| {
        let start = Instant::now();
        (0..calls).for_each(|_| run());
        start.elapsed().as_secs_f64()
    };
    let calls = contestants.each_mut().map(|run| {
        // The first call may build tables.
        let slow = batch(*run, 1) > 0.05;
        (0..).map(|doublings| 1 << doublings).find(|&calls| slow || batch(*run, calls) >= batch_seconds).unwrap()
    });
    let (start, mut times) = (Instant::now(), [const { Vec::new() }; N]);
    while times[0].len() < 3 || (times[0].len() < 15 && start.elapsed().as_secs_f64() < budget) {
        for ((run, &calls), times) in contestants.iter_mut().zip(&calls).zip(&mut times) {
            times.push(batch(*run, calls) / calls as f64);
        }
    }
    times.map(|mut times| {
        times.sort_by(f64::total_cmp);
        times[times.len() / 2]
    })
}

pub fn header(columns: &[&str]) {
    println!("\n| {} |\n|{}", columns.join(" | "), " ---: |".repeat(columns.len()));
}

pub fn row(cells: impl IntoIterator<Item = String>) {
    println!("| {} |", cells.into_iter().collect::<Vec<_>>().join(" | "));
}

/// A row with proth's time, which comes first, and its speed as a multiple of each other contestant's.
pub fn report(label: impl ToString, times: &[f64]) {
    row([label.to_string(), time(times[0])].into_iter().chain(times[1..].iter().map(|&peer| ratio(times[0], peer))));
}

pub fn ratio(ours: f64, theirs: f64) -> String {
    format!("{:.2}×", theirs / ours)
}

pub fn time(seconds: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (scale, unit) = units.into_iter().find(|&(scale, _)| seconds >= scale).unwrap_or((1e-9, "ns"));
    let value = seconds / scale;
    format!("{value:.*} {unit}", usize::from(value < 100.0) + usize::from(value < 10.0))
}
