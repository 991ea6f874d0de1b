//! `q931 decode`.

mod clock;
mod csv;
pub mod json;
mod text;

use std::io;

use q931::Encode;
use q931::capture::Record;
use q931::element::RawElement;

use crate::arguments::{Decode, DecodeFormat};
use crate::input::{self, Consumer, Hex, Source};
use crate::output::Output;
use crate::{Failure, Outcome, Status, filter};
use clock::Clock;

struct Printer<'a> {
    arguments: &'a Decode,
    format: DecodeFormat,
    /// How many messages of this file have been read. In a log, that stands for the frame number.
    count: u64,
    clock: Clock,
}

impl Consumer for Printer<'_> {
    #[inline(always)]
    fn record(
        &mut self,
        record: &Record<'_>,
        source: &Source,
        output: &mut Output,
    ) -> io::Result<()> {
        self.count += 1;
        let (message, types) = (&record.message, &self.arguments.message_type);
        let is_wanted_type = types.is_empty()
            || types.contains(&message.message_type()) && !message.header().is_maintenance();
        if !is_wanted_type || !self.arguments.filter.wants_message(message) {
            return Ok(());
        }
        filter::with_hidden(self.arguments.hide_restricted, record, |record| match self.format {
            DecodeFormat::Summary => text::summary(record, source, output),
            DecodeFormat::Text => {
                text::message(record, source, self.arguments.input.hex.is_empty(), output)
            }
            DecodeFormat::Json => {
                json::message(record, source, self.count, &mut self.clock, output)
            }
            DecodeFormat::Csv => csv::row(record, source, self.count, &mut self.clock, output),
            DecodeFormat::Hex => output.hex(record.message.as_octets()),
        })
    }

    fn end_of_file(&mut self, _: &Source, _: &mut Output) -> io::Result<()> {
        self.count = 0;
        Ok(())
    }
}

pub fn run(arguments: &Decode, output: &mut Output) -> Outcome {
    let usual =
        if arguments.input.hex.is_empty() { DecodeFormat::Summary } else { DecodeFormat::Text };
    let mut printer = Printer {
        arguments,
        format: arguments.format.unwrap_or(usual),
        count: 0,
        clock: Clock::default(),
    };
    let octets = input::hex_octets(&arguments.input.hex)?;
    let hex = (!arguments.input.hex.is_empty())
        .then(|| Hex::parse(&octets, arguments.input.dialect))
        .transpose()?;
    if let Some(Hex::Element(raw)) = hex {
        let mut shown = octets.clone();
        if arguments.hide_restricted {
            filter::hide_element(&raw, &mut shown);
        }
        return element(&RawElement::parse(&shown).unwrap_or(raw), printer.format, output);
    }
    if printer.format == DecodeFormat::Csv {
        output.line(csv::HEADER)?;
    }
    match hex {
        Some(Hex::Message(record)) => {
            Ok(printer.record(&record, &Source::hex(), output).map(|()| Status::Done)?)
        }
        _ => input::read_files(&arguments.input.files, &mut printer, output),
    }
}

fn element(raw: &RawElement<'_>, format: DecodeFormat, output: &mut Output) -> Outcome {
    match format {
        DecodeFormat::Summary | DecodeFormat::Text => text::element(raw, output)?,
        DecodeFormat::Json => json::element(raw, output)?,
        DecodeFormat::Hex => output.hex(&raw.encode_to_vec().unwrap_or_default())?,
        DecodeFormat::Csv => {
            return Err(Failure::Usage(
                "a CSV row is a whole message; for one element use --format json".into(),
            ));
        }
    }
    Ok(Status::Done)
}
