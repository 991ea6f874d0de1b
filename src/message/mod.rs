//! Whole messages: the header, the walk over the elements, the checks of Q.931 5.8, the builder.

mod builder;
mod check;
mod elements;
pub(crate) mod header;
mod landmarks;
#[cfg(feature = "bytes")]
mod owned;

use core::fmt;

pub use builder::Builder;
pub(crate) use check::mandatory_elements;
pub use elements::Elements;
pub use header::{CallReference, Header, Side};
#[cfg(feature = "bytes")]
pub use owned::OwnedMessage;

use crate::code::MessageType;
use crate::element::codec::{HAS_SHORTCUTS, Sink, Write};
use crate::element::{
    CalledPartyNumber, CallingPartyNumber, Decode, Dialect, RawElement, Screening,
};
use crate::finding::{BuildError, FindingCode, ParseError, Reaction, Tolerance};
use landmarks::{Landmark, Landmarks};

/// How to parse: which faults to let pass, and how the carrier frames User-user.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Options {
    tolerance: Tolerance,
    dialect: Dialect,
}

impl Options {
    /// Refuse every fault, as a stack does.
    pub const STRICT: Self = Self { tolerance: Tolerance::empty(), dialect: Dialect::Isdn };

    /// Give the best reading of anything that has a header, as an analyser does.
    pub const LENIENT: Self = Self::STRICT.tolerate(Tolerance::all());

    /// Lets these faults pass too.
    #[must_use]
    pub const fn tolerate(self, tolerance: Tolerance) -> Self {
        Self { tolerance: self.tolerance.union(tolerance), ..self }
    }

    /// Parses in this dialect.
    #[must_use]
    pub const fn with_dialect(self, dialect: Dialect) -> Self {
        Self { dialect, ..self }
    }
}

/// A message, borrowed from its octets (Q.931 4.1).
///
/// Elements are interpreted when asked for, with the tolerance that the message was parsed with.
/// `Debug` names the elements but leaves their contents out.
#[derive(Clone, Copy)]
pub struct Message<'a> {
    octets: &'a [u8],
    header: Header,
    options: Options,
    landmarks: Landmarks<'a>,
}

impl PartialEq for Message<'_> {
    fn eq(&self, other: &Self) -> bool {
        (self.octets, self.options) == (other.octets, other.options)
    }
}

impl Eq for Message<'_> {}

impl<'a> Message<'a> {
    /// Parses strictly: the header, the framing, and the contents of every element.
    ///
    /// # Errors
    /// With the gravest fault. The error tells which cause to send back.
    pub fn parse(octets: &'a [u8]) -> Result<Self, ParseError> {
        Self::parse_with(octets, Options::STRICT)
    }

    /// Like [`parse`](Self::parse), but lets the tolerated faults pass.
    ///
    /// # Errors
    /// With the gravest fault that is not tolerated. With [`Options::LENIENT`], only if the
    /// octets do not start with a header.
    #[inline]
    pub fn parse_with(octets: &'a [u8], options: Options) -> Result<Self, ParseError> {
        // A cut element must not hide a graver fault, so `validate` reports it.
        let framed = Self::frame(octets, options.tolerate(Tolerance::TRUNCATION))?;
        let message = Self { options, ..framed };
        if !options.tolerance.is_all() {
            message.validate()?;
        }
        Ok(message)
    }

    /// Parses as a stack must (Q.931 5.8): the message, and its gravest fault if it has one.
    ///
    /// ```
    /// use q931::{Message, Options, Reaction};
    ///
    /// // A DISCONNECT whose Progress indicator is cut short.
    /// let (message, fault) = Message::receive(b"\x08\x01\x81\x45\x08\x02\x82\x91\x1e\x02\x82", Options::STRICT)?;
    /// assert_eq!(fault.unwrap().reaction(), Reaction::SkipElement);
    /// assert_eq!(message.call_reference().value(), Some(1));
    /// # Ok::<(), q931::ParseError>(())
    /// ```
    ///
    /// # Errors
    /// If the message is to be [ignored](Reaction::Ignore).
    pub fn receive(
        octets: &'a [u8],
        options: Options,
    ) -> Result<(Self, Option<ParseError>), ParseError> {
        let framed = Self::frame(octets, options.tolerate(Tolerance::TRUNCATION))?;
        let message = Self { options, ..framed };
        match message.validate().err() {
            Some(fault) if fault.reaction() == Reaction::Ignore => Err(fault),
            fault => Ok((message, fault)),
        }
    }

    /// Checks the header and the framing only, and leaves each element until it is asked for.
    ///
    /// This is the fastest way in, and links only the elements that the program names.
    ///
    /// # Errors
    /// If there is no header, or the last element is cut short and that is not tolerated.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn frame(octets: &'a [u8], options: Options) -> Result<Self, ParseError> {
        let header = Header::parse(octets)?;
        let message = Self { octets, header, options, landmarks: Landmarks::UNKNOWN };
        match Landmarks::of_plain_message(octets, header, options.dialect) {
            Some(landmarks) => Ok(Self { landmarks, ..message }),
            None => message.slowly(Self::check_framing).map(|()| message),
        }
    }

    fn check_framing(&self) -> Result<(), ParseError> {
        let tolerates = |fault| self.options.tolerance.contains(fault);
        if self.header.is_maintenance() && !tolerates(Tolerance::MAINTENANCE) {
            return Err(ParseError::new(FindingCode::MaintenanceMessage, None, 0));
        }
        let mut elements = self.elements();
        elements.by_ref().for_each(drop);
        elements
            .truncation()
            .filter(|_| !tolerates(Tolerance::TRUNCATION))
            .map_or(Ok(()), |error| Err(self.in_context(error)))
    }

    /// The whole message as it came.
    pub const fn as_octets(&self) -> &'a [u8] {
        self.octets
    }

    /// The header.
    pub const fn header(&self) -> Header {
        self.header
    }

    /// The message type.
    pub const fn message_type(&self) -> MessageType {
        self.header.message_type()
    }

    /// The call that the message belongs to.
    pub const fn call_reference(&self) -> CallReference {
        self.header.call_reference()
    }

    /// The dialect that the message was parsed in.
    pub const fn dialect(&self) -> Dialect {
        self.options.dialect
    }

    /// Every element in wire order, shifts and repeats included.
    #[inline]
    pub fn elements(&self) -> Elements<'a> {
        Elements::new(self.octets, self.header, self.options.dialect)
    }

    /// The octets after the last whole element: a cut element, the body of a national escape,
    /// or the slice that a SEGMENT carries.
    pub fn rest(&self) -> &'a [u8] {
        if self.landmarks.are_known() {
            return &[];
        }
        let mut elements = self.elements();
        elements.by_ref().for_each(drop);
        elements.rest()
    }

    /// The first element of type `T`. One of length 0 counts as absent.
    ///
    /// ```
    /// use q931::{Message, element::Cause};
    ///
    /// let disconnect = Message::parse(&[0x08, 0x01, 0x81, 0x45, 0x08, 0x02, 0x82, 0x91])?;
    /// assert_eq!(disconnect.get::<Cause>()?.unwrap().value.to_string(), "user busy");
    /// # Ok::<(), q931::ParseError>(())
    /// ```
    ///
    /// # Errors
    /// If the element has a fault that is not tolerated, or no reading.
    #[cfg_attr(target_os = "none", inline(always))] // Less flash than a copy for each type.
    pub fn get<T: Decode<'a>>(&self) -> Result<Option<T>, ParseError> {
        self.get_all().next().transpose()
    }

    /// Every element of type `T`, in wire order.
    pub fn get_all<T: Decode<'a>>(
        &self,
    ) -> impl Iterator<Item = Result<T, ParseError>> + use<'a, T> {
        let (message, mut elements) = (*self, self.elements());
        core::iter::from_fn(move || elements.next_of(T::ID).map(|raw| message.decode(&raw)))
    }

    /// The called number. `None` if the element is absent, which is not the same as no digits.
    ///
    /// # Errors
    /// If the element has a fault that is not tolerated.
    #[inline]
    pub fn called_number(&self) -> Result<Option<CalledPartyNumber<'a>>, ParseError> {
        self.number_at(self.landmarks.called, Self::get)
    }

    /// The calling number for the called user's display.
    ///
    /// Of two, this is the caller's own, unless it is empty or failed screening. Its
    /// [`presentable`](CallingPartyNumber::presentable) gives the digits if they may be shown.
    ///
    /// # Errors
    /// If a calling number has a fault that is not tolerated.
    #[inline]
    pub fn calling_number_to_show(&self) -> Result<Option<CallingPartyNumber<'a>>, ParseError> {
        self.number_at(self.landmarks.calling, |message| {
            message.best_calling_number(|calling| match calling.screening() {
                // Without digits, the one that says why is the better answer.
                _ if calling.reveal().digits().is_empty() => {
                    1 | calling.presentation().value() << 1
                }
                Screening::USER_FAILED => 8,
                Screening::NETWORK_PROVIDED => 9,
                _ => 10,
            })
        })
    }

    /// The calling number that the network vouches for, for billing and access control.
    ///
    /// It has digits, and is network-provided or else user-provided and passed. It may be
    /// restricted. The indicator is only as good as the peer that sent it.
    ///
    /// # Errors
    /// If a calling number has a fault that is not tolerated.
    pub fn calling_number_to_trust(&self) -> Result<Option<CallingPartyNumber<'a>>, ParseError> {
        self.best_calling_number(|calling| match calling.screening() {
            _ if calling.reveal().digits().is_empty() => 0,
            Screening::NETWORK_PROVIDED => 2,
            Screening::USER_PASSED => 1,
            _ => 0,
        })
    }

    /// The first calling number of the highest rank above 0.
    fn best_calling_number(
        &self,
        rank: fn(&CallingPartyNumber<'a>) -> u8,
    ) -> Result<Option<CallingPartyNumber<'a>>, ParseError> {
        let (mut best, mut best_rank) = (None, 0);
        for calling in self.get_all() {
            let calling = calling?;
            if rank(&calling) > best_rank {
                (best, best_rank) = (Some(calling), rank(&calling));
            }
        }
        Ok(best)
    }

    /// The faultless number at `landmark`, or else what `walk` finds.
    #[inline(always)]
    fn number_at<T: Decode<'a>>(
        &self,
        landmark: Landmark<'a>,
        walk: fn(&Self) -> Result<Option<T>, ParseError>,
    ) -> Result<Option<T>, ParseError> {
        match landmark.read(self.octets) {
            Some(number) => Ok(Some(number)),
            None if landmark.is_absent() => Ok(None),
            None => self.slowly(walk),
        }
    }

    #[inline(always)]
    fn slowly<T>(&self, walk: fn(&Self) -> Result<T, ParseError>) -> Result<T, ParseError> {
        if HAS_SHORTCUTS { Self::walked(self.octets, self.options, walk) } else { walk(self) }
    }

    /// Starts again from the octets, so that the quick way need keep nothing for it.
    #[cold]
    #[inline(never)]
    fn walked<T>(
        octets: &'a [u8],
        options: Options,
        walk: fn(&Self) -> Result<T, ParseError>,
    ) -> Result<T, ParseError> {
        walk(&Self {
            octets,
            header: Header::parse(octets)?,
            options,
            landmarks: Landmarks::UNKNOWN,
        })
    }

    fn decode<T: Decode<'a>>(&self, raw: &RawElement<'a>) -> Result<T, ParseError> {
        raw.decode_as(self.options.tolerance).map_err(|error| self.in_context(error))
    }

    fn in_context(&self, error: ParseError) -> ParseError {
        error.mandatory_if(|id| mandatory_elements(self.header, self.dialect()).contains(&id))
    }
}

impl Write for Message<'_> {
    fn write_to(&self, sink: &mut impl Sink) {
        sink.slice(self.octets);
    }

    fn fits(&self) -> Result<(), BuildError> {
        Ok(())
    }
}

impl fmt::Debug for Message<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {:?} ", self.header, self.call_reference())?;
        f.debug_list().entries(self.elements().map(|raw| raw.id())).finish()
    }
}
