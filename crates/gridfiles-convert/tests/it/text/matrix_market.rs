use gridfiles_detect::Format::{MatrixMarket, Npy};
use rstest::rstest;

use super::support::{assert_refused, input, text, values};

#[rstest]
#[case(
    "coordinate real general\r\n% note\r\n\r\n2 2 1\r\n1 2 -2.5",
    "[[0.0,-2.5],[0.0,0.0]]"
)]
#[case("coordinate integer symmetric\n2 2 2\n1 1 3\n2 1 4\n", "[[3,4],[4,0]]")]
#[case("array integer general\n2 3\n1\n2\n3\n4\n5\n6\n", "[[1,3,5],[2,4,6]]")]
#[case("array integer symmetric\n2 2\n1\n2\n3\n", "[[1,2],[2,3]]")]
#[case("array integer skew-symmetric\n2 2\n5\n", "[[0,-5],[5,0]]")]
#[case(
    "array complex hermitian\n2 2\n1 0\n2 3\n4 0\n",
    "[[[1.0,0.0],[2.0,-3.0]],[[2.0,3.0],[4.0,0.0]]]"
)]
#[case::an_entry_in_each_triangle(
    "coordinate integer symmetric\n3 3 2\n1 2 4\n3 1 5\n",
    "[[0,4,5],[4,0,0],[5,0,0]]"
)]
#[case::any_decimal_is_a_real(
    "array real general\n1 1\n9007199254740993\n",
    "[[9007199254740992.0]]"
)]
fn each_layout_is_read(#[case] rest: &str, #[case] expected: &str) {
    assert_eq!(
        values(&input(
            &format!("%%MatrixMarket matrix {rest}"),
            MatrixMarket
        )),
        expected
    );
}

#[rstest]
#[case("coordinate real general\n2 2 2\n1 1 1\n", "truncated")]
#[case(
    "coordinate real general\n2 2 1\n1 1 1\n2 2 1\n",
    "line 4: expected the end"
)]
#[case("coordinate real general\n2 2 1\n0 1 1\n", "a row from 1 to 2")]
#[case("array real general\n1 1\n1,5\n", "line 3: expected a number")]
#[case("array integer general\n1 1\n1.5\n", "line 3: expected an integer")]
#[case("array real symmetric\n1 2\n1\n", "a square")]
fn faults_are_not_read_past(#[case] rest: &str, #[case] message: &str) {
    assert_refused(
        &input(&format!("%%MatrixMarket matrix {rest}"), MatrixMarket),
        Npy,
        message,
    );
}

#[test]
fn comments_are_kept_or_warned_of() {
    let file = "%%MatrixMarket matrix array integer general\n% by hand\n1 1\n7\n";
    assert_eq!(text(&input(file, MatrixMarket), MatrixMarket), file);
    let warnings = input(file, MatrixMarket).write(Vec::new(), Npy, &Default::default());
    assert!(
        warnings.unwrap()[0]
            .to_string()
            .starts_with("left out the comments")
    );
}
