//! Valid messages out of a fuzzer's bytes, for fuzzing a stack behind its parser.
//!
//! ```
//! use arbitrary::{Arbitrary, Unstructured};
//! use q931::Message;
//! use q931::generate::ValidMessage;
//!
//! let from_the_fuzzer = [7; 200];
//! let message = ValidMessage::arbitrary(&mut Unstructured::new(&from_the_fuzzer))?;
//! assert!(Message::parse(message.as_octets()).is_ok());
//! # Ok::<(), arbitrary::Error>(())
//! ```

use std::vec::Vec;

use arbitrary::{Arbitrary, Error, Result, Unstructured};

use crate::element::*;
use crate::message::mandatory_elements;
use crate::{BuildError, Builder, CallReference, Header, MessageType, Side};

/// The most that a LAPD frame carries (Q.921 5.9.3).
const MAX_MESSAGE: usize = 260;

const KINDS: [ElementId; 24] = [
    ElementId::CALLED_PARTY_NUMBER,
    ElementId::CALLING_PARTY_NUMBER,
    ElementId::CALLED_PARTY_SUBADDRESS,
    ElementId::CALLING_PARTY_SUBADDRESS,
    ElementId::CONNECTED_NUMBER,
    ElementId::CONNECTED_SUBADDRESS,
    ElementId::REDIRECTING_NUMBER,
    ElementId::REDIRECTION_NUMBER,
    ElementId::ORIGINAL_CALLED_NUMBER,
    ElementId::BEARER_CAPABILITY,
    ElementId::CAUSE,
    ElementId::CALL_STATE,
    ElementId::CHANNEL_IDENTIFICATION,
    ElementId::PROGRESS_INDICATOR,
    ElementId::NOTIFICATION_INDICATOR,
    ElementId::DISPLAY,
    ElementId::DATE_TIME,
    ElementId::KEYPAD_FACILITY,
    ElementId::SIGNAL,
    ElementId::RESTART_INDICATOR,
    ElementId::LOW_LAYER_COMPATIBILITY,
    ElementId::HIGH_LAYER_COMPATIBILITY,
    ElementId::USER_USER,
    ElementId::SENDING_COMPLETE,
];

fn built<T>(result: core::result::Result<T, BuildError>) -> Result<T> {
    result.or(Err(Error::IncorrectFormat))
}

/// An element that strict parsing accepts, with the digits and text that it borrows.
#[derive(Clone, Debug)]
pub struct ValidElement {
    id: ElementId,
    /// What the fields are drawn from.
    choices: [u8; 16],
    /// 1 to 19 of each.
    decimal: Vec<u8>,
    dialable: Vec<u8>,
    printable: Vec<u8>,
}

impl ValidElement {
    fn of(id: ElementId, u: &mut Unstructured<'_>) -> Result<Self> {
        let choices = u.arbitrary()?;
        let octets =
            (0..u.int_in_range(1..=19)?).map(|_| u.arbitrary()).collect::<Result<Vec<u8>>>()?;
        let each = |character: fn(u8) -> u8| octets.iter().copied().map(character).collect();
        Ok(Self {
            id,
            choices,
            decimal: each(|octet| b'0' + octet % 10),
            dialable: each(|octet| match octet {
                254 => b'*',
                255 => b'#',
                _ => b'0' + octet % 10,
            }),
            printable: each(|octet| b' ' + octet % 95),
        })
    }

    /// The element, built by the public constructors.
    #[expect(clippy::expect_used, reason = "every value is drawn from its field's range")]
    pub fn as_element(&self) -> Element<'_> {
        self.build(&mut Unstructured::new(&self.choices)).expect("a valid element")
    }

    fn number(&self, u: &mut Unstructured<'_>) -> Result<Number<'_>> {
        let plan = u.arbitrary()?;
        let kind = TypeOfNumber::new(*u.choose(&[0, 1, 2, 3, 4, 6])?, plan)
            .ok_or(Error::IncorrectFormat)?;
        built(Number::new(
            kind,
            plan,
            if u.ratio(1, 16)? { &[][..] } else { self.dialable.as_slice() },
        ))
    }

    fn subaddress(&self, u: &mut Unstructured<'_>) -> Result<Subaddress<'_>> {
        built(match u.int_in_range(0..=3)? {
            0 => Subaddress::nsap_ia5(&self.printable),
            1 => Subaddress::nsap_bcd(&self.decimal),
            2 => Subaddress::user_bcd(&self.decimal),
            _ => Subaddress::new(SubaddressType::USER, u.arbitrary()?, &self.printable),
        })
    }

    fn channel(&self, u: &mut Unstructured<'_>) -> Result<ChannelIdentification<'_>> {
        if u.arbitrary()? {
            return Ok(ChannelIdentification::basic(u.arbitrary()?, u.arbitrary()?));
        }
        let mut channel =
            built(ChannelIdentification::primary(u.int_in_range(1..=31)?, u.arbitrary()?))?;
        channel.interface = u.arbitrary::<Option<u8>>()?.map(u32::from);
        if let (Some(channels), Some(map), true) =
            (&mut channel.channels, self.printable.first_chunk::<4>(), u.ratio(1, 8)?)
        {
            channels.slots = Slots::Map(map);
        }
        Ok(channel)
    }

    fn build(&self, u: &mut Unstructured<'_>) -> Result<Element<'_>> {
        macro_rules! with_indicators {
            ($type:ident) => {{
                let element = $type::new(self.number(u)?);
                match u.arbitrary()? {
                    None => element,
                    Some(Presentation::NOT_AVAILABLE) => element
                        .with_number(Number::EMPTY)
                        .with_presentation(Presentation::NOT_AVAILABLE)
                        .with_screening(Screening::NETWORK_PROVIDED),
                    Some(presentation) => {
                        element.with_presentation(presentation).with_screening(u.arbitrary()?)
                    }
                }
            }};
        }
        macro_rules! with_reason {
            ($type:ident) => {{
                let element = with_indicators!($type);
                u.arbitrary::<Option<_>>()?.map_or(element, |reason| element.with_reason(reason))
            }};
        }
        macro_rules! bearer {
            ($type:ident) => {{
                let mut bearer = $type::new(u.arbitrary()?);
                (bearer.transfer_mode, bearer.transfer_rate) = u.arbitrary()?;
                if bearer.transfer_rate == TransferRate::MULTIRATE {
                    bearer.rate_multiplier = u.arbitrary()?;
                }
                bearer.layer1 = u.arbitrary::<Option<_>>()?.map(Layer::new);
                bearer.layer2 = u.arbitrary::<Option<_>>()?.map(Layer::new);
                bearer.layer3 = u.arbitrary::<Option<_>>()?.map(Layer::new);
                bearer
            }};
        }
        Ok(match self.id {
            ElementId::CALLED_PARTY_NUMBER => CalledPartyNumber::new(self.number(u)?).into(),
            ElementId::CALLING_PARTY_NUMBER => with_indicators!(CallingPartyNumber).into(),
            ElementId::CONNECTED_NUMBER => with_indicators!(ConnectedNumber).into(),
            ElementId::REDIRECTION_NUMBER => with_indicators!(RedirectionNumber).into(),
            ElementId::REDIRECTING_NUMBER => with_reason!(RedirectingNumber).into(),
            ElementId::ORIGINAL_CALLED_NUMBER => with_reason!(OriginalCalledNumber).into(),
            ElementId::CALLED_PARTY_SUBADDRESS => CalledPartySubaddress(self.subaddress(u)?).into(),
            ElementId::CALLING_PARTY_SUBADDRESS => {
                CallingPartySubaddress(self.subaddress(u)?).into()
            }
            ElementId::CONNECTED_SUBADDRESS => ConnectedSubaddress(self.subaddress(u)?).into(),
            ElementId::BEARER_CAPABILITY => bearer!(BearerCapability).into(),
            ElementId::LOW_LAYER_COMPATIBILITY => bearer!(LowLayerCompatibility).into(),
            ElementId::CHANNEL_IDENTIFICATION => self.channel(u)?.into(),
            ElementId::CAUSE => {
                let mut cause = Cause::new(u.arbitrary()?, u.arbitrary()?);
                cause.recommendation = u.ratio(1, 8)?.then_some(Recommendation::Q931);
                cause.diagnostics =
                    self.printable.get(..usize::from(u.ratio(1, 8)?)).unwrap_or_default();
                cause.into()
            }
            ElementId::CALL_STATE => CallState::new(u.arbitrary()?).into(),
            ElementId::PROGRESS_INDICATOR => {
                ProgressIndicator::new(u.arbitrary()?, u.arbitrary()?).into()
            }
            ElementId::NOTIFICATION_INDICATOR => NotificationIndicator::new(u.arbitrary()?).into(),
            ElementId::DISPLAY => {
                let display = built(Display::new(&self.printable))?;
                if u.ratio(1, 4)? { display.with_lead_octet(0xb1) } else { display }.into()
            }
            ElementId::DATE_TIME => {
                let ranges = [0..=99, 1..=12, 1..=28, 0..=23, 0..=59, 0..=59]
                    .into_iter()
                    .take(u.int_in_range(3..=6)?);
                built(DateTime::new(
                    &ranges.map(|range| u.int_in_range(range)).collect::<Result<Vec<u8>>>()?,
                ))?
                .into()
            }
            ElementId::KEYPAD_FACILITY => {
                KeypadFacility(built(Digits::new(&self.dialable))?).into()
            }
            ElementId::SIGNAL => Signal::new(u.arbitrary()?).into(),
            ElementId::RESTART_INDICATOR => RestartIndicator::new(u.arbitrary()?).into(),
            ElementId::HIGH_LAYER_COMPATIBILITY => {
                let mut high = HighLayerCompatibility::new(u.arbitrary()?);
                if matches!(
                    high.characteristics,
                    HighLayerCharacteristics::MAINTENANCE | HighLayerCharacteristics::MANAGEMENT
                ) {
                    high.extended_characteristics = u.arbitrary()?;
                }
                high.into()
            }
            ElementId::USER_USER => UserUser::new(u.arbitrary()?, &self.printable).into(),
            ElementId::CONGESTION_LEVEL => {
                built(RawElement::new(Codeset::Q931, *u.choose(&[0xb0, 0xbf])?, &[]))?.into()
            }
            _ => SendingComplete.into(),
        })
    }
}

impl Arbitrary<'_> for ValidElement {
    fn arbitrary(u: &mut Unstructured<'_>) -> Result<Self> {
        Self::of(*u.choose(&KINDS)?, u)
    }
}

/// A message that strict parsing accepts and that fits a LAPD frame.
///
/// It has its mandatory elements, and any others whether or not they belong in its type.
#[derive(Clone, Debug)]
pub struct ValidMessage {
    header: Header,
    elements: Vec<ValidElement>,
    octets: Vec<u8>,
}

impl ValidMessage {
    /// A message of this type, with call reference and elements drawn from `u`.
    ///
    /// # Errors
    /// For a type that has no name, SEGMENT, or the national escape.
    pub fn of_type(message_type: MessageType, u: &mut Unstructured<'_>) -> Result<Self> {
        if !is_plain(message_type) {
            return Err(Error::IncorrectFormat);
        }
        let sender = if message_type != MessageType::SETUP && u.arbitrary()? {
            Side::Destination
        } else {
            Side::Originator
        };
        let is_global =
            matches!(message_type, MessageType::RESTART | MessageType::RESTART_ACKNOWLEDGE);
        let value = if is_global { 0 } else { u.int_in_range(1..=0x7fff)? };
        let reference = match u.arbitrary()? {
            true => {
                CallReference::basic(if is_global { 0 } else { (value % 127) as u8 + 1 }, sender)
            }
            false => CallReference::primary(value, sender),
        };
        let header = Header::new(message_type, built(reference)?);
        let mut ids = mandatory_elements(header, Dialect::Isdn).to_vec();
        for _ in 0..u.int_in_range(0..=8)? {
            let id = *u.choose(&KINDS)?;
            ids.extend(Some(id).filter(|id| !ids.contains(id)));
        }
        ids.sort_unstable();
        let elements =
            ids.into_iter().map(|id| ValidElement::of(id, u)).collect::<Result<Vec<_>>>()?;
        let mut buffer = [0; MAX_MESSAGE];
        let mut builder = Builder::new(&mut buffer, header);
        for element in &elements {
            builder.add(&element.as_element());
        }
        Ok(Self { header, octets: built(builder.finish())?.to_vec(), elements })
    }

    /// The header.
    pub fn header(&self) -> Header {
        self.header
    }

    /// The elements that it was built from, in wire order.
    pub fn elements(&self) -> impl Iterator<Item = Element<'_>> {
        self.elements.iter().map(ValidElement::as_element)
    }

    /// The encoded message.
    pub fn as_octets(&self) -> &[u8] {
        &self.octets
    }
}

fn is_plain(message_type: MessageType) -> bool {
    message_type.name().is_some()
        && !matches!(message_type, MessageType::SEGMENT | MessageType::NATIONAL_ESCAPE)
}

/// One message in four is a SETUP.
impl Arbitrary<'_> for ValidMessage {
    fn arbitrary(u: &mut Unstructured<'_>) -> Result<Self> {
        let drawn = Some(u.arbitrary()?).filter(|&drawn| is_plain(drawn));
        Self::of_type(if u.ratio(1, 4)? { None } else { drawn }.unwrap_or(MessageType::SETUP), u)
    }
}
