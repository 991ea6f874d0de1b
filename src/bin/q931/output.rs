//! Standard output and standard error: buffering, colour, JSON and CSV.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};

use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};
use q931::{Finding, Severity};
use serde::Serialize;

/// How much is gathered before it is written.
const BATCH: usize = 64 << 10;

pub const BOLD: Style = Style::new().bold();
pub const DIM: Style = Style::new().dimmed();

/// Buffered standard output. Callers add whole lines and then call [`Output::end_line`].
pub struct Output {
    pub buffer: Vec<u8>,
    has_colour: bool,
}

impl Output {
    pub fn new() -> Self {
        let stdout = io::stdout();
        let has_colour = stdout.is_terminal() && AutoStream::choice(&stdout) != ColorChoice::Never;
        Self { buffer: Vec::with_capacity(2 * BATCH), has_colour }
    }

    /// `text` in `style`, where there is colour.
    pub fn paint<T: Display>(&self, style: Style, text: T) -> Painted<T> {
        Painted(if self.has_colour { style } else { Style::new() }, text)
    }

    #[inline]
    pub fn end_line(&mut self) -> io::Result<()> {
        self.buffer.push(b'\n');
        if self.buffer.len() >= BATCH { self.flush() } else { Ok(()) }
    }

    pub fn line(&mut self, text: impl Display) -> io::Result<()> {
        write!(self.buffer, "{text}")?;
        self.end_line()
    }

    pub fn json(&mut self, value: &impl Serialize) -> io::Result<()> {
        serde_json::to_writer(&mut self.buffer, value)?;
        self.end_line()
    }

    pub fn hex(&mut self, octets: &[u8]) -> io::Result<()> {
        let digit = |half: u8| b"0123456789abcdef"[usize::from(half)];
        self.buffer
            .extend(octets.iter().flat_map(|octet| [digit(octet >> 4), digit(octet & 0x0f)]));
        self.end_line()
    }

    /// A finding as a sentence, after `lead`.
    pub fn finding(&mut self, lead: impl Display, finding: &Finding) -> io::Result<()> {
        let severity = self.paint(style_of(finding.severity()), finding.severity());
        let offset =
            finding.offset().map(|offset| format!(", offset {offset}")).unwrap_or_default();
        let source = self.paint(DIM, format!("[{}{offset}; {}]", finding.code(), finding.clause()));
        self.line(format_args!("{lead}{severity}: {finding} {source}"))
    }

    /// A CSV cell that is known to need no quoting, and its comma.
    #[inline(always)]
    pub fn plain_cell(&mut self, text: impl AsRef<[u8]>) {
        self.buffer.extend_from_slice(text.as_ref());
        self.buffer.push(b',');
    }

    #[inline(always)]
    pub fn empty_cells<const N: usize>(&mut self) {
        self.buffer.extend_from_slice(&[b','; N]);
    }

    #[inline(always)]
    pub fn integer_cell(&mut self, value: Option<impl Into<u64>>) {
        if let Some(value) = value {
            push_integer(&mut self.buffer, value.into());
        }
        self.buffer.push(b',');
    }

    /// A CSV cell of any text, and its comma.
    #[inline(always)]
    pub fn cell(&mut self, text: Option<impl Display>) {
        if let Some(text) = text {
            self.guarded(&text);
        }
        self.buffer.push(b',');
    }

    /// Quotes the text if need be, and keeps a spreadsheet from running it.
    fn guarded(&mut self, text: &dyn Display) {
        let start = self.buffer.len();
        // Writing to a vector cannot fail.
        let _ = write!(self.buffer, "{text}");
        let text = &self.buffer[start..];
        let is_formula = matches!(text.trim_ascii_start().first(), Some(b'=' | b'+' | b'-' | b'@'));
        let needs_quotes = text
            .iter()
            .fold(false, |found, octet| found | matches!(octet, b',' | b';' | b'"' | ..b' '));
        if is_formula || needs_quotes {
            let text = printable(String::from_utf8_lossy(&self.buffer.split_off(start)));
            // Where the separator is a semicolon, a spreadsheet would start a new cell after one.
            let guard = |part: &str| {
                if part.trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@']) {
                    format!("'{part}")
                } else {
                    part.into()
                }
            };
            let text = text.split(';').map(guard).collect::<Vec<_>>().join(";");
            let text =
                if needs_quotes { format!("\"{}\"", text.replace('"', "\"\"")) } else { text };
            self.buffer.extend_from_slice(text.as_bytes());
        }
    }

    /// Ends a CSV row, whose last cell has left a comma.
    #[inline]
    pub fn end_row(&mut self) -> io::Result<()> {
        self.buffer.pop();
        self.end_line()
    }
}

impl Write for Output {
    fn write(&mut self, octets: &[u8]) -> io::Result<usize> {
        if self.buffer.len() >= BATCH {
            self.flush()?;
        }
        self.buffer.write(octets)
    }

    fn flush(&mut self) -> io::Result<()> {
        let choice = if self.has_colour { ColorChoice::Always } else { ColorChoice::AlwaysAnsi };
        let mut stdout = AutoStream::new(io::stdout().lock(), choice);
        let result = stdout.write_all(&self.buffer).and_then(|()| stdout.flush());
        self.buffer.clear();
        result
    }
}

/// The digits are gathered in a register: copying ones that were just stored one by one would stall.
#[inline(always)]
pub fn push_integer(buffer: &mut Vec<u8>, value: u64) {
    let Ok(mut rest @ ..100_000_000) = u32::try_from(value) else {
        return buffer.extend_from_slice(value.to_string().as_bytes());
    };
    let (mut word, mut end) = (0u64, buffer.len());
    loop {
        (word, rest, end) = (word << 8 | u64::from(b'0' + (rest % 10) as u8), rest / 10, end + 1);
        if rest == 0 {
            buffer.extend_from_slice(&word.to_le_bytes());
            return buffer.truncate(end);
        }
    }
}

pub struct Painted<T>(Style, T);

impl<T: Display> Display for Painted<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}", self.0.render())?;
        self.1.fmt(f)?;
        write!(f, "{}", self.0.render_reset())
    }
}

pub fn style_of(severity: Severity) -> Style {
    match severity {
        Severity::Error => AnsiColor::Red.on_default().bold(),
        Severity::Warning => AnsiColor::Yellow.on_default(),
        Severity::Note => AnsiColor::Cyan.on_default(),
    }
}

/// `text` with its control characters escaped.
pub fn printable(text: impl Display) -> String {
    text.to_string()
        .chars()
        .map(|c| if c.is_control() { c.escape_default().to_string() } else { c.into() })
        .collect()
}

/// Writes a line to standard error, which may be closed.
pub fn diagnose(text: impl Display) {
    let _ = writeln!(io::stderr(), "q931: {}", printable(text));
}
