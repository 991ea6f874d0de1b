//! TCP, with all that befalls it.

use super::{message, messages};
use crate::support::packets::*;
use crate::support::{hex, invariants, read, read_cleanly};

/// Each message takes 16 octets.
fn stream(count: usize) -> Vec<u8> {
    messages(0..count).iter().flat_map(|message| tpkt(message)).collect()
}

fn segment(sequence: u32, flags: u8, data: &[u8]) -> Vec<u8> {
    ipv4(1, 6, &tcp((40_000, 1720), sequence, 0, flags, data))
}

/// These parts of a stream of six messages, after its SYN if `has_syn`.
fn capture(has_syn: bool, parts: &[std::ops::Range<usize>]) -> Vec<u8> {
    let data =
        parts.iter().map(|part| segment(1000 + part.start as u32, ACK, &stream(6)[part.clone()]));
    pcap(RAW_IP, has_syn.then(|| segment(999, SYN, &[])).into_iter().chain(data))
}

#[test]
fn any_split_with_resends_swaps_and_wrapping_gives_the_same_messages() {
    let mut random = fastrand::Rng::with_seed(5);
    for round in 0..400 {
        let cuts: Vec<u8> = (0..200).map(|_| random.u8(..) & [0xff, 0xc3, 0][round % 3]).collect();
        let first = u32::MAX - random.u32(..200);
        assert_eq!(
            invariants::tcp_split(&stream(12), &cuts, first, round % 2 == 0),
            messages(0..12)
        );
    }
}

#[test]
fn a_stream_is_joined_at_any_octet() {
    for start in 1..=16 {
        assert_eq!(read_cleanly(&capture(false, &[start..40, 40..96])), messages(1..6), "{start}");
    }
    // What only looks like the start of a long message does not swallow those after it.
    let decoy = [hex("03 00 ff 00 08 02 00 01 05"), stream(2)].concat();
    assert_eq!(read_cleanly(&pcap(RAW_IP, [segment(5, ACK, &decoy)])), messages(0..2));
}

#[test]
fn the_first_segments_may_be_out_of_order_without_a_syn() {
    assert_eq!(
        read_cleanly(&capture(false, &[20..40, 0..20, 40..96])),
        messages([0, 1, 2, 3, 4, 5])
    );
    assert_eq!(
        read_cleanly(&capture(false, &[40..96, 20..40, 0..20])),
        messages([3, 4, 5, 2, 0, 1])
    );
}

#[test]
fn a_gap_is_reported_and_what_follows_it_is_read() {
    let reading = read(capture(true, &[0..20, 40..96]).as_slice());
    assert_eq!(reading.messages, messages([0, 3, 4, 5]));
    assert!(
        matches!(&reading.notices[..], [notice] if notice.contains("lacks 20 octets")),
        "{:?}",
        reading.notices
    );
    assert_eq!(
        read(capture(true, &[0..10, 10..30]).as_slice()).notices,
        ["1 TCP flows end within a message, which is lost"]
    );
}

#[test]
fn an_acknowledgement_ends_the_wait_for_a_gap() {
    let reply = ipv4(2, 6, &tcp((1720, 40_000), 7, 1048, ACK, &tpkt(&message(9))));
    let file =
        pcap(RAW_IP, [segment(1000, ACK, &stream(1)), segment(1032, ACK, &stream(3)[32..]), reply]);
    assert_eq!(read(file.as_slice()).messages, messages([0, 2, 9]));
}

#[test]
fn the_snap_length_costs_only_the_messages_that_it_cuts() {
    let (first, second) = (segment(0, ACK, &stream(4)[..30]), segment(30, ACK, &stream(4)[30..]));
    let file = [
        pcap_header(RAW_IP),
        pcap_record(0, &first, 40 + 25),
        pcap_record(1, &second, second.len()),
    ]
    .concat();
    let reading = read(file.as_slice());
    assert_eq!(reading.messages, [message(0), message(1)[..5].to_vec(), message(2), message(3)]);
    assert_eq!((reading.findings, reading.notices.len()), (vec!["cut_short"], 1));
}

#[test]
fn ports_are_used_again_and_a_closed_flow_still_knows_its_data() {
    let one = stream(1);
    let segments = [
        segment(9, SYN, &[]),
        segment(10, ACK | FIN, &one),
        segment(10, ACK | FIN, &one),
        segment(4, SYN, &[]),
        segment(5, ACK, &one),
    ];
    assert_eq!(read_cleanly(&pcap(RAW_IP, segments)), messages([0, 0]));
}

#[test]
fn at_the_cap_the_idle_flows_are_dropped_and_counted() {
    // 1,200 flows each hold 60,000 octets of a message that never ends.
    let unfinished = [hex("03 00 ff ff 08 02 00 01 05"), vec![0xa1; 60_000]].concat();
    let flows = (0..1200).map(|port| ipv4(1, 6, &tcp((port, 1720), 0, 0, SYN, &unfinished)));
    let reading = read(pcap(RAW_IP, flows.chain([segment(0, ACK, &stream(1))])).as_slice());
    assert_eq!(reading.messages, messages([0]));
    let [at_cap, at_end] = &reading.notices[..] else { panic!("{:?}", reading.notices) };
    let count = |text: &str, word: &str| {
        text.split(word).next().unwrap().split(' ').next_back().unwrap().parse::<usize>().unwrap()
    };
    assert!(at_cap.contains("64 MiB"));
    assert_eq!(count(at_cap, " unfinished") + count(at_end, " TCP flows"), 1200);
}

#[test]
fn a_closed_connection_may_come_again_with_the_same_or_a_lower_sequence_number() {
    let data = |sequence, index| segment(sequence, ACK, &tpkt(&message(index)));
    let first = [segment(999, SYN, &[]), data(1000, 0), segment(1016, FIN, &[])];
    for second in [vec![segment(999, SYN, &[]), data(1000, 1)], vec![data(500, 1)]] {
        assert_eq!(read_cleanly(&pcap(RAW_IP, [&first[..], &second].concat())), messages(0..2));
    }
}
