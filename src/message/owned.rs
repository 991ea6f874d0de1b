//! A message that shares its octets instead of borrowing them.

use bytes::Bytes;

use super::{Message, Options};
use crate::finding::ParseError;

/// A parsed message that can be stored or sent to another thread. Cloning copies no octets.
#[derive(Clone, PartialEq, Eq)]
pub struct OwnedMessage {
    octets: Bytes,
    /// All that parsing learnt, without the octets.
    parsed: Message<'static>,
}

impl OwnedMessage {
    /// Parses as [`Message::parse_with`] does, and keeps the octets.
    ///
    /// # Errors
    /// As for [`Message::parse_with`].
    pub fn parse_with(octets: Bytes, options: Options) -> Result<Self, ParseError> {
        let parsed = Message::parse_with(&octets, options)?.over(&[]);
        Ok(Self { octets, parsed })
    }

    /// The message, without parsing it again.
    pub fn as_message(&self) -> Message<'_> {
        self.parsed.over(&self.octets)
    }

    /// The shared octets.
    pub fn into_bytes(self) -> Bytes {
        self.octets
    }
}

impl Message<'_> {
    fn over<'o>(&self, octets: &'o [u8]) -> Message<'o> {
        Message { octets, header: self.header, options: self.options, numbers: self.numbers }
    }
}

/// Copies the octets.
impl From<Message<'_>> for OwnedMessage {
    fn from(message: Message<'_>) -> Self {
        Self { octets: Bytes::copy_from_slice(message.octets), parsed: message.over(&[]) }
    }
}

impl core::fmt::Debug for OwnedMessage {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        self.as_message().fmt(f)
    }
}
