//! What the tests share.

pub mod invariants;
pub mod packets;
#[cfg(feature = "arbitrary")]
pub mod random;

use std::io::Write;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use q931::capture::{self, Event};
use serde_json::Value;

pub fn hex(text: &str) -> Vec<u8> {
    let digits: String = text.split_whitespace().collect();
    (0..digits.len())
        .step_by(2)
        .map(|i| u8::from_str_radix(&digits[i..i + 2], 16).unwrap())
        .collect()
}

pub fn to_hex(octets: &[u8]) -> String {
    octets.iter().map(|octet| format!("{octet:02x}")).collect()
}

pub fn vectors(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("test-vectors").join(name)
}

/// The recordings of libpri.
pub fn recordings() -> Vec<PathBuf> {
    let files = std::fs::read_dir(vectors("captured")).unwrap().map(|entry| entry.unwrap().path());
    let mut files: Vec<_> =
        files.filter(|path| path.extension().is_some_and(|it| it == "pcap")).collect();
    files.sort();
    assert_eq!(files.len(), 10);
    files
}

pub fn json_lines(text: &str) -> Vec<Value> {
    text.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
}

/// Whether `found` has every key of `wanted`, with the same value.
pub fn has_all(found: &Value, wanted: &Value) -> bool {
    wanted.as_object().unwrap().iter().all(|(key, value)| found.get(key) == Some(value))
}

#[track_caller]
pub fn assert_has(found: &Value, wanted: Value) {
    assert!(has_all(found, &wanted), "wanted {wanted}\nfound {found}");
}

/// All that reading an input gave.
#[derive(Debug, Default)]
pub struct Reading {
    pub messages: Vec<Vec<u8>>,
    pub findings: Vec<&'static str>,
    pub notices: Vec<String>,
    pub error: Option<capture::Error>,
}

pub fn read(input: impl std::io::Read) -> Reading {
    let mut reading = Reading::default();
    let result = capture::read(input, |event| {
        match event {
            Event::Message(record) => {
                reading.messages.push(record.message.as_octets().to_vec());
                record.findings(|finding| reading.findings.push(finding.code().name()));
            }
            Event::Notice(notice) => reading.notices.push(notice.to_string()),
        }
        ControlFlow::Continue(())
    });
    Reading { error: result.err(), ..reading }
}

/// The messages of an input that must be read without complaint.
#[track_caller]
pub fn read_cleanly(input: &[u8]) -> Vec<Vec<u8>> {
    let reading = read(input);
    assert!(
        reading.error.is_none() && reading.notices.is_empty(),
        "{:?} {:?}",
        reading.error,
        reading.notices
    );
    reading.messages
}

/// What a program printed, and its exit status.
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn json(&self) -> Vec<Value> {
        json_lines(&self.stdout)
    }
}

pub fn run_program(command: &mut Command, stdin: &[u8]) -> Run {
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut pipe = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // The program may exit without reading.
        scope.spawn(move || pipe.write_all(stdin).ok());
        child.wait_with_output().unwrap()
    });
    let text = |octets: Vec<u8>| String::from_utf8(octets).unwrap();
    Run {
        status: output.status.code().unwrap(),
        stdout: text(output.stdout),
        stderr: text(output.stderr),
    }
}

#[cfg(feature = "cli")]
pub fn command() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_q931"));
    command.current_dir(env!("CARGO_MANIFEST_DIR"));
    command
}

/// Runs `q931` with arguments that are parted by spaces.
#[cfg(feature = "cli")]
pub fn q931(arguments: &str, stdin: impl AsRef<[u8]>) -> Run {
    run_program(command().args(arguments.split_whitespace()), stdin.as_ref())
}

/// The ways in which people save a text file.
pub fn encodings(text: &str) -> Vec<Vec<u8>> {
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect();
    let (marked, crlf) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
    vec![
        marked.clone().into(),
        crlf.clone().into(),
        text.replace('\n', "\r").into(),
        text.trim_end().into(),
        text.chars().map(|character| u8::try_from(character).unwrap()).collect(),
        utf16(&format!("\u{feff}{crlf}"), u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(text, u16::to_le_bytes),
        utf16(text, u16::to_be_bytes),
    ]
}
