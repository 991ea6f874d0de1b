//! Joining a segmented message (Q.931 annex H).
//!
//! ```text
//! header, type SEGMENT | 00 02 | first, segments to come | type | a slice of the elements
//! ```

use std::vec::Vec;

use crate::capture::table::Held;
use crate::element::ElementId;
use crate::{Encode, Header, Message, MessageType};

const FIRST: u8 = 0x80;

/// The message that one end of a data link is sending in segments.
#[derive(Default)]
pub(super) struct Segments {
    /// Its header, and how many segments are still to come.
    expected: Option<(Header, u8)>,
    octets: Vec<u8>,
}

impl Held for Segments {
    fn held(&self) -> usize {
        self.octets.len()
    }
}

impl Segments {
    pub(super) fn is_under_way(&self) -> bool {
        self.expected.is_some()
    }

    /// Takes in a SEGMENT. Returns the message if it is whole now, and whether one was lost.
    pub(super) fn push(&mut self, segment: &Message<'_>) -> (Option<Vec<u8>>, bool) {
        let earlier = core::mem::take(self);
        let first =
            segment.elements().next().filter(|raw| raw.id() == ElementId::SEGMENTED_MESSAGE);
        let Some(&[count, message_type]) = first.map(|raw| raw.contents()) else {
            return (None, true);
        };
        let header = Header::new(MessageType::from_bits(message_type), segment.call_reference());
        let (is_first, to_come) = (count & FIRST != 0, count & !FIRST);
        let has_lost = is_first && earlier.is_under_way();
        let mut octets = match earlier.expected {
            _ if is_first => header.encode_to_vec().unwrap_or_default(),
            Some(expected) if expected == (header, to_come + 1) => earlier.octets,
            _ => return (None, true),
        };
        octets.extend(segment.rest());
        if to_come == 0 {
            return (Some(octets), has_lost);
        }
        *self = Self { expected: Some((header, to_come)), octets };
        (None, has_lost)
    }
}
