//! PolkaVM's compiler, metered, in its in-process sandbox.

use super::Peer;
use anyhow::{Context, Result, anyhow};
use polkavm::{BackendKind, Config, GasMeteringKind, Instance, Linker, Module, ModuleConfig};
use polkavm::{ProgramCounter, SandboxKind};

pub struct PolkaVm {
    instance: Instance,
    buffer: u32,
    run: ProgramCounter,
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
        let export = |name: &str| {
            let export = module.exports().find(|export| export.symbol() == name);
            let export = export.with_context(|| format!("the guest does not export {name}"));
            export.map(|export| export.program_counter())
        };
        let mut instance = Linker::new().instantiate_pre(&module)?.instantiate()?;
        instance.set_gas(i64::MAX);
        let buffer: u64 = instance
            .call_typed_and_get_result(&mut (), export("buffer")?, ())
            .map_err(stopped)?;
        Ok(Self {
            instance,
            buffer: buffer.try_into()?,
            run: export("run")?,
        })
    }
}

impl Peer for PolkaVm {
    fn call(&mut self, input: &[u8]) -> Result<Vec<u8>> {
        self.instance.set_gas(i64::MAX);
        self.instance.write_memory(self.buffer, input)?;
        let len = self
            .instance
            .call_typed_and_get_result(&mut (), self.run, (u32::try_from(input.len())?,))
            .map_err(stopped)?;
        Ok(self.instance.read_memory(self.buffer, len)?)
    }
}

fn stopped(error: polkavm::CallError) -> anyhow::Error {
    anyhow!("PolkaVM stopped: {error:?}")
}
