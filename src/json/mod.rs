//! Messages as JSON, both ways. `docs/json.md` has the keys.

mod build;
mod describe;
mod object;
mod write;

use std::format;
use std::string::{String, ToString};
use std::vec::Vec;

use serde::de::Error as _;
use serde::ser::SerializeMap;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::Value;

use crate::element::RawElement;
use crate::{
    Builder, CallReference, Dialect, Finding, Header, Message, MessageType, Options, OwnedMessage,
    ProtocolDiscriminator, Side,
};
use describe::{Field, H225, Members};
use object::{Checked, Object};

/// The keys with which the command says where a message was seen and what is wrong with it.
const RECORD_KEYS: [&str; 13] = [
    "file",
    "frame",
    "line",
    "time",
    "carrier",
    "interface",
    "direction",
    "source",
    "destination",
    "tei",
    "retransmission",
    "reconstructed",
    "findings",
];

/// A map that is being serialized, or the error that ended it.
struct Map<M: SerializeMap>(Result<M, M::Error>);

impl<M: SerializeMap> Members for Map<M> {
    fn put(&mut self, key: &'static str, field: Field<'_>) {
        if let Ok(Err(error)) = self.0.as_mut().map(|map| map.serialize_entry(key, &field)) {
            self.0 = Err(error);
        }
    }
}

fn as_map<S: Serializer>(
    serializer: S,
    describe: impl FnOnce(&mut Map<S::SerializeMap>),
) -> Result<S::Ok, S::Error> {
    let mut map = Map(serializer.serialize_map(None));
    describe(&mut map);
    map.0?.end()
}

impl Serialize for CallReference {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        as_map(serializer, |map| describe::call_reference(*self, map))
    }
}

/// The JSON of `q931 decode`. It holds restricted digits.
impl Serialize for Message<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        as_map(serializer, |map| describe::message(self, map))
    }
}

/// One entry of `elements` in the JSON of `q931 decode`. It holds restricted digits.
impl Serialize for RawElement<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        as_map(serializer, |map| describe::element(self, map))
    }
}

impl Serialize for Finding {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("code", self.code().name())?;
        map.serialize_entry("severity", self.severity().name())?;
        map.serialize_entry("message", &Field::Shown(self))?;
        if let Some(offset) = self.offset() {
            map.serialize_entry("offset", &offset)?;
        }
        if let Some(id) = self.element() {
            map.serialize_entry("element", &Field::named(id.name(), id.identifier()))?;
        }
        map.serialize_entry("clause", self.clause())?;
        map.end()
    }
}

/// From the JSON of `q931 decode`, or as little as `message_type`, `call_reference.value` and
/// `elements`. The elements keep their order, and the message is parsed leniently.
impl<'de> Deserialize<'de> for OwnedMessage {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        message(&Value::deserialize(deserializer)?).map_err(D::Error::custom)
    }
}

fn call_reference(value: &Value) -> Checked<CallReference> {
    let mut object = Object::new(value)?;
    let is_null = value.get("value").is_some_and(Value::is_null);
    let value = object.integer::<u16>("value", 0x7fff)?;
    let length = object.integer::<u8>("length", 2)?;
    let sender = match object.get("flag") {
        Some(Value::Bool(flag)) => *flag,
        _ => object.integer::<u8>("flag", 1)? == Some(1),
    };
    object.finish()?;
    let sender = Side::of(sender);
    match (value, length) {
        (None | Some(0), Some(0)) if sender == Side::Originator => Ok(CallReference::DUMMY),
        (None, None) if is_null && sender == Side::Originator => Ok(CallReference::DUMMY),
        (None, _) => Err("`value` is missing".into()),
        (Some(_), Some(0)) => {
            Err("the dummy reference, of length 0, has no value and no flag".into())
        }
        (Some(value), Some(1)) => {
            let basic =
                u8::try_from(value).ok().and_then(|value| CallReference::basic(value, sender).ok());
            basic.ok_or_else(|| format!("`value`: {value} needs length 2"))
        }
        (Some(value), _) => {
            CallReference::primary(value, sender).map_err(|error| error.to_string())
        }
    }
}

fn header(object: &mut Object<'_>) -> Checked<Header> {
    let reference = object.get("call_reference").ok_or("`call_reference` is missing")?;
    let reference =
        call_reference(reference).map_err(|error| format!("call_reference: {error}"))?;
    let name = object
        .get("message_type")
        .and_then(Value::as_str)
        .filter(|name| name.starts_with("service"));
    let protocol = match (object.code("protocol_discriminator")?, name) {
        (Some(protocol), _) => protocol,
        (None, Some(_)) => ProtocolDiscriminator::MAINTENANCE,
        (None, None) => ProtocolDiscriminator::Q931,
    };
    let with_type = |message_type| Header::new(message_type, reference).in_protocol(protocol);
    let header = match name {
        Some(_) => [MessageType::CONNECT, MessageType::CONNECT_ACKNOWLEDGE]
            .into_iter()
            .filter_map(with_type)
            .find(|it| it.name() == name),
        None => with_type(object.code("message_type")?.ok_or("`message_type` is missing")?),
    };
    header.ok_or_else(|| {
        "`protocol_discriminator` must be 8, or 3 or 67 for `service` and `service_acknowledge` with the call reference 0".into()
    })
}

fn message(value: &Value) -> Checked<OwnedMessage> {
    let mut object = Object::new(value)?;
    RECORD_KEYS.into_iter().for_each(|key| object.ignore(key));
    let header = header(&mut object)?;
    let dialect = match object.text("dialect")? {
        None | Some("isdn") => Dialect::Isdn,
        Some(H225) => Dialect::H225,
        Some(other) => {
            return Err(format!("`dialect`: {other:?} is neither \"isdn\" nor \"h225\""));
        }
    };
    let elements = object
        .get("elements")
        .and_then(Value::as_array)
        .ok_or("`elements` is missing or is no list")?;
    let rest = object.hex("rest")?.unwrap_or_default();
    object.finish()?;

    let mut built = Vec::new();
    for (index, element) in elements.iter().enumerate() {
        let name = element.get("element").map(|name| format!(" ({name})")).unwrap_or_default();
        built.push(
            build::element(element, dialect)
                .map_err(|error| format!("elements[{index}]{name}: {error}"))?,
        );
    }
    // Room for each element's framing and for a shift before it.
    let mut buffer = std::vec![0; built.iter().map(|it| it.contents.len() + 4).sum::<usize>() + 5];
    let mut builder = Builder::keeping_order(&mut buffer, header).with_dialect(dialect);
    for element in &built {
        builder.add(&element.as_raw()?);
    }
    let octets = [builder.finish().map_err(|error| error.to_string())?, &rest].concat();
    OwnedMessage::parse_with(octets.into(), Options::LENIENT.with_dialect(dialect))
        .map_err(|error| error.to_string())
}

fn list(names: impl IntoIterator<Item = &'static str>) -> String {
    names.into_iter().collect::<Vec<_>>().join(", ")
}
