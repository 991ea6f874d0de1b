//! The short phrases that summaries and ladders are made of.

use q931::capture::{Direction, Origin};
use q931::element::{Element, ElementId, Number, Presentation, Screening, TypeOfNumber};
use q931::{Message, Tolerance};

/// A number with what must be known to read it: `25550100 (national, restricted)`.
pub fn number(
    number: Number<'_>,
    presentation: Presentation,
    screening: Option<Screening>,
) -> String {
    let kind = Some(number.type_of_number())
        .filter(|&kind| kind != TypeOfNumber::UNKNOWN && !number.digits().is_empty());
    let notes = [
        kind.map(|kind| kind.to_string()),
        visibility(presentation).map(String::from),
        screening.filter(|_| !number.digits().is_empty()).map(|screening| screening.to_string()),
    ];
    let notes: Vec<_> = notes.into_iter().flatten().collect();
    let digits = if number.digits().is_empty() { "no digits".into() } else { number.to_string() };
    if notes.is_empty() { digits } else { format!("{digits} ({})", notes.join(", ")) }
}

/// Why a number is not shown, if it is not.
pub fn visibility(presentation: Presentation) -> Option<&'static str> {
    match presentation {
        Presentation::ALLOWED => None,
        Presentation::NOT_AVAILABLE => Some("not available"),
        _ => Some("restricted"),
    }
}

fn phrase(element: &Element<'_>) -> Option<String> {
    let label = match element.id() {
        ElementId::CALLING_PARTY_NUMBER => "from",
        ElementId::CALLED_PARTY_NUMBER => "to",
        ElementId::CONNECTED_NUMBER => "connected",
        ElementId::REDIRECTING_NUMBER => "redirected by",
        ElementId::REDIRECTION_NUMBER => "redirected to",
        ElementId::ORIGINAL_CALLED_NUMBER => "first to",
        _ => "subaddress",
    };
    Some(match element {
        Element::Cause(cause) => format!(
            "cause {} ({})",
            cause.value.value(),
            cause.value.description().unwrap_or("unassigned")
        ),
        Element::ChannelIdentification(channel) => format!("channel {}", channel.channel()?),
        Element::ProgressIndicator(progress) => format!("progress {}", progress.value.value()),
        Element::CallState(state) => format!("state {}", state.value),
        Element::NotificationIndicator(notification) => {
            format!("notification: {}", notification.value)
        }
        Element::RestartIndicator(restart) => format!("restart {}", restart.class),
        Element::Display(display) => format!("display \"{display}\""),
        Element::KeypadFacility(keypad) => format!("keypad {}", keypad.0),
        Element::SendingComplete(_) => "complete".into(),
        _ => match element.reveal_number().zip(element.presentation()) {
            Some((digits, presentation)) => {
                format!("{label} {}", number(digits, presentation, None))
            }
            None => format!("{label} {}", element.subaddress()?),
        },
    })
}

/// The fields of a message that matter most in following a call.
pub fn key_fields(message: &Message<'_>) -> String {
    let elements = message.elements().filter_map(|raw| raw.decode(Tolerance::all()).ok());
    elements.filter_map(|element| phrase(&element)).collect::<Vec<_>>().join(", ")
}

/// An interface's name, which needs a word before it if it is a bare number.
pub fn interface(name: &str) -> String {
    if name.starts_with(|c: char| c.is_ascii_digit()) {
        format!("span {name}")
    } else {
        name.into()
    }
}

/// The link and the direction, as far as they are known.
pub fn route(origin: &Origin<'_>) -> String {
    let way = match (origin.direction, origin.addresses) {
        (Some(Direction::UserToNetwork), _) => Some("user>net".into()),
        (Some(Direction::NetworkToUser), _) => Some("net>user".into()),
        (Some(direction), _) => Some(format!("{:8}", direction.name())),
        (None, addresses) => {
            addresses.map(|(source, destination)| format!("{}>{}", source.ip(), destination.ip()))
        }
    };
    let tei = origin.tei.filter(|&tei| tei != 0).map(|tei| format!("tei {tei}"));
    [origin.interface.map(interface), way, tei].into_iter().flatten().collect::<Vec<_>>().join(" ")
}

/// Joins the parts that are not empty with two spaces.
pub fn columns<const N: usize>(parts: [String; N]) -> String {
    parts
        .into_iter()
        .filter(|part| !part.is_empty())
        .collect::<Vec<_>>()
        .join("  ")
        .trim_end()
        .into()
}

pub fn or_empty(value: Option<impl ToString>) -> String {
    value.map(|value| value.to_string()).unwrap_or_default()
}
