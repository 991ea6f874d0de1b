//! The two formats for people: a line a message, and every bit explained.

use std::io;

use q931::capture::{Position, Record};
use q931::element::RawElement;
use q931::explain::{self, Section};
use q931::{Finding, Side};

use crate::input::Source;
use crate::output::{BOLD, Output, style_of};
use crate::words::{self, columns, or_empty};

fn reference(record: &Record<'_>) -> String {
    let reference = record.message.call_reference();
    match reference.value() {
        None => "dummy ref".into(),
        Some(0) => "global ref".into(),
        Some(value) if record.origin.direction.is_some() || record.origin.addresses.is_some() => {
            format!("ref {value}")
        }
        // The flag is all that tells the two ends apart.
        Some(value) => format!(
            "ref {value} {}",
            if reference.sender() == Side::Originator { '>' } else { '<' }
        ),
    }
}

fn remarks(record: &Record<'_>) -> String {
    let remarks = [
        (record.origin.retransmission, "(resent)"),
        (record.origin.is_reconstructed(), "(reconstructed)"),
    ];
    columns(remarks.map(|(applies, remark)| or_empty(applies.then_some(remark))))
}

pub fn summary(record: &Record<'_>, source: &Source, output: &mut Output) -> io::Result<()> {
    let origin = &record.origin;
    let mut findings = Vec::new();
    record.findings(|it| {
        findings.push(
            output
                .paint(style_of(it.severity()), format!("[{}: {}]", it.severity(), it.code()))
                .to_string(),
        )
    });
    findings.dedup();
    let place = match origin.position {
        Position::Frame(frame) => format!("{frame:>4}"),
        other => format!("{:>9}", other.to_string()),
    };
    let name = output.paint(BOLD, record.message.header()).to_string();
    output.line(columns([
        or_empty(source.label()),
        place,
        or_empty(origin.time),
        words::route(origin),
        reference(record),
        name,
        words::key_fields(&record.message),
        remarks(record),
        findings.join(" "),
    ]))
}

fn sections(sections: &[Section], findings: &[Finding], output: &mut Output) -> io::Result<()> {
    for section in sections {
        output.line(output.paint(BOLD, section.title()))?;
        output.line(section.to_string().trim_end())?;
    }
    findings.iter().try_for_each(|finding| output.finding("", finding))
}

pub fn message(
    record: &Record<'_>,
    source: &Source,
    is_from_file: bool,
    output: &mut Output,
) -> io::Result<()> {
    let origin = &record.origin;
    let place = [
        or_empty(source.label()),
        origin.position.to_string(),
        or_empty(origin.time),
        origin.carrier.name().into(),
    ];
    let name = output.paint(BOLD, record.message.header()).to_string();
    output.line(columns([
        name,
        reference(record),
        or_empty(is_from_file.then(|| columns(place))),
        words::route(origin),
        remarks(record),
    ]))?;
    let mut findings = Vec::new();
    record.findings(|finding| findings.push(finding));
    sections(&explain::message(&record.message), &findings, output)?;
    if is_from_file { output.end_line() } else { Ok(()) }
}

pub fn element(raw: &RawElement<'_>, output: &mut Output) -> io::Result<()> {
    let mut findings = Vec::new();
    raw.findings(|finding| findings.push(finding));
    sections(&[explain::element(raw)], &findings, output)
}
