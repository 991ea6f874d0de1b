//! `q931 screen`.

use std::io;

use q931::element::{
    CallingPartyNumber, ElementId, KeypadFacility, Number, NumberingPlan, Presentation, RawElement,
    Screening, SendingComplete, TypeOfNumber,
};
use q931::numbering::{Analysis, Class, Identity, Screened};
use q931::{Encode, Finding, MessageType, Severity};
use serde::{Serialize, Serializer};

use crate::arguments::{ReportFormat, Screen};
use crate::input::{self, Hex};
use crate::output::{BOLD, DIM, Output, diagnose};
use crate::{Failure, Outcome, Status, countries, site, words};

/// An identity as the element that carries it.
struct AsElement(Identity);

impl Serialize for AsElement {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let octets =
            self.0.as_calling_party_number().encode_to_vec().map_err(serde::ser::Error::custom)?;
        RawElement::parse(&octets).map_err(serde::ser::Error::custom)?.serialize(serializer)
    }
}

#[derive(Serialize)]
struct Called {
    accepted: bool,
    class: Option<&'static str>,
    cause: Option<u8>,
    incomplete: bool,
    reason: Finding,
}

#[derive(Serialize)]
struct Report {
    called: Called,
    calling: Option<AsElement>,
    generic: Option<AsElement>,
    calling_reason: Option<Finding>,
    presented: Vec<AsElement>,
    findings: Vec<Finding>,
}

fn describe(identity: &Identity) -> String {
    words::number(identity.reveal(), identity.presentation(), Some(identity.screening()))
}

/// A verdict, the reason for it, and the clause.
fn verdict(label: &str, verdict: &str, reason: &Finding, output: &mut Output) -> io::Result<()> {
    let sentence = reason.to_string();
    let sentence = reason
        .element()
        .and_then(|id| sentence.strip_prefix(&format!("{id}: ")))
        .unwrap_or(&sentence);
    let clause = output.paint(DIM, format!("[{}; {}]", reason.code(), reason.clause()));
    output.line(format_args!("{:10} {verdict}: {sentence} {clause}", output.paint(BOLD, label)))
}

fn print(report: &Report, analysis: &Analysis, output: &mut Output) -> io::Result<()> {
    let outcome = match (analysis, report.called.class) {
        (Analysis::Accepted { .. }, Some(class)) => format!("accepted as {class}"),
        (Analysis::Accepted { .. }, None) => "accepted".into(),
        (Analysis::Incomplete, _) => "not routed yet".into(),
        (Analysis::Refused { cause, .. }, _) => {
            format!("refused with cause {} ({cause})", cause.value())
        }
    };
    verdict("Called", &outcome, &report.called.reason, output)?;
    if let Some((AsElement(calling), reason)) = report.calling.as_ref().zip(report.calling_reason) {
        let outcome = match (calling.screening(), &report.generic) {
            (Screening::NETWORK_PROVIDED, None) => "replaced by the default number",
            (_, None) => "passed",
            (_, Some(_)) => "not screened",
        };
        verdict("Calling", outcome, &reason, output)?;
    }
    let rows = [
        ("Forwarded", report.generic.as_slice()),
        ("Forwarded", report.calling.as_slice()),
        ("Presented", &report.presented),
    ];
    for (label, AsElement(identity)) in
        rows.into_iter().flat_map(|(label, all)| all.iter().map(move |it| (label, it)))
    {
        output.line(format_args!("{:10} {}", output.paint(BOLD, label), describe(identity)))?;
    }
    let others = report
        .findings
        .iter()
        .filter(|&&it| it != report.called.reason && Some(it) != report.calling_reason);
    others.into_iter().try_for_each(|finding| output.finding("", finding))
}

pub fn run(arguments: &Screen, output: &mut Output) -> Outcome {
    let profile = site::load_profile(&arguments.profile)?;
    let site = profile.site();
    let name = arguments.profile.display();
    let operator = site
        .operator
        .ok_or_else(|| Failure::Usage(format!("{name}: screening needs a [public] table")))?;
    let octets = input::hex_octets(&arguments.hex)?;
    let setup = match Hex::parse(&octets, None)? {
        Hex::Message(record) if record.message.message_type() == MessageType::SETUP => {
            record.message
        }
        Hex::Message(record) => {
            return Err(Failure::Usage(format!(
                "--hex: a SETUP is needed, and this is {}",
                record.message.header()
            )));
        }
        Hex::Element(raw) => {
            return Err(Failure::Usage(format!(
                "--hex: a whole SETUP is needed, and this is one element, {}",
                raw.id()
            )));
        }
    };

    let keypad = setup.get().ok().flatten().and_then(|KeypadFacility(keys)| {
        Number::from_digits(TypeOfNumber::UNKNOWN, NumberingPlan::UNKNOWN, keys).ok()
    });
    let called = setup
        .called_number()
        .ok()
        .flatten()
        .map(|called| called.number())
        .or(keypad)
        .unwrap_or(Number::EMPTY);
    let analysis = operator.analyse(called, matches!(setup.get(), Ok(Some(SendingComplete))));
    let (accepted, class, cause) = match analysis {
        Analysis::Accepted { class, .. } => (true, class, None),
        Analysis::Incomplete => (false, None, None),
        Analysis::Refused { cause, .. } => (false, None, Some(cause.value())),
    };
    // Of two calling numbers, either can ask for restriction.
    let clir = arguments.clir
        || setup
            .get_all::<CallingPartyNumber<'_>>()
            .flatten()
            .any(|it| it.presentation() == Presentation::RESTRICTED);
    let (screened, calling_reason) =
        site.screen(setup.calling_number_to_show().ok().flatten(), clir).unzip();
    if screened.is_none() {
        diagnose(format_args!(
            "{name}: without an [access] table that lists the line's numbers, the calling number cannot be screened"
        ));
    }
    let is_abroad = arguments.international
        || class == Some(Class::International) && operator.country.national(called) == Ok(None);
    let arriving =
        screened.map(
            |screened: Screened| {
                if is_abroad { screened.leaving(&operator.country) } else { screened }
            },
        );

    let mut findings = Vec::new();
    setup.findings(|finding| findings.push(finding));
    findings.extend(
        [calling_reason, Some(analysis.reason())]
            .into_iter()
            .flatten()
            .filter(|it| it.severity() > Severity::Note),
    );
    if accepted {
        countries::check(&site, ElementId::CALLED_PARTY_NUMBER, called, &mut findings);
    }
    let report = Report {
        called: Called {
            accepted,
            class: class.map(Class::name),
            cause,
            incomplete: analysis == Analysis::Incomplete,
            reason: analysis.reason(),
        },
        calling: screened.map(|screened| AsElement(screened.calling)),
        generic: screened.and_then(|screened| screened.generic).map(AsElement),
        calling_reason,
        presented: arriving
            .iter()
            .flat_map(|numbers| numbers.present(arguments.clir_override))
            .map(AsElement)
            .collect(),
        findings,
    };
    match arguments.format {
        ReportFormat::Text => print(&report, &analysis, output)?,
        ReportFormat::Json => output.json(&report)?,
    }
    Ok(if accepted { Status::Done } else { Status::No })
}
