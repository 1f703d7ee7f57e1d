//! Removes unfinished outputs on Ctrl-C.
//!
//! On Linux they mostly have no names, and vanish by themselves. Elsewhere each is a hidden file.

/// If the handler cannot be set, or Ctrl-C is being ignored, all stays as it was.
pub(crate) fn clean_up_on_ctrl_c() {
    let _ = ctrlc::try_set_handler(|| {
        gridfiles_io::support::abandon_temporaries();
        // A shell goes on with its script unless it sees that the signal killed us.
        #[cfg(unix)]
        let _ = signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGINT);
        std::process::exit(130);
    });
}
