//! Input as people save and type it gives the same result as a clean file.

use crate::{Folder, read_integer, read_sequence, run};

#[test]
fn separators_and_brackets() {
    let forms = [
        "1,2,3",
        "1 2 3",
        "1;2;3",
        "1\t2\t3",
        "1|2|3",
        "1\n2\n3\n",
        "1, 2, 3,",
        "1;2;3;\n",
        "1,\n2,\n3\n",
        "  1\n 2\n3  ",
        "1 2\t3",
        "1\n\t2\n3\t",
        "1, 2, 3\t",
        "1,\t2,\t3",
        "[1, 2, 3]",
        "[1 2 3]",
        "{1,2,3}",
        "(1, 2, 3)",
        "[1,2,3,]",
        "[1;2;3]",
        "[1 2\n 3]",
        "[\n  1,\n  2,\n  3\n]\n",
        "[[1, 2, 3]]",
        "[[1]\n [2]\n [3]]",
        "[\"1\",\"2\",\"3\"]",
        "['1', '2', '3']",
        "array([1, 2, 3], dtype=int64)",
        "c(1, 2, 3)",
        "a = [1, 2, 3];",
        "x = 1, 2, 3",
        "[np.int64(1), np.int64(2), np.uint8(3)]",
        "1 2 3,",
        "[1. 2. 3.]",
        "[1, # one\n 2, 3]",
        "sep=;\n1;2;3",
        ",1\n,2\n,3\n,\n,\n",
    ];
    for form in forms {
        read_sequence(form, "").prints("1 2 3").silently();
    }
    for form in &forms[..5] {
        run(&format!("convolve '{form}' 1")).prints("1 2 3").silently();
    }
}

#[test]
fn polynomials() {
    let forms = [
        "3x^2 + 2x + 1",
        "3*x**2+2*x+1",
        "1 + 2 x + 3 x ^ 2",
        "3x² + 2x + 1",
        "f(t) = 3t^{2} + 2t + 1",
        "3x^2 +\n2x + 1",
        "3x^2\n+ 2x\n+ 1",
        "x + x + 4x^2 − x^2 + 1",
        "0x3*x^2 + 2.0x + 1e0",
        "3x^2 + 2x + 1  # f",
        "3x^2 + 3x + -x + x^0",
    ];
    for form in forms {
        read_sequence(form, "").prints("1 2 3").silently();
    }
    run("convolve -x^3+1 -x").prints("0 -1 0 0 1");
    run("convolve '0x^2 + 0x + 1' 1").prints("1 0 0");
}

#[test]
fn encodings_line_ends_and_comments() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    read_sequence(utf16("\u{feff}1\r\n2\r\n3\r\n", u16::to_le_bytes), "").prints("1 2 3").silently();
    read_sequence(utf16("\u{feff}1\n2\n3", u16::to_be_bytes), "").prints("1 2 3").silently();
    read_sequence(utf16("1\n2\n3", u16::to_le_bytes), "").prints("1 2 3").silently();
    let forms = [
        "\u{feff}1\n2\n3",
        "1\r\n2\r\n3\r\n",
        "1\r2\r3\r",
        "1\r\r\n2\n3\r\n\x1a",
        "\n\n1\n2\n3\n\n \n",
        "\"1\"\n\"2\"\n\"3\"",
        "# note, 4\n1\n# 5\n2 # two\n// six\n3",
        "```\n1,2,3\n```\n",
        "\"1\", \"2\", \"3\"",
        "=\"1\"\n'2\n3\u{a0}\n",
    ];
    for form in forms {
        read_sequence(form, "").prints("1 2 3").silently();
    }
}

#[test]
fn names_in_a_legacy_code_page() {
    read_sequence(b"Gr\xf6\xdfe\n1\n2\n", "").prints("1 2").says(&["Größe"]);
    read_sequence(b"n;Gr\xf6\xdfe\n0;1\n1;2\n", "--column größe").prints("1 2");
    read_sequence(b"n;\xf6\xe5\xed\xe0\n0;1\n1;2\n", "--column цена").prints("1 2");
}

#[test]
fn spellings_of_an_integer() {
    let spellings = [
        ("+5", "5"),
        ("−5", "-5"),
        ("007", "7"),
        ("-0", "0"),
        ("0x1F", "31"),
        ("-0b101", "-5"),
        ("0o17", "15"),
        ("1_000", "1000"),
        ("3.0", "3"),
        ("3.", "3"),
        ("1e3", "1000"),
        ("2.5E3", "2500"),
        ("1200e-2", "12"),
        ("1.000000000000000000e+00", "1"),
        ("12n", "12"),
        ("１２", "12"),
        ("1'234", "1234"),
        ("1\u{202f}234", "1234"),
        ("1.234.567", "1234567"),
        ("0.000", "0"),
        ("9007199254740993.0", "9007199254740993"),
        ("18446744073709551615", "18446744073709551615"),
        ("-12e40", "-120000000000000000000000000000000000000000"),
    ];
    for (spelling, value) in spellings {
        read_integer(spelling, "").prints(value).silently();
        read_sequence(format!("{spelling}\n7\n"), "").prints(&format!("{value} 7")).silently();
        run(&format!("mul 1 '{}'", spelling.replace('\'', "’"))).prints(value).silently();
    }
}

#[test]
fn thousands_and_decimal_marks() {
    for spelling in ["1,234,567", "1 234 567", "1,234,567.00", "1.234.567,00", "\"1,234,567\"", "total\n1,234,567\n"] {
        read_integer(spelling, "").prints("1234567");
    }
    read_sequence("\"1,234,567\",\"1 234\",5", "").prints("1234567 1234 5").silently();
    read_sequence("3,0;4,00;1 234", "").prints("3 4 1234").silently();
    read_sequence("1,234,567", "").prints("1 234 567").silently();
    read_sequence("1,000,000", "").prints("1 0 0").says(&["warning", "thousands"]);
    read_sequence("1 000 2 500", "").prints("1 0 2 500").says(&["warning", "thousands"]);
    read_sequence("1 000, 2 000", "").fails(1, &["`1 000`", "--delimiter"]);
    read_sequence("1,234, 5,678", "").prints("1 234 5 678").says(&["warning", "thousands"]);
}

#[test]
fn the_rest_of_the_file_settles_one_or_a_thousand() {
    read_sequence("1.000\n2.0\n", "").prints("1 2").silently();
    read_sequence("1.000\n2.000.000\n", "").prints("1000 2000000").silently();
    read_sequence("\"1,000\"\n\"2,000,000\"\n", "").prints("1000 2000000").silently();
    read_sequence("1.000;2,5\n7;1\n", "--column 1").prints("1000 7").silently();
    read_sequence("1.000\n7\n", "--decimal comma").prints("1000 7").silently();
    read_sequence("1.000\n7\n", "--decimal point").prints("1 7").silently();
    read_sequence("1,234\n5,678\n", "--decimal point").prints("1234 5678").silently();
    read_sequence("1 234\n5 678\n", "--delimiter none").prints("1234 5678").silently();
    read_integer("1,000", "--decimal point").prints("1000");
}

#[test]
fn one_integer_over_several_lines() {
    read_integer("-123\\\n456\\\r\n789\n", "").prints("-123456789").silently();
    read_sequence("12\\\n34\n5\n", "").prints("1234 5").silently();
    read_integer("123\n056\n789\n", "--join").prints("123056789").silently();
    read_integer("digits\n12345 67890\n12345 6\n", "--join").prints("1234567890123456");
}

#[test]
fn titles_and_headers_are_skipped_and_named() {
    read_sequence("Report for 2024\n\nvalue\n1\n2\n", "").prints("1 2").says(&[
        "line 1",
        "Report for 2024",
        "line 3",
        "`value`",
    ]);
    for header in ["x", "x1", "m^2", "mass (kg)", "Amount, EUR", "2024 results\nvalue", "\"value\"", "[m]"] {
        read_sequence(format!("{header}\n-1\n2\n"), "").prints("-1 2").says(&["skipped"]);
    }
    read_sequence("Export\n\"\"\nvalue\n1\n2\n", "").prints("1 2").says(&["Export"]);
    read_sequence("a0,a1,a2\n1,2,3\n", "").prints("1 2 3").says(&["a0,a1,a2"]);
    read_sequence("My list\n[1, 2]\n", "").prints("1 2").says(&["My list"]);
    read_sequence("2024\n1\n2\n", "--skip 1").prints("1 2").silently();
    read_sequence("value\n1\n2\n", "--quiet").prints("1 2").silently();
}

#[test]
fn columns_by_name_and_by_number() {
    let tables = [
        "id,price\n7,1\n8,2\n",
        "id;Price \r\n7;1,0\r\n8;2,0\r\n",
        "id\tprice\t\nfirst one\t1\t\nsecond\t2\t\n",
        "id   price\n 7     1\n 8     2\n",
        "# id price\n7 1\n8 2\n",
        "Prices, 2024\n\nid,price,note\na,1,x\nb,2,y\n",
        "Exported,2024-01-02\nRows,2\n\nid,price\na,1\nb,2\n",
        "id,price\n,(EUR)\na,1\nb,2\n",
        "id,price\n\"a, \"\"b\"\"\nc\",1\nItem #3, \"2\"\n",
        "id,price\n5\",1\n6\",2\n",
        "id,price\na,1\nb,2\nTotal,3\n",
    ];
    for table in tables {
        read_sequence(table, "--column price").prints("1 2");
        read_sequence(table, "--column 2").prints("1 2");
    }
    read_sequence("[[7, 1], [8, 2]]", "--column 2").prints("1 2").silently();
    read_sequence("unit price\n1 234\n5\n", "--column 'unit price'").prints("1234 5");
    read_sequence("price\n1,234\n5,678,000\n", "--column price").prints("1234 5678000");
    read_sequence("id,2024\na,1\nb,2\n", "--column 2024").prints("1 2");
    for rows in ["1 2 3\n4 5\n", "1,2,\n3,4,\n5", "1,2\n3,4\n5,"] {
        read_sequence(rows, "--flatten").prints("1 2 3 4 5").silently();
    }
}

#[test]
fn two_columns_of_one_table() {
    let table = "a,b\n1,4\n2,5\n3,\n";
    let folder = Folder::new().with("t.csv", table).with("k.txt", "4 5");
    folder.run("convolve t.csv -c a -c b").prints("4 13 22 15").says(&["column 2 (`b`) ends", "line 4"]);
    folder.run("convolve t.csv t.csv -c 1 -c 2").prints("4 13 22 15");
    folder.run("convolve t.csv k.txt -c a").prints("4 13 22 15");
    folder.pipe("convolve - -c a -c b", table).prints("4 13 22 15");
    folder.pipe("mul - -c a -c b", "a,b\n6,7\n").prints("42");
}

#[test]
fn a_header_is_named_once() {
    let outcome = Folder::new().with("t.csv", "a,b\n1,4\n2,5\n").run("convolve t.csv -c a -c b");
    assert_eq!(outcome.prints("4 13 10").err.lines().count(), 1);
}

#[test]
fn skipping_in_one_file_costs_another_nothing_in_silence() {
    let folder = Folder::new().with("a", "2024\n1\n2\n").with("b", "3\n4\n");
    folder.run("convolve a b --skip 1 --skip 0").prints("3 10 8").silently();
    folder.run("convolve a b --skip 1").prints("4 8").says(&["warning: b, line 1", "once for each file"]);
    folder.run("convolve a 3,4 --skip 1").prints("3 10 8").silently();
}

#[test]
fn doubtful_input_is_read_with_a_warning() {
    read_sequence("1\n\n2\n", "").prints("1 2").says(&["warning", "line 2", "blank line"]);
    read_sequence("1.23457E+11\n1\n", "").prints("123457000000 1").says(&["warning", "line 1", "rounded"]);
    read_sequence("1.234567890123456768e+18", "").prints("1234567890123456768").says(&["rounded"]);
    read_sequence("id,2024\n1,5\n2,6\n", "-c 2").prints("2024 5 6").says(&["warning", "--skip"]);
    read_sequence("id,2023,2024\na,5,6\n", "-c 2").prints("2023 5").says(&["warning", "--skip"]);
    read_sequence("a,1\nb,3\nTotal,4\nMean,2\n", "-c 2").prints("1 3 4 2").says(&["warning", "line 3", "`Total`"]);
    read_sequence("id,v\na,1\n#7,2\nb,3\n", "-c v").prints("1 3").says(&["warning", "line 3", "comment"]);
    read_sequence("Data: 1\n2\n3\n", "").prints("2 3").says(&["warning", "line 1", "label"]);
    for split in ["v\n1,234\n5,678\n", "v\n1 234\n5 678\n", "v,w\n1,234,0\n5,678,0\n"] {
        read_sequence(split, "-c 1").prints("1 5").says(&["warning", "line 2", "splitting"]);
    }
    read_sequence("1\n####\n2\n", "").prints("1 2").says(&["warning", "line 2", "lost cell"]);
    read_sequence("a,1\nb,2\nTotal,4\n", "-c 2").prints("1 2 4").says(&["warning", "total"]);
}

#[test]
fn a_name_declaration_or_constructor_around_a_list_or_each_number() {
    let forms = [
        "[mpz(5), mpz(-3)]",
        "fmpz_poly([5, -3])",
        "const int taps[2] = {5, -3};",
        "static const int16_t taps[] =\n{\n  5,\n  -3,\n};\n",
        "let a: [i32; 2] = [5, -3];",
        "std::array<int, 2> a = {5, -3};",
        "std::vector<int> a{5, -3};",
        "int[] a = new int[]{5, -3};",
        "a := []int{5, -3}",
        "vec![5, -3]",
        "Int64[5, -3]",
        "Arrays.asList(5, -3)",
        "array('i', [5, -3])",
        "deque([5, -3], maxlen=2)",
        "tensor([ 5, -3], device='cuda:0', dtype=torch.int32)",
        "Polynomial([ 5., -3.], domain=[-1,  1], window=[-1,  1], symbol='x')",
        "[Decimal('5'), Decimal('-3')]",
        "[Anything(5), Anything(-3)]",
        "mpz(5)\nmpz(-3)\n",
    ];
    for form in forms {
        read_sequence(form, "").prints("5 -3").silently();
    }
    for form in &forms[..3] {
        run(&format!("convolve '{form}' 1")).prints("5 -3").silently();
    }
    read_sequence("binomial(5, -3)", "").prints("5 -3").says(&["warning", "`binomial`"]);
    read_sequence("fmpz_poly([5,\n-3", "").fails(1, &["never closed"]);
    run("mul fib(100) 1").fails(1, &["unknown function `fib`"]);
}

#[test]
fn a_header_with_brackets_is_no_list() {
    for header in ["Run(1)", "offset(0)", "Results [2024]", "v[0]", "Sample {1}", "vec(2)", "f(g(1))"] {
        read_sequence(format!("{header}\n5\n-3\n"), "").prints("5 -3");
    }
    read_sequence("Run(1)\n[5, -3]\n", "--flatten").fails(1, &["data.csv"]);
    read_sequence("x[0],x[1]\n5,1\n-3,2\n", "-c x[0]").prints("5 -3");
}

#[test]
fn the_highest_degree_first_is_never_read_backwards() {
    for form in ["poly1d([4, -3, 5])", "p = np.poly1d([ 4, -3,  5])", "Poly([4, -3, 5], x)", "Pol([4, -3, 5])"] {
        read_sequence(form, "").fails(1, &["highest degree first"]);
    }
}

#[test]
fn the_header_that_pandas_gives_unnamed_columns() {
    read_sequence("0\n5\n7\n", "").prints("0 5 7").says(&["warning", "line 1", "--skip 1"]);
    read_sequence("0,1\r\n5,6\r\n7,8\r\n", "-c 2").prints("1 6 8").says(&["warning", "--skip 1"]);
    read_sequence(",0\n0,5\n1,7\n", "-c 2").prints("0 5 7").says(&["warning", "--skip 1"]);
    read_sequence("0\n5\n7\n", "--skip 1").prints("5 7").silently();
    read_sequence("0\n5\n7\n", "--skip 0").prints("0 5 7").silently();
    read_sequence("0,1,2\n", "").prints("0 1 2").silently();
    read_sequence("0,2\n5,6\n", "-c 1").prints("0 5").silently();
}
