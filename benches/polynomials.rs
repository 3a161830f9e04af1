//! The methods for polynomial products against each other. Their crossings set the costs in `src/convolve/`.

use std::hint::black_box;
use std::time::Duration;

use criterion::{BenchmarkId, Criterion, criterion_group, criterion_main};
use proth::Word;
use proth::convolve::{self, Method};
use rand::prelude::*;

/// Each method, and the most products of coefficients that it is timed for.
const METHODS: [(Method, u64); 3] =
    [(Method::Schoolbook, 1 << 28), (Method::Karatsuba, 1 << 34), (Method::Ntt, u64::MAX)];

fn compare<W: Word + rand::distr::uniform::SampleUniform>(criterion: &mut Criterion, modulus: W) {
    let (mut group, mut rng) = (criterion.benchmark_group(format!("mod {modulus}")), StdRng::seed_from_u64(1));
    let balanced = [16, 32, 64, 128, 256, 1000, 10_000, 100_000].map(|n| (n, n));
    for (long, short) in balanced.into_iter().chain([4, 16, 64].map(|short| (20_000, short))) {
        let [a, b] =
            [long, short].map(|len| (0..len).map(|_| rng.random_range(W::default()..modulus)).collect::<Vec<_>>());
        let expected = convolve::modular_with(&a, &b, modulus, Method::Karatsuba).unwrap();
        for (how, _) in METHODS.into_iter().filter(|&(_, most)| long * short <= most) {
            let product = || convolve::modular_with(black_box(&a), black_box(&b), modulus, how).unwrap();
            assert!(product() == expected, "{how:?} and Karatsuba differ at {long} × {short}");
            let id = BenchmarkId::new(format!("{how:?}"), format!("{long}x{short}"));
            group.bench_function(id, |bencher| bencher.iter(product));
        }
    }
}

fn products(criterion: &mut Criterion) {
    compare(criterion, 998_244_353u32);
    compare(criterion, 1_000_000_007u32);
    compare(criterion, u64::MAX - 58);
}

criterion_group! {
    name = benches;
    config = Criterion::default().sample_size(10).warm_up_time(Duration::from_millis(200)).measurement_time(Duration::from_secs(1));
    targets = products
}
criterion_main!(benches);
