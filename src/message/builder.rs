//! Building a message in the caller's buffer.

use super::Header;
use super::elements::Codesets;
use crate::code::{Codeset, ElementId};
use crate::element::codec::{Contents, HAS_SHORTCUTS, Sink, Write};
use crate::element::{Dialect, InformationElement, Shift, raw};
use crate::finding::BuildError;

/// Writes a message into a buffer, putting its elements in order (Q.931 4.5.1).
///
/// Repeated elements keep their order, a Repeat indicator stays with the element added after it,
/// and the builder writes the shifts that other codesets need. Errors wait for
/// [`finish`](Self::finish).
///
/// ```
/// use q931::element::{BearerCapability, CalledPartyNumber, Layer1Protocol, Number};
/// use q931::{Builder, CallReference, Header, MessageType, Side};
///
/// let header = Header::new(MessageType::SETUP, CallReference::basic(1, Side::Originator)?);
/// let mut buffer = [0; 260];
/// let mut setup = Builder::new(&mut buffer, header);
/// setup.add(&CalledPartyNumber::new(Number::unknown("312")?));
/// setup.add(&BearerCapability::speech(Layer1Protocol::G711_A_LAW));
/// assert_eq!(setup.finish()?, b"\x08\x01\x01\x05\x04\x03\x80\x90\xa3\x70\x04\x80312");
/// # Ok::<(), q931::BuildError>(())
/// ```
#[derive(Debug)]
pub struct Builder<'b> {
    buffer: &'b mut [u8],
    /// The length so far, counted on even when the buffer is full.
    len: usize,
    header_len: usize,
    dialect: Dialect,
    order: Order,
    error: Option<BuildError>,
}

#[derive(Clone, Copy, Debug)]
enum Order {
    Sorted {
        highest: Place,
        /// A bit for each codeset that has its locking shift.
        shifted: u8,
        /// Where Repeat indicators begin that wait for their element.
        waiting: Option<usize>,
    },
    AsAdded(Codesets),
}

/// Where an element sorts: by codeset, with the codeset's shift before its identifiers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Place(u16);

impl Place {
    #[inline]
    fn of(id: ElementId) -> Self {
        Self(Self::of_shift(id.codeset()).0 | 0x100 | u16::from(id.identifier()))
    }

    #[inline]
    fn of_shift(codeset: Codeset) -> Self {
        Self(u16::from(codeset.value()) << 9)
    }
}

impl<'b> Builder<'b> {
    /// Starts a message that will have its elements in the standard's order.
    ///
    /// A buffer of 260 octets holds any message that fits a LAPD frame. To learn the length
    /// beforehand, build into an empty buffer and ask [`encoded_len`](Self::encoded_len).
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn new(buffer: &'b mut [u8], header: Header) -> Self {
        Self::start(buffer, header, Order::Sorted { highest: Place(0), shifted: 1, waiting: None })
    }

    /// Starts a message that will have its elements, shifts included, just as they are added:
    /// for passing a message on with some elements replaced.
    pub fn keeping_order(buffer: &'b mut [u8], header: Header) -> Self {
        Self::start(buffer, header, Order::AsAdded(Codesets::START))
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn start(buffer: &'b mut [u8], header: Header, order: Order) -> Self {
        header.write_to(&mut &mut *buffer);
        let len = header.len();
        Self { buffer, len, header_len: len, dialect: Dialect::Isdn, order, error: None }
    }

    /// Frames User-user as this dialect does. Call it before adding elements.
    #[must_use]
    pub fn with_dialect(mut self, dialect: Dialect) -> Self {
        if self.len > self.header_len {
            self.error = Some(BuildError::OutOfRange);
        }
        Self { dialect, ..self }
    }

    /// Adds an element, typed or raw.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn add(&mut self, element: &impl InformationElement) -> &mut Self {
        let (id, start) = (element.element_id(), self.len);
        match self.order {
            Order::Sorted { ref mut highest, waiting: None, .. }
                if HAS_SHORTCUTS
                    && id.codeset() == Codeset::Q931
                    && !matches!(id, ElementId::SHIFT | ElementId::REPEAT_INDICATOR)
                    && Place::of(id) >= *highest =>
            {
                *highest = Place::of(id);
                self.append(element);
            }
            // The elements that follow know their codesets, and get shifts of their own.
            Order::Sorted { .. } if id == ElementId::SHIFT => {}
            _ if !HAS_SHORTCUTS => {
                self.append(element);
                self.settle(id, element.first_octet(), start);
            }
            _ => {
                self.append(element);
                // Only a copy goes out of line, so the builder itself can stay in registers.
                let mut copy = Builder { buffer: &mut *self.buffer, ..*self };
                copy.settle(id, element.first_octet(), start);
                (self.len, self.order) = (copy.len, copy.order);
            }
        }
        self
    }

    /// The length of the message so far, even if the buffer is too small for it.
    pub const fn encoded_len(&self) -> usize {
        self.len
    }

    /// The finished message.
    ///
    /// # Errors
    /// If an element is too long for its length octet, or the buffer is too small.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    pub fn finish(self) -> Result<&'b [u8], BuildError> {
        self.error.map_or(Ok(()), Err)?;
        self.buffer.get(..self.len).ok_or(BuildError::BufferTooSmall { needed: self.len })
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn append(&mut self, element: &impl Contents) {
        let (id, first_octet) = (element.element_id(), element.first_octet());
        if let Some(mut room) = self.open(id, first_octet, element.contents_len()) {
            element.write_contents(&mut room);
        }
    }

    /// Counts an element and writes its framing, and gives the room for its contents if the buffer
    /// has it. It is not generic, so on bare metal all elements share its code.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn open(&mut self, id: ElementId, first_octet: u8, contents_len: usize) -> Option<&mut [u8]> {
        let len = self.dialect.len_with_framing(id, contents_len);
        let len = len.map_err(|error| self.error = self.error.or(Some(error))).ok()?;
        let Some(mut room) = self.buffer.get_mut(self.len..).and_then(|free| free.get_mut(..len))
        else {
            self.len = self.len.saturating_add(len);
            return None;
        };
        self.len = self.len.wrapping_add(len);
        self.dialect.write_framing(id, first_octet, contents_len, &mut room);
        Some(room)
    }

    /// Gives the element just written at `start` its shift and its place.
    #[inline(never)]
    fn settle(&mut self, id: ElementId, first_octet: u8, start: usize) {
        let codeset = id.codeset();
        self.order = match self.order {
            Order::AsAdded(mut codesets) => {
                if id != ElementId::SHIFT && codeset != codesets.next {
                    self.insert_shift(Shift { locking: false, codeset }, start);
                }
                codesets.pass(first_octet);
                Order::AsAdded(codesets)
            }
            Order::Sorted { highest, shifted, waiting } if id == ElementId::REPEAT_INDICATOR => {
                Order::Sorted { highest, shifted, waiting: waiting.or(Some(start)) }
            }
            Order::Sorted { highest, shifted, waiting } => {
                let (start, bit) =
                    (waiting.unwrap_or(start), 1u8.wrapping_shl(codeset.value().into()));
                if shifted & bit == 0 {
                    self.insert_shift(Shift { locking: true, codeset }, start);
                }
                self.move_back(start, self.offset_for(Place::of(id), start));
                let highest = highest.max(Place::of(id));
                Order::Sorted { highest, shifted: shifted | bit, waiting: None }
            }
        };
    }

    fn insert_shift(&mut self, shift: Shift, offset: usize) {
        let end = self.len;
        self.len = end.saturating_add(1);
        self.buffer.get_mut(end..).unwrap_or(&mut []).octet(shift.first_octet());
        self.move_back(end, offset);
    }

    /// Where, among the elements before `end`, one of this place belongs.
    fn offset_for(&self, place: Place, end: usize) -> usize {
        let mut rest = self.buffer.get(self.header_len..end).unwrap_or(&[]);
        let (mut codeset, mut offset) = (Codeset::Q931, self.header_len);
        while let Ok((after, raw)) = raw::frame(rest, codeset, self.dialect, 0) {
            rest = after;
            let passed = match Shift::from_octet(raw.first_octet()) {
                Some(shift) => {
                    codeset = shift.codeset;
                    Place::of_shift(codeset)
                }
                None if raw.id() == ElementId::REPEAT_INDICATOR => continue,
                None => Place::of(raw.id()),
            };
            if passed > place {
                break;
            }
            offset = end.saturating_sub(rest.len());
        }
        offset
    }

    /// Moves the octets from `start` to the end so that they begin at `offset`.
    fn move_back(&mut self, start: usize, offset: usize) {
        // Three reversals rotate without a bounds check that could panic.
        for range in [offset..start, start..self.len, offset..self.len] {
            let mut rest = self.buffer.get_mut(range).unwrap_or(&mut []);
            while let [first, between @ .., last] = rest {
                core::mem::swap(first, last);
                rest = between;
            }
        }
    }
}
