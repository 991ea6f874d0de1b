//! The table of `docs/performance.md`. `benches/run` builds libpri's side and starts this with a
//! folder to work in, and optionally with `codec`, `command` or `memory` to measure only that part.

mod support;

use std::fs::File;
use std::hint::black_box;
use std::io::{BufWriter, Write};
use std::process::{Command, Stdio};
use std::time::Instant;

use q931::element::{CallingPartyNumber, Number, Screening};
use q931::numbering::Profile;
use support::{Call, SETUPS, packets};

const Q931: &str = env!("CARGO_BIN_EXE_q931");
const MESSAGES: usize = 400_000;

/// The best time of each piece of work in seconds. They take turns, so noise falls on all alike.
fn best<const N: usize>(rounds: usize, mut work: [&mut dyn FnMut(); N]) -> [f64; N] {
    let mut times = [f64::MAX; N];
    for _ in 0..rounds {
        for (work, time) in work.iter_mut().zip(&mut times) {
            let start = Instant::now();
            work();
            *time = time.min(start.elapsed().as_secs_f64());
        }
    }
    times
}

fn shown(seconds: f64) -> String {
    match seconds {
        ..1e-5 => format!("{:.1} ns", seconds * 1e9),
        ..1e-3 => format!("{:.0} µs", seconds * 1e6),
        ..1.0 => format!("{:.0} ms", seconds * 1e3),
        _ => format!("{seconds:.1} s"),
    }
}

enum Goal {
    AtMostTimesItsTime(f64),
    TimesAsFast(f64),
}

fn row(work: &str, beside: &str, [ours, theirs]: [f64; 2], goal: Goal) {
    let (ratio, goal, is_met) = match goal {
        Goal::AtMostTimesItsTime(limit) => (
            format!("{:.2} times its time", ours / theirs),
            format!("at most {limit}"),
            ours / theirs <= limit,
        ),
        Goal::TimesAsFast(limit) => (
            format!("{:.0} times as fast", theirs / ours),
            format!("at least {limit}"),
            theirs / ours >= limit,
        ),
    };
    println!(
        "| {work} | {} | {beside} | {} | {ratio} | {goal}{} |",
        shown(ours),
        shown(theirs),
        if is_met { "" } else { ", **missed**" }
    );
}

fn command(line: &str) -> Command {
    let mut words = line.split(' ');
    let mut command = Command::new(
        words.next().map(|program| if program == "q931" { Q931 } else { program }).unwrap(),
    );
    command.args(words).stderr(Stdio::null());
    command
}

fn output(line: &str) -> String {
    let output = command(line).output().unwrap();
    assert!(output.status.success(), "{line}");
    String::from_utf8(output.stdout).unwrap()
}

fn time(rounds: usize, line: &str) -> f64 {
    best(rounds, [&mut || assert!(command(line).stdout(Stdio::null()).status().unwrap().success())])
        [0]
}

fn write_capture(name: &str, link_type: u32, records: impl Iterator<Item = Vec<u8>>) {
    let mut file = BufWriter::new(File::create(name).unwrap());
    [packets::pcap_header(link_type)]
        .into_iter()
        .chain(records)
        .for_each(|octets| file.write_all(&octets).unwrap());
    file.into_inner().unwrap().sync_all().unwrap();
}

/// Steps over the elements, and does nothing else.
#[inline(always)]
fn bare_walk(message: &[u8]) -> usize {
    let (mut offset, mut count) = (3 + usize::from(message[1]), 0);
    while offset < message.len() {
        offset += if message[offset] >= 0x80 { 1 } else { 2 + usize::from(message[offset + 1]) };
        count += 1;
    }
    count
}

fn codec() {
    let calls: Vec<_> = support::calls().take(SETUPS).collect();
    let (setups, values): (Vec<_>, Vec<_>) =
        calls.iter().map(|call| (call.setup(), call.values())).unzip();
    let (mut buffer, mut digit_sum) = ([0; 260], 0);
    for ((call, setup), values) in calls.iter().zip(&setups).zip(&values) {
        let (calling, called) = support::parse_setup(setup).unwrap();
        assert!(
            calling.digits() == call.calling.as_str()
                && called.digits() == call.called.as_str()
                && bare_walk(setup) == 5
        );
        assert_eq!(support::encode_setup(values, &mut buffer).unwrap(), setup);
        digit_sum +=
            calling.digits().iter().chain(called.digits().iter()).map(u64::from).sum::<u64>();
    }
    let [bare, parse, encode, strict] = best(
        2000,
        [
            &mut || setups.iter().for_each(|setup| _ = black_box(bare_walk(black_box(setup)))),
            &mut || {
                setups
                    .iter()
                    .for_each(|setup| _ = black_box(support::parse_setup(black_box(setup))))
            },
            &mut || {
                values.iter().for_each(|values| {
                    _ = black_box(support::encode_setup(black_box(values), black_box(&mut buffer)))
                })
            },
            &mut || {
                setups
                    .iter()
                    .for_each(|setup| _ = black_box(q931::Message::parse(black_box(setup))))
            },
        ],
    )
    .map(|seconds| seconds / SETUPS as f64);
    let lines: String = setups
        .iter()
        .map(|setup| setup.iter().map(|octet| format!("{octet:02x}")).collect::<String>() + "\n")
        .collect();
    std::fs::write("setups.hex", lines).unwrap();
    let libpri = output("./receive setups.hex");
    let (nanoseconds, their_sum) = libpri.trim().split_once(' ').unwrap();
    assert_eq!(their_sum, digit_sum.to_string());
    let libpri = nanoseconds.parse::<f64>().unwrap() / 1e9;
    row(
        "SETUP: header, framing, both numbers",
        "a bare walk over the elements",
        [parse, bare],
        Goal::AtMostTimesItsTime(2.5),
    );
    row(
        "the same",
        "libpri receiving it, with Q.921 and a call record",
        [parse, libpri],
        Goal::TimesAsFast(20.0),
    );
    row(
        "SETUP with every check of Q.931 5.8",
        "the same",
        [strict, libpri],
        Goal::TimesAsFast(1.0),
    );
    row("SETUP encode", "the first row", [encode, parse], Goal::AtMostTimesItsTime(1.0));
    row("`screen`, 10,000 DDI ranges", "10 ranges", screening(), Goal::AtMostTimesItsTime(3.0));
}

/// A site of ranges of ten numbers, and calls from them. Every other one sends its extension, so
/// that the DDI ranges are searched too.
fn site(ranges: u32) -> (Profile, Vec<String>) {
    let range =
        |first: u32, index: u32| format!("'{}-{}'", first + index * 20, first + index * 20 + 9);
    let list = |item: &dyn Fn(u32) -> String| (0..ranges).map(item).collect::<Vec<_>>().join(",\n");
    let numbers = list(&|index| range(25_000_000, index));
    let ddi = list(&|index| {
        format!("{{ local = {}, national = {} }}", range(300_000, index), range(25_000_000, index))
    });
    let text = format!(
        "[public]\nnetwork = 'proximus'\n[access]\nkind = 'indialling'\ndefault_number = '25000000'\nnumbers = [{numbers}]\n[private]\nddi = [{ddi}]"
    );
    let mut random = fastrand::Rng::with_seed(2);
    let sent = [25_000_000, 300_000]
        .into_iter()
        .cycle()
        .take(SETUPS)
        .map(|first| (first + random.u32(..ranges) * 20 + random.u32(..10)).to_string());
    (Profile::parse(text.as_bytes()).unwrap(), sent.collect())
}

fn screening() -> [f64; 2] {
    let screen = |(profile, sent): &(Profile, Vec<String>)| {
        let site = profile.site();
        let verdicts = sent.iter().map(|digits| {
            site.screen(Some(CallingPartyNumber::new(Number::national(digits).unwrap())), false)
                .unwrap()
        });
        assert_eq!(verdicts.filter(|verdict| black_box(verdict).0.calling.screening() == Screening::USER_PASSED).count(), SETUPS / 2);
    };
    let (large, small) = (site(10_000), site(10));
    best(100, [&mut || screen(&large), &mut || screen(&small)])
        .map(|seconds| seconds / SETUPS as f64)
}

/// The calling and called digits of each SETUP in lines of text, which `find` picks out.
fn numbers(text: &str, find: impl Fn(&str, &str) -> Option<String>) -> Vec<(String, String)> {
    text.lines().filter_map(|line| find(line, "calling").zip(find(line, "called"))).collect()
}

fn in_columns(
    separator: char,
    calling: usize,
    called: usize,
) -> impl Fn(&str, &str) -> Option<String> {
    move |line, which| {
        let cell = line.split(separator).nth(if which == "calling" { calling } else { called })?;
        cell.starts_with(|c: char| c.is_ascii_digit()).then(|| cell.into())
    }
}

fn after(line: &str, marks: &[&str]) -> Option<String> {
    let rest = marks.iter().try_fold(line, |rest, mark| Some(rest.split_once(mark)?.1))?;
    Some(rest.chars().take_while(char::is_ascii_digit).collect())
}

fn placed(calls: usize) -> Vec<(String, String)> {
    support::calls().take(calls).map(|Call { calling, called, .. }| (calling, called)).collect()
}

/// H.225.0 calls with 99 packets of G.711 between any two messages.
fn h323_records(calls: usize) -> impl Iterator<Item = Vec<u8>> {
    let rtp =
        packets::ipv4(1, 17, &packets::udp(16_384, &[[0x80, 8].as_slice(), &[0xd5; 170]].concat()));
    let signalling = support::calls().take(calls).flat_map(|call| {
        let mut sequences = [0, 0];
        call.messages().map(|(is_reply, message)| {
            let (ports, pdu) = ((49_152 + call.reference, 1720), packets::tpkt(&message));
            let (ports, sequence) = if is_reply {
                ((ports.1, ports.0), &mut sequences[1])
            } else {
                (ports, &mut sequences[0])
            };
            *sequence += pdu.len() as u32;
            packets::ipv4(
                1 + u8::from(is_reply),
                6,
                &packets::tcp(ports, *sequence - pdu.len() as u32, 0, 0, &pdu),
            )
        })
    });
    let all = signalling.flat_map(move |packet| [vec![packet], vec![rtp.clone(); 99]].concat());
    all.map(|ip| packets::ethernet(&ip))
        .enumerate()
        .map(|(index, frame)| packets::pcap_record(index, &frame, frame.len()))
}

fn commands() {
    write_capture("lapd.pcap", packets::LAPD, support::lapd_records(MESSAGES));
    let fields = "frame.number frame.time_epoch lapd.cr q931.call_ref q931.call_ref_flag q931.message_type q931.calling_party_number.digits \
                  q931.presentation_ind q931.screening_ind q931.called_party_number.digits q931.connected_number.digits \
                  q931.redirecting_number.digits q931.keypad_facility q931.cause_value q931.display_information";
    let (ours, theirs) = (
        "q931 decode --format csv lapd.pcap",
        format!("tshark -n -r lapd.pcap -T fields -e {}", fields.replace(' ', " -e ")),
    );
    assert!(numbers(&output(ours), in_columns(',', 10, 13)) == placed(MESSAGES / 8));
    assert!(numbers(&output(&theirs), in_columns('\t', 6, 9)) == placed(MESSAGES / 8));
    row(
        "`decode --format csv`, 400,000 messages",
        "`tshark -n -T fields`, like columns",
        [time(20, ours), time(2, &theirs)],
        Goal::TimesAsFast(100.0),
    );

    let (ours, theirs) = ("q931 decode --format json lapd.pcap", "tshark -n -r lapd.pcap -T ek");
    assert!(
        numbers(&output(ours), |line, which| after(
            line,
            &[&format!("\"{which}_party_number"), "\"digits\":\""]
        )) == placed(MESSAGES / 8)
    );
    assert!(
        numbers(&output(theirs), |line, which| after(
            line,
            &[&format!("q931_{which}_party_number_digits\":\"")]
        )) == placed(MESSAGES / 8)
    );
    row(
        "`decode --format json`",
        "`tshark -n -T ek`",
        [time(10, ours), time(1, theirs)],
        Goal::TimesAsFast(100.0),
    );

    write_capture("h323.pcap", packets::ETHERNET, h323_records(1250));
    let (ours, theirs) = ("q931 decode h323.pcap", "tshark -n -r h323.pcap -Y q931");
    assert!(
        numbers(&output(ours), |line, which| after(
            line,
            &[if which == "calling" { " from " } else { " to " }]
        )) == placed(1250)
    );
    let digits = format!(
        "{theirs} -T fields -e q931.calling_party_number.digits -e q931.called_party_number.digits"
    );
    assert!(numbers(&output(&digits), in_columns('\t', 0, 1)) == placed(1250));
    let time_taken = time(20, ours);
    row(
        "`decode`, a million packets of H.323, 99% RTP",
        "`tshark -n -Y q931`",
        [time_taken, time(2, theirs)],
        Goal::TimesAsFast(100.0),
    );
    row(
        "the same",
        "`cat`",
        [time_taken, time(20, "cat h323.pcap")],
        Goal::AtMostTimesItsTime(2.0),
    );
}

fn memory() {
    write_capture("lapd.pcap", packets::LAPD, support::lapd_records(MESSAGES));
    write_capture("long.pcap", packets::LAPD, support::lapd_records(MESSAGES * 10));
    let times =
        ["long", "lapd"].map(|name| time(10, &format!("q931 decode --format csv {name}.pcap")));
    row(
        "`decode --format csv`, 4 million messages",
        "400,000",
        times,
        Goal::AtMostTimesItsTime(13.0),
    );

    // Each flow has sent its SYN and the start of a message.
    let start = &packets::tpkt(&support::calls().next().unwrap().setup())[..20];
    let flows = (0..200_000u32).flat_map(|flow| {
        let ports = (flow as u16, 1720 + (flow >> 16) as u16);
        [packets::tcp(ports, 0, 0, packets::SYN, &[]), packets::tcp(ports, 1, 0, 0, start)]
            .map(|tcp| packets::ipv4(1, 6, &tcp))
    });
    write_capture(
        "flows.pcap",
        packets::RAW_IP,
        flows.map(|packet| packets::pcap_record(0, &packet, packet.len())),
    );
    println!("\n| Work | Peak memory | Goal |\n|---|--:|---|");
    let works = [
        ("`decode --format csv`, 4 million messages", "decode --format csv long.pcap", 16.0),
        ("`calls`, 4 million messages", "calls long.pcap", 32.0),
        ("`decode`, 200,000 half-open TCP flows", "decode flows.pcap", 256.0),
    ];
    for (work, arguments, limit) in works {
        assert!(
            command("time -f %M -o peak")
                .arg(Q931)
                .args(arguments.split(' '))
                .stdout(Stdio::null())
                .status()
                .unwrap()
                .success()
        );
        let peak = std::fs::read_to_string("peak").unwrap().trim().parse::<f64>().unwrap() / 1024.0;
        println!(
            "| {work} | {peak:.1} MiB | at most {limit}{} |",
            if peak <= limit { "" } else { ", **missed**" }
        );
    }
}

fn main() {
    let arguments: Vec<_> =
        std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let Some((folder, wanted)) = arguments.split_first() else {
        return eprintln!("start this with benches/run");
    };
    std::env::set_current_dir(folder).unwrap();
    println!("| Work | Time | Beside | Its time | Ratio | Goal |\n|---|--:|---|--:|---|---|");
    for (name, part) in [("codec", codec as fn()), ("command", commands), ("memory", memory)] {
        if wanted.is_empty() || wanted.iter().any(|wanted| wanted == name) {
            part();
        }
    }
}
