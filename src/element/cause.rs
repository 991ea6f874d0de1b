//! Cause (Q.931 4.5.12, Q.850 2).
//!
//! ```text
//! 3    ext | coding standard | 0 | location
//! 3a    1  | recommendation                   optional
//! 4     1  | cause value
//! 5...  diagnostics
//! ```

use super::codec::{Fields, Parsed, Sink, Source, element_with_fields, octet};
use super::group::leading_group;
use crate::code::{CauseValue, code_point};

code_point! {
    /// Whose definitions an element's values follow (Q.931 4.5.5). The names that this crate
    /// gives to values are ITU-T's.
    CodingStandard: 2 bits {
        ITU_T = 0 "ITU-T",
        ISO_IEC = 1 "ISO/IEC",
        NATIONAL = 2 "national",
        NETWORK_SPECIFIC = 3 "network-specific",
    }
}

code_point! {
    /// Where a cause or a progress indication arose (Q.850 2.2.3).
    Location: 4 bits {
        USER = 0 "user",
        LOCAL_PRIVATE_NETWORK = 1 "private network serving the local user",
        LOCAL_PUBLIC_NETWORK = 2 "public network serving the local user",
        TRANSIT_NETWORK = 3 "transit network",
        REMOTE_PUBLIC_NETWORK = 4 "public network serving the remote user",
        REMOTE_PRIVATE_NETWORK = 5 "private network serving the remote user",
        INTERNATIONAL_NETWORK = 7 "international network",
        BEYOND_INTERWORKING_POINT = 10 "network beyond interworking point",
    }
}

code_point! {
    /// The Recommendation that defines a cause value (Q.850 2.2.4).
    Recommendation: 7 bits {
        Q931 = 0 "Q.931",
        X21 = 3 "X.21",
        X25 = 4 "X.25",
    }
}

/// Why a call is cleared or a message refused (Q.931 4.5.12).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cause<'a> {
    /// Octet 3, bits 7-6.
    pub coding_standard: CodingStandard,
    /// Octet 3, bits 4-1.
    pub location: Location,
    /// Octet 3a.
    pub recommendation: Option<Recommendation>,
    /// Octet 4.
    pub value: CauseValue,
    /// Octet 5 onward; for causes 96, 99 and 100, the identifiers of the elements at fault.
    pub diagnostics: &'a [u8],
    source: Source<'a>,
}

impl Cause<'_> {
    /// An ITU-T cause without diagnostics.
    pub const fn new(location: Location, value: CauseValue) -> Self {
        Self {
            coding_standard: CodingStandard::ITU_T,
            location,
            recommendation: None,
            value,
            diagnostics: &[],
            source: Source(None),
        }
    }
}

impl<'a> Fields<'a> for Cause<'a> {
    fn parse_fields(contents: &'a [u8]) -> Parsed<'a, Self> {
        let (input, (octet_3, extension)) = leading_group(contents)?;
        let (diagnostics, value) = octet(input)?;
        let cause = Self {
            coding_standard: CodingStandard::from_bits(octet_3 >> 5),
            recommendation: extension.as_octets().first().copied().map(Recommendation::from_bits),
            diagnostics,
            ..Self::new(Location::from_bits(octet_3), CauseValue::from_bits(value))
        };
        Ok((&[], cause))
    }

    fn write_fields(&self, sink: &mut impl Sink) {
        let octet_3 = self.coding_standard.value() << 5 | self.location.value();
        match self.recommendation {
            Some(recommendation) => sink.slice(&[octet_3, 0x80 | recommendation.value()]),
            None => sink.octet(0x80 | octet_3),
        }
        sink.octet(0x80 | self.value.value());
        sink.slice(self.diagnostics);
    }
}

element_with_fields!(Cause, CAUSE, 32);
