//! WAV files of PCM samples. Samples are signed whatever their width, so silence is 0.

use std::io::Read;

use hound::WavReader;

use super::array::Array;
use crate::failure::{Failure, Result};
use crate::memory::Memory;
use crate::sequence::Sequence;

/// The length of `RIFF`, the file's size and `WAVE`.
const RIFF_HEADER: usize = 12;
/// The length of a chunk's name and size.
const CHUNK_HEADER: usize = 8;
/// The length of the fields of a format chunk that every encoding has.
const BASIC_FORMAT: usize = 16;
/// Where the extensible format keeps its true tag.
const SUBFORMAT: usize = 24;

const PCM: u16 = 1;
const FLOAT: u16 = 3;
const EXTENSIBLE: u16 = 0xfffe;

pub fn read(name: String, bytes: &[u8], memory: &Memory) -> Result<Array> {
    let refusal = |message: &str| Failure::Data(format!("{name} {message}"));
    let (format, data) = (chunk(bytes, b"fmt ").map_err(refusal)?, chunk(bytes, b"data").map_err(refusal)?);
    let format = &format[CHUNK_HEADER..];
    let tag_at = |at: usize| format.get(at..)?.first_chunk().copied().map(u16::from_le_bytes);
    match if tag_at(0) == Some(EXTENSIBLE) { tag_at(SUBFORMAT) } else { tag_at(0) } {
        Some(PCM) if format.len() >= BASIC_FORMAT => {}
        Some(FLOAT) => return Err(refusal("holds floating-point samples; convert it to integer PCM")),
        _ => return Err(refusal("holds compressed samples, or has a bad format chunk; convert it to integer PCM")),
    }

    // hound loses its place after a chunk of odd length, and takes the wrong end of a sample that is narrower than its
    // container. So it gets the two chunks alone, with the format in its basic form.
    let format_header = [&b"fmt "[..], &(BASIC_FORMAT as u32).to_le_bytes(), &PCM.to_le_bytes()].concat();
    let header = [&bytes[..RIFF_HEADER], &format_header, &format[2..BASIC_FORMAT]].concat();
    let unreadable = |error: hound::Error| refusal(&format!("is no WAV file that can be read: {error}"));
    let mut reader = WavReader::new(header.chain(data)).map_err(unreadable)?;
    let shape = vec![reader.duration() as usize, reader.spec().channels.into()];
    let mut samples = Vec::new();
    memory.grow(&mut samples, reader.len() as usize, "holding the samples")?;
    for sample in reader.samples::<i32>() {
        samples.push(sample.map_err(unreadable)?.into());
    }
    let column_names: &[&str] = if shape[1] == 2 { &["left", "right"] } else { &[] };
    Ok(Array { name, entries: Sequence::Words(samples), shape, column_names })
}

/// The first chunk called `name`, with its header.
fn chunk<'a>(file: &'a [u8], name: &[u8; 4]) -> std::result::Result<&'a [u8], &'static str> {
    const CUT_SHORT: &str = "is cut short: it ends before its header says it does";
    let mut rest = &file[RIFF_HEADER..];
    loop {
        let &[a, b, c, d, size @ ..] = rest.first_chunk::<CHUNK_HEADER>().ok_or(CUT_SHORT)?;
        let len = (u32::from_le_bytes(size) as usize).saturating_add(CHUNK_HEADER);
        let whole = rest.get(..len).ok_or(CUT_SHORT)?;
        if [a, b, c, d] == *name {
            return Ok(whole);
        }
        // A chunk of odd length is followed by a byte of padding.
        rest = rest.get(len + len % 2..).unwrap_or_default();
    }
}
