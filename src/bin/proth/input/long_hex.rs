//! A file that is one long hexadecimal number, as `mul --hex` writes it.
//!
//! Holding such a text whole, and searching it for a layout, takes about as long as the product of two. Each word of the
//! number has digits of its own, so the file is read in pieces that stay in the cache.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};

use proth::num_bigint::Sign;
use proth::{BigInt, BigUint, int};

use crate::memory::Memory;
use crate::number;

const DIGITS_IN_WORD: usize = 8;
const WORDS_IN_PIECE: usize = 1 << 14;
/// The general reader takes a shorter file.
const SHORTEST: u64 = (DIGITS_IN_WORD * WORDS_IN_PIECE) as u64;

/// The number in `file`. If there is anything else, or anything goes wrong, the general reader must start afresh.
pub fn read(mut file: File, memory: &Memory) -> Option<BigInt> {
    let size = file.metadata().ok().filter(|found| found.is_file() && found.len() >= SHORTEST)?.len();
    let (mut head, mut tail) = ([0; 3], [0; 8]);
    file.read_exact(&mut head).ok()?;
    let (sign, start) = match head {
        [b'0', b'x', _] => (Sign::Plus, 2),
        [b'-', b'0', b'x'] => (Sign::Minus, 3),
        _ => return None,
    };
    file.seek(SeekFrom::Start(size - tail.len() as u64)).and_then(|_| file.read_exact(&mut tail)).ok()?;
    let mut unread = usize::try_from(size - start).ok()? - (tail.len() - tail.trim_ascii_end().len());
    file.seek(SeekFrom::Start(start)).ok()?;

    // The words, and the number that is made of them.
    memory.require(size, "reading a number").ok()?;
    let (mut words, mut buffer) = (vec![0; unread.div_ceil(DIGITS_IN_WORD)], vec![0; DIGITS_IN_WORD * WORDS_IN_PIECE]);
    for piece in words.chunks_mut(WORDS_IN_PIECE).rev() {
        let digits = &mut buffer[..(unread - 1) % (DIGITS_IN_WORD * WORDS_IN_PIECE) + 1];
        unread -= digits.len();
        file.read_exact(digits).ok()?;
        let digits = std::str::from_utf8(digits).ok().filter(|digits| number::all_hexadecimal(digits))?;
        let value: BigUint = int::from_str_radix(digits, 16).ok()?;
        piece.iter_mut().zip(value.iter_u32_digits()).for_each(|(word, digit)| *word = digit);
    }
    Some(BigInt::new(sign, words))
}
