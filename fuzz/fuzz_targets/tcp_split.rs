//! Any split of a TCP stream gives the same messages.
//!
//! The input is the stream, then 32 cuts, the first sequence number, and whether there is a SYN.

#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let Some((stream, &[ref cuts @ .., a, b, c, d, syn])) = input.split_last_chunk::<37>() {
        let stream = &stream[..stream.len().min(60_000)];
        q931_fuzz::invariants::tcp_split(
            stream,
            cuts,
            u32::from_be_bytes([a, b, c, d]),
            syn % 2 == 0,
        );
    }
});
