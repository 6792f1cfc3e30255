//! Wasmtime with fuel, and otherwise its defaults: Cranelift for speed, and guard pages.

use super::Peer;
use anyhow::{Context, Result};
use wasmtime::{Config, Engine, Instance, Memory, Module, Store, TypedFunc};

pub struct Wasmtime {
    store: Store<()>,
    memory: Memory,
    buffer: usize,
    run: TypedFunc<u32, u32>,
}

impl Wasmtime {
    pub fn new(wasm: Vec<u8>) -> Result<Self> {
        let engine = Engine::new(Config::new().consume_fuel(true))?;
        let mut store = Store::new(&engine, ());
        store.set_fuel(u64::MAX)?;
        let instance = Instance::new(&mut store, &Module::new(&engine, wasm)?, &[])?;
        let memory = instance.get_memory(&mut store, "memory");
        let buffer = instance.get_typed_func::<(), u64>(&mut store, "buffer")?;
        Ok(Self {
            memory: memory.context("the guest exports no memory")?,
            buffer: buffer.call(&mut store, ())?.try_into()?,
            run: instance.get_typed_func(&mut store, "run")?,
            store,
        })
    }
}

impl Peer for Wasmtime {
    fn call(&mut self, input: &[u8]) -> Result<Vec<u8>> {
        self.store.set_fuel(u64::MAX)?;
        self.memory.write(&mut self.store, self.buffer, input)?;
        let len = self.run.call(&mut self.store, input.len().try_into()?)?;
        let mut output = vec![0; len as usize];
        self.memory.read(&self.store, self.buffer, &mut output)?;
        Ok(output)
    }
}
