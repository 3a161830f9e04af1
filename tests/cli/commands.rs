//! Each command's results.

use proth::BigInt;

use crate::{Folder, PROTH, run};

#[test]
fn mul_signs_and_many_factors() {
    run("mul 123456789 -987654321").prints("-121932631112635269").silently();
    run("mul -5 -5 0").prints("0");
    Folder::new().pipe("mul 2 - 5", "3\n").prints("30");
    for algorithm in ["schoolbook", "karatsuba", "schonhage-strassen", "ntt"] {
        run(&format!("mul -2 3 1e40 7 11 --algorithm {algorithm}")).prints(&format!("-462{}", "0".repeat(40)));
    }
}

#[test]
fn mul_of_two_long_files() {
    let (a, b) = (BigInt::from(3).pow(420_000), BigInt::from(-7).pow(237_001));
    Folder::new().with("a", a.to_string()).with("b", format!("{b}\n")).run("mul a b").prints(&(a * b).to_string());
}

#[test]
fn convolve_is_exact_past_every_word_size() {
    run("convolve 1,2,3 4,5,6").prints("4 13 28 27 18").silently();
    run("convolve -1,2,3 -5").prints("5 -10 -15");
    run("convolve 9007199254740993,1 1,1").prints("9007199254740993 9007199254740994 1");
    let (least, square) = (i64::MIN, BigInt::from(1) << 126u8);
    run(&format!("convolve {least},{least} {least},{least}")).prints(&format!("{square} {} {square}", &square * 2));
    run(&format!("convolve {least},{least} {least} --cyclic --len 1")).prints(&(&square * 2u8).to_string());
    run("convolve 1,1e40 1,-1").prints(&format!("1 {} -1{}", "9".repeat(40), "0".repeat(40)));
}

#[test]
fn convolve_of_two_long_files() {
    // Convolving with a run of ones sums a sliding window.
    const LEN: usize = 100_000;
    let values: Vec<i64> = (0..LEN as i64).map(|i| i * i * 7919 % 1_999_999_973 - 999_999_999).collect();
    let mut sum = 0;
    let sums = (0..2 * LEN - 1).map(|i| {
        sum += values.get(i).unwrap_or(&0) - i.checked_sub(LEN).map_or(0, |left| values[left]);
        sum.to_string()
    });
    let column: String = values.iter().map(|value| format!("{value}\n")).collect();
    let folder = Folder::new().with("a", column).with("b", "1 ".repeat(LEN));
    folder.run("convolve a b").prints(&sums.collect::<Vec<_>>().join(" "));
}

#[test]
fn convolve_under_any_modulus() {
    run("convolve 1,2,3 4,5,6 --mod 7").prints("4 6 0 6 4");
    run("convolve 1,2 3 --mod 1").prints("0 0");
    run("convolve -1,1e30 1 --mod 1e9+7").prints("1000000006 999657007");
    run("convolve 18446744073709551614,1 2 --mod 2^64-1").prints("18446744073709551613 2");
    run("convolve -1,1 1,1 --mod 2^64").prints("18446744073709551615 0 1");
    run("convolve -1,1e50 2 --mod 1e40").prints(&format!("{}8 0", "9".repeat(39)));
    run("convolve -1 2 --mod 1e40").prints(&format!("{}8", "9".repeat(39)));
}

#[test]
fn wrapped_products_and_windows() {
    // The same in words, modulo a word, and in big integers.
    for (one, options) in [
        ("1", ""),
        ("1", "--mod 1000"),
        ("1", "--mod 2^64"),
        ("1000000000000000000000000000000000000000001", "--mod 1e41"),
    ] {
        let expect = |job: &str, result| run(&format!("{} {options}", job.replace('I', one))).prints(result).silently();
        expect("convolve I,2,3 4,5,6 --cyclic", "31 31 28");
        expect("convolve I,2,3 4,5,6 --cyclic --len 2", "50 40");
        expect("convolve I,2,3 4,5,6 --cyclic --len 6", "4 13 28 27 18 0");
        expect("convolve 9,8,I 7,1 --negacyclic", "62 65 15");
        expect("convolve I,2,3,4 1,1 --window same", "1 3 5 7");
        expect("convolve I,2,3,4 1,1 --window valid", "3 5 7");
        expect("correlate 3,7,9,15 I,2", "17 25 39");
        expect("correlate 3,7,9,15 I,2 --window full", "6 17 25 39 15");
        expect("correlate I,2 3,7,9,15", "39 25 17");
    }
    run("convolve x^255 x --negacyclic --mod 3329 --format poly").prints("3328");
}

#[test]
fn ntt_and_its_inverse() {
    run("ntt 1,2,3,4").prints("10 173167434 998244351 825076915");
    run("ntt 1,2,3,4 --bit-reversed").prints("10 998244351 173167434 825076915");
    let dilithium = run("ntt x --len 256 --mod 8380417 --negacyclic --root 1753 --bit-reversed");
    assert!(dilithium.out.starts_with("1753 8378664 6444997 1935420 "), "{dilithium:?}");
    for options in ["", "--negacyclic", "--bit-reversed", "--mod 17 --root 4", "--mod 2^64-2^32+1"] {
        let forward = run(&format!("ntt 5,6,7 --len 4 {options}"));
        Folder::new().pipe(&format!("ntt - --inverse {options}"), &forward.out).prints("5 6 7 0");
    }
    run("ntt 1,2,3").fails(1, &["3 values", "--len 4"]);
    run("ntt 1,2,3 --len 2").fails(1, &["3 values"]);
    run("ntt 1,2 --mod 15").fails(1, &["15"]);
    run("ntt 1 --len 32 --mod 17").fails(1, &["16"]);
}

#[test]
fn eval_and_interpolate() {
    run("eval 1,2,3 -1,0,10").prints("2 1 321");
    run("eval x^40+1 10").prints(&format!("1{}1", "0".repeat(39)));
    run("eval 1,2,3 -1,0,10 --mod 7").prints("2 1 6");
    run("eval x^40-8 10 --mod 1e30").prints(&format!("{}2", "9".repeat(29)));
    run("eval x-8 1,9 --mod 1e30").prints(&format!("{}3 1", "9".repeat(29)));
    run("interpolate -1,0,10 2,1,321").prints("1 2 3");
    run("interpolate 0,-1,1 1,1,2").prints("2/2 1/2 1/2");
    run("interpolate 0,-1,1 1,1,2 --mod 7").prints("1 4 4");
    run("interpolate 1,2 0,0").prints("0");
    run("interpolate 1,2 0,0 --mod 7").prints("0");
    run("interpolate 5,5 1,2").fails(1, &["5"]);
    run("interpolate 1,2 1").fails(1, &["2 points and 1 value"]);
}

#[test]
fn ntt_of_any_length_and_that_of_ml_kem() {
    run("ntt 1,2,3 --mod 7").prints("6 3 1");
    // The values of 1 + 2x + 3x^2 at 3, 3^3 and 3^5.
    run("ntt 1,2,3 --mod 7 --negacyclic").prints("6 2 2");
    run("ntt 1,2,3 --mod 7 --root 4").prints("6 1 3");
    for options in ["--len 7", "--len 119 --negacyclic", "--ml-kem"] {
        let forward = run(&format!("ntt 5,6,7 {options}"));
        let back = Folder::new().pipe(&format!("ntt - --inverse --format poly {options}"), &forward.out);
        back.prints("7x^2 + 6x + 5").silently();
    }
    for options in ["--ml-kem", "--mod 3329 --len 256 --negacyclic --root 17 --bit-reversed"] {
        let transform = run(&format!("ntt x^2 {options}"));
        assert!(transform.out.starts_with("17 0 3312 0 2761 0 568 0 "), "{transform:?}");
    }
    run("ntt 1 --len 3").fails(1, &["998244352"]);
    run("ntt 1 --len 7 --bit-reversed").fails(2, &["power of two"]);
    run("ntt 1 --len 256 --mod 3329 --negacyclic").fails(1, &["128"]);
}

#[test]
fn eval_and_interpolate_under_a_modulus_of_127_bits() {
    const LEN: usize = 20_000;
    let modulus: BigInt = (BigInt::from(1) << 127u8) - 1;
    let powers = |base: u64| {
        std::iter::successors(Some(BigInt::from(base)), |power| Some(power * base % &modulus))
            .take(LEN)
            .collect::<Vec<_>>()
    };
    let line = |values: &[BigInt]| values.iter().map(BigInt::to_string).collect::<Vec<_>>().join(" ");
    let (coefficients, points) = (powers(3), powers(43));
    let folder = Folder::new().with("f", line(&coefficients)).with("points", line(&points));
    folder.run("eval f points --mod 2^127-1 -o values").silently();
    let values = folder.read("values");
    for (value, point) in values.split_whitespace().zip(&points).step_by(2221) {
        let horner = coefficients.iter().rev().fold(BigInt::ZERO, |sum, next| (sum * point + next) % &modulus);
        assert_eq!(value, horner.to_string());
    }
    folder.run("interpolate points values --mod 2^127-1").prints(&line(&coefficients));
    run("interpolate 0,2 0,1 --mod 2^64").fails(1, &["inverse"]);
}

#[test]
fn long_numbers_in_hexadecimal() {
    // Whole pieces of the output are zero, or start with zeros.
    let sparse = (BigInt::from(0xabc) << 1_000_000u32) + (BigInt::from(5) << 262_144u32) + 7;
    for value in
        [sparse, -BigInt::from(3).pow(400_000), BigInt::from(1) << 262_144u32, (BigInt::from(1) << 262_144u32) - 1]
    {
        let text = format!("{value:#x}");
        Folder::new().with("a", format!("{text}\n")).run("mul a 1 --hex").prints(&text);
    }
    let digits = "f".repeat(150_000);
    let folder =
        Folder::new().with("grouped", format!("0x{digits}_{digits}\r\n")).with("two", format!("0x{digits} 0x1"));
    folder.run("mul grouped 1 --hex").prints(&format!("0x{digits}{digits}"));
    folder.run("mul two 1").fails(1, &["2 numbers"]);
}

#[test]
fn sumsets() {
    run("sumset -1e18,0,1e18 -1e18,0,1e18")
        .prints("-2000000000000000000 -1000000000000000000 0 1000000000000000000 2000000000000000000");
    let clusters: String =
        (0..20_000).chain(1 << 50..(1 << 50) + 20_000).map(|member: u64| format!("{member}\n")).collect();
    let sums = Folder::new().with("set", clusters).run("sumset set set --max-memory 100M").out;
    assert_eq!(sums.split(' ').count(), 3 * 39_999);
    run("sumset 1,0,1 5 --counts").prints("5 1\n6 2");
    run("sumset 0,1 0,1 --counts").prints("0 1\n1 2\n2 1");
    run("sumset 0,1 0,1 --counts --format csv").prints("sum,count\n0,1\n1,2\n2,1");
    run("sumset 1 2 --counts --format json").prints("[\n{\"sum\":\"3\",\"count\":\"1\"}\n]");
}

#[test]
fn primes_with_their_roots() {
    run("primes --bits 30 --len 2^23 --count 1 --format csv")
        .prints("prime,c,k,generator,root\n998244353,119,23,3,15311432");
    run("primes --bits 5 --len 16").prints("prime  c  k  generator  root\n   17  1  4          3     3");
    run("primes --bits 10 --len 2^20").fails(1, &["no prime"]);
}

#[test]
fn compare_in_each_format() {
    let compare = |format: &str| run(&format!("compare --min-digits 1000 --max-digits 2000 --format {format}")).out;
    let table = compare("table");
    assert!(["Schönhage–Strassen", "products agree", "Karatsuba"].iter().all(|piece| table.contains(piece)), "{table}");
    let csv = compare("csv");
    let rows: Vec<Vec<f64>> =
        csv.lines().skip(1).map(|row| row.split(',').map(|cell| cell.parse().unwrap()).collect()).collect();
    assert_eq!(rows.iter().map(|row| (row[0], row.len())).collect::<Vec<_>>(), [(1000.0, 6), (2000.0, 6)]);
    assert!(compare("json").starts_with("[\n{\"digits\":1000,\"schoolbook_seconds\":"));
    let svg = compare("svg");
    assert!(svg.starts_with("<svg") && svg.ends_with("</svg>\n") && !svg.contains("NaN"));
    assert_eq!((svg.matches("<polyline").count(), svg.matches("<circle").count()), (4, 8));
}

#[test]
fn completions_know_the_options() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(run(&format!("completions {shell}")).out.contains("negacyclic"), "{shell}");
    }
}

#[test]
fn every_help_has_an_example_and_the_results_shown_are_true() {
    let mut checked = 0;
    for command in [
        "mul",
        "calc",
        "convolve",
        "correlate",
        "ntt",
        "eval",
        "interpolate",
        "sumset",
        "primes",
        "compare",
        "completions",
    ] {
        let help = run(&format!("{command} --help")).out;
        assert!(help.contains(&format!("\n  proth {command}")), "{help}");
        for (example, result) in help.lines().filter_map(|line| line.strip_prefix("  proth ")?.split_once("   ")) {
            run(example).prints(result.trim());
            checked += 1;
        }
    }
    assert_eq!(checked, 14);
}

#[test]
fn the_back_end_comes_from_the_environment() {
    let with = |name: &str| {
        Folder::new()
            .launch(std::process::Command::new(PROTH).env("PROTH_BACKEND", name).args(["mul", "6", "7", "-v"]), "")
    };
    with("portable").prints("42").says(&["back end: portable"]);
    with("abacus").fails(2, &["PROTH_BACKEND", "abacus"]);
}
