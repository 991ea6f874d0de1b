//! libpri's debug output, as Asterisk and FreeSWITCH log it.
//!
//! ```text
//! < [ 02 01 00 00 08 02 00 01 7b a1 ]                         a whole frame (intense only)
//! < Protocol Discriminator: Q.931 (8)  len=6                  the header, as text
//! < TEI=0 Call Ref: len= 2 (reference 1/0x1) (Sent from originator)
//! < Message Type: INFORMATION (123)
//! < [a1]                                                      an element
//! ```

use std::collections::{BTreeMap, VecDeque};
use std::format;
use std::string::String;
use std::vec::Vec;

use regex::Captures;

use super::{Draft, Layout, Line, continued_bracket, group, regex};
use crate::capture::outlet::Outlet;
use crate::capture::{Carrier, Direction, Position};
use crate::{Finding, FindingCode};

const MAX_SPANS: usize = 256;
const MAX_QUEUED: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    CallReference,
    MessageType,
    Elements,
}

/// A message that is being rebuilt from its decoded form.
struct Decoded {
    draft: Draft,
    stated_len: usize,
    stage: Stage,
    /// It follows `DL-DATA request`: a header alone, which is printed again when it is sent.
    is_announcement: bool,
}

#[derive(Default)]
struct Span {
    decoded: Option<Decoded>,
    /// A frame whose bracket is still open.
    open_frame: Option<Draft>,
    /// The latest whole frame, whose decoded form may follow.
    last_frame: Option<(Option<Direction>, Vec<u8>)>,
    announcing: bool,
    /// The line and the header of each message that was announced and has not been sent.
    queued: VecDeque<(u64, Vec<u8>)>,
    /// Lines without a header have been reported, and no header has come since.
    is_adrift: bool,
}

impl Span {
    fn close_frame(&mut self, is_cut: bool, outlet: &mut Outlet<'_>) {
        let Some(mut frame) = self.open_frame.take() else { return };
        if is_cut {
            frame.cut();
        }
        frame.deliver(outlet);
        self.mark_sent(&frame, frame.octets.get(4..).unwrap_or_default());
        self.last_frame = Some((frame.direction, frame.octets));
    }

    fn mark_sent(&mut self, draft: &Draft, message: &[u8]) {
        let index = self.queued.iter().position(|(_, header)| message.starts_with(header));
        if let (Some(index), Some(Direction::Sent)) = (index, draft.direction) {
            self.queued.remove(index);
        }
    }

    /// Ends the decoded message, whole or not.
    fn close_decoded(&mut self, outlet: &mut Outlet<'_>) {
        let Some(Decoded { mut draft, stated_len, stage, is_announcement }) = self.decoded.take()
        else {
            return;
        };
        if is_announcement {
            self.queued.push_back((draft.line, draft.octets));
            return self.report_unsent(MAX_QUEUED, outlet);
        }
        // The frame's header takes three or four octets.
        let is_repeat = self.last_frame.as_ref().is_some_and(|(direction, frame)| {
            *direction == draft.direction
                && frame.len().checked_sub(stated_len).is_some_and(|start| {
                    matches!(start, 3 | 4)
                        && frame
                            .get(start..)
                            .is_some_and(|message| is_shown_by(message, &draft.octets))
                })
        });
        if is_repeat {
            return;
        }
        let len = draft.octets.len();
        if len != stated_len {
            let code =
                if len < stated_len { FindingCode::CutShort } else { FindingCode::LengthMismatch };
            draft.faults = std::vec![Finding::new(code).first(len).second(stated_len)];
        }
        self.mark_sent(&draft, &draft.octets);
        if stage == Stage::Elements {
            draft.deliver_bare(outlet);
        } else {
            outlet.notice(Some(draft.position()), "a message is cut short before its type");
        }
    }

    fn report_unsent(&mut self, keep: usize, outlet: &mut Outlet<'_>) {
        for (line, _) in self.queued.drain(..self.queued.len().saturating_sub(keep)) {
            outlet.notice(
                Some(Position::Line(line)),
                "a message is queued, but the log never shows it sent",
            );
        }
    }

    fn finish(&mut self, outlet: &mut Outlet<'_>) {
        self.close_frame(true, outlet);
        self.close_decoded(outlet);
        self.report_unsent(0, outlet);
    }

    /// Takes the call reference and message type lines.
    fn header_line(&mut self, found: &Captures<'_>, line: Line<'_>, outlet: &mut Outlet<'_>) {
        let Some(decoded) = &mut self.decoded else { return self.drift(line, outlet) };
        let number = |name| group(found, name).parse::<i64>().ok();
        let flag = group(found, "flag");
        let starts = |words: &[&str]| words.iter().any(|word| flag.starts_with(word));
        let is_reply = starts(&["Terminator", "Sent to"]);
        let has_flag = is_reply || starts(&["Originator", "Sent from", "Dummy"]);
        match (decoded.stage, number("length"), number("reference"), number("type")) {
            (Stage::CallReference, Some(length @ 0..=2), Some(reference), _) if has_flag => {
                let [.., high, low] = reference.to_be_bytes();
                let flag = u8::from(is_reply) << 7;
                decoded.draft.tei =
                    number("tei").and_then(|tei| u8::try_from(tei).ok()).filter(|&tei| tei < 128);
                match length {
                    0 => decoded.draft.extend(&[0]),
                    1 => decoded.draft.extend(&[1, low | flag]),
                    _ => decoded.draft.extend(&[2, high | flag, low]),
                }
                decoded.stage = Stage::MessageType;
            }
            (Stage::MessageType, _, _, Some(message_type @ 0..=255)) => {
                decoded.draft.extend(&[message_type as u8]);
                decoded.stage = Stage::Elements;
                self.close_if_whole(outlet);
            }
            _ => {
                self.close_decoded(outlet);
                self.is_adrift = true;
            }
        }
    }

    fn element(&mut self, hex: &str, line: Line<'_>, outlet: &mut Outlet<'_>) {
        match &mut self.decoded {
            Some(Decoded { draft, stage: Stage::Elements, .. }) => {
                draft.extend_hex(hex);
                self.close_if_whole(outlet);
            }
            _ => self.drift(line, outlet),
        }
    }

    fn drift(&mut self, line: Line<'_>, outlet: &mut Outlet<'_>) {
        if !core::mem::replace(&mut self.is_adrift, true) {
            outlet.notice(
                Some(Position::Line(line.number)),
                "lines without the header of their message were dropped",
            );
        }
    }

    fn close_if_whole(&mut self, outlet: &mut Outlet<'_>) {
        if self
            .decoded
            .as_ref()
            .is_some_and(|d| d.is_announcement || d.draft.octets.len() >= d.stated_len)
        {
            self.close_decoded(outlet);
        }
    }
}

/// Whether the decoded form is that of `message`, allowing for lines that were lost.
fn is_shown_by(message: &[u8], decoded: &[u8]) -> bool {
    let mut rest = message.iter();
    decoded.iter().all(|octet| rest.any(|other| other == octet))
}

#[derive(Default)]
pub(super) struct Libpri {
    spans: BTreeMap<String, Span>,
    /// The span whose latest line left a bracket open, as a mailer's wrapping does.
    wrapped: Option<String>,
}

/// The span that a line's prefix names; empty if it names none.
fn span_name(prefix: &str) -> String {
    let pattern = regex!(
        r"Span:?\s*(?<span>[0-9]+)(?:\s+D-Channel:?\s*(?<channel>[0-9]+))?",
        r"|(?:^[\s>]*|: )(?<bare>[0-9]{1,3})\s+$"
    );
    let Some(found) = pattern.captures(prefix) else { return String::new() };
    match [group(&found, "span"), group(&found, "channel"), group(&found, "bare")] {
        ["", _, span] | [span, "", _] => span.into(),
        [span, channel, _] => format!("{span}/{channel}"),
    }
}

impl Libpri {
    fn continue_bracket(&mut self, line: Line<'_>, outlet: &mut Outlet<'_>) -> bool {
        let Some(name) = self.wrapped.take() else { return false };
        let Some(span) = self.spans.get_mut(&name) else { return false };
        let Some((hex, closes)) = continued_bracket(line.text) else {
            span.close_frame(true, outlet);
            return false;
        };
        match &mut span.open_frame {
            Some(frame) => frame.extend_hex(hex),
            None if hex.is_empty() => {}
            None => span.element(hex, line, outlet),
        }
        if closes {
            span.close_frame(false, outlet);
        } else {
            self.wrapped = Some(name);
        }
        true
    }
}

impl Layout for Libpri {
    fn line(&mut self, line: Line<'_>, outlet: &mut Outlet<'_>) -> bool {
        if self.continue_bracket(line, outlet) {
            return true;
        }
        // The marker is the last < or > before the text, so mail quoting does no harm.
        let pattern = regex!(
            r"(?<marker>[<>])\s*(?:(?<announce>DL-DATA request)",
            r"|Protocol Discriminator:[^(]*\((?<protocol>[0-9]+)\)\s*len=\s*(?<len>[0-9]+)",
            r"|(?:TEI=(?<tei>[0-9]+)\s*)?Call Ref: len=\s*(?<length>[0-9]+)\s*\(reference (?<reference>-?[0-9]+)/[^)]*\)\s*\((?<flag>[^)]*)\)",
            r"|Message [Tt]ype:.*\((?<type>[0-9]+)\)",
            r"|\[(?<frame>\s+)?(?<hex>(?:[0-9a-f]{2}\s*)+[0-9a-f]?)(?:(?<end>\])|\s*$))"
        );
        let Some(found) = pattern.captures(line.text) else { return false };
        let prefix =
            line.text.get(..found.get(0).map_or(0, |whole| whole.start())).unwrap_or_default();
        let name = span_name(prefix);
        if self.spans.len() >= MAX_SPANS && !self.spans.contains_key(&name) {
            self.finish(outlet);
        }
        let span = self.spans.entry(name.clone()).or_default();
        let direction =
            if group(&found, "marker") == ">" { Direction::Sent } else { Direction::Received };
        let draft = || Draft::new(Carrier::Libpri, line, prefix).on(&name, Some(direction));
        let has = |name| found.name(name).is_some();
        if has("announce") {
            span.close_decoded(outlet);
            span.announcing = true;
        } else if let (Ok(protocol), Ok(stated_len)) =
            (group(&found, "protocol").parse(), group(&found, "len").parse())
        {
            span.close_decoded(outlet);
            let is_announcement =
                core::mem::take(&mut span.announcing) && direction == Direction::Sent;
            let draft = Draft { octets: std::vec![protocol], ..draft() };
            span.decoded =
                Some(Decoded { draft, stated_len, stage: Stage::CallReference, is_announcement });
            span.is_adrift = false;
        } else if has("frame") {
            span.close_decoded(outlet);
            span.open_frame.insert(draft()).extend_hex(group(&found, "hex"));
            if has("end") {
                span.close_frame(false, outlet);
            }
        } else if has("hex") {
            span.element(group(&found, "hex"), line, outlet);
        } else {
            span.header_line(&found, line, outlet);
        }
        self.wrapped = (has("hex") && !has("end")).then_some(name);
        true
    }

    fn finish(&mut self, outlet: &mut Outlet<'_>) {
        core::mem::take(&mut self.spans).values_mut().for_each(|span| span.finish(outlet));
    }
}
