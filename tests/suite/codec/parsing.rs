//! What a stack author gets from a message.

use q931::element::*;
use q931::{FindingCode, Header, Message, Options, OwnedMessage, Reaction, Side, Tolerance};

use crate::support::hex;

const SETUP: &str = "08 02 00 01 05 04 03 80 90 a3";

fn setup(elements: &str) -> Vec<u8> {
    hex(&format!("{SETUP} {elements}"))
}

#[test]
fn errors_have_the_element_the_offset_the_cause_and_the_reaction() {
    use FindingCode::*;
    use Reaction::*;
    let long_user_user = format!("{SETUP} 7e 82 {}", "00".repeat(130));
    let table = [
        ("", MessageTooShort, None, 0, None, Ignore),
        ("08 02 00 01", MessageTooShort, None, 4, None, Ignore),
        ("09 02 00 01 05", WrongProtocolDiscriminator, None, 0, None, Ignore),
        ("03 01 01 07", WrongProtocolDiscriminator, None, 0, None, Ignore),
        ("08 03 00 00 01 05", InvalidCallReference, None, 1, None, Ignore),
        ("08 11 01 05", InvalidCallReference, None, 1, None, Ignore),
        ("08 02 00 01 55 0f 00", UnknownMessageType, None, 4, Some(97), Refuse),
        ("08 01 01 05", MissingElement, Some(ElementId::BEARER_CAPABILITY), 4, Some(96), Refuse),
        (
            "08 01 01 7d 08 02 80 9e",
            MissingElement,
            Some(ElementId::CALL_STATE),
            8,
            Some(96),
            Refuse,
        ),
        (
            "08 01 01 05 70 05",
            MissingElement,
            Some(ElementId::BEARER_CAPABILITY),
            6,
            Some(96),
            Refuse,
        ),
        (
            "08 01 01 05 04 01 80",
            InvalidContents,
            Some(ElementId::BEARER_CAPABILITY),
            4,
            Some(100),
            Refuse,
        ),
        (
            "08 01 01 05 04 03 80",
            TruncatedElement,
            Some(ElementId::BEARER_CAPABILITY),
            4,
            Some(100),
            Refuse,
        ),
        (
            "08 01 01 45 28 01 41 08 02 80 90",
            OutOfOrder,
            Some(ElementId::CAUSE),
            7,
            Some(96),
            Refuse,
        ),
        (
            "08 01 01 7b 70 03 81 31 b2",
            NotIa5,
            Some(ElementId::CALLED_PARTY_NUMBER),
            8,
            Some(100),
            SkipElement,
        ),
        (
            "08 01 01 7b 70 04 81 2b 31 41",
            PlusSign,
            Some(ElementId::CALLED_PARTY_NUMBER),
            7,
            Some(100),
            SkipElement,
        ),
        (
            "08 01 01 7b 71 04 80 50 31 00",
            NulCharacter,
            Some(ElementId::CALLED_PARTY_SUBADDRESS),
            9,
            Some(100),
            SkipElement,
        ),
        (
            "08 01 01 7b 71 04 00 80 31 32",
            SurplusOctets,
            Some(ElementId::CALLED_PARTY_SUBADDRESS),
            7,
            Some(100),
            SkipElement,
        ),
        (
            "08 01 01 7b 6c 01 80 6c 01 80 6c 01 80",
            RepeatedElement,
            Some(ElementId::CALLING_PARTY_NUMBER),
            10,
            None,
            SkipElement,
        ),
        (&long_user_user, ElementTooLong, Some(ElementId::USER_USER), 10, Some(43), SkipElement),
    ];
    for (octets, code, element, offset, cause, reaction) in table {
        let error = Message::parse(&hex(octets)).unwrap_err();
        let found = (
            error.code(),
            error.element(),
            error.offset(),
            error.cause().map(CauseValue::value),
            error.reaction(),
        );
        assert_eq!(found, (code, element, offset, cause, reaction), "{octets}");
    }
    assert!(Message::parse(&setup(&format!("7e 81 {}", "00".repeat(129)))).is_ok());
    assert!(Message::parse(&hex(&format!("08 01 01 20 7e ff {}", "00".repeat(255)))).is_ok());
}

#[test]
fn each_message_needs_its_mandatory_elements() {
    let needs = [
        (0x03, 0x1e),
        (0x20, 0x7e),
        (0x21, 8),
        (0x22, 8),
        (0x2e, 0x18),
        (0x30, 8),
        (0x37, 8),
        (0x45, 8),
        (0x46, 0x79),
        (0x4e, 0x79),
        (0x60, 0),
        (0x6e, 0x27),
        (0x79, 0xb0),
    ];
    for (message_type, identifier) in needs {
        let octets = [8, 1, 1, message_type];
        assert_eq!(
            Message::parse(&octets).unwrap_err().element().unwrap().identifier(),
            identifier
        );
        assert!(Message::parse_with(&octets, Options::STRICT.with_dialect(Dialect::H225)).is_ok());
    }
}

#[test]
fn a_tolerance_lets_only_its_own_fault_pass() {
    let octets = setup("70 04 81 31 00 b2");
    let with = |tolerance| Message::parse_with(&octets, Options::STRICT.tolerate(tolerance));
    assert_eq!(with(Tolerance::NUL).unwrap_err().code(), FindingCode::NotIa5);
    assert_eq!(with(Tolerance::NOT_IA5).unwrap_err().code(), FindingCode::NulCharacter);
    let digits = with(Tolerance::NUL | Tolerance::NOT_IA5)
        .unwrap()
        .called_number()
        .unwrap()
        .unwrap()
        .number()
        .digits();
    assert_eq!(
        (digits.to_string(), digits.len(), digits.as_str(), digits.as_octets()),
        ("12".into(), 2, None, &[0x31, 0, 0xb2][..])
    );
}

#[test]
fn one_bad_element_does_not_hide_the_rest() {
    let octets = setup("6c 03 21 80 41 70 02 81 37");
    let message = Message::frame(&octets, Options::STRICT).unwrap();
    assert_eq!(message.calling_number_to_show().unwrap_err().offset(), 14);
    assert_eq!(message.called_number().unwrap().unwrap().number().digits(), "7");
    assert_eq!(message.validate().unwrap_err().reaction(), Reaction::SkipElement);
}

#[test]
fn calling_numbers_are_chosen_by_screening_and_never_by_position() {
    let (user, passed, failed, network) =
        ("6c 03 21 80 30", "6c 03 21 81 31", "6c 03 21 82 32", "6c 03 21 83 33");
    let (empty, withheld) = ("6c 02 00 83", "6c 02 00 a3");
    let table = [
        (user, network, "0", Some("3")),
        (passed, network, "1", Some("3")),
        (failed, network, "3", Some("3")),
        (failed, user, "0", None),
        (passed, empty, "1", Some("1")),
        (failed, withheld, "2", None),
        (empty, withheld, "(restricted)", None),
        (user, "6c 00", "0", None),
    ];
    for (a, b, shown, trusted) in table {
        for octets in [setup(&format!("{a} {b}")), setup(&format!("{b} {a}"))] {
            let message = Message::parse(&octets).unwrap();
            assert_eq!(
                message.calling_number_to_show().unwrap().unwrap().to_string(),
                shown,
                "{a} {b}"
            );
            assert_eq!(
                message.calling_number_to_trust().unwrap().map(|it| it.to_string()).as_deref(),
                trusted,
                "{a} {b}"
            );
        }
    }
    let twins = setup(&format!("{user} {passed}"));
    assert_eq!(
        Message::parse(&twins).unwrap().calling_number_to_show().unwrap().unwrap().to_string(),
        "0"
    );
}

#[test]
fn an_absent_called_number_is_not_an_empty_one() {
    let called = |elements| {
        Message::parse(&setup(elements)).unwrap().called_number().unwrap().map(|it| it.to_string())
    };
    assert_eq!(called(""), None);
    assert_eq!(called("70 00"), None);
    assert_eq!(called("96 70 02 81 39"), None);
    assert_eq!(called("70 01 81"), Some(String::new()));
    assert_eq!(called("70 02 81 37 96 70 02 81 39"), Some("7".into()));
}

#[test]
fn a_restricted_number_is_not_shown_by_accident() {
    for (octet_3a, shown) in
        [("a3", "(restricted)"), ("c3", "(not available)"), ("e3", "(restricted)")]
    {
        let octets = setup(&format!("6c 07 21 {octet_3a} 37 37 37 37 37"));
        let message = Message::parse_with(&octets, Options::LENIENT).unwrap();
        let calling = message.calling_number_to_show().unwrap().unwrap();
        let any = message.elements().nth(1).unwrap().decode(Tolerance::all()).unwrap();
        assert_eq!((calling.presentable(), calling.to_string().as_str()), (None, shown));
        assert_eq!(calling.reveal().digits(), "77777");
        let debug = format!("{calling:?} {message:?} {any:?} {:?}", message.elements());
        assert!(
            debug.contains(shown) && !debug.contains("777") && !debug.contains("55, 55"),
            "{debug}"
        );
        assert_eq!(
            calling.with_number(Number::national("1").unwrap()).presentation(),
            calling.presentation()
        );
    }
}

#[test]
fn without_octet_3a_the_defaults_apply() {
    let octets = hex("6c 02 a1 37");
    let calling = CallingPartyNumber::parse(&octets).unwrap();
    assert_eq!(
        (calling.has_indicators(), calling.presentation(), calling.screening()),
        (false, Presentation::ALLOWED, Screening::USER_NOT_SCREENED)
    );
    assert_eq!(calling.presentable(), Some(Number::national("7").unwrap()));
    assert!(calling.with_screening(Screening::USER_PASSED).has_indicators());
    assert_eq!(CallingPartyNumber::parse(&hex("6c 02 21 80")).unwrap().presentable(), None);
}

#[test]
fn a_lone_element_must_be_whole_alone_and_of_the_right_kind() {
    let fault = |octets| {
        CalledPartyNumber::parse(&hex(octets))
            .map(drop)
            .map_err(|error| (error.code(), error.offset()))
    };
    assert_eq!(fault("70 02 81"), Err((FindingCode::TruncatedElement, 0)));
    assert_eq!(fault("70 01 81 00"), Err((FindingCode::UnexpectedElement, 3)));
    assert_eq!(fault("6c 01 81"), Err((FindingCode::UnexpectedElement, 0)));
    assert_eq!(fault("70 00"), Err((FindingCode::InvalidContents, 0)));
    assert_eq!(RawElement::parse(&hex("a1 00")).unwrap_err().offset(), 1);
}

#[test]
fn parsing_borrows_the_digits_and_an_owned_message_shares_its_octets() {
    let octets = bytes::Bytes::from(setup("70 03 81 34 32"));
    let owned = OwnedMessage::parse_with(octets.clone(), Options::STRICT).unwrap();
    let digits = owned.as_message().called_number().unwrap().unwrap().number().digits();
    assert_eq!(digits.as_str().unwrap().as_ptr(), octets[13..].as_ptr());
    assert_eq!(OwnedMessage::from(owned.as_message()), owned);
}

#[test]
fn headers_have_names_and_a_reply_turns_the_flag() {
    let names = [
        ("08 01 01 0d", "SETUP ACKNOWLEDGE"),
        ("08 00 55", "TYPE 0x55"),
        ("03 01 00 07", "SERVICE ACKNOWLEDGE"),
        ("43 01 00 07", "SERVICE"),
    ];
    for (octets, name) in names {
        let header = Header::parse(&hex(octets)).unwrap();
        assert_eq!(
            (header.to_string(), header.encode_to_vec().unwrap()),
            (name.into(), hex(octets))
        );
    }
    let reference = |octets| Header::parse(&hex(octets)).unwrap().call_reference();
    assert_eq!(reference("08 01 05 05").reply(), reference("08 01 85 01"));
    assert_eq!(reference("08 01 85 01").reply().sender(), Side::Originator);
    assert_eq!(reference("08 00 62").reply(), q931::CallReference::DUMMY);
    assert!(reference("08 01 80 4e").is_global() && !reference("08 00 62").is_global());
}

#[test]
fn subaddresses_match_by_what_they_address() {
    let parse = |octets: &str| {
        CalledPartySubaddress::parse_with(hex(octets).leak(), Tolerance::all()).unwrap().0
    };
    let table = [
        ("71 04 80 50 31 32", "71 03 80 48 12", true),
        ("71 04 80 50 31 32", "71 03 80 31 32", true),
        ("71 04 80 50 31 32", "71 02 a0 12", false),
        ("71 04 80 50 31 32", "71 05 80 50 31 32 33", false),
        ("71 03 a8 12 30", "71 03 a8 12 3f", true),
        ("71 03 a8 12 30", "71 03 a0 12 30", false),
        ("71 03 a8 fe 10", "71 03 a8 fe 1f", true),
        ("71 03 a0 fe 10", "71 03 a0 fe 1f", false),
        ("71 03 88 49 10", "71 03 88 49 1f", false),
    ];
    for (a, b, is_match) in table {
        assert_eq!(
            (parse(a).matches(&parse(b)), parse(a) == parse(b)),
            (is_match, false),
            "{a} {b}"
        );
    }
    assert_eq!(parse("71 03 a8 fe 10").to_string(), "fe1");
    assert_eq!(parse("71 04 80 50 1b 41").to_string(), "\\x1bA");
    assert_eq!(parse("71 04 80 50 31 32").text().unwrap(), "12");
    assert_ne!(parse("71 04 80 50 31 32").text().unwrap(), "13");
    assert_eq!(parse("71 03 a0 49 10").to_nsap(), None);
}

#[test]
fn an_nsap_needs_an_assigned_afi_and_a_whole_decimal_idi() {
    // X.213 annex A: an AFI of each format, and the octets of its IDI.
    for (afi, idi_len) in [
        (0x35, 2),
        (0x37, 7),
        (0x39, 2),
        (0x41, 4),
        (0x43, 6),
        (0x45, 8),
        (0x47, 2),
        (0x53, 7),
        (0x55, 4),
        (0x57, 6),
        (0x59, 8),
    ] {
        let address = [vec![afi], vec![0x12; idi_len], vec![0xab]].concat();
        assert_eq!(Nsap::new(&address).unwrap().afi().value(), afi);
        assert!(
            Nsap::new(&address[..=idi_len]).is_ok() && Nsap::new(&address[..idi_len]).is_err(),
            "{afi:x}"
        );
        assert!(
            Nsap::new(&[&[afi - 1], &address[1..]].concat()).is_err(),
            "a decimal DSP, {afi:x}"
        );
    }
    for (address, is_sound) in [
        ("", false),
        ("33 12 34", false),
        ("49", true),
        ("50 ab", true),
        ("51 ab", true),
        ("48 1f", true),
        ("48 f1", false),
        ("48 1f 11", false),
        ("47 12 3f", false),
        ("38 12 3f", true),
        ("47 a2 34", false),
    ] {
        assert_eq!(Nsap::new(&hex(address)).is_ok(), is_sound, "{address}");
    }
    assert!(Nsap::new(&[0x49; 20]).is_ok() && Nsap::new(&[0x49; 21]).is_err());
}
