//! Formats, and where the result goes.

use crate::{Folder, read_sequence, run};

#[test]
fn formats() {
    run("convolve 1,-2,0,3 1 --format lines").prints("1\n-2\n0\n3");
    run("convolve 1,-2,0,3 1 --format CSV").prints("1,-2,0,3");
    run("convolve 1,-2,0,3 1 --format json").prints(r#"["1","-2","0","3"]"#);
    run("convolve 1,2,3 1 --format poly").prints("3x^2 + 2x + 1");
    run("convolve -1,1,0,-1 1 --format poly").prints("-x^3 + x - 1");
    run("convolve 0,0 1 --format poly").prints("0");
    run("convolve 31,-255 1 --hex").prints("0x1f -0xff");
    run("mul 6 -7 --format json").prints(r#""-42""#);
    run("mul 0x10000000000000000 -0x10000000000000000 --hex").prints("-0x100000000000000000000000000000000");
}

#[test]
fn every_sequence_written_is_read_back() {
    let huge = format!("-{} 0 1 -1 18446744073709551615", "9".repeat(100));
    for values in ["7", "-14", "0", "0 1", "0 -1", "1 234", "1 234 567", "30 14 -14", "0 0 0 5", &huge] {
        for format in ["plain", "lines", "csv", "json", "poly"] {
            for hex in ["", "--hex"] {
                let written = read_sequence(values, &format!("--format {format} {hex}"));
                read_sequence(&written.out, "").prints(values);
            }
        }
    }
}

#[test]
fn eval_reads_the_fractions_that_interpolate_writes() {
    for format in ["plain", "lines", "csv", "json", "poly"] {
        for hex in ["", "--hex"] {
            // The polynomial is -(x^2 + x) / 12.
            let written = run(&format!("interpolate 0,3,8 0,-1,-6 --format {format} {hex}")).out;
            Folder::new().pipe("eval - 3,8,11", &written).prints("-1 -6 -11").silently();
        }
    }
    run("eval 0/2,1/2 2,3").prints("2/2 3/2");
    run("eval 0/2,1/2 2,3 --mod 7").prints("1 5");
    run("eval 0/2,1/2 2,3 --mod 8").fails(1, &["no inverse"]);
    run("eval 1/0 1").fails(1, &["denominator is 0"]);
    for unequal in ["1/2,1/3", "1/2,1/22", "1/2,1", "1/2/2"] {
        run(&format!("eval {unequal} 1")).fails(1, &["same denominator"]);
    }
    run("eval 1/2,1/2 1/2").fails(1, &["fractions"]);
}

#[test]
fn the_output_file_may_be_an_input() {
    let folder = Folder::new().with("a.txt", "1 1\n");
    let outcome = folder.run("convolve a.txt a.txt -o a.txt");
    outcome.silently();
    assert_eq!((outcome.out.as_str(), folder.read("a.txt").as_str()), ("", "1 2 1\n"));
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 1);
}

#[test]
fn a_failure_leaves_the_output_file_alone() {
    let folder = Folder::new().with("old.txt", "precious");
    folder.run("mul 2 3.5 -o old.txt").fails(1, &["3.5"]);
    folder.run("mul 2 3.5 -o new.txt").fails(1, &["3.5"]);
    folder.run("mul 2 3 -o nowhere/new.txt").fails(1, &["cannot write nowhere/new.txt"]);
    #[cfg(unix)]
    folder.shell("ulimit -f 1; proth mul 1e100000 7 -o old.txt").fails(1, &["cannot write old.txt"]);
    assert_eq!(folder.read("old.txt"), "precious");
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 1);
}

#[cfg(unix)]
#[test]
fn replacing_keeps_links_and_permissions() {
    use std::os::unix::fs::PermissionsExt;
    let folder = Folder::new().with("real", "old");
    folder.shell("chmod 640 real; ln -s real link; proth mul 6 7 -o link").silently();
    assert!(folder.path("link").is_symlink());
    assert_eq!(folder.read("real"), "42\n");
    assert_eq!(folder.path("real").metadata().unwrap().permissions().mode() & 0o777, 0o640);
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    Folder::new().shell("proth mul 6 7 > /dev/full").fails(1, &["no space left"]);
}

#[cfg(unix)]
#[test]
fn a_closed_pipe_ends_quietly() {
    let script = "{ proth convolve x^500000 1 --format lines; echo $? > status; } | head -n 1";
    let folder = Folder::new();
    folder.shell(script).prints("0").silently();
    assert_eq!(folder.read("status"), "0\n");
}

#[test]
fn verbose_goes_to_standard_error() {
    let outcome = run("mul 1e30000 7e30000 --algorithm ntt --verbose --threads 1");
    outcome.prints(&format!("7{}", "0".repeat(60000)));
    outcome.says(&["back end: ", "threads: 1", "prime", "length", "reading", "multiplying: ", "writing the result: "]);
}
