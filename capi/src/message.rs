//! Walking a message's elements.

use codec::element::{Codeset, RawElement};
use codec::{Dialect, Elements, Message, Options, Tolerance};

use crate::pointers::{self, invalid};
use crate::status::*;

/// Give the best reading in spite of faults.
pub const Q931_LENIENT: u32 = 1;
/// User-user has a length of two octets, as in H.225.0.
pub const Q931_H225: u32 = 2;

pub(crate) fn tolerance(flags: u32) -> Outcome<Tolerance> {
    match flags & !Q931_H225 {
        0 => Ok(Tolerance::empty()),
        Q931_LENIENT => Ok(Tolerance::all()),
        _ => Err(Q931_INVALID_VALUE),
    }
}

/// A message's header, and a place among its elements. It borrows the message's octets.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct q931_message {
    pub size: usize,
    pub protocol_discriminator: u8,
    pub message_type: u8,
    /// 0 for the dummy reference, or 1 or 2.
    pub call_reference_length: u8,
    pub call_reference_flag: u8,
    pub call_reference_value: u16,
    /// The library's own.
    pub is_parsed: u16,
    /// The library's own.
    pub walk: [usize; 8],
}

impl pointers::Versioned for q931_message {}

/// The value of `is_parsed` that says that `walk` holds an `Elements`.
/// cbindgen:ignore
const PARSED: u16 = 0x931;
const _: () = assert!(
    size_of::<Elements<'_>>() <= size_of::<[usize; 8]>()
        && align_of::<Elements<'_>>() <= align_of::<usize>()
);

/// One element, not interpreted. It borrows the message's octets.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct q931_element {
    pub size: usize,
    /// The octets after the length.
    pub contents: *const u8,
    pub length: usize,
    /// Where the element starts in its message.
    pub offset: usize,
    pub codeset: u8,
    /// Octet 1, with any value that a single-octet element carries.
    pub identifier: u8,
}

impl pointers::Versioned for q931_element {}

pub(crate) unsafe fn raw_element<'a>(element: *const q931_element) -> Outcome<RawElement<'a>> {
    // SAFETY: the contract is the caller's, and covers the pointer in the struct.
    let (element, contents) = unsafe {
        pointers::load(element).and_then(|it| Ok((it, pointers::slice(it.contents, it.length)?)))?
    };
    RawElement::new(
        Codeset::new(element.codeset).ok_or(Q931_INVALID_VALUE)?,
        element.identifier,
        contents,
    )
    .map_err(invalid)
}

/// Parses a message, with every check of Q.931 5.8 unless `flags` has Q931_LENIENT.
///
/// After Q931_MALFORMED with a reaction other than Q931_REACTION_IGNORE, `message` is filled all
/// the same, for the reply or for going on. `finding` is optional.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn q931_message_parse(
    octets: *const u8,
    length: usize,
    flags: u32,
    message: *mut q931_message,
    finding: *mut q931_finding,
) -> q931_status {
    run(|| {
        // SAFETY: the contract is the caller's. Until it is parsed anew, `message` must not be walked.
        let octets = unsafe {
            pointers::check(message)?;
            (*message).is_parsed = 0;
            pointers::slice(octets, length)?
        };
        // SAFETY: the contract is the caller's.
        let malformed = |error| unsafe { report(finding, error, Q931_MALFORMED) };
        let dialect = if flags & Q931_H225 == 0 { Dialect::Isdn } else { Dialect::H225 };
        let options = Options::STRICT.tolerate(tolerance(flags)?).with_dialect(dialect);
        let framed =
            Message::frame(octets, options.tolerate(Tolerance::TRUNCATION)).map_err(malformed)?;
        let reference = framed.call_reference();
        let header = q931_message {
            size: 0,
            protocol_discriminator: framed.header().protocol_discriminator().value(),
            message_type: framed.message_type().value(),
            call_reference_length: reference.length() as u8,
            call_reference_flag: reference.sender().flag(),
            call_reference_value: reference.value().unwrap_or(0),
            is_parsed: PARSED,
            walk: [0; 8],
        };
        // SAFETY: `message` is checked, and `walk` has the size and alignment of an `Elements`.
        unsafe {
            pointers::store(message, header)?;
            (&raw mut (*message).walk).cast::<Elements<'_>>().write(framed.elements());
        }
        Message::parse_with(octets, options).map(drop).map_err(malformed)
    })
}

/// Gives the next element in wire order, shifts included, or Q931_END after the last whole one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn q931_message_next(
    message: *mut q931_message,
    element: *mut q931_element,
) -> q931_status {
    run(|| {
        // SAFETY: the contract is the caller's; and with `is_parsed` set, `walk` holds the
        // `Elements` that parsing put there, whose octets the caller keeps.
        let raw = unsafe {
            pointers::check(message).and(pointers::check(element))?;
            if (*message).is_parsed != PARSED {
                return Err(Q931_INVALID_VALUE);
            }
            (*(&raw mut (*message).walk).cast::<Elements<'_>>()).next().ok_or(Q931_END)?
        };
        let (contents, codeset) = (raw.contents(), raw.id().codeset().value());
        let found = q931_element {
            size: 0,
            contents: contents.as_ptr(),
            length: contents.len(),
            offset: raw.offset(),
            codeset,
            identifier: raw.first_octet(),
        };
        // SAFETY: the contract is the caller's.
        unsafe { pointers::store(element, found) }
    })
}
