//! A row a message.

use std::io;

use q931::capture::Record;
use q931::element::{
    Cause, ConnectedNumber, Decode, Digits, Display, ElementId, KeypadFacility, RawElement,
    RedirectingNumber,
};
use q931::{Message, Tolerance};

use super::clock::Clock;
use super::json::frame_and_line;
use crate::input::Source;
use crate::output::Output;

pub const HEADER: &str = "frame,time,carrier,interface,direction,source,destination,call_reference,flag,message_type,\
                          calling,presentation,screening,called,connected,redirecting,keypad,cause,display,line,file";

#[inline(always)]
fn digits_cell(digits: Option<Digits<'_>>, output: &mut Output) {
    match digits.map(|digits| digits.as_octets()) {
        None => output.empty_cells::<1>(),
        Some(octets) if octets.iter().all(u8::is_ascii_digit) => output.plain_cell(octets),
        Some(_) => output.cell(digits),
    }
}

#[inline(always)]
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

/// The cells from `connected` to `display`, which most messages leave empty.
#[inline(always)]
fn other_elements(message: &Message<'_>, output: &mut Output) {
    let (mut connected, mut redirecting) =
        (None::<ConnectedNumber<'_>>, None::<RedirectingNumber<'_>>);
    let (mut keypad, mut cause, mut display) =
        (None::<KeypadFacility<'_>>, None::<Cause<'_>>, None::<Display<'_>>);
    let mut has_any = false;
    for raw in message.elements() {
        match raw.id() {
            ElementId::CONNECTED_NUMBER => keep(&mut connected, &raw),
            ElementId::REDIRECTING_NUMBER => keep(&mut redirecting, &raw),
            ElementId::KEYPAD_FACILITY => keep(&mut keypad, &raw),
            ElementId::CAUSE => keep(&mut cause, &raw),
            ElementId::DISPLAY => keep(&mut display, &raw),
            _ => continue,
        }
        has_any = true;
    }
    if !has_any {
        return output.empty_cells::<5>();
    }
    digits_cell(connected.map(|it| it.reveal().digits()), output);
    digits_cell(redirecting.map(|it| it.reveal().digits()), output);
    digits_cell(keypad.map(|it| it.0), output);
    output.integer_cell(cause.map(|it| it.value.value()));
    output.cell(display);
}

#[inline(always)]
fn calling(message: &Message<'_>, output: &mut Output) {
    let Ok(Some(calling)) = message.calling_number_to_show() else {
        return output.empty_cells::<3>();
    };
    digits_cell(Some(calling.reveal().digits()), output);
    if !calling.has_indicators() {
        return output.empty_cells::<2>();
    }
    name_cell(calling.presentation().name(), calling.presentation().value(), output);
    name_cell(calling.screening().name(), calling.screening().value(), output);
}

#[inline]
pub fn row(
    record: &Record<'_>,
    source: &Source,
    count: u64,
    clock: &mut Clock,
    output: &mut Output,
) -> io::Result<()> {
    let (origin, message) = (&record.origin, &record.message);
    let ((frame, line), reference) = (frame_and_line(origin.position), message.call_reference());
    output.integer_cell(frame.or(Some(count)));
    if clock.push(origin, b',', &mut output.buffer).is_none() {
        output.cell(origin.time);
    }
    output.plain_cell(origin.carrier.name());
    output.cell(origin.interface);
    output.plain_cell(origin.direction.map_or("", |direction| direction.name()));
    match &origin.addresses {
        Some((source, destination)) => {
            [source, destination].into_iter().for_each(|address| output.cell(Some(address)))
        }
        None => output.empty_cells::<2>(),
    }
    output.integer_cell(reference.value());
    match reference.value() {
        Some(_) => output.plain_cell([b'0' + reference.sender().flag()]),
        None => output.empty_cells::<1>(),
    }
    name_cell(message.header().name(), message.message_type().value(), output);
    calling(message, output);
    digits_cell(message.called_number().ok().flatten().map(|it| it.number().digits()), output);
    other_elements(message, output);
    output.integer_cell(line);
    output.cell(source.label());
    output.end_row()
}
