//! What is too large is refused, with the limit, and nothing aborts.

use crate::{Folder, read_sequence, run};

#[test]
fn fixed_limits() {
    run("mul 1e999999999999 2").fails(1, &["limit", "100000000"]);
    run("mul 1e99999999999999999999999 2").fails(1, &["limit"]);
    run("convolve x^999999999999 1").fails(1, &["limit", "1000000000"]);
    run("convolve 1 1 --cyclic --len 1e12").fails(2, &["limit"]);
    run("convolve 1 1 --mod 9^99999999999").fails(2, &["limit"]);
    run("convolve 1 1 --mod 0xe^1e9").fails(2, &["limit"]);
    run("sumset 1e19 1").fails(1, &["limit", "2^63"]);
    read_sequence("[".repeat(100_000) + "1" + &"]".repeat(100_000), "").fails(1, &["limit is 32"]);
}

#[test]
fn a_job_larger_than_memory() {
    let jobs = [
        "mul 1e100000000 2",
        "convolve x^900000000 1",
        "convolve x^1000000 x^1000000+1e18",
        "convolve 1 1 --cyclic --len 1e9",
        "ntt 1 --len 2^23",
        "eval x^100000 1e10000",
        "compare --max-digits 1e9",
    ];
    for job in jobs {
        run(&format!("{job} --max-memory 30M")).fails(1, &["not enough memory", "--max-memory"]);
    }
    // Scattered points give coefficients hundreds of times longer than evenly spaced ones.
    let points = |point: fn(u64) -> u64| (1..=200).map(|i| format!("{}\n", point(i))).collect::<String>();
    let folder = Folder::new().with("even", points(|i| i * 1000)).with("scattered", points(|i| i.pow(7) % 999_999_937));
    folder.run("interpolate scattered even --max-memory 30M").fails(1, &["not enough memory", "--mod"]);
    folder.run("interpolate even even --max-memory 30M").prints("0 1");
    run("convolve 1,2 3,4 --max-memory 30M").prints("3 10 8");
    Folder::new()
        .with("a", "1\n".repeat(2_000_000))
        .run("convolve a 1 --max-memory 1M")
        .fails(1, &["reading the input"]);
}

#[cfg(target_os = "linux")]
#[test]
fn no_address_space_limit_aborts() {
    let folder = Folder::new().with("digits", "123456789".repeat(40_000)).with("values", "123456789\n".repeat(200_000));
    for job in
        ["mul digits digits", "convolve values values", "convolve values values --mod 1e9+7", "ntt values -n 2^20"]
    {
        let mut statuses = Vec::new();
        for mebibytes in [24, 28, 34, 42, 56, 80, 2000] {
            let outcome = folder.shell(&format!("ulimit -v {}; proth {job} --threads 4 > /dev/null", mebibytes * 1024));
            if outcome.status != Some(0) {
                outcome.fails(1, &["error: ", "memory"]);
            }
            statuses.push(outcome.status);
        }
        assert_eq!(statuses.last(), Some(&Some(0)), "{job}");
    }
    folder.shell("ulimit -v 100000; proth convolve x^9000000 x^9000000 --max-memory 1T").fails(1, &["ulimit"]);
}

#[cfg(all(target_os = "linux", feature = "parallel"))]
#[test]
fn threads_are_charged_only_their_stacks() {
    let job = "convolve x^8000000 1 --threads 4 --verbose > /dev/null";
    let outcome = Folder::new().shell(&format!("ulimit -v 400000; proth {job}"));
    assert_eq!(outcome.says(&["threads: 4"]).status, Some(0), "{outcome:?}");
}

#[test]
fn a_huge_option_leaves_the_threads_to_their_own_option() {
    for threads in [1, 2] {
        let outcome = run(&format!("convolve 2 3 --mod 3^3000000 --threads {threads} --verbose"));
        assert_eq!(outcome.says(&[&format!("threads: {threads}")]).status, Some(0), "{outcome:?}");
    }
}
