//! Prints the messages and the calls of a capture or a log.
//! Run it with `cargo run --features capture --example read_capture -- [FILE]`.

use std::fs::File;
use std::ops::ControlFlow;
use std::path::PathBuf;

use q931::call::{self, Party, Tracker};
use q931::capture;

const SAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/test-vectors/captured/call.pcap");

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let argument = std::env::args_os().nth(1).map(PathBuf::from);
    let file = File::open(argument.as_deref().unwrap_or(SAMPLE.as_ref()))?;

    let mut calls = Vec::new();
    let mut on_call = |event| match event {
        call::Event::Call(call) => calls.push(call),
        other => eprintln!("{other:?}"),
    };
    let mut tracker = Tracker::new();
    let outcome = capture::read(file, |event| {
        if let capture::Event::Message(record) = event {
            println!("{}: {}", record.origin.position, record.message.header());
            record.findings(|finding| println!("    {}: {finding}", finding.severity()));
            tracker.push(record, &mut on_call);
        } else if let capture::Event::Notice(notice) = event {
            eprintln!("{notice}");
        }
        ControlFlow::Continue(())
    });
    // A damaged file still has calls before the damage, so its error waits.
    tracker.finish(&mut on_call);

    // Display leaves restricted digits out.
    let show = |party: &Option<Party>| party.as_ref().map_or("?".into(), Party::to_string);
    for call in &calls {
        let (calling, called) = (show(&call.calling), show(&call.called));
        let answered = if call.is_answered { "answered" } else { "not answered" };
        let cause = call.cause.map_or("no cause".into(), |cause| cause.to_string());
        println!("call {}: {calling} to {called}, {answered}, {cause}", call.call_reference);
    }
    let inventory = outcome?;
    if inventory.message_count() == 0 {
        println!("no Q.931 messages: {inventory}");
    }
    if argument.is_none() {
        // The sample is one whole call and nothing else.
        assert_eq!(calls.len(), 1);
        assert!(calls[0].has_setup && calls[0].is_answered);
        assert_eq!(calls[0].messages as u64, inventory.message_count());
    }
    Ok(())
}
