//! The six elements that carry a number.

use core::ffi::c_char;

use codec::element::*;

use crate::message::{q931_element, raw_element, tolerance};
use crate::pointers::{self, from_array, invalid, to_array};
use crate::status::*;

pub const Q931_CONNECTED_NUMBER: u8 = 0x4c;
pub const Q931_CALLING_PARTY_NUMBER: u8 = 0x6c;
pub const Q931_CALLED_PARTY_NUMBER: u8 = 0x70;
pub const Q931_ORIGINAL_CALLED_NUMBER: u8 = 0x73;
pub const Q931_REDIRECTING_NUMBER: u8 = 0x74;
pub const Q931_REDIRECTION_NUMBER: u8 = 0x76;

pub const Q931_TYPE_UNKNOWN: u8 = 0;
pub const Q931_TYPE_INTERNATIONAL: u8 = 1;
pub const Q931_TYPE_NATIONAL: u8 = 2;
pub const Q931_TYPE_SUBSCRIBER: u8 = 4;

pub const Q931_PLAN_UNKNOWN: u8 = 0;
pub const Q931_PLAN_E164: u8 = 1;
/// Under it, the types 1, 2 and 4 are regional numbers of levels 2, 1 and 0.
pub const Q931_PLAN_PRIVATE: u8 = 9;

pub const Q931_PRESENTATION_ALLOWED: u8 = 0;
pub const Q931_PRESENTATION_RESTRICTED: u8 = 1;
pub const Q931_PRESENTATION_NOT_AVAILABLE: u8 = 2;

pub const Q931_SCREENING_USER_NOT_SCREENED: u8 = 0;
pub const Q931_SCREENING_USER_PASSED: u8 = 1;
pub const Q931_SCREENING_USER_FAILED: u8 = 2;
pub const Q931_SCREENING_NETWORK_PROVIDED: u8 = 3;

/// A number element (Q.931 4.5.8, 4.5.10, 4.6.7). The fields have their values on the wire.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct q931_number {
    pub size: usize,
    /// Which element: one of the Q931_..._NUMBER values.
    pub identifier: u8,
    pub type_of_number: u8,
    pub numbering_plan: u8,
    /// Whether octet 3a is present. A presentation or screening other than 0 is encoded in any case.
    pub has_indicators: u8,
    /// Show the digits only if this is Q931_PRESENTATION_ALLOWED.
    pub presentation: u8,
    pub screening: u8,
    /// Whether octet 3b is present. A reason other than 0 is encoded in any case.
    pub has_reason: u8,
    pub reason: u8,
    /// Ends with a NUL. NULs and parity bits on the wire are left out.
    pub digits: [c_char; 256],
}

impl pointers::Versioned for q931_number {}

impl q931_number {
    pub(crate) fn new(identifier: u8, number: Number<'_>) -> Self {
        Self {
            size: 0,
            identifier,
            type_of_number: number.type_of_number().value(),
            numbering_plan: number.numbering_plan().value(),
            has_indicators: 0,
            presentation: 0,
            screening: 0,
            has_reason: 0,
            reason: 0,
            digits: to_array(number.digits().iter()),
        }
    }

    pub(crate) fn with_indicators(
        self,
        are_present: bool,
        presentation: Presentation,
        screening: Screening,
    ) -> Self {
        Self {
            has_indicators: are_present.into(),
            presentation: presentation.value(),
            screening: screening.value(),
            ..self
        }
    }

    pub(crate) fn indicators(&self) -> Outcome<Option<(Presentation, Screening)>> {
        let indicators = Presentation::new(self.presentation)
            .zip(Screening::new(self.screening))
            .ok_or(Q931_INVALID_VALUE)?;
        Ok((self.has_indicators | self.presentation | self.screening != 0).then_some(indicators))
    }

    /// Lends the number to `work`.
    pub(crate) fn with_number<T>(&self, work: impl FnOnce(Number<'_>) -> Outcome<T>) -> Outcome<T> {
        let plan = NumberingPlan::new(self.numbering_plan).ok_or(Q931_INVALID_VALUE)?;
        let kind = TypeOfNumber::new(self.type_of_number, plan).ok_or(Q931_INVALID_VALUE)?;
        let (digits, len) = from_array(&self.digits)?;
        work(
            Digits::ia5(&digits[..len])
                .and_then(|digits| Number::from_digits(kind, plan, digits))
                .map_err(invalid)?,
        )
    }
}

/// Parses one of the six number elements. `finding` is optional.
///
/// An element of length 0, which counts as absent, gives Q931_INVALID_VALUE as any other does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn q931_number_parse(
    element: *const q931_element,
    flags: u32,
    number: *mut q931_number,
    finding: *mut q931_finding,
) -> q931_status {
    run(|| {
        // SAFETY: the contract is the caller's.
        let raw = unsafe { raw_element(element)? };
        // SAFETY: the contract is the caller's.
        let decoded = raw
            .decode(tolerance(flags)?)
            .map_err(|error| unsafe { report(finding, error, Q931_MALFORMED) })?;
        let bare =
            q931_number::new(raw.first_octet(), decoded.reveal_number().ok_or(Q931_INVALID_VALUE)?);
        macro_rules! indicated {
            ($it:ident) => {
                bare.with_indicators($it.has_indicators(), $it.presentation(), $it.screening())
            };
        }
        let (parsed, reason) = match decoded {
            Element::CallingPartyNumber(it) => (indicated!(it), None),
            Element::ConnectedNumber(it) => (indicated!(it), None),
            Element::RedirectionNumber(it) => (indicated!(it), None),
            Element::RedirectingNumber(it) => (indicated!(it), it.reason()),
            Element::OriginalCalledNumber(it) => (indicated!(it), it.reason()),
            _ => (bare, None),
        };
        let parsed = q931_number {
            has_reason: reason.is_some().into(),
            reason: reason.map_or(0, RedirectionReason::value),
            ..parsed
        };
        // SAFETY: the contract is the caller's.
        unsafe { pointers::store(number, parsed) }
    })
}

/// Writes the whole element in its regular coding. The digits must be 0-9, * and #.
///
/// `length` is set even after Q931_BUFFER_TOO_SMALL, so a capacity of 0 asks for it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn q931_number_encode(
    number: *const q931_number,
    buffer: *mut u8,
    capacity: usize,
    length: *mut usize,
) -> q931_status {
    run(|| {
        // SAFETY: the contract is the caller's.
        let given = unsafe { pointers::load(number)? };
        let reason = RedirectionReason::new(given.reason).ok_or(Q931_INVALID_VALUE)?;
        let (indicators, reason) =
            (given.indicators()?, (given.has_reason | given.reason != 0).then_some(reason));
        given.with_number(|number| {
            let number = Number::new(
                number.type_of_number(),
                number.numbering_plan(),
                number.digits().as_octets(),
            )
            .map_err(invalid)?;
            macro_rules! indicated {
                ($type:ident) => {
                    indicators.into_iter().fold($type::new(number), |it, (shown, by)| {
                        it.with_presentation(shown).with_screening(by)
                    })
                };
            }
            let element: Element<'_> = match (given.identifier, indicators, reason) {
                (Q931_CALLED_PARTY_NUMBER, None, None) => CalledPartyNumber::new(number).into(),
                (Q931_CALLING_PARTY_NUMBER, _, None) => indicated!(CallingPartyNumber).into(),
                (Q931_CONNECTED_NUMBER, _, None) => indicated!(ConnectedNumber).into(),
                (Q931_REDIRECTION_NUMBER, _, None) => indicated!(RedirectionNumber).into(),
                (Q931_REDIRECTING_NUMBER, ..) => reason
                    .into_iter()
                    .fold(indicated!(RedirectingNumber), |it, why| it.with_reason(why))
                    .into(),
                (Q931_ORIGINAL_CALLED_NUMBER, ..) => reason
                    .into_iter()
                    .fold(indicated!(OriginalCalledNumber), |it, why| it.with_reason(why))
                    .into(),
                _ => return Err(Q931_INVALID_VALUE),
            };
            // SAFETY: the contract is the caller's.
            unsafe { pointers::emit(&element, buffer, capacity, length) }
        })
    })
}
