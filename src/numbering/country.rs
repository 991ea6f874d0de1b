//! Public numbers: international, national, subscriber, and as dialled (I.330 1.4).

use super::digit_string::require_number;
use super::{DigitString, MAX_DIGITS, NumberBuf};
use crate::element::{Number, TypeOfNumber};
use crate::finding::{BuildError, Finding, FindingCode};

/// The shortest international number in service has a country code and four digits.
pub(super) const MIN_INTERNATIONAL: usize = 7;

/// A set of lengths from 1 to 31 digits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Lengths(u32);

impl Lengths {
    /// These lengths.
    ///
    /// # Errors
    /// If there is none, or one is outside 1 to 31.
    pub fn new(lengths: impl IntoIterator<Item = usize>) -> Result<Self, BuildError> {
        let add =
            |set: u32, len| (1..32).contains(&len).then(|| set | 1u32.wrapping_shl(len as u32));
        lengths
            .into_iter()
            .try_fold(0, add)
            .filter(|&set| set != 0)
            .map(Self)
            .ok_or(BuildError::OutOfRange)
    }

    /// Whether `len` is one of them.
    pub const fn contains(self, len: usize) -> bool {
        len < 32 && self.0 >> len & 1 != 0
    }

    pub(super) const fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// The shortest that is above `len`.
    pub(super) fn next_above(self, len: usize) -> Option<usize> {
        (len.saturating_add(1)..32).find(|&longer| self.contains(longer))
    }

    pub(super) fn longest(self) -> Option<usize> {
        self.0.checked_ilog2().map(|len| len as usize)
    }
}

/// A country's code and prefixes, and the conversions that they allow (I.330 1.4).
///
/// Every conversion first [resolves](Self::resolve) the number, and so refuses what that refuses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Country {
    code: DigitString,
    national_prefix: DigitString,
    international_prefix: DigitString,
    area_code: DigitString,
    /// `None` allows any that leave an international number possible.
    lengths: Option<Lengths>,
}

impl Country {
    /// A country with this code and these prefixes. The national prefix is empty where none is
    /// dialled, as in Italy, whose numbers keep their leading zero.
    ///
    /// # Errors
    /// If one is not decimal digits, the code is not 1 to 3 digits that start with 1 to 9, or
    /// the international prefix is empty.
    pub fn new(
        code: &str,
        national_prefix: &str,
        international_prefix: &str,
    ) -> Result<Self, BuildError> {
        if !(1..=3).contains(&code.len())
            || code.starts_with('0')
            || international_prefix.is_empty()
        {
            return Err(BuildError::OutOfRange);
        }
        Ok(Self {
            code: DigitString::decimal(code)?,
            national_prefix: DigitString::decimal(national_prefix)?,
            international_prefix: DigitString::decimal(international_prefix)?,
            area_code: DigitString::EMPTY,
            lengths: None,
        })
    }

    /// The same country seen from one area, which gives subscriber numbers a meaning.
    ///
    /// # Errors
    /// If the code is not decimal digits.
    pub fn with_area_code(self, area_code: &str) -> Result<Self, BuildError> {
        Ok(Self { area_code: DigitString::decimal(area_code)?, ..self })
    }

    /// The same country, in which national numbers have only these lengths.
    #[must_use]
    pub const fn with_lengths(self, lengths: Lengths) -> Self {
        Self { lengths: Some(lengths), ..self }
    }

    /// The country code.
    pub const fn code(&self) -> &DigitString {
        &self.code
    }

    /// What is dialled before a national number.
    pub const fn national_prefix(&self) -> &DigitString {
        &self.national_prefix
    }

    /// What is dialled before an international number.
    pub const fn international_prefix(&self) -> &DigitString {
        &self.international_prefix
    }

    pub(super) const fn area_code(&self) -> &DigitString {
        &self.area_code
    }

    pub(super) fn lengths(&self) -> Lengths {
        let code_len = self.code.as_bytes().len();
        let any =
            MIN_INTERNATIONAL.saturating_sub(code_len).max(5)..=MAX_DIGITS.saturating_sub(code_len);
        self.lengths.unwrap_or_else(|| Lengths::new(any).unwrap_or_default())
    }

    /// Whether a national number could be these digits. A prefix such as Russia's 8 also starts
    /// real numbers; a prefix that starts with 0 never does. Nor is any number dialled as one abroad is.
    fn is_national(&self, digits: &[u8]) -> bool {
        let (dialled, abroad) = (
            self.national_prefix.as_bytes().iter().chain(digits),
            self.international_prefix.as_bytes(),
        );
        let zero_is_prefix =
            self.national_prefix.as_bytes().starts_with(b"0") || digits.starts_with(abroad);
        let has_prefix =
            dialled.take(abroad.len()).eq(abroad) || digits.starts_with(b"0") && zero_is_prefix;
        self.lengths().contains(digits.len()) && !has_prefix
    }

    /// The national number that follows a national prefix in `digits`.
    fn after_national_prefix<'d>(&self, digits: &'d [u8]) -> Option<&'d [u8]> {
        self.national_prefix.as_prefix_of(digits).filter(|rest| self.is_national(rest))
    }

    /// The number as a national one if it is of this country, and else as an international one.
    ///
    /// A prefix that is doubled with the type is left out and reported.
    ///
    /// # Errors
    /// If the number is empty, a placeholder, not public, or its digits belie its type.
    pub fn resolve(
        &self,
        number: Number<'_>,
        mut report: impl FnMut(Finding),
    ) -> Result<NumberBuf, Finding> {
        let number = NumberBuf::new(number)?;
        let digits = number.as_bytes();
        require_meaning(digits)?;
        match number.type_of_number() {
            _ if !number.is_public() => Err(FindingCode::NotPublic.into()),
            TypeOfNumber::INTERNATIONAL => match self.international_prefix.as_prefix_of(digits) {
                // Some prefixes, such as 810, start as a country code does. 0 never starts one.
                Some(rest) if digits.starts_with(b"0") || require_international(rest).is_ok() => {
                    let resolved = self.read_international(rest, &mut report)?;
                    let finding = Finding::new(FindingCode::InternationalPrefixDoubled);
                    report(finding.first(self.international_prefix.as_bytes()).second(rest));
                    Ok(resolved)
                }
                _ => self.read_international(digits, &mut report),
            },
            TypeOfNumber::NATIONAL if self.is_national(digits) => self.national_number(digits),
            TypeOfNumber::NATIONAL => {
                let rest =
                    self.after_national_prefix(digits).ok_or_else(|| self.diagnose(digits))?;
                let finding = Finding::new(FindingCode::NationalPrefixDoubled);
                report(finding.first(self.national_prefix.as_bytes()).second(rest));
                self.national_number(rest)
            }
            TypeOfNumber::SUBSCRIBER => self.read_subscriber(digits),
            TypeOfNumber::UNKNOWN => self.read_dialled(digits, &mut report),
            _ => Err(FindingCode::NotPublic.into()),
        }
    }

    fn national_number(&self, digits: &[u8]) -> Result<NumberBuf, Finding> {
        require_number(DigitString::join(&[self.code.as_bytes(), digits])?.as_bytes())?;
        NumberBuf::join(TypeOfNumber::NATIONAL, &[digits])
    }

    fn read_international(
        &self,
        digits: &[u8],
        report: &mut dyn FnMut(Finding),
    ) -> Result<NumberBuf, Finding> {
        match self.code.as_prefix_of(digits) {
            Some(rest) if self.is_national(rest) => self.national_number(rest),
            Some(rest) => {
                let rest = self.after_national_prefix(rest).ok_or_else(|| impossible(digits))?;
                let remedy = DigitString::join(&[self.code.as_bytes(), rest])?;
                let finding = Finding::new(FindingCode::InternationalPrefixDoubled);
                report(finding.first(self.national_prefix.as_bytes()).second(remedy.as_bytes()));
                self.national_number(rest)
            }
            None if digits.starts_with(b"0") => Err(self.diagnose(digits)),
            None => require_international(digits)
                .and_then(|()| NumberBuf::join(TypeOfNumber::INTERNATIONAL, &[digits])),
        }
    }

    fn read_subscriber(&self, digits: &[u8]) -> Result<NumberBuf, Finding> {
        if digits.starts_with(b"0") {
            return Err(self.diagnose(digits));
        }
        if self.area_code.is_empty() {
            return Err(FindingCode::AreaUnknown.into());
        }
        let national = DigitString::join(&[self.area_code.as_bytes(), digits])?;
        if !self.is_national(national.as_bytes()) {
            return Err(self.diagnose(digits));
        }
        self.national_number(national.as_bytes())
    }

    fn read_dialled(
        &self,
        digits: &[u8],
        report: &mut dyn FnMut(Finding),
    ) -> Result<NumberBuf, Finding> {
        if let Some(rest) = self.international_prefix.as_prefix_of(digits) {
            return self.read_international(rest, report);
        }
        if let Some(rest) = self.after_national_prefix(digits) {
            return self.national_number(rest);
        }
        if self.national_prefix.is_empty() && self.is_national(digits) {
            return self.national_number(digits);
        }
        // Where lengths vary freely, the length does not show that an area code is there.
        let lengths = self.lengths();
        let is_telling =
            lengths.0.count_ones() <= 3 && lengths.longest() <= digits.len().checked_add(2);
        if is_telling && self.is_national(digits) {
            report(Finding::new(FindingCode::PrefixAssumed).first(self.national_prefix.as_bytes()));
            return self.national_number(digits);
        }
        self.read_subscriber(digits)
    }

    /// What digits that belie their type probably are.
    fn diagnose(&self, digits: &[u8]) -> Finding {
        let after_prefix = self
            .international_prefix
            .as_prefix_of(digits)
            .filter(|rest| require_international(rest).is_ok());
        let with_code =
            self.code.as_prefix_of(digits).filter(|rest| self.is_national(rest)).map(|_| digits);
        if let Some(international) = after_prefix.or(with_code) {
            return Finding::new(FindingCode::LooksInternational).first(international);
        }
        match self.after_national_prefix(digits).or(self.is_national(digits).then_some(digits)) {
            Some(national) => Finding::new(FindingCode::LooksNational).first(national),
            None => impossible(digits),
        }
    }

    /// The number with its country code.
    ///
    /// # Errors
    /// As for [`resolve`](Self::resolve).
    pub fn international(&self, number: Number<'_>) -> Result<NumberBuf, Finding> {
        let resolved = self.resolve(number, drop)?;
        match resolved.type_of_number() {
            TypeOfNumber::NATIONAL => NumberBuf::join(
                TypeOfNumber::INTERNATIONAL,
                &[self.code.as_bytes(), resolved.as_bytes()],
            ),
            _ => Ok(resolved),
        }
    }

    /// The national significant number, or `None` for a number abroad.
    ///
    /// # Errors
    /// As for [`resolve`](Self::resolve).
    pub fn national(&self, number: Number<'_>) -> Result<Option<NumberBuf>, Finding> {
        Ok(Some(self.resolve(number, drop)?)
            .filter(|number| number.type_of_number() == TypeOfNumber::NATIONAL))
    }

    /// The number without its area code, or `None` for a number outside the area.
    ///
    /// # Errors
    /// As for [`resolve`](Self::resolve).
    pub fn subscriber(&self, number: Number<'_>) -> Result<Option<NumberBuf>, Finding> {
        let national = self.national(number)?;
        let rest =
            national.as_ref().and_then(|national| self.area_code.as_prefix_of(national.as_bytes()));
        let rest = rest.filter(|rest| matches!(rest, [b'1'..=b'9', ..]));
        rest.map(|rest| NumberBuf::join(TypeOfNumber::SUBSCRIBER, &[rest])).transpose()
    }

    /// The number as it is dialled in this country: with its prefix, of unknown type and plan.
    ///
    /// # Errors
    /// As for [`resolve`](Self::resolve).
    pub fn dialled(&self, number: Number<'_>) -> Result<NumberBuf, Finding> {
        let resolved = self.resolve(number, drop)?;
        let prefix = match resolved.type_of_number() {
            TypeOfNumber::NATIONAL => &self.national_prefix,
            _ => &self.international_prefix,
        };
        NumberBuf::join(TypeOfNumber::UNKNOWN, &[prefix.as_bytes(), resolved.as_bytes()])
    }
}

fn impossible(digits: &[u8]) -> Finding {
    Finding::new(FindingCode::ImpossibleNumber).first(digits.len())
}

/// Refuses what is no number in any country.
pub(super) fn require_meaning(digits: &[u8]) -> Result<(), Finding> {
    match digits {
        [] => Err(FindingCode::NoDigits.into()),
        _ if !digits.iter().all(u8::is_ascii_digit) => Err(FindingCode::NotDecimal.into()),
        // One or two zeros are a prefix or a switchboard's extension.
        [_, _, _, ..] if digits.iter().all(|&digit| digit == b'0') => {
            Err(FindingCode::Placeholder.into())
        }
        _ => Ok(()),
    }
}

pub(super) fn require_international(digits: &[u8]) -> Result<(), Finding> {
    if digits.starts_with(b"0") || digits.len() < MIN_INTERNATIONAL {
        return Err(impossible(digits));
    }
    require_number(digits)
}
