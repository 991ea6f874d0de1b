//! Clean lines out of a file as it was saved or pasted.

use std::borrow::{Cow, ToOwned};
use std::string::String;

use super::regex;
use crate::capture::outlet::Outlet;
use crate::capture::window::Window;
use crate::capture::{Error, Position};
use crate::encoding::Encoding;

/// Long enough for a whole trace flattened to one line.
const MAX_LINE: usize = 1 << 20;

#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub(super) number: u64,
    pub(super) text: &'a str,
}

pub(super) struct Lines {
    encoding: Encoding,
    number: u64,
    text: String,
    /// The line before ended in CR, so an LF now is part of that ending.
    after_cr: bool,
    /// Asterisk's prompt, once it has been seen where its start is certain.
    prompt: Option<String>,
    has_nul: bool,
    /// The first line that was too long, and how many were.
    overlong: Option<(u64, u64)>,
}

impl Lines {
    pub(super) fn new(window: &mut Window<'_>) -> Result<Self, Error> {
        let encoding = Encoding::detect(window.peek(4)?);
        Ok(Self {
            encoding,
            number: 0,
            text: String::new(),
            after_cr: false,
            prompt: None,
            has_nul: false,
            overlong: None,
        })
    }

    pub(super) fn is_binary(&self) -> bool {
        self.has_nul
    }

    pub(super) fn report_overlong(&self, outlet: &mut Outlet<'_>) {
        if let Some((first, count)) = self.overlong {
            let text = format_args!(
                "longer than the cap of {MAX_LINE} octets, so its end was dropped ({count} such lines)"
            );
            outlet.notice(Some(Position::Line(first)), text);
        }
    }

    fn unit_len(&self) -> usize {
        if self.encoding == Encoding::Octets { 1 } else { 2 }
    }

    /// The offset of the first CR or LF, and whether it is CR.
    fn find_ending(&self, octets: &[u8]) -> Option<(usize, bool)> {
        memchr::memchr2_iter(b'\r', b'\n', octets).find_map(|index| {
            let (start, other) = match self.encoding {
                Encoding::Octets => return Some((index, octets.get(index) == Some(&b'\r'))),
                Encoding::Utf16Le => (index, index + 1),
                Encoding::Utf16Be => (index.checked_sub(1)?, index - 1),
            };
            (start % 2 == 0 && octets.get(other) == Some(&0))
                .then(|| (start, octets.get(index) == Some(&b'\r')))
        })
    }

    pub(super) fn next(&mut self, window: &mut Window<'_>) -> Result<Option<Line<'_>>, Error> {
        let unit = self.unit_len();
        self.text.clear();
        // How much of the window has no line ending, and whether the line's start is already taken.
        let (mut searched, mut is_overlong) = (0, false);
        loop {
            let octets = window.peek(searched + unit)?;
            let ending = self.find_ending(octets.get(searched..).unwrap_or_default());
            let at_end = octets.len() < searched + unit;
            let len = ending.map_or(octets.len() / unit * unit, |(offset, _)| searched + offset);
            if len == 0 && !is_overlong {
                match ending {
                    None => return Ok(None),
                    Some((_, is_cr)) if self.after_cr && !is_cr => {
                        self.after_cr = false;
                        window.consume(unit);
                        continue;
                    }
                    Some(_) => {}
                }
            }
            if ending.is_none() && !at_end && len <= MAX_LINE {
                searched = len;
                continue;
            }
            if !is_overlong {
                self.encoding
                    .decode(octets.get(..len.min(MAX_LINE)).unwrap_or_default(), &mut self.text);
                is_overlong = len > MAX_LINE;
            }
            window.consume(len + if ending.is_some() { unit } else { 0 });
            searched = 0;
            if ending.is_some() || at_end {
                self.after_cr = ending.is_some_and(|(_, is_cr)| is_cr);
                break;
            }
        }
        self.number += 1;
        if is_overlong {
            self.overlong.get_or_insert((self.number, 0)).1 += 1;
        }
        self.clean();
        Ok(Some(Line { number: self.number, text: &self.text }))
    }

    /// Removes what terminals, pagers and word processors add.
    fn clean(&mut self) {
        if !self.text.bytes().all(|octet| matches!(octet, b' '..=b'~' | b'\t') && octet != b'^') {
            self.has_nul |= self.text.contains('\0');
            let debris = regex!(
                r"(?:\x1b|\^\[)(?:\[[0-9;?]*[A-Za-z]|\][^\x07]*\x07)|\^M|--More--|[\x00\x08\u{200b}]"
            );
            self.text = debris
                .replace_all(&self.text, "")
                .chars()
                .map(|character| match character {
                    '\u{2018}' | '\u{2019}' => '\'',
                    '\u{2013}' | '\u{2014}' => '-',
                    _ if character.is_whitespace() => ' ',
                    _ => character,
                })
                .collect();
        }
        if self.text.contains("*CLI>") {
            self.remove_prompts();
        }
    }

    /// A prompt can land anywhere, and a host name can begin with hex digits. So a prompt that is
    /// known goes as it is; of another, what looks like an octet before it stays.
    fn remove_prompts(&mut self) {
        if let Some(prompt) = &self.prompt {
            self.text =
                self.text.replace(&std::format!("{prompt} "), "").replace(prompt.as_str(), "");
        }
        if let Some(found) =
            regex!(r"(?:^[\s>]*|[\])]\s*)([A-Za-z][A-Za-z0-9._-]*\*CLI>)").captures(&self.text)
        {
            self.prompt = found.get(1).map(|prompt| prompt.as_str().to_owned());
        }
        let prompt = regex!(
            r"(?<octet>[0-9][0-9a-fA-F]*?[0-9a-fA-F]|[a-fA-F][0-9])?(?:[A-Za-z][A-Za-z0-9._-]*)?\*CLI> ?"
        );
        if let Cow::Owned(text) = prompt.replace_all(&self.text, "$octet") {
            self.text = text;
        }
    }
}
