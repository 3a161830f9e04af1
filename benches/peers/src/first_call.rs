//! One huge product as the first call of a fresh process: its time, and its working memory.

use std::process::Command;
use std::time::Instant;

use crate::data::limbs;
use crate::flint;
use crate::race::{Sizes, header, row, time};

/// Set in a child process to the library that it is to measure.
const LIBRARY: &str = "PROTH_PEERS_LIBRARY";
const LIBRARIES: [(&str, fn(&mut [u64], &[u64], &[u64])); 3] =
    [("proth", proth::int::mul_limbs), ("FLINT", flint::mul), ("GMP", flint::gmp_mul)];

/// The peers would need more memory than a machine of 24 GiB has.
const PEERS_UP_TO: usize = 30_000_000;

pub fn run(sizes: &Sizes) {
    if let Ok(name) = std::env::var(LIBRARY) {
        return measure(&name, sizes.0[0]);
    }
    header(&["limbs", "library", "time", "working memory, in products"]);
    for n in sizes.or(&[10_000_000]) {
        for (name, _) in &LIBRARIES[..if n <= PEERS_UP_TO { 3 } else { 1 }] {
            let child =
                Command::new(std::env::current_exe().unwrap()).arg(n.to_string()).env(LIBRARY, name).output().unwrap();
            assert!(child.status.success(), "{}", String::from_utf8_lossy(&child.stderr));
            println!("{}", String::from_utf8_lossy(&child.stdout).lines().last().unwrap());
        }
    }
}

fn measure(name: &str, n: usize) {
    let (_, multiply) = LIBRARIES.iter().find(|library| library.0 == name).unwrap();
    // Ones, so that the product's own pages are in place.
    let (a, b, mut product) = (limbs(n, 1), limbs(n, 2), vec![1; 2 * n]);
    let (before, start) = (kibibytes("VmRSS:"), Instant::now());
    multiply(&mut product, &a, &b);
    let (seconds, working) = (start.elapsed().as_secs_f64(), kibibytes("VmHWM:") - before);

    for prime in [(1 << 61) - 1, u128::from(u64::MAX) - 58, 1_000_000_000_000_000_003] {
        let residue =
            |limbs: &[u64]| limbs.iter().rfold(0, |high: u128, &limb| (high << 64 | u128::from(limb)) % prime);
        assert!(
            residue(&a) * residue(&b) % prime == residue(&product),
            "the product of {name} is wrong modulo {prime}"
        );
    }
    row([
        n.to_string(),
        name.to_owned(),
        time(seconds),
        format!("{:.2}", working * 1024.0 / size_of_val(&product[..]) as f64),
    ]);
}

fn kibibytes(field: &str) -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").expect("this suite needs Linux");
    status.split_whitespace().skip_while(|&word| word != field).nth(1).unwrap().parse().unwrap()
}
