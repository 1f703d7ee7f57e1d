//! Following the advice of an error gives the right values.

use rstest::rstest;

use crate::folder::Folder;

/// `advice` is as the message has it, with a value where the message leaves that open. The result is
/// the output as a table, or as a list of edges, with spaces between its cells and rows.
#[rstest]
#[case("1,234;5\n", "npy", "--decimal point", "1234 5")]
#[case("1,234;5\n", "npy", "--decimal comma", "1.234 5.0")]
#[case("1,2\t1.250\n3,4\t2.500\n", "npy", "--decimal point", "1.25 2.5")]
#[case("1,05\n2,25\n", "npy", "--delimiter ,", "1 5 2 25")]
#[case("1,NA\n", "npy", "--empty-as-nan", "1.0 NaN")]
#[case("1O,2\n3,4\n5,6\n", "npy", "--header yes", "3 4 5 6")]
#[case("kmer,1001,1007\nAA,1,2\nAC,3,4\n", "npy", "--header yes", "1 2 3 4")]
#[case("A, B\nn,x\na,1\nb,2\n", "npy", "--skip-rows 1", "1 2")]
#[case("id,x\n1,5\n2,6\nb,7\n", "npy", "--row-labels", "5 6 7")]
#[case("x,note,y\n1,a,2\n", "npy", "--columns x,y", "1 2")]
#[case("4 3\n1 2\n2 3\n3 4\n", "edges", "--skip-rows 1", "1 2 2 3 3 4")]
#[case(
    "3 2\n1 2 7\n2 3 8\n3 1 9\n2 1 5\n",
    "edges",
    "--skip-rows 1",
    "1 2 7 2 3 8 3 1 9 2 1 5"
)]
#[case("TF\ttarget\nA\tB\nB\tC\n", "edges", "--header yes", "A B B C")]
#[case(
    "#a\tb\tx\ty\nA\tB\t1\t2\nB\tC\t3\t4\n",
    "edges",
    "--columns a,b,y",
    "A B 2 B C 4"
)]
#[case(
    "1,2,\n2,3,7\n3,1,4\n1,3,2\n",
    "edges",
    "--empty-as-nan",
    "1 2 NaN 2 3 7.0 3 1 4.0 1 3 2.0"
)]
#[case(
    "a\nb\tNA\nc\t1\t2\n",
    "mm-dist",
    "--empty-as-nan",
    "0.0 NaN 1.0 NaN 0.0 2.0 1.0 2.0 0.0"
)]
#[case(
    ",a,b,c\na,,NA,1\nb,NA,,2\nc,1,2,\n",
    "mm-dist",
    "--empty-as-nan",
    "0.0 NaN 1.0 NaN 0.0 2.0 1.0 2.0 0.0"
)]
#[case("1\n2 5\n3 8 9\n", "mm-dist", "--row-labels", "0 5 8 5 0 9 8 9 0")]
#[case(",b,a\na,5,1\nb,1,5\n", "mm-dist", "--lossy", "0 5 5 0")]
#[case("1\n5,1\n2,3,1\n", "mm-dist", "--lossy", "0 5 2 5 0 3 2 3 0")]
fn advice_works(
    #[case] text: &str,
    #[case] target: &str,
    #[case] advice: &str,
    #[case] expected: &str,
) {
    let folder = Folder::empty().with("in.csv", text);
    let message = folder.run(&format!("convert in.csv first.{target}")).stderr;
    for flag in advice.split(' ').filter(|word| word.starts_with("--")) {
        assert!(message.contains(flag), "{message}");
    }

    let outcome = folder.run(&format!("convert in.csv out.{target} {advice}"));
    assert_eq!(outcome.code, Some(0), "{outcome:?}");
    let shown = match target {
        "edges" => folder.text("out.edges"),
        _ => folder.to("tsv", &format!("out.{target} --no-aux")),
    };
    let cells = Vec::from_iter(shown.split_whitespace()).join(" ");
    assert_eq!(cells, expected);
}

#[test]
fn codes_keep_their_zeros() {
    let folder = Folder::empty().with("in.csv", "from,to\n02139,10001\n");
    assert_eq!(
        folder.to("edges", "in.csv"),
        "# named vertices\n02139\t10001\n"
    );
}

#[test]
fn spaces_cut_a_table_of_words_and_numbers() {
    let folder = Folder::empty().with("in.txt", "name x site\na 2.5 oak\nb 3.5 elm\n");
    let table = folder.to("csv", "in.txt");
    assert_eq!(table, "name,x,site\na,2.5,oak\nb,3.5,elm\n");
}
