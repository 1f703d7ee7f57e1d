use gridfiles_io::Limits;
use rstest::rstest;

#[rstest]
#[case::floor(100, 512 << 20)]
#[case::ratio(1 << 30, 128 << 30)]
fn default_expansion_grows_with_the_input(#[case] input_len: usize, #[case] allowed: u64) {
    assert_eq!(
        Limits::default().check_bytes("it", allowed, input_len),
        Ok(())
    );
    let error = Limits::default()
        .check_bytes("it", allowed + 1, input_len)
        .unwrap_err();
    assert_eq!((error.needed(), error.allowed()), (allowed + 1, allowed));
}

#[test]
fn each_message_names_its_limit_and_how_to_raise_it() {
    let limits = Limits::default().with_max_bytes(9);
    let cases = [
        (
            limits.check_bytes("it", 10, 1 << 30),
            "it would take at least 10 bytes",
            "bytes",
        ),
        (
            limits.check_dims(129),
            "the array has 129 dims, over the limit of 128",
            "dims",
        ),
        (
            limits.check_depth(129),
            "the nesting is deeper than the limit of 128",
            "depth",
        ),
        (
            limits.with_max_line(5).check_line(7, 6),
            "line 7 is longer than the limit of 5",
            "line",
        ),
    ];
    for (result, start, name) in cases {
        let message = result.unwrap_err().to_string();
        let advice = format!("; raise it with Limits::with_max_{name}");
        assert!(
            message.starts_with(start) && message.ends_with(&advice),
            "{message}"
        );
    }
}

#[test]
fn depth_has_a_ceiling() {
    let limits = Limits::default().with_max_depth(usize::MAX);
    assert_eq!(limits.check_depth(512), Ok(()));
    assert!(
        limits
            .check_depth(513)
            .unwrap_err()
            .to_string()
            .ends_with("as that limit goes")
    );
}

#[test]
fn no_threads_means_the_callers_own() {
    assert_eq!(Limits::default().with_max_threads(0).max_threads(), 1);
}
