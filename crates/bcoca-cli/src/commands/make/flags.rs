//! The flags of `make` that stand for the library's settings, one for each key.

use bcoca::generator::settings::{KEYS, Key, Settings};
use clap::error::ErrorKind;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches, value_parser};
use std::path::PathBuf;

const IMAGE: &str = "image";

pub(super) struct Flags {
    pub(super) settings: Settings,
    /// Kept apart, since a file's name need not be text.
    pub(super) image: Option<PathBuf>,
}

fn flag(key: &Key) -> Arg {
    // clap keeps the name for as long as the command runs.
    let flag = Arg::new(key.name).long(&*key.name.replace('_', "-").leak());
    let flag = flag.help(key.help).help_heading(key.heading);
    match (key.name, key.value) {
        (_, None) => flag.action(ArgAction::SetTrue),
        (IMAGE, Some(value)) => flag.value_name(value).value_parser(value_parser!(PathBuf)),
        ("hri", Some(value)) => {
            flag.value_name(value).value_parser(["below", "above", "none", "only"])
        }
        (_, Some(value)) => flag.value_name(value),
    }
}

impl Args for Flags {
    fn augment_args(command: Command) -> Command {
        command.args(KEYS.iter().map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Flags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut settings = Settings::for_flags();
        for key in KEYS {
            // A switch that is not given has the value `false`.
            for value in matches.get_raw(key.name).into_iter().flatten() {
                settings.set(key.name, &value.to_string_lossy()).map_err(|error| {
                    clap::Error::raw(ErrorKind::ValueValidation, format!("{error}\n"))
                })?;
            }
        }
        Ok(Self { settings, image: matches.get_one(IMAGE).cloned() })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}
