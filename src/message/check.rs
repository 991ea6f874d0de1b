//! The checks of Q.931 5.8 that need no call state.

use super::{Header, Message, Side};
use crate::code::{Codeset, ElementId, MessageType};
use crate::element::{Dialect, RawElement, Shift};
use crate::finding::{Detail, Finding, FindingCode, ParseError};

/// The longest User-user outside USER INFORMATION (Q.931 4.5.30).
const MAX_USER_USER: usize = 131;

/// The elements that a message needs whichever way it goes (Q.931 3.1, 3.4).
pub(crate) fn mandatory_elements(header: Header, dialect: Dialect) -> &'static [ElementId] {
    match header.message_type() {
        MessageType::SETUP => &[ElementId::BEARER_CAPABILITY],
        MessageType::STATUS => &[ElementId::CAUSE, ElementId::CALL_STATE],
        // H.225.0 can say these things in User-user.
        _ if dialect == Dialect::H225 => &[],
        MessageType::DISCONNECT
        | MessageType::SUSPEND_REJECT
        | MessageType::RESUME_REJECT
        | MessageType::HOLD_REJECT
        | MessageType::RETRIEVE_REJECT => &[ElementId::CAUSE],
        MessageType::PROGRESS => &[ElementId::PROGRESS_INDICATOR],
        MessageType::NOTIFY => &[ElementId::NOTIFICATION_INDICATOR],
        MessageType::RESTART | MessageType::RESTART_ACKNOWLEDGE => &[ElementId::RESTART_INDICATOR],
        MessageType::RESUME_ACKNOWLEDGE => &[ElementId::CHANNEL_IDENTIFICATION],
        MessageType::USER_INFORMATION => &[ElementId::USER_USER],
        MessageType::CONGESTION_CONTROL => &[ElementId::CONGESTION_LEVEL],
        MessageType::SEGMENT => &[ElementId::SEGMENTED_MESSAGE],
        _ => &[],
    }
}

/// Counts the elements of codeset 0 that may not repeat freely.
#[derive(Default)]
struct Repeats {
    seen: u128,
    calling_numbers: usize,
}

impl Repeats {
    fn is_one_too_many(&mut self, id: ElementId) -> bool {
        match id {
            // One from the user and one from the network.
            ElementId::CALLING_PARTY_NUMBER => {
                self.calling_numbers = self.calling_numbers.saturating_add(1);
                self.calling_numbers > 2
            }
            ElementId::CALL_STATE
            | ElementId::DATE_TIME
            | ElementId::KEYPAD_FACILITY
            | ElementId::CONNECTED_NUMBER
            | ElementId::CONNECTED_SUBADDRESS
            | ElementId::CALLING_PARTY_SUBADDRESS
            | ElementId::CALLED_PARTY_NUMBER
            | ElementId::CALLED_PARTY_SUBADDRESS
            | ElementId::ORIGINAL_CALLED_NUMBER
            | ElementId::REDIRECTION_NUMBER
            | ElementId::RESTART_INDICATOR
            | ElementId::USER_USER => {
                let before = self.seen;
                self.seen |= 1u128.wrapping_shl(id.identifier().into());
                self.seen == before
            }
            _ => false,
        }
    }
}

impl Message<'_> {
    /// Reports all that is wrong or odd in the message, whatever it was parsed to tolerate.
    ///
    /// ```
    /// use q931::{FindingCode, Message, Options};
    ///
    /// let message = Message::parse_with(b"\x08\x01\x01\x7b\x70\x04\x8142\0", Options::LENIENT)?;
    /// let mut codes = Vec::new();
    /// message.findings(|finding| codes.push(finding.code()));
    /// assert_eq!(codes, [FindingCode::NulCharacter]);
    /// # Ok::<(), q931::ParseError>(())
    /// ```
    pub fn findings(&self, mut report: impl FnMut(Finding)) {
        self.inspect(&mut report);
    }

    /// Checks everything, as [`parse_with`](Self::parse_with) does.
    ///
    /// # Errors
    /// With the fault that is not tolerated and calls for the gravest
    /// [`Reaction`](crate::Reaction); of several, the first in the order of Q.931 5.8.
    pub fn validate(&self) -> Result<(), ParseError> {
        let rank = |error: &ParseError| {
            // Within a reaction the causes ascend as 5.8 orders its checks, after the header's.
            let cause = error.cause().filter(|cause| cause.value() >= 96);
            (error.reaction(), error.element().is_some(), cause.is_none(), cause)
        };
        let mut gravest: Option<ParseError> = None;
        self.inspect(&mut |finding| {
            if let Some(error) = ParseError::of(&finding, self.options.tolerance) {
                let error = self.in_context(error);
                gravest = gravest.filter(|so_far| rank(so_far) <= rank(&error)).or(Some(error));
            }
        });
        gravest.map_or(Ok(()), Err)
    }

    fn inspect(&self, report: &mut dyn FnMut(Finding)) {
        self.inspect_header(report);
        let mandatory = mandatory_elements(self.header, self.dialect());
        let mut highest = [0; 8];
        let mut repeats = Repeats::default();
        let mut locked = Codeset::Q931;
        let mut elements = self.elements();
        while let Some(raw) = elements.next() {
            let id = raw.id();
            let finding = |code| Finding::new(code).about(id).at(raw.offset());
            if Shift::from_octet(raw.first_octet())
                .is_some_and(|s| s.locking && s.codeset <= locked)
            {
                report(finding(FindingCode::InvalidShift));
            }
            locked = elements.locked_codeset();
            if !id.is_single_octet()
                && let Some(highest) = highest.get_mut(usize::from(id.codeset().value()))
            {
                if id.identifier() < *highest {
                    report(finding(FindingCode::OutOfOrder));
                }
                *highest = id.identifier();
            }
            if !raw.is_empty() && repeats.is_one_too_many(id) {
                report(finding(FindingCode::RepeatedElement));
            }
            if self.is_overlong_user_user(&raw) {
                let len = raw.contents().len().saturating_add(2);
                report(finding(FindingCode::ElementTooLong).first(len).second(MAX_USER_USER));
            }
            if raw.is_empty() && mandatory.contains(&id) {
                report(finding(FindingCode::InvalidContents));
            } else {
                raw.inspect(report);
            }
        }
        let cut = elements.truncation();
        if let Some(error) = cut {
            report(error.into());
        }
        for &id in mandatory {
            let is_cut = cut.is_some_and(|error| error.element() == Some(id));
            if !is_cut && !self.elements().any(|raw| raw.id() == id) {
                report(Finding::new(FindingCode::MissingElement).about(id).at(self.octets.len()));
            }
        }
    }

    fn is_overlong_user_user(&self, raw: &RawElement<'_>) -> bool {
        raw.id() == ElementId::USER_USER
            && raw.is_longer_than(MAX_USER_USER)
            && self.dialect() == Dialect::Isdn
            && self.message_type() != MessageType::USER_INFORMATION
    }

    fn inspect_header(&self, report: &mut dyn FnMut(Finding)) {
        if self.header.is_maintenance() {
            return report(Finding::new(FindingCode::MaintenanceMessage).at(0));
        }
        let (message_type, reference) = (self.message_type(), self.call_reference());
        match message_type {
            MessageType::RESTART | MessageType::RESTART_ACKNOWLEDGE | MessageType::STATUS => {}
            // H.225.0 uses the value 0 for messages about all calls on a connection.
            _ if reference.is_global() && self.dialect() == Dialect::Isdn => {
                report(Finding::new(FindingCode::GlobalCallReference).at(2));
            }
            MessageType::SETUP if reference.sender() == Side::Destination => {
                report(Finding::new(FindingCode::SetupWithFlag).at(2));
            }
            _ => {}
        }
        if message_type == MessageType::NATIONAL_ESCAPE || message_type.name().is_none() {
            let finding = Finding::new(FindingCode::UnknownMessageType);
            report(
                finding
                    .at(self.header.len().saturating_sub(1))
                    .first(Detail::Octet(message_type.value())),
            );
        }
    }
}
