//! Cisco's `debug isdn q931`, which prints labels and contents but no identifiers or lengths.
//!
//! ```text
//! Jan  2 03:04:05.678: ISDN Se0/0/0:15 Q931: RX <- SETUP pd = 8  callref = 0x0001
//!         Called Party Number i = 0x81, '200'
//! ```
//!
//! Labels are searched for anywhere in a line, as a trace may have lost its line breaks.

use std::string::String;
use std::vec::Vec;

use regex::Captures;

use super::{Draft, Layout, Line, group, regex};
use crate::capture::outlet::Outlet;
use crate::capture::{Carrier, Direction, Position, hex_octets};
use crate::element::{Codeset, ElementId};
use crate::{Finding, FindingCode, MessageType};

#[derive(Default)]
pub(super) struct Cisco {
    draft: Option<Draft>,
    /// Elements without a header are not reported again until a header has come.
    is_adrift: bool,
    /// The line before, if a mailer may have wrapped it within an element.
    unfinished: Option<Unfinished>,
}

/// The text from an element's label to the end of its line, and the draft's sizes before it.
struct Unfinished {
    text: String,
    octets: usize,
    faults: usize,
}

impl Unfinished {
    /// The element's text with `next`, if that is the rest of it.
    fn joined(&self, next: &str) -> Option<String> {
        let (text, next) = (self.text.trim_end(), next.trim_start_matches(['>', ' ', '\t']));
        let is_in_hex = regex!(r"0x[0-9A-Fa-f]{32,}$").is_match(text);
        let separator = match regex!(
            r"^(?:(?<hex>[0-9A-Fa-f]+\s*(?:,|$))|(?:(?:i\s*)?=\s*)?(?:'|0x[0-9A-Fa-f]+\s*(?:,|$)))"
        )
        .captures(next)?
        .name("hex")
        {
            None => " ",
            Some(_) if is_in_hex => "",
            Some(_) => return None,
        };
        (text.len() < 1024).then(|| [text, separator, next].concat())
    }
}

fn words(text: &str) -> impl DoubleEndedIterator<Item = &str> + Clone {
    text.split(|character: char| !character.is_ascii_alphanumeric()).filter(|word| !word.is_empty())
}

/// Whether `label` is `name` with its words shortened, as in `CALL_PROC` or `High Layer Compat`.
fn abbreviates(label: &[&str], name: Option<&str>) -> bool {
    let name: Vec<_> = words(name.unwrap_or_default()).collect();
    let shortest = if name.len() == 1 { 4 } else { 2 };
    name.len() == label.len()
        && !name.is_empty()
        && name.iter().zip(label).all(|(word, short)| {
            short.len() >= shortest.min(word.len())
                && word.get(..short.len()).is_some_and(|start| start.eq_ignore_ascii_case(short))
        })
}

fn message_type(label: &str, protocol: u8) -> Option<u8> {
    let label: Vec<_> = words(label).collect();
    let service = [("service", 0x0f, 0x07), ("service_acknowledge", 0x07, 0x0f)];
    if let Some((_, custom, national)) =
        service.into_iter().find(|(name, ..)| abbreviates(&label, Some(name)))
    {
        return Some(if protocol == 0x43 { national } else { custom });
    }
    MessageType::NAMED
        .iter()
        .find(|known| abbreviates(&label, known.name()))
        .map(|known| known.value())
}

/// The identifier for the label that `text` ends with. With `whole`, all of it must be the label.
fn identifier(text: &str, whole: bool) -> Option<u8> {
    if let Some(found) = regex!(r"IE\s+0x([0-9A-Fa-f]{1,2})\s*$").captures(text) {
        return u8::from_str_radix(found.get(1)?.as_str(), 16).ok();
    }
    let mut label: Vec<_> = words(text).rev().take(6).collect();
    label.reverse();
    let shortest = if whole { label.len() } else { 1 };
    (shortest..=label.len()).rev().find_map(|len| {
        let label = label.get(label.len() - len..)?;
        (0..=u8::MAX).find(|&octet| abbreviates(label, ElementId::new(Codeset::Q931, octet).name()))
    })
}

/// Whether `text` ends with the first words of a label, as it does when cut before `i =`.
fn ends_in_label(text: &str) -> bool {
    let label = text.rsplit([':', '>', ']']).next().unwrap_or(text).trim_end_matches([' ', 'i']);
    let start = words(label).collect::<Vec<_>>().join("_").to_ascii_lowercase();
    let names = (0..0x80).filter_map(|octet| ElementId::new(Codeset::Q931, octet).name());
    start.contains('_') && names.into_iter().any(|name| name.starts_with(&start))
}

/// The contents that follow `i =`: hex and quoted text, parted by commas. Also returns how much
/// of `text` they take, and whether they are whole.
fn contents(text: &str) -> (Vec<u8>, usize, bool) {
    let part = regex!(
        r"^\s*,?\s*(?:0x(?<hex>[0-9A-Fa-f]*)|'(?<text>.*?)(?:(?<end>')(?:[,\s]|[\w.-]+[#>]|$)|$)|N/A)"
    );
    let (mut octets, mut used, mut is_whole) = (Vec::new(), 0, true);
    while let Some(found) = text.get(used..).and_then(|rest| part.captures(rest)) {
        let hex = group(&found, "hex");
        octets.extend(
            hex_octets(hex.get(..hex.len() / 2 * 2).unwrap_or_default()).unwrap_or_default(),
        );
        // Mail and chat programs turn digits into links.
        let quoted = regex!(r"\s?<(?:tel|callto):[^>]*>").replace_all(group(&found, "text"), "");
        octets.extend(quoted.chars().map(|character| u8::try_from(character).unwrap_or(b'?')));
        is_whole &= hex.len().is_multiple_of(2)
            && found.name("text").is_some() == found.name("end").is_some();
        used += found.get(0).map_or(text.len(), |whole| whole.end());
    }
    // A comma promises more.
    is_whole &= text.get(used..).is_none_or(|rest| rest.trim() != ",");
    (octets, used, is_whole)
}

impl Cisco {
    fn header(
        &mut self,
        found: &Captures<'_>,
        line: Line<'_>,
        prefix: &str,
        outlet: &mut Outlet<'_>,
    ) {
        self.finish(outlet);
        let direction =
            if group(found, "way") == "TX" { Direction::Sent } else { Direction::Received };
        let mut draft = Draft::new(Carrier::Cisco, line, prefix)
            .on(group(found, "interface").trim_end_matches(':'), Some(direction));
        let protocol = group(found, "protocol").parse().unwrap_or(0);
        let reference =
            hex_octets(group(found, "reference")).ok().filter(|octets| octets.len() <= 2);
        let (Some(message_type), Some(reference), true) = (
            message_type(group(found, "name"), protocol),
            reference,
            found.name("callref").is_some(),
        ) else {
            self.is_adrift = true;
            let text = format_args!(
                "the header of a message ({}) is cut short or unknown, so it was dropped",
                group(found, "name")
            );
            return outlet.notice(Some(draft.position()), text);
        };
        draft.octets =
            [&[protocol, reference.len() as u8][..], &reference, &[message_type]].concat();
        (self.draft, self.is_adrift) = (Some(draft), false);
    }

    /// Notes that the element which `text` starts with may go on in the next line.
    fn remember(&mut self, text: &str) {
        self.unfinished = self.draft.as_ref().map(|draft| Unfinished {
            text: text.into(),
            octets: draft.octets.len(),
            faults: draft.faults.len(),
        });
    }

    /// Takes back the last element if `next` continues it, and returns the whole of its text.
    fn unwrap_line(&mut self, next: &str) -> Option<String> {
        let (unfinished, draft) = self.unfinished.take().zip(self.draft.as_mut())?;
        let joined = unfinished.joined(next)?;
        draft.octets.truncate(unfinished.octets);
        draft.faults.truncate(unfinished.faults);
        Some(joined)
    }

    /// Adds an element, or reports one that cannot be rebuilt.
    fn element(
        &mut self,
        octets: Option<Vec<u8>>,
        is_whole: bool,
        line: Line<'_>,
        outlet: &mut Outlet<'_>,
    ) {
        let Some(draft) = &mut self.draft else {
            if !core::mem::replace(&mut self.is_adrift, true) {
                outlet.notice(
                    Some(Position::Line(line.number)),
                    "lines without the header of their message were dropped",
                );
            }
            return;
        };
        match octets {
            Some(octets) => draft.extend(&octets),
            None => {
                draft.fault(Finding::new(FindingCode::UnknownLabel).first(line.number as usize))
            }
        }
        if !is_whole {
            draft.cut();
        }
    }
}

/// An element from its identifier and contents.
fn framed(identifier: u8, contents: &[u8]) -> Option<Vec<u8>> {
    match (identifier, contents) {
        (..0x80, _) => Some([&[identifier, contents.len().try_into().ok()?], contents].concat()),
        (_, []) => Some([identifier].into()),
        (_, [value]) => Some([identifier | value & 0x0f].into()),
        _ => None,
    }
}

impl Layout for Cisco {
    fn line(&mut self, line: Line<'_>, outlet: &mut Outlet<'_>) -> bool {
        let token = regex!(
            r"ISDN\s+(?<interface>[^\s]+)\s+(?:[A-Za-z0-9]+:\s+)?(?<way>TX|RX)\s*(?:->|<-)\s*",
            r"(?:(?<layer2>[A-Za-z]+,?\s+(?:c/r.{0,16}?)?sapi)",
            r"|(?<name>[A-Z][A-Z_]*(?:\s[A-Z]+)?)(?:\s+pd\s*=\s*(?<protocol>[0-9]+))?",
            r"(?<callref>\s+callref\s*=\s*(?:0x(?<reference>[0-9A-Fa-f]+)|N/A|\(null\)))?)",
            r"|(?<layer2_line>ISDN\s+[^\s]+\s+Q921)",
            r"|\b(?<value>i)\s*=\s*(?:0x|'|N/A|$)",
            r"|(?<flag>Sending Complete|More Data)",
            r"|(?<shift>(?<single>Non-?\s?[Ll]ocking\s+)?Shift to Codeset\s+(?<codeset>[0-7]))"
        );
        let joined = self.unwrap_line(line.text);
        let (mut rest, mut is_ours, mut in_layer2) =
            (joined.as_deref().unwrap_or(line.text), false, false);
        while let Some(found) = token.captures(rest) {
            let Some(whole) = found.get(0) else { break };
            let (before, mut used) = (rest.get(..whole.start()).unwrap_or_default(), whole.end());
            let has = |name| found.name(name).is_some();
            if has("name") {
                self.header(&found, line, before, outlet);
                in_layer2 = false;
            } else if has("layer2") || has("layer2_line") {
                (rest, in_layer2) = (rest.get(used..).unwrap_or_default(), true);
                continue;
            } else if has("value") {
                used = rest
                    .get(whole.start()..)
                    .and_then(|value| value.find('='))
                    .map_or(used, |sign| whole.start() + sign + 1);
                let (contents, len, is_whole) = contents(rest.get(used..).unwrap_or_default());
                // A label that has its line to itself starts after the prefix, if there is one.
                let label = before.rsplit([':', '>', ']']).next().unwrap_or(before);
                let is_alone =
                    !is_ours && label.starts_with(['\t', ' ']) && words(label).count() <= 4;
                let element = identifier(label, is_alone)
                    .and_then(|identifier| framed(identifier, &contents));
                used += len;
                // A frame's own octets are shown with `i =` too.
                if element.is_none() && (in_layer2 || self.draft.is_none()) {
                    rest = rest.get(used..).unwrap_or_default();
                    continue;
                }
                if rest.get(used..).is_some_and(|after| matches!(after.trim(), "" | ",")) {
                    self.remember(rest);
                }
                self.element(element, is_whole && len > 0, line, outlet);
            } else if self.draft.is_none()
                || before.contains("(len")
                || rest.get(used..).is_some_and(|after| after.starts_with(" ("))
            {
                return is_ours;
            } else if has("flag") {
                self.element(
                    identifier(whole.as_str(), true).map(|octet| [octet].into()),
                    true,
                    line,
                    outlet,
                );
            } else {
                let codeset: u8 = group(&found, "codeset").parse().unwrap_or(0);
                self.element(
                    Some([if has("single") { 0x98 } else { 0x90 } | codeset].into()),
                    true,
                    line,
                    outlet,
                );
            }
            (rest, is_ours) = (rest.get(used..).unwrap_or_default(), true);
        }
        if self.draft.is_some() && ends_in_label(rest) {
            self.remember(rest);
            self.draft.iter_mut().for_each(Draft::cut);
        }
        is_ours
    }

    fn finish(&mut self, outlet: &mut Outlet<'_>) {
        self.unfinished = None;
        if let Some(draft) = self.draft.take() {
            draft.deliver_bare(outlet);
        }
    }
}
