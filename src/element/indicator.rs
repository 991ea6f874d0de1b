//! The elements that carry one code point: progress, notification, call state, signal, restart.

use super::codec::{Fields, Parsed, Report, Sink, Source, element_with_fields, octet};
use super::group::{group, leading_group};
use super::{CodingStandard, Extension, Location};
use crate::code::code_point;
use crate::finding::FindingCode;

code_point! {
    /// Octet 4 of Progress indicator (Q.931 4.5.23).
    ProgressDescription: 7 bits {
        NOT_END_TO_END_ISDN = 1 "the call is not end-to-end ISDN",
        DESTINATION_NOT_ISDN = 2 "the destination is not ISDN",
        ORIGINATION_NOT_ISDN = 3 "the origination is not ISDN",
        RETURNED_TO_ISDN = 4 "the call has returned to the ISDN",
        SERVICE_CHANGED_BY_INTERWORKING = 5 "interworking has changed the service",
        IN_BAND_INFORMATION_AVAILABLE = 8 "in-band information is available",
    }
}

/// An event in the life of a call, such as tones becoming audible (Q.931 4.5.23).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ProgressIndicator<'a> {
    /// Octet 3, bits 7-6.
    pub coding_standard: CodingStandard,
    /// Octet 3, bits 4-1.
    pub location: Location,
    /// Octet 4.
    pub value: ProgressDescription,
    source: Source<'a>,
}

impl ProgressIndicator<'_> {
    /// An ITU-T progress indicator.
    pub const fn new(location: Location, value: ProgressDescription) -> Self {
        Self { coding_standard: CodingStandard::ITU_T, location, value, source: Source(None) }
    }
}

impl<'a> Fields<'a> for ProgressIndicator<'a> {
    fn parse_fields(contents: &'a [u8]) -> Parsed<'a, Self> {
        let (input, (octet_3, _)) = leading_group(contents)?;
        let (input, value) = octet(input)?;
        let itu_t = Self::new(Location::from_bits(octet_3), ProgressDescription::from_bits(value));
        Ok((input, Self { coding_standard: CodingStandard::from_bits(octet_3 >> 5), ..itu_t }))
    }

    fn write_fields(&self, sink: &mut impl Sink) {
        let octet_3 = self.coding_standard.value() << 5 | self.location.value();
        sink.slice(&[0x80 | octet_3, 0x80 | self.value.value()]);
    }
}

element_with_fields!(ProgressIndicator, PROGRESS_INDICATOR, 4);

code_point! {
    /// Octet 3 of Notification indicator (Q.931 4.5.22, Q.932 8.2.8).
    NotificationDescription: 7 bits {
        USER_SUSPENDED = 0x00 "user suspended",
        USER_RESUMED = 0x01 "user resumed",
        BEARER_SERVICE_CHANGE = 0x02 "bearer service change",
        WAITING_CALL = 0x60 "the call is a waiting call",
        DIVERSION_ACTIVATED = 0x68 "diversion activated",
        CALL_TRANSFERRED_ALERTING = 0x69 "call transferred, alerting",
        CALL_TRANSFERRED_ACTIVE = 0x6a "call transferred, active",
        REMOTE_HOLD = 0x79 "remote hold",
        REMOTE_RETRIEVAL = 0x7a "remote retrieval",
        CALL_IS_DIVERTING = 0x7b "the call is diverting",
    }
}

/// News about a call (Q.931 4.5.22).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NotificationIndicator<'a> {
    /// Octet 3.
    pub value: NotificationDescription,
    /// Octet 3a, where Q.932 extends the description.
    pub extension: Extension<'a>,
    /// The ASN.1 data that Q.932 lets follow.
    pub data: &'a [u8],
    source: Source<'a>,
}

impl NotificationIndicator<'_> {
    /// A notification of one octet.
    pub const fn new(value: NotificationDescription) -> Self {
        Self { value, extension: Extension::NONE, data: &[], source: Source(None) }
    }
}

impl<'a> Fields<'a> for NotificationIndicator<'a> {
    fn parse_fields(contents: &'a [u8]) -> Parsed<'a, Self> {
        let (data, (value, extension)) = group(contents)?;
        Ok((&[], Self { extension, data, ..Self::new(NotificationDescription::from_bits(value)) }))
    }

    fn write_fields(&self, sink: &mut impl Sink) {
        self.extension.write_after(self.value.value(), sink);
        sink.slice(self.data);
    }
}

element_with_fields!(NotificationIndicator, NOTIFICATION_INDICATOR, usize::MAX);

code_point! {
    /// The state of a call, or of the global call reference (Q.931 4.5.7).
    CallStateValue: 6 bits {
        NULL = 0 "null",
        CALL_INITIATED = 1 "call initiated",
        OVERLAP_SENDING = 2 "overlap sending",
        OUTGOING_CALL_PROCEEDING = 3 "outgoing call proceeding",
        CALL_DELIVERED = 4 "call delivered",
        CALL_PRESENT = 6 "call present",
        CALL_RECEIVED = 7 "call received",
        CONNECT_REQUEST = 8 "connect request",
        INCOMING_CALL_PROCEEDING = 9 "incoming call proceeding",
        ACTIVE = 10 "active",
        DISCONNECT_REQUEST = 11 "disconnect request",
        DISCONNECT_INDICATION = 12 "disconnect indication",
        SUSPEND_REQUEST = 15 "suspend request",
        RESUME_REQUEST = 17 "resume request",
        RELEASE_REQUEST = 19 "release request",
        CALL_ABORT = 22 "call abort",
        OVERLAP_RECEIVING = 25 "overlap receiving",
        RESTART_REQUEST = 61 "restart request",
        RESTART = 62 "restart",
    }
}

/// The state that the sender of a STATUS is in (Q.931 4.5.7).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CallState<'a> {
    /// Octet 3, bits 8-7: there is no extension bit.
    pub coding_standard: CodingStandard,
    /// Octet 3, bits 6-1.
    pub value: CallStateValue,
    source: Source<'a>,
}

impl CallState<'_> {
    /// An ITU-T call state.
    pub const fn new(value: CallStateValue) -> Self {
        Self { coding_standard: CodingStandard::ITU_T, value, source: Source(None) }
    }
}

impl<'a> Fields<'a> for CallState<'a> {
    fn parse_fields(contents: &'a [u8]) -> Parsed<'a, Self> {
        let (input, octet_3) = octet(contents)?;
        let coding_standard = CodingStandard::from_bits(octet_3 >> 6);
        Ok((input, Self { coding_standard, ..Self::new(CallStateValue::from_bits(octet_3)) }))
    }

    fn write_fields(&self, sink: &mut impl Sink) {
        sink.octet(self.coding_standard.value() << 6 | self.value.value());
    }
}

element_with_fields!(CallState, CALL_STATE, 3);

code_point! {
    /// Octet 3 of Signal (Q.931 4.5.28).
    SignalValue: 8 bits {
        DIAL_TONE = 0x00 "dial tone on",
        RING_BACK_TONE = 0x01 "ring back tone on",
        INTERCEPT_TONE = 0x02 "intercept tone on",
        NETWORK_CONGESTION_TONE = 0x03 "network congestion tone on",
        BUSY_TONE = 0x04 "busy tone on",
        CONFIRM_TONE = 0x05 "confirm tone on",
        ANSWER_TONE = 0x06 "answer tone on",
        CALL_WAITING_TONE = 0x07 "call waiting tone on",
        OFF_HOOK_WARNING_TONE = 0x08 "off-hook warning tone on",
        PREEMPTION_TONE = 0x09 "preemption tone on",
        TONES_OFF = 0x3f "tones off",
        ALERTING_PATTERN_0 = 0x40 "alerting on, pattern 0",
        ALERTING_PATTERN_1 = 0x41 "alerting on, pattern 1",
        ALERTING_PATTERN_2 = 0x42 "alerting on, pattern 2",
        ALERTING_PATTERN_3 = 0x43 "alerting on, pattern 3",
        ALERTING_PATTERN_4 = 0x44 "alerting on, pattern 4",
        ALERTING_PATTERN_5 = 0x45 "alerting on, pattern 5",
        ALERTING_PATTERN_6 = 0x46 "alerting on, pattern 6",
        ALERTING_PATTERN_7 = 0x47 "alerting on, pattern 7",
        ALERTING_OFF = 0x4f "alerting off",
    }
}

/// A tone or ringing pattern for a terminal to play (Q.931 4.5.28).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Signal<'a> {
    /// Octet 3.
    pub value: SignalValue,
    source: Source<'a>,
}

impl Signal<'_> {
    /// This signal.
    pub const fn new(value: SignalValue) -> Self {
        Self { value, source: Source(None) }
    }
}

impl<'a> Fields<'a> for Signal<'a> {
    fn parse_fields(contents: &'a [u8]) -> Parsed<'a, Self> {
        octet(contents).map(|(input, value)| (input, Self::new(SignalValue::from_bits(value))))
    }

    fn write_fields(&self, sink: &mut impl Sink) {
        sink.octet(self.value.value());
    }
}

element_with_fields!(Signal, SIGNAL, 3);

code_point! {
    /// Octet 3, bits 3-1, of Restart indicator (Q.931 4.5.25).
    RestartClass: 3 bits {
        INDICATED_CHANNELS = 0 "the indicated channels",
        SINGLE_INTERFACE = 6 "a single interface",
        ALL_INTERFACES = 7 "all interfaces",
    }
}

/// What a RESTART returns to idle (Q.931 4.5.25).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RestartIndicator<'a> {
    /// Octet 3, bits 3-1.
    pub class: RestartClass,
    source: Source<'a>,
}

impl RestartIndicator<'_> {
    /// A restart of this class.
    pub const fn new(class: RestartClass) -> Self {
        Self { class, source: Source(None) }
    }
}

impl<'a> Fields<'a> for RestartIndicator<'a> {
    fn parse_fields(contents: &'a [u8]) -> Parsed<'a, Self> {
        octet(contents).map(|(input, class)| (input, Self::new(RestartClass::from_bits(class))))
    }

    fn write_fields(&self, sink: &mut impl Sink) {
        sink.octet(0x80 | self.class.value());
    }

    fn inspect_fields(&self, report: Report<'_>) {
        if self.class.name().is_none() {
            report(FindingCode::ReservedValue, 0);
        }
    }
}

element_with_fields!(RestartIndicator, RESTART_INDICATOR, 3);
