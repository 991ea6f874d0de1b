//! Files, standard input and `--hex`.

use std::cell::RefCell;
use std::fmt::Display;
use std::fs::File;
use std::io::{self, IsTerminal, Read, Write};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use indicatif::{ProgressBar, ProgressStyle};
use q931::capture::{self, Event, Record};
use q931::element::RawElement;
use q931::{Dialect, FindingCode};

use crate::output::{Output, diagnose, printable};
use crate::{Failure, Outcome, Status, arguments};

/// A file this long gets a progress bar.
const LONG_FILE: u64 = 32 << 20;

/// The file that is being read.
pub struct Source {
    pub name: String,
    /// There are others, so output must say which.
    is_one_of_several: bool,
    bar: ProgressBar,
}

impl Source {
    pub fn hex() -> Self {
        Self { name: "--hex".into(), is_one_of_several: false, bar: ProgressBar::hidden() }
    }

    /// The name, where output must have it.
    pub fn label(&self) -> Option<&str> {
        self.is_one_of_several.then_some(&self.name)
    }

    /// Says something of this file on standard error, after the output so far.
    pub fn diagnose(&self, text: impl Display, output: &mut Output) -> io::Result<()> {
        output.flush()?;
        self.bar.suspend(|| diagnose(format_args!("{}: {text}", self.name)));
        Ok(())
    }
}

/// What a command does with the messages of its files.
pub trait Consumer {
    fn record(
        &mut self,
        record: &Record<'_>,
        source: &Source,
        output: &mut Output,
    ) -> io::Result<()>;

    /// Called when a file has been read as far as it can be.
    fn end_of_file(&mut self, _source: &Source, _output: &mut Output) -> io::Result<()> {
        Ok(())
    }
}

/// Flushes the output before each read, as a read from a live pipe may wait for long.
pub struct Flushing<'a, 'o, R> {
    pub input: R,
    pub output: &'a RefCell<&'o mut Output>,
    pub failure: &'a RefCell<Option<io::Error>>,
}

impl<R: Read> Read for Flushing<'_, '_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self.output.borrow_mut().flush() {
            Ok(()) => self.input.read(buffer),
            Err(error) => {
                Err(io::Error::other(self.failure.borrow_mut().insert(error).to_string()))
            }
        }
    }
}

pub fn name_of(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { printable(path.display()) }
}

/// The input, and its length if that is known.
pub fn open(path: &Path) -> io::Result<(Box<dyn Read>, u64)> {
    if path == Path::new("-") {
        return Ok((Box::new(io::stdin().lock()), 0));
    }
    let file = File::open(path)?;
    let metadata = file.metadata()?;
    if metadata.is_dir() {
        return Err(io::Error::other("a folder, not a file"));
    }
    Ok((Box::new(file), metadata.len()))
}

fn progress_bar(len: u64) -> ProgressBar {
    // Lines that scroll by on the same terminal would tear the bar.
    if len < LONG_FILE || io::stdout().is_terminal() {
        return ProgressBar::hidden();
    }
    let style = ProgressStyle::with_template("{wide_bar} {bytes}/{total_bytes} {eta}");
    ProgressBar::new(len).with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}

/// Reads every file as far as it can be read, whatever became of the ones before.
pub fn read_files(paths: &[PathBuf], consumer: &mut impl Consumer, output: &mut Output) -> Outcome {
    let mut status = Status::Done;
    for path in paths {
        let mut source = Source {
            name: name_of(path),
            is_one_of_several: paths.len() > 1,
            bar: ProgressBar::hidden(),
        };
        let result = match open(path) {
            Ok((input, len)) => {
                source.bar = progress_bar(len);
                read_file(input, &source, consumer, output)?.map_err(|error| error.to_string())
            }
            Err(error) => Err(error.to_string()),
        };
        source.bar.finish_and_clear();
        consumer.end_of_file(&source, output)?;
        match result {
            Ok(inventory) if inventory.message_count() == 0 => {
                source.diagnose(format_args!("no Q.931 here. It holds {inventory}"), output)?
            }
            Ok(_) => {}
            Err(why) => {
                source.diagnose(why.replace(" FILE ", &format!(" {} ", source.name)), output)?;
                status = Status::Trouble;
            }
        }
    }
    Ok(status)
}

/// The outer error is one of writing, and the inner one of reading.
fn read_file(
    input: impl Read,
    source: &Source,
    consumer: &mut impl Consumer,
    output: &mut Output,
) -> io::Result<Result<capture::Inventory, capture::Error>> {
    let (output, failure) = (RefCell::new(output), RefCell::new(None));
    let input = Flushing { input: source.bar.wrap_read(input), output: &output, failure: &failure };
    let result = capture::read(input, |event| {
        let output = &mut **output.borrow_mut();
        let written = match event {
            Event::Message(record) => consumer.record(record, source, output),
            Event::Notice(notice) => source.diagnose(notice, output),
        };
        let Err(error) = written else { return ControlFlow::Continue(()) };
        failure.replace(Some(error));
        ControlFlow::Break(())
    });
    failure.into_inner().map_or(Ok(result), Err)
}

/// What `--hex` holds.
pub enum Hex<'a> {
    Message(Record<'a>),
    Element(RawElement<'a>),
}

pub fn hex_octets(words: &[String]) -> Result<Vec<u8>, Failure> {
    // The marker before a line of libpri's log.
    let text = words.join(" ").replacen(['<', '>'], " ", 1);
    capture::hex_octets(&text).map_err(|error| Failure::Usage(format!("--hex: {error}")))
}

impl<'a> Hex<'a> {
    pub fn parse(octets: &'a [u8], dialect: Option<arguments::Dialect>) -> Result<Self, Failure> {
        let dialect = dialect.map(|dialect| match dialect {
            arguments::Dialect::Isdn => Dialect::Isdn,
            arguments::Dialect::H225 => Dialect::H225,
        });
        let why = match (Record::from_octets(octets, dialect), RawElement::parse(octets)) {
            (Ok(record), _) => return Ok(Self::Message(record)),
            (_, Ok(element)) => return Ok(Self::Element(element)),
            _ if octets.is_empty() => "there are no octets".into(),
            (Err(as_message), Err(as_element)) => match (as_element.code(), as_element.element()) {
                (FindingCode::TruncatedElement, Some(id))
                    if id.name().is_some() && !matches!(octets, [0 | 8, ..]) =>
                {
                    format!(
                        "{id}: its length octet says more than the {} octets given",
                        octets.len()
                    )
                }
                _ => format!(
                    "neither one element, nor a message or a LAPD frame with one: {as_message}"
                ),
            },
        };
        Err(Failure::Usage(format!("--hex: {why}")))
    }
}
