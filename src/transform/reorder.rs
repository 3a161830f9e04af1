//! The permutation between natural and bit-reversed order.

/// A tile has 2^4 rows of 2^4 words, so that it reads and writes whole cache lines.
const TILE_BITS: u32 = 4;
const TILE: usize = 1 << TILE_BITS;

/// The low `bits` bits of `index`, in reverse.
pub(crate) fn reversed(index: usize, bits: u32) -> usize {
    index.reverse_bits().checked_shr(usize::BITS - bits).unwrap_or(0)
}

/// Swaps each entry with the one whose index has its bits reversed. The length is a power of two.
pub(crate) fn reverse_bits<W: Copy>(values: &mut [W]) {
    let bits = values.len().ilog2();
    let Some(middle_bits) = bits.checked_sub(2 * TILE_BITS) else {
        for (i, j) in (0..values.len()).map(|i| (i, reversed(i, bits))).filter(|(i, j)| i < j) {
            values.swap(i, j);
        }
        return;
    };
    // The index (row, middle, column) goes to (column, middle, row), each part reversed.
    let mirror: [usize; TILE] = std::array::from_fn(|i| reversed(i, TILE_BITS));
    let lines = values.as_chunks_mut::<TILE>().0;
    for (a, b) in (0..1 << middle_bits).map(|a| (a, reversed(a, middle_bits))).filter(|(a, b)| a <= b) {
        let read =
            |middle| -> [[W; TILE]; TILE] { std::array::from_fn(|row| lines[mirror[row] << middle_bits | middle]) };
        let tiles = [(b, read(a)), (a, read(b))];
        for (middle, tile) in &tiles {
            for (row, &source) in mirror.iter().enumerate() {
                lines[row << middle_bits | middle] = std::array::from_fn(|column| tile[column][source % TILE]);
            }
        }
    }
}
