//! Bad or ambiguous input gets a message with the place, the cause and the way out.

use crate::{Folder, read_integer, read_sequence, run};

#[test]
fn a_bad_value_is_located_and_never_taken_for_a_header() {
    let values = [
        ("3.5", "fractional"),
        ("12O45", "`O`"),
        ("O123", "`O`"),
        ("l0", "`l`"),
        ("NaN", "missing"),
        ("-inf", "missing"),
        ("#N/A", "missing"),
        ("#DIV/0!", "missing"),
        ("null", "missing"),
        ("TBD", "missing"),
        ("-", "missing"),
        ("$5", "`$`"),
        ("5%", "`%`"),
        ("1/2", "fractions"),
        ("5-", "negative"),
        ("1e-3", "fractional"),
        ("0xZ", "`Z`"),
        ("1__0", "`_`"),
        ("\"\"", "empty cell"),
    ];
    for (value, cause) in values {
        read_sequence(format!("{value}\n2\n3\n"), "").fails(1, &["data.csv, line 1, column 1", cause]);
        read_sequence(format!("value\n{value}\n3\n"), "").fails(1, &["data.csv, line 2, column 1", cause]);
        read_sequence(format!("1\n2\n{value}\n"), "").fails(1, &["data.csv, line 3, column 1", cause]);
        read_sequence(format!("1,{value},3"), "").fails(1, &["data.csv, line 1, column 3", cause]);
        read_sequence(format!("a,b\nx,{value}\ny,2\n"), "-c b").fails(1, &["data.csv, line 2, column 2 (`b`)"]);
        read_sequence(format!("a,b\nx,{value}\ny,2\n"), "-c 2").fails(1, &["data.csv, line 2, column 2"]);
    }
    read_sequence("(5)\n(3)\n", "").fails(1, &["negative"]);
    read_sequence("value\nabout 12\n3\n", "").fails(1, &["line 2", "`about 12` is not an integer"]);
    for value in ["EUR 5", "approx. 5"] {
        read_sequence(format!("{value}\n2\n3\n"), "").fails(1, &["line 1", "not an integer"]);
    }
    read_sequence("a,b\n1,2\n####,4\n5,6\n", "-c a").fails(1, &["line 3", "`#`"]);
    read_sequence("FY2024\n3\n", "").fails(1, &["--skip 1"]);
    read_sequence("1\n2\nend\n", "").fails(1, &["line 3", "`end`"]);
    read_sequence("12\\\n34\\\n56\n7x\n", "").fails(1, &["line 4"]);
}

#[test]
fn a_lost_cell_is_an_error() {
    for list in ["1,,3", ",2,3", "[1, , 3]", "[[1],,[3]]", "1;;3", "1\t\t3"] {
        read_sequence(list, "").fails(1, &["line 1", "empty cell"]);
    }
    read_sequence("a,b\n1,4\n2,\n3,6\n", "-c b").fails(1, &["line 3, column 2 (`b`)", "empty cell"]);
    read_sequence("a,b\nx,\ny,6\n", "-c 2").fails(1, &["line 2", "empty cell"]);
    read_sequence("a,b,c\n1,2,3\n4,6\n7,8,9\n", "-c b").fails(1, &["line 3", "2 cells", "3 columns"]);
    read_sequence("a,b\n1,2\n1,234,5\n", "-c b").fails(1, &["line 3", "3 cells"]);
    for rows in ["1,2\n3,\n5,6\n", "1,\n3,4\n5,6\n", "1,,\n4,5,6\n"] {
        read_sequence(rows, "--flatten").fails(1, &["empty cell"]);
    }
    read_sequence("1 2\n3\n", "-c 1").fails(1, &["line 2", "1 cell"]);
    read_sequence("1,\"a\n2,b\n3,c\n", "-c 1").fails(1, &["line 1", "quote"]);
    read_sequence("[1 2 ... 9]", "").fails(1, &["line 1, column 6", "left out"]);
    read_sequence("[1, 2, 3", "").fails(1, &["never closed"]);
    read_sequence("[1, 2] 3", "").fails(1, &["outside"]);
}

#[test]
fn empty_and_foreign_files() {
    for content in ["", "\n \n", "# nothing\n", "[]", "value\n", "\u{feff}"] {
        read_sequence(content, "").fails(1, &["data.csv", "no numbers"]);
    }
    read_sequence(b"PK\x03\x04rest", "").fails(1, &["CSV"]);
    read_sequence([0; 100], "").fails(1, &["binary"]);
    read_sequence("{\"values\": [1, 2]}", "").fails(1, &["JSON object"]);
}

#[test]
fn ambiguity_names_the_option_that_settles_it() {
    read_sequence("1.000\n2\n", "").fails(1, &["line 1", "`1.000`", "--decimal"]);
    read_sequence("\"1,000\",2\n", "").fails(1, &["--decimal"]);
    read_sequence("1.000\n2.0\n3.000.000", "").fails(1, &["--decimal"]);
    read_sequence("1,0 2,0", "").fails(1, &["--decimal"]);
    read_integer("1,000", "").fails(1, &["--decimal"]);
    read_integer("123\n456\n789\n", "").fails(1, &["3 numbers", "--join"]);
    read_integer("1,2,3", "").fails(1, &["3 numbers", "convolve"]);
    read_integer("3,0", "").fails(1, &["2 numbers"]);
    read_sequence("1,234\n5,678\n", "").fails(1, &["1 (with `1`), 2 (with `234`)", "--column", "--decimal"]);
    read_sequence("1\n2\n3,456\n", "").fails(1, &["line 3", "--column"]);
    read_sequence("a,b\n1,2\n3,4\n", "").fails(1, &["1 (`a`), 2 (`b`)", "--column"]);
    read_sequence("a,b\n1,2\n3,4\n", "-c c").fails(1, &["no column `c`", "1 (`a`), 2 (`b`)"]);
    read_sequence("a,b\n1,2\n3,4\n", "-c 3").fails(1, &["no column `3`"]);
    read_sequence("3\n1 2 3\n", "").fails(1, &["--skip 1"]);
    read_sequence("v\n1,234\n5,678\n", "-c v").fails(1, &["line 2", "--decimal"]);
    read_sequence("v\n(kg)\n1,234\n5,678\n", "-c v").fails(1, &["line 3", "2 cells"]);
    read_integer("RSA-100 = 152260\n502792\n", "--join").fails(1, &["line 1", "label", "--skip"]);
    read_sequence("a,a\n1,2\n3,4\n", "-c a").fails(1, &["both called"]);
    read_sequence("time (s) value\n1 2\n3 4\n", "-c value").fails(1, &["--column a number"]);
}

#[test]
fn bad_polynomials() {
    for (text, cause) in
        [("x^2 + y", "`y`"), ("x^-1", "exponent"), ("x^2 +", "the end"), ("2x 3", "`+`"), ("1.5x", "fractional")]
    {
        read_sequence(text, "").fails(1, &["line 1, column", cause]);
    }
}

#[test]
fn a_missing_path_is_no_bad_number() {
    for path in ["missing.txt", "2024.csv", "data/a", "numbers", "x.txt", "./5"] {
        run(&format!("mul {path} 2")).fails(1, &[path, if cfg!(windows) { "cannot find" } else { "no such file" }]);
    }
    run("mul 12O45 2").fails(1, &["not an integer"]);
}

#[test]
fn a_file_named_like_a_value() {
    let folder = Folder::new().with("5", "7").with("1st", "9");
    folder.run("mul 5 2").fails(2, &["./5", "[5]"]);
    folder.run("mul ./5 [5] 1st").prints("315");
}

#[test]
fn bad_usage_exits_with_2() {
    run("mul 5").fails(2, &["second operand"]);
    run("mul - -").fails(2, &["standard input"]);
    run("mul 1 2 --column a").fails(2, &["--column"]);
    run("mul 1 2 --threads 0").fails(2, &["--threads"]);
    run("convolve 1 2 --mod 0").fails(2, &["--mod", "at least 1"]);
    run("convolve 1 2 --mod -7").fails(2, &["--mod", "at least 1"]);
    run("convolve 1 2 --mod 1.000").fails(2, &["--mod", "thousands"]);
    run("convolve 1 2 --cyclic --negacyclic").fails(2, &["--cyclic"]);
    run("convolve 1 2 --len 4").fails(2, &["--cyclic"]);
    run("frobnicate").fails(2, &["frobnicate"]);
}

#[test]
fn messages_quote_little() {
    let long = "7".repeat(20_000);
    read_integer(&format!("{long}z{long}"), "").fails(1, &["column 20001", "`z`"]);
    run(&format!("mul {long}.5 1")).fails(1, &["fractional"]);
    run(&format!("convolve 1 1 --mod {long}z")).fails(2, &["--mod"]);
    run(&format!("convolve 1 1 {long}")).fails(2, &["unexpected"]);
    run(&format!("interpolate {long},{long} 1,2 ").replace(&long, &long[..5000])).fails(1, &["point"]);
    assert!(!read_sequence("1\n2\x1b[31m\n", "").err.contains('\x1b'));
}
