//! The C interface. `include/q931.h` is generated from these sources.
//!
//! Every function has one contract: each pointer is null, or is aligned and valid for the length
//! that goes with it, for the `size` that its struct states, or up to its NUL.

#![no_std]
#![allow(non_camel_case_types, reason = "the names are C's")]
#![allow(clippy::missing_safety_doc, reason = "the contract above holds for all")]

pub mod message;
pub mod number;
mod pointers;
pub mod rules;
pub mod status;
pub mod subaddress;

#[cfg_attr(unix, link(name = "c"))]
unsafe extern "C" {
    safe fn abort() -> !;
}

/// No input leads here, and unwinding into C would be worse.
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    abort()
}
