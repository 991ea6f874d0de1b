//! `tel:` URIs (RFC 3966), with the ISDN subaddress (RFC 4715).

use core::fmt::{self, Write};

use super::address::{invalid_text, typed_number};
use super::country::require_international;
use super::{Address, DigitString};
use crate::element::{
    Nsap, Subaddress, SubaddressEncoding, SubaddressType, TypeOfNumber, pack_nibbles,
};
use crate::finding::{Finding, FindingCode};

const SCHEME: &str = "tel:";
/// The longest value of `isub`: an NSAP in hex.
const MAX_ISUB: usize = Nsap::MAX_LEN * 2;

/// An address as a `tel:` URI (RFC 3966, RFC 4715). `Display` writes it.
///
/// ```
/// use q931::numbering::TelUri;
///
/// let uri = TelUri::parse("tel:+1-202-555-0143;isub=12005;isub-encoding=nsap-bcd")?;
/// assert_eq!(uri.address().subaddress.unwrap().information(), [0x48, 0x12, 0x00, 0x5f]);
/// assert_eq!(uri.to_string(), "tel:+12025550143;isub=12005;isub-encoding=nsap-bcd");
/// # Ok::<(), q931::Finding>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TelUri<'a> {
    pub(super) address: Address<'static>,
    extension: Option<DigitString>,
    context: Option<&'a str>,
}

/// Undoes percent-encoding into `buffer`.
fn unescape<'b>(text: &str, buffer: &'b mut [u8]) -> Option<&'b [u8]> {
    let (mut octets, mut len) = (text.bytes(), 0usize);
    while let Some(octet) = octets.next() {
        let mut half = || char::from(octets.next()?).to_digit(16).map(|half| half as u8);
        *buffer.get_mut(len)? = if octet == b'%' { half()? << 4 | half()? } else { octet };
        len = len.saturating_add(1);
    }
    buffer.get(..len)
}

fn subaddress(isub: &str, encoding: Option<&str>) -> Option<Subaddress<'static>> {
    let mut buffer = [0; MAX_ISUB];
    let value = unescape(isub, &mut buffer)?;
    let is = |name: &str| encoding.unwrap_or("nsap-ia5").eq_ignore_ascii_case(name);
    if is("nsap-ia5") {
        Subaddress::nsap_ia5(value).ok()
    } else if is("nsap-bcd") {
        Subaddress::nsap_bcd(value).ok()
    } else if is("nsap") && value.len() % 2 == 0 && value.iter().all(u8::is_ascii_hexdigit) {
        let mut octets = [0; Nsap::MAX_LEN];
        let halves =
            value.iter().filter_map(|&digit| char::from(digit).to_digit(16)).map(|half| half as u8);
        let len = pack_nibbles(halves, 0, &mut octets);
        Nsap::new(octets.get(..len.into())?).ok().and_then(more_than_afi)
    } else {
        None
    }
}

fn is_context(context: &str) -> bool {
    !context.is_empty()
        && context.bytes().all(|c| c.is_ascii_alphanumeric() || b"+-.()".contains(&c))
}

impl<'a> TelUri<'a> {
    /// The URI of an address. A number that is not international needs a `context`: a domain, or
    /// a `+` and the leading digits of the numbers among which it is unique.
    ///
    /// A user-specified subaddress is left out, as RFC 4715 advises.
    ///
    /// # Errors
    /// If the number is empty, needs a context and has none, or is international and impossible;
    /// or if an NSAP subaddress is malformed.
    pub fn new(address: &Address<'_>, context: Option<&'a str>) -> Result<Self, Finding> {
        let is_global = address.number.is_public()
            && address.number.type_of_number() == TypeOfNumber::INTERNATIONAL;
        match context {
            _ if address.number.digits().is_empty() => return Err(FindingCode::NoDigits.into()),
            _ if is_global => require_international(address.number.as_bytes())?,
            Some(context) if is_context(context) => {}
            _ => return Err(FindingCode::NotPublic.into()),
        }
        let nsap = address
            .subaddress
            .filter(|subaddress| subaddress.subaddress_type() == SubaddressType::NSAP);
        let subaddress = nsap
            .map(|subaddress| regular(&subaddress).ok_or(FindingCode::InvalidSubaddress))
            .transpose()?;
        let address = Address { number: address.number, subaddress };
        Ok(Self { address, extension: None, context: context.filter(|_| !is_global) })
    }

    pub(super) fn has_scheme(text: &str) -> bool {
        let text = text.trim_start().trim_start_matches('<');
        text.get(..SCHEME.len()).is_some_and(|scheme| scheme.eq_ignore_ascii_case(SCHEME))
    }

    /// Parses a URI, which may stand in angle brackets. A local number is taken even without its
    /// context, and parameters other than `isub`, `isub-encoding`, `ext` and `phone-context` are
    /// ignored.
    ///
    /// # Errors
    /// At the first part that is malformed.
    pub fn parse(text: &'a str) -> Result<Self, Finding> {
        let place = |part: &str| part.as_ptr().addr().wrapping_sub(text.as_ptr().addr());
        let body = text.trim().trim_start_matches('<').trim_end_matches('>').get(SCHEME.len()..);
        let mut parts = body.filter(|_| Self::has_scheme(text)).ok_or(invalid_text(0))?.split(';');
        let digits = parts.next().unwrap_or_default();
        let mut buffer = [0; 128];
        let unescaped =
            unescape(digits, &mut buffer).and_then(|octets| core::str::from_utf8(octets).ok());
        let number = typed_number(unescaped.ok_or(invalid_text(place(digits)))?, place(digits))?;
        if number.digits().is_empty() {
            return Err(FindingCode::NoDigits.into());
        }
        let parameter = |name: &str| {
            let mut named = parts.clone().map(|part| part.split_once('=').unwrap_or((part, "")));
            named.find(|(key, _)| key.eq_ignore_ascii_case(name)).map(|(_, value)| value)
        };
        let isub = parameter("isub").map(|isub| {
            subaddress(isub, parameter("isub-encoding")).ok_or(FindingCode::InvalidSubaddress)
        });
        let extension = parameter("ext")
            .map(|digits| typed_number(digits, place(digits)).map(|number| *number.digits()));
        // RFC 3966 5.3: a URI has at most one of the two.
        if let Some(digits) = parameter("ext").filter(|_| isub.is_some()) {
            return Err(invalid_text(place(digits)));
        }
        let context = parameter("phone-context");
        if let Some(context) = context.filter(|context| !is_context(context)) {
            return Err(invalid_text(place(context)));
        }
        Ok(Self {
            address: Address { number, subaddress: isub.transpose()? },
            extension: extension.transpose()?,
            context,
        })
    }

    /// The number and the subaddress. A local number is of unknown type and plan.
    pub const fn address(&self) -> &Address<'static> {
        &self.address
    }

    /// The `ext` parameter, which has no place in an ISDN address.
    pub const fn extension(&self) -> Option<&DigitString> {
        self.extension.as_ref()
    }

    /// The `phone-context` of a local number.
    pub const fn context(&self) -> Option<&'a str> {
        self.context
    }
}

fn more_than_afi(nsap: Nsap) -> Option<Subaddress<'static>> {
    (nsap.as_octets().len() > 1).then(|| Subaddress::nsap(&nsap))
}

/// An NSAP subaddress in its regular coding.
fn regular(subaddress: &Subaddress<'_>) -> Option<Subaddress<'static>> {
    let Some(text) = subaddress.text().filter(|text| text.encoding() != SubaddressEncoding::Bcd)
    else {
        return subaddress.to_nsap().and_then(more_than_afi);
    };
    let mut buffer = [0; Nsap::MAX_LEN];
    let len = buffer.iter_mut().zip(text.iter()).map(|(slot, character)| *slot = character).count();
    Subaddress::nsap_ia5(buffer.get(..len)?).ok()
}

fn write_escaped(
    mut characters: impl Iterator<Item = u8>,
    f: &mut fmt::Formatter<'_>,
) -> fmt::Result {
    characters.try_for_each(|character| match character {
        _ if character.is_ascii_alphanumeric() || character == b'*' => {
            f.write_char(character.into())
        }
        _ => write!(f, "%{character:02X}"),
    })
}

impl fmt::Display for TelUri<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let number = &self.address.number;
        let is_global =
            number.is_public() && number.type_of_number() == TypeOfNumber::INTERNATIONAL;
        f.write_str(if is_global { "tel:+" } else { SCHEME })?;
        write_escaped(number.as_bytes().iter().copied(), f)?;
        if let Some(extension) = &self.extension {
            f.write_str(";ext=")?;
            write_escaped(extension.as_bytes().iter().copied(), f)?;
        }
        let mut encoding = None;
        if let Some(subaddress) = &self.address.subaddress {
            f.write_str(";isub=")?;
            match subaddress.text().map(|text| (text.encoding(), text)) {
                Some((SubaddressEncoding::Ia5, text))
                    if text.iter().eq(subaddress.information().iter().copied().skip(1)) =>
                {
                    write_escaped(text.iter(), f)?;
                }
                Some((SubaddressEncoding::Bcd, text)) => {
                    encoding = Some("nsap-bcd");
                    write!(f, "{text}")?;
                }
                _ => {
                    encoding = Some("nsap");
                    subaddress
                        .information()
                        .iter()
                        .try_for_each(|octet| write!(f, "{octet:02X}"))?;
                }
            }
        }
        if let Some(context) = self.context {
            write!(f, ";phone-context={context}")?;
        }
        encoding.map_or(Ok(()), |encoding| write!(f, ";isub-encoding={encoding}"))
    }
}
