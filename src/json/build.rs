//! From JSON fields to an element.

use std::format;
use std::string::{String, ToString};
use std::vec::Vec;

use serde_json::Value;

use super::describe::{AS_INDICATED, DATE_TIME_KEYS};
use super::list;
use super::object::{Checked, Object};
use crate::BuildError;
use crate::code::CodePoint;
use crate::element::codec::Contents;
use crate::element::*;

/// An element that is ready to be framed.
pub(super) struct Built {
    codeset: Codeset,
    first_octet: u8,
    pub(super) contents: Vec<u8>,
}

impl Built {
    pub(super) fn as_raw(&self) -> Checked<RawElement<'_>> {
        RawElement::new(self.codeset, self.first_octet, &self.contents)
            .map_err(|error| error.to_string())
    }
}

fn about(key: &'static str) -> impl Fn(BuildError) -> String {
    move |error| format!("`{key}`: {error}")
}

fn contents(element: &impl Contents) -> Vec<u8> {
    let mut contents = Vec::new();
    element.write_contents(&mut contents);
    contents
}

pub(super) fn element(value: &Value, dialect: Dialect) -> Checked<Built> {
    let mut object = Object::new(value)?;
    object.ignore("description");
    let named = match object.get("element") {
        Some(Value::String(name)) => {
            Some(ElementId::from_name(name).ok_or("no element has this name")?)
        }
        _ => None,
    };
    let codeset = object.code("codeset")?;
    let id = match named {
        Some(id)
            if id == ElementId::SHIFT || codeset.is_none_or(|codeset| codeset == id.codeset()) =>
        {
            id
        }
        Some(id) => {
            return Err(format!("`codeset`: this element is of codeset {}", id.codeset().value()));
        }
        None => ElementId::new(
            codeset.unwrap_or(Codeset::Q931),
            object.integer("element", 0xff)?.ok_or("`element` is missing")?,
        ),
    };
    let mut built =
        Built { codeset: id.codeset(), first_octet: id.identifier(), contents: Vec::new() };
    if named.is_none() && value.get("element") != Some(&id.identifier().into()) {
        return Err(format!(
            "`element`: write {}, and the low four bits as its fields",
            id.identifier()
        ));
    }
    if id == ElementId::SHIFT {
        let locking = object.flag("locking")?.unwrap_or(true);
        built.first_octet =
            Shift { locking, codeset: codeset.ok_or("`codeset` is missing")? }.first_octet();
    } else if id.is_single_octet() {
        if id.identifier() & 0xf0 != 0xa0 {
            built.first_octet |= object.integer::<u8>("value", 15)?.unwrap_or(0);
        }
    } else if let Some(raw) = object.hex("raw")? {
        built.contents = raw;
        agree_with_raw(&object, &built.as_raw()?)?;
    } else {
        built.contents = from_fields(id, &mut object)?;
    }
    if value.get("raw").is_none_or(Value::is_null) || id.is_single_octet() {
        object.finish()?;
    }
    dialect.framed_len(&built.as_raw()?).map_err(|error| error.to_string())?;
    Ok(built)
}

/// Beside `raw`, the fields must be absent or be exactly what it reads as.
fn agree_with_raw(object: &Object<'_>, raw: &RawElement<'_>) -> Checked<()> {
    let mut reading = serde_json::to_value(raw).map_err(|error| error.to_string())?;
    let Some(reading) = reading.as_object_mut().filter(|_| object.unread().next().is_some()) else {
        return Ok(());
    };
    reading.retain(|key, _| !["element", "codeset", "raw", "description"].contains(&key.as_str()));
    let changed = object.unread().find(|&(key, value)| reading.remove(key).as_ref() != Some(value));
    match changed.map(|(key, _)| key).or(reading.keys().next()) {
        Some(key) => Err(format!(
            "{key:?} differs from what `raw` holds, and `raw` would override it; remove `raw` to encode the fields"
        )),
        None => Ok(()),
    }
}

fn coding(object: &mut Object<'_>) -> Checked<CodingStandard> {
    Ok(object.code("coding_standard")?.unwrap_or(CodingStandard::ITU_T))
}

fn location(object: &mut Object<'_>) -> Checked<Location> {
    Ok(object.code("location")?.unwrap_or(Location::USER))
}

fn octets(object: &mut Object<'_>, key: &'static str) -> Checked<Vec<u8>> {
    object.hex(key).map(Option::unwrap_or_default)
}

fn extension<'o>(key: &str, octets: &'o [u8]) -> Checked<Extension<'o>> {
    Extension::new(octets)
        .map_err(|_| format!("`{key}`: the last octet, and only that, must have bit 8 set"))
}

fn from_fields(id: ElementId, object: &mut Object<'_>) -> Checked<Vec<u8>> {
    Ok(match id {
        ElementId::CALLED_PARTY_NUMBER => number(object, 1)?,
        ElementId::CALLING_PARTY_NUMBER
        | ElementId::CONNECTED_NUMBER
        | ElementId::REDIRECTION_NUMBER => number(object, 2)?,
        ElementId::REDIRECTING_NUMBER | ElementId::ORIGINAL_CALLED_NUMBER => number(object, 3)?,
        ElementId::CALLED_PARTY_SUBADDRESS
        | ElementId::CALLING_PARTY_SUBADDRESS
        | ElementId::CONNECTED_SUBADDRESS => subaddress(object)?,
        ElementId::BEARER_CAPABILITY | ElementId::LOW_LAYER_COMPATIBILITY => bearer(object)?,
        ElementId::CHANNEL_IDENTIFICATION => channel(object)?,
        ElementId::CAUSE => {
            let diagnostics = octets(object, "diagnostics")?;
            let mut cause = Cause::new(location(object)?, object.required_code("value")?);
            (cause.coding_standard, cause.recommendation) =
                (coding(object)?, object.code("recommendation")?);
            cause.diagnostics = &diagnostics;
            contents(&cause)
        }
        ElementId::CALL_STATE => {
            let mut state = CallState::new(object.required_code("value")?);
            state.coding_standard = coding(object)?;
            contents(&state)
        }
        ElementId::PROGRESS_INDICATOR => {
            let mut progress =
                ProgressIndicator::new(location(object)?, object.required_code("value")?);
            progress.coding_standard = coding(object)?;
            contents(&progress)
        }
        ElementId::NOTIFICATION_INDICATOR => {
            let (more, data) = (octets(object, "extension")?, octets(object, "data")?);
            let mut notification = NotificationIndicator::new(object.required_code("value")?);
            (notification.extension, notification.data) = (extension("extension", &more)?, &data);
            contents(&notification)
        }
        ElementId::DISPLAY => {
            let display = Display::new(object.text("text")?.ok_or("`text` is missing")?)
                .map_err(about("text"))?;
            match object.integer("lead_octet", 0xff)? {
                Some(..0x80) => return Err("`lead_octet` must have bit 8 set".into()),
                Some(octet) => contents(&display.with_lead_octet(octet)),
                None => contents(&display),
            }
        }
        ElementId::DATE_TIME => {
            let fields = DATE_TIME_KEYS
                .into_iter()
                .map(|key| object.integer(key, 0xff))
                .collect::<Checked<Vec<_>>>()?;
            let given: Vec<u8> = fields.iter().map_while(|&field| field).collect();
            let time = DateTime::new(&given)
                .ok()
                .filter(|_| given.len() == fields.iter().flatten().count());
            contents(&time.ok_or("needs `year` (0 to 99), `month` and `day`, then as far as known `hour`, `minute` and `second`, all in range")?)
        }
        ElementId::KEYPAD_FACILITY => contents(&KeypadFacility(
            Digits::ia5(object.text("digits")?.ok_or("`digits` is missing")?)
                .map_err(about("digits"))?,
        )),
        ElementId::SIGNAL => contents(&Signal::new(object.required_code("value")?)),
        ElementId::RESTART_INDICATOR => {
            contents(&RestartIndicator::new(object.required_code("class")?))
        }
        ElementId::HIGH_LAYER_COMPATIBILITY => {
            let mut high = HighLayerCompatibility::new(object.required_code("characteristics")?);
            (high.coding_standard, high.extended_characteristics) =
                (coding(object)?, object.code("extended_characteristics")?);
            contents(&high)
        }
        ElementId::USER_USER => {
            let (usual, data) = match (object.text("text")?, object.hex("data")?) {
                (Some(_), Some(_)) => return Err("give `text` or `data`, not both".into()),
                (Some(text), None) => (
                    UserUserProtocol::IA5,
                    Digits::ia5(text).map_err(about("text"))?.as_octets().to_vec(),
                ),
                (None, data) => (UserUserProtocol::USER_SPECIFIC, data.unwrap_or_default()),
            };
            contents(&UserUser::new(object.code("protocol")?.unwrap_or(usual), &data))
        }
        _ => return Err("this element has no fields; give its contents as `raw`".into()),
    })
}

/// A number element that defines `defined` octets before the digits.
fn number(object: &mut Object<'_>, defined: usize) -> Checked<Vec<u8>> {
    let plan: Option<NumberingPlan> = object.code("numbering_plan")?;
    let kind = match object.get("type_of_number") {
        None => Some(TypeOfNumber::UNKNOWN),
        Some(Value::String(name)) => TypeOfNumber::from_name(name),
        Some(value) => value.as_u64().and_then(|value| {
            TypeOfNumber::new(value.try_into().ok()?, plan.unwrap_or(NumberingPlan::E164))
        }),
    };
    let kind = kind.ok_or_else(|| {
        let names = list(TypeOfNumber::NAMED.iter().filter_map(|kind| kind.name()));
        format!("`type_of_number` is not an integer from 0 to 7 or one of: {names}")
    })?;
    let (plan, digits) =
        (plan.unwrap_or(kind.usual_plan()), object.text("digits")?.unwrap_or_default());
    let number = match digits.starts_with('+') {
        true => Number::new(kind, plan, digits),
        false => Digits::ia5(digits).and_then(|digits| Number::from_digits(kind, plan, digits)),
    };
    let number = number.map_err(|error| match error {
        BuildError::TypeNotInPlan => {
            format!("`type_of_number`: the {plan} plan has no type {kind:?}")
        }
        BuildError::InvalidCharacter { index: 0 } if digits.starts_with('+') => {
            "`digits`: a + goes only with an international E.164 number".into()
        }
        _ => about("digits")(error),
    })?;
    let indicators = match if defined >= 2 {
        (object.code("presentation")?, object.code("screening")?)
    } else {
        (None, None)
    } {
        (None, None) => None,
        (presentation, screening) => Some((
            presentation.unwrap_or(Presentation::ALLOWED),
            screening.unwrap_or(Screening::USER_NOT_SCREENED),
        )),
    };
    let reason = if defined >= 3 { object.code("reason")? } else { None };
    let mut contents = Vec::new();
    NumberFields::from_values(number, indicators, reason).write(&mut contents);
    Ok(contents)
}

pub(super) const fn encoding_name(encoding: SubaddressEncoding) -> &'static str {
    match encoding {
        SubaddressEncoding::Ia5 => "ia5",
        SubaddressEncoding::Bcd => "bcd",
        SubaddressEncoding::Ia5WithoutAfi => "ia5_without_afi",
    }
}

pub(super) fn subaddress_of_text(
    kind: SubaddressType,
    encoding: SubaddressEncoding,
    text: &str,
) -> Result<Subaddress<'_>, BuildError> {
    match (kind, encoding) {
        (SubaddressType::NSAP, SubaddressEncoding::Ia5) => Subaddress::nsap_ia5(text),
        (SubaddressType::NSAP, SubaddressEncoding::Bcd) => Subaddress::nsap_bcd(text),
        (SubaddressType::USER, SubaddressEncoding::Bcd) => Subaddress::user_bcd(text),
        _ => Subaddress::new(kind, false, Digits::ia5(text)?.as_octets()),
    }
}

fn subaddress(object: &mut Object<'_>) -> Checked<Vec<u8>> {
    use SubaddressEncoding::{Bcd, Ia5, Ia5WithoutAfi};
    let kind = object.code("type")?.unwrap_or(SubaddressType::NSAP);
    let (odd, data) = (object.flag("odd")?, object.hex("data")?);
    let subaddress = match (object.text("text")?, &data) {
        (None, Some(data)) => {
            Subaddress::new(kind, odd.unwrap_or(false), data).map_err(about("data"))?
        }
        (Some(text), None) => {
            let encoding = match object.text("encoding")? {
                None if kind == SubaddressType::USER => Bcd,
                None => Ia5,
                Some(name) => [Ia5, Bcd, Ia5WithoutAfi]
                    .into_iter()
                    .find(|&it| encoding_name(it) == name)
                    .ok_or("`encoding` is not one of: ia5, bcd, ia5_without_afi")?,
            };
            subaddress_of_text(kind, encoding, text).map_err(about("text"))?
        }
        _ => return Err("give either `text` or `data`".into()),
    };
    if odd.is_some_and(|odd| odd != subaddress.is_odd()) {
        return Err("`odd` does not agree with `text`; leave it out".into());
    }
    Ok(contents(&CalledPartySubaddress(subaddress)))
}

fn layer<'o, P: CodePoint>(
    object: &mut Object<'_>,
    key: &'static str,
    more: &'o [u8],
) -> Checked<Option<Layer<'o, P>>> {
    match object.code(key)? {
        Some(protocol) => {
            Ok(Some(Layer { protocol, extension: extension(&format!("{key}_extension"), more)? }))
        }
        None if more.is_empty() => Ok(None),
        None => Err(format!("`{key}_extension` needs `{key}`")),
    }
}

fn bearer(object: &mut Object<'_>) -> Checked<Vec<u8>> {
    let (capability, rate) =
        (octets(object, "capability_extension")?, octets(object, "rate_extension")?);
    let layers = [
        octets(object, "layer1_extension")?,
        octets(object, "layer2_extension")?,
        octets(object, "layer3_extension")?,
    ];
    let mut bearer = BearerCapability::new(
        object.code("transfer_capability")?.unwrap_or(TransferCapability::SPEECH),
    );
    bearer.coding_standard = coding(object)?;
    bearer.capability_extension = extension("capability_extension", &capability)?;
    bearer.transfer_mode = object.code("transfer_mode")?.unwrap_or(bearer.transfer_mode);
    bearer.transfer_rate = object.code("transfer_rate")?.unwrap_or(bearer.transfer_rate);
    bearer.rate_extension = extension("rate_extension", &rate)?;
    if bearer.transfer_rate == TransferRate::MULTIRATE {
        bearer.rate_multiplier = object.required_code("rate_multiplier")?;
    }
    bearer.layer1 = layer(object, "layer1", &layers[0])?;
    bearer.layer2 = layer(object, "layer2", &layers[1])?;
    bearer.layer3 = layer(object, "layer3", &layers[2])?;
    Ok(contents(&bearer))
}

fn channel(object: &mut Object<'_>) -> Checked<Vec<u8>> {
    let (numbers, map) = (object.integers("channels")?, object.hex("slot_map")?);
    let slots = match (&numbers, &map) {
        (Some(_), Some(_)) => return Err("give `channels` or `slot_map`, not both".into()),
        (Some(numbers), None) => {
            Some(Slots::Numbers(ChannelNumbers::new(numbers).map_err(about("channels"))?))
        }
        (None, map) => map.as_deref().map(Slots::Map),
    };
    let selection = match object.get("selection").and_then(Value::as_str) {
        Some(AS_INDICATED) => ChannelSelection::B1,
        _ => object.code("selection")?.unwrap_or(if slots.is_some() {
            ChannelSelection::B1
        } else {
            ChannelSelection::ANY
        }),
    };
    let mut channel = ChannelIdentification::basic(
        selection,
        object.flag("exclusive")?.unwrap_or(slots.is_some()),
    );
    channel.primary_rate = object.flag("primary_rate")?.unwrap_or(slots.is_some());
    channel.d_channel = object.flag("d_channel")?.unwrap_or(false);
    channel.interface = object.integer("interface", u32::MAX.into())?;
    if let Some(slots) = slots {
        let channel_type = object.code("channel_type")?.unwrap_or(ChannelType::B);
        channel.channels = Some(Channels { coding_standard: coding(object)?, channel_type, slots });
    }
    Ok(contents(&channel))
}
