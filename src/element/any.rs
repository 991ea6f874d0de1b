//! Any element, chosen by its identifier.

use super::codec::{Contents, Sink, examine};
use super::*;
use crate::finding::{Finding, FindingCode, ParseError, Tolerance};

macro_rules! elements {
    ($($variant:ident $(<$lifetime:lifetime>)?,)*) => {
        /// Any element, typed where this crate has a type for it.
        ///
        /// A later version may give a type to an element that is [`Raw`](Self::Raw) today. To
        /// handle such an element yourself, look at its [`RawElement::id`] before decoding.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Element<'a> {
            $(#[doc = concat!("See [`", stringify!($variant), "`].")]
            $variant($variant $(<$lifetime>)?),)*
            /// An element without a type of its own, or an empty one.
            Raw(RawElement<'a>),
        }

        $(impl<'a> From<$variant $(<$lifetime>)?> for Element<'a> {
            fn from(element: $variant $(<$lifetime>)?) -> Self {
                Self::$variant(element)
            }
        })*

        impl<'a> RawElement<'a> {
            /// Interprets the element as whatever its identifier says.
            ///
            /// # Errors
            /// At the first fault outside `tolerance`, or if the contents have no reading.
            pub fn decode(&self, tolerance: Tolerance) -> Result<Element<'a>, ParseError> {
                match self.id() {
                    _ if self.is_empty() => Ok(Element::Raw(*self)),
                    $($variant::ID => self.decode_as(tolerance).map(Element::$variant),)*
                    _ => Ok(Element::Raw(*self)),
                }
            }

            /// Reports all that is wrong or odd in this element alone.
            pub fn findings(&self, mut report: impl FnMut(Finding)) {
                self.inspect(&mut report);
            }

            pub(crate) fn inspect(&self, report: &mut dyn FnMut(Finding)) {
                let id = self.id();
                let is_unknown = || id.name().is_none() && id.codeset() == Codeset::Q931;
                let code = match id {
                    _ if self.is_empty() && !is_unknown() => FindingCode::EmptyElement,
                    $($variant::ID => {
                        if <$variant as codec::Read>::read_faultless(self.contents(), self.contents()).is_none() {
                            examine::<$variant>(self, report);
                        }
                        return;
                    })*
                    _ if !is_unknown() => return,
                    _ if id.identifier() < 0x10 => FindingCode::ComprehensionRequired,
                    _ => FindingCode::UnknownElement,
                };
                report(Finding::new(code).about(id).at(self.offset()));
            }
        }

        impl Contents for Element<'_> {
            fn element_id(&self) -> ElementId {
                match self {
                    $(Self::$variant(element) => element.element_id(),)*
                    Self::Raw(raw) => raw.id(),
                }
            }

            fn write_contents(&self, sink: &mut impl Sink) {
                match self {
                    $(Self::$variant(element) => element.write_contents(sink),)*
                    Self::Raw(raw) => raw.write_contents(sink),
                }
            }

            fn first_octet(&self) -> u8 {
                match self {
                    Self::Shift(shift) => shift.first_octet(),
                    Self::Raw(raw) => raw.first_octet(),
                    _ => self.id().identifier(),
                }
            }

            fn dialect(&self) -> Dialect {
                match self {
                    Self::UserUser(user_user) => user_user.dialect(),
                    Self::Raw(raw) => raw.dialect(),
                    _ => Dialect::Isdn,
                }
            }
        }
    };
}

elements! {
    BearerCapability<'a>,
    Cause<'a>,
    CallState<'a>,
    ChannelIdentification<'a>,
    ProgressIndicator<'a>,
    NotificationIndicator<'a>,
    Display<'a>,
    DateTime<'a>,
    KeypadFacility<'a>,
    Signal<'a>,
    ConnectedNumber<'a>,
    ConnectedSubaddress<'a>,
    CallingPartyNumber<'a>,
    CallingPartySubaddress<'a>,
    CalledPartyNumber<'a>,
    CalledPartySubaddress<'a>,
    OriginalCalledNumber<'a>,
    RedirectingNumber<'a>,
    RedirectionNumber<'a>,
    RestartIndicator<'a>,
    LowLayerCompatibility<'a>,
    HighLayerCompatibility<'a>,
    UserUser<'a>,
    Shift,
    SendingComplete,
}

impl<'a> Element<'a> {
    /// Which element this is.
    pub fn id(&self) -> ElementId {
        self.element_id()
    }

    /// The number, even if it is restricted, of any of the six elements that carry one.
    pub fn reveal_number(&self) -> Option<Number<'a>> {
        self.number_fields().map(|fields| fields.number())
    }

    /// The presentation indicator of any element that carries a number.
    pub fn presentation(&self) -> Option<Presentation> {
        self.number_fields().map(|fields| fields.presentation())
    }

    pub(crate) fn number_fields(&self) -> Option<NumberFields<'a>> {
        match *self {
            Self::CalledPartyNumber(CalledPartyNumber(fields))
            | Self::CallingPartyNumber(CallingPartyNumber(fields))
            | Self::ConnectedNumber(ConnectedNumber(fields))
            | Self::RedirectingNumber(RedirectingNumber(fields))
            | Self::RedirectionNumber(RedirectionNumber(fields))
            | Self::OriginalCalledNumber(OriginalCalledNumber(fields)) => Some(fields),
            _ => None,
        }
    }

    /// The subaddress of any of the three elements that carry one.
    pub fn subaddress(&self) -> Option<Subaddress<'a>> {
        match *self {
            Self::CalledPartySubaddress(CalledPartySubaddress(subaddress))
            | Self::CallingPartySubaddress(CallingPartySubaddress(subaddress))
            | Self::ConnectedSubaddress(ConnectedSubaddress(subaddress)) => Some(subaddress),
            _ => None,
        }
    }
}

impl<'a> From<RawElement<'a>> for Element<'a> {
    fn from(raw: RawElement<'a>) -> Self {
        Self::Raw(raw)
    }
}
