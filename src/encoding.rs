//! Text files as people save them: UTF-8, UTF-16 or Latin-1, with or without a byte-order mark.

use std::string::String;

/// How the characters of a file are stored.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Encoding {
    /// UTF-8 where it is valid, and else Latin-1.
    Octets,
    Utf16Le,
    Utf16Be,
}

impl Encoding {
    /// Tells from the first octets. Without a mark, UTF-16 shows by the zeros in ASCII characters.
    pub(crate) fn detect(start: &[u8]) -> Self {
        match start {
            [0xff, 0xfe, ..] | [1..=255, 0, 1..=255, 0, ..] => Self::Utf16Le,
            [0xfe, 0xff, ..] | [0, 1..=255, 0, 1..=255, ..] => Self::Utf16Be,
            _ => Self::Octets,
        }
    }

    /// Appends the characters of `octets`, less any byte-order marks.
    pub(crate) fn decode(self, octets: &[u8], text: &mut String) {
        let unit = if self == Self::Utf16Le { u16::from_le_bytes } else { u16::from_be_bytes };
        let is_wanted = |&character: &char| character != '\u{feff}';
        match (self, str::from_utf8(octets)) {
            (Self::Octets, Ok(ascii)) if ascii.is_ascii() => text.push_str(ascii),
            (Self::Octets, _) => octets.utf8_chunks().for_each(|chunk| {
                text.extend(chunk.valid().chars().filter(is_wanted));
                text.extend(chunk.invalid().iter().copied().map(char::from));
            }),
            _ => {
                let characters = char::decode_utf16(octets.as_chunks().0.iter().copied().map(unit));
                text.extend(
                    characters.map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).filter(is_wanted),
                );
            }
        }
    }
}
