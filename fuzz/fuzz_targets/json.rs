//! The message that JSON gives has a JSON that gives the same message.

#![no_main]

libfuzzer_sys::fuzz_target!(|text: &[u8]| q931_fuzz::invariants::json(text));
