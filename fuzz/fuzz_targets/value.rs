//! Encoding and then decoding is the identity, and the promised length is the written one.

#![no_main]

libfuzzer_sys::fuzz_target!(|message: q931::generate::ValidMessage| q931_fuzz::invariants::value(
    &message
));
