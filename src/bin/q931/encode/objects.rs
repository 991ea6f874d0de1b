//! Cutting a stream into its JSON objects, so that one bad object does not hide the rest.

use std::io::{self, BufRead, BufReader, Bytes, Read};

use crate::encode::encoding::Encoding;

/// Several times the JSON of the longest message.
const MAX_OBJECT: usize = 16 << 20;

/// The text of an object, or why there is none; and the line on which it starts.
pub type Piece = (u64, Result<String, String>);

/// Objects one after another, with or without the brackets and commas of a list around them.
pub struct Objects<R> {
    octets: Bytes<BufReader<io::Chain<io::Cursor<Vec<u8>>, R>>>,
    encoding: Encoding,
    line: u64,
    /// A unit that was read too early.
    ahead: Option<[u8; 2]>,
    after_cr: bool,
}

impl<R: BufRead> Objects<R> {
    pub fn new(mut input: R) -> io::Result<Self> {
        let mut start = Vec::new();
        input.by_ref().take(4).read_to_end(&mut start)?;
        let encoding = Encoding::detect(&start);
        let mark = [&b"\xef\xbb\xbf"[..], b"\xff\xfe", b"\xfe\xff"]
            .into_iter()
            .find(|mark| start.starts_with(mark));
        start.drain(..mark.map_or(0, <[u8]>::len));
        Ok(Self {
            octets: BufReader::new(io::Cursor::new(start).chain(input)).bytes(),
            encoding,
            line: 1,
            ahead: None,
            after_cr: false,
        })
    }

    /// The next code unit, low octet first.
    fn unit(&mut self) -> io::Result<Option<[u8; 2]>> {
        if let Some(unit) = self.ahead.take() {
            return Ok(Some(unit));
        }
        let mut octet = || self.octets.next().transpose();
        let unit = match self.encoding {
            Encoding::Octets => octet()?.map(|low| [low, 0]),
            Encoding::Utf16Le => octet()?.zip(octet()?).map(|(low, high)| [low, high]),
            Encoding::Utf16Be => octet()?.zip(octet()?).map(|(high, low)| [low, high]),
        };
        self.line +=
            u64::from(unit == Some([b'\r', 0]) || unit == Some([b'\n', 0]) && !self.after_cr);
        self.after_cr = unit == Some([b'\r', 0]);
        Ok(unit)
    }

    pub fn next(&mut self) -> io::Result<Option<Piece>> {
        loop {
            match self.unit()? {
                None => return Ok(None),
                Some([b'{', 0]) => return Ok(Some((self.line, self.object()?))),
                // Files that were joined have their byte-order marks in the middle.
                Some(
                    [
                        b' ' | b'\t' | b'\r' | b'\n' | b'[' | b']' | b',' | 0x1a | 0xef | 0xbb
                        | 0xbf,
                        0,
                    ]
                    | [0xff, 0xfe],
                ) => {}
                Some(_) => {
                    let line = self.line;
                    while self.line == line && self.unit()?.is_some() {}
                    return Ok(Some((
                        line,
                        Err("not a JSON object; `decode --format json` shows the form".into()),
                    )));
                }
            }
        }
    }

    /// The object whose opening brace has been read.
    fn object(&mut self) -> io::Result<Result<String, String>> {
        let (mut units, mut depth) = (vec![[b'{', 0]], 1usize);
        let (mut in_string, mut is_escaped, mut last) = (false, false, b'{');
        while depth > 0 {
            let line = self.line;
            let Some(unit) = self.unit()? else { break };
            let starts_line = matches!(units.last(), Some([b'\n' | b'\r', 0]));
            match unit {
                _ if in_string && self.line != line => break,
                _ if in_string => {
                    in_string = is_escaped || unit != [b'"', 0];
                    is_escaped = !is_escaped && unit == [b'\\', 0];
                }
                // The object before this one was cut short.
                [b'{', 0] if starts_line && !matches!(last, b'[' | b',' | b':') => {
                    self.ahead = Some(unit);
                    break;
                }
                [b'{', 0] => depth += 1,
                [b'}', 0] => depth -= 1,
                [b'"', 0] => in_string = true,
                _ => {}
            }
            last = if unit[0].is_ascii_whitespace() { last } else { unit[0] };
            if units.len() <= MAX_OBJECT {
                units.push(unit);
            }
        }
        if units.len() > MAX_OBJECT {
            return Ok(Err(format!(
                "the object is longer than the cap of {MAX_OBJECT} characters"
            )));
        }
        let mut text = String::new();
        match self.encoding {
            Encoding::Octets => Encoding::Octets
                .decode(&units.iter().map(|unit| unit[0]).collect::<Vec<_>>(), &mut text),
            _ => Encoding::Utf16Le.decode(units.as_flattened(), &mut text),
        }
        Ok(Ok(text))
    }
}
