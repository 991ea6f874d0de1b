//! What a number means, and what exchanges and terminals do with it.
//!
//! The rules need no allocator. They take the codec's [`Number`](crate::element::Number) and give
//! back a [`NumberBuf`], which holds its own digits. Every refusal is a [`Finding`](crate::Finding)
//! with its clause and, where there is one, the remedy.
//!
//! | Question | Ask |
//! |---|---|
//! | What is this number in its other public forms? | [`Country`] |
//! | Which number will the called user see? | [`Operator::screen`], then [`Screened::present`] |
//! | Will the network route this number? | [`Operator::analyse`] |
//! | What does a private exchange accept and send? | [`Pinx`], [`PrivatePlan`], [`TerminalAccess`] |
//! | Should this terminal answer? | [`Terminal`] |
//! | All of it, for one site | [`Site`], which a `Profile` loads from TOML |
//!
//! ```
//! use q931::element::Number;
//! use q931::numbering::Country;
//!
//! let country = Country::new("44", "0", "00")?;
//! let number = country.international(Number::unknown("01632960123")?)?;
//! assert_eq!(number.digits().as_str(), "441632960123");
//! assert_eq!(country.dialled(number.as_number())?.digits().as_str(), "01632960123");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod access;
mod address;
mod analysis;
mod country;
mod digit_string;
mod escape;
mod identity;
mod nsap_address;
mod operator;
mod pinx;
mod private_plan;
#[cfg(feature = "serde")]
mod profile;
mod range;
mod screening;
mod site;
mod tel_uri;
mod terminal;

pub use access::{Access, AccessKind};
pub use address::Address;
pub use analysis::Analysis;
pub use country::{Country, Lengths};
pub use digit_string::{DigitString, NumberBuf};
pub use escape::{EscapeCodes, PlanMethod};
pub use identity::Identity;
pub use nsap_address::{E164Padding, NsapAddress, NsapDomain};
pub use operator::{Class, Formats, Operator, Rule};
pub use pinx::{DiallingPlan, Neighbour, Pinx};
pub use private_plan::{Edition, Flow, Format, Level, PrivatePlan, ReferencePoint, Role};
#[cfg(feature = "serde")]
pub use profile::{Profile, ProfileError};
pub use range::{NumberRange, NumberSet, RangeMap};
pub use screening::Screened;
pub use site::{Forms, Site};
pub use tel_uri::TelUri;
pub use terminal::{Msn, Terminal, TerminalAccess};

/// The most digits that a number has, prefixes aside (E.164 6.1, ECMA-155 7.3.2).
const MAX_DIGITS: usize = 15;
