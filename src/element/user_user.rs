//! User-user (Q.931 4.5.30): a protocol discriminator, then data for the other user.

use super::codec::{Contents, Decode, Read, Report, Sink};
use super::{Dialect, ElementId, RawElement};
use crate::code::code_point;

code_point! {
    /// Octet 3 of User-user: how the data is coded (Q.931 4.5.30).
    UserUserProtocol: 8 bits {
        USER_SPECIFIC = 0 "user-specific",
        OSI = 1 "OSI high layer protocols",
        X244 = 2 "X.244",
        IA5 = 4 "IA5 characters",
        ASN1 = 5 "ASN.1",
        V120 = 7 "V.120 rate adaption",
        Q931 = 8 "Q.931",
    }
}

/// Data that the network carries between users (Q.931 4.5.30). H.225.0 keeps its ASN.1 here.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct UserUser<'a> {
    /// Octet 3.
    pub protocol: UserUserProtocol,
    /// Octet 4 onward.
    pub data: &'a [u8],
    /// How it was framed. In a message, the builder's dialect decides.
    dialect: Dialect,
}

impl<'a> UserUser<'a> {
    /// This data.
    pub const fn new(protocol: UserUserProtocol, data: &'a [u8]) -> Self {
        Self { protocol, data, dialect: Dialect::Isdn }
    }
}

impl<'a> Decode<'a> for UserUser<'a> {
    const ID: ElementId = ElementId::USER_USER;
}

impl<'a> Read<'a> for UserUser<'a> {
    // The limit depends on the message, so it is checked there.
    const MAX_LEN: usize = usize::MAX;

    fn read(raw: &RawElement<'a>) -> Option<Self> {
        let (&protocol, data) = raw.contents().split_first()?;
        Some(Self { protocol: UserUserProtocol::from_bits(protocol), data, dialect: raw.dialect() })
    }

    fn inspect(&self, _: &[u8], _: Report<'_>) {}
}

impl Contents for UserUser<'_> {
    fn element_id(&self) -> ElementId {
        ElementId::USER_USER
    }

    fn dialect(&self) -> Dialect {
        self.dialect
    }

    fn write_contents(&self, sink: &mut impl Sink) {
        sink.octet(self.protocol.value());
        sink.slice(self.data);
    }
}
