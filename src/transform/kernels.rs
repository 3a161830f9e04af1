//! The loops over memory, each one entry into a back end, behind one object-safe trait.

use std::any::Any;

use bytemuck::{cast_slice, cast_slice_mut};

use super::load::Columns;
use super::twiddles::Twiddles;
use super::{Direction, butterflies};
use crate::modular::WordModulus;
use crate::simd::{Constant, Cpu, LaneWord, Lanes, LanesUser, Vectors, prefetch_after};

/// Packing and CRT take turns on several rows, a tile of each at a time. This reaches into the next tile.
const PREFETCH_BYTES: usize = 4096;

/// A residue that the words of a public inverse transform are multiplied by.
#[derive(Clone, Copy, Default)]
pub(crate) struct Scale<W> {
    pub(super) constant: Constant<W>,
    pub(super) times_montgomery_factor: W,
}

/// Present in the outermost pass of a public transform, which converts from or to words.
pub(super) type Edge<W> = Option<Scale<W>>;

/// Loops over slices of whole vectors, modulo one prime. Slices that are used together have one length.
///
/// The ranges are those of [`Lanes`]. Unless a method says otherwise, it takes the forward range and gives the tight.
pub(crate) trait Kernels<W>: Send + Sync {
    fn lanes(&self) -> usize;
    fn prime(&self) -> WordModulus;
    /// The residue R that each pointwise product divides by.
    fn montgomery_factor(&self) -> u64;
    fn stores_companions(&self) -> bool;
    fn multiplies_nodes(&self) -> bool;
    fn constant(&self, residue: u64) -> Constant<W>;

    /// One pass over the 2, 4 or 8 rows of a node: see [`butterflies::pass`].
    fn pass(&self, direction: Direction, rows: &mut [&mut [W]], twiddles: Twiddles<W>, node: usize, edge: Edge<W>);
    /// A forward pass of radix 8 that reads `from`, and writes only the first `kept` rows.
    fn load(&self, rows: &mut [&mut [W]], kept: usize, from: Columns<W>, twiddles: Twiddles<W>, node: usize);
    /// One pass over each of the consecutive nodes of `size` words, from `first`.
    fn level(
        &self,
        direction: Direction,
        data: &mut [W],
        size: usize,
        radix: usize,
        twiddles: Twiddles<W>,
        first: usize,
    );
    /// The layers between consecutive nodes of eight vectors and their samples: see [`butterflies::to_samples`].
    fn last_layers(&self, direction: Direction, data: &mut [W], twiddles: Twiddles<W>, first: usize, ordered: bool);
    /// In their place, if [`multiplies_nodes`](Self::multiplies_nodes): see [`butterflies::node_products`].
    fn node_products(&self, data: &mut [W], other: Option<&[W]>, twiddles: Twiddles<W>, first: usize);
    /// The inverse layers that follow those products.
    fn join_vectors(&self, data: &mut [W], twiddles: Twiddles<W>, first: usize);
    /// Writes the first twiddles, each times `factor`. `companions` is empty unless they are stored.
    fn derive(&self, values: &mut [W], companions: &mut [W], from: Twiddles<W>, factor: u64);

    /// Any words → the lanes' form.
    fn import(&self, x: &mut [W]);
    /// The same, from other words.
    fn import_from(&self, x: &mut [W], words: &[W]);
    /// x·y on any words, in 0..p.
    fn mul_words(&self, x: &mut [W], y: &[W]);

    /// x = x·y / R.
    fn mul(&self, x: &mut [W], y: &[W]);
    /// x = x² / R.
    fn square(&self, x: &mut [W]);
    /// sum = sum + x·y / R.
    fn add_product(&self, sum: &mut [W], x: &[W], y: &[W]);
    /// x = x + c·y.
    fn add_multiple(&self, x: &mut [W], y: &[W], c: Constant<W>);
    /// x = a·x + b·y.
    fn combine(&self, x: &mut [W], y: &[W], a: Constant<W>, b: Constant<W>);
    /// (x, y) = (2x − c·y, x − c·y). Without a `c` it does not read y, and gives x's own inverse range.
    fn cross(&self, x: &mut [W], y: &mut [W], c: Option<Constant<W>>);
    /// out = c·x + Σ factors[j]·rows[j], as words in 0..p. The rows are words below 2p, `stride` apart.
    fn digit(&self, out: &mut [W], x: &[W], c: Constant<W>, rows: &[W], stride: usize, factors: &[Constant<W>]);
}

pub(super) fn new<W: LaneWord>(cpu: Cpu, prime: WordModulus) -> Box<dyn Kernels<W>> {
    *for_word_bits(W::BITS, cpu, prime).downcast().expect("the bits determine the word")
}

/// Not generic, so that the kernels are compiled once, in this crate, and not again in each that uses a plan.
#[inline(never)]
fn for_word_bits(bits: u32, cpu: Cpu, prime: WordModulus) -> Box<dyn Any> {
    struct Boxed;
    impl<W: LaneWord> LanesUser<W> for Boxed {
        type Output = Box<dyn Any>;

        fn with<L: Lanes<Word = W>>(self, lanes: L) -> Self::Output {
            Box::new(Box::new(On(lanes)) as Box<dyn Kernels<W>>)
        }
    }
    if bits == 32 { u32::with_lanes(cpu, prime, Boxed) } else { u64::with_lanes(cpu, prime, Boxed) }
}

struct On<L>(L);

/// Runs a block in the back end, on a copy of the lanes that the compiler can keep in registers.
macro_rules! enter {
    ($on:expr, |$lanes:ident| $body:expr) => {
        $on.0.vectors().enter(
            #[inline(always)]
            move || {
                let $lanes = $on.0;
                $body
            },
        )
    };
}

/// Calls a function of `butterflies` with its radix and direction as constants.
macro_rules! by_radix {
    ($radix:expr, $direction:expr, |$r:ident, $forward:ident| $body:expr) => {
        by_radix!(@ $radix, $direction, $r, $forward, $body, 2 4 8)
    };
    (@ $radix:expr, $direction:expr, $r:ident, $forward:ident, $body:expr, $($value:literal)+) => {
        match ($radix, $direction) {
            $(($value, Direction::Forward) => {
                const $r: usize = $value;
                const $forward: bool = true;
                $body
            }
            ($value, Direction::Inverse) => {
                const $r: usize = $value;
                const $forward: bool = false;
                $body
            })+
            _ => unreachable!("the radix is 2, 4 or 8"),
        }
    };
}

impl<L: Lanes> On<L> {
    #[inline(always)]
    fn vectors(x: &mut [L::Word]) -> &mut [L::Vector] {
        cast_slice_mut(x)
    }

    #[inline(always)]
    fn rows<'a>(rows: &'a mut [&mut [L::Word]]) -> [&'a mut [L::Vector]; 8] {
        let mut vectors: [&mut [L::Vector]; 8] = Default::default();
        for (vectors, row) in vectors.iter_mut().zip(rows) {
            *vectors = Self::vectors(row);
        }
        vectors
    }

    #[inline(always)]
    fn pairs<'a>(x: &'a mut [L::Word], y: &'a [L::Word]) -> impl Iterator<Item = (&'a mut L::Vector, &'a L::Vector)> {
        debug_assert_eq!(x.len(), y.len());
        Self::vectors(x).iter_mut().zip(cast_slice(y))
    }
}

impl<L: Lanes<Word = W>, W: LaneWord> Kernels<W> for On<L> {
    fn lanes(&self) -> usize {
        L::Vectors::LANES
    }

    fn prime(&self) -> WordModulus {
        self.0.modulus()
    }

    fn montgomery_factor(&self) -> u64 {
        self.0.montgomery_factor()
    }

    fn stores_companions(&self) -> bool {
        L::STORES_COMPANIONS
    }

    fn multiplies_nodes(&self) -> bool {
        L::MULTIPLIES_NODES
    }

    fn constant(&self, residue: u64) -> Constant<W> {
        self.0.constant(residue)
    }

    fn pass(&self, direction: Direction, rows: &mut [&mut [W]], twiddles: Twiddles<W>, node: usize, edge: Edge<W>) {
        by_radix!(rows.len(), direction, |R, FORWARD| enter!(self, |lanes| {
            butterflies::pass::<L, R, FORWARD>(lanes, &mut Self::rows(&mut rows[..R]), twiddles, node, edge);
        }));
    }

    fn load(&self, rows: &mut [&mut [W]], kept: usize, from: Columns<W>, twiddles: Twiddles<W>, node: usize) {
        enter!(self, |lanes| butterflies::load(lanes, &mut Self::rows(&mut rows[..8]), kept, from, twiddles, node));
    }

    fn level(
        &self,
        direction: Direction,
        data: &mut [W],
        size: usize,
        radix: usize,
        twiddles: Twiddles<W>,
        first: usize,
    ) {
        by_radix!(radix, direction, |R, FORWARD| enter!(self, |lanes| {
            butterflies::level::<L, R, FORWARD>(lanes, Self::vectors(data), size / L::Vectors::LANES, twiddles, first);
        }));
    }

    fn last_layers(&self, direction: Direction, data: &mut [W], twiddles: Twiddles<W>, first: usize, ordered: bool) {
        let data = Self::vectors(data);
        match direction {
            Direction::Forward => enter!(self, |lanes| butterflies::to_samples(lanes, data, twiddles, first, ordered)),
            Direction::Inverse => {
                enter!(self, |lanes| butterflies::from_samples(lanes, data, twiddles, first, ordered))
            }
        }
    }

    fn node_products(&self, data: &mut [W], other: Option<&[W]>, twiddles: Twiddles<W>, first: usize) {
        assert!(L::MULTIPLIES_NODES);
        match (Self::vectors(data), other.map(cast_slice)) {
            (data, None) => enter!(self, |lanes| butterflies::node_products(lanes, data, None, twiddles, first)),
            (data, Some(other)) => {
                enter!(self, |lanes| butterflies::node_products(lanes, data, Some(other), twiddles, first))
            }
        }
    }

    fn join_vectors(&self, data: &mut [W], twiddles: Twiddles<W>, first: usize) {
        assert!(L::MULTIPLIES_NODES);
        enter!(self, |lanes| butterflies::from_vectors(lanes, Self::vectors(data), twiddles, first));
    }

    fn derive(&self, values: &mut [W], companions: &mut [W], from: Twiddles<W>, factor: u64) {
        enter!(self, |lanes| {
            let scaled = lanes.vectors().splat(W::truncate(lanes.modulus().mul(factor, lanes.montgomery_factor())));
            let (scaled, from) = (lanes.import_small(scaled), from.run::<L>(0, values.len()));
            let (companions, from_companions) =
                (Self::vectors(companions), cast_slice::<W, L::Vector>(from.companions));
            for (i, (out, &value)) in Self::pairs(values, from.values).enumerate() {
                let companion = if L::STORES_COMPANIONS { from_companions[i] } else { lanes.companion(value) };
                let twiddle = lanes.twiddle(lanes.scale(scaled, Constant { value, companion }));
                *out = twiddle.value;
                if L::STORES_COMPANIONS {
                    companions[i] = twiddle.companion;
                }
            }
        });
    }

    fn import(&self, x: &mut [W]) {
        enter!(self, |lanes| for x in Self::vectors(x) {
            *x = lanes.import(*x);
        });
    }

    fn import_from(&self, x: &mut [W], words: &[W]) {
        enter!(self, |lanes| for (x, words) in Self::pairs(x, words) {
            prefetch_after(words, PREFETCH_BYTES);
            *x = lanes.import(*words);
        });
    }

    fn mul_words(&self, x: &mut [W], y: &[W]) {
        enter!(self, |lanes| {
            let factor = lanes.splat(lanes.constant(lanes.montgomery_factor()));
            for (x, &y) in Self::pairs(x, y) {
                *x = lanes.mul_words(*x, y, factor);
            }
        });
    }

    fn mul(&self, x: &mut [W], y: &[W]) {
        enter!(self, |lanes| for (x, &y) in Self::pairs(x, y) {
            *x = lanes.mul(*x, y);
        });
    }

    fn square(&self, x: &mut [W]) {
        enter!(self, |lanes| for x in Self::vectors(x) {
            *x = lanes.mul(*x, *x);
        });
    }

    fn add_product(&self, sum: &mut [W], x: &[W], y: &[W]) {
        enter!(self, |lanes| for ((sum, &x), &y) in Self::pairs(sum, x).zip(cast_slice(y)) {
            *sum = lanes.add(*sum, lanes.mul(x, y));
        });
    }

    fn add_multiple(&self, x: &mut [W], y: &[W], c: Constant<W>) {
        enter!(self, |lanes| for (x, &y) in Self::pairs(x, y) {
            *x = lanes.add(*x, lanes.scale(y, lanes.splat(c)));
        });
    }

    fn combine(&self, x: &mut [W], y: &[W], a: Constant<W>, b: Constant<W>) {
        enter!(self, |lanes| for (x, &y) in Self::pairs(x, y) {
            *x = lanes.add_tight(lanes.scale(*x, lanes.splat(a)), lanes.scale(y, lanes.splat(b)));
        });
    }

    fn cross(&self, x: &mut [W], y: &mut [W], c: Option<Constant<W>>) {
        enter!(self, |lanes| for (x, y) in Self::vectors(x).iter_mut().zip(Self::vectors(y)) {
            let difference = match c {
                Some(c) => lanes.sub(*x, lanes.scale(*y, lanes.splat(c))),
                None => *x,
            };
            (*x, *y) = (lanes.add(*x, difference), difference);
        });
    }

    fn digit(&self, out: &mut [W], x: &[W], c: Constant<W>, rows: &[W], stride: usize, factors: &[Constant<W>]) {
        enter!(self, |lanes| {
            let (rows, stride) = (cast_slice::<W, L::Vector>(rows), stride / L::Vectors::LANES);
            for (i, (out, x)) in Self::pairs(out, x).enumerate() {
                prefetch_after(x, PREFETCH_BYTES);
                let mut sum = lanes.scale(*x, lanes.splat(c));
                for (j, &factor) in factors.iter().enumerate() {
                    sum = lanes
                        .add_tight(sum, lanes.scale(lanes.import_small(rows[j * stride + i]), lanes.splat(factor)));
                }
                *out = lanes.export_tight(sum);
            }
        });
    }
}
