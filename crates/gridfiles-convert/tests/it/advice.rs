//! Errors and warnings have their advice as a value, whatever text they quote.

use gridfiles_convert::frontend::Explain;
use gridfiles_convert::{Error, Input, ReadOptions, Setting, WriteOptions, convert_file};
use gridfiles_detect::Format;
use rstest::rstest;

use crate::folder::Folder;

/// The message, with each option in angle brackets.
fn marked(error: &Error) -> String {
    error
        .message()
        .spell(|option, argument| format!("<{} {argument:?}>", option.name))
}

#[test]
fn a_path_that_has_a_flag_in_it_is_no_advice() {
    let read = ReadOptions::default();
    let error =
        convert_file("in.csv", "run--order.xyz", &read, &WriteOptions::default()).unwrap_err();
    assert_eq!(error.setting(), Some(Setting::To));
    let message = marked(&error);
    assert!(message.starts_with("run--order.xyz: "), "{message}");
    assert!(message.ends_with(" with <to None>"), "{message}");
}

#[rstest]
fn a_cell_that_reads_like_advice_is_none(
    #[values("--lossy", "raise --max-memory", "x\"--lossy")] cell: &str,
) {
    let text = format!("%%MatrixMarket matrix array real general\n1 1\n{cell}\n");
    let error = Input::new(text.as_bytes(), Format::MatrixMarket)
        .validate()
        .unwrap_err();
    assert_eq!(error.setting(), None);
    assert!(!marked(&error).contains('<'));
}

#[test]
fn a_value_in_advice_is_spelled_by_the_front_end() {
    let error = Input::new(b"1,234;5\n", Format::Csv)
        .validate()
        .unwrap_err();
    let advice = r#"<decimal Word("point")> or <decimal Word("comma")>"#;
    assert!(marked(&error).ends_with(advice), "{}", marked(&error));
    let flags = "--decimal point or --decimal comma";
    assert!(error.message().with_flags().ends_with(flags));
    assert!(
        error
            .to_string()
            .ends_with(" (in Rust, see ReadOptions::decimal)")
    );
}

#[test]
fn a_format_crates_advice_is_replaced_by_the_option() {
    let whole = Folder::new().read("float32.mm-dist");
    let truncated = &whole[..whole.len() - 4];
    let own = mmg_formats::Dist::parse(truncated).unwrap_err();
    assert!(
        own.to_string()
            .ends_with("rows are whole; read those with Dist::salvage")
    );

    let error = Input::new(truncated, Format::MmDist)
        .validate()
        .unwrap_err();
    assert_eq!(error.setting(), Some(Setting::Salvage));
    assert!(marked(&error).ends_with("rows are whole; read those with <salvage None>"));
}
