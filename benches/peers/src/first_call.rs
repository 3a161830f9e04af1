//! One huge product as the first call of a fresh process: its time, and its working memory.

use std::process::Command;
use std::time::Instant;

use crate::data::limbs;
use crate::flint;
use crate::race::{Sizes, header, ratio, row, time};

/// Set in a child process to the library that it is to measure.
const LIBRARY: &str = "PROTH_PEERS_LIBRARY";
type Multiply = fn(&mut [u64], &[u64], &[u64]);
const LIBRARIES: [(&str, Multiply); 3] =
    [("proth", proth::int::mul_limbs), ("FLINT", flint::mul), ("GMP", flint::gmp_mul)];

/// The peers would need more memory than a machine of 24 GiB has.
const PEERS_UP_TO: usize = 30_000_000;

pub fn run(sizes: &Sizes) {
    if let Ok(name) = std::env::var(LIBRARY) {
        return measure(&name, sizes.0[0]);
    }
    header(&["limbs", "library", "time", "proth's speed", "working memory, in products"]);
    for n in sizes.or(&[10_000_000]) {
        // What fresh memory costs varies from run to run, so the libraries take three turns, and the median counts.
        let (libraries, turns) = if n <= PEERS_UP_TO { (&LIBRARIES[..], 3) } else { (&LIBRARIES[..1], 1) };
        let mut runs = vec![Vec::new(); libraries.len()];
        for _ in 0..turns {
            runs.iter_mut().zip(libraries).for_each(|(runs, (name, _))| runs.push(in_fresh_process(name, n)));
        }
        runs.iter_mut().for_each(|runs| runs.sort_by(|a, b| a.0.total_cmp(&b.0)));
        for ((name, _), own) in libraries.iter().zip(&runs) {
            let ((seconds, memory), ours) = (own[turns / 2], runs[0][turns / 2].0);
            row([n.to_string(), name.to_string(), time(seconds), ratio(ours, seconds), format!("{memory:.2}")]);
        }
    }
}

/// The two numbers that [`measure`] prints.
fn in_fresh_process(name: &str, n: usize) -> (f64, f64) {
    let child = Command::new(std::env::current_exe().unwrap()).arg(n.to_string()).env(LIBRARY, name).output().unwrap();
    assert!(child.status.success(), "{}", String::from_utf8_lossy(&child.stderr));
    let text = String::from_utf8_lossy(&child.stdout);
    let (seconds, memory) = text.lines().last().and_then(|line| line.split_once(' ')).unwrap();
    (seconds.parse().unwrap(), memory.parse().unwrap())
}

/// Prints the seconds, and the working memory as a multiple of the product's size.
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
    println!("{seconds} {}", working * 1024.0 / size_of_val(&product[..]) as f64);
}

fn kibibytes(field: &str) -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").expect("this suite needs Linux");
    status.split_whitespace().skip_while(|&word| word != field).nth(1).unwrap().parse().unwrap()
}
