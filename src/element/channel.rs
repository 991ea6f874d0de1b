//! Channel identification (Q.931 4.5.13).
//!
//! ```text
//! 3     1  | interface id follows | primary | 0 | exclusive | D-channel | selection
//! 3.1  ext | interface identifier                       if flagged
//! 3.2   1  | coding standard | map | channel type       primary rate
//! 3.3  channel numbers with extension bits, or a slot map
//! ```

use nom::Parser;
use nom::combinator::{cond, map_opt, opt};

use super::CodingStandard;
use super::codec::{Fields, Parsed, Report, Sink, Source, element_with_fields, octet, take};
use super::group::group;
use crate::code::code_point;
use crate::finding::{BuildError, FindingCode};

code_point! {
    /// Octet 3, bits 2-1 (Q.931 4.5.13).
    ChannelSelection: 2 bits {
        NO_CHANNEL = 0 "no channel",
        B1 = 1 "B1 (primary rate: as indicated below)",
        B2 = 2 "B2",
        ANY = 3 "any channel",
    }
}

code_point! {
    /// Octet 3.2, bits 4-1: the unit that channels are counted in (Q.931 4.5.13).
    ChannelType: 4 bits {
        B = 3 "B-channels",
        H0 = 6 "H0-channels",
        H11 = 8 "H11-channels",
        H12 = 9 "H12-channels",
    }
}

bitflags::bitflags! {
    #[derive(Clone, Copy)]
    struct Octet3: u8 {
        const INTERFACE_FOLLOWS = 0x40;
        const PRIMARY_RATE = 0x20;
        const EXCLUSIVE = 0x08;
        const D_CHANNEL = 0x04;
    }
}

const SLOT_MAP: u8 = 0x10;

/// One or more channel numbers of seven bits (Q.931 4.5.13, octet 3.3).
#[derive(Clone, Copy, Debug)]
pub struct ChannelNumbers<'a> {
    before: &'a [u8],
    last: u8,
}

impl<'a> ChannelNumbers<'a> {
    /// These channels.
    ///
    /// # Errors
    /// If there is none, or one is above 127.
    pub fn new(channels: &'a [u8]) -> Result<Self, BuildError> {
        match channels {
            [before @ .., last] if channels.is_ascii() => Ok(Self { before, last: *last }),
            _ => Err(BuildError::OutOfRange),
        }
    }

    /// The numbers, in wire order.
    pub fn iter(&self) -> impl Iterator<Item = u8> + Clone + use<'a> {
        self.before.iter().copied().chain([self.last])
    }

    fn parse(input: &'a [u8]) -> Parsed<'a, Self> {
        let len = input.iter().position(|&o| o >= 0x80).unwrap_or(input.len().saturating_sub(1));
        let (input, before) = take(len)(input)?;
        octet(input).map(|(input, last)| (input, Self { before, last: last & 0x7f }))
    }
}

impl PartialEq for ChannelNumbers<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl Eq for ChannelNumbers<'_> {}

/// Octet 3.3 in its two forms (Q.931 4.5.13).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slots<'a> {
    /// A list of channels.
    Numbers(ChannelNumbers<'a>),
    /// A bit for each time slot, the highest slot first.
    Map(&'a [u8]),
}

impl<'a> Slots<'a> {
    /// The channel numbers, or the time slots whose bits are set.
    pub fn iter(&self) -> impl Iterator<Item = usize> + Clone + use<'a> {
        let (numbers, map) = match *self {
            Self::Numbers(numbers) => (Some(numbers.iter()), &[][..]),
            Self::Map(map) => (None, map),
        };
        // A map of four octets is for 2048 kbit/s, and its last bit is time slot 0.
        let first = usize::from(map.len() != 4);
        let bits = map.iter().rev().flat_map(|octet| (0..8).map(move |bit| octet >> bit & 1 != 0));
        let slots = (first..).zip(bits).filter_map(|(slot, is_set)| is_set.then_some(slot));
        numbers.into_iter().flatten().map(usize::from).chain(slots)
    }
}

/// Octets 3.2 and 3.3: the channels of a primary rate interface (Q.931 4.5.13).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Channels<'a> {
    /// Octet 3.2, bits 7-6.
    pub coding_standard: CodingStandard,
    /// Octet 3.2, bits 4-1.
    pub channel_type: ChannelType,
    /// Octet 3.3.
    pub slots: Slots<'a>,
}

impl<'a> Channels<'a> {
    fn parse(input: &'a [u8]) -> Parsed<'a, Self> {
        let (input, octet_3_2) = octet(input)?;
        let (input, slots) = match octet_3_2 & SLOT_MAP {
            0 => ChannelNumbers::parse.map(Slots::Numbers).parse(input)?,
            _ => (&[][..], Slots::Map(input)),
        };
        let coding_standard = CodingStandard::from_bits(octet_3_2 >> 5);
        Ok((
            input,
            Self { coding_standard, channel_type: ChannelType::from_bits(octet_3_2), slots },
        ))
    }
}

/// Which channel a call uses (Q.931 4.5.13).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ChannelIdentification<'a> {
    /// Octet 3, bit 6: the interface is not a basic rate one.
    pub primary_rate: bool,
    /// Octet 3, bit 4: no other channel will do.
    pub exclusive: bool,
    /// Octet 3, bit 3: the channel is the D-channel.
    pub d_channel: bool,
    /// Octet 3, bits 2-1.
    pub selection: ChannelSelection,
    /// Octet 3.1; `None` means the interface of this D-channel.
    pub interface: Option<u32>,
    /// Octets 3.2 and 3.3.
    pub channels: Option<Channels<'a>>,
    source: Source<'a>,
}

impl ChannelIdentification<'_> {
    /// A channel of a basic rate interface.
    pub const fn basic(selection: ChannelSelection, exclusive: bool) -> Self {
        Self {
            primary_rate: false,
            exclusive,
            d_channel: false,
            selection,
            interface: None,
            channels: None,
            source: Source(None),
        }
    }

    /// One B-channel of a primary rate interface.
    ///
    /// # Errors
    /// If `channel` is above 127.
    #[inline]
    pub const fn primary(channel: u8, exclusive: bool) -> Result<Self, BuildError> {
        if channel > 0x7f {
            return Err(BuildError::OutOfRange);
        }
        let channels = Some(Channels {
            coding_standard: CodingStandard::ITU_T,
            channel_type: ChannelType::B,
            slots: Slots::Numbers(ChannelNumbers { before: &[], last: channel }),
        });
        Ok(Self { primary_rate: true, channels, ..Self::basic(ChannelSelection::B1, exclusive) })
    }

    /// The first channel named, on either kind of interface. `None` for a slot map.
    pub fn channel(&self) -> Option<u8> {
        match (self.channels.map(|channels| channels.slots), self.selection) {
            (Some(Slots::Numbers(numbers)), _) => numbers.iter().next(),
            (None, ChannelSelection::B1 | ChannelSelection::B2) if !self.primary_rate => {
                Some(self.selection.value())
            }
            _ => None,
        }
    }
}

fn interface(input: &[u8]) -> Parsed<'_, u32> {
    map_opt(group, |(first, extension)| {
        extension.as_octets().iter().try_fold(u32::from(first & 0x7f), |value, octet| {
            Some(value.checked_mul(0x80)? | u32::from(octet & 0x7f))
        })
    })
    .parse(input)
}

impl<'a> Fields<'a> for ChannelIdentification<'a> {
    fn parse_fields(contents: &'a [u8]) -> Parsed<'a, Self> {
        let (input, octet_3) = octet(contents)?;
        let flags = Octet3::from_bits_retain(octet_3);
        let (input, interface) =
            cond(flags.contains(Octet3::INTERFACE_FOLLOWS), interface).parse(input)?;
        let (input, channels) = opt(Channels::parse).parse(input)?;
        let element = Self {
            primary_rate: flags.contains(Octet3::PRIMARY_RATE),
            d_channel: flags.contains(Octet3::D_CHANNEL),
            interface,
            channels,
            ..Self::basic(ChannelSelection::from_bits(octet_3), flags.contains(Octet3::EXCLUSIVE))
        };
        Ok((input, element))
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn write_fields(&self, sink: &mut impl Sink) {
        let mut flags = Octet3::empty();
        flags.set(Octet3::INTERFACE_FOLLOWS, self.interface.is_some());
        flags.set(Octet3::PRIMARY_RATE, self.primary_rate);
        flags.set(Octet3::EXCLUSIVE, self.exclusive);
        flags.set(Octet3::D_CHANNEL, self.d_channel);
        sink.octet(0x80 | flags.bits() | self.selection.value());
        if let Some(interface) = self.interface {
            for high in [28, 21, 14, 7].map(|bits| interface >> bits) {
                if high != 0 {
                    sink.octet(high as u8 & 0x7f);
                }
            }
            sink.octet(0x80 | interface as u8);
        }
        let Some(channels) = self.channels else { return };
        let octet_3_2 =
            0x80 | channels.coding_standard.value() << 5 | channels.channel_type.value();
        match channels.slots {
            Slots::Numbers(numbers) => {
                sink.octet(octet_3_2);
                sink.slice(numbers.before);
                sink.octet(0x80 | numbers.last);
            }
            Slots::Map(map) => {
                sink.octet(octet_3_2 | SLOT_MAP);
                sink.slice(map);
            }
        }
    }

    fn inspect_fields(&self, report: Report<'_>) {
        if self.primary_rate && self.selection == ChannelSelection::B2 {
            report(FindingCode::ReservedValue, 0);
        }
    }
}

element_with_fields!(ChannelIdentification, CHANNEL_IDENTIFICATION, usize::MAX);
