//! Yate's messages, which have their octets with `extended-debug=yes`.
//!
//! ```text
//! <trunk1/Q931:INFO> Sending message (0x7f0000001000)
//! -----
//! SETUP
//!   [From initiator=true CallRef=1]   08 02 00 01 05
//!   Called number (codeset=0 type=112)   70 04 81 32 30 30
//! -----
//! ```

use super::{Draft, Layout, Line, group, regex};
use crate::capture::outlet::Outlet;
use crate::capture::{Carrier, Direction};

#[derive(Default)]
pub(super) struct Yate {
    /// The latest announcement. ISUP has them too, so it counts only once a Q.931 header follows.
    draft: Option<Draft>,
    has_header: bool,
    told_of_missing_octets: bool,
}

impl Yate {
    fn close(&mut self, is_cut: bool, outlet: &mut Outlet<'_>) {
        let has_header = core::mem::take(&mut self.has_header);
        let Some(mut draft) = self.draft.take().filter(|_| has_header) else { return };
        if is_cut {
            draft.cut();
        }
        if !draft.octets.is_empty() {
            draft.deliver_bare(outlet);
        } else if !core::mem::replace(&mut self.told_of_missing_octets, true) {
            outlet.notice(
                Some(draft.position()),
                "Yate logged messages without their octets; set extended-debug=yes",
            );
        }
    }
}

impl Layout for Yate {
    fn line(&mut self, line: Line<'_>, outlet: &mut Outlet<'_>) -> bool {
        let start = regex!(r"<(?<name>[^<>:/]*)[^<>]*:[A-Z]+>\s*(?<way>Sending|Received) message");
        if let Some(found) = start.captures(line.text) {
            self.finish(outlet);
            let direction = if group(&found, "way") == "Sending" {
                Direction::Sent
            } else {
                Direction::Received
            };
            self.draft = Some(
                Draft::new(Carrier::Yate, line, line.text)
                    .on(group(&found, "name"), Some(direction)),
            );
            return false;
        }
        if self.has_header && line.text.trim_start_matches(['>', ' ', '\t']).trim_end() == "-----" {
            self.close(false, outlet);
            return true;
        }
        let part = regex!(
            r"(?:(?<header>\[(?:From initiator=[^\]]*|Dummy call reference)\])|\(codeset[^)]*\)|type=[0-9]+\))",
            r"\s*(?<hex>(?:[0-9A-Fa-f]{2}\s*)*[0-9A-Fa-f]?)\s*$"
        );
        let Some(found) = part.captures(line.text) else { return false };
        if found.name("header").is_some() {
            if self.has_header {
                self.close(true, outlet);
            }
            self.has_header = true;
            self.draft.get_or_insert_with(|| Draft::new(Carrier::Yate, line, ""));
        }
        let Some(draft) = self.draft.as_mut().filter(|_| self.has_header) else { return false };
        draft.extend_hex(group(&found, "hex"));
        true
    }

    fn finish(&mut self, outlet: &mut Outlet<'_>) {
        self.close(true, outlet);
    }
}
