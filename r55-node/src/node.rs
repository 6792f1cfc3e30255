//! A running node, and the threads that it runs on.

use std::{
    convert::Infallible,
    io,
    net::{SocketAddr, TcpListener},
    sync::Arc,
    thread,
    time::Duration,
};

use tokio::{
    runtime::{Builder, Runtime},
    time::{MissedTickBehavior, interval},
};

use crate::{
    Account, Error, Mining, Options, backend::Backend, chain::Chain, limits, server, startup,
};

/// Threads for requests and for mining, beside those that only wait for a receipt.
const WORKING_THREADS: usize = 512;
/// How long a stopping node waits for calls that are still running.
const SHUTDOWN_TIME: Duration = Duration::from_secs(2);
/// A century. A much longer one would overflow the system's clock.
const LONGEST_INTERVAL: Duration = Duration::from_secs(100 * 365 * 24 * 3600);

/// A running node. Dropping it stops the server, and discards the chain unless a file has it.
pub struct Node {
    address: SocketAddr,
    backend: Arc<Backend>,
    // `None` only during `drop`.
    runtime: Option<Runtime>,
}

impl Node {
    /// Starts a chain on threads of its own. It accepts requests when this returns.
    ///
    /// # Errors
    ///
    /// If an option is invalid, the port is taken, the state file cannot be used, or a fork's
    /// upstream does not answer.
    pub fn start(options: Options) -> Result<Self, Error> {
        let wanted = SocketAddr::new(options.host, options.port);
        let refused = |error: io::Error| match error.kind() {
            io::ErrorKind::AddrInUse => Error::PortInUse(wanted),
            _ => Error::Listen(wanted, error),
        };
        let listener = TcpListener::bind(wanted).map_err(refused)?;
        listener.set_nonblocking(true).map_err(refused)?;
        let address = listener.local_addr().map_err(refused)?;

        let backend = Arc::new(startup::backend(options)?);
        let runtime = Builder::new_multi_thread()
            .enable_all()
            .thread_stack_size(limits::STACK_BYTES)
            .max_blocking_threads(limits::RECEIPT_WAITERS + WORKING_THREADS)
            .build()
            .map_err(Error::Runtime)?;
        let listener = {
            let _inside = runtime.enter();
            tokio::net::TcpListener::from_std(listener)
        };
        let node = Self {
            address,
            backend,
            runtime: Some(runtime),
        };
        let runtime = node.runtime();
        runtime.spawn(server::serve(
            listener.map_err(refused)?,
            node.backend.clone(),
        ));
        runtime.spawn(mine_at_intervals(node.backend.clone()));
        Ok(node)
    }

    /// Where the node listens, with the port that it was given if it asked for 0.
    pub fn address(&self) -> SocketAddr {
        self.address
    }

    /// The funded accounts, which the node signs for.
    pub fn accounts(&self) -> &[Account] {
        &self.backend.accounts
    }

    /// The chain's id, which may have come from a state file or a fork's upstream.
    pub fn chain_id(&self) -> u64 {
        self.backend.chain().id()
    }

    /// The number of the latest block.
    pub fn block_number(&self) -> u64 {
        self.backend.chain().height()
    }

    /// Blocks until the process is interrupted.
    ///
    /// # Panics
    ///
    /// If it is called from asynchronous code.
    #[doc(hidden)]
    pub fn wait_for_ctrl_c(&self) -> Result<(), Error> {
        self.runtime()
            .block_on(tokio::signal::ctrl_c())
            .map_err(Error::Runtime)
    }

    fn runtime(&self) -> &Runtime {
        self.runtime.as_ref().expect("only `drop` takes it")
    }
}

impl std::fmt::Debug for Node {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        (formatter.debug_struct("Node"))
            .field("address", &self.address)
            .finish_non_exhaustive()
    }
}

impl Drop for Node {
    fn drop(&mut self) {
        if let Some(runtime) = self.runtime.take() {
            // On another thread, since tokio refuses to block one that runs the caller's own tasks.
            thread::scope(|scope| {
                scope.spawn(|| runtime.shutdown_timeout(SHUTDOWN_TIME));
            });
        }
        self.backend.chain().history.archive.store.close();
    }
}

async fn mine_at_intervals(backend: Arc<Backend>) {
    let mut mode = backend.watch_mining();
    loop {
        let mining = *mode.borrow_and_update();
        tokio::select! {
            _ = mode.changed() => {}
            never = mine_as_set(mining, &backend) => match never {},
        }
    }
}

async fn mine_as_set(mining: Mining, backend: &Arc<Backend>) -> Infallible {
    let Mining::Interval(period) = mining else {
        return std::future::pending().await;
    };
    let mut ticks = interval(period.min(LONGEST_INTERVAL));
    ticks.set_missed_tick_behavior(MissedTickBehavior::Delay);
    ticks.tick().await;
    loop {
        ticks.tick().await;
        let backend = backend.clone();
        let mine = move || backend.change(Chain::mine_from_pool);
        // No client is there to be told. The pool is as it was, for the next try.
        if let Ok(Err(refusal)) = tokio::task::spawn_blocking(mine).await {
            eprintln!("cannot mine a block: {refusal}");
        }
    }
}
