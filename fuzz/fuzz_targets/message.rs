//! Re-encoding is exact, and what strict accepts, lenient reads the same.

#![no_main]

libfuzzer_sys::fuzz_target!(|octets: &[u8]| q931_fuzz::invariants::message(octets));
