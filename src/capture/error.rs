//! Why an input could not be read to its end.

use core::fmt;
use std::io;
use std::string::{String, ToString};

/// What kind of [`Error`] it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// Reading or decompressing failed.
    Io,
    /// The input is empty, or ends within a record.
    Cut,
    /// The structure of the file is broken.
    Damaged,
    /// The input is not in a format that can be read.
    UnknownFormat,
    /// Packets have a link type that cannot be read.
    UnknownLinkType,
    /// The input is text, but no line of it is in a known layout.
    UnknownLayout,
}

/// Why an input could not be read to its end. `Display` says where, and the remedy if there is one.
#[derive(Debug)]
pub struct Error {
    kind: ErrorKind,
    offset: Option<u64>,
    text: String,
}

impl Error {
    pub(super) fn new(kind: ErrorKind, text: impl fmt::Display) -> Self {
        Self { kind, offset: None, text: text.to_string() }
    }

    pub(super) fn at(self, offset: u64) -> Self {
        Self { offset: Some(offset), ..self }
    }

    pub(super) fn io(error: &io::Error, offset: u64) -> Self {
        match error.kind() {
            io::ErrorKind::UnexpectedEof => {
                Self::new(ErrorKind::Cut, format_args!("cut short: {error}"))
            }
            _ => Self::new(ErrorKind::Io, error),
        }
        .at(offset)
    }

    /// What kind of error it is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Where reading stopped, in octets. For gzip, after decompression.
    pub fn offset(&self) -> Option<u64> {
        self.offset
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(offset) = self.offset {
            write!(f, "offset {offset}: ")?;
        }
        f.write_str(&self.text)
    }
}

impl core::error::Error for Error {}
