//! A table of cases for each rule of `docs/text.md`. A case has a file's name and options, its text, and
//! either what it becomes or a part of the error. A slash in a result stands for the end of a line.

use rstest::rstest;

use crate::folder::Folder;

#[track_caller]
fn check(file: &str, text: &str, format: &str, expected: Result<&str, &str>) {
    let name = file.split(' ').next().unwrap();
    let outcome = Folder::empty()
        .with(name, text)
        .run(&format!("convert {file} - --to {format}"));
    match expected {
        Ok(result) => assert_eq!(
            outcome
                .succeeds()
                .trim_end()
                .replace('\n', "/")
                .replace('\t', " "),
            result
        ),
        Err(part) => outcome.fails(&["line ", part]),
    }
}

#[rstest]
#[case("a.txt", "x;y\n1;2\n", Ok("x,y/1,2"))]
#[case("a.txt", "sep=|\nx|y\n1|2\n", Ok("x,y/1,2"))]
#[case("a.txt", "x y\n1 2\n", Ok("x,y/1,2"))]
#[case("a.txt", "0,05\n1,5\n", Err("--delimiter"))]
#[case("a.csv", "ash 1\nelm 2\n", Err("--delimiter"))]
#[case("a.csv --delimiter space", "ash 1\nelm 2\n", Ok("ash,1/elm,2"))]
fn rule_2_the_delimiter(
    #[case] file: &str,
    #[case] text: &str,
    #[case] expected: Result<&str, &str>,
) {
    check(file, text, "csv", expected);
}

#[rstest]
#[case("a.edges", "gi|1 gi|2\ngi|1 gi|3\n", Err("--delimiter"))]
#[case("a.edges", "0,0 0,1\n0,1 1,1\n", Err("--delimiter"))]
#[case(
    "a.edges --delimiter space",
    "gi|1 gi|2\ngi|1 gi|3\n",
    Ok("# named vertices/gi|1 gi|2/gi|1 gi|3")
)]
#[case(
    "a.edges",
    "1, 2, 5\n2, 3, 1\n3, 2, 7\n4, 1, 1\n",
    Ok("1 2 5/2 3 1/3 2 7/4 1 1")
)]
#[case("a.edges", "ash|Red Oak|4\n", Ok("# named vertices/ash Red Oak 4"))]
fn rule_2_a_delimiter_inside_names(
    #[case] file: &str,
    #[case] text: &str,
    #[case] expected: Result<&str, &str>,
) {
    check(file, text, "edges", expected);
}

#[rstest]
#[case("a.csv", "Results\nx,y\n1,2\n", Ok("x,y/1,2"))]
#[case("a.csv", "Results,\n\nx,y\n1,2\n", Ok("x,y/1,2"))]
#[case("a.csv", "Results\n1,2,3\n4,5,6\n", Err("--skip-rows"))]
#[case("a.csv --skip-rows 1", "Results\n1,7,3\n4,5,6\n", Ok("1,7,3/4,5,6"))]
fn rule_3_titles(#[case] file: &str, #[case] text: &str, #[case] expected: Result<&str, &str>) {
    check(file, text, "csv", expected);
}

#[rstest]
#[case("a.edges", "1 2\n# a note\n2 3 # a remark\n", Ok("1 2/2 3"))]
#[case(
    "a.edges",
    "ash\tRed Oak # a remark\n",
    Ok("# named vertices/ash Red Oak")
)]
#[case("a.edges", "1\t2 # a, remark\n2\t3\n3\t1 #\n", Ok("1 2/2 3/3 1"))]
#[case(
    "a.edges --comments no",
    "a\tRoom # 2\n",
    Ok("# named vertices/a Room # 2")
)]
#[case("a.csv", "1,5\n2,3 # a remark\n3,1\n", Err("the id of a vertex"))]
#[case(
    "a.csv",
    "from,to\nDepot,12 # 4\n",
    Ok("# named vertices/Depot 12 # 4")
)]
#[case(
    "a.csv",
    "from,to\nash,Gate # 5\n",
    Ok("# named vertices/ash Gate # 5")
)]
#[case(
    "a.edges",
    "# named vertices\n1 # 2\tb\n",
    Ok("# named vertices/1 # 2 b")
)]
#[case("a.edges", "# fine\n# a\0b\n1 2\n", Err("NUL"))]
#[case("a.edges", "1 2\n#2 3\n3 4\n", Ok("1 2/3 4"))]
#[case("a.edges", "ann bob\n#rust bob\n", Err("--comments"))]
#[case("a.edges --comments yes", "ann bob\n#rust bob\n", Ok("ann bob"))]
fn rule_4_comments(#[case] file: &str, #[case] text: &str, #[case] expected: Result<&str, &str>) {
    check(file, text, "edges", expected);
}

#[rstest]
#[case("x,y\n1,2\n\nx,y\n3,4\n,\n", "x,y/1,2/3,4")]
#[case("x,y,\n1,2,\n", "x,y/1,2")]
#[case("x,y\n1,2\n,\n3,4\n", "x,y/1,2/,/3,4")]
fn rule_5_what_is_skipped(#[case] text: &str, #[case] expected: &str) {
    check("a.csv", text, "csv", Ok(expected));
}

#[rstest]
#[case("a.csv", "x,y\n1,2\n", Ok(r#"[/{"x":1,"y":2}/]"#))]
#[case(
    "a.csv",
    "tree,site\nash,hill\n",
    Ok(r#"[/{"tree":"ash","site":"hill"}/]"#)
)]
#[case("a.csv", "7,3\n1,2\n", Ok("[[7,3],/[1,2]]"))]
#[case("a.csv", "kmer,1001,1007\nAA,1,2\nAC,3,4\n", Err("--header"))]
#[case("a.csv", "0,1,2\n7,3,5\n", Err("--header"))]
#[case("a.csv --header no", "0,1,2\n7,3,5\n", Ok("[[0,1,2],/[7,3,5]]"))]
#[case("a.csv", "2,2\n7,3\n9,5\n", Err("--skip-rows"))]
fn rules_6_and_7_the_header(
    #[case] file: &str,
    #[case] text: &str,
    #[case] expected: Result<&str, &str>,
) {
    check(file, text, "json", expected);
}

#[rstest]
#[case("a.csv --slice :,:", ",x\n0,5\n1,7\n", Ok("x/5/7"))]
#[case("a.csv --slice :,:", ",x\n4,5\n9,7\n", Ok(r#",x/"4",5/"9",7"#))]
#[case("a.csv", "x,y\nm,kg\n1,2\n3,4\n", Err("--units"))]
#[case("a.csv --skip-rows 1", "x,y\nm,kg\n1,2\n3,4\n", Ok("m,kg/1,2/3,4"))]
fn rules_8_and_9_labels_and_units(
    #[case] file: &str,
    #[case] text: &str,
    #[case] expected: Result<&str, &str>,
) {
    check(file, text, "csv", expected);
}

#[rstest]
#[case("a.csv", "x;y\n1,5;1.250\n", Ok("x,y/1.5,1250"))]
#[case("a.tsv", "x\ty\n7\t1.250\n", Ok("x,y/7,1.250"))]
#[case("a.csv", "x;y\n7;1.250\n", Err("--decimal"))]
#[case("a.csv", "x,y\n007,+44\nTRUE,1.10\n", Ok("x,y/007,+44/TRUE,1.10"))]
fn rules_10_and_11_numbers(
    #[case] file: &str,
    #[case] text: &str,
    #[case] expected: Result<&str, &str>,
) {
    check(file, text, "csv", expected);
}

#[rstest]
#[case("a.csv", "Weight,To,From\n5,2,1\n", Ok("1 2 5"))]
#[case(
    "a.csv",
    "9,18446744073709551615\n1,2\n2,3\n",
    Ok("9 18446744073709551615/1 2/2 3")
)]
#[case("a.csv", "id,source,target\n0,5,6\n1,6,7\n", Ok("5 6/6 7"))]
#[case("a.edges", "1e+05 2.0\n", Ok("100000 2"))]
#[case("a.edges", "007 2\n", Ok("# named vertices/007 2"))]
#[case("a.edges", "1.5 2\n", Err("--columns"))]
#[case("a.csv", "0,5\n2,0\n", Err("--matrix"))]
#[case("a.csv --matrix", "0,5\n2,0\n", Ok("1 2 5/2 1 2"))]
#[case("a.edges", "% sym\n2 1\n", Ok("# Undirected graph/# sym/2 1"))]
fn rules_12_to_15_lists(
    #[case] file: &str,
    #[case] text: &str,
    #[case] expected: Result<&str, &str>,
) {
    check(file, text, "edges", expected);
}

#[rstest]
#[case("0\n5 0\n9 4 0\n", Ok("5/9/4"))]
#[case("5 9\n4\n", Ok("5/9/4"))]
#[case("0,0,0\n5,0,0\n9,4,0\n", Ok("5/9/4"))]
#[case("1\n2 5\n3 9 4\n", Err("--row-labels"))]
fn rule_16_distances(#[case] text: &str, #[case] expected: Result<&str, &str>) {
    check("a.txt --condensed", text, "csv", expected);
}
