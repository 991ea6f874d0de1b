//! The parsers as nom functions, for a stack that composes its own. They are strict and complete,
//! and read codeset 0 in the ISDN dialect.
//!
//! ```
//! use nom::Parser;
//! use q931::element::CalledPartyNumber;
//! use q931::parser::{element, header};
//!
//! let information = b"\x08\x01\x01\x7b\x70\x02\x814";
//! let (_, (_, called)) = (header, element::<CalledPartyNumber>).parse(information).unwrap();
//! assert_eq!(called.number().digits(), "4");
//! ```

use nom::IResult;
use nom::error::{Error, ErrorKind};

use crate::element::{Codeset, Decode, Dialect, RawElement, raw};
use crate::{Header, Tolerance};

fn error(input: &[u8], kind: ErrorKind) -> nom::Err<Error<&[u8]>> {
    nom::Err::Error(Error::new(input, kind))
}

/// A message header (Q.931 4.1).
///
/// # Errors
/// [`ErrorKind::Verify`] where [`Header::parse`] fails.
pub fn header(input: &[u8]) -> IResult<&[u8], Header> {
    crate::message::header::header(input).map_err(|_| error(input, ErrorKind::Verify))
}

/// The framing of one element (Q.931 4.5.1).
///
/// # Errors
/// [`ErrorKind::Eof`] if the element is cut short.
pub fn raw_element(input: &[u8]) -> IResult<&[u8], RawElement<'_>> {
    raw::frame(input, Codeset::Q931, Dialect::Isdn, 0).map_err(|_| error(input, ErrorKind::Eof))
}

/// One element of type `T`.
///
/// # Errors
/// As for [`raw_element`], or [`ErrorKind::Verify`] if it is another element or has a fault.
pub fn element<'a, T: Decode<'a>>(input: &'a [u8]) -> IResult<&'a [u8], T> {
    let (rest, raw) = raw_element(input)?;
    let value = raw.decode_as(Tolerance::empty()).map_err(|_| error(input, ErrorKind::Verify))?;
    Ok((rest, value))
}
