//! Removing, renaming and reweighting.

use mapfile::{Error, Kind, Map, NodeId};

const TOWN: &[u8] = b"NV\n3\n3\nhome\nshop\nwork\nwalk home shop 5\nbus shop work 9\ntram home work 25\nshop work\n";

fn text(map: &Map<'_>) -> String {
    String::from_utf8(mapfile::write(Vec::new(), Kind::Nv, map).unwrap()).unwrap()
}

#[test]
fn a_node_goes_with_its_edges_and_its_endpoint() {
    let mut map = Map::parse(TOWN).unwrap();
    let home = map.node("home").unwrap();
    assert_eq!(map.edges_from(home).unwrap().len(), 2);
    map.remove_node(map.node("shop").unwrap()).unwrap();
    assert_eq!(
        text(&map),
        "NV\n2\n1\nhome\nwork\ntram home work 25\n0 work\n"
    );
    assert_eq!(map.node("shop"), None);
    assert_eq!(map.node("work"), Some(NodeId::new(1)));
    assert_eq!(map.edges_from(home).unwrap().len(), 1);
}

#[test]
fn names_and_weights_change() {
    let mut map = Map::parse(TOWN).unwrap();
    let work = map.node("work").unwrap();
    map.rename_node(work, "the-office").unwrap();
    map.rename_edge(2, Some("metro")).unwrap();
    map.set_weight(2, -4).unwrap();
    map.remove_edge(0).unwrap();
    map.retain_edges(|edge| edge.name() != Some("bus"));
    let expected = "NV\n3\n1\nhome\nshop\nthe-office\nmetro home the-office -4\nshop the-office\n";
    assert_eq!(text(&map), expected);
    assert_eq!(map.node("work"), None);
    assert_eq!(map.node("the-office"), Some(work));
}

#[test]
fn a_refused_change_changes_nothing() {
    let mut map = Map::parse(TOWN).unwrap();
    let home = map.node("home").unwrap();
    assert!(matches!(
        map.rename_node(home, "work"),
        Err(Error::RepeatedNode { .. })
    ));
    assert!(matches!(
        map.rename_edge(0, Some("a b")),
        Err(Error::Text { .. })
    ));
    assert!(matches!(
        map.set_weight(0, i32::MIN),
        Err(Error::Weight { .. })
    ));
    assert!(matches!(
        map.remove_edge(3),
        Err(Error::NoSuchEdge { index: 3 })
    ));
    assert!(matches!(
        map.remove_node(NodeId::new(3)),
        Err(Error::NoSuchNode { .. })
    ));
    assert_eq!(map, Map::parse(TOWN).unwrap());
}
