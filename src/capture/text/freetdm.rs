//! The trace of FreeTDM's Sangoma module.
//!
//! ```text
//! [SNGISDN Q931] wp1 FRAME INCOMING:
//!   Type:SETUP (0x5)
//!   [ 6d 03 80 50 31 ]                 an element that it could not decode
//!   [ 08 02 00 01 05 04 03 80 ...      the whole message, wrapped
//!     32 30 30 ]
//! ```

use super::{Draft, Layout, Line, continued_bracket, group, regex};
use crate::Header;
use crate::capture::outlet::{Other, Outlet};
use crate::capture::{Carrier, Direction};

#[derive(Default)]
pub(super) struct FreeTdm {
    block: Option<Block>,
}

struct Block {
    /// Its octets are those of the latest bracket.
    draft: Draft,
    is_layer_3: bool,
    message_type: Option<u8>,
    in_bracket: bool,
}

impl Block {
    /// Whether the latest bracket is the message, and not just one element of it.
    fn has_message(&self) -> bool {
        Header::parse(&self.draft.octets).is_ok_and(|header| {
            self.message_type.is_none_or(|stated| stated == header.message_type().value())
        })
    }
}

impl Layout for FreeTdm {
    fn line(&mut self, line: Line<'_>, outlet: &mut Outlet<'_>) -> bool {
        let start = regex!(
            r"\[SNGISDN\s+Q9(?<layer>[23])1\]\s*(?<span>\S*)\s+FRAME\s+(?<way>INCOMING|OUTGOING)"
        );
        if let Some(found) = start.captures(line.text) {
            self.finish(outlet);
            let direction = if group(&found, "way") == "OUTGOING" {
                Direction::Sent
            } else {
                Direction::Received
            };
            let draft = Draft::new(Carrier::FreeTdm, line, line.text)
                .on(group(&found, "span"), Some(direction));
            self.block = Some(Block {
                draft,
                is_layer_3: group(&found, "layer") == "3",
                message_type: None,
                in_bracket: false,
            });
            return true;
        }
        let Some(block) = &mut self.block else { return false };
        if let Some(found) =
            regex!(r"^[\s>]*Type:.*\(0x(?<type>[0-9A-Fa-f]+)\)").captures(line.text)
        {
            block.message_type =
                block.message_type.or(u8::from_str_radix(group(&found, "type"), 16).ok());
            return true;
        }
        let opened = line.text.rsplit_once('[').and_then(|(_, after)| continued_bracket(after));
        let unprefixed = regex!(r"^\s*(?:[0-9]+\.|-|.*:)\s").replace(line.text, "");
        let Some((hex, closes)) =
            opened.or_else(|| continued_bracket(&unprefixed).filter(|_| block.in_bracket))
        else {
            return false;
        };
        if opened.is_some() {
            block.draft.octets.clear();
            block.draft.faults.clear();
        }
        block.draft.extend_hex(hex);
        block.in_bracket = !closes;
        if closes && (block.has_message() || !block.is_layer_3) {
            self.finish(outlet);
        }
        true
    }

    fn finish(&mut self, outlet: &mut Outlet<'_>) {
        let Some(mut block) = self.block.take() else { return };
        if block.in_bracket {
            block.draft.cut();
        }
        if !block.is_layer_3 {
            outlet.count(Other::LapdControl);
        } else if block.has_message() {
            block.draft.deliver_bare(outlet);
        } else {
            outlet.notice(Some(block.draft.position()), "a message is cut short before its octets");
        }
    }
}
