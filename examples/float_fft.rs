//! A floating-point FFT against proth, on two runs of 65,536 random values of 20 bits.
//!
//! The true entries reach 2^54, and an `f64` has 53 bits, so rounding to the nearest integer cannot save the FFT.

use rand::prelude::*;
use rustfft::FftPlanner;
use rustfft::num_complex::Complex64;

const LEN: usize = 1 << 16;

fn by_floats(a: &[i64], b: &[i64]) -> Vec<i128> {
    let (count, mut planner) = (a.len() + b.len() - 1, FftPlanner::new());
    let len = count.next_power_of_two();
    let [a, b] = [a, b].map(|values| {
        let mut samples: Vec<_> = values.iter().map(|&x| Complex64::from(x as f64)).collect();
        samples.resize(len, Complex64::ZERO);
        planner.plan_fft_forward(len).process(&mut samples);
        samples
    });
    let mut product: Vec<_> = a.iter().zip(&b).map(|(x, y)| x * y).collect();
    planner.plan_fft_inverse(len).process(&mut product);
    product[..count].iter().map(|x| (x.re / len as f64).round() as i128).collect()
}

fn by_definition(a: &[i64], b: &[i64], k: usize) -> i128 {
    (k.saturating_sub(b.len() - 1)..=k.min(a.len() - 1)).map(|i| i128::from(a[i]) * i128::from(b[k - i])).sum()
}

fn main() -> proth::Result<()> {
    let mut rng = StdRng::seed_from_u64(1);
    let [a, b] = [(); 2].map(|()| (0..LEN).map(|_| rng.random_range(0..1 << 20)).collect::<Vec<i64>>());
    let (exact, rounded) = (proth::convolve::exact(&a, &b)?, by_floats(&a, &b));

    let differ: Vec<_> = (0..exact.len()).filter(|&k| exact[k] != rounded[k]).collect();
    println!("rustfft and proth differ in {} of {} entries. The direct sum settles it:", differ.len(), exact.len());
    println!("{:>7} {:>18} {:>18} {:>18}", "entry", "direct sum", "proth", "rustfft");
    for &k in differ.iter().step_by(differ.len().div_ceil(8)) {
        let sum = by_definition(&a, &b, k);
        println!("{k:>7} {sum:>18} {:>18} {:>18}", exact[k], rounded[k]);
        assert_eq!(exact[k], sum);
    }
    Ok(())
}

#[test]
fn the_float_fft_is_right_only_while_entries_are_small() {
    assert_eq!(by_floats(&[1, 2, 3], &[4, 5, 6]), [4, 13, 28, 27, 18]);
    assert_ne!(by_floats(&[(1 << 53) + 1], &[1]), [(1 << 53) + 1]);
    assert_eq!(main(), Ok(()));
}
