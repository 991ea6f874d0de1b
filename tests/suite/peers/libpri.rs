//! SETUPs from our builder must make a live libpri ring with what they were built from.

use std::process::Command;

use q931::element::*;
use q931::generate::ValidMessage;
use q931::{Builder, CallReference, Header, MessageType, Side};
use serde_json::{Value, json};

use crate::support::{run_program, to_hex};

fn plan(number: Number<'_>) -> u8 {
    number.type_of_number().value() << 4 | number.numbering_plan().value()
}

fn subaddress(it: Subaddress<'_>) -> Value {
    json!({"type": it.subaddress_type().value(), "odd": u8::from(it.is_odd()), "hex": to_hex(it.information())})
}

/// A SETUP with the addresses of `drawn`, and the ring event that it must cause.
fn call(drawn: &ValidMessage, reference: u16) -> (String, Value) {
    let mut buffer = [0; 260];
    let mut setup = Builder::new(
        &mut buffer,
        Header::new(
            MessageType::SETUP,
            CallReference::primary(reference, Side::Originator).unwrap(),
        ),
    );
    // Without a called number, libpri reports an empty one of plan E.164.
    let mut ring = json!({"ring": true, "called": {"plan": 1, "digits": ""}, "calling": null, "called_subaddress": null, "calling_subaddress": null, "redirecting": null});
    for element in drawn.elements() {
        let party = |number: Number<'_>, presentation: Presentation, screening: Screening| json!({"plan": plan(number), "presentation": presentation.value() << 5 | screening.value(), "digits": number.to_string()});
        match element {
            Element::CalledPartyNumber(it) => {
                ring["called"] = json!({"plan": plan(it.number()), "digits": it.to_string()})
            }
            Element::CallingPartyNumber(it) => {
                ring["calling"] = party(it.reveal(), it.presentation(), it.screening())
            }
            Element::RedirectingNumber(it) => {
                ring["redirecting"] = party(it.reveal(), it.presentation(), it.screening());
                ring["redirecting"]["reason"] =
                    json!(it.reason().map_or(0, RedirectionReason::value));
            }
            Element::CalledPartySubaddress(it) => ring["called_subaddress"] = subaddress(it.0),
            Element::CallingPartySubaddress(it) => ring["calling_subaddress"] = subaddress(it.0),
            _ => continue,
        }
        setup.add(&element);
    }
    setup
        .add(&BearerCapability::speech(Layer1Protocol::G711_A_LAW))
        .add(&ChannelIdentification::primary(1, true).unwrap());
    (to_hex(setup.finish().unwrap()) + "\n", ring)
}

#[test]
#[ignore = "needs a C compiler and libpri-dev"]
fn libpri_rings_with_the_numbers_that_we_built() {
    let folder = tempfile::tempdir().unwrap();
    assert!(
        Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/interop/libpri/build"))
            .arg(folder.path())
            .status()
            .unwrap()
            .success()
    );
    for (switch, seed) in [("euroisdn", 1), ("qsig", 2), ("ni2", 3)] {
        let drawn =
            crate::support::random::values(seed, |u| ValidMessage::of_type(MessageType::SETUP, u));
        let (setups, wanted): (Vec<_>, Vec<_>) =
            drawn.zip(1..=5000).map(|(drawn, reference)| call(&drawn, reference)).unzip();
        let rings = run_program(
            Command::new(folder.path().join("peer")).arg(switch),
            setups.concat().as_bytes(),
        )
        .json();
        assert_eq!(rings.len(), wanted.len());
        for ((ring, wanted), setup) in rings.iter().zip(&wanted).zip(&setups) {
            assert_eq!(ring, wanted, "{switch}: {setup}");
        }
    }
}
