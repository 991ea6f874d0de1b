//! The codec and the capture reader alone: `cargo bench`. For the comparisons, see `benches/run`.

#![allow(missing_docs, reason = "criterion's macros make a public function")]

mod support;

use std::hint::black_box;
use std::ops::ControlFlow;

use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use q931::element::CallingPartyNumber;
use q931::{Decode, Message};
use support::{Call, SETUPS, packets};

fn codec(criterion: &mut Criterion) {
    let calls: Vec<_> = support::calls().take(SETUPS).collect();
    let setups: Vec<_> = calls.iter().map(Call::setup).collect();
    let values: Vec<_> = calls.iter().map(Call::values).collect();
    let elements: Vec<_> =
        setups.iter().map(|setup| &setup[15..][..2 + usize::from(setup[16])]).collect();
    let capture =
        [packets::pcap_header(packets::LAPD), support::lapd_records(SETUPS).flatten().collect()]
            .concat();

    let mut group = criterion.benchmark_group("4096");
    group.throughput(Throughput::Elements(SETUPS as u64));
    group.bench_function("element parse", |b| {
        b.iter(|| {
            elements
                .iter()
                .for_each(|octets| _ = black_box(CallingPartyNumber::parse(octets).unwrap()))
        })
    });
    group.bench_function("SETUP parse", |b| {
        b.iter(|| {
            setups.iter().for_each(|octets| _ = black_box(support::parse_setup(octets).unwrap()))
        })
    });
    group.bench_function("SETUP parse, every check", |b| {
        b.iter(|| setups.iter().for_each(|octets| _ = black_box(Message::parse(octets).unwrap())))
    });
    group.bench_function("SETUP encode", |b| {
        let mut buffer = [0; 260];
        b.iter(|| {
            values.iter().for_each(|values| {
                _ = black_box(support::encode_setup(values, &mut buffer).unwrap())
            })
        });
    });
    group.bench_function("capture decode", |b| {
        b.iter(|| {
            q931::capture::read(capture.as_slice(), |event| {
                ControlFlow::Continue(_ = black_box(event))
            })
            .unwrap()
        });
    });
    group.finish();
}

criterion_group!(benches, codec);
criterion_main!(benches);
