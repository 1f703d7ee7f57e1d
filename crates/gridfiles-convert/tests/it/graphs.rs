use crate::folder::Folder;

const SNAP: &str = "# FromNodeId\tToNodeId\n30 0\n0\t10\n10\t30\n";

#[test]
fn each_mgs_flag_gives_its_golden_file() {
    let folder = Folder::new();
    for (flags, golden) in [
        ("--to mgs", "site-lists.mgs"),
        ("--to mgs --scheme index", "site-index.mgs"),
        (
            "--to mgs --to-mgs-version 3.2 --scheme lists",
            "site-lists-3.2.mgs",
        ),
        (
            "--to mgs --to-mgs-version 3.2 --scheme index",
            "site-index-3.2.mgs",
        ),
        (
            "--to mgs --huffman --to-mgs-version 3.0",
            "site-huffman-lists.mgs",
        ),
        (
            "--to mgs --huffman --scheme index",
            "site-huffman-index.mgs",
        ),
        ("--to mgz", "site-stream.mgz"),
    ] {
        let written = folder.run(&format!("convert site.edges - {flags}")).bytes();
        assert_eq!(written, folder.read(golden), "{flags}");
        assert_eq!(
            folder.to("edges", golden),
            folder.text("site.edges"),
            "{golden}"
        );
    }
}

#[test]
fn the_window_is_in_the_header() {
    let folder = Folder::new();
    for (window, byte) in [(4, 0x50), (512, 0x6C)] {
        folder
            .run(&format!(
                "convert site.edges out.mgz --window {window} --force"
            ))
            .succeeds();
        assert_eq!(folder.read("out.mgz")[6], byte);
        assert_eq!(folder.to("edges", "out.mgz"), folder.text("site.edges"));
    }
}

#[test]
fn pairs_go_both_ways() {
    let folder = Folder::new();
    for (version, bytes) in [(1, 2), (2, 4)] {
        let flags = format!("--to-mgs-version {version} --to-id-bytes {bytes}");
        folder
            .run(&format!(
                "convert site-stream.mgz out.index --force {flags}"
            ))
            .succeeds();
        assert_eq!(
            folder.read("out.index"),
            folder.read(&format!("site-v{version}.index"))
        );
        assert_eq!(
            folder.read("out.data"),
            folder.read(&format!("site-v{version}.data"))
        );
        assert_eq!(folder.to("edges", "out.index"), folder.text("site.edges"));
    }
}

#[test]
fn a_pair_that_fits_two_layouts_needs_flags() {
    let folder = Folder::new().with("in.index", [1, 1]).with("in.data", [1]);
    folder
        .run("cat in.index")
        .fails(&["in.index: ", "--mgs-version", "--id-bytes"]);
    assert_eq!(
        folder.to("edges", "in.index --mgs-version 1 --id-bytes 1"),
        "1\t1\n"
    );
    assert_eq!(folder.info("in.index --mgs-version 2")["vertices"], 2);
}

#[test]
fn such_a_pair_gets_the_other_version_unless_one_is_asked_for() {
    let folder = Folder::new().with("in.edges", "2\t1\n");
    folder
        .run("convert in.edges two.index --to-mgs-version 2")
        .warns(&["--mgs-version 2", "--to-mgs-version 1"]);
    assert_eq!(folder.to("edges", "two.index --mgs-version 2"), "2\t1\n");
    folder.run("convert in.edges one.index").succeeds();
    assert_eq!(folder.to("edges", "one.index"), "2\t1\n");
}

#[test]
fn version_3_1_is_written() {
    let folder = Folder::new().with("in.edges", "1\t2\n");
    let written = folder
        .run("convert in.edges - --to mgs --to-mgs-version 3.1")
        .bytes();
    assert_eq!(written, b"MGS\x03\x01\x02\x00\x02\0\0\0\0\x02\0\0");
}

#[test]
fn a_cg_file_with_two_readings_needs_its_revision() {
    // One cluster of four, in which vertex 1 has the shortest interval that starts at itself.
    let file = b"MGS\x03\x02\x06\x74\x04\0\0\0\0\xEC\x1F\xFF\xFE";
    let folder = Folder::new().with("in.mgz", file);
    folder.run("check in.mgz").fails(&["--cg-revision"]);
    assert_eq!(folder.info("in.mgz --cg-revision early")["edges"], 2);
    assert_eq!(folder.info("in.mgz --cg-revision current")["edges"], 4);
}

#[test]
fn new_ids_are_told_of_and_saved() {
    let folder = Folder::new().with("snap.edges", SNAP);
    folder
        .run("convert snap.edges out.mgs --id-map ids.tsv")
        .succeeds();
    assert_eq!(folder.text("ids.tsv"), "0\t1\n10\t2\n30\t3\n");
    assert_eq!(folder.to("edges", "out.mgs --no-aux"), "1\t2\n2\t3\n3\t1\n");
    assert!(
        folder
            .to("edges", "snap.edges")
            .ends_with("\n30\t0\n0\t10\n10\t30\n")
    );
}

#[test]
fn names_in_an_id_map_are_no_loss() {
    let folder = Folder::new().with("in.edges", "=a\tb\n");
    folder
        .run("convert in.edges out.mgs --id-map ids.tsv")
        .succeeds();
    assert_eq!(folder.text("ids.tsv"), "'=a\t1\nb\t2\n");
}

#[test]
fn ids_with_gaps_can_be_kept() {
    let edges = "2\t5\n5\t2\n";
    let folder = Folder::new().with("in.edges", edges);
    folder.run("convert in.edges out.mgs --keep-ids").succeeds();
    let back = folder
        .run("convert out.mgs - --to edges")
        .warns(&["the isolated vertices"]);
    assert_eq!(back, edges);
    folder
        .run("convert in.edges out.index --to-mgs-version 1")
        .succeeds();
    assert_eq!(folder.to("edges", "out.index"), edges);
}

#[test]
fn a_command_stream_sorts_and_asks_before_dropping_repeats() {
    let folder = Folder::new().with("in.edges", "1 3\n1 2\n1 3\n");
    folder
        .run("convert in.edges out.mgz")
        .fails(&["repeated edges", "1 to 3", "--lossy"]);
    folder
        .run("convert in.edges out.mgz --lossy")
        .warns(&["repeated edges"]);
    assert_eq!(folder.to("edges", "out.mgz"), "1\t2\n1\t3\n");
}

#[test]
fn a_maps_losses_are_named() {
    let folder = Folder::new();
    let losses = ["edge names", "weights"];
    folder.run("convert town-nv.map out.mgs").fails(&losses);
    let warnings = [&losses[..], &["saved the names and metadata"]].concat();
    folder
        .run("convert town-nv.map out.mgs --lossy")
        .warns(&warnings);
    assert_eq!(
        folder.to("edges", "out.mgs --no-aux"),
        "1\t2\n1\t4\n2\t3\n2\t4\n3\t4\n"
    );
}

#[test]
fn maps_and_their_exports_match_the_golden_files() {
    let folder = Folder::new();
    for (format, source, golden) in [
        ("map", "town-nv.map --map-kind matrix", "town-matrix.map"),
        ("map", "town-matrix.map --map-kind nv", "town-nv.map"),
        ("map", "town-matrix.map", "town-matrix.map"),
        ("json", "town-matrix.map", "town.json"),
        ("mtx", "site-lists.mgs", "site.mtx"),
        ("mtx", "undirected.mgs", "undirected.mtx"),
    ] {
        assert_eq!(folder.to(format, source), folder.text(golden), "{source}");
    }
    assert_eq!(
        folder.run("convert town-nv.map - --to dot").stdout,
        folder.read("town.dot")
    );
}

#[test]
fn a_square_and_a_weighted_graph_are_each_other() {
    let (square, edges) = ("0,5\n-2,7\n", "1\t2\t5\n2\t1\t-2\n2\t2\t7\n");
    let folder = Folder::new().with("in.csv", square).with("in.edges", edges);
    assert_eq!(folder.to("edges", "in.csv --matrix"), edges);
    assert_eq!(folder.to("csv", "in.edges"), square);
}

#[test]
fn parallel_edges_add_up_only_if_allowed() {
    let folder = Folder::new().with("in.edges", "1 1\n".repeat(300));
    folder
        .run("convert in.edges - --to csv")
        .fails(&["add up parallel edges", "--lossy"]);
    assert_eq!(
        folder
            .run("convert in.edges - --to csv --lossy")
            .warns(&["to fit uint8"]),
        "255\n"
    );
    let wide = folder.run("convert in.edges - --to csv --lossy --dtype uint16");
    assert_eq!(wide.warns(&["add up parallel edges"]), "300\n");
}

#[test]
fn an_undirected_graph_stays_so() {
    let folder = Folder::new();
    folder
        .run("convert undirected.mtx old.mgs --to-mgs-version 3.0")
        .warns(&["as directed", "--to-mgs-version 3.2"]);
    folder.run("convert undirected.mtx out.mgs").succeeds();
    assert_eq!(folder.info("out.mgs")["directed"], false);
    assert_eq!(
        folder.to("csv", "out.mgs"),
        "0,1,1,0\n1,0,1,0\n1,1,1,0\n0,0,0,0\n"
    );
    folder
        .run("convert out.mgs out.index")
        .warns(&["undirected"]);
}

#[test]
fn a_map_keeps_its_version_unless_another_is_asked_for() {
    let folder = Folder::new();
    let version_3 = folder.text("town-nv-3.map");
    assert!(version_3.starts_with("v3\nNV\nF N\n4\n5\n"), "{version_3}");
    assert_eq!(folder.to("map", "town-nv-3.map"), version_3);
    assert_eq!(folder.to("map", "town-nv.map"), folder.text("town-nv.map"));

    let raised = folder.to("map --to-map-version 3", "town-nv.map");
    assert_eq!(raised, version_3.replace("\nSP\n", "\nNone\n"));
    let lowered = folder.run("convert town-nv-3.map - --to map --to-map-version 2");
    assert_eq!(lowered.warns(&["the metadata"]), folder.text("town-nv.map"));
    folder
        .run("convert town-nv.map a.dot --to-map-version 3")
        .blames_usage(&["does not apply"]);
}

#[test]
fn version_3_drops_the_description_none() {
    let folder = Folder::new().with("in.map", "NV\n2\n1\na\nb\nx a b 1\na b\nNone\n");
    let raised = folder.run("convert in.map - --to map --to-map-version 3");
    assert_eq!(
        raised.warns(&["None is read as the description", "the metadata"]),
        "v3\nNV\nF W\n2\n1\na\nb\nx a b 1\na b\nNone\n\n"
    );
}

#[test]
fn info_shows_a_maps_flags_and_algorithm() {
    let info = Folder::new().info("town-matrix-3.map");
    assert_eq!(info["version"], "3");
    assert_eq!(info["flags"], serde_json::json!(["F", "N"]));
    assert_eq!(info["algorithm"], "SP");
}

#[test]
fn writing_version_3_warns_of_a_repeated_edge_name() {
    let folder = Folder::new().with("twice.map", "NV\n2\n2\na\nb\nx a b 1\nx b a 2\n");
    folder
        .run("convert twice.map - --to map --to-map-version 3")
        .warns(&["\"x\" is repeated"]);
}

#[test]
fn an_undirected_graph_that_is_listed_from_one_end_has_its_edges() {
    let file = b"MGS\x03\x02\x42\x00\x02\0\0\0\0\x02\0\0";
    let folder = Folder::empty().with("in.mgs", file);
    assert_eq!(folder.to("edges", "in.mgs"), "# Undirected graph\n1\t2\n");
}

#[test]
fn keep_ids_fills_the_gaps_of_a_map() {
    let folder = Folder::empty().with("in.edges", "1 3\n");
    assert!(folder.to("map", "in.edges").starts_with("NV\n2\n1\n1\n3\n"));
    assert!(
        folder
            .to("map --keep-ids", "in.edges")
            .starts_with("NV\n3\n1\n1\n2\n3\n")
    );
}

#[test]
fn undirected_applies_to_any_graph() {
    let folder = Folder::empty().with("in.csv", "1,2\n2,3\n3,2\n");
    assert_eq!(
        folder.to("csv --undirected", "in.csv"),
        "0,1,0\n1,0,1\n0,1,0\n"
    );
    folder.run("convert in.csv directed.mgz").succeeds();
    folder
        .run("convert directed.mgz out.mgz --undirected")
        .succeeds();
    assert_eq!(
        folder.to("edges", "out.mgz"),
        "# Undirected graph\n1\t2\n2\t1\n2\t3\n3\t2\n"
    );
}

#[test]
fn the_weight_that_a_map_lacks_is_a_loss() {
    let folder = Folder::empty().with("in.edges", "1 2 -2147483648\n");
    folder
        .run("convert in.edges out.map")
        .fails(&["-2147483648", "--lossy"]);
    let map = folder
        .run("convert in.edges - --to map --lossy")
        .warns(&["-2147483647"]);
    assert!(map.contains(" 1 2 -2147483647\n"), "{map}");
}

#[test]
fn a_table_is_not_transposed_as_a_list_of_edges() {
    let folder = Folder::empty().with("in.csv", "1,2,3\n4,5,6\n");
    folder
        .run("convert in.csv out.mtx --transpose")
        .fails(&["--from edges"]);
}

#[test]
fn version_3_3_is_written_whole_or_in_chunks() {
    let edges = "1\t2\n1\t3\n2\t3\n3\t1\n";
    let folder = Folder::empty().with("in.edges", edges);
    folder
        .run("convert in.edges whole.mgz --to-mgs-version 3.3")
        .succeeds();
    folder
        .run("convert in.edges chunks.mgz --chunk 2")
        .succeeds();
    for (name, start) in [
        ("whole.mgz", b"MGS\x03\x03\x07\x62"),
        ("chunks.mgz", b"MGS\x03\x03\x17\x62"),
    ] {
        assert!(folder.read(name).starts_with(start));
        assert_eq!(folder.to("edges", name), edges);
    }
    assert_eq!(folder.info("chunks.mgz")["chunk"], 2);
    folder
        .run("convert in.edges a.mgz --chunk 2 --to-mgs-version 3.2")
        .blames_usage(&["only MGS 3.3"]);
    folder
        .run("convert in.edges a.mgz --chunk 0")
        .blames_usage(&["a chunk of 1 to"]);
    folder
        .run("convert in.edges a.mgs --to-mgs-version 3.3")
        .blames_usage(&[".mgz"]);
}

#[rstest::rstest]
#[case(256, "out.mgs", "exactly 256 vertices")]
#[case(65_536, "out.mgz", "exactly 65536 vertices")]
#[case(65_537, "out.mgz --undirected", "undirected graph of more than 65536")]
#[case(65_537, "out.mgs --undirected --to-mgs-version 3.0", "as directed")]
fn a_file_that_adjacently_cannot_load_gets_a_warning(
    #[case] count: u64,
    #[case] output: &str,
    #[case] cause: &str,
) {
    let folder = Folder::empty().with("in.edges", format!("1 {count}\n"));
    folder
        .run(&format!("convert in.edges {output} --keep-ids"))
        .warns(&[cause]);
}

#[test]
fn a_row_for_every_id_of_64_bits_is_refused() {
    let folder = Folder::empty().with("in.edges", "0 1\n18446744073709551615 2\n");
    folder
        .run("convert in.edges out.npy --keep-ids")
        .fails(&["at most 64 bits"]);
}
