//! ECMA-155 annex F.

use q931::element::Nsap;
use q931::numbering::{DigitString, E164Padding, NsapAddress, NsapDomain};

use super::random_digits;
use crate::support::hex;

const ESI_SEL: &str = "020000000007 01";

fn e164(digits: &str, padding: E164Padding) -> NsapDomain {
    NsapDomain::E164 {
        number: DigitString::new(digits).unwrap(),
        padding,
        ho_dsp: [0xa, 0xb, 0xc, 0xd],
    }
}

fn address(domain: NsapDomain) -> NsapAddress {
    NsapAddress { domain, esi: [2, 0, 0, 0, 0, 7], sel: 1 }
}

fn read(octets: &str) -> Option<NsapAddress> {
    NsapAddress::from_nsap(&Nsap::new(&hex(&format!("{octets} {ESI_SEL}"))).ok()?).ok()
}

#[test]
fn each_format_both_ways() {
    let ho_dsp = [1, 2, 3, 4, 5, 6, 7, 8, 9, 0xff];
    let table = [
        ("F.1.2.1", e164("3225550100", E164Padding::Ecma155), "59 fffff3225550100f 0a0b0c0d"),
        (
            "F.1.2.1, country code 1",
            e164("12025550143", E164Padding::Ecma155),
            "59 ffff12025550143f 0a0b0c0d",
        ),
        (
            "F.1.2.1, 15 digits",
            e164("322555010012345", E164Padding::Ecma155),
            "59 322555010012345f 0a0b0c0d",
        ),
        ("X.213", e164("3225550100", E164Padding::X213), "45 000003225550100f 0a0b0c0d"),
        (
            "X.213, a leading zero",
            e164("03225550100", E164Padding::X213),
            "59 111103225550100f 0a0b0c0d",
        ),
        (
            "F.1.2.2",
            NsapDomain::Private { number: DigitString::new("07312").unwrap() },
            "49 fffffffffffffffffff07312",
        ),
        ("F.1.2.3", NsapDomain::Dcc { code: 56, ho_dsp }, "39 056f 010203040506070809ff"),
        ("F.1.2.4", NsapDomain::Icd { code: 91, ho_dsp }, "47 0091 010203040506070809ff"),
    ];
    for (clause, domain, octets) in table {
        assert_eq!(
            address(domain).to_nsap().unwrap().as_octets(),
            hex(&format!("{octets} {ESI_SEL}")),
            "{clause}"
        );
        assert_eq!(read(octets), Some(address(domain)), "{clause}");
    }
    assert_eq!(
        read("59 ffffff3225550100 0a0b0c0d"),
        Some(address(e164("3225550100", E164Padding::Ecma155)))
    );
}

#[test]
fn what_is_no_number_is_refused() {
    for octets in [
        "49 ffffffffffffffffffff31a2",
        "49 ffffffffffffffffffffffff",
        "49 123456789012345678901234",
        "35 0001 00000000000000000000",
        "47 0091",
    ] {
        assert_eq!(read(octets), None, "{octets}");
    }
    for domain in [
        e164("", E164Padding::X213),
        e164("1234567890123456", E164Padding::X213),
        e164("1*", E164Padding::X213),
        NsapDomain::Dcc { code: 1000, ho_dsp: [0; 10] },
    ] {
        assert!(address(domain).to_nsap().is_err(), "{domain:?}");
    }
}

#[test]
fn binary_forms_invert() {
    let mut random = fastrand::Rng::with_seed(8);
    for _ in 0..2000 {
        // Fifteen digits that start with 1s and a 0 read as X.213's padding, as docs/conformance.md says.
        let digits = format!("{}{}", random.u8(2..10), random_digits(&mut random, 0..=14));
        let private = NsapDomain::Private {
            number: DigitString::new(&random_digits(&mut random, 1..=15)).unwrap(),
        };
        for domain in
            [e164(&digits, E164Padding::Ecma155), e164(&digits, E164Padding::X213), private]
        {
            assert_eq!(
                NsapAddress::from_nsap(&address(domain).to_nsap().unwrap()),
                Ok(address(domain))
            );
        }
    }
}

#[test]
fn digits_that_would_be_read_back_as_padding_are_no_address() {
    for idi in ["f100000000001400", "f000000000001400"] {
        let nsap = Nsap::new(&hex(&format!("59 {idi} 00000000 {ESI_SEL}"))).unwrap();
        assert!(NsapAddress::from_nsap(&nsap).is_err(), "{idi}");
    }
}
