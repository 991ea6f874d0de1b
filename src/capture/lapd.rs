//! LAPD frames (Q.921 3), and telling a resent one from a new one.
//!
//! ```text
//! SAPI, C/R, 0 | TEI, 1 | N(S), 0 | N(R), P | message      I frame
//! SAPI, C/R, 0 | TEI, 1 | 0x03    | message                UI frame
//! ```

use core::hash::BuildHasher;
use core::net::SocketAddr;
use std::boxed::Box;
use std::collections::HashMap;

use super::{Direction, Origin};

pub(crate) const BROADCAST_TEI: u8 = 127;
const POLL: u8 = 0x10;
const UI: u8 = 0x03;
const SABME: u8 = 0x6f;
/// How far back a resent N(S) may lie. Windows are 1 or 7 frames by default.
const WINDOW: usize = 32;
/// Beyond this many data links, what is remembered of them starts afresh.
const MAX_LINKS: usize = 16_384;

#[derive(Clone, Copy)]
pub(super) struct Frame<'a> {
    sapi: u8,
    command_from_network: bool,
    pub(super) tei: u8,
    pub(super) payload: Payload<'a>,
}

#[derive(Clone, Copy)]
pub(super) enum Payload<'a> {
    Information { send_sequence: Option<u8>, octets: &'a [u8] },
    Reset,
    Control,
}

impl<'a> Frame<'a> {
    #[inline(always)]
    pub(super) fn parse(octets: &'a [u8]) -> Option<Self> {
        let [first, second, control, rest @ ..] = octets else { return None };
        if first & 1 != 0 || second & 1 != 1 {
            return None;
        }
        let payload = match control & !POLL {
            _ if control & 1 == 0 => {
                Payload::Information { send_sequence: Some(control >> 1), octets: rest.get(1..)? }
            }
            UI => Payload::Information { send_sequence: None, octets: rest },
            SABME => Payload::Reset,
            _ => Payload::Control,
        };
        Some(Self {
            sapi: first >> 2,
            command_from_network: first & 2 != 0,
            tei: second >> 1,
            payload,
        })
    }

    pub(super) fn is_call_control(&self) -> bool {
        self.sapi == 0
    }

    pub(super) fn is_tei_management(&self) -> bool {
        self.sapi == 63
    }

    /// Right for commands, which frames with a message always are.
    pub(super) fn direction(&self) -> Direction {
        if self.command_from_network { Direction::NetworkToUser } else { Direction::UserToNetwork }
    }
}

/// The header of a frame of SAPI 0: an I frame with these N(S) and N(R), or a UI frame.
pub(super) fn header(from_network: bool, tei: u8, sequence: Option<[u8; 2]>) -> std::vec::Vec<u8> {
    let mut header = std::vec![u8::from(from_network) << 1, tei << 1 | 1];
    match sequence {
        Some(numbers) => header.extend(numbers.map(|number| number << 1)),
        None => header.push(UI),
    }
    header
}

/// A quick digest for telling whether two messages are the same. It guards no table.
#[inline(always)]
pub(crate) fn digest(octets: &[u8]) -> u64 {
    let mix = |digest: u64, word: u64| {
        (digest ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29)
    };
    // The last word overlaps the ones before it.
    let last = match (octets.last_chunk(), octets.first_chunk().zip(octets.last_chunk())) {
        (Some(&word), _) => u64::from_le_bytes(word),
        (None, Some((&low, &high))) => {
            u64::from(u32::from_le_bytes(low)) << 32 | u64::from(u32::from_le_bytes(high))
        }
        (None, None) => octets.iter().fold(0, |word, &octet| word << 8 | u64::from(octet)),
    };
    let words = octets.as_chunks().0.iter().copied().map(u64::from_le_bytes);
    words.fold(mix(mix(1, octets.len() as u64), last), mix)
}

/// The latest I frames that one end of a data link sent.
#[derive(Debug, Default)]
pub(super) struct Sent {
    next: u8,
    digests: [u64; WINDOW],
}

impl Sent {
    pub(super) fn next(&self) -> u8 {
        self.next
    }

    #[inline(always)]
    fn holds(&self, number: u8, digest: u64) -> bool {
        let behind = usize::from(self.next.wrapping_sub(number) & 0x7f);
        (1..=WINDOW).contains(&behind)
            && self.digests.get(usize::from(number) % WINDOW) == Some(&(digest ^ u64::from(number)))
    }

    #[inline(always)]
    fn push(&mut self, number: u8, digest: u64) {
        if let Some(slot) = self.digests.get_mut(usize::from(number) % WINDOW) {
            *slot = digest ^ u64::from(number);
        }
        self.next = (number + 1) & 0x7f;
    }

    /// The N(S) to write a message under: the next, or for a resent one that of its first copy.
    pub(super) fn number_for(&mut self, message: &[u8], is_resent: bool) -> u8 {
        let (next, digest) = (self.next, digest(message));
        let mut earlier = (1..=WINDOW as u8).map(|behind| next.wrapping_sub(behind) & 0x7f);
        earlier.find(|&number| is_resent && self.holds(number, digest)).unwrap_or_else(|| {
            self.push(next, digest);
            next
        })
    }
}

/// The I frames of every data link. The latest link is at hand, as most files have only one.
#[derive(Default)]
pub(super) struct Sequences {
    latest: (u64, Box<[Sent; 2]>),
    others: HashMap<u64, Box<[Sent; 2]>>,
}

impl Sequences {
    /// Whether the frame repeats an earlier N(S) with the same message (Q.921 5.6.4, 5.6.7).
    #[inline(always)]
    pub(super) fn is_resent(&mut self, origin: &Origin<'_>, frame: &Frame<'_>) -> bool {
        match frame.payload {
            Payload::Information { send_sequence: Some(number), octets } => {
                let [inward, outward] = self.link(origin);
                let sent = if origin.direction.is_some_and(Direction::is_outward) {
                    outward
                } else {
                    inward
                };
                let digest = digest(octets);
                let is_resent = sent.holds(number, digest);
                if !is_resent {
                    sent.push(number, digest);
                }
                is_resent
            }
            Payload::Reset => {
                *self.link(origin) = Default::default();
                false
            }
            _ => false,
        }
    }

    #[inline(always)]
    fn link(&mut self, origin: &Origin<'_>) -> &mut [Sent; 2] {
        let is_latest = origin.interface.is_none()
            && origin.addresses.is_none()
            && origin.tei.map(u64::from) == Some(self.latest.0);
        if !is_latest {
            self.fetch(origin.interface, origin.addresses, origin.tei);
        }
        &mut self.latest.1
    }

    /// Makes this link the latest.
    fn fetch(
        &mut self,
        interface: Option<&str>,
        addresses: Option<(SocketAddr, SocketAddr)>,
        tei: Option<u8>,
    ) {
        let hosts = addresses.map(|(a, b)| (a.ip().min(b.ip()), a.ip().max(b.ip())));
        let key = match (interface, hosts) {
            (None, None) => tei.unwrap_or(0).into(),
            link => self.others.hasher().hash_one((link, tei)),
        };
        if key != self.latest.0 {
            if self.others.len() >= MAX_LINKS {
                self.others.clear();
            }
            let wanted = (key, self.others.remove(&key).unwrap_or_default());
            self.others.extend([core::mem::replace(&mut self.latest, wanted)]);
        }
    }
}
