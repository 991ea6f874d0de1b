//! A message that shares its octets instead of borrowing them.

use bytes::Bytes;

use super::{Header, Landmarks, Message, Options};
use crate::finding::ParseError;

/// A parsed message that can be stored or sent to another thread. Cloning copies no octets.
#[derive(Clone, PartialEq, Eq)]
pub struct OwnedMessage {
    octets: Bytes,
    header: Header,
    options: Options,
}

impl OwnedMessage {
    /// Parses as [`Message::parse_with`] does, and keeps the octets.
    ///
    /// # Errors
    /// As for [`Message::parse_with`].
    pub fn parse_with(octets: Bytes, options: Options) -> Result<Self, ParseError> {
        let header = Message::parse_with(&octets, options)?.header;
        Ok(Self { octets, header, options })
    }

    /// The message, without parsing it again.
    pub fn as_message(&self) -> Message<'_> {
        Message {
            octets: &self.octets,
            header: self.header,
            options: self.options,
            landmarks: Landmarks::UNKNOWN,
        }
    }

    /// The shared octets.
    pub fn into_bytes(self) -> Bytes {
        self.octets
    }
}

/// Copies the octets.
impl From<Message<'_>> for OwnedMessage {
    fn from(message: Message<'_>) -> Self {
        Self {
            octets: Bytes::copy_from_slice(message.octets),
            header: message.header,
            options: message.options,
        }
    }
}

impl core::fmt::Debug for OwnedMessage {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        self.as_message().fmt(f)
    }
}
