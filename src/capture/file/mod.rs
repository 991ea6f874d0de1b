//! File formats: telling them apart, and taking packets out of them.

pub(super) mod link;
mod pcap;
mod pcapng;

use super::outlet::Outlet;
use super::window::Window;
use super::{Error, ErrorKind, text};

/// The longest packet record or pcapng block.
const MAX_RECORD: usize = 16 << 20;

/// Captures that Wireshark can convert.
const CONVERTIBLE: [(&[u8], &str); 8] = [
    (b"EyeSDN", "an EyeSDN"),
    (b"snoop\0\0\0", "a snoop"),
    (b"GMBU", "a Network Monitor"),
    (b"RTSS", "a Network Monitor"),
    (b"TRSNIFF data", "a Sniffer"),
    (b"XCP\0", "a NetXRay"),
    (b"\x7fver", "a Peek"),
    (b"\x00\x00\x02\x00\x12\x05\x00\x10", "a Tektronix K12"),
];

/// Archives, with the command that unpacks them into a pipe.
const PACKED: [(&[u8], &str); 6] = [
    (b"\x28\xb5\x2f\xfd", "zstdcat"),
    (b"\xfd7zXZ\0", "xzcat"),
    (b"BZh", "bzcat"),
    (b"\x04\x22\x4d\x18", "lz4cat"),
    (b"PK\x03\x04", "unzip -p"),
    (b"\x1f\x8b", "zcat"),
];

pub(super) const EDITCAP: &str =
    "if Wireshark opens it, convert it: editcap -F pcapng FILE out.pcapng";

pub(super) fn read(window: &mut Window<'_>, outlet: &mut Outlet<'_>) -> Result<(), Error> {
    let start = window.peek(12)?;
    let unknown = |text| Err(Error::new(ErrorKind::UnknownFormat, text));
    if start.is_empty() {
        return Err(Error::new(ErrorKind::Cut, "empty: there is nothing to read"));
    }
    if let Some((_, name)) = CONVERTIBLE.iter().find(|(magic, _)| start.starts_with(magic)) {
        return unknown(std::format!("{name} capture, which cannot be read; {EDITCAP}"));
    }
    if let Some((_, tool)) = PACKED.iter().find(|(magic, _)| start.starts_with(magic)) {
        return unknown(std::format!(
            "compressed in a way that cannot be read; pipe it through `{tool}`"
        ));
    }
    let read_packets = match start.first_chunk() {
        Some(&magic) if pcap::is_magic(magic) => pcap::read,
        Some(&pcapng::MAGIC) => pcapng::read,
        _ => return text::read(window, outlet),
    };
    let mut links = link::Links::new();
    let result = read_packets(window, &mut links, outlet);
    result.and(links.finish(outlet))
}

#[derive(Clone, Copy)]
enum ByteOrder {
    Little,
    Big,
}

impl ByteOrder {
    /// The 32-bit word at `offset`, which the caller has made sure is there.
    #[inline(always)]
    fn word(self, octets: &[u8], offset: usize) -> u32 {
        let word = octets.get(offset..).and_then(<[u8]>::first_chunk).copied().unwrap_or_default();
        match self {
            Self::Little => u32::from_le_bytes(word),
            Self::Big => u32::from_be_bytes(word),
        }
    }
}

#[cold]
fn damaged(offset: u64, what: core::fmt::Arguments<'_>) -> Error {
    Error::new(ErrorKind::Damaged, format_args!("damaged: {what}")).at(offset)
}

#[cold]
fn oversized(offset: u64, len: usize) -> Error {
    damaged(offset, format_args!("a record claims {len} octets, and the cap is {MAX_RECORD}"))
}
