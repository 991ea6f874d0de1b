//! What a call came to, and why.

use core::ffi::{c_char, c_int};

use codec::{Finding, ParseError, Reaction};

use crate::pointers::{self, displayed};

/// What every function returns: Q931_OK, Q931_END, or a negative error.
pub type q931_status = c_int;

pub const Q931_OK: q931_status = 0;
/// There are no more elements.
pub const Q931_END: q931_status = 1;
pub const Q931_NULL_POINTER: q931_status = -1;
/// A struct's size is too small: it was not started with Q931_INIT.
pub const Q931_WRONG_SIZE: q931_status = -2;
pub const Q931_BUFFER_TOO_SMALL: q931_status = -3;
/// A field or a parameter is out of its range.
pub const Q931_INVALID_VALUE: q931_status = -4;
/// The octets have a fault; the finding says which.
pub const Q931_MALFORMED: q931_status = -5;
/// The number has no such form; the finding says why.
pub const Q931_NO_SUCH_FORM: q931_status = -6;

pub(crate) type Outcome<T> = Result<T, q931_status>;

pub(crate) fn run(work: impl FnOnce() -> Outcome<()>) -> q931_status {
    work().err().unwrap_or(Q931_OK)
}

/// Drop the message and send nothing.
pub const Q931_REACTION_IGNORE: u8 = 1;
/// Do not act on the message; send the cause back.
pub const Q931_REACTION_REFUSE: u8 = 2;
/// Skip the element and act on the rest; a STATUS with the cause is optional.
pub const Q931_REACTION_SKIP_ELEMENT: u8 = 3;

/// What is wrong, or the reason for a verdict.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct q931_finding {
    pub size: usize,
    /// After Q931_MALFORMED: where the fault is in the message, or else in the element.
    pub offset: usize,
    /// After Q931_MALFORMED: a Q931_REACTION_ value (Q.931 5.8).
    pub reaction: u8,
    /// After Q931_MALFORMED: the cause to send back, or 0 for none.
    pub cause: u8,
    /// The stable name, such as "national_prefix_doubled".
    pub code: [c_char; 46],
    /// A sentence, with the remedy where there is one.
    pub message: [c_char; 208],
}

impl pointers::Versioned for q931_finding {}

impl From<Finding> for q931_finding {
    fn from(finding: Finding) -> Self {
        let (code, message) = (displayed(finding.code()), displayed(finding));
        Self {
            size: 0,
            offset: finding.offset().unwrap_or(0),
            reaction: 0,
            cause: 0,
            code,
            message,
        }
    }
}

impl From<ParseError> for q931_finding {
    fn from(error: ParseError) -> Self {
        let reaction = match error.reaction() {
            Reaction::Ignore => Q931_REACTION_IGNORE,
            Reaction::SkipElement => Q931_REACTION_SKIP_ELEMENT,
            _ => Q931_REACTION_REFUSE,
        };
        Self {
            reaction,
            cause: error.cause().map_or(0, |cause| cause.value()),
            ..Finding::from(error).into()
        }
    }
}

/// Stores the finding if the caller wants it, and gives `status`.
pub(crate) unsafe fn report(
    to: *mut q931_finding,
    finding: impl Into<q931_finding>,
    status: q931_status,
) -> q931_status {
    if to.is_null() {
        return status;
    }
    // SAFETY: the contract is the caller's.
    unsafe { pointers::store(to, finding.into()) }.err().unwrap_or(status)
}

/// A status in words. The text is static and never null.
#[unsafe(no_mangle)]
pub extern "C" fn q931_status_text(status: q931_status) -> *const c_char {
    match status {
        Q931_OK => c"success",
        Q931_END => c"no more elements",
        Q931_NULL_POINTER => c"a pointer is null",
        Q931_WRONG_SIZE => c"a struct's size is too small; start it with Q931_INIT",
        Q931_BUFFER_TOO_SMALL => c"the buffer is too small",
        Q931_INVALID_VALUE => c"a value is out of range",
        Q931_MALFORMED => c"the octets are malformed",
        Q931_NO_SUCH_FORM => c"the number has no such form",
        _ => c"unknown status",
    }
    .as_ptr()
}
