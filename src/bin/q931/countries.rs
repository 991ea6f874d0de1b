//! Any country's code, prefixes and kinds of number, from libphonenumber's data.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use phonenumber::Type;
use phonenumber::metadata::{DATABASE, Metadata};
use q931::element::{ElementId, Number, TypeOfNumber};
use q931::numbering::{Class, Country, Forms, Lengths, Site};
use q931::{Finding, FindingCode};
use regex::Regex;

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

/// A country code, and the shape that all its national numbers have.
struct Plan {
    country: Country,
    shape: Regex,
}

impl Plan {
    fn of_code(code: u16) -> Option<Self> {
        let regions = DATABASE.by_code(&code)?;
        let main = regions.iter().find(|region| region.is_main_country_for_code());
        let shapes: Vec<_> = regions
            .iter()
            .map(|it| it.descriptors().general().national_number().as_str())
            .collect();
        let shape = Regex::new(&format!("(?x)^(?:{})$", shapes.join("|"))).ok()?;
        Some(Self { country: country(main.or(regions.first())?)?, shape })
    }

    /// The plan whose code an international number starts with.
    fn of_number(digits: &str) -> Option<Rc<Self>> {
        thread_local!(static KNOWN: RefCell<HashMap<u16, Option<Rc<Plan>>>> = RefCell::default());
        (1..=3).find_map(|len| {
            let code = digits.get(..len)?.parse().ok()?;
            KNOWN.with_borrow_mut(|known| {
                known.entry(code).or_insert_with(|| Self::of_code(code).map(Rc::new)).clone()
            })
        })
    }

    fn require_shape(&self, national: &str) -> Result<(), Finding> {
        let after_code = national.strip_prefix(self.country.code().as_str());
        match after_code {
            _ if self.shape.is_match(national) => Ok(()),
            Some(rest) if self.shape.is_match(rest) => Err(FindingCode::LooksInternational.into()),
            _ => Err(FindingCode::ImpossibleNumber.into()),
        }
    }
}

/// The class of a national number.
fn class(country: &Country, national: &str) -> Option<Class> {
    let regions = DATABASE.by_code(&country.code().as_str().parse::<u16>().ok()?)?;
    let is_of = |kind| {
        regions
            .iter()
            .filter_map(|region| region.descriptors().get(kind))
            .any(|it| it.is_match(national))
    };
    KINDS.into_iter().find(|&(kind, _)| is_of(kind)).map(|(_, class)| class)
}

/// The forms that a site found, corrected by the data of the number's own country where the
/// site's rules do not cover it.
fn refine(
    site: &Site<'_>,
    forms: Forms,
    report: &mut dyn FnMut(Finding),
) -> Result<Forms, Finding> {
    let is_at_home = forms.national.is_some();
    let Some(international) = forms.international.filter(|_| !is_at_home || forms.class.is_none())
    else {
        return Ok(forms);
    };
    let plan = match Plan::of_number(international.digits().as_str()) {
        Some(plan) => plan,
        // A profile may spell out a country that the data lacks.
        None if is_at_home => return Ok(forms),
        None => return Err(FindingCode::UnknownCountryCode.into()),
    };
    let national = plan.country.resolve(international.as_number(), report)?;
    plan.require_shape(national.digits().as_str())?;
    let mut forms =
        site.forms(plan.country.international(national.as_number())?.as_number(), drop)?;
    forms.class = forms
        .class
        .or_else(|| class(&plan.country, national.digits().as_str()).filter(|_| is_at_home));
    Ok(forms)
}

/// Every form of a number.
pub fn forms(
    site: &Site<'_>,
    number: Number<'_>,
    report: &mut dyn FnMut(Finding),
) -> Result<Forms, Finding> {
    refine(site, site.forms(number, &mut *report)?, report)
}

/// Adds what only the data of its country shows to be wrong with a number in a message.
pub fn check(site: &Site<'_>, element: ElementId, number: Number<'_>, findings: &mut Vec<Finding>) {
    // The site's dialling prefixes and extensions do not reach the public network.
    let mut line = *site;
    line.pinx = None;
    let Ok(forms) = line.forms(number, drop) else { return };
    // At home, digits of unknown type may follow any plan.
    if forms.national.is_none() || number.type_of_number() != TypeOfNumber::UNKNOWN {
        let mut report = |finding: Finding| findings.push(finding.about(element));
        refine(&line, forms, &mut report).err().into_iter().for_each(report);
    }
}
