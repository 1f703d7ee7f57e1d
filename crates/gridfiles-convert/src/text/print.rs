//! Writing text: on all cores, and in quotes where it needs them.

use std::io::Write;

use crate::model::{CONTINUE, Context, Flow, Result, map_in_order};

/// Has `print` turn each block that `feed` submits into text, on all cores, and writes the texts in
/// order.
pub(crate) fn print_blocks<B: Send>(
    out: &mut dyn Write,
    cx: &Context,
    feed: impl FnOnce(&mut dyn FnMut(B) -> Result<Flow>) -> Result<Flow>,
    print: impl Fn(&B, &mut Vec<u8>) + Sync,
) -> Result {
    // Buffers go round, since fresh memory costs more than the printing.
    let spare = std::cell::RefCell::new(Vec::new());
    let _ = map_in_order(
        cx.limits(),
        |submit| {
            feed(&mut |block| {
                let text: Vec<u8> = spare.borrow_mut().pop().unwrap_or_default();
                submit((block, text))
            })
        },
        |(block, mut text)| {
            print(&block, &mut text);
            text
        },
        |mut text| {
            out.write_all(&text)?;
            text.clear();
            spare.borrow_mut().push(text);
            Ok(CONTINUE)
        },
    )?;
    Ok(())
}

/// `text` as a quoted cell.
pub(crate) fn in_quotes(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}
