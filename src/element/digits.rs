//! IA5 digits, borrowed from where they stand.

use core::fmt::{self, Write};

use super::codec::Report;
use crate::finding::{BuildError, FindingCode};

/// The characters of a number, one IA5 octet each (Q.931 4.5.8).
///
/// The octets are kept as they came. Their *reading* skips NULs and clears parity bits, and it is
/// the reading that is compared, counted and displayed. `Display` escapes control characters.
#[derive(Clone, Copy, Default)]
pub struct Digits<'a>(&'a [u8]);

const fn is_dialable(character: u8) -> bool {
    matches!(character, b'0'..=b'9' | b'*' | b'#')
}

/// The index of the first octet that `allowed` refuses, as an error.
pub(super) fn require(octets: &[u8], allowed: impl Fn(u8) -> bool) -> Result<(), BuildError> {
    match octets.iter().position(|&octet| !allowed(octet)) {
        Some(index) => Err(BuildError::InvalidCharacter { index }),
        None => Ok(()),
    }
}

/// Whether every octet is `0`-`9`.
///
/// Four overlapping words cover any usual length, so no branch depends on how long a number is.
#[inline]
pub(super) fn all_decimal(octets: &[u8]) -> bool {
    let (Some(last), ..=16) = (octets.len().checked_sub(4), octets.len()) else {
        return octets.iter().all(u8::is_ascii_digit);
    };
    let word = |at: usize| {
        let chunk = octets.get(at.min(last)..).and_then(<[u8]>::first_chunk);
        u64::from(chunk.map_or(0, |chunk| u32::from_le_bytes(*chunk)))
    };
    const EACH: u64 = 0x0101_0101_0101_0101;
    // A digit becomes 0-9, and only those stay below 0x80 when 0x76 is added.
    let faults = |pair: u64| {
        let values = pair ^ (EACH * 0x30);
        values | values.wrapping_add(EACH * 0x76)
    };
    (faults(word(0) << 32 | word(4)) | faults(word(8) << 32 | word(12))) & (EACH * 0x80) == 0
}

/// Whether the last `len` octets are `0`-`9`.
///
/// With 16 octets at hand, all are tested at once and those before the digits are masked off.
#[inline(always)]
pub(super) fn ends_in_decimal(octets: &[u8], len: usize) -> bool {
    const MASKS: [[u8; 16]; 2] = [[0; 16], [0xff; 16]];
    match (
        octets.last_chunk::<16>(),
        MASKS.as_flattened().get(len..).and_then(<[u8]>::first_chunk::<16>),
    ) {
        (Some(window), Some(mask)) => {
            let faults =
                window.iter().zip(mask).map(|(octet, mask)| octet.wrapping_sub(b'0') & mask > 9);
            !faults.fold(false, |any, fault| any | fault)
        }
        _ => octets.get(octets.len().wrapping_sub(len)..).is_some_and(all_decimal),
    }
}

impl<'a> Digits<'a> {
    /// Digits that can be dialled: `0`-`9`, `*` and `#`.
    ///
    /// # Errors
    /// At any other character.
    #[inline]
    pub fn new(digits: &'a (impl AsRef<[u8]> + ?Sized)) -> Result<Self, BuildError> {
        let octets = digits.as_ref();
        if !all_decimal(octets) {
            require(octets, is_dialable)?;
        }
        Ok(Self(octets))
    }

    /// Any IA5 characters but NUL, for peers that want more than digits.
    ///
    /// # Errors
    /// At NUL, or a character outside ASCII.
    pub fn ia5(characters: &'a (impl AsRef<[u8]> + ?Sized)) -> Result<Self, BuildError> {
        let octets = characters.as_ref();
        require(octets, |octet| matches!(octet, 1..0x80)).map(|()| Self(octets))
    }

    pub(crate) const fn from_wire(octets: &'a [u8]) -> Self {
        Self(octets)
    }

    /// The octets as they are on the wire.
    pub const fn as_octets(&self) -> &'a [u8] {
        self.0
    }

    /// The digits as text, or `None` if the octets hold a NUL or a parity bit.
    pub fn as_str(&self) -> Option<&'a str> {
        Self::ia5(self.0).ok().and_then(|_| core::str::from_utf8(self.0).ok())
    }

    /// The reading, as ASCII.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = u8> + Clone + use<'a> {
        self.0.iter().map(|octet| octet & 0x7f).filter(|&character| character != 0)
    }

    /// How many characters the reading has.
    pub fn len(&self) -> usize {
        self.iter().count()
    }

    /// Whether the reading has no characters.
    pub fn is_empty(&self) -> bool {
        self.iter().next().is_none()
    }

    /// Reports the first NUL and the first parity bit. The digits begin at `start`.
    pub(super) fn inspect_ia5(&self, start: usize, report: Report<'_>) {
        self.report_first(|octet| octet >= 0x80, FindingCode::NotIa5, start, report);
        self.report_first(|octet| octet & 0x7f == 0, FindingCode::NulCharacter, start, report);
    }

    /// Reports, besides, the first character that cannot be dialled.
    pub(super) fn inspect_number(&self, start: usize, report: Report<'_>) {
        self.inspect_ia5(start, report);
        let (rest, start) = match self.0 {
            [b'+', rest @ ..] => {
                report(FindingCode::PlusSign, start);
                (Self(rest), start.saturating_add(1))
            }
            _ => (*self, start),
        };
        let is_foreign = |octet| octet & 0x7f != 0 && !is_dialable(octet & 0x7f);
        rest.report_first(is_foreign, FindingCode::NonDigit, start, report);
    }

    fn report_first(
        &self,
        is: fn(u8) -> bool,
        code: FindingCode,
        start: usize,
        report: Report<'_>,
    ) {
        if let Some(index) = self.0.iter().position(|&octet| is(octet)) {
            report(code, start.saturating_add(index));
        }
    }
}

/// Writes `characters` so that none of them can steer a terminal.
pub(super) fn write_escaped(
    mut characters: impl Iterator<Item = char>,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    characters.try_for_each(|character| match character {
        _ if character.is_control() => write!(f, "\\x{:02x}", u32::from(character)),
        _ => f.write_char(character),
    })
}

impl fmt::Display for Digits<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.as_str() {
            Some(text) if !text.contains(char::is_control) => f.pad(text),
            _ => write_escaped(self.iter().map(char::from), f),
        }
    }
}

impl fmt::Debug for Digits<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\"{}\"", self.0.escape_ascii())
    }
}

impl PartialEq<Digits<'_>> for Digits<'_> {
    fn eq(&self, other: &Digits<'_>) -> bool {
        self.iter().eq(other.iter())
    }
}

impl Eq for Digits<'_> {}

impl core::hash::Hash for Digits<'_> {
    fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
        self.iter().chain([0]).for_each(|character| state.write_u8(character));
    }
}

impl PartialEq<&str> for Digits<'_> {
    fn eq(&self, other: &&str) -> bool {
        self.iter().eq(other.bytes())
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_wide_checks_agree_with_the_plain_one() {
        for len in 1..=20 {
            for place in 0..len {
                for octet in 0..=255 {
                    for fill in [b'0', b'9'] {
                        let mut digits = [fill; 20];
                        digits[place] = octet;
                        assert_eq!(super::all_decimal(&digits[..len]), octet.is_ascii_digit());
                        for tail in [len - place - 1, len - place, len] {
                            let wanted = octet.is_ascii_digit() || tail < len - place;
                            assert_eq!(super::ends_in_decimal(&digits[..len], tail), wanted);
                        }
                    }
                }
            }
        }
    }
}
