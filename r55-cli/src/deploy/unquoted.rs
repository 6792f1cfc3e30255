//! Refusing an option's value without repeating it, in case it is a key.

use std::error::Error;
use std::ffi::OsStr;

use clap::builder::TypedValueParser;
use clap::{Arg, Command};

#[derive(Clone)]
pub(crate) struct Unquoted<P>(pub(crate) P);

impl<P: TypedValueParser> TypedValueParser for Unquoted<P> {
    type Value = P::Value;

    fn parse_ref(
        &self,
        command: &Command,
        option: Option<&Arg>,
        value: &OsStr,
    ) -> Result<P::Value, clap::Error> {
        self.0.parse_ref(command, option, value).map_err(|error| {
            let name = option.and_then(Arg::get_long).unwrap_or_default();
            let why = error
                .source()
                .map(|it| format!(": {it}"))
                .unwrap_or_default();
            let message = format!("invalid value for --{name}{why}\n");
            clap::Error::raw(error.kind(), message).with_cmd(command)
        })
    }
}
