//! Tests the libraries on other platforms, under qemu and Wine, and checks that they compile for more.
//!
//! The targets come from rustup. The linkers and the emulators are Debian's.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::{Result, shell};

const PACKAGES: &str = "qemu-user wine64 wine64-preloader gcc-mingw-w64-x86-64-win32 \
                        gcc-aarch64-linux-gnu libc6-dev-arm64-cross \
                        gcc-powerpc-linux-gnu libc6-dev-powerpc-cross";

/// Debian's Wine is not on the path.
const DEBIAN_WINE: &str = "/usr/lib/wine/wine64";
/// Without this, Debian's Wine now and then fails to start a process, with error 1359.
const DEBIAN_PRELOADER: &str = "/usr/lib/wine/wine64-preloader";

/// Wine 8 lacks the library that Rust's own takes random numbers from. This stands in for it.
const RANDOM_LIBRARY: &str = "\
__declspec(dllimport) unsigned char SystemFunction036(void *, unsigned long);
__declspec(dllexport) int ProcessPrng(void *bytes, unsigned long long len) {
    return SystemFunction036(bytes, len);
}
";

/// What runs a platform's programs here.
#[derive(Clone, Copy, PartialEq)]
enum Runner {
    /// Nothing does, so they are only checked.
    None,
    /// qemu's name for the processor, and Debian's for the platform.
    Qemu(&'static str, &'static str),
    Wine,
}

struct Platform {
    target: &'static str,
    runner: Runner,
}

const PLATFORMS: [Platform; 5] = [
    Platform {
        target: "wasm32-unknown-unknown",
        runner: Runner::None,
    },
    Platform {
        target: "aarch64-apple-darwin",
        runner: Runner::None,
    },
    Platform {
        target: "aarch64-unknown-linux-gnu",
        runner: Runner::Qemu("aarch64", "aarch64-linux-gnu"),
    },
    // 32 bits, and big-endian.
    Platform {
        target: "powerpc-unknown-linux-gnu",
        runner: Runner::Qemu("ppc", "powerpc-linux-gnu"),
    },
    Platform {
        target: "x86_64-pc-windows-gnu",
        runner: Runner::Wine,
    },
];

/// Runs the platforms whose targets have one of `words` in them, or all.
pub(crate) fn run(words: &[&str]) -> Result {
    let is_chosen = |platform: &&Platform| {
        words.is_empty() || words.iter().any(|word| platform.target.contains(word))
    };
    let chosen: Vec<&Platform> = PLATFORMS.iter().filter(is_chosen).collect();
    if chosen.is_empty() {
        let targets = PLATFORMS.map(|platform| platform.target).join(", ");
        return Err(format!("the targets are {targets}").into());
    }
    for platform in chosen {
        println!("\n== {}", platform.target);
        shell::run(Command::new("rustup").args(["target", "add", platform.target]))?;
        platform.try_out()?;
    }
    Ok(())
}

fn directory() -> PathBuf {
    shell::root().join("target/cross")
}

impl Platform {
    fn try_out(&self) -> Result {
        let (linker, runner) = match self.runner {
            Runner::None => return shell::run(&mut self.on_libraries("check")),
            Runner::Qemu(processor, name) => (
                format!("{name}-gcc"),
                format!("qemu-{processor} -L /usr/{name}"),
            ),
            Runner::Wine => ("x86_64-w64-mingw32-gcc".to_owned(), find_wine()?.to_owned()),
        };
        for program in [&linker, &runner] {
            require_program(program.split(' ').next().unwrap_or_default())?;
        }
        let mut runs = vec![self.on_libraries("test")];
        if self.runner == Runner::Wine {
            build_random_library(&linker)?;
            // Only Windows refuses to replace a file that is mapped, which only the command does.
            let mut command = self.cargo("test");
            command.args(["--package", "gridfiles-cli"]);
            runs.push(command);
        }
        let prefix = format!(
            "CARGO_TARGET_{}",
            self.target.to_uppercase().replace('-', "_")
        );
        for mut cargo in runs {
            cargo
                .args(["--tests", "--no-fail-fast"])
                // These measure memory, over more data than an emulator gets through in minutes.
                .args(["--", "--skip", "peak::"])
                // These make hundreds of thousands of conversions, which takes as long.
                .args(["--skip", "round_trips::"])
                .env(format!("{prefix}_LINKER"), &linker)
                .env(format!("{prefix}_RUNNER"), &runner)
                .env("WINEPREFIX", directory().join("wine"))
                .env("WINEPATH", directory())
                .env("WINEDEBUG", "-all")
                // Without these, Wine asks to install .NET and a browser.
                .env("WINEDLLOVERRIDES", "mscoree,mshtml=");

            shell::run(&mut cargo)?;
        }
        Ok(())
    }

    fn on_libraries(&self, verb: &str) -> Command {
        let mut cargo = self.cargo(verb);
        cargo.args([
            "--workspace",
            "--exclude",
            "gridfiles-cli",
            "--exclude",
            "xtask",
        ]);
        cargo
    }

    /// Unoptimised code has the largest stack frames, and compiles soonest.
    fn cargo(&self, verb: &str) -> Command {
        let mut cargo = shell::cargo();
        cargo
            .args([verb, "--locked", "--all-features", "--target", self.target])
            // Without this, an emulator takes many minutes to compress the tests' larger graphs.
            .args(["--config", "profile.dev.package.mgs.opt-level=2"])
            .env("CARGO_TARGET_DIR", directory())
            .env("CARGO_PROFILE_DEV_OPT_LEVEL", "0")
            .env("CARGO_PROFILE_DEV_DEBUG", "0")
            .env("CARGO_INCREMENTAL", "0")
            .env("PROPTEST_CASES", "32")
            .env("GRIDFILES_DAMAGE_STRIDE", "251");
        cargo
    }
}

fn find_wine() -> Result<&'static str> {
    if !Path::new(DEBIAN_WINE).exists() {
        return Ok("wine");
    }
    require_program(DEBIAN_PRELOADER)?;
    Ok(DEBIAN_WINE)
}

fn require_program(program: &str) -> Result {
    match Command::new(program).arg("--version").output() {
        Ok(_) => Ok(()),
        Err(error) => {
            Err(format!("{program}: {error}; on Debian, apt-get install {PACKAGES}").into())
        }
    }
}

fn build_random_library(compiler: &str) -> Result {
    fs::create_dir_all(directory())?;
    fs::write(directory().join("random.c"), RANDOM_LIBRARY)?;
    let mut compile = Command::new(compiler);
    compile.current_dir(directory());
    shell::run(compile.args([
        "-shared",
        "-o",
        "bcryptprimitives.dll",
        "random.c",
        "-ladvapi32",
    ]))
}
