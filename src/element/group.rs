//! Octet groups: an octet and those that its extension bit chains to it (Q.931 4.5.1).

use super::codec::{Parsed, Sink, octet, take};
use crate::finding::BuildError;

/// The octets that extend a group's first one, such as 5a to 5d, uninterpreted (Q.931 4.5.1).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Extension<'a>(&'a [u8]);

impl<'a> Extension<'a> {
    /// No extension.
    pub const NONE: Self = Self(&[]);

    /// The octets as on the wire, extension bits included.
    ///
    /// # Errors
    /// Unless the last octet, and only that, has bit 8 set.
    pub fn new(octets: &'a [u8]) -> Result<Self, BuildError> {
        if chain_len(octets) == octets.len() {
            Ok(Self(octets))
        } else {
            Err(BuildError::OutOfRange)
        }
    }

    /// The octets as on the wire.
    pub const fn as_octets(&self) -> &'a [u8] {
        self.0
    }

    /// Writes the group that starts with bits 7-1 of `first`.
    #[inline]
    pub(super) fn write_after(&self, first: u8, sink: &mut impl Sink) {
        if self.0.is_empty() {
            sink.octet(first | 0x80);
        } else {
            sink.octet(first & 0x7f);
            sink.slice(self.0);
        }
    }
}

/// The length through the first octet with bit 8 set, or 0 if there is none.
fn chain_len(octets: &[u8]) -> usize {
    octets.iter().position(|&octet| octet >= 0x80).map_or(0, |index| index.saturating_add(1))
}

/// A group. One that never ends is taken to be its first octet alone.
pub(super) fn group(input: &[u8]) -> Parsed<'_, (u8, Extension<'_>)> {
    let (input, first) = octet(input)?;
    let (input, extension) = take(if first < 0x80 { chain_len(input) } else { 0 })(input)?;
    Ok((input, (first, Extension(extension))))
}

/// A group that others must follow. If it would swallow them, its extension bit is taken to be
/// wrong, as some senders leave it.
pub(super) fn leading_group(input: &[u8]) -> Parsed<'_, (u8, Extension<'_>)> {
    match group(input)? {
        ([], _) => octet(input).map(|(rest, first)| (rest, (first, Extension::NONE))),
        whole => Ok(whole),
    }
}
