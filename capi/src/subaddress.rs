//! The three elements that carry a subaddress.

use core::ffi::c_char;

use codec::element::{
    CalledPartySubaddress, CallingPartySubaddress, ConnectedSubaddress, Element, Subaddress,
    SubaddressType,
};

use crate::message::{q931_element, raw_element, tolerance};
use crate::pointers::{self, from_array, invalid, to_array};
use crate::status::*;

pub const Q931_CONNECTED_SUBADDRESS: u8 = 0x4d;
pub const Q931_CALLING_PARTY_SUBADDRESS: u8 = 0x6d;
pub const Q931_CALLED_PARTY_SUBADDRESS: u8 = 0x71;

pub const Q931_SUBADDRESS_NSAP: u8 = 0;
pub const Q931_SUBADDRESS_USER: u8 = 2;

/// A subaddress element (Q.931 4.5.9, 4.5.11).
#[repr(C)]
#[derive(Clone, Copy)]
pub struct q931_subaddress {
    pub size: usize,
    /// The octets after octet 3, an NSAP's AFI included. Parsing borrows them from the message.
    pub information: *const u8,
    pub information_length: usize,
    /// Which element: one of the Q931_..._SUBADDRESS values.
    pub identifier: u8,
    pub subaddress_type: u8,
    /// Whether the last half-octet of `information` is filler.
    pub odd: u8,
    /// The characters or BCD digits, ending with a NUL. Empty if it reads as neither, or as more
    /// than the 40 that a subaddress may have.
    pub text: [c_char; 45],
}

impl pointers::Versioned for q931_subaddress {}

/// Parses one of the three subaddress elements. `finding` is optional.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn q931_subaddress_parse(
    element: *const q931_element,
    flags: u32,
    subaddress: *mut q931_subaddress,
    finding: *mut q931_finding,
) -> q931_status {
    run(|| {
        // SAFETY: the contract is the caller's.
        let raw = unsafe { raw_element(element)? };
        // SAFETY: the contract is the caller's.
        let decoded = raw
            .decode(tolerance(flags)?)
            .map_err(|error| unsafe { report(finding, error, Q931_MALFORMED) })?;
        let found = decoded.subaddress().ok_or(Q931_INVALID_VALUE)?;
        let information = &raw.contents()[raw.contents().len() - found.information().len()..];
        let parsed = q931_subaddress {
            size: 0,
            information: information.as_ptr(),
            information_length: information.len(),
            identifier: raw.first_octet(),
            subaddress_type: found.subaddress_type().value(),
            odd: found.is_odd().into(),
            text: to_array(
                found
                    .text()
                    .filter(|text| text.iter().count() <= 40)
                    .iter()
                    .flat_map(|text| text.iter()),
            ),
        };
        // SAFETY: the contract is the caller's.
        unsafe { pointers::store(subaddress, parsed) }
    })
}

/// Writes the whole element from `information`; or, if that is null, from `text`: as IA5 after
/// AFI 50 for an NSAP, and as BCD for a user-specified one. `length` is as for q931_number_encode.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn q931_subaddress_encode(
    subaddress: *const q931_subaddress,
    buffer: *mut u8,
    capacity: usize,
    length: *mut usize,
) -> q931_status {
    run(|| {
        // SAFETY: the contract is the caller's, and covers the pointer in the struct.
        let (given, information) = unsafe {
            pointers::load(subaddress)
                .and_then(|it| Ok((it, pointers::slice(it.information, it.information_length)?)))?
        };
        let (kind, (text, len)) = (
            SubaddressType::new(given.subaddress_type).ok_or(Q931_INVALID_VALUE)?,
            from_array(&given.text)?,
        );
        let built = match kind {
            SubaddressType::NSAP if given.information.is_null() => {
                Subaddress::nsap_ia5(&text[..len])
            }
            SubaddressType::USER if given.information.is_null() => {
                Subaddress::user_bcd(&text[..len])
            }
            _ => Subaddress::new(kind, given.odd != 0, information),
        };
        let element: Element<'_> = match (given.identifier, built.map_err(invalid)?) {
            (Q931_CALLED_PARTY_SUBADDRESS, built) => CalledPartySubaddress(built).into(),
            (Q931_CALLING_PARTY_SUBADDRESS, built) => CallingPartySubaddress(built).into(),
            (Q931_CONNECTED_SUBADDRESS, built) => ConnectedSubaddress(built).into(),
            _ => return Err(Q931_INVALID_VALUE),
        };
        // SAFETY: the contract is the caller's.
        unsafe { pointers::emit(&element, buffer, capacity, length) }
    })
}
