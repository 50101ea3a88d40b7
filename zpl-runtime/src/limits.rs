//! The largest inputs that the library takes. Past one, the answer is an error of kind
//! [`LimitExceeded`](crate::ErrorKind::LimitExceeded).

/// The most bits in the prime p.
pub const MAX_PRIME_BITS: u64 = 10_000;

/// The most bits in p^(relative cap), and in any power of p that has to be written out in full.
pub const MAX_POWER_BITS: u64 = 1 << 20;

/// The largest absolute value of a valuation, a precision or an absolute cap.
pub const MAX_EXPONENT: i64 = 1_000_000_000;
