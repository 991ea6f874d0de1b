use crate::support::{encodings, invariants, q931};

fn message(elements: &str) -> String {
    format!(r#"{{"message_type":"setup","call_reference":{{"value":1}},"elements":[{elements}]}}"#)
}

#[test]
fn the_usual_values_are_filled_in() {
    let table = [
        (r#"{"element":"called_party_number","digits":"7"}"#, "70028037"),
        (r#"{"element":"called_party_number","digits":"+32"}"#, "7003913332"),
        (
            r#"{"element":"called_party_number","type_of_number":"level0_regional","digits":"7"}"#,
            "7002c937",
        ),
        (
            r#"{"element":"calling_party_number","type_of_number":"national","presentation":"restricted"}"#,
            "6c0221a0",
        ),
        (r#"{"element":"called_party_subaddress","text":"7"}"#, "7103805037"),
        (r#"{"element":"called_party_subaddress","type":"user","text":"7"}"#, "7102a870"),
        (r#"{"element":"bearer_capability","layer1":"g711_a_law"}"#, "04038090a3"),
        (r#"{"element":"channel_identification","channels":[5]}"#, "1803a98385"),
        (r#"{"element":"cause","value":17}"#, "08028091"),
        (r#"{"element":"cause","raw":"80 91"}"#, "08028091"),
        (r#"{"element":"party_category","raw":"81"}"#, "9d320181"),
    ];
    for (element, octets) in table {
        assert_eq!(q931("encode", message(element)).stdout, format!("0802000105{octets}\n"));
        invariants::json(message(element).as_bytes());
    }
}

#[test]
fn an_edit_changes_the_message_or_is_an_error() {
    let decoded = |element| q931(&format!("decode -f json --hex 0801017b{element}"), "").stdout;
    assert_eq!(
        q931("encode", decoded("70028137").replace(r#""7""#, r#""89""#)).stdout,
        "0801017b7003813839\n"
    );
    assert_eq!(
        q931("encode", decoded("08028090").replace(":16,", ":17,")).stdout,
        "0801017b08028091\n"
    );
    let faulty = decoded("6c03a1a337");
    for edited in
        [faulty.replace(r#""7""#, r#""8""#), faulty.replace(r#""presentation":"restricted","#, "")]
    {
        let run = q931("encode", edited);
        assert!(
            run.status == 2 && run.stdout.is_empty() && run.stderr.contains("remove `raw`"),
            "{}",
            run.stderr
        );
    }
}

#[test]
fn a_bad_object_is_named_and_the_others_are_encoded() {
    let long = format!(r#"{{"element":"called_party_number","digits":"{}"}}"#, "1".repeat(255));
    let table = [
        (
            message(r#"{"element":"called_party_number","digts":"7"}"#),
            r#"elements[0] ("called_party_number"): unknown key "digts""#,
        ),
        (message(r#"{"element":"called_party_number","digits":7}"#), "put it in quotes"),
        (message(r#"{"element":"called_party_number","presentation":"allowed"}"#), "unknown key"),
        (
            message(
                r#"{"element":"called_party_number","type_of_number":"national","numbering_plan":"private"}"#,
            ),
            "has no type national",
        ),
        (message(r#"{"element":"calling_party_number","screening":4}"#), "user_passed"),
        (message(r#"{"element":"display","text":"é"}"#), "character 1"),
        (message(r#"{"element":"facility"}"#), "`raw`"),
        (message(&long), "limit is 255"),
        (message("").replace(":1}", r#":200,"length":1}"#), "needs length 2"),
        (message("").replace("setup", "hello"), "release_complete"),
        (message("")[..30].into(), "not JSON"),
        ("hello".into(), "not a JSON object"),
    ];
    for (bad, reason) in table {
        let run = q931("encode", format!("{0}\n{bad}\n{0}\n", message("")));
        assert_eq!((run.status, run.stdout.as_str()), (2, "0802000105\n0802000105\n"), "{bad}");
        assert!(
            run.stderr.starts_with("q931: standard input: line 2: ") && run.stderr.contains(reason),
            "{}",
            run.stderr
        );
    }
}

#[test]
fn json_as_people_save_it() {
    let one = message(r#"{"element":"display","text":"}\"{"}"#);
    let pretty = serde_json::to_string_pretty(
        &serde_json::from_str::<serde_json::Value>(&format!("[{one},{one}]")).unwrap(),
    )
    .unwrap();
    for file in encodings(&format!("{one}\n\n{one}\n")).into_iter().chain(encodings(&pretty)) {
        let run = q931("encode -", file);
        assert_eq!(
            (run.status, run.stdout),
            (0, "080200010528037d227b\n".repeat(2)),
            "{}",
            run.stderr
        );
    }
}
