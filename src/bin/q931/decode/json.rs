//! A message's JSON, with where it was seen around it.

use std::fmt::Display;
use std::io;

use q931::Finding;
use q931::capture::{Position, Record};
use q931::element::RawElement;
use serde::{Serialize, Serializer};

use super::clock::Clock;
use crate::input::Source;
use crate::output::{Output, push_integer};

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

/// A key and its comma, if it has a value.
#[inline(always)]
fn member(key: &str, value: Option<impl Serialize>, json: &mut Vec<u8>) -> io::Result<()> {
    let Some(value) = value else { return Ok(()) };
    plain(key, |json| serde_json::to_writer(json, &value).map_err(io::Error::from), json)
}

#[inline(always)]
fn plain<T>(key: &str, value: impl FnOnce(&mut Vec<u8>) -> T, json: &mut Vec<u8>) -> T {
    [b"\"", key.as_bytes(), b"\":"].into_iter().for_each(|part| json.extend_from_slice(part));
    let result = value(json);
    json.push(b',');
    result
}

/// A key whose value is text that needs no escaping.
#[inline(always)]
fn name(key: &str, text: &[u8], json: &mut Vec<u8>) {
    plain(
        key,
        |json| [b"\"", text, b"\""].into_iter().for_each(|part| json.extend_from_slice(part)),
        json,
    );
}

#[inline]
pub fn message(
    record: &Record<'_>,
    source: &Source,
    count: u64,
    clock: &mut Clock,
    output: &mut Output,
) -> io::Result<()> {
    let (origin, json) = (&record.origin, &mut output.buffer);
    let (frame, line) = frame_and_line(origin.position);
    json.push(b'{');
    member("file", source.label(), json)?;
    plain("frame", |json| push_integer(json, frame.unwrap_or(count)), json);
    member("line", line, json)?;
    let start = json.len();
    json.extend_from_slice(b"\"time\":\"");
    if clock.push(origin, b'"', json).is_some() {
        json.push(b',');
    } else {
        json.truncate(start);
        member("time", Some(origin.time.map(Shown)), json)?;
    }
    name("carrier", origin.carrier.name().as_bytes(), json);
    member("interface", origin.interface, json)?;
    if let Some(direction) = origin.direction {
        name("direction", direction.name().as_bytes(), json);
    }
    member("source", origin.addresses.map(|(source, _)| source), json)?;
    member("destination", origin.addresses.map(|(_, destination)| destination), json)?;
    member("tei", origin.tei, json)?;
    member("retransmission", origin.retransmission.then_some(true), json)?;
    member("reconstructed", origin.is_reconstructed().then_some(true), json)?;
    record.message.append_json_members(json);
    let mut findings = Vec::new();
    record.findings(|finding| findings.push(finding));
    json.extend_from_slice(b",\"findings\":");
    serde_json::to_writer(&mut *json, &findings)?;
    json.push(b'}');
    output.end_line()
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
