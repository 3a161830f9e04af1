//! Exact products of huge integers and polynomials.
