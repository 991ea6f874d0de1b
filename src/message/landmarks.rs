//! The quick way through the usual message, which notes where its two numbers are.

use super::Header;
use crate::code::{Codeset, ElementId, MessageType};
use crate::element::codec::HAS_SHORTCUTS;
use crate::element::{Decode, Dialect, raw};

const CALLING: u8 = ElementId::CALLING_PARTY_NUMBER.identifier();
const CALLED: u8 = ElementId::CALLED_PARTY_NUMBER.identifier();

/// The contents of an element. They lie within their message.
#[derive(Clone, Copy)]
pub(super) struct Landmark<'a>(Option<&'a [u8]>);

impl<'a> Landmark<'a> {
    pub(super) const fn is_absent(self) -> bool {
        self.0.is_none()
    }

    /// The element, if there is one and it has no fault.
    #[inline(always)]
    pub(super) fn read<T: Decode<'a>>(self, message: &[u8]) -> Option<T> {
        let contents = self.0?;
        let end = contents.as_ptr_range().end.addr().wrapping_sub(message.as_ptr().addr());
        T::read_faultless(contents, message.get(..end)?)
    }
}

/// The two elements that nearly every caller wants.
#[derive(Clone, Copy)]
pub(super) struct Landmarks<'a> {
    pub(super) called: Landmark<'a>,
    pub(super) calling: Landmark<'a>,
}

impl<'a> Landmarks<'a> {
    /// Only a walk can tell. Empty contents have no quick reading.
    pub(super) const UNKNOWN: Self =
        Self { called: Landmark(Some(&[])), calling: Landmark(Some(&[])) };

    /// Whether the message is a plain one.
    #[inline(always)]
    pub(super) const fn are_known(&self) -> bool {
        !matches!(self.called.0, Some([]))
    }

    /// Frames a Q.931 message of whole elements, with no shift and no repeated number.
    #[inline(always)]
    pub(super) fn of_plain_message(
        octets: &'a [u8],
        header: Header,
        dialect: Dialect,
    ) -> Option<Self> {
        if !HAS_SHORTCUTS
            || header.is_maintenance()
            || matches!(header.message_type(), MessageType::NATIONAL_ESCAPE | MessageType::SEGMENT)
        {
            return None;
        }
        let (mut called, mut calling) = (None, None);
        let mut rest = octets.get(header.len()..)?;
        // Every element but a last one of a single octet has two octets to look at.
        while let [first, _, ..] = *rest {
            let next = || {
                raw::frame(rest, Codeset::Q931, dialect, 0)
                    .ok()
                    .map(|(rest, raw)| (rest, Some(raw.contents())))
            };
            // Each arm frames for itself, so that each is compiled for its own identifiers.
            if first < CALLING {
                (rest, _) = next()?;
            } else if first == CALLING && calling.is_none() {
                (rest, calling) = next()?;
            } else if first == CALLED && called.is_none() {
                (rest, called) = next()?;
            } else if matches!(first, CALLING | CALLED | 0x90..0xa0) {
                return None;
            } else {
                (rest, _) = next()?;
            }
        }
        if let [0..0x80] = rest {
            return None;
        }
        Some(Self { called: Landmark(called), calling: Landmark(calling) })
    }
}
