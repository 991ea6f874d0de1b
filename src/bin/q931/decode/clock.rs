//! Printing times that mostly share their second with the one before.

use q931::capture::{Origin, Position};

/// `2026-01-05T09:30:00.120000Z`.
pub type Text = [u8; 27];

#[derive(Default)]
pub struct Clock {
    second: Option<u64>,
    text: Text,
}

impl Clock {
    /// The time as it displays, if it has the usual form of a capture's: UTC, in microseconds.
    /// Only the fraction is written anew while the second lasts.
    #[inline(always)]
    pub fn text(&mut self, origin: &Origin<'_>) -> Option<&Text> {
        let time = origin.time.filter(|_| matches!(origin.position, Position::Frame(_)))?;
        let unix = Some(time.to_unix()).filter(|unix| unix.subsec_nanos() % 1000 == 0)?;
        if self.second != Some(unix.as_secs()) {
            self.text = time.to_string().as_bytes().try_into().ok()?;
            self.second = Some(unix.as_secs());
        }
        let microseconds = unix.subsec_micros();
        for (place, pair) in
            [(20, microseconds / 10_000), (22, microseconds / 100 % 100), (24, microseconds % 100)]
        {
            self.text[place..place + 2]
                .copy_from_slice(&[b'0' + pair as u8 / 10, b'0' + pair as u8 % 10]);
        }
        Some(&self.text)
    }
}
