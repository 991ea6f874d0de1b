//! Every finding: its stable name, severity, clause and sentence.

use core::fmt;

use super::{Severity, Tolerance};

/// In a sentence, `{0}` and `{1}` stand for details, and a part in brackets is left out when its
/// detail is unknown. The name in parentheses is the tolerance that lets the fault pass.
macro_rules! catalogue {
    ($($(#[$doc:meta])* $variant:ident $name:literal $severity:ident $(($tolerance:ident))?
        $clause:literal $sentence:literal,)*) => {
        /// The kind of a [`Finding`](super::Finding) or a [`ParseError`](super::ParseError).
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum FindingCode {
            $($(#[$doc])* #[doc = concat!("(", $clause, ")")] $variant,)*
        }

        impl FindingCode {
            /// Every code.
            pub const ALL: &'static [Self] = &[$(Self::$variant),*];

            /// The name in snake case, as JSON has it. It never changes.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// How much a finding of this kind matters.
            pub const fn severity(self) -> Severity {
                match self {
                    $(Self::$variant => Severity::$severity,)*
                }
            }

            /// The clause that the finding rests on.
            pub const fn clause(self) -> &'static str {
                match self {
                    $(Self::$variant => $clause,)*
                }
            }

            /// What a parser must tolerate to let this pass. Empty where no tolerance applies.
            pub const fn tolerance(self) -> Tolerance {
                match self {
                    $(Self::$variant => Tolerance::empty()$(.union(Tolerance::$tolerance))?,)*
                }
            }

            pub(super) const fn sentence(self) -> &'static str {
                match self {
                    $(Self::$variant => $sentence,)*
                }
            }
        }
    };
}

catalogue! {
    /// The octets end before the message type.
    MessageTooShort "message_too_short" Error "Q.931 5.8.2"
        "the message ends before its type",
    /// The first octet is that of another protocol.
    WrongProtocolDiscriminator "wrong_protocol_discriminator" Error "Q.931 5.8.1"
        "the protocol discriminator is not Q.931's 0x08",
    /// The call reference's length octet is not 0, 1 or 2.
    InvalidCallReference "invalid_call_reference" Error "Q.931 5.8.3.1"
        "the call reference's length is not 0, 1 or 2",
    /// SERVICE or SERVICE ACKNOWLEDGE.
    MaintenanceMessage "maintenance_message" Note (MAINTENANCE) "Q.931 5.8.1"
        "a message of the maintenance protocol, not of Q.931",
    /// A SETUP whose call reference flag is 1.
    SetupWithFlag "setup_with_flag" Warning (CALL_REFERENCE) "Q.931 5.8.3.2"
        "a SETUP with the call reference flag set is ignored by its receiver",
    /// The global call reference on a message that belongs to a call.
    GlobalCallReference "global_call_reference" Warning (CALL_REFERENCE) "Q.931 5.8.3.2"
        "the global call reference goes only with RESTART, RESTART ACKNOWLEDGE and STATUS",
    /// A message type that is not assigned, or the national escape.
    UnknownMessageType "unknown_message_type" Warning (UNKNOWN) "Q.931 5.8.4"
        "the message type[ {0}] is unknown or nationally defined",
    /// The last element runs past the end.
    TruncatedElement "truncated_element" Error (TRUNCATION) "Q.931 4.5.1"
        "the element runs past the end of the message",
    /// The element is not of the kind that was asked for, or more octets follow it.
    UnexpectedElement "unexpected_element" Error "Q.931 4.5.1"
        "not the one element that was expected",
    /// A mandatory element is absent.
    MissingElement "missing_element" Error (MISSING) "Q.931 5.8.6.1"
        "mandatory in this message, but missing",
    /// An unknown element with an identifier below 0x10.
    ComprehensionRequired "comprehension_required" Error (UNKNOWN) "Q.931 5.8.7.1"
        "unknown, and its identifier says that the receiver must understand it",
    /// An unknown element of codeset 0.
    UnknownElement "unknown_element" Warning (UNKNOWN) "Q.931 5.8.7.1"
        "unknown",
    /// Identifiers do not ascend.
    OutOfOrder "out_of_order" Warning (ORDER) "Q.931 5.8.5.1"
        "out of order; a receiver may ignore it",
    /// An element stands more often than it may.
    RepeatedElement "repeated_element" Warning (ORDER) "Q.931 5.8.5.2"
        "repeated more often than is allowed",
    /// A locking shift that does not go up.
    InvalidShift "invalid_shift" Warning (ORDER) "Q.931 4.5.3"
        "a locking shift may only go to a higher codeset, so this one is ignored",
    /// An optional element of length 0.
    EmptyElement "empty_element" Note "Q.931 4.5.1"
        "empty, so it counts as absent",
    /// The contents have no reading.
    InvalidContents "invalid_contents" Error (CONTENTS) "Q.931 5.8.6.2, 5.8.7.2"
        "the contents do not hold the element's fields",
    /// An element is longer than its maximum.
    ElementTooLong "element_too_long" Warning (LENGTH) "Q.931 5.8.7.2"
        "too long[: {0} octets where {1} are allowed]",
    /// An octet says that it is the last of its group, but is not.
    ExtensionBitSet "extension_bit_set" Warning (EXTENSION_BITS) "Q.931 4.5.1"
        "the extension bit ends the octet group, yet another octet of it follows",
    /// An octet says that its group goes on, but it does not.
    ExtensionBitClear "extension_bit_clear" Warning (EXTENSION_BITS) "Q.931 4.5.1"
        "the extension bit announces an octet that is not there",
    /// Octets that the element does not define.
    SurplusOctets "surplus_octets" Warning (EXTENSION_BITS) "Q.931 4.5.1"
        "has octets that it does not define, which are skipped",
    /// Spare bits are not zero, or a field is coded in an unusual way.
    SpareBits "spare_bits" Note "Q.931 4.5.1"
        "spare bits are set[ in {0}]",
    /// A reserved or impossible value.
    ReservedValue "reserved_value" Warning (RESERVED_VALUES) "Q.931 4.5"
        "a field[ in {0}] has a reserved or impossible value",
    /// A character with bit 8 set.
    NotIa5 "not_ia5" Warning (NOT_IA5) "Q.931 4.5.1"
        "a character[ ({0})] has bit 8 set, as a parity bit or another character set would leave it",
    /// A NUL among digits or text.
    NulCharacter "nul_character" Warning (NUL) "Q.931 4.5.1"
        "a NUL among the characters, which is skipped",
    /// A character in a number other than `0`-`9`, `*` and `#`.
    NonDigit "non_digit" Warning (NON_DIGITS) "Q.931 4.5.8, 4.5.10"
        "a character[ ({0})] is not a digit, * or #",
    /// A number that starts with `+`.
    PlusSign "plus_sign" Warning (NON_DIGITS) "Q.931 4.5.8, 4.5.10"
        "+ is not a digit; leave it out and make the type of number international",
    /// "Not available" with a screening indicator other than "network provided".
    NotAvailableFromUser "not_available_from_user" Warning "Q.951 3"
        "\"not available\" should be marked as provided by the network",
    /// "Not available" with digits.
    NotAvailableWithDigits "not_available_with_digits" Warning "Q.951 3"
        "marked \"not available\", yet it has digits; they are not for display",
    /// A subaddress with only octet 3.
    EmptySubaddress "empty_subaddress" Warning (SUBADDRESS) "Q.931 4.5.9"
        "has a type but no address",
    /// Characters under the type NSAP with no AFI before them.
    MissingAfi "missing_afi" Warning (SUBADDRESS) "Q.931 4.5.9"
        "the characters lack the AFI 0x50 that must start an NSAP",
    /// An NSAP with an unknown AFI, or digits that are not decimal.
    InvalidNsap "invalid_nsap" Warning (SUBADDRESS) "X.213 annex A"
        "not a well-formed NSAP address",
}

impl fmt::Display for FindingCode {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
