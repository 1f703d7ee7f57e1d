use std::io::Cursor;

use crate::support::Folder;

type Rgb = [u8; 3];

/// The ends of viridis.
const LOW: Rgb = [68, 1, 84];
const HIGH: Rgb = [253, 231, 37];
const NO_VALUE: Rgb = [200; 3];

fn plot(folder: &Folder, args: &str) -> Vec<Vec<Rgb>> {
    let png = folder.run(&format!("plot {args} -")).bytes();
    let mut reader = png::Decoder::new(Cursor::new(png)).read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    let frame = reader.next_frame(&mut bytes).unwrap();
    assert_eq!(frame.color_type, png::ColorType::Rgb);
    bytes
        .chunks(frame.line_size)
        .map(|row| row.as_chunks().0.to_vec())
        .collect()
}

fn bare(csv: &str, flags: &str) -> Vec<Vec<Rgb>> {
    plot(
        &Folder::new().with("in.csv", csv),
        &format!("in.csv --bare {flags}"),
    )
}

#[test]
fn a_cell_is_a_pixel() {
    assert_eq!(
        bare("0,9,nan\n9,9,0\n", ""),
        [[LOW, HIGH, NO_VALUE], [HIGH, HIGH, LOW]]
    );
}

#[test]
fn a_range_is_a_window_of_contrast() {
    let grays = bare("-9,-1,0,1,9\n", "--range -1:1 --colors gray");
    assert_eq!(grays, [[0, 0, 128, 255, 255].map(|gray| [gray; 3])]);
    let folder = Folder::new();
    for range in ["2:1", "5", "0:1 --log"] {
        let line = format!("plot grid.npy out.png --range {range}");
        folder.run(&line).blames_usage(&["--range"]);
    }
}

#[test]
fn storage_order_does_not_change_the_picture() {
    let folder = Folder::new();
    folder.run("convert grid.npy grid.ra").succeeds();
    assert_eq!(
        plot(&folder, "grid.ra --bare"),
        plot(&folder, "grid.npy --bare")
    );
}

#[test]
fn a_large_input_is_averaged() {
    assert_eq!(
        bare("0,0,0,8,8,8\n0,0,8,0,8,8\n", "--size 3")[1],
        bare("0,4,8\n", "")[0]
    );
}

#[test]
fn a_logarithmic_scale_spaces_ratios_evenly() {
    assert_eq!(bare("1,10,1000\n", "--log"), bare("0,1,3\n", ""));
}

#[test]
fn complex_numbers_show_their_magnitude() {
    let text = "%%MatrixMarket matrix array complex general\n1 3\n3 4\n0 1\n-5 0\n";
    assert_eq!(
        plot(&Folder::new().with("in.mtx", text), "in.mtx --bare"),
        [[HIGH, LOW, HIGH]]
    );
}

#[test]
fn index_picks_a_slice() {
    let volume = crate::support::raw_array(0, 8, &[2, 2, 2], &[1, 0, 0, 0, 0, 1, 0, 0]);
    let folder = Folder::new().with("in.ra", volume);
    assert_eq!(
        plot(&folder, "in.ra --bare --index 1"),
        [[LOW, LOW], [HIGH, LOW]]
    );
    folder
        .run("plot in.ra out.png --index 2")
        .fails(&["in.ra: ", "the index 2 is too large"]);
}

#[test]
fn a_graph_shows_its_adjacency() {
    let folder = Folder::new().with("in.edges", "1 2\n2 2\n");
    assert_eq!(plot(&folder, "in.edges --bare"), [[LOW, HIGH], [LOW, HIGH]]);
}

#[test]
fn distances_show_as_a_square() {
    let pixels = plot(&Folder::new(), "uint8.mm-dist --bare");
    assert_eq!(pixels.len(), 4);
    assert!((0..4).all(|i| pixels[i][i] == LOW && (0..4).all(|j| pixels[i][j] == pixels[j][i])));
}

#[test]
fn a_figure_has_room_for_its_axes() {
    let pixels = plot(&Folder::new(), "grid.csv --size 300");
    assert!(pixels.len() > 200 && pixels[0].len() > 300);
    for colour in [LOW, HIGH, [0; 3], [255; 3]] {
        assert!(pixels.concat().contains(&colour), "{colour:?}");
    }
}

fn count(pixels: &[Vec<Rgb>], colour: Rgb) -> usize {
    pixels
        .iter()
        .flatten()
        .filter(|&&pixel| pixel == colour)
        .count()
}

#[test]
fn part_picks_what_is_shown_of_complex_numbers() {
    let text = "%%MatrixMarket matrix array complex general\n1 2\n-5 1\n1 2\n";
    let folder = Folder::empty().with("in.mtx", text);
    for (part, pixels) in [
        ("magnitude", [HIGH, LOW]),
        ("real", [LOW, HIGH]),
        ("imaginary", [LOW, HIGH]),
        ("phase", [HIGH, LOW]),
    ] {
        assert_eq!(
            plot(&folder, &format!("in.mtx --bare --part {part}")),
            [pixels]
        );
    }
    assert_eq!(bare("0,9\n", "--colors gray"), [[[0; 3], [255; 3]]]);
}

#[test]
fn complex_numbers_without_imaginary_parts_keep_their_sign_in_a_figure() {
    let text = "%%MatrixMarket matrix array complex general\n1 2\n-5 0\n1 0\n";
    let folder = Folder::empty().with("in.mtx", text);
    assert_eq!(plot(&folder, "in.mtx"), plot(&folder, "in.mtx --part real"));
    assert_eq!(plot(&folder, "in.mtx --bare"), [[HIGH, LOW]]);
}

#[test]
fn a_volume_shows_more_than_its_first_slice() {
    let volume = crate::support::raw_array(0, 8, &[2, 2, 2], &[0, 0, 0, 0, 0, 1, 0, 0]);
    let pixels = plot(&Folder::empty().with("in.ra", volume), "in.ra --size 400");
    // One cell of eight, each 100 pixels wide, and the ends of the colour bar.
    assert_eq!(count(&pixels, HIGH) / 10_000, 1);
    assert_eq!(count(&pixels, LOW) / 10_000, 7);
}

#[test]
fn the_diagonal_of_distances_takes_no_colours() {
    let folder = Folder::empty().with("in.csv", "0,8,9\n8,0,9\n9,9,0\n");
    let pixels = plot(&folder, "in.csv --size 300");
    let cells = [NO_VALUE, LOW, HIGH].map(|colour| count(&pixels, colour) / 10_000);
    assert_eq!(cells, [3, 2, 4]);
}

#[test]
fn a_large_graph_has_a_log_scale_unless_told() {
    let edges: String = (1..200u32)
        .map(|id| format!("{id} {}\n", id.isqrt()))
        .collect();
    let folder = Folder::empty().with("in.edges", edges);
    let drawn = |flag: &str| plot(&folder, &format!("in.edges --size 20 {flag}"));
    assert_eq!(drawn(""), drawn("--log"));
    assert_ne!(drawn(""), drawn("--linear"));
}

#[test]
fn a_map_shows_its_names_and_weights() {
    let drawn = |name: &str, weight: u8| {
        let map = format!("NV\n2\n2\na\n{name}\nx a {name} 5\ny {name} a {weight}\n");
        plot(&Folder::empty().with("in.map", map), "in.map")
    };
    assert_ne!(drawn("b", 7), drawn("c", 7));
    assert_ne!(drawn("b", 7), drawn("b", 8));
}

#[test]
fn a_figure_can_have_any_size() {
    let folder = Folder::new();
    for name in ["grid.csv", "town-nv.map", "site.edges", "uint8.mm-dist"] {
        for size in [1, 7] {
            assert!(plot(&folder, &format!("{name} --size {size}")).len() > size);
        }
    }
}

#[test]
fn an_option_that_changes_nothing_gets_a_warning() {
    let folder = Folder::new();
    let outcome = folder.run("plot grid.csv grid.png --bare --size 512");
    outcome.warns(&["--size had no effect"]);
    let outcome = folder.run("plot site.edges site.png --part phase");
    outcome.warns(&["--part had no effect"]);
}
