//! Bearer capability and Low layer compatibility, which share a layout (Q.931 4.5.5, 4.5.19).
//!
//! ```text
//! 3      ext | coding standard | transfer capability
//! 4      ext | transfer mode   | transfer rate
//! 4.1     1  | rate multiplier                         multirate only
//! 5,6,7  ext | layer 1, 2 or 3 | protocol              each optional
//! ```

use nom::Parser;
use nom::combinator::{cond, opt, verify};

use super::codec::{Fields, Parsed, Sink, Source, element_with_fields, octet};
use super::group::{group, leading_group};
use super::{CodingStandard, Extension};
use crate::code::code_point;

code_point! {
    /// Octet 3, bits 5-1: what the channel must carry (Q.931 4.5.5).
    TransferCapability: 5 bits {
        SPEECH = 0x00 "speech",
        UNRESTRICTED_DIGITAL = 0x08 "unrestricted digital information",
        RESTRICTED_DIGITAL = 0x09 "restricted digital information",
        AUDIO_3_1_KHZ = 0x10 "3.1 kHz audio",
        UNRESTRICTED_DIGITAL_WITH_TONES = 0x11 "unrestricted digital information with tones",
        VIDEO = 0x18 "video",
    }
}

code_point! {
    /// Octet 4, bits 7-6 (Q.931 4.5.5).
    TransferMode: 2 bits {
        CIRCUIT = 0 "circuit",
        PACKET = 2 "packet",
    }
}

code_point! {
    /// Octet 4, bits 5-1 (Q.931 4.5.5).
    TransferRate: 5 bits {
        PACKET = 0x00 "packet mode",
        KBIT_64 = 0x10 "64 kbit/s",
        KBIT_2X64 = 0x11 "2 x 64 kbit/s",
        KBIT_384 = 0x13 "384 kbit/s",
        KBIT_1536 = 0x15 "1536 kbit/s",
        KBIT_1920 = 0x17 "1920 kbit/s",
        MULTIRATE = 0x18 "multirate",
    }
}

code_point! {
    /// Octet 4.1: how many times 64 kbit/s a multirate call takes (Q.931 4.5.5).
    RateMultiplier: 7 bits {}
}

code_point! {
    /// Octet 5, bits 5-1 (Q.931 4.5.5).
    Layer1Protocol: 5 bits {
        V110 = 1 "V.110 rate adaption",
        G711_MU_LAW = 2 "G.711 mu-law",
        G711_A_LAW = 3 "G.711 A-law",
        G721 = 4 "G.721 ADPCM",
        H221 = 5 "H.221 and H.242",
        H223 = 6 "H.223 and H.245",
        NON_ITU_T = 7 "non-ITU-T rate adaption",
        V120 = 8 "V.120 rate adaption",
        X31 = 9 "X.31 flag stuffing",
    }
}

code_point! {
    /// Octet 6, bits 5-1 (Q.931 4.5.5).
    Layer2Protocol: 5 bits {
        Q921 = 2 "Q.921",
        X25 = 6 "X.25 link layer",
    }
}

code_point! {
    /// Octet 7, bits 5-1 (Q.931 4.5.5).
    Layer3Protocol: 5 bits {
        Q931 = 2 "Q.931",
        X25 = 6 "X.25 packet layer",
    }
}

/// The user information protocol of one layer (Q.931 4.5.5, octets 5 to 7).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Layer<'a, P> {
    /// The protocol.
    pub protocol: P,
    /// Its parameters, such as the user rate in octet 5a.
    pub extension: Extension<'a>,
}

impl<P> Layer<'_, P> {
    /// The protocol without parameters.
    pub const fn new(protocol: P) -> Self {
        Self { protocol, extension: Extension::NONE }
    }
}

fn layer<P>(input: &[u8], number: u8, protocol: fn(u8) -> P) -> Parsed<'_, Option<Layer<'_, P>>> {
    let (input, found) = opt(verify(group, |(first, _)| first >> 5 & 3 == number)).parse(input)?;
    Ok((input, found.map(|(first, extension)| Layer { protocol: protocol(first), extension })))
}

macro_rules! bearer_element {
    ($(#[$doc:meta])* $type:ident, $id:ident, $max_len:literal) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub struct $type<'a> {
            /// Octet 3, bits 7-6.
            pub coding_standard: CodingStandard,
            /// Octet 3, bits 5-1.
            pub transfer_capability: TransferCapability,
            /// Octet 3a, which in Low layer compatibility offers negotiation.
            pub capability_extension: Extension<'a>,
            /// Octet 4, bits 7-6.
            pub transfer_mode: TransferMode,
            /// Octet 4, bits 5-1.
            pub transfer_rate: TransferRate,
            /// Octets 4a and 4b of the 1988 edition.
            pub rate_extension: Extension<'a>,
            /// Octet 4.1. It is on the wire exactly when the rate is multirate, and 1 otherwise.
            pub rate_multiplier: RateMultiplier,
            /// Octet 5.
            pub layer1: Option<Layer<'a, Layer1Protocol>>,
            /// Octet 6.
            pub layer2: Option<Layer<'a, Layer2Protocol>>,
            /// Octet 7.
            pub layer3: Option<Layer<'a, Layer3Protocol>>,
            source: Source<'a>,
        }

        impl $type<'_> {
            /// A 64 kbit/s circuit with this capability.
            pub const fn new(transfer_capability: TransferCapability) -> Self {
                Self {
                    coding_standard: CodingStandard::ITU_T,
                    transfer_capability,
                    capability_extension: Extension::NONE,
                    transfer_mode: TransferMode::CIRCUIT,
                    transfer_rate: TransferRate::KBIT_64,
                    rate_extension: Extension::NONE,
                    rate_multiplier: RateMultiplier::from_bits(1),
                    layer1: None,
                    layer2: None,
                    layer3: None,
                    source: Source(None),
                }
            }

            /// An ordinary telephone call with this speech coding.
            pub const fn speech(coding: Layer1Protocol) -> Self {
                Self { layer1: Some(Layer::new(coding)), ..Self::new(TransferCapability::SPEECH) }
            }
        }

        impl<'a> Fields<'a> for $type<'a> {
            fn parse_fields(contents: &'a [u8]) -> Parsed<'a, Self> {
                let (input, (octet_3, capability_extension)) = leading_group(contents)?;
                let (input, (octet_4, rate_extension)) = group(input)?;
                let transfer_rate = TransferRate::from_bits(octet_4);
                let (input, multiplier) =
                    cond(transfer_rate == TransferRate::MULTIRATE, octet).parse(input)?;
                let (input, layer1) = layer(input, 1, Layer1Protocol::from_bits)?;
                let (input, layer2) = layer(input, 2, Layer2Protocol::from_bits)?;
                let (input, layer3) = layer(input, 3, Layer3Protocol::from_bits)?;
                let element = Self {
                    coding_standard: CodingStandard::from_bits(octet_3 >> 5),
                    transfer_capability: TransferCapability::from_bits(octet_3),
                    capability_extension,
                    transfer_mode: TransferMode::from_bits(octet_4 >> 5),
                    transfer_rate,
                    rate_extension,
                    rate_multiplier: RateMultiplier::from_bits(multiplier.unwrap_or(1)),
                    layer1,
                    layer2,
                    layer3,
                    source: Source(None),
                };
                Ok((input, element))
            }

            #[cfg_attr(not(target_os = "none"), inline(always))]
fn write_fields(&self, sink: &mut impl Sink) {
                let octet_3 = self.coding_standard.value() << 5 | self.transfer_capability.value();
                self.capability_extension.write_after(octet_3, sink);
                let octet_4 = self.transfer_mode.value() << 5 | self.transfer_rate.value();
                self.rate_extension.write_after(octet_4, sink);
                if self.transfer_rate == TransferRate::MULTIRATE {
                    sink.octet(0x80 | self.rate_multiplier.value());
                }
                if let Some(layer) = self.layer1 {
                    layer.extension.write_after(0x20 | layer.protocol.value(), sink);
                }
                if let Some(layer) = self.layer2 {
                    layer.extension.write_after(0x40 | layer.protocol.value(), sink);
                }
                if let Some(layer) = self.layer3 {
                    layer.extension.write_after(0x60 | layer.protocol.value(), sink);
                }
            }
        }

        element_with_fields!($type, $id, $max_len);
    };
}

bearer_element! {
    /// The kind of channel that the network must provide (Q.931 4.5.5).
    BearerCapability, BEARER_CAPABILITY, 12
}
bearer_element! {
    /// The lower layers that the called terminal must have (Q.931 4.5.19).
    LowLayerCompatibility, LOW_LAYER_COMPATIBILITY, 18
}
