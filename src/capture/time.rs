//! When a message was seen, as precisely as its source says and no more.

use core::fmt;
use core::str::FromStr;
use core::time::Duration;
use std::format;

use jiff::civil::DateTime;
use jiff::tz::Offset;
use jiff::{SignedDuration, Timestamp};

const DAY: i64 = 86_400;
/// The year that dates without one are reckoned in. It has a 29 February.
const LEAP_YEAR: &str = "1972";
/// Midnight before 29 February of that year.
const LEAP_DAY: i64 = 789 * DAY;
/// The last second of the year 9999 that jiff can show in any zone.
const LAST_SECOND: i64 = 253_402_207_200;

/// When a message was seen.
///
/// Logs often lack the zone, the year or the whole date, and none is invented. `Display` and
/// `FromStr` use ISO 8601, with microseconds or, where there are any, nanoseconds:
///
/// | Known | Form |
/// |---|---|
/// | everything | `2026-01-05T09:30:00.120000Z` |
/// | no zone | `2026-01-05T09:30:00.120000` |
/// | no year | `--01-05T09:30:00.120000` |
/// | no date, or an uptime | `09:30:00.120000` |
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Time {
    seconds: i64,
    nanoseconds: u32,
    known: Known,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Known {
    Everything,
    NoZone,
    NoYear,
    NoDate,
}

/// The text is in none of the forms of [`Time`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TimeError;

impl Time {
    /// A time after 1970-01-01T00:00:00Z. `None` beyond the year 9999.
    #[inline]
    pub fn from_unix(since_epoch: Duration) -> Option<Self> {
        let seconds = i64::try_from(since_epoch.as_secs()).ok().filter(|&s| s < LAST_SECOND)?;
        Some(Self { seconds, nanoseconds: since_epoch.subsec_nanos(), known: Known::Everything })
    }

    /// The time after 1970-01-01T00:00:00Z, as a capture file needs it. What is not known is taken
    /// to be UTC, the year 1972, or the first day of 1970.
    #[inline]
    pub fn to_unix(self) -> Duration {
        Duration::new(self.seconds.try_into().unwrap_or(0), self.nanoseconds)
    }

    /// The time that has passed since `earlier`, or `None` if the two cannot be compared or this
    /// one is the earlier. Midnight and New Year are allowed for where the date or year is unknown.
    pub fn since(self, earlier: Self) -> Option<Duration> {
        let whole = self.seconds - earlier.seconds;
        let whole = match self.known {
            _ if self.known != earlier.known => return None,
            Known::NoDate if whole < -DAY / 2 => whole + DAY,
            Known::NoYear if whole < -183 * DAY => whole + 366 * DAY,
            Known::NoYear if earlier.seconds < LEAP_DAY && self.seconds >= LEAP_DAY + DAY => {
                whole - DAY
            }
            _ => whole,
        };
        let fraction = i64::from(self.nanoseconds) - i64::from(earlier.nanoseconds);
        (SignedDuration::from_secs(whole) + SignedDuration::from_nanos(fraction)).try_into().ok()
    }

    fn new(timestamp: Timestamp, known: Known) -> Result<Self, TimeError> {
        let since_epoch = timestamp.as_duration().try_into().map_err(|_| TimeError)?;
        Ok(Self { known, ..Self::from_unix(since_epoch).ok_or(TimeError)? })
    }

    fn from_civil(text: &str, known: Known) -> Result<Self, TimeError> {
        let civil = text.parse::<DateTime>().and_then(|civil| Offset::UTC.to_timestamp(civil));
        Self::new(civil.map_err(|_| TimeError)?, known)
    }
}

impl FromStr for Time {
    type Err = TimeError;

    fn from_str(text: &str) -> Result<Self, TimeError> {
        if let Some(without_year) = text.strip_prefix("--") {
            Self::from_civil(&format!("{LEAP_YEAR}-{without_year}"), Known::NoYear)
        } else if !text.contains('-') {
            Self::from_civil(&format!("1970-01-01T{text}"), Known::NoDate)
        } else if let Ok(timestamp) = text.parse() {
            Self::new(timestamp, Known::Everything)
        } else {
            Self::from_civil(text, Known::NoZone)
        }
    }
}

/// Writes `value` over all of `digits`.
#[inline(always)]
fn put_decimal(digits: &mut [u8], mut value: u32) {
    for digit in digits.iter_mut().rev() {
        *digit = b'0' + (value % 10) as u8;
        value /= 10;
    }
}

/// Formatted by hand: every message has a time, and `write!` would cost more than decoding it.
impl fmt::Display for Time {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let civil =
            Offset::UTC.to_datetime(Timestamp::from_second(self.seconds).or(Err(fmt::Error))?);
        let mut text = *b"0000-00-00T00:00:00.000000000Z";
        let number = |field: i8| field.unsigned_abs().into();
        put_decimal(&mut text[0..4], civil.year().unsigned_abs().into());
        put_decimal(&mut text[5..7], number(civil.month()));
        put_decimal(&mut text[8..10], number(civil.day()));
        put_decimal(&mut text[11..13], number(civil.hour()));
        put_decimal(&mut text[14..16], number(civil.minute()));
        put_decimal(&mut text[17..19], number(civil.second()));
        put_decimal(&mut text[20..26], self.nanoseconds / 1000);
        let end = match self.nanoseconds % 1000 {
            0 => {
                text[26] = b'Z';
                26
            }
            rest => {
                put_decimal(&mut text[26..29], rest);
                29
            }
        };
        let shown = match self.known {
            Known::Everything => 0..end + 1,
            Known::NoZone => 0..end,
            Known::NoYear => {
                text[3] = b'-';
                3..end
            }
            Known::NoDate => 11..end,
        };
        f.pad(text.get(shown).and_then(|text| str::from_utf8(text).ok()).ok_or(fmt::Error)?)
    }
}

impl fmt::Display for TimeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("not a time such as 2026-01-05T09:30:00.120000Z")
    }
}

impl core::error::Error for TimeError {}
