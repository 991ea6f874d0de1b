//! NSAP addresses (X.213 annex A): an AFI, an IDI in BCD, and a DSP.

use core::fmt;

use crate::code::code_point;
use crate::finding::BuildError;

code_point! {
    /// The authority and format identifier that starts an NSAP address (X.213 A.5.2).
    ///
    /// It is two BCD digits, so AFI 45 is the octet `0x45`.
    Afi: 8 bits {
        DCC = 0x39 "data country code, binary",
        E164 = 0x45 "E.164, binary",
        ICD = 0x47 "international code designator, binary",
        LOCAL_DECIMAL = 0x48 "local, BCD digits",
        LOCAL_BINARY = 0x49 "local, binary",
        LOCAL_IA5 = 0x50 "local, IA5 characters",
        E164_LEADING_ZERO = 0x59 "E.164 with a significant leading zero, binary",
    }
}

impl Afi {
    /// How many digits the IDI has, or `None` if the AFI is not assigned.
    const fn idi_digits(self) -> Option<usize> {
        Some(match self.value() {
            0x48..=0x49 | 0x50..=0x51 => 0,
            0x38..=0x39 => 3,
            0x34..=0x35 | 0x46..=0x47 => 4,
            0x40..=0x41 | 0x54..=0x55 => 8,
            0x42..=0x43 | 0x56..=0x57 => 12,
            0x36..=0x37 | 0x52..=0x53 => 14,
            0x44..=0x45 | 0x58..=0x59 => 15,
            _ => return None,
        })
    }

    /// Even AFIs have a decimal DSP, but for the one that has characters.
    const fn has_decimal_dsp(self) -> bool {
        self.value() & 1 == 0 && self.value() != Self::LOCAL_IA5.value()
    }
}

/// Half-octet `index`, the high one of each octet first.
pub(super) fn nibble(octets: &[u8], index: usize) -> Option<u8> {
    octets
        .get(index / 2)
        .map(|octet| if index.is_multiple_of(2) { octet >> 4 } else { octet & 0x0f })
}

pub(crate) fn nibbles(octets: &[u8]) -> impl Iterator<Item = u8> + Clone {
    (0..usize::MAX).map_while(|index| nibble(octets, index))
}

/// Packs half-octets into `octets`, closing an odd count with `filler`. Returns the octets used.
pub(crate) fn pack_nibbles(
    mut from: impl Iterator<Item = u8>,
    filler: u8,
    octets: &mut [u8],
) -> u8 {
    let mut len = 0u8;
    for octet in octets {
        let Some(high) = from.next() else { break };
        *octet = high << 4 | from.next().unwrap_or(filler) & 0x0f;
        len = len.saturating_add(1);
    }
    len
}

/// An NSAP address of at most 20 octets (X.213 annex A). `Display` gives upper-case hex.
///
/// [`NsapAddress`](crate::numbering::NsapAddress) reads and writes the formats that hold numbers.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Nsap {
    octets: [u8; Self::MAX_LEN],
    len: u8,
}

impl Nsap {
    /// The most octets that an address has.
    pub const MAX_LEN: usize = 20;

    /// An address from its octets, the AFI first.
    ///
    /// # Errors
    /// If it is too long, its AFI is not assigned, or what must be decimal is not.
    pub fn new(address: &[u8]) -> Result<Self, BuildError> {
        if address.len() > Self::MAX_LEN {
            return Err(BuildError::TooLong { limit: Self::MAX_LEN });
        }
        if !Self::is_well_formed(address) {
            return Err(BuildError::OutOfRange);
        }
        let mut octets = [0; Self::MAX_LEN];
        octets.iter_mut().zip(address).for_each(|(slot, &octet)| *slot = octet);
        Ok(Self { octets, len: address.len() as u8 })
    }

    pub(crate) const fn from_array(octets: [u8; Self::MAX_LEN]) -> Self {
        Self { octets, len: Self::MAX_LEN as u8 }
    }

    pub(super) fn is_well_formed(address: &[u8]) -> bool {
        let Some((&afi, rest)) = address.split_first() else { return false };
        let afi = Afi::from_bits(afi);
        let Some(idi_digits) = afi.idi_digits() else { return false };
        let total = rest.len().saturating_mul(2);
        let decimal = if afi.has_decimal_dsp() { total } else { idi_digits };
        // ECMA-155 annex F pads on the left with F, where X.213 has F only at the end.
        let mut is_padding = afi == Afi::E164_LEADING_ZERO;
        (0..decimal).all(|index| {
            let Some(value) = nibble(rest, index) else { return false };
            is_padding &= value == 0x0f;
            value < 10
                || is_padding
                || value == 0x0f && index >= idi_digits && index.saturating_add(1) == total
        }) && total >= idi_digits
    }

    /// The authority and format identifier.
    pub const fn afi(&self) -> Afi {
        Afi::from_bits(self.octets[0])
    }

    /// The whole address.
    pub fn as_octets(&self) -> &[u8] {
        self.octets.get(..self.len.into()).unwrap_or(&[])
    }
}

impl fmt::Display for Nsap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_octets().iter().try_for_each(|octet| write!(f, "{octet:02X}"))
    }
}

impl fmt::Debug for Nsap {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Nsap({self})")
    }
}
