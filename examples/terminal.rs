//! A terminal that answers its own SETUPs and meets faulty ones as Q.931 5.8 says.
//! Run it with `cargo run --example terminal`.

use q931::element::{Cause, CauseValue, ConnectedNumber, Location, Number, Subaddress};
use q931::numbering::Terminal;
use q931::{Builder, Header, Message, MessageType, Options, Reaction};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// The reply to `octets`, or `None` to stay silent.
fn answer<'b>(me: &Terminal, octets: &[u8], buffer: &'b mut [u8]) -> Result<Option<&'b [u8]>> {
    let Ok((setup, fault)) = Message::receive(octets, Options::STRICT) else { return Ok(None) };
    if setup.message_type() != MessageType::SETUP {
        return Ok(None);
    }
    let header = |message_type| Header::new(message_type, setup.call_reference().reply());
    if let Some(fault) = fault.filter(|fault| fault.reaction() == Reaction::Refuse)
        && let Some(value) = fault.cause()
    {
        let culprit = fault.element().map(|id| id.identifier());
        let mut cause = Cause::new(Location::USER, value);
        cause.diagnostics = culprit.as_slice();
        let mut reply = Builder::new(buffer, header(MessageType::RELEASE_COMPLETE));
        reply.add(&cause);
        return Ok(Some(reply.finish()?));
    }
    // Another terminal on the bus may want the call.
    if me.select_message(&setup).is_err() {
        return Ok(None);
    }
    let mut reply = Builder::new(buffer, header(MessageType::CONNECT));
    if let Some(msn) = me.msn {
        reply.add(&ConnectedNumber::new(msn));
    }
    Ok(Some(reply.finish()?))
}

fn main() -> Result<()> {
    let (msn, subaddress) = (Number::unknown("5550177")?, Subaddress::nsap_ia5("12")?);
    let me = Terminal { msn: Some(msn), subaddress: Some(subaddress) };

    let (setup, speech) = (b"\x08\x01\x01\x05", b"\x04\x03\x80\x90\xa3");
    let (mine, other) = (b"\x70\x09\xa125550177", b"\x70\x09\xa125550178");
    let (sub_12, sub_13) = (b"\x71\x04\x80\x5012", b"\x71\x04\x80\x5013");
    let connect = b"\x08\x01\x81\x07\x4c\x08\x805550177";
    let release = |cause: CauseValue| [8, 1, 0x81, 0x5a, 8, 3, 0x80, 0x80 | cause.value(), 0x04];
    let missing = release(CauseValue::MANDATORY_INFORMATION_ELEMENT_MISSING);
    let invalid = release(CauseValue::INVALID_INFORMATION_ELEMENT_CONTENTS);

    let check = |case: &str, parts: &[&[u8]], expected: Option<&[u8]>| -> Result<()> {
        let mut buffer = [0; 260];
        let reply = answer(&me, &parts.concat(), &mut buffer)?;
        let header = reply.map(Header::parse).transpose()?;
        println!("{case:24} {}", header.map_or("no reply".into(), |header| header.to_string()));
        assert_eq!(reply, expected, "{case}");
        Ok(())
    };
    check("for me", &[setup, speech, mine, sub_12], Some(connect))?;
    check("another MSN", &[setup, speech, other, sub_12], None)?;
    check("another subaddress", &[setup, speech, mine, sub_13], None)?;
    check("no bearer capability", &[setup, mine, sub_12], Some(&missing))?;
    check("bad bearer capability", &[setup, b"\x04\x01\x80", mine, sub_12], Some(&invalid))?;
    check("cut bearer capability", &[setup, b"\x04\x03\x80"], Some(&invalid))?;
    check("bad optional element", &[setup, speech, b"\x1e\x01\x80", mine, sub_12], Some(connect))?;
    check("cut optional element", &[setup, speech, mine, sub_12, b"\x7d\x02\x91"], Some(connect))?;
    check("wrong reference flag", &[b"\x08\x01\x81\x05", speech, mine, sub_12], None)
}
