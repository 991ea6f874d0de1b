//! The six elements that carry a number (Q.931 4.5.8, 4.5.10, 4.6.7).
//!
//! ```text
//! octet   8    7   6   5    4   3   2   1
//! 3      ext | type       | numbering plan
//! 3a     ext | pres. | 0    0   0 | scr.      not in Called party number
//! 3b      1  | 0   0   0  | reason            Redirecting and Original called only
//! 4...    0  | IA5 digits
//! ```

use core::fmt;

use super::codec::{Contents, Decode, HAS_SHORTCUTS, Parsed, Read, Report, Sink, octet, take};
use super::digits::ends_in_decimal;
use super::{ElementId, Number, Presentation, RawElement, RedirectionReason, Screening};
use crate::finding::FindingCode;

const LAST: u8 = 0x80;
/// The spare bits of octets 3, 3a and 3b.
const SPARE: [u8; 3] = [0x00, 0x1c, 0x70];

/// The contents of any number element, exactly as they came.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct NumberFields<'a> {
    digits: &'a [u8],
    /// Extension octets that the element does not define.
    surplus: &'a [u8],
    /// Octets 3, 3a and 3b with their extension bits; zero where absent.
    head: [u8; 3],
    head_len: u8,
}

/// Whether `next` still belongs to the octet group when `len` octets of it have been read, the
/// latest being `last`. The element defines `defined` octets.
///
/// Extension bits are wrong often enough that the octet's own looks have a say: a decimal digit
/// would set a spare bit in 3a or 3b, so it is never one of them.
fn group_goes_on(last: u8, next: u8, after: &[u8], len: usize, defined: usize) -> bool {
    let is_digit = |octet: u8| (octet & !LAST).is_ascii_digit();
    if last & LAST != 0 {
        let looks_right = SPARE.get(len).is_some_and(|spare| next & (LAST | spare) == LAST);
        // A called number has no 3a, so there 0xa3 is more likely '#' with a parity bit.
        looks_right && (len < defined || len == 1 && next != LAST | b'#')
    } else if len < defined {
        !next.is_ascii_digit()
    } else {
        let mut run = [next].into_iter().chain(after.iter().copied()).take_while(|&o| !is_digit(o));
        run.any(|octet| octet & LAST != 0)
    }
}

impl<'a> NumberFields<'a> {
    /// The regular coding. Octet 3b cannot stand without 3a, which is then all zeros.
    #[inline]
    const fn new(number: Number<'a>, octet_3a: Option<u8>, octet_3b: Option<u8>) -> Self {
        let octet_3 = number.octet_3();
        let (head, head_len) = match (octet_3a, octet_3b) {
            (None, None) => ([octet_3 | LAST, 0, 0], 1),
            (Some(a), None) => ([octet_3, a | LAST, 0], 2),
            (Some(a), Some(b)) => ([octet_3, a & !LAST, b | LAST], 3),
            (None, Some(b)) => ([octet_3, 0, b | LAST], 3),
        };
        Self { digits: number.digits().as_octets(), surplus: &[], head, head_len }
    }

    fn parse(contents: &'a [u8], defined: usize) -> Parsed<'a, Self> {
        let (mut input, mut last) = octet(contents)?;
        let mut len = 1;
        while let Ok((after, next)) = octet(input)
            && group_goes_on(last, next, after, len, defined)
        {
            (input, last, len) = (after, next, len.saturating_add(1));
        }
        let (digits, group) = take(len)(contents)?;
        let (surplus, group) = take(len.min(defined))(group)?;
        let (mut head, mut head_len) = ([0; 3], 0u8);
        for (slot, &octet) in head.iter_mut().zip(group) {
            (*slot, head_len) = (octet, head_len.saturating_add(1));
        }
        Ok((&[], Self { digits, surplus, head, head_len }))
    }

    /// The common case: octet 3 and perhaps 3a, assigned values, and only decimal digits.
    #[inline(always)]
    fn parse_faultless(contents: &'a [u8], up_to_end: &[u8], defined: usize) -> Option<Self> {
        let (input, octet_3) = octet(contents).ok()?;
        let (digits, head, head_len) = if octet_3 & LAST != 0 {
            (input, [octet_3, 0, 0], 1)
        } else {
            let (input, octet_3a) = octet(input).ok()?;
            // Allowed or restricted, with no spare bit set.
            (defined > 1 && octet_3a & 0xdc == LAST).then_some((
                input,
                [octet_3, octet_3a, 0],
                2,
            ))?
        };
        // Longer numbers are rare, and are left to the check of the element's length.
        (digits.len() <= 16 && is_assigned(octet_3) && ends_in_decimal(up_to_end, digits.len()))
            .then_some(Self { digits, surplus: &[], head, head_len })
    }

    fn inspect(&self, contents: &[u8], report: Report<'_>) {
        let group_len = self.group_len();
        for (index, &octet) in contents.iter().enumerate().take(group_len) {
            match (index.saturating_add(1) == group_len, octet & LAST != 0) {
                (true, false) => report(FindingCode::ExtensionBitClear, index),
                (false, true) => report(FindingCode::ExtensionBitSet, index),
                _ => {}
            }
        }
        for (index, (octet, spare)) in self.head.iter().zip(SPARE).enumerate() {
            if octet & spare != 0 {
                report(FindingCode::SpareBits, index);
            }
        }
        if !is_assigned(self.head[0]) {
            report(FindingCode::ReservedValue, 0);
        }
        match self.presentation() {
            Presentation::ALLOWED | Presentation::RESTRICTED => {}
            Presentation::NOT_AVAILABLE => {
                if !self.number().digits().is_empty() {
                    report(FindingCode::NotAvailableWithDigits, group_len);
                }
            }
            _ => report(FindingCode::ReservedValue, 1),
        }
        if !self.surplus.is_empty() {
            report(FindingCode::SurplusOctets, self.head_len.into());
        }
        self.number().digits().inspect_number(group_len, report);
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub(crate) fn write(&self, sink: &mut impl Sink) {
        let [octet_3, octet_3a, _] = self.head;
        match self.head_len {
            1 => sink.octet(octet_3),
            2 => sink.slice(&[octet_3, octet_3a]),
            _ => sink.slice(&self.head),
        }
        sink.slice(self.surplus);
        sink.digits(self.digits);
    }

    /// The regular coding of these values.
    #[cfg(feature = "serde")]
    pub(crate) fn from_values(
        number: Number<'a>,
        indicators: Option<(Presentation, Screening)>,
        reason: Option<RedirectionReason>,
    ) -> Self {
        let fields = Self::new(number, None, reason.map(RedirectionReason::value));
        indicators.map_or(fields, |(presentation, screening)| {
            fields.with_indicators(presentation, screening)
        })
    }

    /// How many octets come before the digits.
    pub(crate) fn group_len(&self) -> usize {
        usize::from(self.head_len).saturating_add(self.surplus.len())
    }

    #[inline]
    pub(crate) fn number(&self) -> Number<'a> {
        Number::from_wire(self.head[0], self.digits)
    }

    pub(crate) fn octet_3a(&self) -> Option<u8> {
        (self.head_len >= 2).then_some(self.head[1])
    }

    pub(crate) fn octet_3b(&self) -> Option<u8> {
        (self.head_len >= 3).then_some(self.head[2])
    }

    pub(crate) fn presentation(&self) -> Presentation {
        Presentation::from_bits(self.head[1] >> 5)
    }

    pub(crate) fn screening(&self) -> Screening {
        Screening::from_bits(self.head[1])
    }

    pub(crate) fn reason(&self) -> Option<RedirectionReason> {
        self.octet_3b().map(RedirectionReason::from_bits)
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn with_indicators(&self, presentation: Presentation, screening: Screening) -> Self {
        let octet_3a = presentation.value() << 5 | screening.value();
        Self::new(self.number(), Some(octet_3a), self.octet_3b())
    }
}

/// Whether neither the type of number nor the plan is reserved.
#[inline]
fn is_assigned(octet_3: u8) -> bool {
    const fn has_names(octet_3: u8) -> bool {
        let number = Number::from_wire(octet_3, &[]);
        number.type_of_number().name().is_some() && number.numbering_plan().name().is_some()
    }
    const ASSIGNED: [bool; 256] = {
        let mut table = [false; 256];
        let mut rest: &mut [bool] = &mut table;
        while let [before @ .., last] = rest {
            *last = has_names(before.len() as u8);
            rest = before;
        }
        table
    };
    if HAS_SHORTCUTS {
        ASSIGNED.get(usize::from(octet_3)) == Some(&true)
    } else {
        has_names(octet_3)
    }
}

impl fmt::Display for NumberFields<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.presentation() {
            Presentation::ALLOWED => self.number().fmt(f),
            Presentation::NOT_AVAILABLE => f.pad("(not available)"),
            _ => f.pad("(restricted)"),
        }
    }
}

impl fmt::Debug for NumberFields<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let number = self.number();
        write!(f, "{:?}/{:?} {self}", number.type_of_number(), number.numbering_plan())?;
        if self.octet_3a().is_some() {
            write!(f, " {:?} {:?}", self.presentation(), self.screening())?;
        }
        self.reason().map_or(Ok(()), |reason| write!(f, " {reason:?}"))
    }
}

macro_rules! number_element {
    ($(#[$doc:meta])* $type:ident, $id:ident, $defined:literal octets, max $max_len:literal) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub struct $type<'a>(pub(crate) NumberFields<'a>);

        impl<'a> $type<'a> {
            /// The element with octet 3 and the digits, and nothing else.
            #[inline]
            pub const fn new(number: Number<'a>) -> Self {
                Self(NumberFields::new(number, None, None))
            }
        }

        impl fmt::Display for $type<'_> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                fmt::Display::fmt(&self.0, f)
            }
        }

        impl<'a> Decode<'a> for $type<'a> {
            const ID: ElementId = ElementId::$id;
        }

        impl<'a> Read<'a> for $type<'a> {
            const MAX_LEN: usize = $max_len;

            fn read(raw: &RawElement<'a>) -> Option<Self> {
                NumberFields::parse(raw.contents(), $defined).ok().map(|(_, fields)| Self(fields))
            }

            #[inline(always)]
    fn read_faultless(contents: &'a [u8], up_to_end: &[u8]) -> Option<Self> {
                HAS_SHORTCUTS.then(|| NumberFields::parse_faultless(contents, up_to_end, $defined))?.map(Self)
            }

            fn inspect(&self, contents: &[u8], report: Report<'_>) {
                self.0.inspect(contents, report);
                // In the other elements, some networks leave the screening bits spare.
                if matches!(Self::ID, ElementId::CALLING_PARTY_NUMBER | ElementId::CONNECTED_NUMBER)
                    && self.0.presentation() == Presentation::NOT_AVAILABLE
                    && self.0.screening() != Screening::NETWORK_PROVIDED
                {
                    report(FindingCode::NotAvailableFromUser, 1);
                }
            }
        }

        impl Contents for $type<'_> {
            #[inline]
            fn element_id(&self) -> ElementId {
                ElementId::$id
            }

            #[inline]
            fn write_contents(&self, sink: &mut impl Sink) {
                self.0.write(sink);
            }
        }
    };
}

/// The methods of the elements that have octet 3a.
macro_rules! with_octet_3a {
    ($($type:ident)*) => {$(
        impl<'a> $type<'a> {
            /// The number, if it has digits and they may be shown.
            #[inline]
            pub fn presentable(&self) -> Option<Number<'a>> {
                let number = self.0.number();
                (self.presentation() == Presentation::ALLOWED && !number.digits().is_empty())
                    .then_some(number)
            }

            /// The number even if it is restricted: for routing and billing, not for display.
            #[inline]
            pub fn reveal(&self) -> Number<'a> {
                self.0.number()
            }

            /// Whether the number may be shown. It may if octet 3a is absent.
            #[inline]
            pub fn presentation(&self) -> Presentation {
                self.0.presentation()
            }

            /// Who vouches for the number. Nobody does if octet 3a is absent.
            #[inline]
            pub fn screening(&self) -> Screening {
                self.0.screening()
            }

            /// Whether octet 3a is present.
            pub fn has_indicators(&self) -> bool {
                self.0.octet_3a().is_some()
            }

            /// The same element for another number. A restriction stays.
            #[must_use]
            pub fn with_number<'n>(&self, number: Number<'n>) -> $type<'n> {
                $type(NumberFields::new(number, self.0.octet_3a(), self.0.octet_3b()))
            }

            /// The same element with this presentation indicator.
            #[inline]
            #[must_use]
            pub fn with_presentation(&self, presentation: Presentation) -> Self {
                Self(self.0.with_indicators(presentation, self.screening()))
            }

            /// The same element with this screening indicator.
            #[inline]
            #[must_use]
            pub fn with_screening(&self, screening: Screening) -> Self {
                Self(self.0.with_indicators(self.presentation(), screening))
            }
        }
    )*};
}

/// The methods of the elements that have octet 3b.
macro_rules! with_octet_3b {
    ($($type:ident)*) => {$(
        impl $type<'_> {
            /// Why the call was redirected, if octet 3b is present.
            pub fn reason(&self) -> Option<RedirectionReason> {
                self.0.reason()
            }

            /// The same element with this reason, and so with octet 3a too.
            #[must_use]
            pub fn with_reason(&self, reason: RedirectionReason) -> Self {
                Self(NumberFields::new(self.0.number(), self.0.octet_3a(), Some(reason.value())))
            }
        }
    )*};
}

number_element! {
    /// Whom the call is for (Q.931 4.5.8).
    ///
    /// ```
    /// use q931::element::{CalledPartyNumber, Number};
    /// use q931::{Decode, Encode};
    ///
    /// let called = CalledPartyNumber::new(Number::national("25550177")?);
    /// let mut buffer = [0; 24];
    /// let octets = called.encode(&mut buffer)?;
    /// assert_eq!(octets, b"\x70\x09\xa125550177");
    /// assert_eq!(CalledPartyNumber::parse(octets)?.number().digits(), "25550177");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    CalledPartyNumber, CALLED_PARTY_NUMBER, 1 octets, max 24
}
number_element! {
    /// Who is calling (Q.931 4.5.10). `Display` and `Debug` leave restricted digits out.
    CallingPartyNumber, CALLING_PARTY_NUMBER, 2 octets, max 24
}
number_element! {
    /// Who answered (Q.951 5). `Display` and `Debug` leave restricted digits out.
    ConnectedNumber, CONNECTED_NUMBER, 2 octets, max 24
}
number_element! {
    /// Where the call was diverted to (Q.952 4). Its screening bits are spare.
    RedirectionNumber, REDIRECTION_NUMBER, 2 octets, max 24
}
number_element! {
    /// Who diverted the call last (Q.931 4.6.7).
    RedirectingNumber, REDIRECTING_NUMBER, 3 octets, max 25
}
number_element! {
    /// Who was called before any diversion. Not ITU-T's: DMS-100 sends it, laid out as
    /// [`RedirectingNumber`] (Q.931 4.6.7).
    OriginalCalledNumber, ORIGINAL_CALLED_NUMBER, 3 octets, max 25
}
with_octet_3a!(CallingPartyNumber ConnectedNumber RedirectionNumber RedirectingNumber OriginalCalledNumber);
with_octet_3b!(RedirectingNumber OriginalCalledNumber);

impl<'a> CalledPartyNumber<'a> {
    /// The number.
    #[inline]
    pub fn number(&self) -> Number<'a> {
        self.0.number()
    }
}
