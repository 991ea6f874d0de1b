//! Message framing and the four core elements, both ways: the image whose flash use is measured.

#![no_std]
#![no_main]

use core::hint::black_box;

use q931::element::{CalledPartySubaddress, CallingPartySubaddress};
use q931::{Builder, Message, Options};

fn pass_addresses_on(octets: &[u8], buffer: &mut [u8]) -> Option<usize> {
    let message = Message::frame(octets, black_box(Options::STRICT)).ok()?;
    let mut builder = Builder::new(buffer, message.header());
    message.calling_number_to_show().ok()?.map(|it| builder.add(&it));
    message.get::<CallingPartySubaddress>().ok()?.map(|it| builder.add(&it));
    message.called_number().ok()?.map(|it| builder.add(&it));
    message.get::<CalledPartySubaddress>().ok()?.map(|it| builder.add(&it));
    Some(black_box(builder.finish().ok()?).len())
}

#[cortex_m_rt::entry]
fn main() -> ! {
    static mut BUFFER: [u8; 260] = [0; 260];

    firmware::exit(pass_addresses_on(firmware::unknown_input(), black_box(BUFFER)) == Some(8))
}
