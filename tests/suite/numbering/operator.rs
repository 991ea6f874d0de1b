//! Proximus's tables, row by row; and another operator in TOML alone.

use q931::element::{CallingPartyNumber, Presentation, Screening};
use q931::numbering::*;

use super::{number, owned, written};
use crate::support::hex;

const INDIALLING: &str = "kind = 'indialling'";

fn proximus(access: &str) -> Profile {
    let text = format!(
        "[public]\nnetwork = 'proximus'\nvpn_codes = ['79']\n\
         [access]\ndefault_number = '25550100'\nnumbers = ['25550101-25550199']\n{access}"
    );
    Profile::parse(text.as_bytes()).unwrap()
}

fn shown(identity: &Identity) -> String {
    format!(
        "{} {:?} {:?}",
        written(identity.reveal()),
        identity.presentation(),
        identity.screening()
    )
    .trim()
    .into()
}

/// What is forwarded, and why.
fn screen(profile: &Profile, sent: &str) -> (String, q931::Finding) {
    let (screened, reason) =
        profile.site().screen(Some(CallingPartyNumber::new(number(sent))), false).unwrap();
    (shown(&screened.calling), reason)
}

const DEFAULT: &str = "nat 25550100 allowed network_provided";

#[test]
fn clause_5_1_acceptable_kinds_of_number() {
    // The general number, another of the access, and a third of it.
    let table = [
        ("kind = 'single'", [true, true, true]),
        (INDIALLING, [true, true, true]),
        ("kind = 'huntgroup'\nmethod = 'per_line'", [true, false, false]),
        ("kind = 'huntgroup'\nmethod = 'per_line'\nline = '25550101'", [false, true, false]),
        ("kind = 'huntgroup'\nmethod = 'without_ddi'", [false, false, false]),
        ("kind = 'huntgroup'\nmethod = 'with_ddi'", [true, true, true]),
    ];
    for (access, passes) in table {
        for (sent, passes) in ["nat 25550100", "nat 25550101", "nat 25550102", "nat 25550200"]
            .into_iter()
            .zip(passes.into_iter().chain([false]))
        {
            let wanted =
                if passes { format!("{sent} allowed user_passed") } else { DEFAULT.into() };
            assert_eq!(screen(&proximus(access), sent).0, wanted, "{access} {sent}");
        }
    }
}

#[test]
fn clause_5_1_acceptable_formats_and_the_remedy_for_the_others() {
    let profile = proximus(&format!(
        "{INDIALLING}\n[private]\nddi = [{{ local = '300-399', national = '25550100-25550199' }}]"
    ));
    for sent in [
        "nat 25550177",
        "nat-no-plan 25550177",
        "int 3225550177",
        "int-no-plan 3225550177",
        "025550177",
        "e164 003225550177",
        "25550177",
    ] {
        assert_eq!(screen(&profile, sent).0, "nat 25550177 allowed user_passed", "{sent}");
    }
    let table = [
        ("nat 025550177", "a national number must not start with the prefix 0; send 25550177"),
        ("int 003225550177", "must not hold the prefix 00; send 3225550177"),
        ("int 32025550177", "must not hold the prefix 0; send 3225550177"),
        ("nat 3225550177", "send 3225550177 as international"),
        ("int 25550177", "send 25550177 as national"),
        ("3225550177", "send 3225550177 as international"),
        ("sub 5550177", "send 25550177 as national, plan E.164"),
        ("nat-x121 25550177", "send 25550177 as national, plan E.164"),
        ("net 25550177", "send 25550177 as national, plan E.164"),
        ("377", "377 is an extension, which the network does not know; send 25550177 as national"),
        ("l0 377", "send 25550177 as national"),
        ("int +3225550177", "make the type of number international"),
        (
            "nat 25550277",
            "25550277 is not a number of this access; use one that is, such as 25550100",
        ),
        ("int 4425550177", "not a number of this access; use one that is, such as 25550100"),
        ("nat 00000000", "a placeholder, not a number"),
        ("nat ", "none was sent; to show another than 25550100, send it as national"),
    ];
    for (sent, sentence) in table {
        let (forwarded, reason) = screen(&profile, sent);
        assert_eq!(forwarded, DEFAULT, "{sent}");
        assert!(reason.to_string().ends_with(sentence), "{sent}: {reason}");
    }
}

#[test]
fn clause_5_1_restriction_survives_screening_and_the_user_cannot_claim_to_be_the_network() {
    let profile = proximus(INDIALLING);
    for (sent, forwarded) in [
        ("nat 25550177", "nat 25550177 restricted user_passed"),
        ("nat 1", "nat 25550100 restricted network_provided"),
    ] {
        let element =
            CallingPartyNumber::new(number(sent)).with_screening(Screening::NETWORK_PROVIDED);
        for (element, clir) in
            [(element, true), (element.with_presentation(Presentation::RESTRICTED), false)]
        {
            assert_eq!(
                shown(&profile.site().screen(Some(element), clir).unwrap().0.calling),
                forwarded
            );
        }
    }
    assert_eq!(shown(&profile.site().screen(None, false).unwrap().0.calling), DEFAULT);
}

fn analyse(profile: &Profile, called: &str, is_final: bool) -> String {
    match profile.site().operator.unwrap().analyse(number(called), is_final) {
        Analysis::Accepted { class, .. } => class.unwrap().to_string(),
        Analysis::Incomplete => "incomplete".into(),
        Analysis::Refused { cause, reason, .. } => format!("{} {}", cause.value(), reason.code()),
    }
}

#[test]
fn clause_5_2_accepted_called_numbers_and_every_start_of_them() {
    let national = [
        (
            "geographic",
            &["25550177", "35550177", "42550177", "95550177", "16550177", "80550177"][..],
        ),
        ("non_geographic", &["70555017", "78555017", "80055501", "905550177"]),
        ("mobile", &["455550177", "495550177"]),
        ("vpn", &["791555017", "7915550177"]),
    ];
    let national = national.into_iter().flat_map(|(class, all)| {
        all.iter().flat_map(move |nsn| {
            ["0", "e164 0", "nat "].map(|form| (format!("{form}{nsn}"), class))
        })
    });
    let others = [
        ("112", "special_service"),
        ("1207", "special_service"),
        ("1555025550177", "indirect_access"),
        ("1555*1#", "indirect_access"),
        ("00441632960123", "international"),
        ("int 441632960123", "international"),
        ("int 3225550177", "international"),
    ];
    let profile = proximus(INDIALLING);
    for (called, class) in national.chain(others.map(|(called, class)| (called.into(), class))) {
        assert_eq!(
            [analyse(&profile, &called, true), analyse(&profile, &called, false)],
            [class; 2],
            "{called}"
        );
        for len in called.find(' ').map_or(0, |space| space + 1)..called.len() {
            assert!(!analyse(&profile, &called[..len], false).contains(' '), "{}", &called[..len]);
        }
    }
}

#[test]
fn clause_5_2_incomplete_is_not_wrong() {
    let table = [
        ("", "incomplete", "28 called_too_short"),
        ("0", "incomplete", "28 called_too_short"),
        ("0255501", "incomplete", "28 called_too_short"),
        ("nat 47555017", "incomplete", "28 called_too_short"),
        ("0044", "incomplete", "28 called_too_short"),
        ("11", "incomplete", "28 called_too_short"),
        ("0255501777", "28 called_too_long", ""),
        ("int 4416329601234567", "28 called_too_long", ""),
        ("021", "1 called_unallocated", ""),
        ("000", "1 called_unallocated", ""),
        ("nat 025550177", "28 called_prefix_doubled", ""),
        ("int 00441632960123", "28 called_prefix_doubled", ""),
        ("nat 00441632960123", "28 called_format_refused", ""),
        ("25550177", "28 called_format_refused", ""),
        ("sub 5550177", "28 called_format_refused", ""),
        ("l1 25550177", "28 called_format_refused", ""),
        ("nat-x121 25550177", "28 called_format_refused", ""),
        ("int +441632960123", "28 called_format_refused", ""),
        ("02555*177", "28 called_not_decimal", ""),
        ("nat 112", "incomplete", "28 called_format_refused"),
    ];
    let profile = proximus(INDIALLING);
    for (called, so_far, at_end) in table {
        let at_end = if at_end.is_empty() { so_far } else { at_end };
        assert_eq!(
            [analyse(&profile, called, false), analyse(&profile, called, true)],
            [so_far, at_end],
            "{called}"
        );
    }
    let may_continue = |called| {
        matches!(
            profile.site().operator.unwrap().analyse(number(called), false),
            Analysis::Accepted { may_continue: true, .. }
        )
    };
    assert!(may_continue("120") && may_continue("090555017") && !may_continue("025550177"));
}

#[test]
fn clause_6_1_isup_in_and_dss1_out() {
    // Q.763: the nature of address, then the digits with the first in the low half.
    let kinds = [
        ("03", "52551077", "nat 25550177", "52551000", "nat 25550100"),
        ("04", "2352551077", "int 3225550177", "2352551000", "int 3225550100"),
    ];
    for (nature, user_digits, user, default_digits, default) in kinds {
        for (bits, presentation, clir_override) in [
            (0, "allowed", false),
            (0, "allowed", true),
            (4, "restricted", false),
            (4, "restricted", true),
        ] {
            let parameter = |screening: u8, digits| {
                format!("{nature} {:02x} {digits}", 0x10 | bits | screening)
            };
            let passed = (parameter(1, user_digits), format!("{user} {presentation} user_passed"));
            let provided = (
                parameter(3, default_digits),
                format!("{default} {presentation} network_provided"),
            );
            let generic = (
                format!("06 {}", parameter(0, user_digits)),
                format!("{user} {presentation} user_not_screened"),
            );
            for (calling, generic) in
                [(&passed, None), (&provided, None), (&provided, Some(&generic))]
            {
                let numbers = Screened::new(
                    Identity::from_isup_calling_party_number(&hex(&calling.0)).unwrap(),
                    generic.and_then(|generic| {
                        Identity::from_isup_generic_number(&hex(&generic.0)).unwrap()
                    }),
                );
                let wanted: Vec<_> = match (presentation, clir_override) {
                    ("restricted", false) => vec!["restricted network_provided"],
                    _ => generic.into_iter().chain([calling]).map(|it| it.1.as_str()).collect(),
                };
                assert_eq!(
                    numbers.present(clir_override).map(|it| shown(&it)).collect::<Vec<_>>(),
                    wanted
                );
            }
        }
    }
    assert_eq!(
        shown(&Identity::from_isup_calling_party_number(&hex("81 1f 21 03")).unwrap()),
        "sub 123 restricted network_provided"
    );
    assert_eq!(Identity::from_isup_generic_number(&hex("01 03 10 21")), Ok(None));
    assert!(
        Identity::from_isup_calling_party_number(&hex("03 13 b1")).is_err()
            && Identity::from_isup_calling_party_number(&[3]).is_err()
    );
}

#[test]
fn a_special_arrangement_gives_two_numbers_and_abroad_both_get_the_country_code() {
    let profile = proximus(&format!("{INDIALLING}\nspecial_arrangement = true"));
    let table = [
        (
            "nat 80055501",
            &[
                "int 3280055501 allowed user_not_screened",
                "int 3225550100 allowed network_provided",
            ][..],
        ),
        (
            "int 12025550143",
            &[
                "int 12025550143 allowed user_not_screened",
                "int 3225550100 allowed network_provided",
            ],
        ),
        ("080055501", &["int 3225550100 allowed network_provided"]),
    ];
    for (sent, wanted) in table {
        let site = profile.site();
        let (screened, _) =
            site.screen(Some(CallingPartyNumber::new(number(sent))), false).unwrap();
        assert_eq!(
            screened
                .leaving(&site.operator.unwrap().country)
                .present(false)
                .map(|it| shown(&it))
                .collect::<Vec<_>>(),
            wanted
        );
    }
}

#[test]
fn clause_6_2_the_called_number_that_each_access_gets() {
    let with = |method| format!("kind = 'huntgroup'\nmethod = '{method}'");
    for (access, gets_one) in [
        ("kind = 'single'".into(), true),
        (INDIALLING.into(), true),
        (with("per_line"), true),
        (with("with_ddi"), true),
        (with("without_ddi"), false),
    ] {
        let profile = proximus(&access);
        let called = |digits| {
            profile.site().access.unwrap().called_number(&DigitString::new(digits).unwrap())
        };
        for digits in ["25550100", "25550177"] {
            assert_eq!(
                called(digits),
                Ok(gets_one.then(|| owned(&format!("nat {digits}")))),
                "{access}"
            );
        }
        assert!(called("25550277").is_err());
    }
}

#[test]
fn another_country_s_operator_needs_only_toml() {
    let profile = Profile::parse(
        br#"
        [public]
        country_code = "1"
        national_prefix = "1"
        international_prefix = "011"
        area_code = "202"
        calling_formats = ["national", "partial"]
        called_formats = ["national", "dialled", "subscriber"]
        numbers = [
            { class = "special_service", starts = ["[2-9]11"], lengths = [3] },
            { class = "non_geographic", starts = ["800", "888"], lengths = [10] },
            { class = "geographic", starts = ["[2-9][0-8][0-9][2-9]"], lengths = [10] },
        ]
        [access]
        kind = "indialling"
        default_number = "2025550143"
        numbers = ["2025550140-2025550149"]
        "#,
    )
    .unwrap();
    let called = [
        ("911", "special_service"),
        ("18005550199", "non_geographic"),
        ("nat 2025550100", "geographic"),
        ("5550100", "geographic"),
        ("011441632960123", "international"),
        ("int 441632960123", "28 called_format_refused"),
    ];
    for (called, wanted) in called {
        assert_eq!(analyse(&profile, called, true), wanted, "{called}");
    }
    let calling = [
        ("nat 2025550144", "2025550144 allowed user_passed"),
        ("0", "2025550140 allowed user_passed"),
        ("2025550244", "2025550143 allowed network_provided"),
        ("int 12025550144", "2025550143 allowed network_provided"),
    ];
    for (sent, wanted) in calling {
        assert_eq!(screen(&profile, sent).0, format!("nat {wanted}"), "{sent}");
    }
}
