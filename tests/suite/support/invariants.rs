//! What must hold for any input. The seeded tests and the fuzz targets both assert these.

use std::ops::ControlFlow;

use q931::call::{self, Tracker};
use q931::capture::{self, Event, FileFormat, Writer};
use q931::element::*;
use q931::numbering::*;
use q931::{Builder, Message, Options, OwnedMessage, Tolerance};
use serde_json::Value;

use super::packets;

pub const PROFILE: &str = r#"
[public]
network = "proximus"
area_code = "2"
x121_escape = "000"
[access]
kind = "indialling"
default_number = "25550100"
numbers = ["25550100-25550199"]
[private]
region_codes = ["41", "7"]
ddi = [{ local = "300-399", national = "25550100-25550199" }]
"#;

/// Re-encoding is exact, by every route; and what strict accepts, lenient reads the same.
pub fn message(octets: &[u8]) {
    for dialect in [Dialect::Isdn, Dialect::H225] {
        let strict = Message::parse_with(octets, Options::STRICT.with_dialect(dialect));
        let Ok(lenient) = Message::parse_with(octets, Options::LENIENT.with_dialect(dialect))
        else {
            return assert!(strict.is_err());
        };
        let mut buffer = vec![0; octets.len()];
        let mut builder =
            Builder::keeping_order(&mut buffer, lenient.header()).with_dialect(dialect);
        for raw in lenient.elements() {
            let typed = element(&raw);
            assert_eq!(
                typed.encode_to_vec().unwrap(),
                octets[raw.offset()..][..typed.encoded_len()]
            );
            builder.add(&typed);
        }
        assert_eq!([builder.finish().unwrap(), lenient.rest()].concat(), octets);

        let mut refusing = Vec::new();
        lenient.findings(|finding| {
            assert!(
                finding.offset().is_some_and(|offset| offset <= octets.len())
                    && is_plain(&finding.to_string())
            );
            if !finding.code().tolerance().is_empty() {
                refusing.push((finding.code(), finding.element(), finding.offset().unwrap()));
            }
        });
        match strict {
            Ok(strict) => {
                assert_eq!(refusing, []);
                assert_eq!(strict.called_number(), lenient.called_number());
                assert_eq!(strict.calling_number_to_show(), lenient.calling_number_to_show());
            }
            Err(error) => {
                assert!(refusing.contains(&(error.code(), error.element(), error.offset())))
            }
        }
        assert_eq!(lenient.called_number(), lenient.get());
        assert_eq!(
            lenient.calling_number_to_show().unwrap().is_some(),
            lenient.get::<CallingPartyNumber>().unwrap().is_some()
        );

        let (text, mut direct) = (serde_json::to_string(&lenient).unwrap(), Vec::new());
        lenient.append_json_members(&mut direct);
        assert_eq!(direct, text.as_bytes()[1..text.len() - 1]);
        assert!(!text.contains(|c: char| c.is_control() && c != '\x7f'));
        assert_eq!(serde_json::from_str::<OwnedMessage>(&text).unwrap().into_bytes(), octets);
        explanation(&lenient);
    }
}

fn is_plain(text: &str) -> bool {
    !text.contains(|c: char| c.is_control() && c != '\n')
}

/// The lenient reading, which the strict one must equal unless a finding refuses the element.
fn element<'a>(raw: &RawElement<'a>) -> Element<'a> {
    let lenient = raw.decode(Tolerance::all()).unwrap_or(Element::Raw(*raw));
    let mut is_refused = false;
    raw.findings(|finding| is_refused |= !finding.code().tolerance().is_empty());
    match raw.decode(Tolerance::empty()) {
        Ok(strict) => {
            assert!(strict == lenient && (!is_refused || matches!(strict, Element::Raw(_))))
        }
        Err(_) => assert!(is_refused),
    }
    lenient
}

/// The explanation shows every octet once and in order.
fn explanation(message: &Message<'_>) {
    let mut shown = Vec::new();
    for section in q931::explain::message(message) {
        let text = section.to_string();
        assert!(is_plain(&text));
        for (offset, rest) in text.lines().filter_map(|line| line.trim_start().split_once("  ")) {
            if offset.parse() == Ok(shown.len()) && !offset.starts_with('0') || offset == "0" {
                shown.extend(rest.split(' ').map_while(|word| {
                    u8::from_str_radix(word, 16).ok().filter(|_| word.len() == 2)
                }));
            }
        }
    }
    assert_eq!(shown, message.as_octets());
}

/// Encoding and then decoding is the identity, and the promised length is the written one.
#[cfg(feature = "arbitrary")]
pub fn value(valid: &q931::generate::ValidMessage) {
    let parsed = Message::parse(valid.as_octets()).unwrap();
    assert_eq!(parsed.header(), valid.header());
    let decoded: Vec<_> =
        parsed.elements().map(|raw| raw.decode(Tolerance::empty()).unwrap()).collect();
    assert_eq!(decoded.len(), valid.elements().count());
    for (built, decoded) in valid.elements().zip(&decoded) {
        assert!(built == *decoded || matches!(built, Element::Raw(_)), "{built:?} {decoded:?}");
        let (needed, mut buffer) = (built.encoded_len(), [0; 300]);
        assert_eq!(built.encode(&mut buffer).unwrap().len(), needed);
        assert_eq!(
            built.encode(&mut buffer[..needed - 1]),
            Err(q931::BuildError::BufferTooSmall { needed })
        );
    }
    // Adding the elements backwards, and from their JSON, gives the same message.
    let mut buffer = [0; 300];
    let mut builder = Builder::new(&mut buffer, valid.header());
    decoded.iter().rev().for_each(|element| _ = builder.add(element));
    assert_eq!(builder.encoded_len(), valid.as_octets().len());
    assert_eq!(builder.finish().unwrap(), valid.as_octets());
    message(valid.as_octets());
}

/// Whatever JSON is accepted gives a message whose own JSON gives the same octets.
pub fn json(text: &[u8]) {
    if let Ok(built) = serde_json::from_slice::<OwnedMessage>(text) {
        let again: Value = serde_json::to_value(built.as_message()).unwrap();
        assert_eq!(serde_json::from_value::<OwnedMessage>(again).unwrap(), built);
    }
}

/// Conversions invert, and no restricted digit is presented without override.
pub fn numbering(site: &Site<'_>, contents: &[u8], clir: bool) {
    nsap(contents);
    let Ok(raw) = RawElement::new(Codeset::Q931, 0x6c, contents) else { return };
    let Ok(sent) = raw.decode_as::<CallingPartyNumber>(Tolerance::all()) else { return };
    let number = sent.reveal();
    if let Ok(forms) = site.forms(number, drop) {
        let public = [forms.international, forms.national, forms.subscriber, forms.dialled];
        for form in public.iter().flatten().filter(|_| forms.international.is_some()) {
            // The site's extensions may hide digits that are dialled outside.
            let again = site
                .operator
                .map(|it| Site::from(it.country))
                .unwrap_or_default()
                .forms(form.as_number(), drop)
                .unwrap();
            assert!(
                again.international == forms.international
                    || site.escape_codes.is_some() && Some(*form) == forms.dialled,
                "{form:?}"
            );
        }
        for form in forms.private.iter().flatten() {
            assert_eq!(
                site.forms(form.as_number(), drop).unwrap().private.iter().flatten().last(),
                forms.private.iter().flatten().last()
            );
        }
        for nsap in [
            forms.e164_nsap(E164Padding::Ecma155),
            forms.e164_nsap(E164Padding::X213),
            forms.private_nsap(),
        ]
        .into_iter()
        .flatten()
        {
            assert_eq!(NsapAddress::from_nsap(&nsap).unwrap().to_nsap(), Ok(nsap));
        }
    }
    if let Some(operator) = site.operator {
        // What is accepted once dialling is over is accepted before, too.
        let is_accepted =
            |is_final| matches!(operator.analyse(number, is_final), Analysis::Accepted { .. });
        assert_eq!(is_accepted(true), is_accepted(false));
        assert_ne!(operator.analyse(number, true), Analysis::Incomplete);
    }
    let Some((screened, _)) = site.screen(Some(sent), clir) else { return };
    let access = site.access.unwrap();
    let forwarded = screened.calling.reveal().digits().as_octets();
    assert!(access.numbers.contains(forwarded) || access.default_number().as_bytes() == forwarded);
    let is_withheld = clir
        || sent.presentation() != Presentation::ALLOWED && !number.digits().is_empty()
        || sent.presentation() == Presentation::RESTRICTED;
    for arriving in [screened, screened.leaving(&site.operator.unwrap().country)] {
        assert!(!is_withheld || arriving.present(false).eq([Identity::RESTRICTED]));
        assert!(
            !is_withheld || arriving.present(true).all(|identity| identity.presentable().is_none())
        );
    }
}

fn nsap(octets: &[u8]) {
    if let Ok(uri) = TelUri::parse(&String::from_utf8_lossy(octets)) {
        assert_eq!(TelUri::parse(&uri.to_string()), Ok(uri));
    }
    let Ok(nsap) = Nsap::new(octets) else { return };
    assert_eq!(Subaddress::nsap(&nsap).to_nsap(), Some(nsap));
    if let Ok(address) = NsapAddress::from_nsap(&nsap) {
        assert_eq!(NsapAddress::from_nsap(&address.to_nsap().unwrap()), Ok(address));
    }
    let number = NumberBuf::new(Number::international("3225550100").unwrap()).unwrap();
    if let Ok(uri) =
        TelUri::new(&Address { number, subaddress: Some(Subaddress::nsap(&nsap)) }, None)
    {
        assert_eq!(TelUri::parse(&uri.to_string()), Ok(uri));
    }
}

/// A profile loads or names one of its lines; and one that loads obeys the numbering invariants.
pub fn profile(file: &[u8]) {
    match Profile::parse(file) {
        Ok(profile) => {
            for contents in
                [&b"\x21\xa025550112"[..], b"\x80025550112", b"\xc9312", b"\x91441632960123"]
            {
                numbering(&profile.site(), contents, false);
            }
        }
        Err(error) => {
            assert!((1..=file.len() + 1).contains(&error.line()) && is_plain(&error.to_string()))
        }
    }
}

/// Gives at most `.1` octets a read, as a pipe may.
pub struct Trickle<'a>(pub &'a [u8], pub usize);

impl std::io::Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        let len = buffer.len().min(self.1);
        self.0.read(&mut buffer[..len])
    }
}

fn messages(input: impl std::io::Read) -> Vec<Vec<u8>> {
    let mut messages = Vec::new();
    let _ = capture::read(input, |event| {
        if let Event::Message(record) = event {
            messages.push(record.message.as_octets().to_vec());
        }
        ControlFlow::Continue(())
    });
    messages
}

/// Reading does not depend on the size of the reads; what is read can be written and read back;
/// and the calls hold no more messages than there were. Returns the messages.
pub fn input(file: &[u8]) -> Vec<Vec<u8>> {
    let (mut written, mut all, mut in_calls) = (Vec::new(), Vec::new(), 0);
    let mut writer = Writer::new(Vec::new(), FileFormat::Pcapng).unwrap();
    let mut tracker = Tracker::new().keep_steps(true);
    let mut on_event = |event| {
        if let call::Event::Call(call) = event {
            in_calls += call
                .steps
                .iter()
                .filter(|step| step.message().call_reference().value() != Some(0))
                .count();
        }
    };
    let result = capture::read(file, |event| {
        match event {
            Event::Message(record) => {
                let time = record.origin.time;
                assert!(time.is_none_or(|time| time.to_string().parse() == Ok(time)));
                assert!(record.origin.interface.is_none_or(is_plain));
                all.push(record.message.as_octets().to_vec());
                written.extend(writer.write(record).ok().and(all.last().cloned()));
                tracker.push(record, &mut on_event);
            }
            Event::Notice(notice) => assert!(is_plain(&notice.to_string())),
        }
        ControlFlow::Continue(())
    });
    tracker.finish(&mut on_event);
    assert!(in_calls <= all.len());
    assert!(result.err().is_none_or(|error| is_plain(&error.to_string())));
    assert_eq!(messages(writer.finish().unwrap().as_slice()), written);
    // How much a damaged gzip stream yields is the decompressor's affair.
    if !file.starts_with(&[0x1f, 0x8b]) {
        assert_eq!(messages(Trickle(file, 7)), all);
    }
    all
}

/// A text gives the same messages with CRLF, and as UTF-16.
pub fn text(text: &str) {
    let text = format!("# \n{}", text.replace('\r', ""));
    let wanted = input(text.as_bytes());
    assert_eq!(messages(text.replace('\n', "\r\n").as_bytes()), wanted);
    let utf16: Vec<u8> =
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(messages(utf16.as_slice()), wanted);
}

/// Any split of a TCP stream gives the same messages, even with segments resent and swapped.
/// Each of `cuts` gives a segment's length and what befalls it. Returns the messages.
pub fn tcp_split(stream: &[u8], cuts: &[u8], first: u32, has_syn: bool) -> Vec<Vec<u8>> {
    let segment = |offset: usize, flags, data: &[u8]| {
        packets::ipv4(
            1,
            6,
            &packets::tcp((40_000, 1720), first.wrapping_add(offset as u32), 0, flags, data),
        )
    };
    let syn = has_syn.then(|| segment(u32::MAX as usize, packets::SYN, &[]));
    let (mut split, mut offset, mut cuts) = (Vec::new(), 0, cuts.iter());
    while offset < stream.len() {
        let cut = cuts.next().copied();
        let end =
            cut.map_or(stream.len(), |cut| stream.len().min(offset + 1 + usize::from(cut & 0x3f)));
        let start =
            if cut.is_some_and(|cut| cut & 0x40 != 0) { offset.saturating_sub(9) } else { offset };
        split.push(segment(start, 0, &stream[start..end]));
        if let (Some(0x80..), true, [.., earlier, later]) = (cut, has_syn, split.as_mut_slice()) {
            std::mem::swap(earlier, later);
        }
        offset = end;
    }
    let read = |segments: Vec<_>| {
        messages(packets::pcap(packets::RAW_IP, syn.clone().into_iter().chain(segments)).as_slice())
    };
    let whole = read(vec![segment(0, 0, stream)]);
    assert_eq!(read(split), whole);
    whole
}
