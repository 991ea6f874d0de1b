//! Other people's captures, which the project does not hold.

use std::io::Write;
use std::ops::ControlFlow;
use std::path::PathBuf;

use q931::capture::{self, Event};
use q931::element::{CallingPartyNumber, ConnectedNumber, Number};

#[test]
fn public_captures_decode_as_their_table_says() {
    let Some(folder) = std::env::var_os("Q931_CAPTURES").map(PathBuf::from) else {
        // Written directly, as the test harness would swallow `eprintln!`.
        return writeln!(
            std::io::stderr(),
            "SKIPPED: set Q931_CAPTURES to a folder of captures and their expected.tsv"
        )
        .unwrap();
    };
    let table = std::fs::read_to_string(folder.join("expected.tsv")).unwrap();
    let mut compared = 0;
    for path in std::fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = path.file_name().unwrap().to_str().unwrap();
        if !name.contains(".pcap") {
            continue;
        }
        let mut found = Vec::new();
        let read = capture::read(std::fs::File::open(&path).unwrap(), |event| {
            let record = match event {
                Event::Message(record) => record,
                // One capture has other protocols in IUA as well.
                Event::Notice(notice) if notice.to_string().contains("are not Q.931") => {
                    return ControlFlow::Continue(());
                }
                Event::Notice(notice) => panic!("{name}: {notice}"),
            };
            let (message, digits) = (record.message, |number: Option<Number>| {
                number.map(|it| it.to_string()).unwrap_or_default()
            });
            found.push(format!(
                "{name}\t{:#04x}\t{}\t{}\t{}\t{}",
                message.message_type().value(),
                message.call_reference().value().unwrap(),
                digits(message.get::<CallingPartyNumber>().unwrap().map(|it| it.reveal())),
                digits(message.called_number().unwrap().map(|it| it.number())),
                digits(message.get::<ConnectedNumber>().unwrap().map(|it| it.reveal())),
            ));
            ControlFlow::Continue(())
        });
        read.unwrap();
        assert_eq!(
            found,
            table.lines().filter(|row| row.starts_with(&format!("{name}\t"))).collect::<Vec<_>>()
        );
        compared += found.len();
    }
    assert_eq!(compared, table.lines().count() - 1);
}
