//! The README's library example is `example.rs`, word for word, and it runs.

mod example {
    include!("example.rs");

    #[test]
    fn runs() {
        // The example writes to the current folder, which no other test here uses.
        let folder = tempfile::tempdir().unwrap();
        std::env::set_current_dir(folder.path()).unwrap();
        main().unwrap();
        assert!(folder.path().join("image.ra").is_file());
    }
}

#[test]
fn the_readme_shows_the_example() {
    assert!(include_str!("../../../README.md").contains(include_str!("example.rs")));
}
