//! TCP reassembly: each direction in order and once, whatever the capture did to it.

use std::collections::{BTreeMap, VecDeque};
use std::vec::Vec;

use etherparse::TcpSlice;

use super::deframer::{Deframer, Pdu};
use super::{Addresses, Datagram, Stamp};
use crate::capture::Carrier;
use crate::capture::outlet::Outlet;
use crate::capture::table::{Held, PIECE_COST, Table};

/// A flow is one direction of a connection.
const MAX_FLOWS: usize = 262_144;
const MAX_HELD: usize = 64 << 20;
/// A gap is given up when this much waits behind it, or after this long.
const MAX_AHEAD: usize = 1 << 20;
const GAP_SECONDS: u64 = 120;
/// How much of a flow that began before the capture is kept in case earlier data turns up.
const MAX_OPENING: usize = 16 << 10;
/// Closed flows are remembered for a while, so that late copies of their data are known.
const MAX_CLOSED: usize = 4096;
/// A sequence number this far off belongs to another connection.
const MAX_JUMP: i64 = 1 << 26;

#[derive(Clone)]
struct Segment {
    stamp: Stamp,
    data: Vec<u8>,
    missing: usize,
}

impl Segment {
    fn cost(&self) -> usize {
        self.data.len() + PIECE_COST
    }
}

/// The first segments of a flow whose SYN was not seen, and where their messages began.
#[derive(Default)]
struct Opening {
    start: i64,
    segments: Vec<(i64, Segment)>,
    delivered: Vec<i64>,
    held: usize,
}

#[derive(Default)]
struct Flow {
    /// The sequence number of offset 0.
    base: Option<u32>,
    last_seen: Option<Stamp>,
    deframer: Deframer,
    ahead: BTreeMap<i64, Segment>,
    ahead_held: usize,
    opening: Option<Opening>,
    fin: Option<i64>,
    closed: bool,
}

impl Held for Flow {
    fn held(&self) -> usize {
        self.deframer.held()
            + self.ahead_held
            + self.opening.as_ref().map_or(0, |opening| opening.held)
    }
}

/// Where a flow's messages go.
struct Sink<'a, 's> {
    addresses: Addresses,
    outlet: &'a mut Outlet<'s>,
    /// Messages that never became whole.
    broken: &'a mut u64,
}

impl Flow {
    fn offset_of(&self, sequence: u32) -> i64 {
        let next = self.deframer.next_offset();
        let expected = self.base.unwrap_or(0).wrapping_add(next as u32);
        next + i64::from(sequence.wrapping_sub(expected).cast_signed())
    }

    /// Returns whether this segment closed the flow.
    fn segment(
        &mut self,
        tcp: &TcpSlice<'_>,
        datagram: &Datagram<'_>,
        sink: &mut Sink<'_, '_>,
    ) -> bool {
        let sequence = tcp.sequence_number().wrapping_add(tcp.syn().into());
        let distance = self.offset_of(sequence) - self.deframer.next_offset();
        // A SYN that the capture put after its first data starts nothing new.
        let is_late_syn = self.opening.is_some()
            && (-(MAX_OPENING as i64)..=0).contains(&self.offset_of(sequence));
        // Once it has closed, a SYN or data from before its start is the port's next connection.
        let is_reused = self.closed
            && (tcp.syn()
                || self.opening.is_none()
                    && !tcp.payload().is_empty()
                    && self.offset_of(sequence) < 0);
        let is_new = is_reused || tcp.syn() && self.base != Some(sequence) && !is_late_syn;
        if self.base.is_none() || is_new || distance.abs() > MAX_JUMP {
            self.flush(sink);
            let (deframer, opening) =
                (Deframer::new(0, tcp.syn()), (!tcp.syn()).then(Opening::default));
            *self = Self { base: Some(sequence), deframer, opening, ..Self::default() };
        }
        self.last_seen = Some(datagram.stamp);
        let offset = self.offset_of(sequence);
        let len = tcp.payload().len() + datagram.missing;
        if len > 0 {
            self.remember(offset, tcp.payload(), datagram, sink);
            self.data(offset, tcp.payload(), datagram.missing, datagram.stamp, sink);
        }
        while let Some((_, first)) = self.ahead.first_key_value()
            && (self.ahead_held > MAX_AHEAD
                || datagram.stamp.is_later_than(first.stamp, GAP_SECONDS))
        {
            self.skip_gap(sink);
        }
        self.fin = self.fin.or(tcp.fin().then_some(offset + len as i64));
        let closes = !self.closed
            && (tcp.rst() || self.fin.is_some_and(|fin| fin <= self.deframer.next_offset()));
        if closes {
            self.flush(sink);
            self.closed = true;
        }
        closes
    }

    /// Keeps the opening of the flow, and reads it again if this segment lies before it.
    fn remember(
        &mut self,
        offset: i64,
        data: &[u8],
        datagram: &Datagram<'_>,
        sink: &mut Sink<'_, '_>,
    ) {
        self.opening.take_if(|opening| opening.held > MAX_OPENING);
        let Some(opening) = &mut self.opening else { return };
        let segment =
            Segment { stamp: datagram.stamp, data: data.to_vec(), missing: datagram.missing };
        opening.held += segment.cost();
        opening.segments.push((offset, segment));
        if offset < opening.start {
            opening.start = offset;
            (self.deframer, self.ahead, self.ahead_held) =
                (Deframer::new(offset, false), BTreeMap::new(), 0);
            for (offset, segment) in opening.segments.clone() {
                self.hold(offset, segment);
            }
            self.release(Some(datagram.stamp), sink);
        }
    }

    fn data(
        &mut self,
        offset: i64,
        data: &[u8],
        missing: usize,
        stamp: Stamp,
        sink: &mut Sink<'_, '_>,
    ) {
        if offset > self.deframer.next_offset() {
            self.hold(offset, Segment { stamp, data: data.to_vec(), missing });
        } else {
            self.feed(offset, data, missing, stamp, sink);
            self.release(Some(stamp), sink);
        }
    }

    fn hold(&mut self, offset: i64, segment: Segment) {
        if self.ahead.get(&offset).is_none_or(|held| held.data.len() < segment.data.len()) {
            self.ahead_held += segment.cost();
            self.ahead_held -=
                self.ahead.insert(offset, segment).map_or(0, |shorter| shorter.cost());
        }
    }

    /// Feeds the held segments that are now in order, as of `now` or else of their own packets.
    fn release(&mut self, now: Option<Stamp>, sink: &mut Sink<'_, '_>) {
        while let Some(entry) = self.ahead.first_entry()
            && *entry.key() <= self.deframer.next_offset()
        {
            let (offset, segment) = entry.remove_entry();
            self.ahead_held -= segment.cost();
            self.feed(offset, &segment.data, segment.missing, now.unwrap_or(segment.stamp), sink);
        }
    }

    /// Feeds what is new of a segment that does not lie ahead.
    fn feed(
        &mut self,
        offset: i64,
        data: &[u8],
        missing: usize,
        stamp: Stamp,
        sink: &mut Sink<'_, '_>,
    ) {
        let known = usize::try_from(self.deframer.next_offset() - offset).unwrap_or(0);
        let missing = missing.saturating_sub(known.saturating_sub(data.len()));
        let mut found = deliverer(&mut self.opening, stamp, sink);
        self.deframer.push(data.get(known..).unwrap_or_default(), &mut found);
        if missing > 0 {
            self.deframer.gap(missing, &mut found);
        }
        drop(found);
        sink.outlet.cut_packets += u64::from(missing > 0);
    }

    /// Gives up waiting for the octets before the first held segment.
    fn skip_gap(&mut self, sink: &mut Sink<'_, '_>) {
        let Some((&offset, &Segment { stamp, .. })) = self.ahead.first_key_value() else { return };
        let missing = usize::try_from(offset - self.deframer.next_offset()).unwrap_or(0);
        let broke_one = self.break_off(missing, stamp, sink);
        self.release(None, sink);
        if broke_one || self.deframer.has_q931 {
            let (source, destination) = sink.addresses;
            let text = format_args!(
                "the capture lacks {missing} octets of TCP from {source} to {destination}; messages in them are lost"
            );
            sink.outlet.notice(Some(stamp.position()), text);
        }
    }

    /// Returns whether a message was under way.
    fn break_off(&mut self, missing: usize, stamp: Stamp, sink: &mut Sink<'_, '_>) -> bool {
        let mut broke_one = false;
        let mut deliver = deliverer(&mut self.opening, stamp, sink);
        self.deframer
            .gap(missing, &mut |pdu| if pdu.is_whole() { deliver(pdu) } else { broke_one = true });
        broke_one
    }

    /// Delivers all that still can be, as no more will come.
    fn flush(&mut self, sink: &mut Sink<'_, '_>) {
        while !self.ahead.is_empty() {
            self.skip_gap(sink);
        }
        if let Some(stamp) = self.last_seen {
            *sink.broken += u64::from(self.break_off(0, stamp, sink));
        }
        self.opening = None;
    }
}

/// Delivers messages, but not those that an earlier reading of the opening has delivered.
fn deliverer(
    opening: &mut Option<Opening>,
    stamp: Stamp,
    sink: &mut Sink<'_, '_>,
) -> impl FnMut(&Pdu<'_>) {
    move |pdu| {
        if let Some(opening) = opening {
            match opening.delivered.binary_search(&pdu.offset) {
                Ok(_) => return,
                Err(place) => opening.delivered.insert(place, pdu.offset),
            }
        }
        pdu.deliver(&stamp.origin(Carrier::H225, sink.addresses), sink.outlet);
    }
}

pub(super) struct Flows {
    table: Table<Addresses, Flow>,
    closed: VecDeque<Addresses>,
    broken: u64,
}

impl Flows {
    pub(super) fn new() -> Self {
        Self { table: Table::new(MAX_FLOWS, MAX_HELD), closed: VecDeque::new(), broken: 0 }
    }

    pub(super) fn segment(&mut self, datagram: &Datagram<'_>, outlet: &mut Outlet<'_>) {
        let (Ok(tcp), Some(addresses)) =
            (TcpSlice::from_slice(datagram.payload), datagram.addresses())
        else {
            outlet.cut_packets += u64::from(datagram.missing > 0);
            return;
        };
        if tcp.ack() {
            self.acknowledge((addresses.1, addresses.0), tcp.acknowledgment_number(), outlet);
        }
        let is_bare = tcp.payload().is_empty() && datagram.missing == 0 && !tcp.syn();
        if is_bare && (!tcp.fin() && !tcp.rst() || self.table.get(&addresses).is_none()) {
            return;
        }
        let mut sink = Sink { addresses, outlet, broken: &mut self.broken };
        if self.table.update(addresses, |flow| flow.segment(&tcp, datagram, &mut sink)) {
            self.closed.push_back(addresses);
        }
        if self.closed.len() > MAX_CLOSED
            && let Some(oldest) = self.closed.pop_front()
            && self.table.get(&oldest).is_some_and(|flow| flow.closed)
        {
            self.table.remove(&oldest);
        }
        let (mut dropped, mut broken) = (0, 0);
        self.table.trim(|addresses, mut flow| {
            dropped += 1;
            flow.flush(&mut Sink { addresses, outlet, broken: &mut broken });
        });
        if dropped > 0 {
            let cap = format_args!("the cap of {MAX_FLOWS} flows or {} MiB", MAX_HELD >> 20);
            let text = format_args!(
                "TCP reassembly reached {cap}: dropped the {dropped} longest idle flows, with {broken} unfinished messages"
            );
            outlet.notice(Some(datagram.stamp.position()), text);
        }
    }

    /// What the receiver has acknowledged will not be sent again, so a gap before it is final.
    fn acknowledge(&mut self, addresses: Addresses, number: u32, outlet: &mut Outlet<'_>) {
        let is_final = |flow: &Flow| {
            let (Some((&first, _)), Some((&last, segment))) =
                (flow.ahead.first_key_value(), flow.ahead.last_key_value())
            else {
                return false;
            };
            (first + 1..=last + (segment.data.len() + segment.missing) as i64 + 1)
                .contains(&flow.offset_of(number))
        };
        while self.table.get(&addresses).is_some_and(is_final) {
            self.table.update(addresses, |flow| {
                flow.skip_gap(&mut Sink { addresses, outlet, broken: &mut self.broken })
            });
        }
    }

    pub(super) fn finish(mut self, outlet: &mut Outlet<'_>) {
        self.table.drain(|addresses, mut flow| {
            flow.flush(&mut Sink { addresses, outlet, broken: &mut self.broken })
        });
        if self.broken > 0 {
            outlet.notice(
                None,
                format_args!("{} TCP flows end within a message, which is lost", self.broken),
            );
        }
    }
}
