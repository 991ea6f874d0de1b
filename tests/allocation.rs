//! Parsing, encoding and the numbering rules allocate nothing.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;
use std::hint::black_box;

use q931::element::{CalledPartyNumber, Number};
use q931::numbering::{Access, AccessKind, Country, NumberSet, Operator, Site, Terminal};
use q931::{Builder, Encode, Message, Options, Tolerance};

thread_local!(static ALLOCATIONS: Cell<usize> = const { Cell::new(0) });

struct Counting;

// SAFETY: every call goes on to the system's allocator unchanged.
unsafe impl GlobalAlloc for Counting {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        unsafe { System.alloc(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static ALLOCATOR: Counting = Counting;

fn allocations(work: impl FnOnce()) -> usize {
    let before = ALLOCATIONS.get();
    work();
    ALLOCATIONS.get() - before
}

/// The messages of a little-endian pcap of LAPD frames.
fn messages(mut records: &[u8]) -> impl Iterator<Item = &[u8]> {
    let frames = std::iter::from_fn(move || {
        let len = u32::from_le_bytes(*records.get(8..)?.first_chunk()?) as usize;
        records.split_off(..16 + len)?.get(16..)
    });
    frames.filter_map(|frame| frame.get(4..).filter(|message| message.starts_with(&[8])))
}

#[test]
fn the_counter_counts() {
    assert_eq!(allocations(|| drop(black_box(vec![0u8; 9]))), 1);
}

#[test]
fn nothing_allocates() {
    let files = [
        &include_bytes!("../test-vectors/captured/euroisdn.pcap")[24..],
        &include_bytes!("../test-vectors/captured/code-points.pcap")[24..],
    ];
    let mut seen = 0;
    let count = allocations(|| {
        let block = ["25550100-25550199".parse().unwrap()];
        let mut site = Site::default();
        site.operator = Some(Operator::new(Country::new("32", "0", "00").unwrap(), &[]));
        site.access =
            Access::new(AccessKind::Indialling, "25550100", NumberSet::new(&block).unwrap()).ok();
        let terminal = Terminal { msn: Number::unknown("50").ok(), subaddress: None };
        for octets in files.into_iter().flat_map(messages) {
            black_box(Message::parse(octets).is_ok());
            let message = Message::parse_with(octets, Options::LENIENT).unwrap();
            message.findings(|finding| _ = black_box(finding));
            let (mut buffer, mut scratch) = ([0; 260], [0; 260]);
            let mut builder = Builder::new(&mut buffer, message.header());
            for raw in message.elements() {
                let element = raw.decode(Tolerance::all()).unwrap();
                black_box(element.encode(&mut scratch).unwrap());
                builder.add(&element);
            }
            assert_eq!(builder.finish().unwrap().len(), octets.len());
            let called = message
                .called_number()
                .unwrap()
                .as_ref()
                .map_or(Number::EMPTY, CalledPartyNumber::number);
            let calling = message.calling_number_to_show().unwrap();
            site.check_outgoing(called, true, calling, |finding| _ = black_box(finding));
            black_box((
                site.forms(called, drop).is_ok(),
                terminal.select_message(&message).is_ok(),
            ));
            seen += 1;
        }
    });
    assert_eq!((count, seen), (0, 105 + 226));
}
