//! Products in two dimensions.

use crate::{read_sequence, run};

#[test]
fn the_forms_of_a_grid() {
    let forms = [
        "1,2\n3,4\n",
        "a;b\n1;2\n3;4\n",
        " 1  2\n 3  4",
        "[[1, 2], [3, 4]]",
        "array([[1, 2],\n       [3, 4]], dtype=int8)",
        "[1 2; 3 4]",
        "int m[2][2] = {{1, 2}, {3, 4}};",
        "[[mpz(1), mpz(2)], [mpz(3), mpz(4)]]",
        "Matrix([[1, 2], [3, 4]])",
    ];
    for form in forms {
        read_sequence(form, "--grid").prints("1 2\n3 4");
    }
    read_sequence("1\n2\n", "--grid").prints("1\n2");
    read_sequence("1,2\n3\n", "--grid").fails(1, &["line 2", "1 cell", "2 columns"]);
    read_sequence("1,,2\n3,4,5\n", "--grid").fails(1, &["empty cell"]);
    read_sequence("[[[1], [2]], [[3], [4]]]", "--grid").fails(1, &["3 axes"]);
}

#[test]
fn grids_in_every_ring_and_format() {
    let product = |options: &str| run(&format!("convolve [[1,2],[3,4]] [[1,1],[1,1]] --grid {options}"));
    product("").prints("1 3 2\n4 10 6\n3 7 4").silently();
    product("--mod 7 --format csv").prints("1,3,2\n4,3,6\n3,0,4");
    product("--window valid --format json").prints("[\n[\"10\"]\n]");
    product("--window same --hex").prints("0x1 0x3\n0x4 0xa");
    product("--format poly").fails(2, &["--format"]);
    product("--cyclic").fails(2, &["--grid"]);
    run("convolve 1e40;-1 1,2 --grid").prints(&format!("1{0} 2{0}\n-1 -2", "0".repeat(40)));
    run("convolve 1e40;-1 1,2 --grid --mod 1e20").prints("0 0\n99999999999999999999 99999999999999999998");
}

#[test]
fn each_axis_of_a_correlation_is_as_in_one_dimension() {
    // The product of two outer products is the outer product of the products.
    let (long, short) = ([3i64, -7, 9, 15, 2], [1i64, 4]);
    let list = |values: &[i64]| values.iter().map(i64::to_string).collect::<Vec<_>>().join(",");
    let outer = |column: &[i64], row: &[i64], separator: &str| {
        column.iter().map(|x| list(&row.iter().map(|y| x * y).collect::<Vec<_>>())).collect::<Vec<_>>().join(separator)
    };
    for window in ["full", "same", "valid"] {
        let flat = |a: &[i64], b: &[i64]| -> Vec<i64> {
            let out = run(&format!("correlate {} {} -w {window}", list(a), list(b))).out;
            out.split_whitespace().map(|value| value.parse().unwrap()).collect()
        };
        run(&format!(
            "correlate {} {} --grid -w {window} -f csv",
            outer(&long, &short, ";"),
            outer(&short, &long, ";")
        ))
        .prints(&outer(&flat(&long, &short), &flat(&short, &long), "\n"));
    }
}
