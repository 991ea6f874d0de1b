//! The time in a logger's prefix.

use std::format;

use super::{group, regex};
use crate::capture::Time;

const MONTHS: [&str; 12] =
    ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

/// The last time in `prefix`, and so the one nearest to the message.
pub(super) fn find(prefix: &str) -> Option<Time> {
    let pattern = regex!(
        r"(?:(?<iso>[0-9]{4}[-/][0-9]{2}[-/][0-9]{2})[ _T]+",
        r"|(?<month>[A-Z][a-z]{2})\s+(?<day>[0-9]{1,2})\s+(?:(?<year>[0-9]{4})\s+)?|(?:^|[^0-9:]))",
        r"(?<clock>[0-9]{2}:[0-9]{2}:[0-9]{2}(?:[.,][0-9]{1,9})?)",
        r"(?:(?<zone>Z|[+-][0-9]{2}:?[0-9]{2})|\s+(?<utc>UTC|GMT)\b|\s+(?<year_after>(?:19|20)[0-9]{2})\b)?"
    );
    let found = pattern.captures_iter(prefix).last()?;
    let part = |name| group(&found, name);
    let (clock, zone) = (part("clock"), if part("utc").is_empty() { part("zone") } else { "Z" });
    let year = [part("year"), part("year_after")].into_iter().find(|year| !year.is_empty());
    let text = match (MONTHS.iter().position(|&month| month == part("month")), year) {
        _ if !part("iso").is_empty() => format!("{}T{clock}{zone}", part("iso").replace('/', "-")),
        (Some(month), Some(year)) => {
            format!("{year}-{:02}-{:0>2}T{clock}{zone}", month + 1, part("day"))
        }
        (Some(month), None) => format!("--{:02}-{:0>2}T{clock}", month + 1, part("day")),
        (None, _) => clock.into(),
    };
    text.parse().ok()
}
