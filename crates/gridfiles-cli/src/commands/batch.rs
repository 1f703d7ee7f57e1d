//! `gridfiles convert IN... DIRECTORY --to FORMAT`: converts many files on all cores.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf, is_separator};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{fs, thread};

use gridfiles::Format;
use gridfiles::convert::frontend::Options;

use super::convert::convert_one;
use crate::paths::is_standard;
use crate::progress::Progress;
use crate::report::{self, Failure, Status};

/// Returns true if even a single input is to go into `target`.
pub(super) fn names_directory(target: &Path, given: &Options) -> bool {
    let ends_with_separator = target.to_string_lossy().ends_with(is_separator);
    ends_with_separator || (given.write.format.is_some() && target.is_dir())
}

/// A file that fails is reported, and the others are still converted.
pub(super) fn convert_all(
    sources: &[PathBuf],
    directory: &Path,
    given: Options,
) -> Result<Status, Failure> {
    let Some(format) = given.write.format else {
        return Err(Failure::usage(
            "converting files into a directory needs --to FORMAT",
        ));
    };
    if given.write.id_map.is_some() {
        return Err(Failure::usage(
            "--id-map is for one file; each output in a directory keeps its ids in a side file",
        ));
    }
    if is_standard(directory) || sources.iter().any(|source| is_standard(source)) {
        return Err(Failure::usage(
            "converting files into a directory takes no stdin or stdout",
        ));
    }
    let jobs = pair_with_targets(sources, directory, format)?;
    for (source, target) in jobs.iter().take(1) {
        given
            .check(source, target, format)
            .map_err(|error| Failure::of_input(source, &error))?;
    }
    fs::create_dir_all(directory).map_err(|error| Failure::of_file(directory, error))?;

    // One sync of the file system at the end is far quicker than one for each file.
    #[cfg(target_os = "linux")]
    let given = {
        let mut given = given;
        gridfiles::convert::frontend::sync_later(&mut given.write);
        given
    };
    let status = run_all(&jobs, &given);
    #[cfg(target_os = "linux")]
    gridfiles_io::support::sync_file_system(directory)
        .map_err(|error| Failure::of_file(directory, error))?;
    Ok(status)
}

fn run_all(jobs: &[(&Path, PathBuf)], given: &Options) -> Status {
    let progress = Progress::start();
    let report_share = progress.reporter();
    let next = AtomicUsize::new(0);
    let work = || {
        let mut status = Status::Success;
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some((source, target)) = jobs.get(index) else {
                return status;
            };
            report_share(index as f64 / jobs.len() as f64);
            if let Err(failure) = convert_one(source, target, given.clone(), Progress::hidden()) {
                progress.suspend(|| report::finish(Err(failure)));
                status = Status::Failure;
            }
        }
    };
    thread::scope(|scope| {
        let threads = given.read.limits.max_threads().min(jobs.len());
        let others = Vec::from_iter((1..threads).map(|_| scope.spawn(work)));
        let own = work();
        others
            .into_iter()
            .map(|other| other.join().unwrap_or(Status::Failure))
            .fold(own, Status::max)
    })
}

/// Returns true if `path` is the side file, or the second file of a pair, of one of the `listed` files.
fn belongs_to_another(path: &Path, listed: &HashSet<&Path>) -> bool {
    let main = path
        .to_str()
        .and_then(|name| name.strip_suffix(".aux.json"));
    let is_partner_in = |format: &Format| {
        format
            .partner_extension()
            .is_some_and(|partner| path.extension() == Some(partner.as_ref()))
            && listed.contains(&*path.with_extension(format.extension()))
    };
    main.is_some_and(|main| listed.contains(Path::new(main)))
        || Format::ALL.iter().any(is_partner_in)
}

/// Fails if two inputs would get one name. A file that belongs to another is no input of its own.
fn pair_with_targets<'s>(
    sources: &'s [PathBuf],
    directory: &Path,
    format: Format,
) -> Result<Vec<(&'s Path, PathBuf)>, Failure> {
    let listed: HashSet<&Path> = sources.iter().map(PathBuf::as_path).collect();
    let mut taken: HashMap<PathBuf, &Path> = HashMap::new();
    let mut jobs = Vec::new();
    for source in sources
        .iter()
        .filter(|source| !belongs_to_another(source, &listed))
    {
        let mut target = directory.join(
            source
                .file_name()
                .ok_or_else(|| Failure::of_file(source, "it is a directory"))?,
        );
        if target
            .extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
        {
            target.set_extension("");
        }
        target.set_extension(format.extension());
        if let Some(other) = taken.insert(target.clone(), source) {
            let [other, source, target] = [other, source, &target].map(Path::display);
            return Err(Failure::usage(format!(
                "both {other} and {source} would become {target}; convert them into different directories"
            )));
        }
        jobs.push((source.as_path(), target));
    }
    Ok(jobs)
}
