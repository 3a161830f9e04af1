//! Safe calls into FLINT and GMP.

use std::ffi::c_void;

use flint3_sys as sys;
use gmp_mpfr_sys::gmp;
use rug::Integer;

// The bindings leave these out.
unsafe extern "C" {
    fn flint_mpn_mul(out: *mut u64, a: *const u64, a_len: i64, b: *const u64, b_len: i64) -> u64;
    fn flint_mpn_sqr(out: *mut u64, a: *const u64, len: i64);
    fn mpn_mul_default_mpn_ctx(out: *mut u64, a: *const u64, a_len: i64, b: *const u64, b_len: i64);
    fn fmpz_set_mpz(out: *mut sys::fmpz, value: *const c_void);
    fn fmpz_get_mpz(out: *mut c_void, value: *const sys::fmpz);
}

/// A FLINT that was built without its fast multiplier lacks this symbol, and so fails to link.
#[used]
static FAST_MULTIPLIER: unsafe extern "C" fn(*mut u64, *const u64, i64, *const u64, i64) = mpn_mul_default_mpn_ctx;

pub fn set_threads(count: i32) {
    // SAFETY: no FLINT call is running.
    unsafe { sys::flint_set_num_threads(count) }
}

#[inline]
fn check(out: &[u64], long: &[u64], short: &[u64]) {
    assert!(long.len() >= short.len() && !short.is_empty() && out.len() == long.len() + short.len());
}

#[inline]
pub fn mul(out: &mut [u64], long: &[u64], short: &[u64]) {
    check(out, long, short);
    // SAFETY: the lengths are as FLINT needs them.
    unsafe { flint_mpn_mul(out.as_mut_ptr(), long.as_ptr(), long.len() as i64, short.as_ptr(), short.len() as i64) };
}

#[inline]
pub fn gmp_mul(out: &mut [u64], long: &[u64], short: &[u64]) {
    check(out, long, short);
    // SAFETY: the lengths are as GMP needs them.
    unsafe { gmp::mpn_mul(out.as_mut_ptr(), long.as_ptr(), long.len() as i64, short.as_ptr(), short.len() as i64) };
}

#[inline]
pub fn square(out: &mut [u64], a: &[u64]) {
    check(out, a, a);
    // SAFETY: the lengths are as FLINT needs them.
    unsafe { flint_mpn_sqr(out.as_mut_ptr(), a.as_ptr(), a.len() as i64) };
}

#[inline]
pub fn gmp_square(out: &mut [u64], a: &[u64]) {
    check(out, a, a);
    // SAFETY: the lengths are as GMP needs them.
    unsafe { gmp::mpn_sqr(out.as_mut_ptr(), a.as_ptr(), a.len() as i64) };
}

pub fn nmod(modulus: u64) -> sys::nmod_t {
    let norm = modulus.leading_zeros();
    sys::nmod_t { n: modulus, ninv: (u128::MAX / u128::from(modulus << norm)) as u64, norm: norm.into() }
}

pub fn nmod_poly_mul(out: &mut [u64], long: &[u64], short: &[u64], modulus: u64) {
    assert!(long.len() >= short.len() && !short.is_empty() && out.len() == long.len() + short.len() - 1);
    let (long_len, short_len) = (long.len() as i64, short.len() as i64);
    // SAFETY: the lengths are as FLINT needs them.
    unsafe { sys::_nmod_poly_mul(out.as_mut_ptr(), long.as_ptr(), long_len, short.as_ptr(), short_len, nmod(modulus)) }
}

/// FLINT's integers, in a row.
pub struct FmpzVec(Vec<sys::fmpz>);

impl FmpzVec {
    pub fn new(values: impl Iterator<Item = Integer>) -> Self {
        let convert = |value: Integer| {
            let mut out = 0;
            // SAFETY: both are valid integers.
            unsafe { fmpz_set_mpz(&mut out, value.as_raw().cast()) };
            out
        };
        Self(values.map(convert).collect())
    }

    pub fn zeros(len: usize) -> Self {
        Self(vec![0; len])
    }

    pub fn as_ptr(&self) -> *const sys::fmpz {
        self.0.as_ptr()
    }

    pub fn as_mut_ptr(&mut self) -> *mut sys::fmpz {
        self.0.as_mut_ptr()
    }

    pub fn values(&self) -> impl Iterator<Item = Integer> {
        self.0.iter().map(|value| {
            let mut out = Integer::new();
            // SAFETY: both are valid integers.
            unsafe { fmpz_get_mpz(out.as_raw_mut().cast(), value) };
            out
        })
    }

    /// Overwrites `self` with the product of two polynomials.
    pub fn set_product(&mut self, long: &Self, short: &Self) {
        let (long_len, short_len) = (long.0.len() as i64, short.0.len() as i64);
        assert!(long_len >= short_len && short_len > 0 && self.0.len() as i64 == long_len + short_len - 1);
        // SAFETY: the lengths are as FLINT needs them.
        unsafe { sys::_fmpz_poly_mul(self.0.as_mut_ptr(), long.0.as_ptr(), long_len, short.0.as_ptr(), short_len) }
    }
}

impl Drop for FmpzVec {
    fn drop(&mut self) {
        // SAFETY: every entry is a valid integer.
        unsafe { sys::_fmpz_vec_zero(self.0.as_mut_ptr(), self.0.len() as i64) }
    }
}
