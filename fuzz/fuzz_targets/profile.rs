//! A profile names the line at fault, or loads and then obeys the numbering invariants.

#![no_main]

libfuzzer_sys::fuzz_target!(|file: &[u8]| q931_fuzz::invariants::profile(file));
