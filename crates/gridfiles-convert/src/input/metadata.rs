//! What a graph in memory keeps of its file, so that saving it loses nothing.

use crate::formats::take_own_extras;
use crate::model::{Context, Extra, Extras, Graph, Metadata};

const DESCRIPTION: &str = "description";
/// The default endpoints are kept by name, so that they stay right if vertices are added or removed.
const ENDPOINTS: [&str; 2] = ["first_node", "last_node"];

pub(super) fn of_extras(extras: &Extras<'_>, graph: &Graph<'_>) -> Metadata {
    let mut metadata = Metadata::new();
    if let Some(description) = &extras.description {
        metadata.insert(DESCRIPTION.to_owned(), description.clone());
    }
    for (key, endpoint) in ENDPOINTS.into_iter().zip(extras.endpoints) {
        if let Some(id) = endpoint {
            metadata.insert(key.to_owned(), graph.labels().text(id));
        }
    }
    if let Some(own) = &extras.own {
        own.add_to(&mut metadata);
    }
    metadata
}

/// Warns of each entry that means nothing for this graph.
pub(super) fn to_extras(
    mut metadata: Metadata,
    graph: &Graph<'_>,
    cx: &Context,
) -> Extras<'static> {
    let mut extras = Extras {
        description: metadata.remove(DESCRIPTION),
        own: Some(take_own_extras(&mut metadata)),
        ..Extras::default()
    };
    for (key, endpoint) in ENDPOINTS.into_iter().zip(&mut extras.endpoints) {
        let Some(name) = metadata.get(key) else {
            continue;
        };
        *endpoint = graph
            .vertices
            .ids()
            .find(|&id| graph.labels().text(id) == *name);
        if endpoint.is_some() {
            metadata.remove(key);
        }
    }
    for (key, value) in metadata {
        cx.warn_dropped(Extra::Entry { key, value });
    }
    extras
}
