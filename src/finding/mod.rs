//! What is wrong or odd, and where.

mod catalogue;
mod error;
mod tolerance;

use core::fmt;

pub use catalogue::FindingCode;
pub use error::{BuildError, ParseError, Reaction};
pub use tolerance::Tolerance;

use crate::code::ElementId;

/// How much a [`Finding`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    /// Allowed, but worth knowing.
    Note,
    /// Against the rules, though the meaning is clear or the call goes on.
    Warning,
    /// Something is lost, or a receiver must refuse.
    Error,
}

impl Severity {
    /// `note`, `warning` or `error`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Note => "note",
            Self::Warning => "warning",
            Self::Error => "error",
        }
    }
}

impl fmt::Display for Severity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// One thing that is wrong or odd in a message or a number.
///
/// `Display` gives a sentence, with the remedy where there is one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Finding {
    code: FindingCode,
    element: Option<ElementId>,
    offset: Option<u32>,
    details: [Option<Detail>; 2],
}

/// A value for a finding's sentence.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Detail {
    Octet(u8),
    /// A count, or digits with their leading zeros.
    Decimal { value: u64, width: u8 },
}

impl From<usize> for Detail {
    fn from(count: usize) -> Self {
        Self::Decimal { value: count as u64, width: 0 }
    }
}

impl Finding {
    pub(crate) const fn new(code: FindingCode) -> Self {
        Self { code, element: None, offset: None, details: [None; 2] }
    }

    pub(crate) fn at(mut self, offset: usize) -> Self {
        self.offset = u32::try_from(offset).ok();
        self
    }

    pub(crate) const fn about(mut self, element: ElementId) -> Self {
        self.element = Some(element);
        self
    }

    /// Fills `{0}` of the sentence.
    pub(crate) fn first(mut self, detail: impl Into<Detail>) -> Self {
        self.details[0] = Some(detail.into());
        self
    }

    /// Fills `{1}` of the sentence.
    pub(crate) fn second(mut self, detail: impl Into<Detail>) -> Self {
        self.details[1] = Some(detail.into());
        self
    }

    /// What was found.
    pub const fn code(&self) -> FindingCode {
        self.code
    }

    /// How much it matters.
    pub const fn severity(&self) -> Severity {
        self.code.severity()
    }

    /// The clause that says so.
    pub const fn clause(&self) -> &'static str {
        self.code.clause()
    }

    /// The element concerned.
    pub const fn element(&self) -> Option<ElementId> {
        self.element
    }

    /// Where it is, in octets from the start of what was parsed.
    pub fn offset(&self) -> Option<usize> {
        self.offset.map(|offset| offset as usize)
    }

    /// Writes `text` with its details, or nothing if a detail is unknown.
    fn fill(&self, text: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [first, second] = self.details;
        if text.contains("{0}") && first.is_none() || text.contains("{1}") && second.is_none() {
            return Ok(());
        }
        text.split(['{', '}']).try_for_each(|part| match (part, first, second) {
            ("0", Some(detail), _) | ("1", _, Some(detail)) => match detail {
                Detail::Octet(octet) => write!(f, "{octet:#04x}"),
                Detail::Decimal { value, width } => write!(f, "{value:0w$}", w = width.into()),
            },
            _ => f.write_str(part),
        })
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(element) = self.element {
            write!(f, "{element}: ")?;
        }
        self.code.sentence().split(['[', ']']).try_for_each(|part| self.fill(part, f))
    }
}

impl core::error::Error for Finding {}
