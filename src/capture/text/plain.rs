//! The layouts that are little more than hex: isdnlog, dumps with offsets, and a frame a line.

use std::vec::Vec;

use super::{Draft, Layout, Line, group, regex};
use crate::capture::lapd::{Frame, Payload};
use crate::capture::outlet::Outlet;
use crate::capture::{Carrier, Direction, Position, Record, hex_octets};

/// `HEX: 02 FF 03 08 01 ...`, after a date and a card number in saved logs.
pub(super) struct Isdnlog;

impl Layout for Isdnlog {
    fn line(&mut self, line: Line<'_>, outlet: &mut Outlet<'_>) -> bool {
        let pattern = regex!(
            r"(?:(?:^|\s)(?<card>[0-9]{1,2})\s+)?\b(?:HEX|hex|ECHO|DTRC|D[23](?<way>[<>])):",
            r"\s*(?<hex>(?:[0-9A-Fa-f]{2}\s*)+[0-9A-Fa-f]?)\s*$"
        );
        let Some(found) = pattern.captures(line.text) else { return false };
        let direction = match group(&found, "way") {
            "<" => Some(Direction::NetworkToUser),
            ">" => Some(Direction::UserToNetwork),
            _ => None,
        };
        let mut draft =
            Draft::new(Carrier::Isdnlog, line, line.text).on(group(&found, "card"), direction);
        draft.extend_hex(group(&found, "hex"));
        draft.deliver(outlet);
        true
    }

    fn finish(&mut self, _: &mut Outlet<'_>) {}
}

/// `0000  00 01 a4 b8 08 02  ......`, where offset 0 starts a frame.
#[derive(Default)]
pub(super) struct Dump {
    draft: Option<Draft>,
}

/// The octets of a dump's line. Its ASCII column may look like hex and, once spaces have been
/// collapsed, is known only by being the rendering of the octets before it.
fn dump_octets(text: &str) -> Vec<u8> {
    let words: Vec<_> = text.split_whitespace().take(128).collect();
    let is_hex =
        |word: &&&str| matches!(word.len(), 2 | 4) && word.bytes().all(|c| c.is_ascii_hexdigit());
    let hex_words = words.iter().take_while(is_hex).count();
    let octets_of = |count: usize| {
        hex_octets(&words.get(..count).unwrap_or_default().concat()).unwrap_or_default()
    };
    let is_rendered = |count: &usize| {
        let column = words.get(*count..).unwrap_or_default().concat();
        let shown = |octet: u8| if octet.is_ascii_graphic() { octet } else { b'.' };
        let rendering: Vec<u8> =
            octets_of(*count).into_iter().filter(|&octet| octet != b' ').map(shown).collect();
        column.as_bytes() == rendering
    };
    octets_of((1..=hex_words).rev().find(is_rendered).unwrap_or(hex_words))
}

impl Layout for Dump {
    fn line(&mut self, line: Line<'_>, outlet: &mut Outlet<'_>) -> bool {
        let pattern = regex!(
            r"^[\s>]*(?:0x)?(?<offset>[0-9A-Fa-f]{3,8}):?(?:\s+(?<rest>[0-9A-Fa-f]{2}.*))?\s*$"
        );
        let found = pattern.captures(line.text);
        let offset =
            found.as_ref().and_then(|found| usize::from_str_radix(group(found, "offset"), 16).ok());
        let octets = found.map(|found| dump_octets(group(&found, "rest"))).unwrap_or_default();
        match (offset, &mut self.draft) {
            (Some(0), _) if !octets.is_empty() => {
                self.finish(outlet);
                self.draft = Some(Draft { octets, ..Draft::new(Carrier::Hex, line, "") });
            }
            (Some(offset), Some(draft)) if offset == draft.octets.len() => draft.extend(&octets),
            // A line is missing.
            (Some(offset), Some(draft))
                if offset % 8 == 0 && offset < draft.octets.len() + 256 && !octets.is_empty() =>
            {
                draft.cut()
            }
            _ => {
                if hex_line(line).is_some() {
                    self.finish(outlet);
                }
                return false;
            }
        }
        true
    }

    fn finish(&mut self, outlet: &mut Outlet<'_>) {
        if let Some(draft) = self.draft.take() {
            deliver_any(draft, outlet);
        }
    }
}

/// Delivers a bare message, a LAPD frame or a TPKT.
fn deliver_any(mut draft: Draft, outlet: &mut Outlet<'_>) {
    if draft.octets.starts_with(&[3, 0]) && draft.octets.get(4) == Some(&8) {
        draft.octets.drain(..4);
    }
    draft.deliver(outlet);
}

/// A message or a frame on a line, after a time, a label or quoting and before a `#` comment.
#[derive(Default)]
pub(super) struct HexLines {
    /// The line of the latest message.
    latest: Option<u64>,
}

/// The prefix and the rest of a line, if that is made of hex digits and separators alone.
fn hex_line(line: Line<'_>) -> Option<(&str, &str)> {
    let pattern = regex!(
        r"^(?<prefix>[\s>]*(?:[0-9]+\.\s+|-\s+)?(?:\[?[-0-9A-Za-z_ ]*[0-9]{2}:[0-9]{2}:[0-9]{2}(?:\.[0-9]+)?Z?\]?:?\s+)??",
        r"(?:[G-Zg-z][\w.-]*[#>:]\s*|[A-Fa-f][\w.-]*[#>]\s*)?)",
        r#"(?<hex>[\["'{]*\s*(?:0[xX]|\\x)?[0-9A-Fa-f][0-9A-Fa-fxX\\\s:,;.\-\]"'}]*)(?:#.*)?$"#
    );
    let found = pattern.captures(line.text)?;
    let (prefix, hex) = (group(&found, "prefix"), group(&found, "hex"));
    // A time at the start reads as hex too.
    match regex!(r"^[-0-9 _T]*[0-9]{2}:[0-9]{2}:[0-9]{2}(?:\.[0-9]+)?:?(?:\s+|$)").find(hex) {
        Some(time) if !hex.get(time.end()..)?.is_empty() || hex.matches(':').count() == 2 => {
            Some((line.text.get(..prefix.len() + time.end())?, hex.get(time.end()..)?))
        }
        _ => Some((prefix, hex)),
    }
}

impl Layout for HexLines {
    fn line(&mut self, line: Line<'_>, outlet: &mut Outlet<'_>) -> bool {
        let mut is_tail = false;
        if let Some((prefix, hex)) = hex_line(line) {
            let mut draft = Draft::new(Carrier::Hex, line, prefix);
            draft.extend_hex(hex);
            let is_lapd = Frame::parse(&draft.octets)
                .is_some_and(|frame| frame.is_call_control() || frame.is_tei_management());
            // A telephone number that starts with 0800 reads as a dummy reference and an odd type.
            let is_message = Record::from_octets(&draft.octets, None).is_ok_and(|record| {
                record.message.call_reference().value().is_some()
                    || record.message.header().name().is_some()
            });
            if is_message || is_lapd && draft.faults.is_empty() {
                deliver_any(draft, outlet);
                self.latest = Some(line.number);
                return true;
            }
            is_tail = self.latest == Some(line.number - 1)
                && !draft.octets.is_empty()
                && hex.trim().contains(' ')
                && Frame::parse(&draft.octets).is_none_or(|frame| {
                    !matches!(frame.payload, Payload::Control | Payload::Reset)
                });
        }
        let start = regex!(
            r"^[\s>]*(?:0[02][ :,]?(?:[0-9A-Fa-f]{2}[ :,]?){2,3})?08(?:[ ,]+0[012]\b|0[12][0-9A-Fa-f]{4})"
        );
        let why = match hex_octets(line.text) {
            Err(error) if start.is_match(line.text) => std::format!("{error}"),
            _ if start.is_match(line.text) => "it ends before the message type".into(),
            _ if is_tail => "it is no message; if it continues the line above, join them".into(),
            _ => return false,
        };
        outlet.notice(
            Some(Position::Line(line.number)),
            format_args!("a line of hex was dropped: {why}"),
        );
        true
    }

    fn finish(&mut self, _: &mut Outlet<'_>) {}
}
