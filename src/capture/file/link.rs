//! Link types: from a packet to the LAPD frame, IP packet or message in it.

use core::net::{IpAddr, SocketAddr};

use crate::Dialect;
use crate::capture::net::{Network, Stamp, be_u16, whole_tpkts};
use crate::capture::outlet::{Other, Outlet, cut_if};
use crate::capture::record::guess_dialect;
use crate::capture::{Carrier, Direction, Error, ErrorKind, Origin, Position, Time};

/// A value of tcpdump.org's registry.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::capture) struct LinkType(pub(in crate::capture) u32);

pub(in crate::capture) const LAPD: LinkType = LinkType(203);
pub(in crate::capture) const EXPORTED_PDU: LinkType = LinkType(252);
const LINUX_LAPD: LinkType = LinkType(177);
const ETHERNET: LinkType = LinkType(1);
const LINUX_SLL: LinkType = LinkType(113);
const LINUX_SLL2: LinkType = LinkType(276);

/// Linux's protocol number for LAPD, where an EtherType would stand.
const ETH_P_LAPD: u16 = 0x0030;

pub(super) struct Packet<'a> {
    pub(super) frame: u64,
    pub(super) time: Option<Time>,
    pub(super) link_type: LinkType,
    pub(super) interface: Option<&'a str>,
    pub(super) direction: Option<Direction>,
    pub(super) octets: &'a [u8],
    pub(super) original_len: usize,
    pub(super) fcs_len: usize,
}

impl Packet<'_> {
    #[inline(always)]
    fn origin(&self, carrier: Carrier) -> Origin<'_> {
        let origin = Origin::new(Position::Frame(self.frame), carrier);
        Origin { time: self.time, interface: self.interface, direction: self.direction, ..origin }
    }

    /// The octets without the FCS, and whether the snap length cut them.
    #[inline(always)]
    fn without_fcs(&self) -> (&[u8], bool) {
        let len = self.original_len.max(self.octets.len()).saturating_sub(self.fcs_len);
        self.octets.get(..len).map_or((self.octets, true), |octets| (octets, false))
    }
}

pub(super) struct Links {
    network: Network,
    /// The first link type that could not be read, and how many packets had such a one.
    unknown: Option<(LinkType, u64)>,
}

impl Links {
    pub(super) fn new() -> Self {
        Self { network: Network::new(), unknown: None }
    }

    #[inline(always)]
    pub(super) fn packet(&mut self, packet: &Packet<'_>, outlet: &mut Outlet<'_>) {
        let octets = packet.octets;
        let ip = match packet.link_type {
            LAPD => return lapd(packet, 0, packet.direction, outlet),
            // Linux's header says "sent" or "received". The C/R bit says more, and of overheard frames too.
            LINUX_LAPD => return lapd(packet, 16, None, outlet),
            LINUX_SLL if be_u16(octets, 14) == Some(ETH_P_LAPD) => {
                return lapd(packet, 16, None, outlet);
            }
            LINUX_SLL2 if be_u16(octets, 0) == Some(ETH_P_LAPD) => {
                return lapd(packet, 20, None, outlet);
            }
            EXPORTED_PDU => return exported_pdu(packet, outlet),
            ETHERNET => ip_after(octets, 12, 14),
            LINUX_SLL => ip_after(octets, 14, 16),
            LINUX_SLL2 => ip_after(octets, 0, 20),
            // Loopback: the address family differs between systems, and IP tells its own version.
            LinkType(0 | 108) => octets.get(4..),
            LinkType(12 | 14 | 101 | 228 | 229) => Some(octets),
            link_type => return self.unknown.get_or_insert((link_type, 0)).1 += 1,
        };
        match ip {
            Some(ip) => {
                self.network.ip(Stamp { frame: packet.frame, time: packet.time }, ip, outlet)
            }
            None => outlet.count(Other::NotIp),
        }
    }

    pub(super) fn finish(self, outlet: &mut Outlet<'_>) -> Result<(), Error> {
        self.network.finish(outlet);
        let Some((LinkType(number), packets)) = self.unknown else { return Ok(()) };
        let name = match pcap_parser::Linktype(number.cast_signed()) {
            known if std::format!("{known}").starts_with("Linktype") => std::string::String::new(),
            known => std::format!(" ({known})"),
        };
        let text = format_args!(
            "link type {number}{name} cannot be read, so {packets} packets were skipped; \
             if they are LAPD frames, relabel them: editcap -T lapd FILE out.pcapng"
        );
        Err(Error::new(ErrorKind::UnknownLinkType, text))
    }
}

/// The IP packet after an EtherType and any number of VLAN tags.
#[inline(always)]
fn ip_after(octets: &[u8], type_offset: usize, header_len: usize) -> Option<&[u8]> {
    let (mut ether_type, mut payload) = (be_u16(octets, type_offset)?, octets.get(header_len..)?);
    while matches!(ether_type, 0x8100 | 0x88a8 | 0x9100) {
        (ether_type, payload) = (be_u16(payload, 2)?, payload.get(4..)?);
    }
    matches!(ether_type, 0x0800 | 0x86dd).then_some(payload)
}

#[inline(always)]
fn lapd(
    packet: &Packet<'_>,
    header_len: usize,
    direction: Option<Direction>,
    outlet: &mut Outlet<'_>,
) {
    let (octets, is_cut) = packet.without_fcs();
    outlet.cut_packets += u64::from(is_cut);
    let frame = octets.get(header_len..).unwrap_or_default();
    outlet.lapd(Origin { direction, ..packet.origin(Carrier::Lapd) }, frame, cut_if(is_cut));
}

/// Tags of 16 bits with a 16-bit length, up to tag 0; then the PDU.
fn exported_pdu(packet: &Packet<'_>, outlet: &mut Outlet<'_>) {
    let (mut rest, is_cut) = packet.without_fcs();
    let mut origin = packet.origin(Carrier::ExportedPdu);
    let (mut protocol, mut hosts, mut ports) = (&[][..], (None, None), (0, 0));
    while let (Some(tag), Some(len)) = (be_u16(rest, 0), be_u16(rest, 2)) {
        let Some((value, after)) = rest.get(4..).and_then(|rest| rest.split_at_checked(len.into()))
        else {
            break;
        };
        rest = after;
        let host = || {
            let v4 = <[u8; 4]>::try_from(value).map(IpAddr::from);
            v4.or_else(|_| <[u8; 16]>::try_from(value).map(IpAddr::from)).ok()
        };
        match tag {
            0 => break,
            12 => protocol = value.split(|&octet| octet == 0).next().unwrap_or_default(),
            20 | 22 => hosts.0 = host(),
            21 | 23 => hosts.1 = host(),
            25 => ports.0 = be_u16(value, 2).unwrap_or(0),
            26 => ports.1 = be_u16(value, 2).unwrap_or(0),
            35 if value == [0; 4] => origin.direction = Some(Direction::Sent),
            35 if value == [0, 0, 0, 1] => origin.direction = Some(Direction::Received),
            _ => {}
        }
    }
    origin.addresses = hosts
        .0
        .zip(hosts.1)
        .map(|(a, b)| (SocketAddr::new(a, ports.0), SocketAddr::new(b, ports.1)));
    outlet.cut_packets += u64::from(is_cut);
    let faults = cut_if(is_cut);
    match protocol {
        b"lapd" => outlet.lapd(origin, rest, faults),
        b"q931" => outlet.message(&origin, rest, guess_dialect(rest), faults),
        b"q931.over_ip" => outlet.message(&origin, rest, Dialect::H225, faults),
        b"q931.tpkt" => whole_tpkts(&origin, rest, outlet),
        _ => outlet.count(Other::NotQ931),
    }
}
