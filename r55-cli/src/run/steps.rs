//! The part of `r55 run`'s command line whose order matters.

use alloy_dyn_abi::DynSolType;
use alloy_primitives::{Address, U256};
use clap::error::ErrorKind;
use clap::{Arg, ArgAction, ArgMatches, Command, value_parser};

use crate::input;

/// The transactions to send, in order.
pub(crate) struct Steps(pub(crate) Vec<Step>);

pub(crate) struct Step {
    pub(super) is_deployment: bool,
    /// A contract, or a function.
    pub(super) subject: String,
    pub(super) arguments: Vec<String>,
    pub(super) from: Option<Address>,
    pub(super) value: Option<U256>,
    pub(super) gas_limit: Option<u64>,
}

impl Step {
    /// What it deploys.
    pub(crate) fn contract(&self) -> Option<&str> {
        self.is_deployment.then_some(&self.subject)
    }
}

impl clap::Args for Steps {
    fn augment_args(command: Command) -> Command {
        let step = |id: &'static str, subject, help| {
            let step = Arg::new(id).value_names([subject, "ARGS"]).help(help);
            let step = step.num_args(1..).action(ArgAction::Append);
            step.allow_negative_numbers(true)
        };
        let setting = |id: &'static str, name, help| {
            let setting = Arg::new(id).long(id).value_name(name).help(help);
            setting.action(ArgAction::Append)
        };
        let call = "Call a function of the first contract, or `@N.FUNCTION` of another. FUNCTION \
                    is a name, a signature such as 'f(uint8)(bool)', or calldata in hex";
        command.args([
            step(
                "first",
                "CONTRACT",
                "The contract, and its constructor's arguments",
            )
            .required_unless_present("tx")
            .action(ArgAction::Set),
            step("deploy", "CONTRACT", "Deploy another contract").long("deploy"),
            step("call", "FUNCTION", call).long("call"),
            setting("from", "ADDRESS", "Who sends the step before this option")
                .value_parser(sender),
            setting(
                "value",
                "WEI",
                "What that step pays, such as 100 or 1.5ether",
            )
            .value_parser(wei),
            setting(
                "gas-limit",
                "GAS",
                "That step's gas limit [default: 16777216]",
            )
            .value_parser(value_parser!(u64)),
        ])
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for Steps {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut steps = Vec::new();
        for id in ["first", "deploy", "call"] {
            let mut positions = matches.indices_of(id).into_iter().flatten();
            for words in matches.get_occurrences::<String>(id).into_iter().flatten() {
                let mut arguments = Vec::from_iter(words.cloned());
                let position = positions.nth(arguments.len() - 1).filter(|_| id != "first");
                let step = Step {
                    is_deployment: id != "call",
                    subject: arguments.remove(0),
                    arguments,
                    from: None,
                    value: None,
                    gas_limit: None,
                };
                steps.push((position.unwrap_or_default(), step));
            }
        }
        steps.sort_by_key(|(position, _)| *position);
        apply(matches, "from", &mut steps, |step| &mut step.from)?;
        apply(matches, "value", &mut steps, |step| &mut step.value)?;
        apply(matches, "gas-limit", &mut steps, |step| &mut step.gas_limit)?;
        Ok(Self(steps.into_iter().map(|(_, step)| step).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|steps| *self = steps)
    }
}

/// Gives each use of an option to the step before it.
fn apply<T: Copy + Send + Sync + 'static>(
    matches: &ArgMatches,
    id: &str,
    steps: &mut [(usize, Step)],
    field: fn(&mut Step) -> &mut Option<T>,
) -> Result<(), clap::Error> {
    let values = matches.get_many::<T>(id).into_iter().flatten();
    for (&value, position) in values.zip(matches.indices_of(id).into_iter().flatten()) {
        let number = steps.partition_point(|(start, _)| *start <= position);
        if field(&mut steps[number - 1].1).replace(value).is_some() {
            let message = format!("step {number} has --{id} twice; write it after each step\n");
            return Err(clap::Error::raw(ErrorKind::ArgumentConflict, message));
        }
    }
    Ok(())
}

fn sender(text: &str) -> anyhow::Result<Address> {
    match text {
        "@sender" => Ok(r55::testing::Chain::SENDER),
        _ if text.starts_with('@') => anyhow::bail!("write an address, or @sender"),
        _ => input::text::address(text),
    }
}

pub(crate) fn wei(text: &str) -> Result<U256, &'static str> {
    let value = DynSolType::Uint(256).coerce_str(text).ok();
    let number = value.and_then(|value| Some(value.as_uint()?.0));
    number.ok_or("write a whole number of wei, or a number with a unit, such as 1.5ether")
}
