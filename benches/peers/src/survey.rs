//! Products of integers against every peer, as a table and a plot.

use std::hint::black_box;
use std::process::Command;

use proth::int::{self, Algorithm};

use crate::data::{biguint, limbs};
use crate::race::{Sizes, header, race, report};
use crate::{flint, plot};

const NAMES: [&str; 7] = ["proth", "FLINT", "GMP", "malachite", "dashu", "num-bigint", "Karatsuba"];
const NATIVE_PEERS: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/native/target/release/proth-native-peers");
const PLOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/performance.svg");

/// With the default sizes, it redraws the plot of the docs.
pub fn run(sizes: &Sizes) {
    header(&[&["limbs"], &NAMES[..]].concat());
    let measure = |n| {
        let times = times(n);
        report(n, &times);
        (n, times)
    };
    let default = [4, 10, 32, 100, 300, 1000, 3000, 10_000, 30_000, 100_000, 300_000, 1_000_000];
    let rows: Vec<_> = sizes.or(&default).into_iter().map(measure).collect();
    if sizes.0.is_empty() {
        std::fs::write(PLOT, plot::draw(NAMES, &rows)).unwrap();
    }
}

fn times(n: usize) -> [f64; NAMES.len()] {
    let (a, b) = (limbs(n, 1), limbs(n, 2));
    let (x, y) = (biguint(&a), biguint(&b));
    let [mut by_proth, mut by_flint, mut by_gmp] = [(); 3].map(|()| vec![0; 2 * n]);
    let [mut by_num, mut by_karatsuba] = Default::default();
    let [proth, flint, gmp, num, karatsuba] = race([
        &mut || int::mul_limbs(&mut by_proth, black_box(&a), &b),
        &mut || flint::mul(&mut by_flint, black_box(&a), &b),
        &mut || flint::gmp_mul(&mut by_gmp, black_box(&a), &b),
        &mut || by_num = black_box(&x) * &y,
        &mut || by_karatsuba = int::mul_with(black_box(&x), &y, Algorithm::Karatsuba),
    ]);
    let agree = by_proth == by_gmp && by_flint == by_gmp && by_num == biguint(&by_gmp) && by_karatsuba == by_num;
    assert!(agree, "the products of {n} limbs differ");

    let native = Command::new(NATIVE_PEERS).arg(n.to_string()).output().expect("`benches/peers/run` builds it");
    assert!(native.status.success(), "{}", String::from_utf8_lossy(&native.stderr));
    let scaled: Vec<f64> =
        String::from_utf8_lossy(&native.stdout).split_whitespace().map(|x| gmp * x.parse::<f64>().unwrap()).collect();
    [proth, flint, gmp, scaled[0], scaled[1], num, karatsuba]
}
