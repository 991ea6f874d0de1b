//! A line a call, and the totals.

use std::collections::BTreeMap;
use std::io;

use q931::call::{Call, Party};
use q931::element::CauseValue;

use super::row::Row;
use crate::output::Output;
use crate::words::{self, columns, or_empty};

const TOP_CAUSES: usize = 5;

fn party(party: Option<&Party>, e164: Option<&String>, subaddress: Option<&str>) -> String {
    let digits = party.map(|party| party.reveal().to_string()).filter(|digits| !digits.is_empty());
    let notes =
        [e164.map(String::as_str), party.and_then(|party| words::visibility(party.presentation()))];
    let notes = notes.into_iter().flatten().map(|note| format!(" ({note})"));
    let subaddress = subaddress.map(|subaddress| format!(" sub {subaddress}"));
    [digits.unwrap_or_else(|| "-".into())].into_iter().chain(notes).chain(subaddress).collect()
}

/// Who called whom, and by what other numbers.
pub fn parties(call: &Call, row: &Row<'_>) -> String {
    let calling = party(call.calling.as_ref(), row.calling_e164.as_ref(), row.calling_subaddress);
    let called = party(call.called.as_ref(), row.called_e164.as_ref(), row.called_subaddress);
    let other = |label: &str, number: Option<&Party>, e164: &Option<String>, subaddress| {
        or_empty(number.map(|_| format!("{label} {}", party(number, e164.as_ref(), subaddress))))
    };
    columns([
        format!("{calling} -> {called}"),
        other(
            "trusted",
            call.calling_trusted.as_ref().filter(|_| row.calling_trusted != row.calling),
            &None,
            None,
        ),
        other("redirected by", call.redirecting.as_ref(), &row.redirecting_e164, None),
        other(
            "connected",
            call.connected.as_ref().filter(|_| row.connected != row.called),
            &row.connected_e164,
            row.connected_subaddress,
        ),
    ])
}

/// What became of the call.
pub fn result(call: &Call, row: &Row<'_>) -> String {
    let outcome = row
        .outcome
        .filter(|&outcome| outcome != "unknown")
        .map(|outcome| outcome.replace('_', " "));
    let ending = match row.cleared_by {
        Some("restart") => "cleared by RESTART".into(),
        Some(side) => format!("cleared by the {side} side"),
        None => "end not seen".into(),
    };
    let parts = [
        (!call.has_setup).then(|| "start not seen".into()),
        outcome,
        row.duration.map(|seconds| format!("{seconds:.1} s")),
        Some(ending),
        call.cause.map(|cause| {
            format!("cause {} ({})", cause.value(), cause.description().unwrap_or("unassigned"))
        }),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(", ")
}

/// Where the call is in the input, and on which link and channel.
pub fn place(call: &Call, row: &Row<'_>) -> String {
    let channel = call.channel.map(|channel| format!("channel {channel}"));
    let start = row.start.clone().unwrap_or_else(|| call.position.to_string());
    columns([
        or_empty(row.file),
        start,
        or_empty(row.interface.map(words::interface)),
        format!("ref {}", call.call_reference),
        or_empty(channel),
    ])
}

pub fn line(call: &Call, row: &Row<'_>) -> String {
    columns([place(call, row), parties(call, row), result(call, row)])
}

#[derive(Default)]
pub struct Totals {
    calls: u64,
    answered: u64,
    causes: BTreeMap<CauseValue, u64>,
}

impl Totals {
    pub fn add(&mut self, call: &Call) {
        self.calls += 1;
        self.answered += u64::from(call.is_answered);
        if let Some(cause) = call.cause {
            *self.causes.entry(cause).or_default() += 1;
        }
    }

    pub fn print(&self, output: &mut Output) -> io::Result<()> {
        let noun = if self.calls == 1 { "call" } else { "calls" };
        output.line(format_args!("{} {noun}, {} answered", self.calls, self.answered))?;
        let mut causes: Vec<_> = self.causes.iter().collect();
        causes.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
        causes.into_iter().take(TOP_CAUSES).try_for_each(|(cause, count)| {
            output.line(format_args!(
                "{count:>7}  cause {} ({})",
                cause.value(),
                cause.description().unwrap_or("unassigned")
            ))
        })
    }
}
