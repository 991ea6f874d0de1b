//! A gateway that rewrites a SETUP's numbers between a private and a public trunk, and passes
//! all else on untouched. Run it with `cargo run --example gateway`.

use q931::element::{CalledPartyNumber, CallingPartyNumber, ElementId};
use q931::numbering::{Country, Identity, Neighbour, Pinx, PrivatePlan, RangeMap, ReferencePoint};
use q931::{Builder, Message, Options, Tolerance};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

fn forward(pinx: &Pinx, octets: &[u8], from: ReferencePoint, to: Neighbour) -> Result<Vec<u8>> {
    // An element that is unknown here may mean something to the far end.
    let setup = Message::parse_with(octets, Options::STRICT.tolerate(Tolerance::UNKNOWN))?;
    let mut buffer = [0; 260];
    let mut out = Builder::keeping_order(&mut buffer, setup.header());
    for raw in setup.elements() {
        match raw.id() {
            // An empty element counts as absent, so there is nothing to rewrite.
            _ if raw.is_empty() => out.add(&raw),
            ElementId::CALLED_PARTY_NUMBER => {
                let called: CalledPartyNumber = raw.decode_as(Tolerance::empty())?;
                let accepted = pinx.accept_selection(called.number(), from)?;
                let sent = pinx.provide_selection(accepted.as_number(), to)?;
                out.add(&CalledPartyNumber::new(sent.as_number()))
            }
            ElementId::CALLING_PARTY_NUMBER => {
                let calling: CallingPartyNumber = raw.decode_as(Tolerance::empty())?;
                let identity = Identity::try_from(calling)?;
                let accepted = match from {
                    ReferencePoint::T => pinx.accept_identification_at_t(&identity)?,
                    _ => pinx.accept_identification_at_q(&identity)?,
                };
                out.add(&pinx.provide_identification(&accepted, to).as_calling_party_number())
            }
            _ => out.add(&raw),
        };
    }
    Ok(out.finish()?.to_vec())
}

/// A SETUP with an unknown element (0x5b), and one in codeset 6 that shares the identifier of
/// the called number.
fn setup(calling: &[u8], called: &[u8]) -> Vec<u8> {
    let before = b"\x08\x02\x00\x01\x05\x04\x03\x80\x90\xa3\x5b\x02\xca\xfe";
    [before, calling, called, b"\x96\x70\x04\x80312"].concat()
}

fn main() -> Result<()> {
    let ddi = [("300-399".parse()?, "25550100-25550199".parse()?)];
    let plan = PrivatePlan::new(&[])?;
    let mut pinx = Pinx::default();
    pinx.country = Some(Country::new("32", "0", "00")?);
    pinx.plan = Some(plan);
    pinx.ddi = RangeMap::new(&ddi)?;

    let check = |input: Vec<u8>, from, to, expected: Vec<u8>| -> Result<()> {
        let output = forward(&pinx, &input, from, to)?;
        println!("from {from:?}: {}\n becomes {}", input.escape_ascii(), output.escape_ascii());
        assert_eq!(output, expected);
        Ok(())
    };
    // Extension 312 calls out, and is known there by its DDI number.
    let private = setup(b"\x6c\x05\x49\x81312", b"\x70\x09\xa135550142");
    let public = setup(b"\x6c\x0a\x21\x8125550112", b"\x70\x09\xa135550142");
    check(private, ReferencePoint::Q, Neighbour::Public, public)?;

    // A caller who withholds the number dials that DDI number. The restriction (0xa3) stays.
    let public = setup(b"\x6c\x0a\x21\xa335550142", b"\x70\x09\xa125550112");
    let private = setup(b"\x6c\x0a\x21\xa335550142", b"\x70\x04\xc9312");
    check(public, ReferencePoint::T, Neighbour::Pinx(&plan), private)
}
