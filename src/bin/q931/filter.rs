//! Choosing what to print, and what to leave out of it.

use q931::capture::Record;
use q931::element::{Digits, Element, Presentation};
use q931::{Message, Options, Tolerance};

use crate::arguments::Filter;

impl Filter {
    #[inline(always)]
    pub fn wants_reference(&self, value: Option<u16>) -> bool {
        self.call_reference.is_empty()
            || value.is_some_and(|value| self.call_reference.contains(&value))
    }

    pub fn wants_numbers<'d>(&self, numbers: impl IntoIterator<Item = Digits<'d>>) -> bool {
        self.number.is_empty()
            || numbers.into_iter().any(|digits| {
                let digits = digits.to_string();
                self.number.iter().any(|wanted| digits.contains(wanted))
            })
    }

    #[inline(always)]
    pub fn wants_message(&self, message: &Message<'_>) -> bool {
        let numbers = || {
            message.elements().filter_map(|raw| match raw.decode(Tolerance::all()).ok()? {
                Element::KeypadFacility(keypad) => Some(keypad.0),
                element => element.reveal_number().map(|number| number.digits()),
            })
        };
        self.wants_reference(message.call_reference().value())
            && (self.number.is_empty() || self.wants_numbers(numbers()))
    }
}

/// Overwrites the digits of an element that must not be shown. `octets` is what it was parsed from.
pub fn hide_element(raw: &q931::element::RawElement<'_>, octets: &mut [u8]) {
    if let Ok(element) = raw.decode(Tolerance::all())
        && let Some(number) = element
            .reveal_number()
            .filter(|_| element.presentation() != Some(Presentation::ALLOWED))
    {
        let end = raw.offset() + 2 + raw.contents().len();
        octets[end - number.digits().as_octets().len()..end].fill(b'*');
    }
}

/// Calls `then` with the record, in which restricted digits are asterisks if `hide` is set.
#[inline(always)]
pub fn with_hidden<T>(hide: bool, record: &Record<'_>, then: impl FnOnce(&Record<'_>) -> T) -> T {
    if !hide {
        return then(record);
    }
    let mut octets = record.message.as_octets().to_vec();
    record.message.elements().for_each(|raw| hide_element(&raw, &mut octets));
    // What is not framed may hold digits too, and nothing says whether they are restricted.
    let rest = octets.len() - record.message.rest().len();
    octets[rest..]
        .iter_mut()
        .skip(2)
        .filter(|octet| octet.is_ascii_digit())
        .for_each(|digit| *digit = b'*');
    let mut hidden = *record;
    hidden.message =
        Message::frame(&octets, Options::LENIENT.with_dialect(record.message.dialect()))
            .expect("the header is unchanged");
    then(&hidden)
}
