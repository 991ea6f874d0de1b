//! Text logs. Each line is offered to every layout in turn, so one file may mix them.

mod cisco;
mod freetdm;
mod libpri;
mod lines;
mod plain;
mod stamp;
mod yate;

use std::string::String;
use std::vec::Vec;

use super::lapd::Frame;
use super::outlet::Outlet;
use super::record::guess_dialect;
use super::window::Window;
use super::{Carrier, Direction, Error, ErrorKind, Origin, Position, Time, file, hex_octets};
use crate::Finding;
use lines::{Line, Lines};

/// No more octets than this are gathered for one message.
const MAX_MESSAGE: usize = 1 << 17;

/// A regular expression that is compiled when first used.
macro_rules! regex {
    ($($pattern:expr),+) => {{
        static REGEX: std::sync::LazyLock<regex::Regex> =
            std::sync::LazyLock::new(|| regex::Regex::new(concat!($($pattern),+)).expect("a valid pattern"));
        &*REGEX
    }};
}
use regex;

/// The text of a group; empty if it took no part in the match.
fn group<'t>(captures: &::regex::Captures<'t>, name: &str) -> &'t str {
    captures.name(name).map_or("", |found| found.as_str())
}

trait Layout {
    /// Returns whether the line belongs to this layout.
    fn line(&mut self, line: Line<'_>, outlet: &mut Outlet<'_>) -> bool;

    /// Delivers or reports what is unfinished at the end of the text.
    fn finish(&mut self, outlet: &mut Outlet<'_>);
}

/// A message or frame that is being gathered from lines.
struct Draft {
    line: u64,
    time: Option<Time>,
    carrier: Carrier,
    interface: Option<String>,
    direction: Option<Direction>,
    tei: Option<u8>,
    octets: Vec<u8>,
    faults: Vec<Finding>,
}

impl Draft {
    /// Starts at `line`, whose `prefix` may hold the time.
    fn new(carrier: Carrier, line: Line<'_>, prefix: &str) -> Self {
        Self {
            line: line.number,
            time: stamp::find(prefix),
            carrier,
            interface: None,
            direction: None,
            tei: None,
            octets: Vec::new(),
            faults: Vec::new(),
        }
    }

    fn on(self, interface: &str, direction: Option<Direction>) -> Self {
        let interface =
            (!interface.is_empty()).then(|| super::record::printable(interface.as_bytes()));
        Self { interface, direction, ..self }
    }

    fn position(&self) -> Position {
        Position::Line(self.line)
    }

    fn extend(&mut self, octets: &[u8]) {
        if self.octets.len() + octets.len() > MAX_MESSAGE {
            self.cut();
        } else {
            self.octets.extend(octets);
        }
    }

    /// Adds the octets of `hex`. Half an octet at its end means that the line was cut.
    fn extend_hex(&mut self, hex: &str) {
        let hex = hex.trim_end();
        let octets = hex_octets(hex).or_else(|_| {
            self.cut();
            hex_octets(hex.get(..hex.len().saturating_sub(1)).unwrap_or_default())
        });
        self.extend(&octets.unwrap_or_default());
    }

    fn cut(&mut self) {
        self.fault(Finding::new(crate::FindingCode::CutShort));
    }

    fn fault(&mut self, finding: Finding) {
        if self.faults.len() < 64 && !self.faults.contains(&finding) {
            self.faults.push(finding);
        }
    }

    fn origin(&self) -> Origin<'_> {
        Origin {
            time: self.time,
            interface: self.interface.as_deref(),
            direction: self.direction,
            tei: self.tei,
            ..Origin::new(self.position(), self.carrier)
        }
    }

    /// Delivers the octets as a bare message if they start as one, and else as a LAPD frame.
    fn deliver(&self, outlet: &mut Outlet<'_>) {
        match self.octets.as_slice() {
            [8 | 3 | 0x43, ..] | [] => self.deliver_bare(outlet),
            frame if Frame::parse(frame).is_some() || !self.faults.is_empty() => {
                outlet.lapd(self.origin(), frame, &self.faults);
            }
            _ => self.deliver_bare(outlet),
        }
    }

    fn deliver_bare(&self, outlet: &mut Outlet<'_>) {
        outlet.message(&self.origin(), &self.octets, guess_dialect(&self.octets), &self.faults);
    }
}

/// The hex at the end of a line that continues a bracket, and whether the bracket closes there.
fn continued_bracket(text: &str) -> Option<(&str, bool)> {
    let found = regex!(r"^[\s>|]*(?<hex>(?:[0-9A-Fa-f]{2}\s*)*[0-9A-Fa-f]?)\s*(?<end>\]?)\s*$")
        .captures(text)?;
    let (hex, closes) = (group(&found, "hex"), !group(&found, "end").is_empty());
    (closes || !hex.is_empty()).then_some((hex, closes))
}

pub(super) fn read(window: &mut Window<'_>, outlet: &mut Outlet<'_>) -> Result<(), Error> {
    // Layouts that hold a block open come first; plain hex would take their lines too.
    let layouts: &mut [&mut dyn Layout] = &mut [
        &mut freetdm::FreeTdm::default(),
        &mut yate::Yate::default(),
        &mut libpri::Libpri::default(),
        &mut cisco::Cisco::default(),
        &mut plain::Isdnlog,
        &mut plain::Dump::default(),
        &mut plain::HexLines::default(),
    ];
    let mut lines = Lines::new(window)?;
    let mut recognised = false;
    let result = loop {
        match lines.next(window) {
            Ok(Some(line)) if !outlet.is_stopped() => {
                recognised |= layouts.iter_mut().any(|layout| layout.line(line, outlet));
            }
            other => break other.map(drop),
        }
    };
    layouts.iter_mut().for_each(|layout| layout.finish(outlet));
    if lines.is_binary() && !outlet.has_messages() {
        return Err(Error::new(
            ErrorKind::UnknownFormat,
            format_args!("neither pcap, pcapng nor text; {}", file::EDITCAP),
        ));
    }
    lines.report_overlong(outlet);
    if result.is_ok() && !recognised {
        let text = "no Q.931 in this text. Layouts tried: Asterisk and libpri `pri debug`, Cisco \
                    `debug isdn q931`, FreeTDM, Yate, isdnlog, a dump with offsets, hex a line";
        return Err(Error::new(ErrorKind::UnknownLayout, text));
    }
    result
}
