//! `number`, `screen` and `check --profile`.

use serde_json::{Value, json};

use crate::support::packets::{LAPD, lapd, pcap};
use crate::support::{assert_has, command, hex, q931, run_program, to_hex};

const PROFILE: &str = "--profile test-vectors/constructed/site.toml";

fn number(digits: &str, options: &str) -> (i32, Value) {
    let run =
        run_program(command().args(["number", digits, "-f", "json"]).args(options.split(' ')), &[]);
    (run.status, run.json().remove(0))
}

#[test]
fn every_form_of_a_number_from_any_of_them() {
    let wanted = json!({
        "valid": true, "class": "geographic", "e164": "+3225550112", "national": "25550112", "dialled": "025550112",
        "private": {"level0": "212", "level1": "63212", "level2": "463212"}, "tel_uri": "tel:+3225550112", "findings": [],
        "nsap_x213": format!("45000003225550112f{}", "0".repeat(22)),
    });
    let (public, private) = (
        format!("59fffff3225550112f{}", "0".repeat(22)),
        format!("49{}463212{}", "f".repeat(18), "0".repeat(14)),
    );
    let table = [
        ("+32 2 555-01.12", "", &public),
        ("02/555 01 12", "", &public),
        ("25550112", " --ton national --npi e164", &public),
        ("212", "", &public),
        ("63212", " --ton level1_regional", &private),
        ("463212", " --ton 1 --npi 9", &private),
        (&format!("nsap:{public}"), "", &public),
        (&format!("nsap:{private}"), "", &private),
    ];
    for (digits, options, nsap) in table {
        let (status, found) = number(digits, &format!("{PROFILE}{options}"));
        assert_has(&found, wanted.clone());
        assert_eq!((status, &found["nsap"]), (0, &json!(nsap)), "{digits}");
    }
    assert_has(
        &number("112", PROFILE).1,
        json!({"class": "special_service", "e164": null, "dialled": "112", "private": null}),
    );
    assert_has(
        &number("tel:+3225550112;isub=7", PROFILE).1,
        json!({"subaddress": "7", "tel_uri": "tel:+3225550112;isub=7"}),
    );
}

#[test]
fn any_country() {
    let table = [
        (
            "+44 (0)20 7946 0123",
            "GB",
            json!({"e164": "+442079460123", "dialled": "02079460123", "class": "geographic"}),
        ),
        ("02 5550 1000", "it", json!({"e164": "+390255501000", "national": "0255501000"})),
        (
            "+441632960123",
            "US",
            json!({"dialled": "011441632960123", "national": null, "class": "international"}),
        ),
        ("+44 020 7946 0123", "BE", json!({"e164": "+442079460123"})),
        ("0470 55 50 17", "BE", json!({"class": "mobile"})),
        ("+3225550112", "AU", json!({"dialled": "00113225550112"})),
        ("8 10 32 2 555 01 12", "RU", json!({"e164": "+3225550112"})),
    ];
    for (digits, country, wanted) in table {
        assert_has(&number(digits, &format!("--country {country}")).1, wanted);
    }
    for (digits, options) in [
        ("", "--ton national"),
        ("0000000000", "--ton national"),
        ("2001", "--ton national"),
        ("01632960123", "--ton subscriber"),
        ("+999 5550100", "--ton unknown"),
        ("abc", "--ton unknown"),
        ("tel:01632960123;phone-context=+49", "--ton unknown"),
    ] {
        let (status, found) = number(digits, &format!("--country GB {options}"));
        assert_has(&found, json!({"valid": false, "e164": null, "dialled": null}));
        assert_eq!((status, found["findings"].as_array().unwrap().len()), (1, 1), "{digits}");
    }
}

fn setup(calling: &str, called: &str, rest: &str) -> String {
    let (calling, called) = (to_hex(calling.as_bytes()), to_hex(called.as_bytes()));
    format!(
        "0801010504038090a36c{:02x}2180{calling}70{:02x}81{called}{rest}",
        calling.len() / 2 + 2,
        called.len() / 2 + 1
    )
}

#[test]
fn screen_tells_what_is_forwarded_and_what_is_presented() {
    let element = |kind: &str, presentation: &str, screening: &str, digits: &str| {
        let plan = if digits.is_empty() { "unknown" } else { "e164" };
        json!({"element": "calling_party_number", "type_of_number": kind, "numbering_plan": plan, "presentation": presentation, "screening": screening, "digits": digits})
    };
    let (open, closed) = (
        element("national", "allowed", "user_passed", "25550177"),
        element("national", "restricted", "user_passed", "25550177"),
    );
    let abroad = element("international", "allowed", "user_passed", "3225550177");
    let table = [
        ("035550100", "", &open, &open),
        ("035550100", "--clir", &closed, &element("unknown", "restricted", "network_provided", "")),
        ("035550100", "--clir --clir-override", &closed, &closed),
        ("035550100", "--international", &open, &abroad),
        ("00441632960123", "", &open, &abroad),
    ];
    for (called, options, calling, presented) in table {
        let run = q931(
            &format!("screen {PROFILE} -f json {options} --hex {}", setup("25550177", called, "")),
            "",
        );
        assert_has(
            &run.json()[0],
            json!({"calling": calling, "presented": [presented], "findings": []}),
        );
        assert_eq!(run.status, 0);
    }
    for (called, rest, wanted) in [
        ("03555", "", json!({"cause": null, "incomplete": true})),
        ("03555", "a1", json!({"cause": 28, "incomplete": false})),
    ] {
        let run = q931(
            &format!("screen {PROFILE} -f json --hex {}", setup("25550177", called, rest)),
            "",
        );
        assert_has(&run.json()[0]["called"], wanted);
        assert_eq!(run.status, 1);
    }
    let text =
        q931(&format!("screen {PROFILE} --hex {}", setup("025550177", "112", "")), "").stdout;
    assert!(text.contains("replaced by the default number: a national number must not start with the prefix 0; send 25550177"), "{text}");
}

#[test]
fn check_runs_the_rules_over_each_call_by_its_direction() {
    let frames = [
        lapd(false, 0, 0, &hex(&setup("25550177", "03555", ""))),
        lapd(false, 0, 1, &hex("0801017b 7005 81 30313030 a1")),
        lapd(false, 0, 2, &hex(&setup("25550277", "021", "").replacen("080101", "080102", 1))),
        lapd(true, 0, 0, &hex(&setup("035550100", "025550277", ""))),
    ];
    let run = q931(&format!("check {PROFILE} -f json -"), pcap(LAPD, frames));
    let found: Vec<_> = run
        .json()
        .iter()
        .map(|row| format!("{} {}", row["frame"], row["code"].as_str().unwrap()))
        .collect();
    assert_eq!(
        found,
        ["3 not_on_access", "3 called_unallocated", "4 national_prefix_doubled", "4 not_on_access"]
    );
    assert_eq!(run.status, 1);
    assert_has(
        &q931(&format!("check -f json --hex {}", setup("0000000000", "7", "")), "").json()[0],
        json!({"code": "placeholder"}),
    );
}
