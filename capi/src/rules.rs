//! Converting and screening numbers.

use core::ffi::c_char;

use codec::element::{CallingPartyNumber, Number};
use codec::numbering::{
    Access, AccessKind, Country, DigitString, Formats, NumberRange, NumberSet, Operator,
};
use codec::{Finding, FindingCode};

use crate::number::{Q931_CALLING_PARTY_NUMBER, q931_number};
use crate::pointers::{self, invalid};
use crate::status::*;

/// A country's code and prefixes, as decimal digits.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct q931_country {
    pub size: usize,
    pub country_code: *const c_char,
    /// Empty where none is dialled.
    pub national_prefix: *const c_char,
    pub international_prefix: *const c_char,
    /// Optional: the area that subscriber numbers are of.
    pub area_code: *const c_char,
}

impl pointers::Versioned for q931_country {}

unsafe fn load_country(country: *const q931_country) -> Outcome<Country> {
    // SAFETY: the contract is the caller's, and covers the pointers in the struct.
    let [code, national, international, area] = unsafe {
        let it = pointers::load(country)?;
        let area_code = if it.area_code.is_null() { c"".as_ptr() } else { it.area_code };
        [it.country_code, it.national_prefix, it.international_prefix, area_code]
            .map(|text| pointers::string(text))
    };
    Country::new(code?, national?, international?)
        .map_err(invalid)?
        .with_area_code(area?)
        .map_err(invalid)
}

pub const Q931_FORM_INTERNATIONAL: u32 = 1;
pub const Q931_FORM_NATIONAL: u32 = 2;
pub const Q931_FORM_SUBSCRIBER: u32 = 3;
/// With its prefix, of unknown type and plan.
pub const Q931_FORM_DIALLED: u32 = 4;

/// Gives a public number in a Q931_FORM_ (I.330 1.4). The other fields, and so a restriction, stay.
///
/// `converted` may be `number` itself. `finding` is optional.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn q931_number_convert(
    country: *const q931_country,
    number: *const q931_number,
    form: u32,
    converted: *mut q931_number,
    finding: *mut q931_finding,
) -> q931_status {
    run(|| {
        // SAFETY: the contract is the caller's.
        let (country, given) = unsafe { (load_country(country)?, pointers::load(number)?) };
        let result = given.with_number(|number| match form {
            Q931_FORM_INTERNATIONAL => Ok(country.international(number).map(Some)),
            Q931_FORM_NATIONAL => Ok(country.national(number)),
            Q931_FORM_SUBSCRIBER => Ok(country.subscriber(number)),
            Q931_FORM_DIALLED => Ok(country.dialled(number).map(Some)),
            _ => Err(Q931_INVALID_VALUE),
        })?;
        let result =
            result.and_then(|found| found.ok_or(Finding::from(FindingCode::OutsideRegion)));
        // SAFETY: the contract is the caller's.
        let found = result.map_err(|why| unsafe { report(finding, why, Q931_NO_SUCH_FORM) })?;
        let q931_number { type_of_number, numbering_plan, digits, .. } =
            q931_number::new(0, found.as_number());
        // SAFETY: the contract is the caller's.
        unsafe {
            pointers::store(
                converted,
                q931_number { type_of_number, numbering_plan, digits, ..given },
            )
        }
    })
}

/// Any of its numbers passes: a single line, DDI, or a hunt group with DDI.
pub const Q931_ACCESS_ANY_NUMBER: u8 = 0;
/// Only the number of the line passes.
pub const Q931_ACCESS_HUNT_GROUP_PER_LINE: u8 = 1;
/// None passes.
pub const Q931_ACCESS_HUNT_GROUP_WITHOUT_DDI: u8 = 2;

/// A line to the public network. Its numbers are national significant ones.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct q931_access {
    pub size: usize,
    pub default_number: *const c_char,
    /// Each is a number, or a range such as "25550100-25550199". All are read on every call.
    pub numbers: *const *const c_char,
    pub number_count: usize,
    /// With Q931_ACCESS_HUNT_GROUP_PER_LINE: the number of the line that the call is on.
    pub line: *const c_char,
    /// A Q931_ACCESS_ value.
    pub kind: u8,
    /// Whether every call is restricted.
    pub clir: u8,
    /// Whether a national number passes with unknown type and no prefix, as at Proximus.
    pub accepts_unprefixed: u8,
}

impl pointers::Versioned for q931_access {}

/// The range of the access that `sent` could be in. The rules want their ranges in one sorted
/// table, for which there is no memory here.
unsafe fn range_for(
    access: &q931_access,
    country: &Country,
    sent: Number<'_>,
) -> Outcome<Option<NumberRange>> {
    let national = country.national(sent).ok().flatten().unwrap_or_default();
    let mut found = None;
    // SAFETY: the contract is the caller's, and covers the pointers in the struct.
    for &text in unsafe { pointers::slice(access.numbers, access.number_count)? } {
        // SAFETY: as above.
        let range = [unsafe { pointers::string(text)? }.parse().map_err(invalid)?];
        let set = NumberSet::new(&range).map_err(invalid)?;
        found = found
            .or((set.contains(national.digits()) || set.contains(sent.digits().as_octets()))
                .then_some(range[0]));
    }
    Ok(found)
}

/// Gives the Calling party number that a public network forwards for a call from `access`: the one
/// that was `sent` with Q931_SCREENING_USER_PASSED, or else the default one with
/// Q931_SCREENING_NETWORK_PROVIDED.
///
/// `sent` is optional, as a SETUP may have none. So is `reason`, which is filled after Q931_OK.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn q931_screen(
    country: *const q931_country,
    access: *const q931_access,
    sent: *const q931_number,
    forwarded: *mut q931_number,
    reason: *mut q931_finding,
) -> q931_status {
    run(|| {
        // SAFETY: the contract is the caller's.
        let (country, line, sent) = unsafe {
            let sent = if sent.is_null() {
                q931_number::new(0, Number::EMPTY)
            } else {
                pointers::load(sent)?
            };
            (load_country(country)?, pointers::load(access)?, sent)
        };
        // SAFETY: the contract covers the pointers in the struct.
        let [default_number, own_line] =
            [line.default_number, line.line].map(|text| unsafe { pointers::string(text) });
        let kind = match line.kind {
            Q931_ACCESS_ANY_NUMBER => AccessKind::Indialling,
            Q931_ACCESS_HUNT_GROUP_PER_LINE => {
                AccessKind::HuntGroupPerLine { line: DigitString::new(own_line?).map_err(invalid)? }
            }
            Q931_ACCESS_HUNT_GROUP_WITHOUT_DDI => AccessKind::HuntGroupWithoutDdi,
            _ => return Err(Q931_INVALID_VALUE),
        };
        let mut operator = Operator::new(country, &[]);
        operator.calling_formats.set(Formats::UNPREFIXED, line.accepts_unprefixed != 0);
        let (screened, why) = sent.with_number(|number| {
            // SAFETY: the contract is the caller's.
            let range = unsafe { range_for(&line, &country, number)? };
            let access = NumberSet::new(range.as_slice())
                .map_err(invalid)
                .and_then(|numbers| Access::new(kind, default_number?, numbers).map_err(invalid))?;
            let element = sent
                .indicators()?
                .into_iter()
                .fold(CallingPartyNumber::new(number), |it, (shown, _)| {
                    it.with_presentation(shown)
                });
            Ok(operator.screen(&access, Some(element), line.clir != 0))
        })?;
        let calling = screened.calling;
        let result = q931_number::new(Q931_CALLING_PARTY_NUMBER, calling.reveal()).with_indicators(
            true,
            calling.presentation(),
            calling.screening(),
        );
        // SAFETY: the contract is the caller's.
        unsafe { pointers::store(forwarded, result).and(Err(report(reason, why, Q931_OK))) }
    })
}
