//! A terminal that answers or refuses the SETUPs of a recording of libpri.

#![no_std]
#![no_main]

use core::hint::black_box;

use q931::element::{
    Cause, CauseValue, ConnectedNumber, ConnectedSubaddress, Location, Number, Subaddress,
};
use q931::numbering::Terminal;
use q931::{Builder, Header, Message, MessageType, Options};

const CAPTURE: &[u8] = include_bytes!("../../../../test-vectors/captured/euroisdn.pcap");
const SETUPS: usize = 16;

fn reply<'b>(
    terminal: &Terminal<'_>,
    setup: &Message<'_>,
    buffer: &'b mut [u8],
) -> Option<&'b [u8]> {
    let answers = terminal.select_message(setup).is_ok();
    let message_type = if answers { MessageType::CONNECT } else { MessageType::RELEASE_COMPLETE };
    let mut reply = Builder::new(buffer, Header::new(message_type, setup.call_reference().reply()));
    if answers {
        terminal.msn.map(|msn| reply.add(&ConnectedNumber::new(msn)));
        terminal.subaddress.map(|subaddress| reply.add(&ConnectedSubaddress(subaddress)));
    } else {
        reply.add(&Cause::new(Location::USER, CauseValue::INCOMPATIBLE_DESTINATION));
    }
    reply.finish().ok()
}

/// The capture's SETUPs, with their frame numbers.
fn setups() -> impl Iterator<Item = (usize, Message<'static>)> {
    let mut records = black_box(CAPTURE).get(24..).unwrap_or_default();
    let frames = core::iter::from_fn(move || {
        let len = u16::from_le_bytes(*records.get(8..)?.first_chunk()?);
        records.split_off(..16 + usize::from(len))?.get(16..)
    });
    let messages = (1..).zip(frames).filter_map(|(number, frame)| {
        Some((number, Message::frame(frame.get(4..)?, Options::STRICT).ok()?))
    });
    messages.filter(|(_, message)| message.message_type() == MessageType::SETUP)
}

/// Whether the terminal sends `connect` to the SETUPs in `frames`, and refuses all the others.
fn behaves(terminal: &Terminal<'_>, frames: &[usize], connect: &[u8]) -> bool {
    let is_right = |(frame, setup): &(usize, Message<'_>)| {
        let wanted = if frames.contains(frame) { connect } else { b"\x5a\x08\x02\x80\xd8" };
        match (setup.as_octets(), reply(terminal, setup, &mut [0; 64])) {
            ([_, _, high, low, ..], Some(reply)) => {
                reply.strip_prefix(&[8, 2, high | 0x80, *low]) == Some(wanted)
            }
            _ => false,
        }
    };
    setups().filter(is_right).count() == SETUPS
}

#[cortex_m_rt::entry]
fn main() -> ! {
    let (msn, subaddress) =
        (|digits| Number::unknown(digits).ok(), |text| Subaddress::nsap_ia5(text).ok());
    // The frames are those of euroisdn.expected.jsonl that have this number and subaddress.
    let cases: [(_, &[_], &[_]); 4] = [
        (
            Terminal { msn: msn("150"), subaddress: subaddress("12") },
            &[5],
            b"\x07\x4c\x04\x80150\x4d\x04\x80\x5012",
        ),
        (Terminal { msn: msn("150"), subaddress: subaddress("13") }, &[], b""),
        (Terminal { msn: msn("25550151"), subaddress: None }, &[14], b"\x07\x4c\x09\x8025550151"),
        (
            Terminal { msn: None, subaddress: subaddress("12") },
            &[5, 153],
            b"\x07\x4d\x04\x80\x5012",
        ),
    ];
    firmware::exit(
        cases.iter().all(|(terminal, frames, connect)| behaves(terminal, frames, connect)),
    )
}
