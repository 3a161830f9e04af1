//! Removes a 9 kHz whine from a 440 Hz tone, with a fixed-point low-pass filter that takes the signal in blocks.

use std::f64::consts::{PI, TAU};

use proth::convolve::{Fir, Prepared};

const RATE: f64 = 48_000.0;
const TAPS: usize = 1001;
/// The taps are scaled by 2^30, and so is the output.
const FRACTION_BITS: u32 = 30;

/// A sinc under a Hann window.
fn low_pass(cutoff: f64) -> Vec<i64> {
    let tap = |i: usize| {
        let t = i as f64 - (TAPS / 2) as f64;
        let sinc = if t == 0.0 { 2.0 * cutoff / RATE } else { (TAU * cutoff / RATE * t).sin() / (PI * t) };
        sinc * (PI * i as f64 / (TAPS - 1) as f64).sin().powi(2)
    };
    (0..TAPS).map(|i| (tap(i) * f64::from(1 << FRACTION_BITS)).round() as i64).collect()
}

/// One second of 16-bit samples.
fn tone(frequency: f64) -> Vec<i64> {
    (0..RATE as u32).map(|i| (10_000.0 * (TAU * frequency / RATE * f64::from(i)).sin()).round() as i64).collect()
}

/// The largest distance from the pure tone, before and after the filter.
fn distances() -> proth::Result<(i64, i64)> {
    let pure = tone(440.0);
    let noisy: Vec<_> = pure.iter().zip(tone(9000.0)).map(|(tone, whine)| tone + whine).collect();

    let mut filter = Fir::new(Prepared::exact(&low_pass(3000.0))?);
    let mut output = Vec::new();
    for block in noisy.chunks(4096) {
        output.extend(filter.push(block)?);
    }
    output.extend(filter.finish()?);

    // The filter delays the signal by half its length, and needs as long to settle.
    let cleaned: Vec<_> = output[TAPS / 2..].iter().map(|sum| (sum >> FRACTION_BITS) as i64).collect();
    let distance = |signal: &[i64]| (TAPS..pure.len() - TAPS).map(|i| (signal[i] - pure[i]).abs()).fold(0, i64::max);
    Ok((distance(&noisy), distance(&cleaned)))
}

fn main() -> proth::Result<()> {
    let (before, after) = distances()?;
    println!("largest distance from the pure tone: {before} before the filter, {after} after");
    Ok(())
}

#[test]
fn the_whine_is_gone() {
    assert!(matches!(distances(), Ok((10_000, 0..=2))));
}
