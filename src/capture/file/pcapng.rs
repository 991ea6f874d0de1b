//! pcapng: sections of either byte order, with interfaces and packet blocks.

use core::time::Duration;
use std::string::{String, ToString};
use std::vec::Vec;

use pcap_parser::{Block, InterfaceDescriptionBlock, PcapNGOption};

use super::link::{LinkType, Links, Packet};
use super::{ByteOrder, MAX_RECORD, damaged, oversized};
use crate::capture::outlet::Outlet;
use crate::capture::record::printable;
use crate::capture::window::Window;
use crate::capture::{Direction, Error, Time};

pub(super) const MAGIC: [u8; 4] = [0x0a, 0x0d, 0x0d, 0x0a];
const MAX_INTERFACES: usize = 65_536;

const INTERFACE_BLOCK: u32 = 1;
const OBSOLETE_PACKET_BLOCK: u32 = 2;
const SIMPLE_PACKET_BLOCK: u32 = 3;
const ENHANCED_PACKET_BLOCK: u32 = 6;
/// Blocks without a packet that Wireshark gives a frame number: journal entries and custom blocks.
const NUMBERED_BLOCKS: [u32; 3] = [9, 0xbad, 0x4000_0bad];

const IF_NAME: u16 = 2;
const IF_TSRESOL: u16 = 9;
const IF_FCSLEN: u16 = 13;
const IF_TSOFFSET: u16 = 14;
const EPB_FLAGS: u16 = 2;

struct Interface {
    link_type: LinkType,
    name: Option<String>,
    snap_len: usize,
    ticks_per_second: Option<u64>,
    offset_seconds: i64,
    fcs_len: usize,
}

fn option<'o>(options: &'o [PcapNGOption<'_>], code: u16) -> Option<&'o [u8]> {
    options.iter().find(|option| option.code.0 == code)?.as_bytes().ok()
}

impl Interface {
    /// The time options are read here: pcap-parser misreads binary resolutions and big-endian offsets.
    fn new(block: &InterfaceDescriptionBlock<'_>, number: usize, order: ByteOrder) -> Self {
        let octet = |code| option(&block.options, code).and_then(|value| value.first().copied());
        let offset = option(&block.options, IF_TSOFFSET).and_then(<[u8]>::first_chunk);
        let name = option(&block.options, IF_NAME).map(printable);
        Self {
            link_type: LinkType(block.linktype.0.cast_unsigned()),
            name: name.or_else(|| (number > 0).then(|| number.to_string())),
            snap_len: if block.snaplen == 0 { usize::MAX } else { block.snaplen as usize },
            ticks_per_second: match octet(IF_TSRESOL).unwrap_or(6) {
                binary @ 0x80.. => 2u64.checked_pow((binary & 0x7f).into()),
                decimal => 10u64.checked_pow(decimal.into()),
            },
            offset_seconds: offset.map_or(0, |&octets| match order {
                ByteOrder::Little => i64::from_le_bytes(octets),
                ByteOrder::Big => i64::from_be_bytes(octets),
            }),
            // The format counts bits, but some writers count octets.
            fcs_len: octet(IF_FCSLEN).map_or(0, |len| if len < 8 { len } else { len / 8 }).into(),
        }
    }

    fn time(&self, high: u32, low: u32) -> Option<Time> {
        let (ticks, rate) = (u64::from(high) << 32 | u64::from(low), self.ticks_per_second?);
        let nanoseconds = u128::from(ticks % rate) * 1_000_000_000 / u128::from(rate);
        let seconds = (ticks / rate).checked_add_signed(self.offset_seconds)?;
        Time::from_unix(Duration::new(seconds, nanoseconds as u32))
    }

    fn packet<'a>(&'a self, frame: u64, octets: &'a [u8], original_len: u32) -> Packet<'a> {
        Packet {
            frame,
            time: None,
            link_type: self.link_type,
            interface: self.name.as_deref(),
            direction: None,
            octets,
            original_len: original_len as usize,
            fcs_len: self.fcs_len,
        }
    }
}

struct Section {
    order: ByteOrder,
    interfaces: Vec<Interface>,
}

impl Section {
    fn interface(&self, number: u32) -> Result<&Interface, &'static str> {
        self.interfaces
            .get(number as usize)
            .ok_or("a packet names an interface that is not described")
    }

    /// Takes in one block, and returns its packet if it has one.
    fn block<'a>(
        &'a mut self,
        octets: &'a [u8],
        frame: u64,
    ) -> Result<Option<Packet<'a>>, &'static str> {
        const MALFORMED: &str = "a block's fields do not fit its length";
        let order = self.order;
        let word = |offset| order.word(octets, offset);
        let parsed = match (word(0), order) {
            (OBSOLETE_PACKET_BLOCK, _) => {
                let number = match order {
                    ByteOrder::Little => word(8) & 0xffff,
                    ByteOrder::Big => word(8) >> 16,
                };
                let interface = self.interface(number)?;
                let data = octets.get(28..).and_then(|data| data.get(..word(20) as usize));
                let packet = interface.packet(frame, data.ok_or(MALFORMED)?, word(24));
                return Ok(Some(Packet { time: interface.time(word(12), word(16)), ..packet }));
            }
            (INTERFACE_BLOCK | SIMPLE_PACKET_BLOCK | ENHANCED_PACKET_BLOCK, ByteOrder::Little) => {
                pcap_parser::parse_block_le(octets)
            }
            (INTERFACE_BLOCK | SIMPLE_PACKET_BLOCK | ENHANCED_PACKET_BLOCK, ByteOrder::Big) => {
                pcap_parser::parse_block_be(octets)
            }
            _ => return Ok(None),
        };
        match parsed.or(Err(MALFORMED))?.1 {
            Block::InterfaceDescription(_) if self.interfaces.len() >= MAX_INTERFACES => {
                Err("more than 65536 interfaces")
            }
            Block::InterfaceDescription(block) => {
                self.interfaces.push(Interface::new(&block, self.interfaces.len(), order));
                Ok(None)
            }
            Block::SimplePacket(block) => {
                let interface = self.interface(0)?;
                let data = block.data.get(..interface.snap_len.min(block.origlen as usize));
                Ok(Some(interface.packet(frame, data.unwrap_or(block.data), block.origlen)))
            }
            Block::EnhancedPacket(block) => {
                let interface = self.interface(block.if_id)?;
                let data = block.data.get(..block.caplen as usize).ok_or(MALFORMED)?;
                let flags =
                    option(&block.options, EPB_FLAGS).map_or(0, |flags| order.word(flags, 0));
                let mut packet = interface.packet(frame, data, block.origlen);
                packet.time = interface.time(block.ts_high, block.ts_low);
                packet.direction = match flags & 3 {
                    1 => Some(Direction::Received),
                    2 => Some(Direction::Sent),
                    _ => None,
                };
                if let fcs_len @ 1.. = flags >> 5 & 15 {
                    packet.fcs_len = fcs_len as usize;
                }
                Ok(Some(packet))
            }
            _ => Ok(None),
        }
    }
}

pub(super) fn read(
    window: &mut Window<'_>,
    links: &mut Links,
    outlet: &mut Outlet<'_>,
) -> Result<(), Error> {
    let mut section = Section { order: ByteOrder::Little, interfaces: Vec::new() };
    let mut frame = 1;
    while !outlet.is_stopped() && !window.peek(1)?.is_empty() {
        let offset = window.offset();
        let head = window.require(12, "a block's header")?;
        if head.starts_with(&MAGIC) {
            let order = match ByteOrder::Little.word(head, 8) {
                0x1a2b_3c4d => ByteOrder::Little,
                0x4d3c_2b1a => ByteOrder::Big,
                _ => return Err(damaged(offset, format_args!("a section has no byte-order mark"))),
            };
            section = Section { order, interfaces: Vec::new() };
        }
        let order = section.order;
        let (block_type, len) = (order.word(head, 0), order.word(head, 4) as usize);
        if len > MAX_RECORD {
            return Err(oversized(offset, len));
        }
        let block = window.require(len, "a block")?;
        if len < 12 || len % 4 != 0 || order.word(block, len - 4) as usize != len {
            return Err(damaged(offset, format_args!("a block's length of {len} is wrong")));
        }
        match section.block(block, frame).map_err(|why| damaged(offset, format_args!("{why}")))? {
            Some(packet) => {
                links.packet(&packet, outlet);
                frame += 1;
            }
            None => frame += u64::from(NUMBERED_BLOCKS.contains(&block_type)),
        }
        window.consume(len);
    }
    Ok(())
}
