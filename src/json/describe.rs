//! From an element to its JSON fields.

use core::fmt::{self, Write};

use serde::{Serialize, Serializer};

use crate::code::CodePoint;
use crate::element::codec::Fields;
use crate::element::{
    ChannelIdentification, ChannelNumbers, ChannelSelection, ChannelType, Codeset, CodingStandard,
    Digits, Element, Extension, Layer, NumberFields, RawElement, Slots, Subaddress,
    SubaddressEncoding, SubaddressType, TransferRate,
};
use crate::{CallReference, Dialect, Message, Tolerance};

/// On a primary rate interface, the selection that basic rate calls B1.
pub(super) const AS_INDICATED: &str = "as_indicated";
pub(super) const H225: &str = "h225";
pub(super) const DATE_TIME_KEYS: [&str; 6] = ["year", "month", "day", "hour", "minute", "second"];

pub(super) enum Field<'f> {
    /// Text that needs no escaping.
    Name(&'static str),
    Text(&'f str),
    Null,
    Reference(CallReference),
    Elements(&'f Message<'f>),
    Integer(u32),
    Flag(bool),
    Hex(&'f [u8]),
    Shown(&'f dyn fmt::Display),
    Channels(ChannelNumbers<'f>),
}

impl Field<'_> {
    pub(super) fn named(name: Option<&'static str>, value: u8) -> Self {
        name.map_or(Self::Integer(value.into()), Self::Name)
    }

    fn code(code: impl CodePoint) -> Self {
        Self::named(code.name(), code.value())
    }

    /// The names are ITU-T's, so they do not apply under another coding standard.
    fn code_under(coding: CodingStandard, code: impl CodePoint) -> Self {
        Self::named(code.name().filter(|_| coding == CodingStandard::ITU_T), code.value())
    }
}

impl Serialize for Field<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Name(name) => serializer.serialize_str(name),
            Self::Text(text) => serializer.serialize_str(text),
            Self::Null => serializer.serialize_none(),
            Self::Reference(reference) => reference.serialize(serializer),
            Self::Elements(message) => serializer.collect_seq(message.elements()),
            Self::Integer(value) => serializer.serialize_u32(value),
            Self::Flag(flag) => serializer.serialize_bool(flag),
            Self::Hex(octets) => {
                let digits = crate::element::nibbles(octets)
                    .filter_map(|half| char::from_digit(half.into(), 16));
                serializer.serialize_str(&digits.collect::<std::string::String>())
            }
            Self::Shown(shown) => serializer.collect_str(shown),
            Self::Channels(channels) => serializer.collect_seq(channels.iter()),
        }
    }
}

/// Characters with no escaping, which is JSON's job.
struct Unescaped<I>(I);

impl<I: Iterator<Item: Into<char>> + Clone> fmt::Display for Unescaped<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.clone().try_for_each(|character| f.write_char(character.into()))
    }
}

/// Takes the members of an object.
pub(super) trait Members {
    fn put(&mut self, key: &'static str, field: Field<'_>);
}

#[inline(always)]
pub(super) fn call_reference(reference: CallReference, out: &mut impl Members) {
    let unless_dummy =
        |value: u16| reference.value().map_or(Field::Null, |_| Field::Integer(value.into()));
    out.put("value", unless_dummy(reference.value().unwrap_or(0)));
    out.put("length", Field::Integer(reference.length() as u32));
    out.put("flag", unless_dummy(reference.sender().flag().into()));
}

#[inline(always)]
pub(super) fn message(message: &Message<'_>, out: &mut impl Members) {
    let header = message.header();
    out.put(
        "protocol_discriminator",
        Field::Integer(header.protocol_discriminator().value().into()),
    );
    out.put("call_reference", Field::Reference(header.call_reference()));
    out.put("message_type", Field::named(header.name(), header.message_type().value()));
    if message.dialect() == Dialect::H225 {
        out.put("dialect", Field::Name(H225));
    }
    out.put("elements", Field::Elements(message));
    hex_if_any("rest", message.rest(), out);
}

/// Gives every key of the element's object, with `raw` where the others cannot restore it.
#[inline(always)]
pub(super) fn element(raw: &RawElement<'_>, out: &mut impl Members) {
    let id = raw.id();
    out.put("element", Field::named(id.name(), id.identifier()));
    if id.codeset() != Codeset::Q931 {
        out.put("codeset", Field::Integer(id.codeset().value().into()));
    }
    let is_restored =
        raw.decode(Tolerance::all()).is_ok_and(|element| fields(&element, raw.contents(), out));
    if !is_restored {
        out.put("raw", Field::Hex(raw.contents()));
    }
}

fn coding(coding: CodingStandard, out: &mut impl Members) {
    if coding != CodingStandard::ITU_T {
        out.put("coding_standard", Field::code(coding));
    }
}

fn hex_if_any(key: &'static str, octets: &[u8], out: &mut impl Members) {
    if !octets.is_empty() {
        out.put(key, Field::Hex(octets));
    }
}

fn layer(
    keys: [&'static str; 2],
    coding: CodingStandard,
    layer: Option<Layer<'_, impl CodePoint>>,
    out: &mut impl Members,
) {
    if let Some(layer) = layer {
        out.put(keys[0], Field::code_under(coding, layer.protocol));
        hex_if_any(keys[1], Extension::as_octets(&layer.extension), out);
    }
}

/// Returns whether they are their own reading.
fn digits(digits: Digits<'_>, out: &mut impl Members) -> bool {
    let text = digits.as_str();
    let reading = Unescaped(digits.iter());
    out.put("digits", text.map_or(Field::Shown(&reading), Field::Text));
    text.is_some()
}

/// Returns whether the fields restore `contents`.
fn fields(element: &Element<'_>, contents: &[u8], out: &mut impl Members) -> bool {
    macro_rules! bearer {
        ($it:ident) => {{
            let standard = $it.coding_standard;
            coding(standard, out);
            out.put("transfer_capability", Field::code_under(standard, $it.transfer_capability));
            hex_if_any("capability_extension", $it.capability_extension.as_octets(), out);
            out.put("transfer_mode", Field::code_under(standard, $it.transfer_mode));
            out.put("transfer_rate", Field::code_under(standard, $it.transfer_rate));
            hex_if_any("rate_extension", $it.rate_extension.as_octets(), out);
            if $it.transfer_rate == TransferRate::MULTIRATE {
                out.put("rate_multiplier", Field::code($it.rate_multiplier));
            }
            layer(["layer1", "layer1_extension"], standard, $it.layer1, out);
            layer(["layer2", "layer2_extension"], standard, $it.layer2, out);
            layer(["layer3", "layer3_extension"], standard, $it.layer3, out);
            $it.is_coded_as(contents)
        }};
    }
    match element {
        Element::BearerCapability(it) => bearer!(it),
        Element::LowLayerCompatibility(it) => bearer!(it),
        Element::Cause(it) => {
            coding(it.coding_standard, out);
            out.put("location", Field::code(it.location));
            it.recommendation
                .into_iter()
                .for_each(|code| out.put("recommendation", Field::code(code)));
            out.put("value", Field::Integer(it.value.value().into()));
            if let (Some(text), CodingStandard::ITU_T) =
                (it.value.description(), it.coding_standard)
            {
                out.put("description", Field::Name(text));
            }
            hex_if_any("diagnostics", it.diagnostics, out);
            it.is_coded_as(contents)
        }
        Element::CallState(it) => {
            coding(it.coding_standard, out);
            out.put("value", Field::code_under(it.coding_standard, it.value));
            it.is_coded_as(contents)
        }
        Element::ChannelIdentification(it) => {
            channel(it, out);
            it.is_coded_as(contents)
        }
        Element::ProgressIndicator(it) => {
            coding(it.coding_standard, out);
            out.put("location", Field::code(it.location));
            out.put("value", Field::code_under(it.coding_standard, it.value));
            it.is_coded_as(contents)
        }
        Element::NotificationIndicator(it) => {
            out.put("value", Field::code(it.value));
            hex_if_any("extension", it.extension.as_octets(), out);
            hex_if_any("data", it.data, out);
            it.is_coded_as(contents)
        }
        Element::Display(it) => {
            it.lead_octet()
                .into_iter()
                .for_each(|octet| out.put("lead_octet", Field::Integer(octet.into())));
            out.put("text", Field::Shown(&Unescaped(it.characters())));
            !it.as_octets().is_empty()
                && it.as_octets().iter().all(|octet| matches!(octet, 1..0x7f))
        }
        Element::DateTime(it) => {
            DATE_TIME_KEYS
                .into_iter()
                .zip(it.fields())
                .for_each(|(key, &value)| out.put(key, Field::Integer(value.into())));
            it.is_coded_as(contents) && crate::element::DateTime::new(it.fields()).is_ok()
        }
        Element::KeypadFacility(it) => digits(it.0, out),
        Element::Signal(it) => {
            out.put("value", Field::code(it.value));
            it.is_coded_as(contents)
        }
        Element::RestartIndicator(it) => {
            out.put("class", Field::code(it.class));
            it.is_coded_as(contents)
        }
        Element::HighLayerCompatibility(it) => {
            coding(it.coding_standard, out);
            out.put("characteristics", Field::code_under(it.coding_standard, it.characteristics));
            if let Some(extended) = it.extended_characteristics {
                out.put(
                    "extended_characteristics",
                    Field::code_under(it.coding_standard, extended),
                );
            }
            it.is_coded_as(contents)
        }
        Element::UserUser(it) => {
            out.put("protocol", Field::code(it.protocol));
            let is_text = it.protocol == crate::element::UserUserProtocol::IA5;
            match Digits::from_wire(it.data).as_str().filter(|_| is_text) {
                Some(text) => out.put("text", Field::Text(text)),
                None => out.put("data", Field::Hex(it.data)),
            }
            true
        }
        Element::Shift(it) => {
            out.put("locking", Field::Flag(it.locking));
            out.put("codeset", Field::Integer(it.codeset.value().into()));
            true
        }
        Element::Raw(raw) if raw.id().is_single_octet() && raw.id().identifier() & 0xf0 != 0xa0 => {
            out.put("value", Field::Integer((raw.first_octet() & 0x0f).into()));
            true
        }
        _ => match (element.number_fields(), element.subaddress()) {
            (Some(fields), _) => number(&fields, out),
            (_, Some(it)) => subaddress(&it, out),
            _ => element.id().is_single_octet(),
        },
    }
}

fn channel(it: &ChannelIdentification<'_>, out: &mut impl Members) {
    out.put("primary_rate", Field::Flag(it.primary_rate));
    out.put("exclusive", Field::Flag(it.exclusive));
    if it.d_channel {
        out.put("d_channel", Field::Flag(true));
    }
    let is_indicated = it.primary_rate && it.selection == ChannelSelection::B1;
    out.put(
        "selection",
        if is_indicated { Field::Name(AS_INDICATED) } else { Field::code(it.selection) },
    );
    it.interface.into_iter().for_each(|interface| out.put("interface", Field::Integer(interface)));
    let Some(channels) = it.channels else { return };
    coding(channels.coding_standard, out);
    if channels.channel_type != ChannelType::B {
        out.put("channel_type", Field::code(channels.channel_type));
    }
    match channels.slots {
        Slots::Numbers(numbers) => out.put("channels", Field::Channels(numbers)),
        Slots::Map(map) => out.put("slot_map", Field::Hex(map)),
    }
}

fn number(fields: &NumberFields<'_>, out: &mut impl Members) -> bool {
    let number = fields.number();
    out.put(
        "type_of_number",
        Field::named(number.type_of_number().name(), number.type_of_number().value()),
    );
    out.put("numbering_plan", Field::code(number.numbering_plan()));
    let indicators = fields.octet_3a().map(|_| (fields.presentation(), fields.screening()));
    if let Some((presentation, screening)) = indicators {
        out.put("presentation", Field::code(presentation));
        out.put("screening", Field::code(screening));
    }
    fields.reason().into_iter().for_each(|reason| out.put("reason", Field::code(reason)));
    // Encoding turns a + into the type of number.
    digits(number.digits(), out)
        && !number.digits().as_octets().starts_with(b"+")
        && NumberFields::from_values(number, indicators, fields.reason()) == *fields
}

fn subaddress(it: &Subaddress<'_>, out: &mut impl Members) -> bool {
    out.put("type", Field::code(it.subaddress_type()));
    let Some(text) = it.text() else {
        if it.is_odd() {
            out.put("odd", Field::Flag(true));
        }
        out.put("data", Field::Hex(it.information()));
        return Subaddress::new(it.subaddress_type(), it.is_odd(), it.information()) == Ok(*it);
    };
    match (it.subaddress_type(), text.encoding()) {
        (SubaddressType::NSAP, SubaddressEncoding::Ia5)
        | (SubaddressType::USER, SubaddressEncoding::Bcd) => {}
        (_, encoding) => out.put("encoding", Field::Text(super::build::encoding_name(encoding))),
    }
    let reading: std::string::String = text.iter().map(char::from).collect();
    out.put("text", Field::Text(&reading));
    super::build::subaddress_of_text(it.subaddress_type(), text.encoding(), &reading) == Ok(*it)
}
