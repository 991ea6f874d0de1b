//! A row a message.

use std::io;

use q931::Tolerance;
use q931::capture::Record;
use q931::element::{
    Cause, ConnectedNumber, Decode, Digits, Display, ElementId, KeypadFacility, RawElement,
    RedirectingNumber,
};

use super::json::frame_and_line;
use crate::input::Source;
use crate::output::Output;

pub const HEADER: &str = "frame,time,carrier,interface,direction,source,destination,call_reference,flag,message_type,\
                          calling,presentation,screening,called,connected,redirecting,keypad,cause,display,line,file";

#[inline]
fn digits_cell(digits: Option<Digits<'_>>, output: &mut Output) {
    match digits.map(|digits| digits.as_octets()) {
        Some(octets) if !octets.iter().all(u8::is_ascii_digit) => output.cell(digits),
        octets => {
            output.buffer.extend_from_slice(octets.unwrap_or_default());
            output.buffer.push(b',');
        }
    }
}

fn name_cell(name: Option<&str>, value: u8, output: &mut Output) {
    match name {
        Some(name) => output.plain_cell(name),
        None => output.integer_cell(Some(value)),
    }
}

/// Keeps the first element of its kind.
#[inline]
fn keep<'a, T: Decode<'a>>(slot: &mut Option<T>, raw: &RawElement<'a>) {
    if slot.is_none() && !raw.is_empty() {
        *slot = raw.decode_as(Tolerance::all()).ok();
    }
}

#[inline]
pub fn row(
    record: &Record<'_>,
    source: &Source,
    count: u64,
    output: &mut Output,
) -> io::Result<()> {
    let (origin, message) = (&record.origin, &record.message);
    let (mut connected, mut redirecting) =
        (None::<ConnectedNumber<'_>>, None::<RedirectingNumber<'_>>);
    let (mut keypad, mut cause, mut display) =
        (None::<KeypadFacility<'_>>, None::<Cause<'_>>, None::<Display<'_>>);
    for raw in message.elements() {
        match raw.id() {
            ElementId::CONNECTED_NUMBER => keep(&mut connected, &raw),
            ElementId::REDIRECTING_NUMBER => keep(&mut redirecting, &raw),
            ElementId::KEYPAD_FACILITY => keep(&mut keypad, &raw),
            ElementId::CAUSE => keep(&mut cause, &raw),
            ElementId::DISPLAY => keep(&mut display, &raw),
            _ => {}
        }
    }
    let ((frame, line), reference) = (frame_and_line(origin.position), message.call_reference());
    output.integer_cell(frame.or(Some(count)));
    output.cell(origin.time);
    output.plain_cell(origin.carrier.name());
    output.cell(origin.interface);
    output.plain_cell(origin.direction.map_or("", |direction| direction.name()));
    output.cell(origin.addresses.map(|(source, _)| source));
    output.cell(origin.addresses.map(|(_, destination)| destination));
    output.integer_cell(reference.value());
    output.integer_cell(reference.value().map(|_| reference.sender().flag()));
    name_cell(message.header().name(), message.message_type().value(), output);
    let calling = message.calling_number_to_show().ok().flatten();
    digits_cell(calling.map(|it| it.reveal().digits()), output);
    match calling.filter(|it| it.has_indicators()) {
        Some(it) => {
            name_cell(it.presentation().name(), it.presentation().value(), output);
            name_cell(it.screening().name(), it.screening().value(), output);
        }
        None => output.plain_cell(","),
    }
    digits_cell(message.called_number().ok().flatten().map(|it| it.number().digits()), output);
    digits_cell(connected.map(|it| it.reveal().digits()), output);
    digits_cell(redirecting.map(|it| it.reveal().digits()), output);
    digits_cell(keypad.map(|it| it.0), output);
    output.integer_cell(cause.map(|it| it.value.value()));
    output.cell(display);
    output.integer_cell(line);
    output.cell(source.label());
    output.end_row()
}
