//! The key and the password in the environment, which cargo and build scripts must not inherit.

use std::env;
use std::ffi::OsString;

pub(crate) const KEY: &str = "R55_PRIVATE_KEY";
pub(crate) const PASSWORD: &str = "R55_KEYSTORE_PASSWORD";

/// A shorter secret may be the value of an unrelated variable, as `1` or `true` is.
const LEAST_TELLING_LEN: usize = 8;

/// It has no `Debug`, so that it cannot be printed.
pub(crate) struct Secrets {
    pub(crate) key: Option<OsString>,
    pub(crate) password: Option<OsString>,
}

impl Secrets {
    /// Also removes their copies, as after `R55_PRIVATE_KEY=$DEPLOYER_KEY r55 deploy`.
    ///
    /// # Safety
    ///
    /// The process must have only one thread.
    #[allow(unsafe_code)]
    pub(crate) unsafe fn take_from_environment() -> Self {
        let (key, password) = (env::var_os(KEY), env::var_os(PASSWORD));
        let mut secrets = Vec::from_iter(key.iter().chain(&password).map(gist));
        secrets.retain(|secret| secret.len() >= LEAST_TELLING_LEN);
        for (name, value) in Vec::from_iter(env::vars_os()) {
            if name == KEY || name == PASSWORD || secrets.contains(&gist(&value)) {
                // SAFETY: by the caller's promise, no other thread reads the environment.
                unsafe { env::remove_var(name) };
            }
        }
        Self { key, password }
    }
}

/// What is the same in each way to write a key.
fn gist(value: &OsString) -> String {
    let text = value.to_string_lossy().to_lowercase();
    text.trim().trim_start_matches("0x").to_owned()
}
