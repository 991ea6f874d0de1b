//! `q931 encode`.

#[path = "../../../encoding.rs"]
mod encoding;
mod objects;

use std::cell::RefCell;
use std::fs::File;
use std::io::{self, BufReader, BufWriter, Write};
use std::path::Path;

use q931::capture::{Carrier, Direction, FileFormat, Origin, Position, Record, Writer};
use q931::{Dialect, OwnedMessage};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::arguments::Encode;
use crate::input::{self, Flushing};
use crate::output::{Output, diagnose};
use crate::{Failure, Outcome, Status};
use objects::Objects;

/// The keys that say where a message was seen.
#[derive(Deserialize)]
struct Seen {
    time: Option<String>,
    interface: Option<String>,
    direction: Option<String>,
    source: Option<String>,
    destination: Option<String>,
    tei: Option<u8>,
    retransmission: Option<bool>,
}

impl Seen {
    /// A name for the link: the interface, and the two addresses in a fixed order.
    fn link(&self) -> Option<String> {
        let addresses = self
            .source
            .as_ref()
            .zip(self.destination.as_ref())
            .map(|(a, b)| format!("{} {}", a.min(b), a.max(b)));
        [self.interface.clone(), addresses].into_iter().flatten().reduce(|a, b| format!("{a} {b}"))
    }

    fn origin<'a>(&self, link: Option<&'a str>) -> Result<Origin<'a>, String> {
        let mut origin = Origin::new(Position::Frame(0), Carrier::Lapd);
        origin.time = self
            .time
            .as_deref()
            .map(str::parse)
            .transpose()
            .map_err(|error| format!("`time`: {error}"))?;
        let direction = |name| {
            Direction::from_name(name).ok_or(
                "`direction` is not one of: user_to_network, network_to_user, sent, received",
            )
        };
        origin.direction = self.direction.as_deref().map(direction).transpose()?;
        if self.tei.is_some_and(|tei| tei > 127) {
            return Err("`tei` is above 127".into());
        }
        (origin.interface, origin.tei, origin.retransmission) =
            (link, self.tei, self.retransmission.unwrap_or(false));
        Ok(origin)
    }
}

/// A capture that is being written, and what its format cannot keep.
struct Capture {
    writer: Writer<Box<dyn Write>>,
    format: FileFormat,
    first_link: Option<Option<String>>,
    has_warned: bool,
}

impl Capture {
    fn create(path: &Path, input: &Path) -> Result<Self, Failure> {
        let failure = |error: io::Error| Failure::Usage(format!("{}: {error}", path.display()));
        if path
            .canonicalize()
            .is_ok_and(|path| input.canonicalize().is_ok_and(|input| input == path))
        {
            return Err(failure(io::Error::other("this is the input, which would be overwritten")));
        }
        let is_pcapng =
            path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("pcapng"));
        let format = if is_pcapng { FileFormat::Pcapng } else { FileFormat::Pcap };
        let file: Box<dyn Write> = match path == Path::new("-") {
            true => Box::new(io::stdout()),
            false => Box::new(BufWriter::new(File::create(path).map_err(failure)?)),
        };
        Ok(Self { writer: Writer::new(file, format)?, format, first_link: None, has_warned: false })
    }

    /// The outer error is one of writing.
    fn write(&mut self, value: &Value, message: &OwnedMessage) -> io::Result<Result<(), String>> {
        let seen = match Seen::deserialize(value) {
            Ok(seen) => seen,
            Err(error) => return Ok(Err(error.to_string())),
        };
        let (link, message) = (seen.link(), message.as_message());
        let loses = *self.first_link.get_or_insert_with(|| link.clone()) != link
            || message.dialect() == Dialect::H225;
        if loses
            && self.format == FileFormat::Pcap
            && !std::mem::replace(&mut self.has_warned, true)
        {
            diagnose(
                "a pcap holds one LAPD link; to keep several links apart, or H.225.0 as such, name the file .pcapng",
            );
        }
        match seen
            .origin(link.as_deref())
            .map(|origin| self.writer.write(&Record::new(message, origin)))
        {
            Ok(Err(error)) if error.kind() == io::ErrorKind::InvalidInput => {
                Ok(Err(error.to_string()))
            }
            Ok(written) => written.map(Ok),
            Err(why) => Ok(Err(why)),
        }
    }
}

/// The object, its message, and whether only the elements of that are wanted.
fn parse(text: &str, line: u64) -> Result<(Value, OwnedMessage, bool), (u64, String)> {
    let mut value: Value = serde_json::from_str(text).map_err(|error| {
        let why = error.to_string();
        (
            line + error.line().saturating_sub(1) as u64,
            format!("not JSON: {}", why.split(" at line ").next().unwrap_or(&why)),
        )
    })?;
    let is_lone = value.get("message_type").is_some_and(Value::is_null)
        && value.get("call_reference").is_none();
    if is_lone {
        (value["message_type"], value["call_reference"]) =
            (json!("facility"), json!({"length": 0}));
    }
    let message = OwnedMessage::deserialize(&value).map_err(|error| (line, error.to_string()))?;
    Ok((value, message, is_lone))
}

pub fn run(arguments: &Encode, output: &mut Output) -> Outcome {
    let name = input::name_of(&arguments.file);
    let unreadable = |error: io::Error| Failure::Usage(format!("{name}: {error}"));
    let (file, _) = input::open(&arguments.file).map_err(unreadable)?;
    let mut capture =
        arguments.pcap.as_deref().map(|path| Capture::create(path, &arguments.file)).transpose()?;
    let (output, failure) = (RefCell::new(output), RefCell::new(None));
    let failed = |error| failure.take().map_or_else(|| unreadable(error), Failure::Output);
    let mut objects =
        Objects::new(BufReader::new(Flushing { input: file, output: &output, failure: &failure }))
            .map_err(failed)?;
    let mut status = Status::Done;
    while let Some((line, text)) = objects.next().map_err(failed)? {
        let output = &mut **output.borrow_mut();
        let result = match (
            text.map_err(|why| (line, why)).and_then(|text| parse(&text, line)),
            &mut capture,
        ) {
            (Ok((_, _, true)), Some(_)) => {
                Err((line, "a capture holds whole messages, and `message_type` is null".into()))
            }
            (Ok((value, message, false)), Some(capture)) => {
                capture.write(&value, &message)?.map_err(|why| (line, why))
            }
            (Ok((_, message, is_lone)), None) => {
                Ok(output.hex(&message.into_bytes()[if is_lone { 3 } else { 0 }..])?)
            }
            (Err(error), _) => Err(error),
        };
        if let Err((line, why)) = result {
            output.flush()?;
            diagnose(format_args!("{name}: line {line}: {why}"));
            status = Status::Trouble;
        }
    }
    capture.map(|capture| capture.writer.finish()).transpose()?;
    Ok(status)
}
