use mapfile::Warning;

use crate::support::*;

#[test]
fn a_weight_or_name_without_a_connection_is_ignored() {
    let text = with_line(&with_line(MATRIX, 12, "0 -3 0 0"), 20, "0 0 six 0");
    let map = parse(&text);
    assert_eq!(map, parse(MATRIX));
    assert_eq!(
        Vec::from_iter(map.warnings().iter().map(Warning::to_string)),
        [
            r#"line 12, column 3: this weight is ignored, because "D" is not connected to "B""#,
            r#"line 20, column 5: this name is ignored, because "D" is not connected to "C""#,
        ]
    );
    assert_eq!(
        map.warnings()[1].place().unwrap().excerpt(),
        ["0 0 ", "six", " 0"]
    );
}

#[test]
fn only_the_first_hundred_are_kept() {
    let nodes: String = (0..11).map(|node| format!("n{node}\n")).collect();
    let table = |cell: &str| (cell.repeat(11) + "\n").repeat(11);
    let text = format!("MATRIX\n11\n0\n0\n{nodes}{}{}", table("9 "), table("0 "));
    assert_eq!(
        parse(&text).warnings()[100..],
        [Warning::More { count: 21 }]
    );
}
