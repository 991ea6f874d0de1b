//! A message octet by octet and bit by bit, in words. It shows restricted digits.
//!
//! ```
//! let message = q931::Message::parse(&[0x08, 0x01, 0x81, 0x45, 0x08, 0x02, 0x82, 0x91])?;
//! let sections = q931::explain::message(&message);
//! assert_eq!(sections[1].title(), "Cause");
//! assert!(sections[1].to_string().contains(".001 0001  cause: user busy (17)"));
//! # Ok::<(), q931::ParseError>(())
//! ```

mod addressing;
mod others;
mod rows;

use core::fmt;
use std::format;
use std::string::{String, ToString};
use std::vec::Vec;

use crate::element::{Element, RawElement};
use crate::{Encode, Message, MessageType, Side, Tolerance};
use rows::Rows;

/// The header, one element, or what follows the last. `Display` gives its lines: offset, octet,
/// bits and meaning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Section {
    title: String,
    lines: String,
}

impl Section {
    /// What the section is about.
    pub fn title(&self) -> &str {
        &self.title
    }
}

impl fmt::Display for Section {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.lines)
    }
}

/// Explains every octet of a message.
pub fn message(message: &Message<'_>) -> Vec<Section> {
    let mut sections = std::vec![header(message)];
    sections.extend(message.elements().map(|raw| element(&raw)));
    if let rest @ [_, ..] = message.rest() {
        let title = match message.message_type() {
            MessageType::SEGMENT => "Part of the segmented message",
            MessageType::NATIONAL_ESCAPE => "Nationally defined",
            _ => "Cut short",
        };
        sections.push(Rows::new(rest, message.as_octets().len() - rest.len()).finish(title.into()));
    }
    sections
}

fn header(message: &Message<'_>) -> Section {
    let (header, reference) = (message.header(), message.call_reference());
    let mut rows = Rows::new(message.as_octets().get(..header.len()).unwrap_or_default(), 0);
    rows.code(0xff, "protocol discriminator", header.protocol_discriminator()).advance();
    let kind = if reference.value().is_none() { " (the dummy reference, of no call)" } else { "" };
    rows.bits(0xff, "call reference length", format_args!("{}{kind}", reference.length()))
        .advance();
    if let Some(value) = reference.value() {
        let way = if reference.sender() == Side::Originator { "from" } else { "to" };
        let kind = if reference.is_global() { " (global: all calls on the link)" } else { "" };
        rows.bits(0x80, "flag", format_args!("sent {way} the side that chose the reference"));
        rows.bits(0x7f, "call reference", format_args!("{value}{kind}")).advance();
        if reference.length() == 2 {
            rows.bits(0xff, "call reference", "continued").advance();
        }
    }
    rows.bits(0xff, "message type", header).advance();
    rows.finish("Header".into())
}

/// Explains every octet of an element.
pub fn element(raw: &RawElement<'_>) -> Section {
    let octets = raw.encode_to_vec().unwrap_or_default();
    let mut rows = Rows::new(&octets, raw.offset());
    let id = raw.id();
    let decoded = raw.decode(Tolerance::all());
    match (id.identifier() & 0xf0, &decoded) {
        (_, Ok(Element::Shift(shift))) => {
            rows.bits(0xf0, "identifier", id);
            rows.bits(
                0x08,
                "kind",
                if shift.locking { "locking" } else { "for the next element only" },
            );
            rows.code(0x07, "codeset", shift.codeset).advance();
        }
        (0xa0, _) => {
            rows.bits(0xff, "identifier", id).advance();
        }
        (0x80.., _) => {
            rows.bits(0xf0, "identifier", id)
                .bits(0x0f, "value", raw.first_octet() & 0x0f)
                .advance();
        }
        _ => {
            rows.bits(0xff, "identifier", id).advance();
            rows.run(raw.offset_of(0) - raw.offset() - 1, "length", raw.contents().len());
        }
    }
    if let Ok(element) = &decoded {
        match (element.number_fields(), element.subaddress()) {
            (Some(fields), _) => addressing::number(&mut rows, id, &fields),
            (_, Some(subaddress)) => addressing::subaddress(&mut rows, &subaddress),
            _ => others::element(&mut rows, element),
        }
    }
    rows.finish(if raw.is_empty() { format!("{id} (empty)") } else { id.to_string() })
}
