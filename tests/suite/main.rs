//! The tests, in one program so that it is linked once.

mod calls;
mod capture;
mod codec;
mod command;
mod numbering;
#[cfg(feature = "arbitrary")]
mod peers;
mod support;
