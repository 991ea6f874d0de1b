//! Seeded values from `arbitrary`.

use arbitrary::Unstructured;
use q931::generate::ValidMessage;

/// Endless values drawn from seeded random octets.
pub fn values<T>(
    seed: u64,
    draw: impl Fn(&mut Unstructured<'_>) -> arbitrary::Result<T>,
) -> impl Iterator<Item = T> {
    let mut random = fastrand::Rng::with_seed(seed);
    std::iter::repeat_with(move || {
        let mut entropy = [0; 512];
        random.fill(&mut entropy);
        draw(&mut Unstructured::new(&entropy)).unwrap()
    })
}

pub fn messages(seed: u64) -> impl Iterator<Item = ValidMessage> {
    values(seed, |u| u.arbitrary())
}
