//! Conversions invert, and no restricted digit is presented without override.
//!
//! The input is the contents of a Calling party number, an NSAP address or a tel URI.

#![no_main]

use std::sync::LazyLock;

use q931::numbering::Profile;
use q931_fuzz::invariants::{self, PROFILE};

static PROFILES: LazyLock<[Profile; 2]> = LazyLock::new(|| {
    let unscreened = PROFILE.replace("[access]", "[access]\nspecial_arrangement = true");
    [PROFILE, &unscreened].map(|text| Profile::parse(text.as_bytes()).unwrap())
});

libfuzzer_sys::fuzz_target!(|contents: &[u8]| {
    for profile in PROFILES.iter() {
        invariants::numbering(&profile.site(), contents, false);
        invariants::numbering(&profile.site(), contents, true);
    }
});
