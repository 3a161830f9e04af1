//! Large products in forked children, and in processes whose rayon pool cannot start.

#![cfg(all(unix, feature = "parallel"))]

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};

use proth::{BigUint, Report, convolve, int};
use rayon::ThreadPoolBuilder;

#[allow(unsafe_code)]
unsafe extern "C" {
    safe fn fork() -> i32;
    safe fn waitpid(process: i32, status: &mut i32, options: i32) -> i32;
    safe fn alarm(seconds: u32) -> u32;
    safe fn _exit(status: i32) -> !;
}

/// Runs `job` in a forked child, and fails if it panics or hangs there.
#[track_caller]
fn in_child(job: impl FnOnce()) {
    let (child, mut status) = (fork(), -1);
    if child == 0 {
        alarm(120);
        _exit(catch_unwind(AssertUnwindSafe(job)).is_err().into());
    }
    assert!(child > 0 && waitpid(child, &mut status, 0) == child);
    assert!(status == 0, "the child {}", if status == 1 << 8 { "panicked" } else { "hung or crashed" });
}

/// Checks a square that is large enough for threads, and returns the report of it.
fn square() -> String {
    let power = BigUint::from(1u8) << (64 * 20_000);
    let (square, report) = Report::record(|| int::mul(&(&power - 1u8), &(&power - 1u8)));
    assert!(square == ((&power - 2u8) << (64 * 20_000)) + 1u8);
    report.to_string()
}

#[track_caller]
fn square_on(threads: usize) {
    assert!(square().contains(&format!("threads: {threads}\n")));
}

/// One test, so that no other thread of the harness is at work during a fork. Each case has a process of its own, in
/// which neither rayon nor proth has run yet.
#[test]
fn forks_and_failed_pools() {
    in_child(after_the_parent_multiplied_on_the_pool);
    in_child(after_the_parent_used_the_pool_itself);
    in_child(after_the_parent_left_the_pool_unstarted);
    in_child(from_a_worker_of_the_parent);
    in_child(while_other_threads_are_inside_proth);
    in_child(after_the_pool_failed_to_start);
    in_child(with_a_pool_of_its_own);
    in_child(while_another_thread_replaces_the_pool);
}

fn start_global_pool() {
    ThreadPoolBuilder::new().num_threads(2).build_global().unwrap();
}

fn after_the_parent_multiplied_on_the_pool() {
    start_global_pool();
    square_on(2);
    in_child(|| {
        square_on(1);
        in_child(|| square_on(1));
        ThreadPoolBuilder::new().num_threads(3).build().unwrap().install(|| square_on(3));
    });
    square_on(2);
}

fn after_the_parent_used_the_pool_itself() {
    start_global_pool();
    assert_eq!(rayon::join(|| 1, || 2), (1, 2));
    in_child(|| square_on(1));
}

fn after_the_parent_left_the_pool_unstarted() {
    assert_eq!(convolve::modular(&[2u32; 2000], &[3; 2000], 1_000_000_007).unwrap()[9], 60);
    in_child(|| {
        start_global_pool();
        square_on(2);
    });
}

fn from_a_worker_of_the_parent() {
    ThreadPoolBuilder::new().num_threads(2).build().unwrap().install(|| {
        square_on(2);
        in_child(|| square_on(1));
    });
}

/// One thread holds the scratch pool for much of its time, and another keeps building tables for new primes.
fn while_other_threads_are_inside_proth() {
    let primes: Vec<u64> = proth::primes::search(40, 1 << 12).unwrap().take(9).collect();
    let product = |prime: u64| assert_eq!(convolve::modular(&[2; 600], &[3; 600], prime).unwrap()[9], 60);
    let done = AtomicBool::new(false);
    std::thread::scope(|scope| {
        scope.spawn(|| std::iter::repeat_with(proth::release_scratch).any(|()| done.load(Ordering::Relaxed)));
        scope.spawn(|| primes.iter().copied().cycle().map(product).any(|()| done.load(Ordering::Relaxed)));
        let forks = catch_unwind(|| {
            // The first children start pools of their own, and the later ones inherit the parent's.
            for round in 0..20 {
                if round == 10 {
                    square();
                }
                in_child(|| {
                    product(primes[0]);
                    proth::release_scratch();
                    square();
                });
            }
        });
        done.store(true, Ordering::Relaxed);
        forks.unwrap();
    });
}

fn after_the_pool_failed_to_start() {
    let refuse = |_| Err(std::io::Error::other("no threads"));
    assert!(ThreadPoolBuilder::new().spawn_handler(refuse).build_global().is_err());
    square_on(1);
    square_on(1);
}

fn with_a_pool_of_its_own() {
    proth::set_num_threads(3);
    square_on(3);
    in_child(|| {
        square_on(3);
        in_child(|| square_on(3));
        for count in [1, 2] {
            proth::set_num_threads(count);
            assert_eq!(proth::num_threads(), count);
            square_on(count);
        }
    });
    ThreadPoolBuilder::new().num_threads(4).build().unwrap().install(|| square_on(4));
    // Nothing so far has started the global pool.
    start_global_pool();
    proth::set_num_threads(0);
    square_on(2);
}

fn while_another_thread_replaces_the_pool() {
    proth::set_num_threads(2);
    let done = AtomicBool::new(false);
    std::thread::scope(|scope| {
        scope.spawn(|| {
            for count in [2, 3, 1].into_iter().cycle().take_while(|_| !done.load(Ordering::Relaxed)) {
                proth::set_num_threads(count);
                assert_eq!(proth::num_threads(), count);
            }
        });
        let forks = catch_unwind(|| {
            for _ in 0..10 {
                square();
                in_child(|| drop(square()));
            }
        });
        done.store(true, Ordering::Relaxed);
        forks.unwrap();
    });
}
