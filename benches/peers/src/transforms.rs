//! A negacyclic product from public transforms, against tfhe-ntt, with sizes as powers of two.

use proth::ntt::Plan;

use crate::data::residues;
use crate::race::{Sizes, header, race, ratio, row};

/// Both sides work in place on the same buffers, and each call starts from the residues that the last one left.
macro_rules! cell {
    ($word:ty, $module:ident, $prime:expr, $len:expr) => {{
        let (prime, len): (u64, usize) = ($prime, $len);
        let ours = Plan::negacyclic(prime as $word, len).unwrap();
        let theirs = tfhe_ntt::$module::Plan::try_new(len, prime as $word).unwrap();
        let by_us = |[a, b]: &mut [Vec<$word>; 2]| {
            ours.forward_bitrev(a);
            ours.forward_bitrev(b);
            ours.mul_assign(a, b);
            ours.inverse_bitrev(a);
        };
        let by_them = |[a, b]: &mut [Vec<$word>; 2]| {
            theirs.fwd(a);
            theirs.fwd(b);
            theirs.mul_assign_normalize(a, b);
            theirs.inv(a);
        };
        let mut x = [1, 2].map(|seed| residues(len, prime, seed).into_iter().map(|x| x as $word).collect::<Vec<_>>());
        let mut y = x.clone();
        by_us(&mut x);
        by_them(&mut y);
        assert!(x[0] == y[0], "the products of length {len} mod {prime} differ");
        let shared = std::cell::RefCell::new(x);
        let [our_time, their_time] =
            race([&mut || by_us(&mut shared.borrow_mut()), &mut || by_them(&mut shared.borrow_mut())]);
        ratio(our_time, their_time)
    }};
}

pub fn plans(sizes: &Sizes) {
    header(&["length", "30 bits", "31 bits", "50 bits", "62 bits", "2^64 − 2^32 + 1"]);
    let prime = |bits| proth::primes::search(bits, 1 << 23).unwrap().next().unwrap();
    for log in sizes.or(&[10, 11, 12, 13, 14, 16, 18, 20, 22]) {
        let narrow = [prime(30), prime(31)].map(|p| cell!(u32, prime32, p, 1 << log));
        let wide = [prime(50), prime(62), 0xFFFF_FFFF_0000_0001].map(|p| cell!(u64, prime64, p, 1 << log));
        row([format!("2^{log}")].into_iter().chain(narrow).chain(wide));
    }
}
