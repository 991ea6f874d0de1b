//! Printing times that mostly share their second with the one before.

use q931::capture::{Origin, Position};

#[derive(Default)]
pub struct Clock {
    second: Option<u64>,
    /// `2026-01-05T09:30:00.`
    start: [u8; 20],
}

impl Clock {
    /// Appends the time as it displays, and `end`, if it has the usual form of a capture's: UTC, in
    /// microseconds. Only the fraction is formatted anew while the second lasts.
    #[inline(always)]
    pub fn push(&mut self, origin: &Origin<'_>, end: u8, buffer: &mut Vec<u8>) -> Option<()> {
        let time = origin.time.filter(|_| matches!(origin.position, Position::Frame(_)))?;
        let unix = Some(time.to_unix()).filter(|unix| unix.subsec_nanos() % 1000 == 0)?;
        if self.second != Some(unix.as_secs()) {
            (self.start, self.second) =
                (*time.to_string().as_bytes().first_chunk()?, Some(unix.as_secs()));
        }
        let microseconds = unix.subsec_micros();
        let [a, b, c] = [microseconds / 10_000, microseconds / 100 % 100, microseconds % 100]
            .map(|pair| pair as u8);
        let digits = u64::from_le_bytes([a / 10, a % 10, b / 10, b % 10, c / 10, c % 10, 0, 0]);
        buffer.extend_from_slice(&self.start);
        buffer.extend_from_slice(
            &(digits | u64::from_le_bytes(*b"000000Z\0") | u64::from(end) << 56).to_le_bytes(),
        );
        Some(())
    }
}
