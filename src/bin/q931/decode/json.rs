//! A message's JSON, with where it was seen around it.

use std::fmt::Display;
use std::io;
use std::net::SocketAddr;

use q931::capture::{Position, Record, Time};
use q931::element::RawElement;
use q931::{Finding, Message};
use serde::{Serialize, Serializer};

use crate::input::Source;
use crate::output::Output;

/// A value as the string that it displays as.
pub struct Shown<T>(pub T);

impl<T: Display> Serialize for Shown<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(&self.0)
    }
}

/// The frame number and the line number; a position is one or the other.
pub fn frame_and_line(position: Position) -> (Option<u64>, Option<u64>) {
    match position {
        Position::Frame(frame) => (Some(frame), None),
        Position::Line(line) => (None, Some(line)),
        _ => (None, None),
    }
}

#[derive(Serialize)]
struct Row<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    file: Option<&'a str>,
    frame: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    line: Option<u64>,
    time: Option<Shown<Time>>,
    carrier: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    interface: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    direction: Option<&'static str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    source: Option<SocketAddr>,
    #[serde(skip_serializing_if = "Option::is_none")]
    destination: Option<SocketAddr>,
    #[serde(skip_serializing_if = "Option::is_none")]
    tei: Option<u8>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    retransmission: bool,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    reconstructed: bool,
    #[serde(flatten)]
    message: &'a Message<'a>,
    findings: Vec<Finding>,
}

pub fn message(
    record: &Record<'_>,
    source: &Source,
    count: u64,
    output: &mut Output,
) -> io::Result<()> {
    let origin = &record.origin;
    let (frame, line) = frame_and_line(origin.position);
    let mut findings = Vec::new();
    record.findings(|finding| findings.push(finding));
    output.json(&Row {
        file: source.label(),
        frame: frame.unwrap_or(count),
        line,
        time: origin.time.map(Shown),
        carrier: origin.carrier.name(),
        interface: origin.interface,
        direction: origin.direction.map(|direction| direction.name()),
        source: origin.addresses.map(|(source, _)| source),
        destination: origin.addresses.map(|(_, destination)| destination),
        tei: origin.tei,
        retransmission: origin.retransmission,
        reconstructed: origin.is_reconstructed(),
        message: &record.message,
        findings,
    })
}

/// A lone element has the shape of a message whose type is null.
pub fn element(raw: &RawElement<'_>, output: &mut Output) -> io::Result<()> {
    #[derive(Serialize)]
    struct Lone<'a> {
        message_type: (),
        elements: [&'a RawElement<'a>; 1],
        findings: Vec<Finding>,
    }
    let mut findings = Vec::new();
    raw.findings(|finding| findings.push(finding));
    output.json(&Lone { message_type: (), elements: [raw], findings })
}
