//! Classic pcap: either byte order, microseconds or nanoseconds, and the modified format.
//!
//! pcap-parser does not know the big-endian modified format, and a record is only four words.

use core::time::Duration;

use super::link::{LinkType, Links, Packet};
use super::{ByteOrder, MAX_RECORD, oversized};
use crate::capture::outlet::Outlet;
use crate::capture::window::Window;
use crate::capture::{Error, Time};

const MICROSECONDS: u32 = 0xa1b2_c3d4;
const NANOSECONDS: u32 = 0xa1b2_3c4d;
const MODIFIED: u32 = 0xa1b2_cd34;
const HEADER_LEN: usize = 24;
/// In the link type word: the top four bits give the length of the FCS in 16-bit words.
const HAS_FCS: u32 = 1 << 26;

pub(super) fn is_magic(octets: [u8; 4]) -> bool {
    [u32::from_le_bytes(octets), u32::from_be_bytes(octets)]
        .iter()
        .any(|magic| [MICROSECONDS, NANOSECONDS, MODIFIED].contains(magic))
}

pub(super) fn read(
    window: &mut Window<'_>,
    links: &mut Links,
    outlet: &mut Outlet<'_>,
) -> Result<(), Error> {
    let header = window.require(HEADER_LEN, "the file header")?;
    let order = if header.starts_with(&[0xa1]) { ByteOrder::Big } else { ByteOrder::Little };
    let (magic, link) = (order.word(header, 0), order.word(header, 20));
    let link_type = LinkType(link & 0xffff);
    let fcs_len = if link & HAS_FCS == 0 { 0 } else { (link >> 28) as usize * 2 };
    let record_len = if magic == MODIFIED { 24 } else { 16 };
    let tick = if magic == NANOSECONDS { 1 } else { 1000 };
    window.consume(HEADER_LEN);

    let mut frame = 0;
    while !outlet.is_stopped() && !window.peek(1)?.is_empty() {
        let len = order.word(window.require(record_len, "a packet's header")?, 8) as usize;
        if len > MAX_RECORD {
            return Err(oversized(window.offset(), len));
        }
        let record = window.require(record_len + len, "a packet")?;
        let time = Duration::from_secs(order.word(record, 0).into())
            + Duration::from_nanos(u64::from(order.word(record, 4)) * tick);
        frame += 1;
        let packet = Packet {
            frame,
            time: Time::from_unix(time),
            link_type,
            interface: None,
            direction: None,
            octets: record.get(record_len..).unwrap_or_default(),
            original_len: order.word(record, 12) as usize,
            fcs_len,
        };
        links.packet(&packet, outlet);
        window.consume(record_len + len);
    }
    Ok(())
}
