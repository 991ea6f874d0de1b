//! ECMA-155 clauses 7 to 11 and annex C.

use q931::element::{Presentation, Screening, Subaddress, SubaddressType};
use q931::numbering::ReferencePoint::{Q, S, T};
use q931::numbering::*;
use q931::{Decode, Tolerance};

use super::{number, outcome, owned, random_digits, written};
use crate::support::hex;

fn pairs(pairs: &[(&str, &str)]) -> &'static [(NumberRange, NumberRange)] {
    pairs
        .iter()
        .map(|(own, other)| (own.parse().unwrap(), other.parse().unwrap()))
        .collect::<Vec<_>>()
        .leak()
}

fn plan(codes: &[&str]) -> PrivatePlan {
    PrivatePlan::new(codes).unwrap()
}

/// Region 41 of region 7, which dials 0 for an outside line and 8 for level 1.
fn pinx() -> Pinx<'static> {
    let (mut pinx, mut dialling) = (Pinx::default(), DiallingPlan::default());
    (dialling.public_prefix, dialling.level1_prefix) =
        (DigitString::new("0").unwrap(), DigitString::new("8").unwrap());
    dialling.level2_prefix = DigitString::new("88").unwrap();
    pinx.country =
        Some(Country::new("32", "0", "00").unwrap().with_lengths(Lengths::new([8, 9]).unwrap()));
    (pinx.plan, pinx.dialling_plan) = (Some(plan(&["41", "7"])), Some(dialling));
    pinx.ddi =
        RangeMap::new(pairs(&[("9", "25550999"), ("300-399", "25550100-25550199")])).unwrap();
    pinx
}

fn identity(text: &str, presentation: Presentation) -> Identity {
    Identity::new(owned(text), presentation, Screening::USER_PASSED)
}

fn shown(identity: Identity) -> String {
    format!("{} {:?}", written(identity.reveal()), identity.presentation()).trim().into()
}

#[test]
fn table_1_in_both_editions() {
    let both = ["", "e164 ", "int ", "nat ", "sub ", "pnp ", "l2 ", "l1 ", "l0 "]
        .map(|kind| (kind, true, true));
    let others = [
        ("net ", true, false),
        ("abbr ", true, false),
        ("pisn ", false, true),
        ("pnp-abbr ", false, true),
        ("nat-no-plan ", false, false),
        ("x121 ", false, false),
    ];
    for (kind, in_ecma, in_ets) in both.into_iter().chain(others) {
        let is_valid = |edition| {
            Format::of(number(&format!("{kind}1")), edition, Role::Selection, Q, Flow::Received)
                .is_ok()
        };
        assert_eq!(
            (is_valid(Edition::Ecma155), is_valid(Edition::Ets300189)),
            (in_ecma, in_ets),
            "{kind}"
        );
    }
}

#[test]
fn table_1_note_1_unknown_or_partial_by_boundary_and_direction() {
    use Format::{Partial, Unknown};
    // For a number that is received, and for one that is provided.
    let table = [
        (T, Role::Selection, Partial, Unknown),
        (T, Role::Identification, Unknown, Partial),
        (S, Role::Selection, Unknown, Partial),
        (S, Role::Identification, Partial, Unknown),
        (Q, Role::Selection, Unknown, Unknown),
        (Q, Role::Identification, Unknown, Unknown),
    ];
    for (point, role, received, provided) in table {
        for (flow, wanted) in [(Flow::Received, received), (Flow::Provided, provided)] {
            let format =
                |text| Format::of(number(text), Edition::Ecma155, role, point, flow).unwrap();
            assert_eq!(
                [format("e164 1"), format("pnp 1"), format("1"), format("l0 1")],
                [wanted, wanted, Format::Implicit, Format::Explicit]
            );
        }
    }
}

#[test]
fn clause_7_4_levels_and_region_codes() {
    let table: [(&[&str], _, _, _); 12] = [
        (&["41", "7"], "l0 312", Level::One, "l1 41312"),
        (&["41", "7"], "l0 312", Level::Two, "l2 741312"),
        (&["41", "7"], "l1 52312", Level::Two, "l2 752312"),
        (&["41", "7"], "l2 741312", Level::Zero, "l0 312"),
        (&["41", "7"], "l2 752312", Level::Zero, "outside_region"),
        (&["41", "7"], "l1 41", Level::Zero, "outside_region"),
        (&["", "7"], "l0 312", Level::Two, "l2 7312"),
        (&["41"], "l2 741312", Level::One, "level_too_high"),
        (&[], "l0 312", Level::One, "level_too_high"),
        (&["41"], "nat 312", Level::One, "invalid_format"),
        (&["41"], "l0 31*", Level::One, "not_decimal"),
        (&["41"], "l0 12345678901234", Level::One, "too_many_digits"),
    ];
    for (codes, given, level, wanted) in table {
        assert_eq!(
            outcome(plan(codes).at_level(number(given), level)),
            wanted,
            "{codes:?} {given}"
        );
    }
    for (given, shortest) in
        [("l2 741312", "l0 312"), ("l2 752312", "l1 52312"), ("l2 841312", "l2 841312")]
    {
        assert_eq!(outcome(plan(&["41", "7"]).shorten(number(given))), shortest);
    }
}

#[test]
fn completing_and_shortening_invert_and_so_does_ddi() {
    let mut random = fastrand::Rng::with_seed(9);
    for _ in 0..2000 {
        let codes: Vec<_> =
            (0..random.usize(0..=2)).map(|_| random_digits(&mut random, 0..=3)).collect();
        let (plan, local) = (
            plan(&codes.iter().map(String::as_str).collect::<Vec<_>>()),
            random_digits(&mut random, 1..=9),
        );
        let complete = plan.complete(number(&format!("l0 {local}"))).unwrap();
        assert_eq!(
            complete.to_string(),
            codes.iter().rev().chain([&local]).cloned().collect::<String>()
        );
        assert_eq!(outcome(plan.shorten(complete.as_number())), format!("l0 {local}"));

        let last = random.u8(..100);
        let private = owned(&format!("l2 7413{last:02}"));
        let public = pinx().to_public(private.as_number()).unwrap();
        assert_eq!(
            (public.to_string(), pinx().to_private(public.as_number())),
            (format!("255501{last:02}"), Ok(private))
        );
    }
}

#[test]
fn clause_8_1_1_selection_numbers_that_are_accepted() {
    let table = [
        ("l0 312", "l2 741312"),
        ("l1 52312", "l2 752312"),
        ("l2 841312", "l2 841312"),
        ("312", "l2 741312"),
        ("852312", "l2 752312"),
        ("88841312", "l2 841312"),
        ("pnp 852312", "l2 752312"),
        ("pnp 012", "l2 741012"),
        ("0025550177", "nat 25550177"),
        ("0112", "112"),
        ("e164 0012025550143", "int 12025550143"),
        ("int 3225550177", "nat 25550177"),
        ("sub 5550177", "sub 5550177"),
        ("net 1200", "net 1200"),
        ("pisn 9", "invalid_format"),
        ("nat-no-plan 25550177", "invalid_format"),
        ("l0 ", "no_digits"),
        ("1234567890123456", "too_many_digits"),
    ];
    for (given, wanted) in table {
        assert_eq!(
            [S, Q].map(|point| outcome(pinx().accept_selection(number(given), point))),
            [wanted; 2],
            "{given}"
        );
    }
    let at_t = [
        ("nat 25550112", "l2 741312"),
        ("int 3225550112", "l2 741312"),
        ("sub 5550112", "l2 741312"),
        ("e164 12", "l2 741312"),
        ("999", "l2 7419"),
        ("e164 99", "partial_unresolved"),
        ("e164 2", "partial_unresolved"),
        ("nat 25550212", "not_mapped"),
        ("l0 312", "plan_not_employed"),
    ];
    for (given, wanted) in at_t {
        assert_eq!(outcome(pinx().accept_selection(number(given), T)), wanted, "{given}");
    }
}

#[test]
fn clause_8_1_a_plan_or_level_that_is_not_employed_is_invalid() {
    type Change = fn(&mut Pinx);
    let table: [(Change, _, _); 6] = [
        (|pinx| pinx.plan = None, "l0 312", "plan_not_employed"),
        (|pinx| pinx.plan = None, "312", "312"),
        (|pinx| pinx.dialling_plan = None, "312", "plan_not_employed"),
        (|pinx| pinx.country = None, "nat 25550177", "plan_not_employed"),
        (|pinx| pinx.plan = Some(plan(&["41"])), "l2 741312", "level_too_high"),
        (|pinx| pinx.edition = Edition::Ets300189, "pisn 9", "pisn 9"),
    ];
    for (change, given, wanted) in table {
        let mut pinx = pinx();
        change(&mut pinx);
        assert_eq!(outcome(pinx.accept_selection(number(given), Q)), wanted, "{given}");
    }
}

#[test]
fn clause_8_1_2_identification_numbers_that_are_accepted() {
    let table = [
        ("l0 312", Presentation::RESTRICTED, "l2 741312 restricted", "plan_not_employed"),
        ("nat 25550112", Presentation::ALLOWED, "nat 25550112 allowed", "l2 741312 allowed"),
        ("net 1200", Presentation::ALLOWED, "net 1200 allowed", "net 1200 allowed"),
        ("312", Presentation::ALLOWED, "l2 741312 allowed", "plan_not_employed"),
        ("", Presentation::RESTRICTED, "restricted", "restricted"),
        ("", Presentation::NOT_AVAILABLE, "not_available", "not_available"),
    ];
    for (given, presentation, at_q, at_t) in table {
        let (pinx, given) = (pinx(), identity(given, presentation));
        let found =
            [pinx.accept_identification_at_q(&given), pinx.accept_identification_at_t(&given)];
        assert_eq!(
            found.map(|it| it.map_or_else(|finding| finding.code().to_string(), shown)),
            [at_q, at_t]
        );
    }
}

#[test]
fn clauses_8_2_and_7_7_numbers_that_are_provided() {
    let (same, next, far) = (plan(&["41", "7"]), plan(&["52", "7"]), plan(&["41", "8"]));
    let other = Neighbour::OtherPisn {
        numbers: RangeMap::new(pairs(&[("741300-741349", "9100-9149")])).unwrap(),
        level: Level::Zero,
    };
    // As a selection number, and as an identification number.
    let table = [
        (Neighbour::Pinx(&same), "l0 312", "l0 312", "l0 312"),
        (Neighbour::Pinx(&next), "l0 312", "l1 41312", "l1 41312"),
        (Neighbour::Pinx(&next), "l1 60312", "l1 60312", "l1 60312"),
        (Neighbour::Pinx(&far), "l0 312", "l2 741312", "l2 741312"),
        (Neighbour::Pinx(&far), "l1 52312", "l2 752312", "l2 752312"),
        (Neighbour::Pinx(&next), "312", "l2 741312", "l2 741312"),
        (Neighbour::Pinx(&next), "0025550277", "nat 25550277", "nat 25550277"),
        (Neighbour::Pinx(&next), "0112", "0112", "0112"),
        (Neighbour::Public, "l0 312", "nat 25550112", "nat 25550112"),
        (Neighbour::Public, "l0 412", "not_mapped", ""),
        (Neighbour::Public, "l1 52312", "not_mapped", ""),
        (Neighbour::Public, "0112", "112", ""),
        (Neighbour::Public, "int 12025550143", "int 12025550143", ""),
        (
            Neighbour::PublicWithoutScreening,
            "int 12025550143",
            "int 12025550143",
            "int 12025550143",
        ),
        (Neighbour::PublicWithoutScreening, "sub 5550177", "sub 5550177", ""),
        (other, "l0 312", "l0 9112", "l0 9112"),
        (other, "l0 399", "not_mapped", ""),
        (other, "nat 25550277", "nat 25550277", "nat 25550277"),
    ];
    for (neighbour, given, selection, identification) in table {
        assert_eq!(
            outcome(pinx().provide_selection(number(given), neighbour)),
            selection,
            "{given} {neighbour:?}"
        );
        let provided =
            |presentation| pinx().provide_identification(&identity(given, presentation), neighbour);
        let wanted = match identification {
            "" => [Identity::NOT_AVAILABLE, Identity::RESTRICTED],
            number => [
                identity(number, Presentation::ALLOWED),
                identity(number, Presentation::RESTRICTED),
            ],
        };
        assert_eq!(
            [Presentation::ALLOWED, Presentation::RESTRICTED].map(provided),
            wanted,
            "{given} {neighbour:?}"
        );
    }
}

fn msns() -> [Msn; 2] {
    [
        Msn::new(number("l0 311"), number("pnp 1")).unwrap(),
        Msn::new(number("l0 312"), number("l1 41312")).unwrap(),
    ]
}

#[test]
fn clause_8_1_2_1_and_annex_c_screening_of_terminals() {
    let (msns, default) = (msns(), number("l0 310"));
    let table = [
        (&msns[..], Some("pnp 1"), "l0 311", "msn_accepted"),
        (&msns, Some("1"), "l0 311", "msn_accepted"),
        (&msns, Some("l1 41312"), "l0 312", "msn_accepted"),
        (&msns, Some("312"), "l0 312", "msn_accepted"),
        (&msns, Some("pnp 2"), "l0 310", "msn_mismatch"),
        (&msns, Some("nat 312"), "l0 310", "msn_mismatch"),
        (&msns, None, "l0 310", "default_identity"),
        (&[], Some("l0 311"), "l0 310", "default_identity"),
    ];
    for (msns, sent, wanted, reason) in table {
        let (identity, finding) = TerminalAccess::new(default, msns)
            .unwrap()
            .screen(sent.map(number), Presentation::RESTRICTED);
        let screening = if reason == "msn_accepted" {
            Screening::USER_PASSED
        } else {
            Screening::NETWORK_PROVIDED
        };
        assert_eq!(
            (identity, finding.code().name()),
            (Identity::new(owned(wanted), Presentation::RESTRICTED, screening), reason),
            "{sent:?}"
        );
    }
    assert!(Msn::new(number("l0 311"), number("nat-no-plan 1")).is_err());
}

#[test]
fn clauses_8_2_1_1_and_10_what_crosses_the_access() {
    let (msns, subaddress) = (msns(), Subaddress::user_bcd("7").ok());
    let table = [
        (&msns[..], "l0 311", "pnp 1"),
        (&msns, "l0 312", "l1 41312"),
        (&msns, "l0 310", "l0 310"),
        (&msns, "l0 313", "msn_mismatch"),
        (&[], "l0 310", ""),
    ];
    for (msns, called, wanted) in table {
        let offered = TerminalAccess::new(number("l0 310"), msns)
            .unwrap()
            .offer(&Address { number: owned(called), subaddress });
        assert!(offered.is_err() || offered.unwrap().subaddress == subaddress);
        assert_eq!(outcome(offered.map(|address| address.number)), wanted);
    }
    let access = TerminalAccess::new(number("l0 310"), &[]).unwrap();
    let restricted = identity("l0 312", Presentation::RESTRICTED);
    assert_eq!(access.present(&restricted, subaddress, false), (Identity::RESTRICTED, subaddress));
    assert_eq!(access.present(&restricted, subaddress, true), (restricted, subaddress));

    let overlong = hex(&format!("71 16 a0 {}", "12".repeat(21)));
    let overlong =
        q931::element::CalledPartySubaddress::parse_with(&overlong, Tolerance::LENGTH).unwrap().0;
    let reserved = Subaddress::new(SubaddressType::new(1).unwrap(), false, &[1]).unwrap();
    for (subaddress, is_carried) in [
        (Subaddress::user_bcd(&"1".repeat(40)).unwrap(), true),
        (overlong, false),
        (reserved, false),
    ] {
        assert_eq!(
            access
                .offer(&Address { number: owned("l0 310"), subaddress: Some(subaddress) })
                .is_ok(),
            is_carried
        );
    }
}

#[test]
fn clauses_9_and_11_whether_a_terminal_answers() {
    let subaddress = |text| Subaddress::nsap_ia5(text).unwrap();
    let calls = [
        (Some("nat 25550177"), Some("12")),
        (Some("nat 25550177"), Some("13")),
        (Some("nat 25550177"), None),
        (Some("nat 25550178"), Some("12")),
        (None, Some("12")),
        (None, None),
    ];
    let table = [
        (None, None, [true, true, true, true, true, true]),
        (Some("177"), None, [true, true, true, false, false, false]),
        (None, Some("12"), [true, false, false, true, true, false]),
        (Some("177"), Some("12"), [true, false, false, false, false, false]),
    ];
    for (msn, ours, wanted) in table {
        let terminal = Terminal { msn: msn.map(number), subaddress: ours.map(subaddress) };
        assert_eq!(
            calls.map(|(called, theirs)| terminal
                .select(called.map(number), theirs.map(subaddress).as_ref())
                .is_ok()),
            wanted
        );
    }
    for (msn, called, is_match) in [
        ("nat 25550177", "e164 77", true),
        ("nat 25550177", "int 3225550177", true),
        ("l0 312", "l0 4312", false),
        ("l0 312", "nat 25550312", false),
        ("77", "nat ", false),
    ] {
        assert_eq!(
            Terminal { msn: Some(number(msn)), subaddress: None }
                .select(Some(number(called)), None)
                .is_ok(),
            is_match,
            "{msn} {called}"
        );
    }
}

#[test]
fn ranges_are_checked_and_keep_leading_zeros() {
    assert!(
        ["39-30", "30-399", "", "3a", "1234567890123456"]
            .iter()
            .all(|text| text.parse::<NumberRange>().is_err())
    );
    for wrong in [
        [("1-2", "5-6"), ("2-3", "7-8")],
        [("1-2", "6-7"), ("3-4", "5-6")],
        [("1-2", "5-6"), ("3-4", "7-9")],
    ] {
        assert!(RangeMap::new(pairs(&wrong)).is_err(), "{wrong:?}");
    }
    let map = RangeMap::new(pairs(&[("0", "90"), ("00-09", "10-19")])).unwrap();
    assert_eq!(
        ["0", "07", "7", "10"].map(|own| map.to_other(own).map(|it| it.to_string())),
        [Some("90".into()), Some("17".into()), None, None]
    );
    assert_eq!(map.to_own("10").unwrap().as_str(), "00");
}
