//! Any country's code, prefixes and kinds of number, from libphonenumber's data.

use phonenumber::Type;
use phonenumber::metadata::{DATABASE, Metadata};
use q931::numbering::{Class, Country, Lengths};

const KINDS: [(Type, Class); 10] = [
    (Type::TollFree, Class::NonGeographic),
    (Type::PremiumRate, Class::NonGeographic),
    (Type::SharedCost, Class::NonGeographic),
    (Type::Voip, Class::NonGeographic),
    (Type::PersonalNumber, Class::NonGeographic),
    (Type::Pager, Class::NonGeographic),
    (Type::Uan, Class::NonGeographic),
    (Type::Voicemail, Class::NonGeographic),
    (Type::FixedLine, Class::Geographic),
    (Type::Mobile, Class::Mobile),
];

/// The data has a pattern where carriers have prefixes of their own; any that fits will do.
fn international_prefix(metadata: &Metadata) -> Option<String> {
    let pattern = metadata.international_prefix()?;
    let fits = |digits: &String| {
        pattern.find(digits).is_some_and(|found| found.range() == (0..digits.len()))
    };
    let preferred = metadata.preferred_international_prefix().map(|prefix| prefix.replace('~', ""));
    let shortest_first = (2..=5).flat_map(|len| {
        (0..10usize.pow(len)).map(move |value| format!("{value:0w$}", w = len as usize))
    });
    preferred.or_else(|| shortest_first.into_iter().find(fits))
}

/// The country of `metadata`, with the lengths of all the regions that share its code.
fn country(metadata: &Metadata) -> Option<Country> {
    let code = metadata.country_code();
    let prefix = international_prefix(metadata).unwrap_or_else(|| "00".into());
    let country =
        Country::new(&code.to_string(), metadata.national_prefix().unwrap_or(""), &prefix).ok()?;
    let kinds = DATABASE
        .by_code(&code)?
        .into_iter()
        .flat_map(|region| KINDS.iter().filter_map(|(kind, _)| region.descriptors().get(*kind)));
    let lengths =
        Lengths::new(kinds.flat_map(|kind| kind.possible_length()).map(|&len| len.into()));
    Some(lengths.map_or(country, |lengths| country.with_lengths(lengths)))
}

/// By its two letters of ISO 3166.
pub fn by_name(name: &str) -> Option<Country> {
    let name = name.trim().to_ascii_uppercase();
    country(DATABASE.by_id(if name == "UK" { "GB" } else { &name }).filter(|_| name.len() == 2)?)
}

/// The country that an international number starts with the code of.
pub fn of_number(digits: &str) -> Option<Country> {
    let regions =
        (1..=3).find_map(|len| DATABASE.by_code(&digits.get(..len)?.parse::<u16>().ok()?))?;
    country(regions.iter().find(|region| region.is_main_country_for_code()).or(regions.first())?)
}

/// The class of a national number.
pub fn class(country: &Country, national: &str) -> Option<Class> {
    let regions = DATABASE.by_code(&country.code().as_str().parse::<u16>().ok()?)?;
    let is_of = |kind| {
        regions
            .iter()
            .filter_map(|region| region.descriptors().get(kind))
            .any(|it| it.is_match(national))
    };
    KINDS.into_iter().find(|&(kind, _)| is_of(kind)).map(|(_, class)| class)
}
