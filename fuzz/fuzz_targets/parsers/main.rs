//! Gives the same bytes to every parser. The first byte picks the radix, the modulus and the reader's options.

#![no_main]
// The command line's modules come whole, and the commands that use the rest of them do not.
#![allow(dead_code, unused_imports)]

#[path = "../../../src/bin/proth/args/mod.rs"]
mod args;
#[path = "../../../src/bin/proth/console.rs"]
mod console;
#[path = "../../../src/bin/proth/context.rs"]
mod context;
#[path = "../../../src/bin/proth/expression/mod.rs"]
mod expression;
#[path = "../../../src/bin/proth/failure.rs"]
mod failure;
#[path = "../../../src/bin/proth/input/mod.rs"]
mod input;
#[path = "../../../src/bin/proth/limits.rs"]
mod limits;
#[path = "../../../src/bin/proth/memory/mod.rs"]
mod memory;
#[path = "../../../src/bin/proth/number.rs"]
mod number;
#[path = "../../../src/bin/proth/output/mod.rs"]
mod output;
#[path = "../../../src/bin/proth/sequence.rs"]
mod sequence;

mod calculator;
mod library;
mod reader;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, bytes)) = data.split_first() else { return };
    reader::check(choice, bytes);
    if let Ok(text) = std::str::from_utf8(bytes) {
        library::check(choice, text);
        calculator::check(choice, text);
        reader::check_argument(text);
    }
});
