//! Writing messages as a capture that Wireshark opens.

use std::collections::HashMap;
use std::io::{self, Write};
use std::string::String;
use std::vec::Vec;

use super::file::link::{EXPORTED_PDU, LAPD, LinkType};
use super::lapd::{self, BROADCAST_TEI, Sent};
use super::{Direction, Record, Time};
use crate::{Dialect, Side};

const MAX_INTERFACES: usize = 65_536;
const SNAP_LEN: u32 = 262_144;

/// The kind of file that a [`Writer`] makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FileFormat {
    /// Classic pcap of LAPD frames, in microseconds. It has one link, and no H.225.0 framing.
    Pcap,
    /// pcapng, in nanoseconds. It keeps interfaces apart, marks frames as sent or received, and
    /// holds H.225.0 as exported PDUs.
    Pcapng,
}

/// Writes records as LAPD frames, with their times, TEIs and directions.
///
/// The C/R bit carries the direction. Equipment that was traced counts as the user side; where no
/// direction is known, so does the originator of the call.
#[derive(Debug)]
pub struct Writer<W> {
    output: W,
    format: FileFormat,
    interfaces: HashMap<(Option<String>, Dialect), u32>,
    /// The I frames from the user and from the network, by interface and TEI.
    sequences: HashMap<(u32, u8), [Sent; 2]>,
}

fn words(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

fn padded(octets: &[u8]) -> Vec<u8> {
    let mut octets = octets.to_vec();
    octets.resize(octets.len().next_multiple_of(4), 0);
    octets
}

fn option(code: u32, value: &[u8]) -> Vec<u8> {
    [words(&[code | (value.len() as u32) << 16]), padded(value)].concat()
}

fn refuse(why: &str) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, why)
}

impl<W: Write> Writer<W> {
    /// Writes the file header.
    ///
    /// # Errors
    /// If writing fails.
    pub fn new(output: W, format: FileFormat) -> io::Result<Self> {
        let mut writer =
            Self { output, format, interfaces: HashMap::new(), sequences: HashMap::new() };
        match format {
            FileFormat::Pcap => {
                writer.output.write_all(&words(&[0xa1b2_c3d4, 0x0004_0002, 0, 0, SNAP_LEN, LAPD.0]))
            }
            FileFormat::Pcapng => writer.block(0x0a0d_0d0a, &words(&[0x1a2b_3c4d, 1, !0, !0])),
        }
        .map(|()| writer)
    }

    /// Writes one message.
    ///
    /// # Errors
    /// If writing fails, or the format cannot hold the message's length or time.
    pub fn write(&mut self, record: &Record<'_>) -> io::Result<()> {
        let time = record.origin.time.map(Time::to_unix).unwrap_or_default();
        let is_pdu = self.format == FileFormat::Pcapng && record.message.dialect() == Dialect::H225;
        let interface = self.interface(record, if is_pdu { EXPORTED_PDU } else { LAPD })?;
        let mut packet = match is_pdu {
            true => b"\0\x0c\0\x0cq931.over_ip\0\0\0\0".to_vec(),
            false => self.lapd_header(record, interface),
        };
        packet.extend(record.message.as_octets());
        let len = u32::try_from(packet.len()).ok().filter(|&len| len <= SNAP_LEN);
        let len = len.ok_or_else(|| refuse("the message is too long for a capture"))?;
        if self.format == FileFormat::Pcap {
            let seconds =
                time.as_secs().try_into().map_err(|_| refuse("pcap's times end in 2106"))?;
            self.output.write_all(&words(&[seconds, time.subsec_micros(), len, len]))?;
            return self.output.write_all(&packet);
        }
        let ticks =
            u64::try_from(time.as_nanos()).map_err(|_| refuse("pcapng's times end in 2554"))?;
        let flags = match record.origin.direction {
            Some(Direction::Received) => 1,
            Some(Direction::Sent) => 2,
            _ => 0,
        };
        let head = words(&[interface, (ticks >> 32) as u32, ticks as u32, len, len]);
        self.block(
            6,
            &[head, padded(&packet), option(2, &words(&[flags])), option(0, &[])].concat(),
        )
    }

    /// Flushes, and gives the output back.
    ///
    /// # Errors
    /// If flushing fails.
    pub fn finish(mut self) -> io::Result<W> {
        self.output.flush().map(|()| self.output)
    }

    fn block(&mut self, block_type: u32, body: &[u8]) -> io::Result<()> {
        let len = body.len() as u32 + 12;
        self.output.write_all(&[&words(&[block_type, len]), body, &words(&[len])].concat())
    }

    /// The number of the record's interface, which is described when first met.
    fn interface(&mut self, record: &Record<'_>, link_type: LinkType) -> io::Result<u32> {
        if self.format == FileFormat::Pcap {
            return Ok(0);
        }
        let name = record.origin.interface.map(|name| super::record::printable(name.as_bytes()));
        let key = (name.clone(), record.message.dialect());
        if let Some(&number) = self.interfaces.get(&key) {
            return Ok(number);
        }
        if self.interfaces.len() >= MAX_INTERFACES {
            return Err(refuse("more than 65536 interfaces"));
        }
        let name = name.map(|name| option(2, name.as_bytes())).unwrap_or_default();
        self.block(
            1,
            &[words(&[link_type.0, SNAP_LEN]), name, option(9, &[9]), option(0, &[])].concat(),
        )?;
        let number = self.interfaces.len() as u32;
        self.interfaces.insert(key, number);
        Ok(number)
    }

    fn lapd_header(&mut self, record: &Record<'_>, interface: u32) -> Vec<u8> {
        let is_originator = record.message.call_reference().sender() == Side::Originator;
        let from_user = record.origin.direction.map_or(is_originator, Direction::is_outward);
        let tei = record.origin.tei.unwrap_or(0) & 0x7f;
        if tei == BROADCAST_TEI {
            return lapd::header(!from_user, tei, None);
        }
        let [user, network] = self.sequences.entry((interface, tei)).or_default();
        let (ours, theirs) = if from_user { (user, network) } else { (network, user) };
        let send_sequence =
            ours.number_for(record.message.as_octets(), record.origin.retransmission);
        lapd::header(!from_user, tei, Some([send_sequence, theirs.next()]))
    }
}
