//! PolkaVM's compiler, metered, in its in-process sandbox.

use super::Engine;
use anyhow::{Result, anyhow};
use polkavm::{BackendKind, Config, GasMeteringKind, Instance, Linker, Module, ModuleConfig};
use polkavm::{ProgramCounter, SandboxKind};

pub struct PolkaVm {
    instance: Instance,
    entry: ProgramCounter,
}

impl PolkaVm {
    pub fn new(blob: Vec<u8>) -> Result<Self> {
        let mut config = Config::new();
        config
            .set_backend(Some(BackendKind::Compiler))
            .set_sandbox(Some(SandboxKind::Generic));
        config.set_allow_experimental(true);
        let mut metered = ModuleConfig::new();
        metered.set_gas_metering(Some(GasMeteringKind::Sync));
        let module = Module::new(&polkavm::Engine::new(&config)?, &metered, blob.into())?;
        let entry = module
            .exports()
            .next()
            .ok_or(anyhow!("the guest exports nothing"))?
            .program_counter();
        Ok(Self {
            instance: Linker::new().instantiate_pre(&module)?.instantiate()?,
            entry,
        })
    }
}

impl Engine for PolkaVm {
    fn run(&mut self, kernel: usize, seed: u64) -> Result<u64> {
        self.instance.set_gas(i64::MAX);
        let answer =
            self.instance
                .call_typed_and_get_result(&mut (), self.entry, (kernel as u64, seed));
        answer.map_err(|error| anyhow!("PolkaVM stopped: {error:?}"))
    }
}
