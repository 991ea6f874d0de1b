//! The lines of a section, written while stepping over its octets.

use core::fmt::{Display, Write};
use std::format;
use std::string::String;

use super::Section;
use crate::code::CodePoint;
use crate::element::Extension;

/// How many octets of a run stand on a line.
const RUN_WIDTH: usize = 16;

pub(super) struct Rows<'a> {
    rest: &'a [u8],
    offset: usize,
    /// The current octet has been shown, so its next line leaves the offset and the octet out.
    is_shown: bool,
    lines: String,
    remark: Option<String>,
}

impl<'a> Rows<'a> {
    pub(super) fn new(octets: &'a [u8], offset: usize) -> Self {
        Self { rest: octets, offset, is_shown: false, lines: String::new(), remark: None }
    }

    pub(super) fn current(&self) -> u8 {
        self.rest.first().copied().unwrap_or(0)
    }

    pub(super) fn remaining(&self) -> usize {
        self.rest.len()
    }

    /// The length of the octet group that starts here; 1 if it never ends.
    pub(super) fn group_len(&self) -> usize {
        self.rest.iter().position(|&octet| octet >= 0x80).unwrap_or(0) + 1
    }

    fn line(&mut self, text: impl Display) {
        // Writing to a string cannot fail.
        let _ = writeln!(self.lines, "{text}");
    }

    /// Explains some bits of the current octet.
    pub(super) fn bits(&mut self, mask: u8, label: &str, meaning: impl Display) -> &mut Self {
        let octet = self.current();
        let bit = |bit: u8| match (mask >> bit & 1, octet >> bit & 1) {
            (0, _) => '.',
            (_, value) => char::from(b'0' + value),
        };
        let [high, low] = [[7, 6, 5, 4], [3, 2, 1, 0]].map(|half| String::from_iter(half.map(bit)));
        let place =
            if self.is_shown { String::new() } else { format!("{}  {octet:02x}", self.offset) };
        self.line(format_args!("{place:>9}  {high} {low}  {label}: {meaning}"));
        self.is_shown = true;
        self
    }

    pub(super) fn code(&mut self, mask: u8, label: &str, code: impl CodePoint) -> &mut Self {
        self.code_if(true, mask, label, code)
    }

    /// Names the value only if `is_named`: the names are ITU-T's.
    pub(super) fn code_if(
        &mut self,
        is_named: bool,
        mask: u8,
        label: &str,
        code: impl CodePoint,
    ) -> &mut Self {
        match code.description().filter(|_| is_named) {
            Some(text) => self.bits(mask, label, format_args!("{text} ({})", code.value())),
            None => self.bits(mask, label, code.value()),
        }
    }

    pub(super) fn extension_bit(&mut self) -> &mut Self {
        self.bits(
            0x80,
            "extension",
            if self.current() & 0x80 == 0 { "another octet follows" } else { "last octet" },
        )
    }

    pub(super) fn spare(&mut self, mask: u8) -> &mut Self {
        self.bits(mask, "spare", if self.current() & mask == 0 { "zero" } else { "not zero" })
    }

    pub(super) fn advance(&mut self) -> &mut Self {
        self.skip(1)
    }

    fn skip(&mut self, len: usize) -> &mut Self {
        (self.rest, self.is_shown) = (self.rest.get(len..).unwrap_or_default(), false);
        self.offset += len;
        self
    }

    /// Explains the next `len` octets together.
    pub(super) fn run(&mut self, len: usize, label: &str, meaning: impl Display) -> &mut Self {
        let run = self.rest.get(..len).unwrap_or(self.rest);
        for (index, chunk) in run.chunks(RUN_WIDTH).enumerate() {
            let hex = chunk.iter().fold(String::new(), |hex, octet| format!("{hex}{octet:02x} "));
            let offset = self.offset + index * RUN_WIDTH;
            match index {
                0 => self.line(format_args!("{offset:>5}  {hex:<14} {label}: {meaning}")),
                _ => self.line(format_args!("{offset:>5}  {}", hex.trim_end())),
            }
        }
        self.skip(run.len())
    }

    /// Ends an octet group whose first octet has been explained.
    pub(super) fn end_group(&mut self, extension: Extension<'_>) -> &mut Self {
        self.advance().run(extension.as_octets().len(), "extension octets", "not interpreted")
    }

    /// Skips the octets that extend the current one although the element defines none, and leaves
    /// at least one for what must follow.
    pub(super) fn end_leading_group(&mut self) -> &mut Self {
        let len = if self.group_len() < self.rest.len() { self.group_len() } else { 1 };
        self.advance().run(len - 1, "extension octets", "not interpreted")
    }

    /// Adds a sentence after the lines.
    pub(super) fn remark(&mut self, text: impl Display) {
        self.remark = Some(format!("  {text}"));
    }

    pub(super) fn finish(mut self, title: String) -> Section {
        // Vendors' elements often hold text, as the Display of codeset 6 does.
        let text = str::from_utf8(self.rest)
            .ok()
            .filter(|text| text.len() > 2 && text.bytes().all(|c| matches!(c, b' '..=b'~')));
        let reading = text.map(|text| format!("; as text {text:?}")).unwrap_or_default();
        self.run(usize::MAX, "octets", format_args!("not interpreted{reading}"));
        self.remark.take().into_iter().for_each(|remark| self.line(remark));
        Section { title, lines: self.lines }
    }
}
