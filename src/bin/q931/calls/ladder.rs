//! A call's flow: the calling side on the left, the called side on the right.

use std::io;

use q931::Side;
use q931::call::Call;
use q931::capture::Direction;

use super::row::Row;
use super::summary;
use crate::output::{BOLD, Output};
use crate::words::{self, columns, or_empty};

/// Between the two rails.
const WIDTH: usize = 27;
/// Before the left rail.
const MARGIN: usize = 9;

fn ends(call: &Call) -> (String, String) {
    let (left, right) = match (call.direction, call.addresses) {
        (Some(Direction::UserToNetwork), _) => ("user", "network"),
        (Some(Direction::NetworkToUser), _) => ("network", "user"),
        (Some(Direction::Sent), _) => ("this side", "the line"),
        (Some(Direction::Received), _) => ("the line", "this side"),
        (_, Some((from, to))) => return (from.ip().to_string(), to.ip().to_string()),
        _ => ("calling", "called"),
    };
    (left.into(), right.into())
}

pub fn draw(call: &Call, row: &Row<'_>, output: &mut Output) -> io::Result<()> {
    output.line(
        output.paint(BOLD, columns([summary::place(call, row), summary::parties(call, row)])),
    )?;
    let (left, right) = ends(call);
    output.line(format_args!(
        "{:MARGIN$} {left} {right:>rest$}",
        "",
        rest = (WIDTH + 1).saturating_sub(left.len())
    ))?;
    let start = call.steps.iter().find_map(|step| step.time);
    let has_terminals = call.steps.iter().any(|step| step.tei != call.steps[0].tei);
    for step in &call.steps {
        let message = step.message();
        let name = format!(" {} ", message.header());
        let arrow = match step.sender {
            Side::Originator => format!("--{name:-<rest$}>", rest = WIDTH - 3),
            Side::Destination => format!("<-{name:-<rest$}", rest = WIDTH - 2),
        };
        let elapsed = step.time.zip(start).and_then(|(time, start)| time.since(start));
        let offset = or_empty(elapsed.map(|elapsed| format!("+{:.3}", elapsed.as_secs_f64())));
        let tei = or_empty(step.tei.filter(|_| has_terminals).map(|tei| format!("tei {tei}")));
        let notes = columns([
            tei,
            words::key_fields(&message),
            or_empty(step.retransmission.then_some("(resent)")),
        ]);
        output.line(columns([format!("{offset:>MARGIN$} |{arrow}|"), notes]))?;
        for finding in &step.findings {
            output.finding(format_args!("{:MARGIN$} |{:WIDTH$}|  ", "", ""), finding)?;
        }
    }
    if let more @ 1.. = call.messages - call.steps.len() {
        output.line(format_args!("{:MARGIN$} {more} more messages are not drawn", ""))?;
    }
    output.line(format_args!("{:MARGIN$} {}\n", "", summary::result(call, row)))
}
