//! Codesets and information element identifiers.

use core::fmt;

super::code_point! {
    /// One of the eight spaces of element identifiers (Q.931 4.5.2).
    Codeset: 3 bits {
        Q931 = 0 "Q.931",
        ISO = 4 "ISO/IEC",
        NATIONAL = 5 "national",
        LOCAL_NETWORK = 6 "local network",
        USER = 7 "user-specific",
    }
}

/// Which element this is: an identifier within a codeset (Q.931 4.5.1).
///
/// The order is the one in which elements stand in a message.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ElementId {
    codeset: Codeset,
    identifier: u8,
}

macro_rules! element_ids {
    ($($constant:ident = $codeset:literal / $identifier:literal $text:literal,)*) => {
        impl ElementId {
            $(#[doc = concat!($text, ": `", stringify!($identifier), "` in codeset ", $codeset, ".")]
            pub const $constant: Self = Self::new(Codeset::from_bits($codeset), $identifier);)*

            /// The name in snake case, as JSON has it.
            pub const fn name(self) -> Option<&'static str> {
                match self {
                    $(Self::$constant => Some(super::snake_case!($constant)),)*
                    _ => None,
                }
            }

            /// The element with this [`name`](Self::name).
            pub fn from_name(name: &str) -> Option<Self> {
                [$(Self::$constant),*].into_iter().find(|id| id.name() == Some(name))
            }

            /// The name as the standard prints it.
            pub const fn description(self) -> Option<&'static str> {
                match self {
                    $(Self::$constant => Some($text),)*
                    _ => None,
                }
            }
        }
    };
}

element_ids! {
    SEGMENTED_MESSAGE = 0 / 0x00 "Segmented message",
    CHANGE_STATUS = 0 / 0x01 "Change status",
    BEARER_CAPABILITY = 0 / 0x04 "Bearer capability",
    CAUSE = 0 / 0x08 "Cause",
    EXTENDED_FACILITY = 0 / 0x0d "Extended facility",
    CALL_IDENTITY = 0 / 0x10 "Call identity",
    CALL_STATE = 0 / 0x14 "Call state",
    CHANNEL_IDENTIFICATION = 0 / 0x18 "Channel identification",
    FACILITY = 0 / 0x1c "Facility",
    PROGRESS_INDICATOR = 0 / 0x1e "Progress indicator",
    NETWORK_SPECIFIC_FACILITIES = 0 / 0x20 "Network-specific facilities",
    TERMINAL_CAPABILITIES = 0 / 0x24 "Terminal capabilities",
    NOTIFICATION_INDICATOR = 0 / 0x27 "Notification indicator",
    DISPLAY = 0 / 0x28 "Display",
    DATE_TIME = 0 / 0x29 "Date/time",
    KEYPAD_FACILITY = 0 / 0x2c "Keypad facility",
    INFORMATION_REQUEST = 0 / 0x32 "Information request",
    SIGNAL = 0 / 0x34 "Signal",
    SWITCHHOOK = 0 / 0x36 "Switchhook",
    FEATURE_ACTIVATION = 0 / 0x38 "Feature activation",
    FEATURE_INDICATION = 0 / 0x39 "Feature indication",
    SERVICE_PROFILE_IDENTIFICATION = 0 / 0x3a "Service profile identification",
    ENDPOINT_IDENTIFIER = 0 / 0x3b "Endpoint identifier",
    INFORMATION_RATE = 0 / 0x40 "Information rate",
    END_TO_END_TRANSIT_DELAY = 0 / 0x42 "End-to-end transit delay",
    TRANSIT_DELAY_SELECTION_AND_INDICATION = 0 / 0x43 "Transit delay selection and indication",
    PACKET_LAYER_BINARY_PARAMETERS = 0 / 0x44 "Packet layer binary parameters",
    PACKET_LAYER_WINDOW_SIZE = 0 / 0x45 "Packet layer window size",
    PACKET_SIZE = 0 / 0x46 "Packet size",
    CLOSED_USER_GROUP = 0 / 0x47 "Closed user group",
    REVERSE_CHARGING_INDICATION = 0 / 0x4a "Reverse charging indication",
    CONNECTED_NUMBER = 0 / 0x4c "Connected number",
    CONNECTED_SUBADDRESS = 0 / 0x4d "Connected subaddress",
    CALLING_PARTY_NUMBER = 0 / 0x6c "Calling party number",
    CALLING_PARTY_SUBADDRESS = 0 / 0x6d "Calling party subaddress",
    CALLED_PARTY_NUMBER = 0 / 0x70 "Called party number",
    CALLED_PARTY_SUBADDRESS = 0 / 0x71 "Called party subaddress",
    ORIGINAL_CALLED_NUMBER = 0 / 0x73 "Original called number",
    REDIRECTING_NUMBER = 0 / 0x74 "Redirecting number",
    REDIRECTING_SUBADDRESS = 0 / 0x75 "Redirecting subaddress",
    REDIRECTION_NUMBER = 0 / 0x76 "Redirection number",
    REDIRECTION_SUBADDRESS = 0 / 0x77 "Redirection subaddress",
    TRANSIT_NETWORK_SELECTION = 0 / 0x78 "Transit network selection",
    RESTART_INDICATOR = 0 / 0x79 "Restart indicator",
    LOW_LAYER_COMPATIBILITY = 0 / 0x7c "Low layer compatibility",
    HIGH_LAYER_COMPATIBILITY = 0 / 0x7d "High layer compatibility",
    USER_USER = 0 / 0x7e "User-user",
    ESCAPE_FOR_EXTENSION = 0 / 0x7f "Escape for extension",
    SHIFT = 0 / 0x90 "Shift",
    MORE_DATA = 0 / 0xa0 "More data",
    SENDING_COMPLETE = 0 / 0xa1 "Sending complete",
    CONGESTION_LEVEL = 0 / 0xb0 "Congestion level",
    REPEAT_INDICATOR = 0 / 0xd0 "Repeat indicator",
    TRANSIT_COUNTER = 4 / 0x31 "Transit counter",
    PARTY_CATEGORY = 5 / 0x32 "Party category",
    ORIGINATING_LINE_INFORMATION = 6 / 0x01 "Originating line information",
    NETWORK_DISPLAY = 6 / 0x28 "Display (codeset 6)",
}

impl ElementId {
    /// The element that starts with `octet` in `codeset`.
    ///
    /// The value that a single-octet element carries in bits 4-1 is no part of its identity, and
    /// a shift is the same element in every codeset.
    #[inline]
    pub const fn new(codeset: Codeset, octet: u8) -> Self {
        match octet {
            0x00..=0x7f | 0xa0..=0xaf => Self { codeset, identifier: octet },
            0x90..=0x9f => Self { codeset: Codeset::Q931, identifier: 0x90 },
            _ => Self { codeset, identifier: octet & 0xf0 },
        }
    }

    /// The codeset.
    pub const fn codeset(self) -> Codeset {
        self.codeset
    }

    /// Octet 1 of the element.
    pub const fn identifier(self) -> u8 {
        self.identifier
    }

    /// Whether the element is one octet, with no length and no contents.
    pub const fn is_single_octet(self) -> bool {
        self.identifier >= 0x80
    }
}

impl fmt::Display for ElementId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.description(), self.codeset.value()) {
            (Some(text), _) => f.pad(text),
            (None, 0) => write!(f, "Element {:#04x}", self.identifier),
            (None, codeset) => write!(f, "Element {:#04x} of codeset {codeset}", self.identifier),
        }
    }
}

impl fmt::Debug for ElementId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
