//! Exercises a small stack with valid messages, which get past its parser as random octets do not.
//! Run it with `cargo run --features arbitrary --example fuzz_your_stack`.

use std::collections::HashSet;

use arbitrary::{Arbitrary, Unstructured};
use q931::generate::ValidMessage;
use q931::{Message, MessageType};

const CHANNELS: usize = 2;

/// The code under test: it takes a call while a channel is free.
#[derive(Default)]
struct Stack {
    calls: HashSet<u16>,
    accepted: usize,
    refused: usize,
    cleared: usize,
}

impl Stack {
    fn receive(&mut self, message: &Message) {
        let Some(call) = message.call_reference().value() else { return };
        match message.message_type() {
            MessageType::SETUP if self.calls.len() == CHANNELS => self.refused += 1,
            MessageType::SETUP => self.accepted += usize::from(self.calls.insert(call)),
            MessageType::RELEASE_COMPLETE => self.cleared += usize::from(self.calls.remove(&call)),
            MessageType::RESTART => self.cleared += self.calls.drain().count(),
            _ => {}
        }
    }
}

// As a cargo-fuzz target: copy this and `Stack` to fuzz/fuzz_targets/stack.rs, start that file
// with `#![no_main]`, and put this in place of `main`:
//
//     libfuzzer_sys::fuzz_target!(|data: &[u8]| { exercise(data); });
fn exercise(data: &[u8]) -> Stack {
    let mut stack = Stack::default();
    let mut u = Unstructured::new(data);
    while !u.is_empty() {
        let Ok(valid) = ValidMessage::arbitrary(&mut u) else { break };
        stack.receive(&Message::parse(valid.as_octets()).expect("generated messages are valid"));
        assert!(stack.calls.len() <= CHANNELS, "more calls than channels");
        assert_eq!(stack.accepted, stack.cleared + stack.calls.len(), "a call was lost");
    }
    stack
}

fn main() {
    let (mut accepted, mut refused, mut cleared) = (0, 0, 0);
    let mut data = [0; 8192];
    // A seed for each run, so that a failure can be replayed.
    for seed in 0..200 {
        fastrand::Rng::with_seed(seed).fill(&mut data);
        let stack = exercise(&data);
        accepted += stack.accepted;
        refused += stack.refused;
        cleared += stack.cleared;
    }
    println!("{accepted} calls accepted, {refused} refused, {cleared} cleared");
    assert!(accepted > 0 && refused > 0 && cleared > 0, "an outcome was never reached");
}
