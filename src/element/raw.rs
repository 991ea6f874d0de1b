//! The framing of one element (Q.931 4.5.1).
//!
//! ```text
//! 1 xxx xxxx                          a single-octet element
//! 0 identifier | length | contents    any other
//! ```

use super::codec::{Contents, Decode, Parsed, Report, Sink, be_u16, octet, take};
use crate::code::{Codeset, ElementId};
use crate::finding::{BuildError, FindingCode, ParseError, Tolerance};

/// How User-user is framed. Nothing in a message tells; its carrier does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// DSS1, QSIG and their relatives: every length is one octet.
    #[default]
    Isdn,
    /// H.225.0: the length of User-user is two octets.
    H225,
}

impl Dialect {
    /// The dialect that the element needs, given that of its message.
    #[inline]
    fn of(self, id: ElementId) -> Self {
        if id == ElementId::USER_USER { self } else { Self::Isdn }
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(crate) fn framed_len(self, element: &impl Contents) -> Result<usize, BuildError> {
        self.len_with_framing(element.element_id(), element.contents_len())
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(crate) fn len_with_framing(
        self,
        id: ElementId,
        contents_len: usize,
    ) -> Result<usize, BuildError> {
        let (framing, limit) = match self.of(id) {
            _ if id.is_single_octet() => (1, 0),
            Self::Isdn => (2, u8::MAX.into()),
            Self::H225 => (3, u16::MAX.into()),
        };
        match contents_len {
            len if len > limit => Err(BuildError::TooLong { limit }),
            len => Ok(len.wrapping_add(framing)),
        }
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(crate) fn write(self, element: &impl Contents, sink: &mut impl Sink) {
        self.write_framing(
            element.element_id(),
            element.first_octet(),
            element.contents_len(),
            sink,
        );
        if !element.element_id().is_single_octet() {
            element.write_contents(sink);
        }
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(crate) fn write_framing(
        self,
        id: ElementId,
        first: u8,
        contents_len: usize,
        sink: &mut impl Sink,
    ) {
        let [.., high, low] = contents_len.to_be_bytes();
        match self.of(id) {
            _ if id.is_single_octet() => sink.octet(first),
            Self::Isdn => sink.slice(&[first, low]),
            Self::H225 => sink.slice(&[first, high, low]),
        }
    }
}

/// An element that is framed but not interpreted (Q.931 4.5.1).
///
/// It holds the octets as they are, so it does not guard restricted digits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RawElement<'a> {
    contents: &'a [u8],
    offset: usize,
    first_octet: u8,
    codeset: Codeset,
    dialect: Dialect,
}

/// Frames the element at the start of `input`, which is `offset` octets into its message.
#[inline]
pub(crate) fn frame(
    input: &[u8],
    codeset: Codeset,
    dialect: Dialect,
    offset: usize,
) -> Parsed<'_, RawElement<'_>> {
    let (input, first_octet) = octet(input)?;
    let raw = RawElement { contents: &[], offset, first_octet, codeset, dialect: Dialect::Isdn };
    if first_octet >= 0x80 {
        return Ok((input, raw));
    }
    let dialect = dialect.of(raw.id());
    let (input, len) = match dialect {
        Dialect::Isdn => octet(input).map(|(input, len)| (input, u16::from(len)))?,
        Dialect::H225 => be_u16(input)?,
    };
    let (input, contents) = take(len.into())(input)?;
    Ok((input, RawElement { contents, dialect, ..raw }))
}

impl<'a> RawElement<'a> {
    /// An element that starts with `first_octet` in `codeset`.
    ///
    /// # Errors
    /// If a single-octet element is given contents, or the contents are too long. Only User-user
    /// may exceed 255 octets, and then it fits only a message in [`Dialect::H225`].
    pub fn new(codeset: Codeset, first_octet: u8, contents: &'a [u8]) -> Result<Self, BuildError> {
        let raw = Self { contents, offset: 0, first_octet, codeset, dialect: Dialect::Isdn };
        Dialect::H225.framed_len(&raw).map(|_| raw)
    }

    /// Frames `octets` as exactly one element of codeset 0.
    ///
    /// # Errors
    /// If the element is cut short, or more octets follow it.
    pub fn parse(octets: &'a [u8]) -> Result<Self, ParseError> {
        let id = octets.first().map(|&first| ElementId::new(Codeset::Q931, first));
        match frame(octets, Codeset::Q931, Dialect::Isdn, 0) {
            Ok(([], raw)) => Ok(raw),
            Ok((_, raw)) => Err(ParseError::new(FindingCode::UnexpectedElement, id, raw.end())),
            Err(_) => Err(ParseError::new(FindingCode::TruncatedElement, id, 0)),
        }
    }

    /// Which element this is.
    #[inline]
    pub const fn id(&self) -> ElementId {
        ElementId::new(self.codeset, self.first_octet)
    }

    /// Octet 1, with the value that a single-octet element carries in it.
    pub const fn first_octet(&self) -> u8 {
        self.first_octet
    }

    /// The octets after the length.
    pub const fn contents(&self) -> &'a [u8] {
        self.contents
    }

    /// Where the element starts in its message.
    pub const fn offset(&self) -> usize {
        self.offset
    }

    /// Where octet `index` of the contents is in the message.
    pub(crate) const fn offset_of(&self, index: usize) -> usize {
        let framing = match self.dialect {
            _ if self.first_octet >= 0x80 => 1,
            Dialect::Isdn => 2,
            Dialect::H225 => 3,
        };
        self.offset.saturating_add(framing).saturating_add(index)
    }

    pub(crate) const fn end(&self) -> usize {
        self.offset_of(self.contents.len())
    }

    /// Whether the length is 0, which makes an optional element count as absent (Q.931 4.5.1).
    pub const fn is_empty(&self) -> bool {
        self.contents.is_empty() && self.first_octet < 0x80
    }

    /// Interprets the contents as a `T`.
    ///
    /// # Errors
    /// At the first fault outside `tolerance`, if there is no reading, or if this is no `T`.
    #[inline]
    pub fn decode_as<T: Decode<'a>>(&self, tolerance: Tolerance) -> Result<T, ParseError> {
        if self.id() != T::ID {
            return Err(self.error(FindingCode::UnexpectedElement));
        }
        T::read_faultless(self.contents, self.contents)
            .map_or_else(|| self.decode_with_care(tolerance), Ok)
    }

    #[inline(never)]
    fn decode_with_care<T: Decode<'a>>(&self, tolerance: Tolerance) -> Result<T, ParseError> {
        let value = T::read(self).ok_or_else(|| self.error(FindingCode::InvalidContents))?;
        self.first_fault(tolerance, T::MAX_LEN, &|report| value.inspect(self.contents, report))
            .map_or(Ok(value), Err)
    }

    /// The first fault outside `tolerance`. It is not generic, so all elements share its code.
    #[inline(never)]
    fn first_fault(
        &self,
        tolerance: Tolerance,
        max_len: usize,
        inspect: &dyn Fn(Report<'_>),
    ) -> Option<ParseError> {
        let is_refused = |code: FindingCode| !tolerance.contains(code.tolerance());
        let mut first = (self.is_longer_than(max_len) && is_refused(FindingCode::ElementTooLong))
            .then_some((FindingCode::ElementTooLong, self.offset));
        if !tolerance.is_all() {
            inspect(&mut |code, index| {
                if first.is_none() && is_refused(code) {
                    first = Some((code, self.offset_of(index)));
                }
            });
        }
        first.map(|(code, offset)| ParseError::new(code, Some(self.id()), offset))
    }

    /// Whether it has more octets than `max_len`, counting an identifier and one for the length.
    pub(crate) const fn is_longer_than(&self, max_len: usize) -> bool {
        self.contents.len().saturating_add(2) > max_len
    }

    fn error(&self, code: FindingCode) -> ParseError {
        ParseError::new(code, Some(self.id()), self.offset)
    }
}

impl Contents for RawElement<'_> {
    fn element_id(&self) -> ElementId {
        self.id()
    }

    fn first_octet(&self) -> u8 {
        self.first_octet
    }

    fn dialect(&self) -> Dialect {
        self.dialect
    }

    fn write_contents(&self, sink: &mut impl Sink) {
        sink.slice(self.contents);
    }
}
