//! The traits that every element implements, and the machinery behind them.

use nom::IResult;

use super::raw::{Dialect, RawElement};
use crate::code::ElementId;
use crate::finding::{BuildError, Detail, Finding, FindingCode, ParseError, Tolerance};

/// Whether the usual cases get code of their own. On bare metal, flash counts for more than the
/// nanoseconds, and the general code gives the same results.
pub(crate) const HAS_SHORTCUTS: bool = !cfg!(target_os = "none");

/// What a nom parser of contents returns. Why it failed is told by the caller.
pub(crate) type Parsed<'a, T> = IResult<&'a [u8], T, ()>;

// nom's own `u8`, `be_u16` and `take` cost a call each without link-time optimisation, and keep a
// panic that the optimiser cannot remove. These three stand in for them.

#[inline]
pub(crate) fn octet(input: &[u8]) -> Parsed<'_, u8> {
    input.split_first().map(|(&octet, rest)| (rest, octet)).ok_or(nom::Err::Error(()))
}

#[inline]
pub(crate) fn be_u16(input: &[u8]) -> Parsed<'_, u16> {
    input
        .split_first_chunk()
        .map(|(&octets, rest)| (rest, u16::from_be_bytes(octets)))
        .ok_or(nom::Err::Error(()))
}

#[inline]
pub(crate) fn take<'a>(len: usize) -> impl Fn(&'a [u8]) -> Parsed<'a, &'a [u8]> {
    move |input| {
        input.split_at_checked(len).map(|(taken, rest)| (rest, taken)).ok_or(nom::Err::Error(()))
    }
}

/// Takes a fault with its offset in the contents.
pub(crate) type Report<'r> = &'r mut dyn FnMut(FindingCode, usize);

/// Traits that public ones rest on but that no other crate can name.
pub(crate) mod sealed {
    use super::*;

    /// Where octets go. Room is checked before writing starts, so writing cannot fail.
    pub trait Sink {
        fn slice(&mut self, octets: &[u8]);

        #[inline]
        fn octet(&mut self, octet: u8) {
            self.slice(&[octet]);
        }

        /// As `slice`, for octets whose length varies from call to call.
        #[cfg_attr(not(target_os = "none"), inline(always))]
        fn digits(&mut self, octets: &[u8]) {
            self.slice(octets);
        }
    }

    pub trait Write {
        #[doc(hidden)]
        fn write_to(&self, sink: &mut impl Sink);

        /// Refuses what the wire cannot carry.
        #[doc(hidden)]
        fn fits(&self) -> Result<(), BuildError>;
    }

    /// An element apart from its framing.
    pub trait Contents {
        #[doc(hidden)]
        fn element_id(&self) -> ElementId;

        #[doc(hidden)]
        fn write_contents(&self, sink: &mut impl Sink);

        #[doc(hidden)]
        #[inline]
        fn first_octet(&self) -> u8 {
            self.element_id().identifier()
        }

        /// The framing that the element has outside a message.
        #[doc(hidden)]
        #[inline]
        fn dialect(&self) -> Dialect {
            Dialect::Isdn
        }

        #[doc(hidden)]
        #[cfg_attr(not(target_os = "none"), inline(always))]
        fn contents_len(&self) -> usize {
            let mut count = Count(0);
            self.write_contents(&mut count);
            count.0
        }
    }

    pub trait Read<'a>: Sized {
        /// The longest that the element may be, its first two octets included.
        #[doc(hidden)]
        const MAX_LEN: usize;

        /// The best reading, whatever the faults.
        #[doc(hidden)]
        fn read(raw: &RawElement<'a>) -> Option<Self>;

        #[doc(hidden)]
        fn inspect(&self, contents: &[u8], report: Report<'_>);

        /// A quick reading of contents that are certain to have no fault. `_up_to_end` ends with
        /// them, and lets a check read wider than they are.
        #[doc(hidden)]
        #[inline]
        fn read_faultless(_contents: &'a [u8], _up_to_end: &[u8]) -> Option<Self> {
            None
        }
    }
}
pub(crate) use sealed::{Contents, Read, Sink, Write};

struct Count(usize);

impl Sink for Count {
    #[inline]
    fn slice(&mut self, octets: &[u8]) {
        self.0 = self.0.wrapping_add(octets.len());
    }
}

impl Sink for &mut [u8] {
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn slice(&mut self, octets: &[u8]) {
        if let Some((head, rest)) = core::mem::take(self).split_at_mut_checked(octets.len()) {
            if HAS_SHORTCUTS {
                head.copy_from_slice(octets);
            } else {
                // Optimised for size, `copy_from_slice` stays a call that could panic.
                head.iter_mut().zip(octets).for_each(|(to, from)| *to = *from);
            }
            *self = rest;
        }
    }

    /// Four overlapping words cover any usual length, where `memcpy` would guess at a branch.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn digits(&mut self, octets: &[u8]) {
        let (Some(last @ ..=12), true) = (octets.len().checked_sub(4), HAS_SHORTCUTS) else {
            return self.slice(octets);
        };
        if let Some((head, rest)) = core::mem::take(self).split_at_mut_checked(octets.len()) {
            for at in [0, last.min(4), last.min(8), last] {
                let to = head.get_mut(at..).and_then(<[u8]>::first_chunk_mut::<4>);
                if let Some((to, from)) = to.zip(octets.get(at..).and_then(<[u8]>::first_chunk)) {
                    *to = *from;
                }
            }
            *self = rest;
        }
    }
}

#[cfg(feature = "alloc")]
impl Sink for alloc::vec::Vec<u8> {
    fn slice(&mut self, octets: &[u8]) {
        self.extend_from_slice(octets);
    }
}

/// The octets that are still to be written, for as long as all before them were.
struct Expected<'a>(Option<&'a [u8]>);

impl Sink for Expected<'_> {
    #[inline]
    fn slice(&mut self, octets: &[u8]) {
        for octet in octets {
            self.0 = self
                .0
                .and_then(|rest| rest.split_first())
                .and_then(|(first, rest)| (first == octet).then_some(rest));
        }
    }
}

/// Hands what is written to a closure.
pub(crate) struct SinkFn<F>(pub(crate) F);

impl<F: FnMut(&[u8])> Sink for SinkFn<F> {
    fn slice(&mut self, octets: &[u8]) {
        self.0(octets);
    }
}

/// An element, a header or a message that can be written as octets.
///
/// Sealed: every type in [`element`](crate::element) that is a whole element has it.
pub trait Encode: Write {
    /// The exact number of octets that encoding writes.
    #[inline]
    fn encoded_len(&self) -> usize {
        let mut count = Count(0);
        self.write_to(&mut count);
        count.0
    }

    /// Writes to the start of `buffer` and returns the part written.
    ///
    /// # Errors
    /// If the buffer is too small, or contents are too long for their length octet. Nothing is
    /// written then.
    #[inline]
    fn encode<'b>(&self, buffer: &'b mut [u8]) -> Result<&'b [u8], BuildError> {
        self.fits()?;
        let needed = self.encoded_len();
        let buffer = buffer.get_mut(..needed).ok_or(BuildError::BufferTooSmall { needed })?;
        self.write_to(&mut &mut *buffer);
        Ok(buffer)
    }

    /// Appends to a `bytes::BufMut`.
    ///
    /// # Errors
    /// As for [`encode`](Self::encode).
    #[cfg(feature = "bytes")]
    fn encode_to_buf(&self, buffer: &mut impl bytes::BufMut) -> Result<(), BuildError> {
        self.fits()?;
        let needed = self.encoded_len();
        if buffer.remaining_mut() < needed {
            return Err(BuildError::BufferTooSmall { needed });
        }
        self.write_to(&mut SinkFn(|octets: &[u8]| buffer.put_slice(octets)));
        Ok(())
    }

    /// Encodes into a new vector.
    ///
    /// # Errors
    /// If contents are too long for their length octet.
    #[cfg(feature = "alloc")]
    fn encode_to_vec(&self) -> Result<alloc::vec::Vec<u8>, BuildError> {
        self.fits()?;
        let mut octets = alloc::vec::Vec::with_capacity(self.encoded_len());
        self.write_to(&mut octets);
        Ok(octets)
    }
}

impl<T: Write> Encode for T {}

/// Any element, typed or raw: what a [`Builder`](crate::Builder) takes. Sealed.
pub trait InformationElement: Encode + Contents {}

impl<T: Contents> InformationElement for T {}

impl<T: Contents> Write for T {
    #[inline]
    fn write_to(&self, sink: &mut impl Sink) {
        self.dialect().write(self, sink);
    }

    #[inline]
    fn fits(&self) -> Result<(), BuildError> {
        self.dialect().framed_len(self).map(drop)
    }
}

/// An element type that can be parsed. Sealed.
pub trait Decode<'a>: Read<'a> {
    /// The element's identifier.
    const ID: ElementId;

    /// Parses one whole element strictly: identifier, length and contents.
    ///
    /// # Errors
    /// At the first fault, or if `octets` is not exactly one element of this type.
    fn parse(octets: &'a [u8]) -> Result<Self, ParseError> {
        Self::parse_with(octets, Tolerance::empty())
    }

    /// Like [`parse`](Self::parse), but gives the best reading in spite of the tolerated faults.
    ///
    /// # Errors
    /// At the first fault that is not tolerated, or if there is no reading.
    fn parse_with(octets: &'a [u8], tolerance: Tolerance) -> Result<Self, ParseError> {
        RawElement::parse(octets)?.decode_as(tolerance)
    }
}

/// Reads `raw` as a `T` and reports its faults, with offsets from where parsing began.
pub(crate) fn examine<'a, T: Read<'a>>(raw: &RawElement<'a>, report: &mut dyn FnMut(Finding)) {
    let (contents, about) = (raw.contents(), |code| Finding::new(code).about(raw.id()));
    let Some(value) = T::read(raw) else {
        return report(about(FindingCode::InvalidContents).at(raw.offset()));
    };
    if raw.is_longer_than(T::MAX_LEN) {
        report(
            about(FindingCode::ElementTooLong)
                .at(raw.offset())
                .first(contents.len().saturating_add(2))
                .second(T::MAX_LEN),
        );
    }
    value.inspect(contents, &mut |code, index| {
        let finding = about(code).at(raw.offset_of(index));
        report(contents.get(index).map_or(finding, |&octet| finding.first(Detail::Octet(octet))));
    });
}

/// The contents that a value was parsed from. They take no part in comparisons.
#[derive(Clone, Copy, Default)]
pub(crate) struct Source<'a>(pub(crate) Option<&'a [u8]>);

impl PartialEq for Source<'_> {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Source<'_> {}

impl core::fmt::Debug for Source<'_> {
    fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        f.write_str("..")
    }
}

/// An element with public fields. It is written from its [`Source`] for as long as the fields
/// still say the same, so that irregular codings survive and edits are never overridden.
pub(crate) trait Fields<'a>: Sized + PartialEq {
    fn parse_fields(contents: &'a [u8]) -> Parsed<'a, Self>;
    fn write_fields(&self, sink: &mut impl Sink);
    fn inspect_fields(&self, _report: Report<'_>) {}

    /// Whether the fields alone restore `contents`.
    #[inline]
    fn is_coded_as(&self, contents: &[u8]) -> bool {
        let mut rest = Expected(Some(contents));
        self.write_fields(&mut rest);
        rest.0.is_some_and(<[u8]>::is_empty)
    }

    /// Reports the first octet in which `contents` differ from the regular coding.
    #[cold]
    fn inspect_coding(&self, contents: &[u8], report: Report<'_>) {
        let mut found = contents.iter().enumerate();
        let mut fault = None;
        self.write_fields(&mut SinkFn(|octets: &[u8]| {
            for (regular, (index, octet)) in octets.iter().zip(&mut found) {
                fault = fault.or(match (regular ^ octet, octet) {
                    (0, _) => None,
                    (0x80.., ..0x80) => Some((FindingCode::ExtensionBitClear, index)),
                    _ => Some((FindingCode::SpareBits, index)),
                });
            }
        }));
        let surplus = found.next().map(|(index, _)| (FindingCode::SurplusOctets, index));
        for (code, index) in fault.into_iter().chain(surplus) {
            report(code, index);
        }
    }
}

/// Makes an element of a type that implements [`Fields`] and has a `source`.
macro_rules! element_with_fields {
    ($type:ident, $id:ident, $max_len:expr) => {
        const _: () = {
            use $crate::element::codec::{Contents, Decode, Fields, Read, Report, Sink, Source};
            use $crate::element::{ElementId, RawElement};

            impl<'a> Decode<'a> for $type<'a> {
                const ID: ElementId = ElementId::$id;
            }

            impl<'a> Read<'a> for $type<'a> {
                const MAX_LEN: usize = $max_len;

                fn read(raw: &RawElement<'a>) -> Option<Self> {
                    let (_, value) = Self::parse_fields(raw.contents()).ok()?;
                    Some(Self { source: Source(Some(raw.contents())), ..value })
                }

                fn inspect(&self, contents: &[u8], report: Report<'_>) {
                    if !self.is_coded_as(contents) {
                        self.inspect_coding(contents, report);
                    }
                    self.inspect_fields(report);
                }
            }

            impl Contents for $type<'_> {
                #[inline]
                fn element_id(&self) -> ElementId {
                    ElementId::$id
                }

                #[cfg_attr(not(target_os = "none"), inline(always))]
                fn write_contents(&self, sink: &mut impl Sink) {
                    let is_current =
                        |source| Self::parse_fields(source).is_ok_and(|p| p.1 == *self);
                    match self.source.0 {
                        Some(source) if is_current(source) => sink.slice(source),
                        _ => self.write_fields(sink),
                    }
                }
            }
        };
    };
}
pub(crate) use element_with_fields;
