//! Shift (Q.931 4.5.3, 4.5.4) and Sending complete (4.5.27).

use super::codec::{Contents, Decode, Read, Report, Sink};
use super::{Codeset, ElementId, RawElement};

const NON_LOCKING: u8 = 0x08;

/// A change of codeset (Q.931 4.5.3, 4.5.4).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Shift {
    /// Whether it holds for all that follows, or for the next element only.
    pub locking: bool,
    /// The codeset shifted to.
    pub codeset: Codeset,
}

impl Shift {
    #[inline]
    pub(crate) const fn from_octet(octet: u8) -> Option<Self> {
        let shift = Self { locking: octet & NON_LOCKING == 0, codeset: Codeset::from_bits(octet) };
        if octet & 0xf0 == ElementId::SHIFT.identifier() { Some(shift) } else { None }
    }
}

impl Decode<'_> for Shift {
    const ID: ElementId = ElementId::SHIFT;
}

impl Read<'_> for Shift {
    const MAX_LEN: usize = usize::MAX;

    fn read(raw: &RawElement<'_>) -> Option<Self> {
        Self::from_octet(raw.first_octet())
    }

    fn inspect(&self, _: &[u8], _: Report<'_>) {}
}

impl Contents for Shift {
    fn element_id(&self) -> ElementId {
        ElementId::SHIFT
    }

    fn first_octet(&self) -> u8 {
        let kind = if self.locking { 0 } else { NON_LOCKING };
        ElementId::SHIFT.identifier() | kind | self.codeset.value()
    }

    fn write_contents(&self, _: &mut impl Sink) {}
}

/// The called number is complete: no more digits will come (Q.931 4.5.27).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct SendingComplete;

impl Decode<'_> for SendingComplete {
    const ID: ElementId = ElementId::SENDING_COMPLETE;
}

impl Read<'_> for SendingComplete {
    const MAX_LEN: usize = usize::MAX;

    fn read(_: &RawElement<'_>) -> Option<Self> {
        Some(Self)
    }

    fn inspect(&self, _: &[u8], _: Report<'_>) {}
}

impl Contents for SendingComplete {
    #[inline]
    fn element_id(&self) -> ElementId {
        ElementId::SENDING_COMPLETE
    }

    #[inline]
    fn write_contents(&self, _: &mut impl Sink) {}
}
