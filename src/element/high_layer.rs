//! High layer compatibility (Q.931 4.5.17).
//!
//! ```text
//! 3     1  | coding standard | interpretation (4) | presentation method (1)
//! 4    ext | characteristics
//! 4a    1  | extended characteristics
//! ```

use super::CodingStandard;
use super::codec::{Fields, Parsed, Sink, Source, element_with_fields};
use super::group::{group, leading_group};
use crate::code::code_point;

code_point! {
    /// The teleservice that a call is for (Q.931 4.5.17).
    HighLayerCharacteristics: 7 bits {
        TELEPHONY = 0x01 "telephony",
        FACSIMILE_GROUP_2_3 = 0x04 "facsimile group 2/3",
        FACSIMILE_GROUP_4 = 0x21 "facsimile group 4",
        TELETEX = 0x31 "teletex",
        VIDEOTEX = 0x32 "videotex",
        TELEX = 0x35 "telex",
        MESSAGE_HANDLING = 0x38 "message handling (X.400)",
        OSI_APPLICATION = 0x41 "OSI application",
        MAINTENANCE = 0x5e "maintenance",
        MANAGEMENT = 0x5f "management",
        VIDEOTELEPHONY = 0x60 "videotelephony",
    }
}

/// Bits 5-1 of octet 3: the only interpretation and presentation method that are assigned.
const PROTOCOL_PROFILE: u8 = 0x11;

/// The teleservice that the called terminal must offer (Q.931 4.5.17).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct HighLayerCompatibility<'a> {
    /// Octet 3, bits 7-6.
    pub coding_standard: CodingStandard,
    /// Octet 4.
    pub characteristics: HighLayerCharacteristics,
    /// Octet 4a, which maintenance, management and audiovisual calls may add.
    pub extended_characteristics: Option<HighLayerCharacteristics>,
    source: Source<'a>,
}

impl HighLayerCompatibility<'_> {
    /// An ITU-T teleservice.
    pub const fn new(characteristics: HighLayerCharacteristics) -> Self {
        Self {
            coding_standard: CodingStandard::ITU_T,
            characteristics,
            extended_characteristics: None,
            source: Source(None),
        }
    }
}

impl<'a> Fields<'a> for HighLayerCompatibility<'a> {
    fn parse_fields(contents: &'a [u8]) -> Parsed<'a, Self> {
        let (input, (octet_3, _)) = leading_group(contents)?;
        let (input, (octet_4, extension)) = group(input)?;
        let octet_4a = extension.as_octets().first().copied();
        let element = Self {
            coding_standard: CodingStandard::from_bits(octet_3 >> 5),
            extended_characteristics: octet_4a.map(HighLayerCharacteristics::from_bits),
            ..Self::new(HighLayerCharacteristics::from_bits(octet_4))
        };
        Ok((input, element))
    }

    fn write_fields(&self, sink: &mut impl Sink) {
        sink.octet(0x80 | self.coding_standard.value() << 5 | PROTOCOL_PROFILE);
        match self.extended_characteristics {
            Some(extended) => sink.slice(&[self.characteristics.value(), 0x80 | extended.value()]),
            None => sink.octet(0x80 | self.characteristics.value()),
        }
    }
}

element_with_fields!(HighLayerCompatibility, HIGH_LAYER_COMPATIBILITY, 5);
