pub fn random_messages(seed: u64) -> impl Iterator<Item = q931::generate::ValidMessage> {
    use arbitrary::Arbitrary;
    let mut random = fastrand::Rng::with_seed(seed);
    std::iter::repeat_with(move || {
        let mut entropy = [0; 512];
        random.fill(&mut entropy);
        Arbitrary::arbitrary(&mut arbitrary::Unstructured::new(&entropy)).unwrap()
    })
}
