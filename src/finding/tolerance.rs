//! The faults that a parser may let pass.

bitflags::bitflags! {
    /// The faults that parsing lets pass. None is strict and all is lenient.
    ///
    /// A fault that passes is still reported by [`Message::findings`](crate::Message::findings).
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub struct Tolerance: u32 {
        /// Extension bits that belie what follows, and surplus octets.
        const EXTENSION_BITS = 1;
        /// Characters with bit 8 set, as a parity bit leaves them.
        const NOT_IA5 = 1 << 1;
        /// NUL among digits or text.
        const NUL = 1 << 2;
        /// Characters other than `0`-`9`, `*` and `#` in a number.
        const NON_DIGITS = 1 << 3;
        /// Elements longer than their maximum.
        const LENGTH = 1 << 4;
        /// Reserved and out-of-range values.
        const RESERVED_VALUES = 1 << 5;
        /// NSAP subaddresses that are malformed or lack their AFI.
        const SUBADDRESS = 1 << 6;
        /// Elements out of order or repeated, and shifts that are not allowed.
        const ORDER = 1 << 7;
        /// Unknown message types and elements.
        const UNKNOWN = 1 << 8;
        /// Missing mandatory elements.
        const MISSING = 1 << 9;
        /// Elements that have no reading at all. They stay available raw.
        const CONTENTS = 1 << 10;
        /// A last element that runs past the end of the message.
        const TRUNCATION = 1 << 11;
        /// A call reference that does not go with the message type.
        const CALL_REFERENCE = 1 << 12;
        /// The maintenance protocol's SERVICE and SERVICE ACKNOWLEDGE.
        const MAINTENANCE = 1 << 13;
    }
}
