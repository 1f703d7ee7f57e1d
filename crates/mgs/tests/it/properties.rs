use mgs::{Codec, Graph, Header, IdWidth, PairWriter, Version};
use proptest::prelude::*;

use crate::support::*;

/// Lists of runs, often with much of the list before, so that every kind of record is chosen.
fn graphs() -> impl Strategy<Value = Lists> {
    let runs = prop::collection::vec((0..1000u64, 1..8u64), 0..5);
    prop::collection::vec((runs, any::<u64>(), any::<bool>()), 0..300).prop_map(|recipes| {
        let (count, mut lists) = (recipes.len() as u64, Lists::new());
        for (runs, mask, copies) in recipes {
            let earlier = lists.last().filter(|_| copies).into_iter().flatten();
            let kept = earlier
                .zip(0..)
                .filter(|(_, place)| mask.rotate_left(*place) % 4 > 0);
            let fresh = runs.into_iter().flat_map(|(start, len)| start..start + len);
            lists.push(
                kept.map(|(&id, _)| id)
                    .chain(fresh.map(|id| id % count + 1))
                    .collect(),
            );
        }
        lists
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 40,
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn what_is_written_reads_back_at_every_alignment(lists in graphs()) {
        for header in layouts(lists.len() as u64) {
            let mut lists = lists.clone();
            if matches!(header.codec(), Codec::CommandStream(_) | Codec::SplitCommandStream(_)) {
                for list in &mut lists {
                    list.sort();
                    list.dedup();
                }
            }
            let bytes = write(&header, &lists).unwrap();
            for shift in 0..8 {
                let shifted = [&vec![0; shift], &bytes[..]].concat();
                prop_assert_eq!(&read(&shifted[shift..]).unwrap(), &lists);
            }
            let csr = Graph::parse(&bytes).unwrap().to_csr::<u32>().unwrap();
            prop_assert_eq!(mgs::write(Vec::new(), &header, &csr).unwrap(), bytes);
        }
    }

    #[test]
    fn pairs_read_back(
        lists in graphs(),
        version in prop::sample::select(&[Version::V1, Version::V2][..]),
        width in prop::sample::select(&[2, 3, 4, 5, 8][..]),
    ) {
        let width = IdWidth::new(width).unwrap();
        let header = Header::new(lists.len() as u64).with_version(version).with_id_width(width);
        let mut writer = PairWriter::new(Vec::new(), Vec::new(), &header).unwrap();
        (1..).zip(&lists).for_each(|(vertex, list)| writer.write(vertex, list).unwrap());
        let (index, data) = writer.finish().unwrap();
        let graph = parse_pair(&index, &data, Some(version), Some(width));
        prop_assert_eq!(lists_of(&graph.unwrap()).unwrap(), lists);
    }
}
