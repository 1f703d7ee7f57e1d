//! Uses the project as others will, from a folder outside the checkout.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::Result;
use crate::shell::{cargo, output, root, run};

const VERSION: &str = env!("CARGO_PKG_VERSION");
const LIBRARIES: [&str; 9] = [
    "gridfiles-io",
    "rawarray",
    "mmg-formats",
    "mapfile",
    "mgs",
    "iff-mtrx",
    "gridfiles-detect",
    "gridfiles-convert",
    "gridfiles",
];
const CLI: &str = "gridfiles-cli";
/// All that a package may hold.
const PACKED: [&str; 9] = [
    "src",
    "examples",
    "README.md",
    "LICENSE-MIT",
    "LICENSE-APACHE",
    "Cargo.toml",
    "Cargo.toml.orig",
    "Cargo.lock",
    ".cargo_vcs_info.json",
];

/// A dependency, a program that uses it, and what that prints.
const PROGRAMS: [(&str, &str, &str); 2] = [
    (
        "mgs",
        r#"fn main() { println!("{}", mgs::Graph::parse(b"MGS\x03\0\0\0\0\0\0\0\x02\x02\0\x01\x02\0").unwrap().edge_count().unwrap()); }"#,
        "3\n",
    ),
    (
        "gridfiles",
        r#"fn main() {
            gridfiles::rawarray::RawArray::from(vec![1u8, 2]).write("two.ra").unwrap();
            println!("{}", gridfiles::Format::detect(&std::fs::read("two.ra").unwrap()).unwrap());
        }"#,
        "ra\n",
    ),
];

pub(crate) fn try_all() -> Result {
    let scratch = tempfile::tempdir()?;
    let trial = Trial {
        folder: scratch.path(),
    };

    let url = format!("file://{}", root().display());
    trial.depend("git", |_| format!("{{ git = {url:?} }}"))?;
    trial.install("git", &["--git", &url, CLI])?;

    let unpacked = trial.unpack()?;
    trial.depend("crate", |_| format!("\"={VERSION}\""))?;
    trial.install("crate", &["--path", &unpacked.to_string_lossy()])
}

struct Trial<'a> {
    folder: &'a Path,
}

impl Trial<'_> {
    fn cargo(&self, folder: &Path) -> Command {
        let mut cargo = cargo();
        cargo
            .current_dir(folder)
            .env("CARGO_TARGET_DIR", self.folder.join("target"))
            .arg("--quiet");
        cargo
    }

    fn depend(&self, way: &str, source: impl Fn(&str) -> String) -> Result {
        for (library, program, expected) in PROGRAMS {
            let name = format!("uses-{library}-by-{way}");
            let project = self.folder.join(&name);
            fs::create_dir_all(project.join("src"))?;
            let manifest = format!(
                "[package]\nname = {name:?}\nedition = \"2024\"\n\n[dependencies]\n{library} = {}\n",
                source(library)
            );
            fs::write(project.join("Cargo.toml"), manifest)?;
            fs::write(project.join("src/main.rs"), program)?;
            expect(&name, &output(self.cargo(&project).arg("run"))?, expected)?;
        }
        Ok(())
    }

    fn install(&self, way: &str, source: &[&str]) -> Result {
        let prefix = self.folder.join(format!("installed-by-{way}"));
        run(self
            .cargo(self.folder)
            .args(["install", "--debug"])
            .args(source)
            .arg("--root")
            .arg(&prefix))?;
        let gridfiles = |args: &[&str]| {
            output(
                Command::new(prefix.join("bin/gridfiles"))
                    .current_dir(&prefix)
                    .args(args),
            )
        };
        fs::write(prefix.join("table.csv"), "1,5;2\n3;4\n")?;
        gridfiles(&["convert", "table.csv", "table.ra", "--codec", "lz4"])?;
        expect(
            &format!("installed-by-{way}"),
            &gridfiles(&["convert", "table.ra", "-", "--to", "csv"])?,
            "1.5,2.0\n3.0,4.0\n",
        )
    }

    /// Unpacks every `.crate` file and has cargo take them for the registry's. Returns the CLI's.
    fn unpack(&self) -> Result<PathBuf> {
        run(self.cargo(root()).args([
            "package",
            "--workspace",
            "--exclude",
            "xtask",
            "--no-verify",
        ]))?;
        let unpacked = |name: &str| self.folder.join(format!("{name}-{VERSION}"));
        for name in LIBRARIES.into_iter().chain([CLI]) {
            run(Command::new("tar")
                .current_dir(self.folder)
                .arg("-xzf")
                .arg(format!("target/package/{name}-{VERSION}.crate")))?;
            for entry in fs::read_dir(unpacked(name))? {
                let file = entry?.file_name();
                if !PACKED.iter().any(|&packed| file == packed) {
                    return Err(format!("the package {name} holds {}", file.display()).into());
                }
            }
        }
        let patches = LIBRARIES.map(|name| format!("{name} = {{ path = {:?} }}\n", unpacked(name)));
        fs::create_dir(self.folder.join(".cargo"))?;
        fs::write(
            self.folder.join(".cargo/config.toml"),
            format!("[patch.crates-io]\n{}", patches.concat()),
        )?;
        Ok(unpacked(CLI))
    }
}

fn expect(trial: &str, found: &str, expected: &str) -> Result {
    if found != expected {
        return Err(format!("{trial} printed {found:?}, not {expected:?}").into());
    }
    println!("ok: {trial}");
    Ok(())
}
