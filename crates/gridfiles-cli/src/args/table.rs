//! Makes flags of the rows of the library's table of options, and reads their values.

use std::path::PathBuf;

use clap::builder::PossibleValuesParser;
use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};
use gridfiles::Format;
use gridfiles::convert::Setting;
use gridfiles::convert::frontend::{Declaration, Explain, Group, Options, Value, ValueKind};

/// The rows that a command takes, in the order of its help.
fn rows_of(command: &str) -> impl Iterator<Item = &'static Declaration> + use<> {
    use Group::*;
    let groups: &[Group] = match command {
        "convert" => &[
            Target, Values, Distances, Output, Selection, Labels, Subset, Input, Limits, Disk,
        ],
        "cat" | "plot" | "diff" => &[Selection, Labels, Subset, Input, Limits, Disk],
        "info" | "check" => &[Input, Limits, Disk],
        _ => &[],
    };
    groups.iter().flat_map(|&group| {
        Declaration::all()
            .iter()
            .filter(move |row| row.group == group)
    })
}

fn heading(group: Group) -> Option<&'static str> {
    match group {
        Group::Target => None,
        Group::Values | Group::Distances | Group::Output => Some("Output"),
        Group::Selection | Group::Labels | Group::Subset => Some("Selection"),
        Group::Input => Some("Input"),
        Group::Limits | Group::Disk => Some("Limits"),
    }
}

/// Returns true for an option that `-h` shows. `--help` shows them all.
fn is_common(row: &Declaration) -> bool {
    use Setting::*;
    match row.group {
        Group::Input | Group::Limits | Group::Disk => false,
        Group::Output => matches!(row.setting, Codec | Sparse | Pairs),
        _ => true,
    }
}

pub(super) fn add_options(command: Command) -> Command {
    let flags = rows_of(command.get_name()).map(flag);
    command.args(flags)
}

fn flag(row: &'static Declaration) -> Arg {
    let flag = Arg::new(row.name)
        .long(row.name)
        .help(row.help)
        .hide_short_help(!is_common(row))
        .help_heading(heading(row.group));
    // Trying the value here lets clap report a bad one.
    let checked = |text: &str| {
        let outcome = Options::default().set(row.setting, Value::Text(text.to_owned()));
        outcome
            .map(|()| text.to_owned())
            .map_err(|error| error.message().with_flags())
    };
    let valued = flag.clone().value_name(row.value_name);
    match &row.kind {
        ValueKind::Switch => flag.action(ArgAction::SetTrue),
        ValueKind::Path | ValueKind::Names | ValueKind::Bytes => {
            valued.value_parser(value_parser!(PathBuf))
        }
        ValueKind::Answer => valued.value_parser(["yes", "no"]),
        ValueKind::Choice(names) => valued.value_parser(PossibleValuesParser::new(*names)),
        ValueKind::Format => {
            let names = Format::ALL.iter().map(|format| format.extension());
            let aliases = Format::ALIASES.iter().map(|&(alias, _)| alias);
            let parser = PossibleValuesParser::new(names.chain(aliases));
            let extensions = Vec::from_iter(Format::ALL.iter().map(|format| format.extension()));
            let long_help = format!("{}: {}", row.help, extensions.join(", "));
            let valued = valued.long_help(long_help).hide_possible_values(true);
            valued.value_parser(parser).ignore_case(true)
        }
        ValueKind::Columns => valued.action(ArgAction::Append),
        ValueKind::Slice => valued.value_parser(checked).allow_hyphen_values(true),
        ValueKind::Count | ValueKind::Size | ValueKind::DType | ValueKind::Text => {
            valued.value_parser(checked)
        }
    }
}

pub(super) fn read_options(command: &str, matches: &ArgMatches) -> Options {
    let mut options = Options::default();
    for row in rows_of(command) {
        let name = row.name;
        let value = match row.kind {
            ValueKind::Switch => Some(Value::Switch(matches.get_flag(name))),
            ValueKind::Path | ValueKind::Names | ValueKind::Bytes => {
                matches.get_one(name).cloned().map(Value::Path)
            }
            // Only the columns can be given more than once.
            _ => matches
                .get_many::<String>(name)
                .map(|texts| Value::Text(Vec::from_iter(texts.cloned()).join(","))),
        };
        if let Some(value) = value {
            options
                .set(row.setting, value)
                .expect("clap has checked the value");
        }
    }
    options
}
