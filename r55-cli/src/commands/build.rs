//! `r55 build`.

/// Builds the contracts of a crate or workspace
#[derive(clap::Args)]
pub(crate) struct Build {}

impl Build {
    pub(crate) fn run(self) -> anyhow::Result<()> {
        r55_compile::Builder::new().build()?;
        Ok(())
    }
}
