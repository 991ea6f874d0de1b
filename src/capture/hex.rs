//! Hex as people type and paste it.

use core::fmt;
use std::vec::Vec;

/// Why text is not hex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum HexError {
    /// A character that is neither a hex digit nor a separator.
    InvalidCharacter {
        /// The character.
        character: char,
        /// Its place, counted in characters from 1.
        column: usize,
    },
    /// A run of digits that does not make whole octets.
    OddDigits {
        /// Where the run starts, counted in characters from 1.
        column: usize,
    },
}

/// The octets of hex text, however it is spaced or prefixed.
///
/// Octets may run together or be parted by white space or `:,;.-_`, may have `0x`, `\x`, `$` or
/// `%` before them, and may stand in brackets or quotes. After a prefix, one digit is an octet.
///
/// ```
/// assert_eq!(q931::capture::hex_octets("[0x8, 0x02] 00:01 7B")?, [8, 2, 0, 1, 0x7b]);
/// # Ok::<(), q931::capture::HexError>(())
/// ```
///
/// # Errors
/// At any other character, or at a run of digits that leaves half an octet.
pub fn hex_octets(text: &str) -> Result<Vec<u8>, HexError> {
    let mut octets = Vec::new();
    let mut characters = text.chars().zip(1..).peekable();
    // The pending high half, and the run's first column and length.
    let (mut high, mut start, mut len, mut prefixed) = (0, 0, 0usize, false);
    loop {
        let next = characters.next();
        let (character, column) = next.unwrap_or((' ', 0));
        let is_prefix = matches!(character, '$' | '%')
            || matches!(character, '0' | '\\')
                && characters.next_if(|(c, _)| matches!(c, 'x' | 'X')).is_some();
        if let (Some(digit), false) = (character.to_digit(16), is_prefix) {
            if len % 2 == 1 {
                octets.push(high << 4 | digit as u8);
            }
            (high, start, len) = (digit as u8, if len == 0 { column } else { start }, len + 1);
            continue;
        }
        if !(is_prefix
            || character.is_whitespace()
            || ":,;.-_[](){}\"'\u{feff}".contains(character))
        {
            return Err(HexError::InvalidCharacter { character, column });
        }
        match len {
            1 if prefixed => octets.push(high),
            _ if len % 2 == 1 => return Err(HexError::OddDigits { column: start }),
            _ => {}
        }
        (len, prefixed) = (0, is_prefix);
        if next.is_none() {
            return Ok(octets);
        }
    }
}

impl fmt::Display for HexError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::InvalidCharacter { character, column } => {
                write!(f, "column {column}: {character:?} is not a hex digit")
            }
            Self::OddDigits { column } => {
                write!(
                    f,
                    "column {column}: an odd number of hex digits, where each octet takes two"
                )
            }
        }
    }
}

impl core::error::Error for HexError {}
