//! Runs a line such as `convert in.csv out.npy --lossy` in the library, so that a test is short.

use gridfiles_convert::frontend::{Declaration, Explain, Options, Value, ValueKind, facts};
use gridfiles_convert::{Error, Warning, convert_file, open_with};

use crate::folder::{Folder, Outcome};

impl Folder {
    /// The outcome has the exit status and the messages that the command would give.
    pub(crate) fn run(&self, line: &str) -> Outcome {
        let mut stdout = Vec::new();
        let source = line.split(' ').nth(1).unwrap();
        let (code, stderr) = match self.execute(line, &mut stdout) {
            Ok(warnings) => (
                0,
                warnings
                    .iter()
                    .map(|warning| report("warning", source, warning))
                    .collect(),
            ),
            Err(error @ Error::Usage(_)) => (2, report("error", source, &error)),
            Err(error) => (1, report("error", source, &error)),
        };
        Outcome {
            command: line.to_owned(),
            code: Some(code),
            stdout,
            stderr,
        }
    }

    fn execute(&self, line: &str, stdout: &mut Vec<u8>) -> Result<Vec<Warning>, Error> {
        let (words, options) = self.parse(line)?;
        let Options { read, write, .. } = &options;
        let source = self.path(words[1]);
        if let ["convert", _, target] = words[..]
            && target != "-"
        {
            return convert_file(source, self.path(target), read, write);
        }
        let file = open_with(source, read)?;
        let input = file.input();
        match words[0] {
            "convert" => input.write(stdout, write.format.unwrap(), write),
            "check" => input.validate(),
            "info" => {
                let summary = input.summary()?;
                let object: serde_json::Value = facts(&summary).into_iter().collect();
                stdout.extend(object.to_string().bytes());
                Ok(summary.warnings)
            }
            "cat" => {
                let excerpt = input.excerpt(10)?;
                for row in [&excerpt.columns].into_iter().chain(&excerpt.rows) {
                    stdout.extend(row.join(" ").bytes().chain([b'\n']));
                }
                Ok(excerpt.warnings)
            }
            other => panic!("there is no command {other}"),
        }
    }

    /// The words that are not options, and the options.
    pub(crate) fn parse<'l>(&self, line: &'l str) -> Result<(Vec<&'l str>, Options), Error> {
        let mut others = Vec::new();
        let mut options = Options::default();
        options.write.keep_existing = true;
        let mut words = line.split_whitespace().filter(|&word| word != "--json");
        while let Some(word) = words.next() {
            let Some(row) = Declaration::all()
                .iter()
                .find(|row| word.strip_prefix("--") == Some(row.name))
            else {
                assert!(!word.starts_with("--"), "there is no option {word}");
                others.push(word);
                continue;
            };
            let value = match row.kind {
                ValueKind::Switch => Value::Switch(true),
                ValueKind::Path | ValueKind::Names | ValueKind::Bytes => {
                    Value::Path(self.path(words.next().unwrap()))
                }
                _ => Value::Text(words.next().unwrap().to_owned()),
            };
            options.set(row.setting, value)?;
        }
        options.read_files()?;
        Ok((others, options))
    }
}

fn report(level: &str, source: &str, report: &impl Explain) -> String {
    format!("{level}: {source}: {}\n", report.message().with_flags())
}
