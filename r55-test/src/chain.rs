//! The test chain, with the SDK's handles as its bindings.

use std::cell::RefCell;
use std::marker::PhantomData;
use std::ops::{Deref, DerefMut};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use eth_riscv_runtime::abi::{self, Encode};
use eth_riscv_runtime::call::off_chain::AnyCall;
use eth_riscv_runtime::call::{Contract, Deployment};
use eth_riscv_runtime::primitives::{Address, U256};
use r55::Config;
use r55::revm::primitives::hardfork::SpecId;
use r55::testing::{self, Status};
use r55_debug::Contracts;

use crate::coverage::Coverage;
use crate::history::History;
use crate::{Error, Receipt, Trace, build};

/// The chain of the first edition, whose balances and storage are alloy's `U256`.
pub type Chain = ChainOf<U256>;

/// A chain in memory that knows the contracts under test. Name it as [`v2::Chain`](crate::v2::Chain)
/// or [`Chain`], which differ in their type of `Number`.
///
/// It dereferences to [`r55::testing::Chain`], whose methods set the sender, balances, storage,
/// time and block, and take snapshots. That type's `deploy` and `deploy_code` have namesakes here,
/// so reach them through [`tx`](testing::Chain::tx).
#[derive(Debug)]
pub struct ChainOf<Number> {
    pub(crate) inner: testing::Chain,
    /// The contracts just built, unless the chain builds nothing. Any other artifact in their
    /// directory may be out of date.
    built: Option<Vec<String>>,
    pub(crate) history: Rc<RefCell<History>>,
    number: PhantomData<Number>,
}

impl<Number> ChainOf<Number> {
    /// Who sends transactions at first. It starts with a million ether.
    pub const SENDER: Address = testing::Chain::SENDER;

    /// An empty chain. The first in a process builds whatever changed in the package under test.
    ///
    /// # Errors
    /// [`Error::Build`] if the contracts do not build, and [`Error::Coverage`] if the file that
    /// `R55_COVERAGE` names is unusable.
    pub fn new() -> Result<Self, Error> {
        let package = std::env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default();
        Self::from_manifest(Path::new(&package).join("Cargo.toml"))
    }

    /// As [`new`](Self::new), with the contracts of another package, or of a whole workspace.
    ///
    /// # Errors
    /// As [`new`](Self::new). A missing manifest is an [`Error::Build`].
    pub fn from_manifest(manifest: impl AsRef<Path>) -> Result<Self, Error> {
        let build = build::once(manifest.as_ref())?;
        let built: Vec<_> = build.contracts().iter().map(|c| c.name.clone()).collect();
        let names = built.iter().map(String::as_str);
        let mut known = Contracts::in_directory(build.artifact_dir(), names);
        known.sources.clone_from(build.sources());
        let coverage = Coverage::if_asked_for(manifest.as_ref(), &known)?;
        Ok(Self {
            built: Some(built),
            ..Self::tracing(build.artifact_dir(), known, coverage)
        })
    }

    /// An empty chain that deploys `<directory>/<Name>.json` as it is. It builds nothing, so it
    /// does not notice an artifact that is out of date, and it records no coverage.
    pub fn with_artifacts(directory: impl Into<PathBuf>) -> Self {
        let directory = directory.into();
        let names = testing::artifact::names_in(&directory);
        let known = Contracts::in_directory(&directory, names.iter().map(String::as_str));
        Self::tracing(&directory, known, None)
    }

    fn tracing(artifacts: &Path, known: Contracts, coverage: Option<Coverage>) -> Self {
        let history = Rc::new(RefCell::new(History {
            coverage,
            contracts: Arc::new(known),
            latest: None,
            latest_sent: None,
            is_quiet: false,
        }));
        let mut inner = testing::Chain::with_artifacts(artifacts);
        let shared = history.clone();
        inner.watch(Box::new(move |evm, changes| {
            shared.borrow_mut().record(evm, changes);
        }));
        Self {
            inner,
            built: None,
            history,
            number: PhantomData,
        }
    }

    /// Moves the chain, with its state, to another fork: `Chain::new()?.with_spec(SpecId::CANCUN)`.
    #[must_use]
    pub fn with_spec(self, spec: SpecId) -> Self {
        Self {
            inner: self.inner.with_spec(spec),
            ..self
        }
    }

    /// Changes R55's limits, its engine or its cache, and keeps the state.
    #[must_use]
    pub fn with_config(self, config: Config) -> Self {
        Self {
            inner: self.inner.with_config(config),
            ..self
        }
    }

    /// The calls of the latest transaction, to print.
    pub fn trace(&self) -> Option<Trace> {
        self.history.borrow().latest.clone()
    }

    /// Deploys a Rust contract, as in `chain.deploy(Counter::deploy(owner))`.
    ///
    /// # Errors
    /// [`Error::Failed`] if the constructor reverts or halts, [`Error::NotBuilt`] if the contract
    /// is outside the build, [`Error::Salted`] if the deployment has a salt, and [`Error::Chain`]
    /// if the artifact is unusable or the transaction is invalid.
    pub fn deploy<C: Contract, A: Encode, M>(
        &mut self,
        deployment: Deployment<C, A, M>,
    ) -> Result<C::Handle, Error> {
        Ok(self.send_deployment(deployment)?.returned)
    }

    /// As [`deploy`](Self::deploy), with the constructor's events and gas.
    ///
    /// # Errors
    /// As [`deploy`](Self::deploy).
    pub fn send_deployment<C: Contract, A: Encode, M>(
        &mut self,
        deployment: Deployment<C, A, M>,
    ) -> Result<Receipt<C::Handle>, Error> {
        let parts = deployment.into_parts();
        if parts.salt.is_some() {
            return Err(Error::Salted);
        }
        if let Some(built) = &self.built
            && !built.iter().any(|name| name == C::ARTIFACT)
        {
            return Err(Error::NotBuilt {
                name: C::ARTIFACT,
                built: built.clone(),
            });
        }
        let (code, its_parts) = self.inner.artifact(C::ARTIFACT)?;
        self.inner.add_parts(&its_parts);
        let receipt = self.create(&code, &parts.arguments, parts.value)?;
        Ok(Receipt::new(C::at(receipt.address()?), receipt))
    }

    /// Deploys creation code, such as solc's, with a tuple of arguments.
    ///
    /// # Errors
    /// [`Error::Failed`] if the code reverts or halts, and [`Error::Chain`] if the transaction is
    /// invalid.
    pub fn deploy_code(
        &mut self,
        code: impl AsRef<[u8]>,
        arguments: impl Encode,
    ) -> Result<Address, Error> {
        let receipt = self.create(code.as_ref(), &abi::encode(&arguments), U256::ZERO)?;
        Ok(receipt.address()?)
    }

    /// Deploys `<directory>/<name>.json`, from Foundry or Hardhat, and learns its ABI for traces.
    ///
    /// # Errors
    /// As [`deploy_code`](Self::deploy_code), and [`Error::Chain`] if the artifact is missing, is
    /// malformed or has no code.
    pub fn deploy_artifact(
        &mut self,
        directory: impl AsRef<Path>,
        name: &str,
        arguments: impl Encode,
    ) -> Result<Address, Error> {
        let directory = directory.as_ref();
        let (code, parts) = testing::Chain::with_artifacts(directory).artifact(name)?;
        self.inner.add_parts(&parts);
        if let Some(contract) = r55_debug::Contract::read(&directory.join(format!("{name}.json"))) {
            Arc::make_mut(&mut self.history.borrow_mut().contracts).add(contract);
        }
        self.deploy_code(code, arguments)
    }

    /// Makes a call in a transaction.
    ///
    /// # Errors
    /// [`Error::Failed`] if the call reverts or halts, [`Error::NoCode`] if the address has no
    /// code, [`Error::MalformedAnswer`] if the result does not decode, and [`Error::Chain`] if the
    /// transaction is invalid, as when the sender lacks the value.
    pub fn send<C: AnyCall>(&mut self, call: C) -> Result<Receipt<C::Output>, Error> {
        self.run(call, |transaction| transaction)
    }

    /// What a call returns. The chain stays as it was, even if the function writes.
    ///
    /// # Errors
    /// As [`send`](Self::send).
    pub fn view<C: AnyCall>(&mut self, call: C) -> Result<C::Output, Error> {
        let sent = self.history.borrow_mut().latest_sent.take();
        let receipt = self.run(call, |transaction| transaction.dry_run());
        self.history.borrow_mut().latest_sent = sent;
        Ok(receipt?.returned)
    }

    fn run<C: AnyCall>(
        &mut self,
        call: C,
        adjust: impl FnOnce(testing::Transaction) -> testing::Transaction,
    ) -> Result<Receipt<C::Output>, Error> {
        let call = call.into_parts();
        if self.inner.code(call.to).is_empty() {
            return Err(Error::NoCode(call.to));
        }
        let mut transaction = adjust(self.inner.tx().value(call.value));
        if let Some(gas) = call.gas {
            transaction = transaction.gas_limit(gas);
        }
        let receipt = transaction.send_raw(call.to, call.calldata)?;
        let receipt = self.succeeded(receipt)?;
        match (call.decode)(&receipt.output) {
            Some(returned) => Ok(Receipt::new(returned, receipt)),
            None => Err(Error::MalformedAnswer {
                expected: std::any::type_name::<C::Output>(),
                answer: receipt.output,
            }),
        }
    }

    fn create(
        &mut self,
        code: &[u8],
        arguments: &[u8],
        value: U256,
    ) -> Result<testing::Receipt, Error> {
        let data = [code, arguments].concat();
        let receipt = self.inner.tx().value(value).deploy_code(data, ())?;
        self.succeeded(receipt)
    }

    pub(crate) fn succeeded(&self, receipt: testing::Receipt) -> Result<testing::Receipt, Error> {
        let contracts = &self.history.borrow().contracts;
        let custom_error = match receipt.status {
            Status::Success => return Ok(receipt),
            Status::Revert => contracts.custom_error(None, &receipt.output),
            _ => None,
        };
        Err(Error::Failed {
            receipt: Box::new(receipt),
            custom_error: custom_error.map(|error| error.to_string()),
            trace: self.trace(),
        })
    }
}

impl<Number> Default for ChainOf<Number> {
    /// As [`new`](Self::new).
    ///
    /// # Panics
    /// If that fails, as when the contracts do not build.
    fn default() -> Self {
        Self::new().unwrap_or_else(|error| panic!("{error}"))
    }
}

impl<Number> Deref for ChainOf<Number> {
    type Target = testing::Chain;

    fn deref(&self) -> &testing::Chain {
        &self.inner
    }
}

impl<Number> DerefMut for ChainOf<Number> {
    fn deref_mut(&mut self) -> &mut testing::Chain {
        &mut self.inner
    }
}
